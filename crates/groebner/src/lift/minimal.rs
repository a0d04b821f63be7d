//! Minimal polynomials, of which only the few coefficients are lifted to Q.

use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_algebra::Operator;
use weyl_arith::reconstruct::{CommonDenominator, Crt};
use weyl_context::Certainty;

use super::certainty_of;
use super::fractions::CONFIRMATION_BITS;
use super::source::PrimeSource;
use crate::MinimalPolynomial;
use crate::f4::krylov::Quotient;
use crate::f4::{self, Shapes};
use crate::linalg::Moduli;
use crate::packed::{Attempt, Monomial, Polynomial, Stop};
use crate::problem::Plan;

struct Search<'a, M> {
    plan: &'a Plan<'a, M>,
    element: Polynomial<M>,
    denominator: BigInt,
}

/// The minimal polynomial of `element`, which belongs to the ring of the final frame. Over Q the
/// result is probabilistic, but its degree is a lower bound if the basis is right.
pub fn minimal_polynomial<M: Monomial>(
    plan: &Plan<'_, M>,
    element: &Operator,
    max_degree: usize,
) -> Attempt<Option<MinimalPolynomial>> {
    let (element, denominator) = plan.final_layout().pack_row(std::slice::from_ref(element))?;
    let search = Search { plan, element, denominator };
    let Some(field) = plan.layout.frame.ring.field() else {
        return PrimeSource::new(plan).retrying(|primes| search.lift(primes, max_degree));
    };
    let mut learnt = PrimeSource::new(plan).numeric::<1>()?;
    let shapes = f4::run(plan, &mut learnt)?;
    let values = std::mem::take(&mut learnt.values);
    let found = search.modular(&shapes, &learnt.moduli, values, max_degree)?;
    let stored = |[value]: [u32; 1]| BigRational::from_integer(field.centered(value).into());
    Ok(found.map(|residues| MinimalPolynomial {
        coefficients: residues.into_iter().map(stored).collect(),
        certainty: certainty_of(&learnt),
    }))
}

impl<M: Monomial> Search<'_, M> {
    fn modular<const K: usize>(
        &self,
        shapes: &Shapes<M>,
        moduli: &Moduli<K>,
        values: Vec<Vec<[u32; K]>>,
        max_degree: usize,
    ) -> Attempt<Option<Vec<[u32; K]>>> {
        let mut coefficients = moduli.encode_integers(&self.element.coefficients);
        let denominator = moduli.encode_integers(std::slice::from_ref(&self.denominator))[0];
        moduli.scale(&mut coefficients, moduli.invert(denominator).ok_or(Stop::Unlucky)?);
        Quotient::new(self.plan.final_layout(), &shapes.outputs, moduli, values, self.plan.context)
            .minimal_polynomial(&(self.element.monomials.clone(), coefficients), max_degree)
    }

    fn lift(
        &self,
        primes: &mut PrimeSource<'_>,
        max_degree: usize,
    ) -> Attempt<Option<MinimalPolynomial>> {
        let mut learnt = primes.numeric::<2>()?;
        let shapes = f4::run(self.plan, &mut learnt)?;
        let mut wanted = vec![false; learnt.values.len()];
        shapes.outputs.iter().for_each(|output| wanted[output.id as usize] = true);
        let values = std::mem::take(&mut learnt.values);
        let Some(first) = self.modular(&shapes, &learnt.moduli, values, max_degree)? else {
            return Ok(None);
        };
        let mut fields = learnt.moduli.fields.to_vec();
        let mut residues: Vec<Vec<u32>> = first.iter().map(|pair| pair.to_vec()).collect();
        loop {
            let crt = Crt::new(&fields);
            let mut common = CommonDenominator::new(&crt).with_margin(CONFIRMATION_BITS);
            let fractions = residues.iter().rev().map(|residues| common.fraction(|k| residues[k]));
            if let Some(mut coefficients) = fractions.collect::<Option<Vec<_>>>() {
                coefficients.reverse();
                return Ok(Some(MinimalPolynomial {
                    coefficients,
                    certainty: Certainty::Probabilistic,
                }));
            }
            for (moduli, values) in primes.replay(&learnt.trace, &wanted, 1 + fields.len() / 32)? {
                let found = self.modular(&shapes, &moduli, values, first.len() - 1)?;
                let found =
                    found.filter(|found| found.len() == first.len()).ok_or(Stop::Unlucky)?;
                residues.iter_mut().zip(found).for_each(|(all, more)| all.extend(more));
                fields.extend(moduli.fields);
            }
        }
    }
}
