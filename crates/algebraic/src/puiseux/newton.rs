//! Newton's iteration for a branch that has become regular.
//!
//! In scaled equations no coefficient has negative weight, and the terms of weight 0 are the face
//! equations. If their Jacobian is invertible at a solution, Hensel's lemma extends it in exactly
//! one way, and each step doubles the weight up to which it is known.

use weyl_context::Result;

use super::equation::Equation;
use super::series::{Arithmetic, Series};
use crate::numbers::Element;

type Matrix = Vec<Vec<Series>>;

pub struct Newton {
    equations: Vec<Equation>,
    jacobian: Vec<Vec<Equation>>,
    solution: Vec<Series>,
    precision: i64,
    /// The inverse of the Jacobian, to at least half the precision.
    inverse: Matrix,
}

impl Newton {
    /// Starts from a solution of the face equations, at which their Jacobian is free of the
    /// parameters. It keeps as many equations as there are unknowns, and is `None` if the
    /// Jacobian has a lower rank than that.
    pub fn new(
        equations: &[Equation],
        start: Vec<Series>,
        ring: Arithmetic<'_>,
    ) -> Result<Option<Newton>> {
        let gradient = |f: &Equation| (0..start.len()).map(|i| f.derivative(i)).collect();
        let jacobian: Vec<Vec<Equation>> = equations.iter().map(gradient).collect();
        let constant =
            |value: &Series| value.terms().first().map_or(Element::zero(), |t| t.1.clone());
        let values = evaluate(&jacobian, &start, 1, ring)?;
        let values: Vec<Vec<Element>> =
            values.iter().map(|row| row.iter().map(constant).collect()).collect();
        let Some((rows, inverse)) = ring.field.invert_rows(&values, start.len(), ring.context)?
        else {
            return Ok(None);
        };
        let constants = |row: Vec<Element>| row.into_iter().map(|c| ring.constant(c)).collect();
        Ok(Some(Newton {
            equations: rows.iter().map(|&i| equations[i].clone()).collect(),
            jacobian: rows.iter().map(|&i| jacobian[i].clone()).collect(),
            solution: start,
            precision: 1,
            inverse: inverse.into_iter().map(constants).collect(),
        }))
    }

    /// The solution with at least its terms of weight below `target`, and no wrong ones.
    pub fn solve(&mut self, target: i64, ring: Arithmetic<'_>) -> Result<&[Series]> {
        while self.precision < target {
            // Halving back from the target avoids a last step that gains almost nothing.
            let mut next = target;
            while next > 2 * self.precision {
                next = (next + 1) / 2;
            }
            ring.context.report("Newton's iteration", || format!("weight {next} of {target}"));
            let jacobian = evaluate(&self.jacobian, &self.solution, self.precision, ring)?;
            let mut defect = product(&jacobian, &self.inverse, self.precision, ring)?;
            for (i, row) in defect.iter_mut().enumerate() {
                row[i] = row[i].minus(&ring.constant(Element::one()));
            }
            let correction = product(&self.inverse, &defect, self.precision, ring)?;
            for (entry, change) in
                self.inverse.iter_mut().flatten().zip(correction.iter().flatten())
            {
                *entry = entry.minus(change);
            }
            let residual = |f: &Equation| Ok(vec![f.evaluate(&self.solution, next, ring)?]);
            let residuals = self.equations.iter().map(residual).collect::<Result<Matrix>>()?;
            for (value, step) in
                self.solution.iter_mut().zip(product(&self.inverse, &residuals, next, ring)?)
            {
                *value = value.minus(&step[0]);
            }
            self.precision = next;
        }
        Ok(&self.solution)
    }
}

fn evaluate(
    matrix: &[Vec<Equation>],
    at: &[Series],
    precision: i64,
    ring: Arithmetic<'_>,
) -> Result<Matrix> {
    matrix.iter().map(|row| row.iter().map(|f| f.evaluate(at, precision, ring)).collect()).collect()
}

fn product(a: &Matrix, b: &Matrix, precision: i64, ring: Arithmetic<'_>) -> Result<Matrix> {
    let entry = |row: &[Series], j: usize| {
        let add = |sum: Series, (x, other): (&Series, &Vec<Series>)| {
            Ok(sum.plus(&ring.mul(x, &other[j], precision)?))
        };
        row.iter().zip(b).try_fold(Series::default(), add)
    };
    a.iter().map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect()).collect()
}
