//! Collecting like terms.

use std::hash::BuildHasher;

use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxBuildHasher;
use weyl_arith::integer;
use weyl_context::{Error, Result};

use crate::operator::check_exponents;
use crate::order::{degree, grevlex};
use crate::{Operator, Ring};

/// A map from exponent vectors to coefficients, with the vectors in one flat array.
pub(crate) struct Accumulator<C> {
    width: usize,
    exponents: Vec<u32>,
    coefficients: Vec<C>,
    /// Open addressing: a term's index plus one, or zero for an empty slot.
    slots: Vec<usize>,
}

impl<C: Zero> Accumulator<C> {
    pub fn new(width: usize) -> Accumulator<C> {
        Accumulator { width, exponents: Vec::new(), coefficients: Vec::new(), slots: vec![0; 8] }
    }

    fn monomial(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.width..][..self.width]
    }

    fn slot(&self, monomial: &[u32]) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = FxBuildHasher.hash_one(monomial) as usize & mask;
        while self.slots[slot] != 0 && self.monomial(self.slots[slot] - 1) != monomial {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The coefficient of `monomial`, at first zero.
    pub fn entry(&mut self, monomial: &[u32]) -> &mut C {
        if 2 * self.coefficients.len() >= self.slots.len() {
            self.slots = vec![0; 2 * self.slots.len()];
            for term in 0..self.coefficients.len() {
                let slot = self.slot(self.monomial(term));
                self.slots[slot] = term + 1;
            }
        }
        let slot = self.slot(monomial);
        if self.slots[slot] == 0 {
            self.exponents.extend_from_slice(monomial);
            self.coefficients.push(C::zero());
            self.slots[slot] = self.coefficients.len();
        }
        &mut self.coefficients[self.slots[slot] - 1]
    }

    /// The operator whose coefficients are the images of those collected.
    pub fn finish(
        mut self,
        ring: &Ring,
        mut convert: impl FnMut(C) -> Result<BigRational>,
    ) -> Result<Operator> {
        let mut terms: Vec<(u64, usize)> = (0..self.coefficients.len())
            .filter(|&term| !self.coefficients[term].is_zero())
            .map(|term| (degree(self.monomial(term)), term))
            .collect();
        terms.sort_unstable_by(|a, b| {
            b.0.cmp(&a.0).then_with(|| grevlex(self.monomial(b.1), self.monomial(a.1)))
        });
        let mut exponents = Vec::with_capacity(terms.len() * self.width);
        let mut coefficients = Vec::with_capacity(terms.len());
        for (_, term) in terms {
            let value = convert(std::mem::replace(&mut self.coefficients[term], C::zero()))?;
            let value = ring.coefficient(value)?;
            if !value.is_zero() {
                exponents.extend_from_slice(self.monomial(term));
                coefficients.push(value);
            }
        }
        check_exponents(&exponents)?;
        Ok(Operator::from_sorted(ring, exponents, coefficients))
    }
}

/// Sums many terms, given in any order, in time nearly linear in their number.
pub struct OperatorBuilder {
    ring: Ring,
    terms: Accumulator<BigRational>,
}

impl OperatorBuilder {
    /// The empty sum.
    pub fn new(ring: &Ring) -> OperatorBuilder {
        OperatorBuilder { ring: ring.clone(), terms: Accumulator::new(ring.symbol_count()) }
    }

    /// Adds a normally ordered term, which has one exponent for each symbol.
    pub fn add_term(&mut self, exponents: &[u32], coefficient: BigRational) {
        assert_eq!(exponents.len(), self.ring.symbol_count(), "one exponent for each symbol");
        let sum = self.terms.entry(exponents);
        *sum = if sum.is_zero() { coefficient } else { integer::add(sum, &coefficient) };
    }

    /// Adds an operator of the same ring.
    pub fn add(&mut self, operator: &Operator) {
        for term in operator.terms() {
            self.add_term(term.exponents, term.coefficient.clone());
        }
    }

    /// The sum. It fails on an exponent past the limit, or a denominator divisible by p.
    pub fn build(self) -> Result<Operator> {
        self.terms.finish(&self.ring, Ok)
    }
}

impl Operator {
    /// The sum of normally ordered terms, each given by one exponent for each symbol and a
    /// coefficient.
    pub fn from_terms<E: AsRef<[u32]>>(
        ring: &Ring,
        terms: impl IntoIterator<Item = (E, BigRational)>,
    ) -> Result<Operator> {
        let mut builder = OperatorBuilder::new(ring);
        for (exponents, coefficient) in terms {
            let (given, needed) = (exponents.as_ref().len(), ring.symbol_count());
            if given != needed {
                return Err(Error::input(format!("a term needs {needed} exponents, not {given}")));
            }
            builder.add_term(exponents.as_ref(), coefficient);
        }
        builder.build()
    }
}
