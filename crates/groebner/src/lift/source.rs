//! The choice of primes, and runs and replays modulo them.

use num_bigint::BigInt;
use weyl_arith::field::{PrimeField, Primes};
use weyl_context::{Context, Error};

use crate::erased;
use crate::f4::{Numeric, Trace};
use crate::linalg::{LANES, Lanes, Moduli};
use crate::packed::{Attempt, Monomial, Stop};
use crate::problem::Plan;

/// Random primes are unlucky about once in a million runs, so this many failures mean a bug.
const MAX_FAILURES: usize = 12;

/// Supplies the generators modulo primes.
pub struct PrimeSource<'a> {
    /// The integer coefficients of each generator.
    generators: Vec<&'a [BigInt]>,
    pub context: &'a Context,
    random: Primes,
    /// Seeds the random forms of a run, which over F_p has no random prime to take them from.
    salt: u64,
    /// Primes to hand out first, last one first.
    pub(super) queued: Vec<PrimeField>,
}

/// Eight primes, and the coefficients of elements modulo them.
pub type Replayed = (Moduli<LANES>, Vec<Vec<Lanes>>);

impl<'a> PrimeSource<'a> {
    pub fn new<M: Monomial>(plan: &'a Plan<'_, M>) -> PrimeSource<'a> {
        let generators: Vec<&[BigInt]> =
            plan.generators.iter().map(|g| &g.coefficients[..]).collect();
        let monomials: Vec<&[M]> = plan.generators.iter().map(|g| &g.monomials[..]).collect();
        let mut rng = plan.context.rng(&(&generators, monomials));
        let salt = rng.next_u64();
        let queued = plan.layout.frame.ring.field().into_iter().collect();
        PrimeSource { generators, context: plan.context, random: Primes::new(rng), salt, queued }
    }

    pub fn moduli<const K: usize>(&mut self) -> Moduli<K> {
        Moduli::new(std::array::from_fn(|_| {
            self.queued.pop().unwrap_or_else(|| self.random.fresh())
        }))
    }

    /// Repeats `attempt` while its primes are unlucky.
    pub fn retrying<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Attempt<T>) -> Attempt<T> {
        let mut results = (0..MAX_FAILURES).map(|_| attempt(self));
        let settled = results.find(|result| !matches!(result, Err(Stop::Unlucky)));
        settled.unwrap_or_else(|| Err(Error::internal("modular images keep disagreeing").into()))
    }

    /// The start of a run at the next K primes. Over F_p, the first of them is p.
    pub fn numeric<const K: usize>(&mut self) -> Attempt<Numeric<'a, K>> {
        let moduli = self.moduli();
        let values = self.images(&moduli)?;
        Ok(Numeric::new(moduli, values, self.salt, self.context))
    }

    /// Replays a trace at `count` new sets of primes, as far as the elements marked in `wanted`.
    /// A set that fails is replaced; if that fails too, the trace is at fault.
    pub fn replay(
        &mut self,
        trace: &Trace,
        wanted: &[bool],
        count: usize,
    ) -> Attempt<Vec<Replayed>> {
        let choices: Vec<[Moduli<LANES>; 2]> =
            (0..count).map(|_| [self.moduli(), self.moduli()]).collect();
        let replay = |moduli: Moduli<LANES>| {
            let values = trace.replay(&moduli, self.images(&moduli)?, wanted, self.context)?;
            Ok((moduli, values))
        };
        erased::map(choices, |[first, spare]| match replay(first) {
            Err(Stop::Unlucky) => replay(spare),
            result => result,
        })
    }

    /// The coefficients of the monic multiples of the generators.
    fn images<const K: usize>(&self, moduli: &Moduli<K>) -> Attempt<Vec<Vec<[u32; K]>>> {
        let image = |coefficients: &&[BigInt]| {
            let mut values = moduli.encode_integers(coefficients);
            let inverse = moduli.invert(values[0]).ok_or(Stop::Unlucky)?;
            moduli.scale(&mut values, inverse);
            Ok(values)
        };
        self.generators.iter().map(image).collect()
    }
}
