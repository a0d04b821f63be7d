//! The numbers that solve binomial equations over Q.

use std::f64::consts::{LN_2, TAU};
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use weyl_arith::integer::gcd;
use weyl_context::{Context, Error, Result};

use crate::Complex;

/// A rational factor of more bits than this is printed as a product of powers.
const MAX_EXPANDED_BITS: f64 = 4096.0;
/// Primes below this are split off, so that √12 prints as 2·√3.
const SMALL_PRIMES_BELOW: u32 = 100;

/// A root of unity times a positive real root of a rational number. It displays as a formula
/// such as `-2*3^(1/2)` or `exp(2*pi*I*1/3)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Radical {
    pub(super) turn: BigRational,
    pub(super) factors: Vec<(BigInt, BigRational)>,
}

impl Radical {
    /// The argument as a fraction of the full circle, at least 0 and below 1.
    pub fn turn(&self) -> &BigRational {
        &self.turn
    }

    /// The absolute value, as pairwise coprime integers above 1 with their nonzero exponents.
    pub fn factors(&self) -> &[(BigInt, BigRational)] {
        &self.factors
    }

    /// The value in floating point, or a limit error if it is out of that range.
    pub fn to_complex(&self) -> Result<Complex> {
        let float = |q: &BigRational| q.to_f64().unwrap_or(f64::NAN);
        let direct = |(base, e): &(BigInt, BigRational)| {
            base.to_f64().map_or(f64::NAN, |b| b.powf(float(e)))
        };
        let powers: Vec<f64> = self.factors.iter().map(direct).collect();
        let mut modulus: f64 = powers.iter().product();
        if !modulus.is_normal() || !powers.iter().all(|power| power.is_normal()) {
            let logarithm = |(base, exponent): &(BigInt, BigRational)| {
                let shift = base.bits().saturating_sub(64);
                let head = (base >> shift).to_f64().unwrap_or(f64::NAN);
                (head.ln() + shift as f64 * LN_2) * float(exponent)
            };
            modulus = self.factors.iter().map(logarithm).sum::<f64>().exp();
        }
        if !modulus.is_normal() {
            return Err(Error::limit("a solution is outside the range of floating point numbers"));
        }
        let (sin, cos) = match self.quarter_turns() {
            Some(quarters) => [(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)][quarters],
            None => (TAU * float(&self.turn)).sin_cos(),
        };
        Ok(Complex { re: modulus * cos, im: modulus * sin })
    }

    fn quarter_turns(&self) -> Option<usize> {
        let quarters = &self.turn * BigInt::from(4);
        quarters.is_integer().then(|| quarters.numer().to_usize()).flatten()
    }
}

impl fmt::Display for Radical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut rational, mut parts) = (BigRational::one(), Vec::new());
        for (base, exponent) in &self.factors {
            let short = |whole: &i32| {
                whole.unsigned_abs() <= 1
                    || f64::from(*whole).abs() * base.bits() as f64 <= MAX_EXPANDED_BITS
            };
            let whole = exponent.floor().numer().to_i32().filter(short).unwrap_or(0);
            rational *= BigRational::from_integer(base.clone()).pow(whole);
            let rest = exponent - BigInt::from(whole);
            if !rest.is_zero() {
                parts.push(format!("{base}^({rest})"));
            }
        }
        match self.quarter_turns() {
            None => parts.push(format!("exp(2*pi*I*{})", self.turn)),
            Some(quarters) => {
                parts.extend((quarters % 2 == 1).then(|| "I".to_string()));
                f.write_str(if quarters >= 2 { "-" } else { "" })?;
            }
        }
        if !rational.is_one() || parts.is_empty() {
            parts.insert(0, rational.to_string());
        }
        f.write_str(&parts.join("*"))
    }
}

/// Pairwise coprime integers above 1, sorted, of whose powers each of the nonzero fractions is a
/// product up to sign. None is a p-th power for a prime p that divides `degree`, so a root of that
/// degree is rational exactly if its exponents are integers. This needs no factoring.
pub(super) fn coprime_base(
    numbers: &[BigRational],
    degree: &BigInt,
    context: &Context,
) -> Result<Vec<BigInt>> {
    let mut pending: Vec<BigInt> =
        numbers.iter().flat_map(|q| [q.numer().abs(), q.denom().clone()]).collect();
    let mut base: Vec<BigInt> = Vec::new();
    for small in (2..SMALL_PRIMES_BELOW).map(BigInt::from) {
        let mut occurs = false;
        for number in &mut pending {
            occurs |= remove_factor(number, &small, context)? > 0;
        }
        base.extend(occurs.then_some(small));
    }
    while let Some(number) = pending.pop() {
        context.check()?;
        let shared =
            base.iter().map(|known| gcd(known, &number)).enumerate().find(|g| !g.1.is_one());
        if let Some((index, common)) = shared {
            pending.extend([base.swap_remove(index) / &common, number / &common, common]);
        } else if !number.is_one() {
            base.push(number);
        }
    }
    for number in &mut base {
        let mut power = 2u32;
        while u64::from(power) < number.bits() {
            context.check()?;
            match (degree % power).is_zero().then(|| number.nth_root(power)) {
                Some(root) if root.pow(power) == *number => *number = root,
                _ => power += 1,
            }
        }
    }
    base.sort_unstable();
    Ok(base)
}

/// The exponent of an element of a coprime base in a fraction.
pub(super) fn valuation(number: &BigRational, base: &BigInt, context: &Context) -> Result<i64> {
    Ok(remove_factor(&mut number.numer().clone(), base, context)?
        - remove_factor(&mut number.denom().clone(), base, context)?)
}

/// Divides a nonzero number by the highest possible power of the factor, and returns the exponent.
fn remove_factor(number: &mut BigInt, factor: &BigInt, context: &Context) -> Result<i64> {
    context.check()?;
    if !(&*number % factor).is_zero() {
        return Ok(0);
    }
    let doubles = remove_factor(number, &(factor * factor), context)?;
    let odd = (&*number % factor).is_zero();
    if odd {
        *number /= factor;
    }
    Ok(2 * doubles + i64::from(odd))
}
