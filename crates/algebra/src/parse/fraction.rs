//! Operators with rational functions as coefficients, as far as reading them needs.

use weyl_arith::multivariate::{MultiPoly, gcd_with_cofactors};
use weyl_context::{Context, Error, Result};

use crate::Operator;

/// q⁻¹·P, for an operator P and a polynomial q in the variables and the central variables.
#[derive(Clone)]
pub struct LeftFraction {
    pub numerator: Operator,
    /// `None` stands for 1. There is a denominator only over Q.
    pub denominator: Option<Operator>,
}

impl From<Operator> for LeftFraction {
    fn from(numerator: Operator) -> LeftFraction {
        LeftFraction { numerator, denominator: None }
    }
}

impl LeftFraction {
    /// Whether no derivation occurs.
    pub(super) fn is_function(&self) -> bool {
        let pairs = self.numerator.ring().pairs();
        self.numerator.terms().all(|term| term.exponents[pairs..2 * pairs].iter().all(|&e| e == 0))
    }

    fn below(&self) -> Operator {
        self.denominator.clone().unwrap_or_else(|| self.numerator.ring().one())
    }

    /// The numerator must not be zero.
    pub(super) fn reciprocal(&self) -> Result<LeftFraction> {
        if !self.is_function() {
            return Err(Error::input("division by a derivation has no meaning"));
        }
        if self.numerator.ring().field().is_some() {
            return Err(Error::input(
                "with a modulus, division is only by numbers; multiply through",
            ));
        }
        Ok(LeftFraction { numerator: self.below(), denominator: Some(self.numerator.clone()) })
    }

    pub(super) fn times(&self, other: &LeftFraction, context: &Context) -> Result<LeftFraction> {
        let Some(divisor) = &other.denominator else {
            let numerator = self.numerator.try_mul(&other.numerator, context)?;
            return Ok(LeftFraction { numerator, denominator: self.denominator.clone() });
        };
        self.check_commutes(divisor)?;
        let numerator = self.numerator.try_mul(&other.numerator, context)?;
        Ok(LeftFraction { numerator, denominator: Some(self.below().try_mul(divisor, context)?) })
    }

    pub(super) fn pow(&self, exponent: u32, context: &Context) -> Result<LeftFraction> {
        let raise = |divisor: &Operator| {
            if exponent > 1 {
                self.check_commutes(divisor)?;
            }
            divisor.pow(exponent, context)
        };
        let denominator = self.denominator.as_ref().map(raise).transpose()?;
        Ok(LeftFraction { numerator: self.numerator.pow(exponent, context)?, denominator })
    }

    /// The sum, in lowest terms.
    pub(super) fn plus(&self, other: &LeftFraction, context: &Context) -> Result<LeftFraction> {
        let (left, right) = cancel(&self.below(), &other.below(), context)?;
        let (first, second) =
            (right.try_mul(&self.numerator, context)?, left.try_mul(&other.numerator, context)?);
        let common = right.try_mul(&self.below(), context)?;
        let (numerator, denominator) = cancel(&first.try_add(&second)?, &common, context)?;
        // A denominator with coprime coefficients, the first of them positive.
        let primitive = denominator.primitive();
        let scale = &primitive.coefficients()[0] / &denominator.coefficients()[0];
        let denominator = Some(primitive).filter(|primitive| primitive.as_constant().is_none());
        Ok(LeftFraction { numerator: numerator.scale(&scale)?, denominator })
    }

    /// Refuses a divisor that would have to pass one of its own derivations on its way to the left.
    fn check_commutes(&self, divisor: &Operator) -> Result<()> {
        let (ring, pairs) = (divisor.ring(), divisor.ring().pairs());
        let clashes = |&k: &usize| {
            ring.commutator(k).is_some()
                && divisor.degree_in(k) > 0
                && self.numerator.degree_in(pairs + k) > 0
        };
        let Some(k) = (0..pairs).find(clashes) else { return Ok(()) };
        let (x, d) = (ring.name(k), ring.name(pairs + k));
        Err(Error::input(format!(
            "a division by {x} must stand left of {d}, as in 1/{x}*{d}; or multiply through"
        )))
    }
}

/// Divides an operator and a polynomial by their greatest common left factor. A polynomial acts
/// on normally ordered terms from the left as if all symbols commuted.
fn cancel(a: &Operator, b: &Operator, context: &Context) -> Result<(Operator, Operator)> {
    let ring = a.ring();
    let ((a, a_scale), (b, b_scale)) = (a.to_multi_poly(), b.to_multi_poly());
    let (_, a, b) = gcd_with_cofactors(&a, &b, context)?;
    let restore = |cofactor: &MultiPoly, other_scale| {
        Operator::from_multi_poly(ring, &cofactor.scale(other_scale))
    };
    Ok((restore(&a, &b_scale)?, restore(&b, &a_scale)?))
}
