//! The points of a finite commutative algebra over Q, by linear algebra.
//!
//! The squarefree parts of the coordinates' minimal polynomials generate the nilradical. Modulo
//! that, some linear form generates the algebra, each coordinate is a polynomial in it, and the
//! factors of its minimal polynomial are the orbits of points under conjugation.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};
use weyl_arith::int::{Int, primitive};
use weyl_arith::integer::{clear_denominators, ratio};
use weyl_arith::matrix::{Echelon, IntMatrix};
use weyl_arith::univariate::UnivariatePolynomial;
use weyl_context::{Context, Result};

use super::{Element, NumberField};

/// Up to this dimension exact elimination is cheap.
const SMALL: usize = 16;

/// A point up to conjugation. Its coordinates generate the field.
pub struct Point {
    pub field: NumberField,
    pub coordinates: Vec<Element>,
}

/// Numerators in a basis that starts with 1, and then their denominator.
type Vector = Vec<Int>;

/// An algebra, by the multiplication with each of its generators.
pub(super) struct Algebra {
    pub dimension: usize,
    /// Each acts on a [`Vector`], so it has its denominator in an extra row and column.
    pub matrices: Vec<IntMatrix>,
    /// What is known of the nilradical.
    nilpotent: Echelon,
}

/// The powers of an element up to their first relation. Each row of `span` has a vector, the
/// combination of powers that it is, and a last entry for the multiple of a target.
struct Powers {
    span: Echelon,
    minimal_polynomial: UnivariatePolynomial,
}

impl Algebra {
    /// `columns[g][j]` is generator g times basis element j, as a list of coefficients.
    pub fn new(dimension: usize, columns: &[Vec<Vec<BigRational>>]) -> Algebra {
        let matrix = |columns: &Vec<Vec<BigRational>>| {
            let (numerators, denominator) = clear_denominators(&columns.concat());
            let mut rows = vec![vec![Int::ZERO; dimension + 1]; dimension + 1];
            for (index, numerator) in numerators.into_iter().enumerate() {
                rows[index % dimension][index / dimension] = numerator.into();
            }
            rows[dimension][dimension] = denominator.into();
            IntMatrix::new(rows, dimension + 1)
        };
        let matrices = columns.iter().map(matrix).collect();
        Algebra { dimension, matrices, nilpotent: Echelon::default() }
    }

    pub fn one(&self) -> Vector {
        (0..=self.dimension).map(|i| i64::from(i == 0 || i == self.dimension).into()).collect()
    }

    /// The row for a vector, with its denominator in the given extra column.
    fn row(&self, vector: &[Int], column: Option<usize>) -> Vec<Int> {
        let mut row = vector[..self.dimension].to_vec();
        row.resize(2 * self.dimension + 2, Int::ZERO);
        if let Some(column) = column {
            row[self.dimension + column] = vector[self.dimension].clone();
        }
        row
    }

    fn powers(&self, matrix: &IntMatrix, context: &Context) -> Result<Powers> {
        let mut span = Echelon::of(self.nilpotent.rows().iter().map(|row| self.row(row, None)));
        let (mut power, mut exponent) = (self.one(), 0);
        loop {
            context.check()?;
            let row = span.reduce(&self.row(&power, Some(exponent)));
            if row[..self.dimension].iter().all(Int::is_zero) {
                let relation = row[self.dimension..].iter().map(Int::to_big);
                let minimal_polynomial = UnivariatePolynomial::from_integers(relation).monic();
                return Ok(Powers { span, minimal_polynomial });
            }
            span.insert(&row);
            (power, exponent) = (primitive(matrix.apply(&power)), exponent + 1);
        }
    }

    fn is_generated(&self, powers: &Powers) -> bool {
        powers.span.rank() == self.dimension
    }

    /// The generators as polynomials in an element that generates the algebra.
    fn coordinates(&self, powers: &Powers) -> Vec<UnivariatePolynomial> {
        let express = |matrix: &IntMatrix| {
            let target = self.row(&matrix.apply(&self.one()), Some(self.dimension + 1));
            let mut row = powers.span.reduce(&target);
            let scale = ratio((-1).into(), row.swap_remove(2 * self.dimension + 1).to_big());
            Element::from_integers(row[self.dimension..].iter().map(Int::to_big)).scale(&scale)
        };
        self.matrices.iter().map(express).collect()
    }

