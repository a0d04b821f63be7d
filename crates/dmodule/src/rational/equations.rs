//! The generators of an ideal, made ready for work over Q(x, s).

use std::collections::BTreeMap;

use num_traits::One;
use weyl_algebra::{Operator, Ring, Term};
use weyl_context::{Context, Error, Result};
use weyl_groebner::Ideal;

use super::{Completion, Monomial, RationalOperator, Staircase};
use crate::characteristic::require_weyl_over_q;

/// The polynomial ring in the variables and the central variables of a Weyl algebra.
pub(crate) fn coefficient_ring(ring: &Ring) -> Result<Ring> {
    let n = ring.pairs();
    Ring::polynomial(&ring.symbols().take(n).chain(ring.symbols().skip(2 * n)).collect::<Vec<_>>())
}

#[derive(Hash)]
pub(crate) struct Equations {
    pub ring: Ring,
    /// Not zero, and with distinct leading terms, so that products start close to echelon form.
    pub generators: Vec<RationalOperator>,
}

impl Equations {
    /// `purpose` names the computation in the refusal of a ring that is not a Weyl algebra over Q.
    pub fn new(ideal: &Ideal, purpose: &str, context: &Context) -> Result<Equations> {
        let ring = ideal.ring().clone();
        require_weyl_over_q(&ring, purpose)?;
        let n = ring.pairs();
        let key =
            |t: &Term| (Monomial(t.exponents[n..2 * n].to_vec()), Monomial(t.exponents.to_vec()));
        let mut by_lead: BTreeMap<_, Operator> = BTreeMap::new();
        for mut operator in ideal.generators().iter().cloned() {
            while let Some(lead) = operator.terms().max_by_key(key) {
                context.check()?;
                let Some(reducer) = by_lead.get(&key(&lead)) else {
                    by_lead.insert(key(&lead), operator.scale(&lead.coefficient.recip())?);
                    break;
                };
                operator = operator.try_sub(&reducer.scale(lead.coefficient)?)?;
            }
        }
        let mut generators: Vec<_> = by_lead.values().map(|g| RationalOperator::of(g).0).collect();
        for generator in &mut generators {
            generator.remove_content(context)?;
        }
        Ok(Equations { ring, generators })
    }

    /// The number of derivations.
    pub fn variables(&self) -> usize {
        self.ring.pairs()
    }

    /// The number of variables and central variables.
    pub fn coordinates(&self) -> usize {
        self.ring.symbol_count() - self.ring.pairs()
    }

    pub fn completion(&self) -> Completion {
        Completion::new(self.variables(), &self.generators)
    }

    /// The monomials as operators.
    pub fn operators(&self, monomials: &[Monomial]) -> Result<Vec<Operator>> {
        let operator = |monomial: &Monomial| {
            let mut exponents = [vec![0; self.variables()], monomial.0.clone()].concat();
            exponents.resize(self.ring.symbol_count(), 0);
            Operator::from_terms(&self.ring, [(exponents, One::one())])
        };
        monomials.iter().map(operator).collect()
    }

    /// The standard monomials, or the refusal of an infinite rank.
    pub fn standard(&self, staircase: &Staircase, context: &Context) -> Result<Vec<Monomial>> {
        match staircase.unbounded() {
            None => staircase.standard(context),
            Some(variable) => Err(Error::hypothesis(format!(
                "the ideal is not of finite rank: every power of {} is a standard monomial",
                self.ring.name(self.variables() + variable)
            ))),
        }
    }
}
