//! The polynomial type: flat arrays of terms, in descending lexicographic order.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::field::PrimeField;
use crate::integer;

/// A polynomial over Z. Both operands of an operation must have the same number of variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MultiPoly {
    variables: usize,
    /// `variables` entries for each term.
    exponents: Vec<u32>,
    /// Never zero.
    coefficients: Vec<BigInt>,
}

impl MultiPoly {
    pub fn zero(variables: usize) -> MultiPoly {
        MultiPoly { variables, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub fn one(variables: usize) -> MultiPoly {
        MultiPoly::constant(variables, BigInt::one())
    }

    pub fn constant(variables: usize, value: BigInt) -> MultiPoly {
        MultiPoly::term(&vec![0; variables], value)
    }

    /// The variable with this index.
    pub fn variable(variables: usize, index: usize) -> MultiPoly {
        let mut exponents = vec![0; variables];
        exponents[index] = 1;
        MultiPoly::term(&exponents, BigInt::one())
    }

    /// A single term, with one exponent for each variable.
    pub fn term(exponents: &[u32], coefficient: BigInt) -> MultiPoly {
        let mut result = MultiPoly::zero(exponents.len());
        result.push(exponents, coefficient);
        result
    }

    /// The sum of terms that come in any order.
    pub fn from_terms<E: AsRef<[u32]>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, BigInt)>,
    ) -> MultiPoly {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.as_ref().cmp(a.0.as_ref()));
        let mut result = MultiPoly::zero(variables);
        let mut terms = terms.into_iter().peekable();
        while let Some((exponents, mut sum)) = terms.next() {
            while let Some(like) = terms.next_if(|next| next.0.as_ref() == exponents.as_ref()) {
                sum += like.1;
            }
            result.push(exponents.as_ref(), sum);
        }
        result
    }

    /// Appends a term that is smaller than all the others.
    pub(super) fn push(&mut self, exponents: &[u32], coefficient: BigInt) {
        assert_eq!(exponents.len(), self.variables, "a term needs one exponent for each variable");
        if !coefficient.is_zero() {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(coefficient);
        }
    }

    pub fn variable_count(&self) -> usize {
        self.variables
    }

    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs; zero is constant.
    pub fn is_constant(&self) -> bool {
        self.exponents.iter().all(|&e| e == 0)
    }

    pub fn is_one(&self) -> bool {
        self.term_count() == 1 && self.coefficients[0].is_one() && self.is_constant()
    }

    /// The exponents of the term with this index.
    pub fn exponents(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.variables..(term + 1) * self.variables]
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.coefficients
    }

    /// Exponents and coefficients, in descending lexicographic order.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &BigInt)> + ExactSizeIterator {
        self.coefficients.iter().enumerate().map(|(k, c)| (self.exponents(k), c))
    }

    /// Whether the lexicographically leading coefficient is negative.
    pub fn is_negative(&self) -> bool {
        self.coefficients.first().is_some_and(Signed::is_negative)
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, variable: usize) -> u32 {
        self.terms().map(|(e, _)| e[variable]).max().unwrap_or(0)
    }

    /// The degree in each variable.
    pub fn degrees(&self) -> Vec<u32> {
        self.fold_exponents(u32::max)
    }

    /// The exponents of the largest monomial that divides every term.
    pub fn monomial_content(&self) -> Vec<u32> {
        self.fold_exponents(u32::min)
    }

    fn fold_exponents(&self, choose: impl Fn(u32, u32) -> u32) -> Vec<u32> {
        let mut chosen = self.terms().next().map_or(vec![0; self.variables], |(e, _)| e.to_vec());
        for (exponents, _) in self.terms() {
            chosen.iter_mut().zip(exponents).for_each(|(c, &e)| *c = choose(*c, e));
        }
        chosen
    }

    pub fn total_degree(&self) -> u64 {
        self.terms().map(|(e, _)| e.iter().map(|&e| u64::from(e)).sum()).max().unwrap_or(0)
    }

    /// The bit length of the longest coefficient.
    pub fn height(&self) -> u64 {
        self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> BigInt {
        let content = integer::content(&self.coefficients);
        if self.is_negative() { -content } else { content }
    }

    /// The polynomial over its [content](Self::content).
    pub fn primitive_part(&self) -> MultiPoly {
        self.div_term(&vec![0; self.variables], &self.content())
    }

    pub fn scale(&self, factor: &BigInt) -> MultiPoly {
        self.mul_term(&vec![0; self.variables], factor)
    }

    /// The product with one term.
    pub fn mul_term(&self, exponents: &[u32], factor: &BigInt) -> MultiPoly {
        if factor.is_zero() {
            return MultiPoly::zero(self.variables);
        }
        self.map_terms(exponents, |e, shift| e + shift, |c| c * factor)
    }

    /// The quotient by a term that divides every term.
    pub fn div_term(&self, exponents: &[u32], divisor: &BigInt) -> MultiPoly {
        let divide = |c: &BigInt| if divisor.is_one() { c.clone() } else { c / divisor };
        self.map_terms(exponents, |e, shift| e - shift, divide)
    }

    fn map_terms(
        &self,
        shifts: &[u32],
        shift: impl Fn(u32, u32) -> u32,
        coefficient: impl Fn(&BigInt) -> BigInt,
    ) -> MultiPoly {
        let exponents = self.exponents.iter().zip(shifts.iter().cycle());
        MultiPoly {
            variables: self.variables,
            exponents: exponents.map(|(&e, &by)| shift(e, by)).collect(),
            coefficients: self.coefficients.iter().map(coefficient).collect(),
        }
    }

    pub fn derivative(&self, variable: usize) -> MultiPoly {
        let mut result = MultiPoly::zero(self.variables);
        for (exponents, coefficient) in self.terms().filter(|(e, _)| e[variable] > 0) {
            let start = result.exponents.len();
            result.push(exponents, coefficient * exponents[variable]);
            result.exponents[start + variable] -= 1;
        }
        result
    }

    /// The coefficients of the powers 0, 1, …, degree of one variable, which is absent from them.
    pub fn coefficients_in(&self, variable: usize) -> Vec<MultiPoly> {
        let mut parts = vec![MultiPoly::zero(self.variables); self.degree(variable) as usize + 1];
        for (exponents, coefficient) in self.terms() {
            let part = &mut parts[exponents[variable] as usize];
            let start = part.exponents.len();
            part.push(exponents, coefficient.clone());
            part.exponents[start + variable] = 0;
        }
        parts
    }

    /// Replaces one variable by an integer. The number of variables stays.
    pub fn substitute(&self, variable: usize, value: &BigInt) -> MultiPoly {
        let parts = self.coefficients_in(variable);
        parts.iter().rfold(MultiPoly::zero(self.variables), |sum, part| &sum.scale(value) + part)
    }

    pub fn evaluate(&self, point: &[BigRational]) -> BigRational {
        let degrees = self.degrees();
        let mut sum = BigInt::zero();
        for (exponents, coefficient) in self.terms() {
            let mut value = coefficient.clone();
            for ((x, &e), &degree) in point.iter().zip(exponents).zip(&degrees) {
                if degree > 0 {
                    value *= x.numer().pow(e) * x.denom().pow(degree - e);
                }
            }
            sum += value;
        }
        integer::ratio(sum, point.iter().zip(degrees).map(|(x, d)| x.denom().pow(d)).product())
    }

    pub fn evaluate_mod(&self, point: &[u32], field: PrimeField) -> u32 {
        self.terms().fold(0, |sum, (exponents, coefficient)| {
            field.mul_add(field.of_integer(coefficient), power(point, exponents, field), sum)
        })
    }

    fn merge(&self, other: &MultiPoly, subtract: bool) -> MultiPoly {
        assert_eq!(self.variables, other.variables, "the numbers of variables differ");
        let mut result = MultiPoly::zero(self.variables);
        let (mut i, mut j) = (0, 0);
        loop {
            let order = match (i < self.term_count(), j < other.term_count()) {
                (true, true) => self.exponents(i).cmp(other.exponents(j)),
                (true, false) => Ordering::Greater,
                (false, true) => Ordering::Less,
                (false, false) => return result,
            };
            match order {
                Ordering::Greater => result.push(self.exponents(i), self.coefficients[i].clone()),
                Ordering::Less => {
                    let b = &other.coefficients[j];
                    result.push(other.exponents(j), if subtract { -b } else { b.clone() });
                }
                Ordering::Equal => {
                    let (a, b) = (&self.coefficients[i], &other.coefficients[j]);
                    result.push(self.exponents(i), if subtract { a - b } else { a + b });
                }
            }
            i += usize::from(order.is_ge());
            j += usize::from(order.is_le());
        }
    }
}

/// The value of a monomial at a point.
pub(super) fn power(point: &[u32], exponents: &[u32], field: PrimeField) -> u32 {
    let factors = point.iter().zip(exponents).filter(|&(_, &e)| e > 0);
    factors.fold(1, |value, (&x, &e)| field.mul(value, field.pow(x, e.into())))
}

impl Add for &MultiPoly {
    type Output = MultiPoly;

    fn add(self, other: &MultiPoly) -> MultiPoly {
        self.merge(other, false)
    }
}

impl Sub for &MultiPoly {
    type Output = MultiPoly;

    fn sub(self, other: &MultiPoly) -> MultiPoly {
        self.merge(other, true)
    }
}

impl Neg for MultiPoly {
    type Output = MultiPoly;

    fn neg(self) -> MultiPoly {
        MultiPoly { coefficients: self.coefficients.into_iter().map(Neg::neg).collect(), ..self }
    }
}

impl Neg for &MultiPoly {
    type Output = MultiPoly;

    fn neg(self) -> MultiPoly {
        -self.clone()
    }
}