    /// Adds the ideal of a polynomial in one generator to the nilradical.
    fn divide_out(
        &mut self,
        generator: usize,
        polynomial: &UnivariatePolynomial,
        context: &Context,
    ) -> Result<()> {
        let last = self.dimension;
        let mut value = vec![Int::ZERO; last + 1];
        value[last] = Int::ONE;
        for coefficient in polynomial.numerators().iter().rev() {
            value = primitive(self.matrices[generator].apply(&value));
            value[0] = &value[0] + &(&value[last] * &Int::from(coefficient.clone()));
        }
        let mut pending = vec![value];
        while let Some(vector) = pending.pop() {
            context.check()?;
            if self.nilpotent.insert(&vector[..last]) {
                pending.extend(self.matrices.iter().map(|m| primitive(m.apply(&vector))));
            }
        }
        Ok(())
    }

    /// The multiplication by Σ base^g·(generator g).
    fn linear_form(&self, base: i64) -> IntMatrix {
        let last = self.dimension;
        let mut sum = vec![vec![Int::ZERO; last + 1]; last + 1];
        let mut denominator = Int::ONE;
        for matrix in self.matrices.iter().rev() {
            let own = &matrix.rows[last][last];
            let common = denominator.gcd(own);
            let (old, new) = (own / &common * Int::from(base), &denominator / &common);
            for (a, b) in sum.iter_mut().flatten().zip(matrix.rows.iter().flatten()) {
                *a = &*a * &old + b * &new;
            }
            denominator = new * own;
        }
        sum[last][last] = denominator;
        IntMatrix::new(sum, last + 1)
    }

    /// An element that generates the algebra modulo a part of its nilradical.
    fn primitive_element(&mut self, context: &Context) -> Result<Powers> {
        for generator in (0..self.matrices.len()).rev() {
            let powers = self.powers(&self.matrices[generator], context)?;
            if self.is_generated(&powers) {
                return Ok(powers);
            }
            let polynomial = &powers.minimal_polynomial;
            let repeated = polynomial.gcd(&polynomial.derivative());
            if let Some(radical) = polynomial.exact_quotient(&repeated) {
                self.divide_out(generator, &radical, context)?;
            }
        }
        let mut base = 1;
        loop {
            let powers = self.powers(&self.linear_form(base), context)?;
            if self.is_generated(&powers) {
                return Ok(powers);
            }
            base += 1;
        }
    }

    /// One point of each orbit.
    pub fn points(self, context: &Context) -> Result<Vec<Point>> {
        if self.dimension > SMALL {
            let forms = (1..=8).map(|base| self.linear_form(base));
            for form in self.matrices.iter().cloned().chain(forms) {
                if let Some(polynomials) = self.representation(&form, context)? {
                    return Point::from_representation(polynomials, context);
                }
            }
        }
        self.points_by_elimination(context)
    }

    fn points_by_elimination(mut self, context: &Context) -> Result<Vec<Point>> {
        let powers = self.primitive_element(context)?;
        let coordinates = self.coordinates(&powers);
        let factorization = powers.minimal_polynomial.factor(context)?;
        let orbits = factorization.factors().iter();
        orbits.map(|(factor, _)| Point::new(factor, &coordinates).simplified(context)).collect()
    }
}

impl Point {
    /// The points g(u)/f′(u) at the roots of f, which is the first polynomial.
    fn from_representation(
        mut polynomials: Vec<UnivariatePolynomial>,
        context: &Context,
    ) -> Result<Vec<Point>> {
        let factorization = polynomials[0].factor(context)?;
        polynomials[0] = polynomials[0].derivative();
        let point = |(factor, _): &(UnivariatePolynomial, usize)| {
            let Point { field, coordinates } = Point::new(factor, &polynomials);
            let inverse = field.inverse(&coordinates[0], context)?;
            let coordinates = coordinates[1..].iter().map(|g| field.mul(g, &inverse)).collect();
            Point { field, coordinates }.simplified(context)
        };
        factorization.factors().iter().map(point).collect()
    }

    /// The values of polynomials at a root of a monic irreducible one. The root is scaled to an
    /// algebraic integer, as little as division by small primes allows.
    fn new(minimal: &UnivariatePolynomial, coordinates: &[UnivariatePolynomial]) -> Point {
        let degree = minimal.numerators().len() - 1;
        if degree == 1 {
            let root = -minimal.coefficient(0);
            let coordinates = coordinates.iter().map(|c| Element::constant(&c.evaluate(&root)));
            return Point { field: NumberField::rationals(), coordinates: coordinates.collect() };
        }
        let mut scale = BigRational::from_integer(minimal.denominator().clone());
        let root = |scale: &BigRational| Element::new(&[BigRational::zero(), scale.recip()]);
        let mut integral = minimal.compose(&root(&scale)).monic().numerators().to_vec();
        for divisor in (2..200).map(BigInt::from) {
            let power = |i: usize| divisor.pow((degree - i) as u32);
            while (0..degree).rev().all(|i| integral[i].is_multiple_of(&power(i))) {
                integral.iter_mut().enumerate().for_each(|(i, c)| *c /= power(i));
                scale /= &divisor;
            }
        }
        let field = NumberField { minimal_polynomial: Element::from_integers(integral) };
        let coordinates = coordinates.iter().map(|c| field.reduce(&c.compose(&root(&scale))));
        Point { coordinates: coordinates.collect(), field }
    }

