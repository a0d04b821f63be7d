//! Rational reconstruction of elements, as primes come in.

use crate::erased;
use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_arith::integer::ratio;
use weyl_arith::reconstruct::{CommonDenominator, Crt};
use weyl_context::Context;

use super::source::PrimeSource;
use crate::f4::Numeric;
use crate::linalg::{LANES, Lanes};
use crate::packed::Attempt;

/// A coefficient is accepted once the primes exceed what it needs by this many bits. That is the
/// same as confirming it at more than one further prime.
pub const CONFIRMATION_BITS: u64 = 44;

/// The first coefficients of a monic element.
#[derive(Clone, Default)]
pub struct Lifted {
    pub numerators: Vec<BigInt>,
    /// Each denominator holds from its term on, and divides the later ones.
    pub denominators: Vec<(usize, BigInt)>,
}

impl Lifted {
    /// The runs of numerators over one denominator.
    pub fn runs(&self) -> impl Iterator<Item = (&[BigInt], &BigInt)> {
        let ends =
            self.denominators.iter().skip(1).map(|next| next.0).chain([self.numerators.len()]);
        self.denominators
            .iter()
            .zip(ends)
            .map(|((start, d), end)| (&self.numerators[*start..end], d))
    }

    /// The first `count` coefficients, in lowest terms.
    pub fn into_fractions(self, count: usize, context: &Context) -> Attempt<Vec<BigRational>> {
        let mut fractions = Vec::with_capacity(count);
        for (numerators, denominator) in self.runs() {
            for chunk in numerators[..numerators.len().min(count - fractions.len())].chunks(256) {
                context.check()?;
                fractions.extend(chunk.iter().map(|n| ratio(n.clone(), denominator.clone())));
            }
        }
        Ok(fractions)
    }
}

/// An element that is being lifted.
struct Pending<'a> {
    id: usize,
    length: usize,
    lifted: &'a mut Lifted,
    /// Plain residues at the learning primes, then at each set of eight.
    learnt: Vec<[u32; 2]>,
    replayed: Vec<Vec<Lanes>>,
}

impl Pending<'_> {
    /// Reconstructs as many more coefficients as the primes allow.
    fn advance(&mut self, crt: &Crt, context: &Context) -> Attempt<()> {
        let Lifted { numerators, denominators } = &mut *self.lifted;
        let mut common = CommonDenominator::new(crt).with_margin(CONFIRMATION_BITS);
        if let Some((_, denominator)) = denominators.last() {
            common = common.with_denominator(denominator);
        }
        let mut residues = Vec::with_capacity(crt.fields().len());
        for term in numerators.len()..self.length {
            if term % 64 == 0 {
                context.check()?;
            }
            residues.clear();
            residues.extend(self.learnt[term]);
            self.replayed.iter().for_each(|values| residues.extend(values[term]));
            let Some(numerator) = common.numerator(|k| residues[k]) else { break };
            if denominators.last().is_none_or(|last| last.1 != *common.denominator()) {
                denominators.push((term, common.denominator().clone()));
            }
            numerators.push(numerator);
        }
        Ok(())
    }
}

/// Lifts the first `lengths[id]` coefficients of each element.
pub fn lift(
    learnt: &Numeric<'_, 2>,
    lengths: &[usize],
    primes: &mut PrimeSource<'_>,
) -> Attempt<Vec<Lifted>> {
    let context = primes.context;
    let mut lifted = vec![Lifted::default(); lengths.len()];
    let mut pending = Vec::new();
    for ((id, lifted), &length) in
        lifted.iter_mut().enumerate().zip(lengths).filter(|(_, length)| **length > 0)
    {
        let mut residues = learnt.values[id][..length].to_vec();
        learnt.moduli.decode_all(&mut residues);
        pending.push(Pending { id, length, lifted, learnt: residues, replayed: Vec::new() });
    }
    let mut fields = learnt.moduli.fields.to_vec();
    loop {
        let crt = Crt::new(&fields);
        erased::map(&mut pending, |element| element.advance(&crt, context))?;
        pending.retain(|element| element.lifted.numerators.len() < element.length);
        context.report("lifting", || {
            format!("{} primes, {} elements left", fields.len(), pending.len())
        });
        if pending.is_empty() {
            return Ok(lifted);
        }
        let mut wanted = vec![false; lengths.len()];
        pending.iter().for_each(|element| wanted[element.id] = true);
        for (moduli, mut values) in
            primes.replay(&learnt.trace, &wanted, 1 + fields.len() / LANES / 4)?
        {
            fields.extend(moduli.fields);
            for element in &mut pending {
                let mut residues = std::mem::take(&mut values[element.id]);
                moduli.decode_all(&mut residues[element.lifted.numerators.len()..element.length]);
                element.replayed.push(residues);
            }
        }
    }
}
