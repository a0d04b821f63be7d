use std::fmt::Debug;
use std::hash::Hash;

/// The words of a monomial, or of the difference between two. Fields never carry into each other,
/// so words wrap independently.
pub trait Monomial:
    Clone + Debug + Ord + Hash + Send + Sync + AsRef<[u64]> + AsMut<[u64]> + 'static
{
    fn zero(words: usize) -> Self;

    #[inline(always)]
    fn zip(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for (word, &other) in result.as_mut().iter_mut().zip(other.as_ref()) {
            *word = combine(*word, other);
        }
        result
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

    #[inline(always)]
    fn masked(&self, mask: &Self) -> Self {
        self.zip(mask, |word, mask| word & mask)
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.as_ref().iter().fold(0, |all, word| all | word) == 0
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