    /// The same point, in terms of the coordinate with the shortest minimal polynomial among
    /// those that generate the field, if that is small.
    fn simplified(self, context: &Context) -> Result<Point> {
        let degree = self.field.degree();
        if degree == 1 || degree > SMALL {
            return Ok(self);
        }
        let columns = |a| self.field.multiples(a).iter().map(|b| padded(b, degree)).collect();
        let algebra =
            Algebra::new(degree, &self.coordinates.iter().map(columns).collect::<Vec<_>>());
        let length = |point: &Point| {
            let coefficients = point.field.minimal_polynomial.numerators().iter();
            coefficients.map(|c| 2 * c.bits() + u64::from(*c < BigInt::zero())).sum::<u64>()
        };
        let mut best: Option<Point> = None;
        for matrix in &algebra.matrices {
            let powers = algebra.powers(matrix, context)?;
            if algebra.is_generated(&powers) {
                let point = Point::new(&powers.minimal_polynomial, &algebra.coordinates(&powers));
                best = best.into_iter().chain([point]).min_by_key(length);
            }
        }
        Ok(best.unwrap_or(self))
    }
}

fn padded(a: &Element, length: usize) -> Vec<BigRational> {
    (0..length).map(|i| a.coefficient(i)).collect()
}

impl NumberField {
    /// The distinct roots of a polynomial of positive degree, up to conjugation over this field.
    /// The coordinates of each point are the image of θ and the root.
    pub(crate) fn roots(&self, polynomial: &[Element], context: &Context) -> Result<Vec<Point>> {
        let (degree, count) = (self.degree(), polynomial.len() - 1);
        let scale = -&self.inverse(&polynomial[count], context)?;
        let tail: Vec<Element> = polynomial[..count].iter().map(|a| self.mul(a, &scale)).collect();
        if let [root] = &tail[..] {
            let coordinates = vec![self.generator(), root.clone()];
            return Ok(vec![Point { field: self.clone(), coordinates }]);
        }
        // The basis element θ^i·c^j has the index j·degree + i.
        let dimension = degree * count;
        context.reserve(256 * (dimension as u128).pow(2), "an extension of the number field")?;
        let at = |offset: usize, a: &Element| {
            let mut column = vec![BigRational::zero(); dimension];
            column.splice(offset..offset + degree, padded(a, degree));
            column
        };
        let shifted = self.multiples(&self.generator());
        let by_generator = (0..dimension).map(|k| at(k - k % degree, &shifted[k % degree]));
        let overflow: Vec<Vec<Element>> = tail.iter().map(|a| self.multiples(a)).collect();
        let by_root = (degree..dimension + degree).map(|k| match k.checked_sub(dimension) {
            None => {
                (0..dimension).map(|i| if i == k { One::one() } else { Zero::zero() }).collect()
            }
            Some(i) => {
                overflow.iter().flat_map(|multiples| padded(&multiples[i], degree)).collect()
            }
        });
        Algebra::new(dimension, &[by_generator.collect(), by_root.collect()]).points(context)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Q[a, b] / (a^6 − 2, b^3 − 2): no coordinate separates its 18 points.
    fn algebra() -> Algebra {
        let column = |[i, j]: [usize; 2]| {
            let mut column = vec![BigRational::zero(); 18];
            column[i % 6 + 6 * (j % 3)] = BigInt::from(1 + i / 6 + j / 3).into();
            column
        };
        let matrix = |[a, b]: [usize; 2]| (0..18).map(|k| column([k % 6 + a, k / 6 + b])).collect();
        Algebra::new(18, &[matrix([1, 0]), matrix([0, 1])])
    }

    #[test]
    fn both_methods_split_an_algebra_alike() {
        let context = Context::new();
        assert!(algebra().representation(&algebra().linear_form(1), &context).unwrap().is_some());
        for points in [algebra().points(&context), algebra().points_by_elimination(&context)] {
            let points = points.unwrap();
            assert_eq!(points.iter().map(|p| p.field.degree()).collect::<Vec<_>>(), [6, 12]);
            for Point { field, coordinates } in points {
                let powers = [coordinates[0].pow(6), coordinates[1].pow(3)];
                assert!(powers.iter().all(|a| field.reduce(a) == Element::from_integers([2])));
            }
        }
    }
}
