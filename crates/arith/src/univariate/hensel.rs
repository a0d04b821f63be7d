//! Hensel lifting of roots and factors from F_p to Z/p^k, doubling the precision at each step.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use weyl_context::{Context, Result};

use super::ModularPolynomial;
use super::integral::{combination, derivative, leading, product, trimmed};
use crate::field::PrimeField;

/// The moduli p, …, p^k of a lifting; each divides the square of the one before.
pub(super) struct Ladder {
    field: PrimeField,
    moduli: Vec<BigInt>,
}

impl Ladder {
    /// Climbs to a modulus of more than `bits` bits.
    pub(super) fn new(field: PrimeField, bits: u64) -> Ladder {
        let top = (bits / u64::from(field.modulus().ilog2()) + 1) as u32;
        let exponents = std::iter::successors(Some(top), |&k| (k > 1).then(|| k.div_ceil(2)));
        let mut moduli: Vec<_> = exponents.map(|k| BigInt::from(field.modulus()).pow(k)).collect();
        moduli.reverse();
        Ladder { field, moduli }
    }

    pub(super) fn modulus(&self) -> &BigInt {
        &self.moduli[self.moduli.len() - 1]
    }

    /// The root of f above a simple root modulo p.
    pub(super) fn lift_root(&self, f: &[BigInt], root: u32) -> BigInt {
        let slope = derivative(f);
        let start = ModularPolynomial::of_integers(self.field, &slope).evaluate(root);
        let (mut root, mut inverse) = (BigInt::from(root), BigInt::from(self.field.inv(start)));
        for modulus in &self.moduli[1..] {
            let value = |g: &[BigInt], x: &BigInt| {
                g.iter().rev().fold(BigInt::zero(), |value, c| (value * x + c) % modulus)
            };
            root = (&root - value(f, &root) * &inverse) % modulus;
            inverse = (2 - value(&slope, &root) * &inverse) * &inverse % modulus;
        }
        root
    }

    /// The monic factors of f above its monic, pairwise coprime factors modulo p.
    pub(super) fn lift_factors(
        &self,
        f: &[BigInt],
        factors: &[ModularPolynomial],
        context: &Context,
    ) -> Result<Vec<Vec<BigInt>>> {
        let unit = leading(f).modinv(self.modulus()).expect("p does not divide it");
        let monic = reduced(f.iter().map(|c| c * &unit).collect(), self.modulus());
        if factors.len() == 1 {
            return Ok(vec![monic]);
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let one = ModularPolynomial::one(self.field);
        let [g, h] = [left, right].map(|half| half.iter().fold(one.clone(), |all, f| all * f));
        let [g, h] = self.lift_pair(&monic, &g, &h, context)?;
        let mut lifted = self.lift_factors(&g, left, context)?;
        lifted.extend(self.lift_factors(&h, right, context)?);
        Ok(lifted)
    }

    /// Lifts f = g·h, together with the inverse of g modulo h.
    fn lift_pair(
        &self,
        f: &[BigInt],
        g: &ModularPolynomial,
        h: &ModularPolynomial,
        context: &Context,
    ) -> Result<[Vec<BigInt>; 2]> {
        let widen = |f: &ModularPolynomial| f.coefficients().iter().map(|&c| c.into()).collect();
        let inverse = g.inverse_mod(h).expect("the factors are coprime");
        let [mut g, mut h, mut inverse]: [Vec<BigInt>; 3] = [g, h, &inverse].map(widen);
        let (one, minus_one, two) = (BigInt::one(), -BigInt::one(), BigInt::from(2));
        for modulus in &self.moduli[1..] {
            context.check()?;
            let times =
                |a: &[BigInt], b: &[BigInt], h: &[BigInt]| div_rem(product(a, b), h, modulus).1;
            let f = reduced(f.to_vec(), modulus);
            let step = times(&div_rem(f.clone(), &h, modulus).1, &inverse, &h);
            h = reduced(combination(&one, &h, &one, &step), modulus);
            g = div_rem(f, &h, modulus).0;
            if modulus != self.modulus() {
                let excess = times(&times(&g, &inverse, &h), &inverse, &h);
                inverse = reduced(combination(&two, &inverse, &minus_one, &excess), modulus);
            }
        }
        Ok([g, h])
    }
}

pub(super) fn reduced(f: Vec<BigInt>, modulus: &BigInt) -> Vec<BigInt> {
    trimmed(f.iter().map(|c| c.mod_floor(modulus)).collect())
}

/// Division by a monic polynomial modulo an integer.
pub(super) fn div_rem(
    mut rest: Vec<BigInt>,
    divisor: &[BigInt],
    modulus: &BigInt,
) -> (Vec<BigInt>, Vec<BigInt>) {
    let mut quotient = Vec::new();
    while let Some(offset) = rest.len().checked_sub(divisor.len()) {
        let digit = rest.pop().unwrap_or_default().mod_floor(modulus);
        rest[offset..].iter_mut().zip(divisor).for_each(|(target, c)| *target -= c * &digit);
        quotient.push(digit);
    }
    quotient.reverse();
    (trimmed(quotient), reduced(rest, modulus))
}
