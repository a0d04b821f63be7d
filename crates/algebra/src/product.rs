//! Products, powers and the action on polynomials.
//!
//! With D·X = X·D + c, the product D^b·X^a is the sum over k of C(b,k)·f·X^(a−k)·D^(b−k)·c^k.
//! Here f is the falling power a(a−1)…(a−k+1), or a^k for a shift. These integers are computed
//! over Z also in characteristic p, where the division in C(b,k) would fail.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use weyl_arith::integer::{clear_denominators, ratio};
use weyl_context::{Context, Error, Result};

use crate::accumulator::Accumulator;
use crate::operator::{check_exponents, exponent_limit};
use crate::{MAX_EXPONENT, Operator, Ring};

/// The most bits in one number that a power or a product may create at a stroke. Arithmetic on a
/// single longer number could not be interrupted in time.
const MAX_BITS: u64 = 1 << 24;
/// Word operations between two looks at the context.
const CHECK_INTERVAL: u64 = 1 << 14;

/// A sum of terms with integer coefficients that looks at the context as it grows.
struct Expansion<'a> {
    ring: &'a Ring,
    context: &'a Context,
    sum: Accumulator<BigInt>,
    work: u64,
}

impl<'a> Expansion<'a> {
    fn new(ring: &'a Ring, context: &'a Context) -> Expansion<'a> {
        Expansion { ring, context, sum: Accumulator::new(ring.symbol_count()), work: 0 }
    }

    fn spend(&mut self, value: &BigInt) -> Result<()> {
        self.work += 1 + value.bits() / 64 + self.ring.symbol_count() as u64 / 8;
        if self.work > CHECK_INTERVAL {
            self.work = 0;
            self.context.check()?;
        }
        Ok(())
    }

    /// Adds the terms that arise from `monomial` by commuting D^b past X^a for each of
    /// `crossings`, given as (pair, a, b). Restores `monomial`.
    fn commute(
        &mut self,
        monomial: &mut [u32],
        crossings: &[(usize, u32, u32)],
        mut value: BigInt,
    ) -> Result<()> {
        let Some((&(pair, a, b), rest)) = crossings.split_first() else {
            self.spend(&value)?;
            *self.sum.entry(monomial) += value;
            return Ok(());
        };
        let ring = self.ring;
        let commutator = ring.commutator(pair).expect("only noncommuting pairs cross");
        let lowered = u32::from(!commutator.shift);
        let steps = if commutator.shift { b } else { a.min(b) };
        if steps > 1 << 10 {
            let bits = u128::from(steps) * u128::from(a.max(b).ilog2());
            self.context.reserve(u128::from(steps) * bits / 16, "the product")?;
        }
        for k in 0..steps {
            let next = &value * (u64::from(b - k) * u64::from(a - k * lowered)) / (k + 1);
            self.commute(monomial, rest, std::mem::replace(&mut value, next))?;
            monomial[pair] -= lowered;
            monomial[ring.pairs() + pair] -= 1;
            for &(symbol, exponent) in &commutator.central {
                monomial[symbol] =
                    monomial[symbol].checked_add(exponent).ok_or_else(exponent_limit)?;
            }
        }
        self.commute(monomial, rest, value)?;
        monomial[pair] += steps * lowered;
        monomial[ring.pairs() + pair] += steps;
        for &(symbol, exponent) in &commutator.central {
            monomial[symbol] -= steps * exponent;
        }
        Ok(())
    }

    fn finish(self, denominator: &BigInt) -> Result<Operator> {
        let mut done = 0u32;
        self.sum.finish(self.ring, |numerator| {
            done = done.wrapping_add(1);
            if done.is_multiple_of(256) {
                self.context.check()?;
            }
            Ok(ratio(numerator, denominator.clone()))
        })
    }
}

impl Operator {
    /// The product `self * other`; an error if the rings differ or a limit is reached.
    pub fn try_mul(&self, other: &Operator, context: &Context) -> Result<Operator> {
        let ring = self.ring();
        ring.check_same(other.ring())?;
        let pairs = ring.pairs();
        let (left, left_denominator) = clear_denominators(self.coefficients());
        let (right, right_denominator) = clear_denominators(other.coefficients());
        let bits = |numbers: &[BigInt]| numbers.iter().map(BigInt::bits).max().unwrap_or(0);
        check_bits(bits(&left) + bits(&right))?;
        check_bits(left_denominator.bits() + right_denominator.bits())?;
        let mut expansion = Expansion::new(ring, context);
        let (mut monomial, mut crossings) = (Vec::new(), Vec::new());
        for (first, a) in self.terms().map(|term| term.exponents).zip(&left) {
            let moving = |&pair: &usize| first[pairs + pair] > 0 && ring.commutator(pair).is_some();
            let moving: Vec<usize> = (0..pairs).filter(moving).collect();
            for (second, b) in other.terms().map(|term| term.exponents).zip(&right) {
                monomial.clear();
                monomial.extend(first.iter().zip(second).map(|(e, f)| e.wrapping_add(*f)));
                check_exponents(&monomial)?;
                crossings.clear();
                let crossing = |&pair: &usize| (pair, second[pair], first[pairs + pair]);
                crossings.extend(moving.iter().map(crossing).filter(|crossing| crossing.1 > 0));
                if crossings.len() > 20 {
                    context.reserve(64 << crossings.len().min(100), "the product")?;
                }
                expansion.commute(&mut monomial, &crossings, a * b)?;
            }
        }
        expansion.finish(&(left_denominator * right_denominator))
    }

