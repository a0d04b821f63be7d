//! Conversions between commutative operators over Q and polynomials over Z.

use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_arith::integer;
use weyl_arith::multivariate::MultiPoly;
use weyl_context::Result;

use crate::{Operator, Ring};

/// For weylkit's own crates.
#[doc(hidden)]
impl Operator {
    /// The normally ordered terms as a polynomial with one variable for each symbol, over the
    /// least common denominator; and that denominator.
    pub fn to_multi_poly(&self) -> (MultiPoly, BigInt) {
        let (numerators, denominator) = integer::clear_denominators(self.coefficients());
        let terms = self.terms().map(|term| term.exponents).zip(numerators);
        (MultiPoly::from_terms(self.ring().symbol_count(), terms), denominator)
    }

    /// The operator with the terms of a polynomial that has one variable for each symbol.
    pub fn from_multi_poly(ring: &Ring, polynomial: &MultiPoly) -> Result<Operator> {
        let terms = polynomial.terms().map(|(e, c)| (e, BigRational::from_integer(c.clone())));
        Operator::from_terms(ring, terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn denominators_are_cleared_and_terms_come_back() -> Result<()> {
        let ring = Ring::polynomial(&["x", "y"])?;
        let (polynomial, denominator) = ring.parse("y^3/2 - x/3")?.to_multi_poly();
        assert_eq!(denominator, 6.into());
        assert_eq!(Operator::from_multi_poly(&ring, &polynomial)?, ring.parse("3y^3 - 2x")?);
        Ok(())
    }
}
