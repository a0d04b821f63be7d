//! The gradings under which the relations and all generators are homogeneous.
//!
//! Rows of different degrees share no column, so they go to separate matrices. One random grading
//! modulo a prime stands for all of them: a collision merely leaves two matrices joined.

use weyl_arith::field::{PrimeField, Primes};
use weyl_context::{Context, Rng};

use crate::packed::{Attempt, Layout, Monomial};

/// Finding gradings takes time cubic in the number of symbols and components.
const MAX_DIMENSION: usize = 600;

/// Weights have an entry for each exponent, then for each component.
pub struct Grading {
    field: PrimeField,
    rng: Rng,
    /// A basis of the weights that all terms so far allow.
    space: Vec<Vec<u32>>,
    /// A random element of that space.
    weights: Vec<u32>,
}

impl Grading {
    pub fn new<M: Monomial>(
        layout: &Layout<M>,
        generators: &[&[M]],
        context: &Context,
    ) -> Attempt<Grading> {
        let mut grading =
            Grading::unconstrained(layout.frame.degrees.len(), context.rng(&generators));
        let relations = layout.relations()?;
        for monomials in relations.iter().map(|pair| &pair[..]).chain(generators.iter().copied()) {
            let lead = coordinates(layout, &layout.bare(&monomials[0]));
            for monomial in &monomials[1..] {
                if grading.space.is_empty() {
                    return Ok(grading);
                }
                grading.equate(&lead, &coordinates(layout, &layout.bare(monomial)));
            }
        }
        Ok(grading)
    }

    /// The degree of a bare monomial.
    pub fn of<M: Monomial>(&self, layout: &Layout<M>, bare: &M) -> u32 {
        weigh(self.field, &self.weights, &coordinates(layout, bare))
    }

    fn unconstrained(dimension: usize, mut rng: Rng) -> Grading {
        let unit = |k: usize| (0..dimension).map(|j| u32::from(j == k)).collect();
        let space = (0..dimension).filter(|_| dimension <= MAX_DIMENSION).map(unit).collect();
        let field = Primes::new(Rng::new(rng.next_u64())).fresh();
        let mut grading = Grading { field, rng, space, weights: vec![0; dimension] };
        grading.choose();
        grading
    }

    /// Keeps the weights that agree on two terms.
    fn equate(&mut self, a: &[u32], b: &[u32]) {
        let field = self.field;
        let gap = |weights: &[u32]| field.sub(weigh(field, weights, a), weigh(field, weights, b));
        if gap(&self.weights) == 0 {
            return;
        }
        let Some(index) = self.space.iter().position(|weights| gap(weights) != 0) else { return };
        let pivot = self.space.swap_remove(index);
        let inverse = field.neg(field.inv(gap(&pivot)));
        for weights in &mut self.space {
            let factor = field.mul(gap(weights), inverse);
            add_multiple(field, weights, factor, &pivot);
        }
        self.choose();
    }

    fn choose(&mut self) {
        self.weights.fill(0);
        for weights in &self.space {
            add_multiple(self.field, &mut self.weights, self.field.random(&mut self.rng), weights);
        }
    }
}

#[inline(never)]
fn coordinates<M: Monomial>(layout: &Layout<M>, bare: &M) -> Vec<u32> {
    let mut coordinates = vec![0; layout.frame.degrees.len()];
    coordinates.iter_mut().zip(layout.exponents(bare)).for_each(|(slot, e)| *slot = e);
    coordinates[layout.frame.exponent_count() + layout.component(bare)] = 1;
    coordinates
}

fn add_multiple(field: PrimeField, sum: &mut [u32], factor: u32, other: &[u32]) {
    sum.iter_mut().zip(other).for_each(|(sum, &w)| *sum = field.mul_add(factor, w, *sum));
}

fn weigh(field: PrimeField, weights: &[u32], coordinates: &[u32]) -> u32 {
    let products = weights.iter().zip(coordinates).filter(|(_, e)| **e > 0);
    products.fold(0, |sum, (&w, &e)| field.mul_add(e, w, sum))
}
