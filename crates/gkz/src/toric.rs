//! The toric ideal as operators.

use num_rational::BigRational;
use num_traits::One;
use weyl_algebra::{MAX_EXPONENT, Operator, Order};
use weyl_arith::int::{ints, primitive, words};
use weyl_arith::integer::clear_denominators;
use weyl_context::{Context, Error, Result};

use crate::lattice::Basis;
use crate::number::tuple;
use crate::{Gkz, Number};

impl Gkz {
    /// The reduced grevlex Gröbner basis of the toric ideal I_A = ⟨∂^u − ∂^v : A·u = A·v⟩, by
    /// ascending leading monomial.
    pub fn toric_basis(&self, context: &Context) -> Result<Vec<Operator>> {
        self.binomials(&*self.grevlex_basis(context)?, Order::grevlex(), context)
    }

    /// The reduced Gröbner basis of I_A for the order that compares a cost, with one entry for
    /// each column, before grevlex. Leading terms have the coefficient 1. The cost may have
    /// negative entries, if it is bounded below on the fibers.
    pub fn toric_basis_for(
        &self,
        cost: &[impl Number],
        context: &Context,
    ) -> Result<Vec<Operator>> {
        let cost = integer_cost(&self.column_vector(cost, "the cost")?)?;
        if let Some(ray) = self.lattice(context)?.descent(&cost, context)? {
            return Err(Error::hypothesis(format!(
                "the cost defines no term order: it falls without bound along {}",
                tuple(&ray)
            )));
        }
        let order = Order::grevlex().with_weight([vec![0; cost.len()], cost.clone()].concat());
        self.binomials(&*self.basis(&cost, context)?, order, context)
    }

    fn binomials(&self, basis: &Basis, order: Order, context: &Context) -> Result<Vec<Operator>> {
        context.reserve(basis.len() as u128 * 24 * self.columns() as u128, "the toric basis")?;
        let monomial = |u: &[i64], sign: i64| -> Result<Vec<u32>> {
            Ok([vec![0; u.len()], exponents(u.iter().map(|e| e * sign))?].concat())
        };
        let sides = basis.vectors().map(|u| Ok([monomial(&u, 1)?, monomial(&u, -1)?]));
        let mut sides: Vec<[Vec<u32>; 2]> = sides.collect::<Result<_>>()?;
        sides.sort_by(|a, b| order.compare(&a[0], &b[0]));
        let binomial = |sides: [Vec<u32>; 2]| {
            context.check()?;
            let signs = [BigRational::one(), -BigRational::one()];
            Operator::from_terms(self.ring(), sides.into_iter().zip(signs))
        };
        sides.into_iter().map(binomial).collect()
    }
}

/// The positive part of a vector, as exponents.
pub(crate) fn exponents(vector: impl IntoIterator<Item = i64>) -> Result<Vec<u32>> {
    let exponent = |entry: i64| match u32::try_from(entry.max(0)) {
        Ok(exponent) if exponent <= MAX_EXPONENT => Ok(exponent),
        _ => Err(Error::limit(format!("the exponent {entry} exceeds the limit of {MAX_EXPONENT}"))),
    };
    vector.into_iter().map(exponent).collect()
}

/// The least positive multiple of a cost that is integral.
pub(crate) fn integer_cost(cost: &[BigRational]) -> Result<Vec<i64>> {
    words(&primitive(ints(&clear_denominators(cost).0)), "the cost, with denominators cleared,")
}
