//! Number fields Q(θ), and the solutions of finite polynomial systems in them.
//!
//! An element is a polynomial in θ of degree below that of the field. Towers are flattened at
//! once to a primitive element, so that a result has one minimal polynomial to print.

mod embeddings;
mod modular;
mod points;
mod torus;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use weyl_arith::integer::ratio;
use weyl_arith::matrix::rational;
use weyl_arith::univariate::UnivariatePolynomial;
use weyl_context::{Context, Error, Result};

pub(crate) use points::Point;
pub(crate) use torus::{Solutions, torus_solutions};

pub(crate) type Element = UnivariatePolynomial;
type Rows = Vec<Vec<Element>>;

/// The field Q(θ) of an algebraic integer θ. Its elements are written as polynomials in θ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NumberField {
    minimal_polynomial: UnivariatePolynomial,
}

impl NumberField {
    /// The minimal polynomial of θ, which is monic with integer coefficients. For Q, θ is 0.
    pub fn minimal_polynomial(&self) -> &UnivariatePolynomial {
        &self.minimal_polynomial
    }

    /// The degree over Q, which is the number of embeddings in C.
    pub fn degree(&self) -> usize {
        self.minimal_polynomial.numerators().len() - 1
    }

    pub(crate) fn rationals() -> NumberField {
        NumberField { minimal_polynomial: Element::from_integers([0, 1]) }
    }

    /// The element with these coefficients of 1, θ, θ², … over a denominator.
    pub(crate) fn element(&self, mut numerators: Vec<BigInt>, denominator: &BigInt) -> Element {
        let tail = &self.minimal_polynomial.numerators()[..self.degree()];
        while let Some(top) = (numerators.len() > tail.len()).then(|| numerators.pop()).flatten() {
            for (target, c) in numerators.iter_mut().rev().zip(tail.iter().rev()) {
                if !top.is_zero() && !c.is_zero() {
                    *target -= &top * c;
                }
            }
        }
        let integral = Element::from_integers(numerators);
        if denominator.is_one() {
            integral
        } else {
            integral.scale(&ratio(BigInt::one(), denominator.clone()))
        }
    }

    pub(crate) fn generator(&self) -> Element {
        self.element(vec![BigInt::zero(), BigInt::one()], &BigInt::one())
    }

    pub(crate) fn reduce(&self, polynomial: &UnivariatePolynomial) -> Element {
        self.element(polynomial.numerators().to_vec(), polynomial.denominator())
    }

    pub(crate) fn mul(&self, a: &Element, b: &Element) -> Element {
        self.reduce(&(a * b))
    }

    /// A polynomial over Q at an element.
    pub(crate) fn evaluate(&self, polynomial: &UnivariatePolynomial, at: &Element) -> Element {
        let step = |sum: Element, c: &BigRational| &self.mul(&sum, at) + &Element::constant(c);
        polynomial.coefficients().iter().rfold(Element::zero(), step)
    }

    /// The products a, a·θ, a·θ², …, which are the columns of the multiplication by a.
    fn multiples(&self, a: &Element) -> Vec<Element> {
        let generator = self.generator();
        let next = |b: &Element| Some(self.mul(b, &generator));
        std::iter::successors(Some(a.clone()), next).take(self.degree()).collect()
    }

    pub(crate) fn inverse(&self, a: &Element, context: &Context) -> Result<Element> {
        if a.degree() == Some(0) {
            return Ok(Element::constant(&a.coefficient(0).recip()));
        }
        let (columns, degree) = (self.multiples(a), self.degree());
        let row = |i| columns.iter().map(|column| column.coefficient(i)).collect();
        let rows: Vec<Vec<BigRational>> = (0..degree).map(row).collect();
        let one: Vec<BigRational> = (0..degree).map(|i| Element::one().coefficient(i)).collect();
        let solution = rational::solve(&rows, degree, &one, context)?;
        Ok(Element::new(&solution.ok_or_else(|| Error::internal("a division by zero"))?))
    }

    /// The first rows of a matrix that are independent, and their inverse, if the matrix has
    /// full column rank.
    pub(crate) fn invert_rows(
        &self,
        matrix: &[Vec<Element>],
        columns: usize,
        context: &Context,
    ) -> Result<Option<(Vec<usize>, Rows)>> {
        let unit = |i, j| if i == j { Element::one() } else { Element::zero() };
        let augmented = |(i, row): (usize, &Vec<Element>)| -> Vec<Element> {
            row.iter().cloned().chain((0..matrix.len()).map(|j| unit(i, j))).collect()
        };
        let mut rows: Vec<_> = matrix.iter().enumerate().map(augmented).collect();
        let mut chosen = Vec::new();
        for column in 0..columns {
            let is_pivot = |i: &usize| !chosen.contains(i) && !rows[*i][column].is_zero();
            let Some(pivot) = (0..rows.len()).find(is_pivot) else { return Ok(None) };
            let inverse = self.inverse(&rows[pivot][column], context)?;
            let source: Vec<Element> = rows[pivot].iter().map(|a| self.mul(a, &inverse)).collect();
            for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
                context.check()?;
                let factor = row[column].clone();
                row.iter_mut().zip(&source).for_each(|(a, b)| *a = &*a - &self.mul(&factor, b));
            }
            rows[pivot] = source;
            chosen.push(pivot);
        }
        let row = |&i: &usize| chosen.iter().map(|&j| rows[i][columns + j].clone()).collect();
        let inverse = chosen.iter().map(row).collect();
        Ok(Some((chosen, inverse)))
    }
}
