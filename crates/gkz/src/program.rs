//! Integer programs, and their linear relaxations.

use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_arith::int::{Int, bigs, ints, words};
use weyl_arith::integer::clear_denominators;
use weyl_arith::matrix::Matrix;
use weyl_context::{Context, Error, Result};
use weyl_polyhedra::lp::{Outcome, minimize};

use crate::number::integral;
use crate::toric::integer_cost;
use crate::{Gkz, Number};

/// The outcome of minimising a cost over the u ≥ 0 with A·u = α. `T` is the type of the entries
/// of u.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimum<T> {
    /// The least cost is attained.
    #[non_exhaustive]
    Optimal {
        /// A point that attains it.
        point: Vec<T>,
        /// The least cost.
        value: BigRational,
    },
    /// There is no such u.
    Infeasible,
    /// There are points of arbitrarily low cost.
    #[non_exhaustive]
    Unbounded {
        /// A vector u ≥ 0 with A·u = 0 and a negative cost.
        ray: Vec<BigInt>,
    },
}

impl<T> Optimum<T> {
    /// The least cost, if it is attained.
    pub fn value(&self) -> Option<&BigRational> {
        match self {
            Optimum::Optimal { value, .. } => Some(value),
            _ => None,
        }
    }
}

impl Gkz {
    /// Minimises cost·u over the integer vectors u ≥ 0 with A·u = α, by a normal form modulo the
    /// toric ideal. Of several optimal points it gives the least in grevlex. The Gröbner basis is
    /// kept, so further right-hand sides cost almost nothing.
    ///
    /// ```
    /// # use {weyl_arith::matrix::Matrix, weyl_context::Context, weyl_gkz::Gkz};
    /// // The fewest coins that make 99 cents.
    /// let coins = Gkz::new(Matrix::new([[1, 5, 10, 25]])?)?;
    /// let optimum = coins.integer_program(&[99], &[1, 1, 1, 1], &Context::new())?;
    /// assert_eq!(optimum.value().unwrap().to_string(), "9");
    /// # Ok::<(), weyl_context::Error>(())
    /// ```
    pub fn integer_program(
        &self,
        alpha: &[impl Number],
        cost: &[impl Number],
        context: &Context,
    ) -> Result<Optimum<BigInt>> {
        let (alpha, cost) =
            (self.row_vector(alpha, "alpha")?, self.column_vector(cost, "the cost")?);
        let Some(alpha) = integral(&alpha) else { return Ok(Optimum::Infeasible) };
        let Some(start) = self.point(&alpha, context)? else { return Ok(Optimum::Infeasible) };
        let order = integer_cost(&cost)?;
        if let Some(ray) = self.lattice(context)?.descent(&order, context)? {
            return Ok(Optimum::Unbounded { ray: bigs(&ints(&ray)) });
        }
        let point = self.basis(&order, context)?.normal_form(&start, context)?;
        if ints(&self.matrix().apply(&point)) != alpha || point.iter().any(|&entry| entry < 0) {
            return Err(Error::internal("the optimal point is not in the fiber"));
        }
        let value = cost.iter().zip(&point).map(|(c, &entry)| c * BigInt::from(entry)).sum();
        Ok(Optimum::Optimal { point: bigs(&ints(&point)), value })
    }

    /// Minimises cost·u over the real vectors u ≥ 0 with A·u = α, exactly.
    pub fn linear_program(
        &self,
        alpha: &[impl Number],
        cost: &[impl Number],
        context: &Context,
    ) -> Result<Optimum<BigRational>> {
        let (alpha, scale) = clear_denominators(&self.row_vector(alpha, "alpha")?);
        let (cost, unit) = clear_denominators(&self.column_vector(cost, "the cost")?);
        Ok(match minimize(&self.matrix().exact(), &ints(&alpha), &ints(&cost), context)? {
            Outcome::Optimal { point, value, .. } => Optimum::Optimal {
                point: point.iter().map(|entry| entry / &scale).collect(),
                value: value / (unit * &scale),
            },
            Outcome::Infeasible { .. } => Optimum::Infeasible,
            Outcome::Unbounded { ray } => Optimum::Unbounded { ray: bigs(&ray) },
        })
    }

    /// SST's standard form (4.1) for an integer cost w: the matrix (w −1; A 0). At the right-hand
    /// side (m, α) its last coordinate is w·u − m, so for any lower bound m of the cost,
    /// minimising the last coordinate is the same problem.
    pub fn standard_form(&self, cost: &[impl Number]) -> Result<Gkz> {
        let cost = integral(&self.column_vector(cost, "the cost")?)
            .ok_or_else(|| Error::input("the standard form needs a cost of integers"))?;
        let rows = self.matrix().rows().map(|row| [row, &[0]].concat());
        let first = [words(&cost, "the cost")?, vec![-1]].concat();
        Gkz::new(Matrix::new(std::iter::once(first).chain(rows))?)
    }

    /// Some point of the fiber over α.
    pub(crate) fn point(&self, alpha: &[Int], context: &Context) -> Result<Option<Vec<i64>>> {
        self.lattice(context)?.point(alpha, context)
    }
}