    /// The power; an error if a limit is reached.
    pub fn pow(&self, exponent: u32, context: &Context) -> Result<Operator> {
        let ring = self.ring();
        let most = self.terms().flat_map(|term| term.exponents).max().map_or(0, |&e| u64::from(e));
        if most * u64::from(exponent) > MAX_EXPONENT.into() {
            return Err(exponent_limit());
        }
        let mut power = ring.one();
        if self.terms().len() > 1 {
            // Squaring multiplies two long operators, which costs more than all these steps.
            for _ in 0..exponent {
                context.check()?;
                power = self.try_mul(&power, context)?;
            }
            return Ok(power);
        }
        if let ([value], 0) = (self.coefficients(), ring.characteristic()) {
            check_bits((value.numer().bits().max(value.denom().bits()) - 1) * u64::from(exponent))?;
        }
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.try_mul(&power, context)?;
            if exponent >> bit & 1 == 1 {
                power = self.try_mul(&power, context)?;
            }
        }
        Ok(power)
    }

    /// Applies the operator to a polynomial in the variables (and central variables) of its ring.
    ///
    /// ```
    /// # use weyl_algebra::Ring;
    /// let ring = Ring::weyl(&["x"])?;
    /// let image = ring.parse("x*dx^2")?.apply(&ring.parse("x^3")?, &Default::default())?;
    /// assert_eq!(image.to_string(), "6*x^2");
    /// # Ok::<(), weyl_context::Error>(())
    /// ```
    pub fn apply(&self, polynomial: &Operator, context: &Context) -> Result<Operator> {
        let ring = self.ring();
        let pairs = ring.pairs();
        if !ring.is_weyl() {
            return Err(Error::input("only operators of a Weyl algebra act on polynomials"));
        }
        let polynomial = polynomial.to_ring(ring)?;
        if let Some(symbol) = (pairs..2 * pairs).find(|&k| polynomial.degree_in(k) > 0) {
            let name = ring.name(symbol);
            return Err(Error::input(format!("the polynomial contains the derivation {name}")));
        }
        let (left, left_denominator) = clear_denominators(self.coefficients());
        let (right, right_denominator) = clear_denominators(polynomial.coefficients());
        let mut expansion = Expansion::new(ring, context);
        let mut monomial = Vec::new();
        for (first, a) in self.terms().map(|term| term.exponents).zip(&left) {
            let orders = &first[pairs..2 * pairs];
            for (second, b) in polynomial.terms().map(|term| term.exponents).zip(&right) {
                if orders.iter().zip(second).any(|(order, exponent)| order > exponent) {
                    expansion.spend(&BigInt::zero())?;
                    continue;
                }
                monomial.clear();
                monomial.extend(first.iter().zip(second).map(|(e, f)| e.wrapping_add(*f)));
                let mut value = a * b;
                for (pair, &order) in orders.iter().enumerate() {
                    for k in 0..order {
                        value *= second[pair] - k;
                        expansion.spend(&value)?;
                    }
                    monomial[pair] -= order;
                    monomial[pairs + pair] = 0;
                }
                expansion.commute(&mut monomial, &[], value)?;
            }
        }
        expansion.finish(&(left_denominator * right_denominator))
    }

    /// The product of the normally ordered monomial with these exponents and `self`.
    #[doc(hidden)]
    pub fn left_multiple(&self, exponents: &[u32], context: &Context) -> Result<Operator> {
        check_exponents(exponents)?;
        Operator::from_sorted(self.ring(), exponents.to_vec(), vec![BigRational::one()])
            .try_mul(self, context)
    }
}

fn check_bits(bits: u64) -> Result<()> {
    if bits > MAX_BITS {
        return Err(Error::limit(format!(
            "a number of {bits} bits exceeds the limit of {MAX_BITS}"
        )));
    }
    Ok(())
}
