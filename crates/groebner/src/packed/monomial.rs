use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;

/// The words of a monomial, or of the difference between two. Fields never carry into each other,
/// so words wrap independently.
///
/// The methods use plain index loops, which unroll however the crate is split for compilation.
pub trait Monomial:
    Clone + Debug + Ord + Hash + Send + Sync + AsRef<[u64]> + AsMut<[u64]> + 'static
{
    fn zero(words: usize) -> Self;

    #[inline(always)]
    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for k in 0..self.as_ref().len() {
            result.as_mut()[k] = combine(self.as_ref()[k], other.as_ref()[k]);
        }
        result
    }

    /// Folds the words, two at a time; an odd last one is paired with 0.
    #[inline(always)]
    fn fold_pairs(&self, mut state: u64, step: impl Fn(u64, u64, u64) -> u64) -> u64 {
        let words = self.as_ref();
        for k in 0..words.len().div_ceil(2) {
            state = step(
                state,
                words[2 * k],
                if 2 * k + 1 < words.len() { words[2 * k + 1] } else { 0 },
            );
        }
        state
    }

    /// Whether `bits` is 0 for each index and pair of words. It builds no monomial, so it allocates
    /// nothing for those on the heap.
    #[inline(always)]
    fn all_clear(&self, other: &Self, bits: impl Fn(usize, u64, u64) -> u64) -> bool {
        let mut all = 0;
        for k in 0..self.as_ref().len() {
            all |= bits(k, self.as_ref()[k], other.as_ref()[k]);
            if k >= 4 && all != 0 {
                break;
            }
        }
        all == 0
    }

    /// The product with a quotient of monomials.
    #[inline(always)]
    fn times(&self, quotient: &Self) -> Self {
        self.zip(quotient, u64::wrapping_add)
    }

    /// The quotient, in the form that [`Monomial::times`] takes.
    #[inline(always)]
    fn over(&self, divisor: &Self) -> Self {
        self.zip(divisor, u64::wrapping_sub)
    }

    /// The same as `cmp`, with one branch for every two words.
    #[inline(always)]
    fn compare(&self, other: &Self) -> Ordering {
        let (a, b) = (self.as_ref(), other.as_ref());
        let wide = |words: &[u64], k: usize| {
            u128::from(words[k]) << 64 | u128::from(words[(k + 1).min(words.len() - 1)])
        };
        let mut k = 0;
        while k + 2 < a.len() && wide(a, k) == wide(b, k) {
            k += 2;
        }
        wide(a, k).cmp(&wide(b, k))
    }

    #[inline(always)]
    fn masked(&self, mask: &Self) -> Self {
        self.zip(mask, |word, mask| word & mask)
    }
}

impl<const WORDS: usize> Monomial for [u64; WORDS] {
    fn zero(_: usize) -> Self {
        [0; WORDS]
    }
}

impl Monomial for Vec<u64> {
    fn zero(words: usize) -> Self {
        vec![0; words]
    }
}
