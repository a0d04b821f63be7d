//! A set of monomials that answers divisibility queries 512 monomials at a time.
//!
//! For each variable and each exponent that occurs, a block keeps the bit set of its monomials
//! with at least that exponent. Divisors are then the complement of one union of sets, and
//! multiples one intersection, however dense the monomials or large the exponents.

const WORDS: usize = 8;
const BLOCK: usize = 64 * WORDS;

/// A subset of one block.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Bits([u64; WORDS]);

impl Bits {
    #[inline]
    fn zip(self, other: &Bits, combine: impl Fn(u64, u64) -> u64) -> Bits {
        Bits(std::array::from_fn(|k| combine(self.0[k], other.0[k])))
    }

    #[inline]
    pub fn without(self, other: &Bits) -> Bits {
        self.zip(other, |a, b| a & !b)
    }

    #[inline]
    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    fn flip(&mut self, bit: usize) {
        self.0[bit / 64] ^= 1 << (bit % 64);
    }
}

/// The sets of one variable in one block.
struct Levels {
    /// The positive exponents that occur, ascending.
    exponents: Vec<i64>,
    /// For each exponent, the monomials that have at least it; then the empty set.
    sets: Vec<Bits>,
}

impl Levels {
    #[inline]
    fn above(&self, exponent: i64) -> &Bits {
        &self.sets[self.exponents.partition_point(|&level| level <= exponent)]
    }
}

pub(super) struct Block {
    /// The number of its first monomial.
    pub start: usize,
    live: Bits,
    variables: Vec<Levels>,
}

/// A monomial as its variables with their positive exponents.
pub(super) type Sparse = [(usize, i64)];

impl Block {
    #[inline]
    pub fn multiples(&self, monomial: &Sparse) -> Bits {
        let sets = monomial.iter().map(|&(j, exponent)| self.variables[j].above(exponent - 1));
        sets.fold(self.live, |all, set| all.zip(set, |a, b| a & b))
    }

    /// The monomials that have a variable in common with this one.
    pub fn overlapping(&self, monomial: &Sparse) -> Bits {
        let sets = monomial.iter().map(|&(j, _)| self.variables[j].above(0));
        self.live.without(&sets.fold(self.live, Bits::without))
    }
}

/// Monomials are numbered in the order of insertion. One is given as the positive entries of a
/// vector, which may be longer than the number of variables.
pub(super) struct MonomialIndex {
    variables: usize,
    count: usize,
    pub blocks: Vec<Block>,
}

impl MonomialIndex {
    pub fn new(variables: usize) -> MonomialIndex {
        MonomialIndex { variables, count: 0, blocks: Vec::new() }
    }

    pub fn insert(&mut self, vector: &[i64]) {
        let bit = self.count % BLOCK;
        if bit == 0 {
            let empty = |_| Levels { exponents: Vec::new(), sets: vec![Bits::default()] };
            let variables = (0..self.variables).map(empty).collect();
            self.blocks.push(Block { start: self.count, live: Bits::default(), variables });
        }
        let block = &mut self.blocks[self.count / BLOCK];
        block.live.flip(bit);
        for (levels, &exponent) in block.variables.iter_mut().zip(vector).filter(|(_, e)| **e > 0) {
            let level = levels.exponents.binary_search(&exponent).unwrap_or_else(|level| {
                levels.exponents.insert(level, exponent);
                levels.sets.insert(level, levels.sets[level]);
                level
            });
            levels.sets[..=level].iter_mut().for_each(|set| set.flip(bit));
        }
        self.count += 1;
    }

    /// The first monomial that divides the positive part of `sign` times the vector.
    #[inline]
    pub fn divisor(&self, vector: &[i64], sign: i64) -> Option<usize> {
        self.blocks.iter().find_map(|block| {
            let entries = block.variables.iter().zip(vector);
            let too_large = entries.map(|(levels, e)| levels.above(e.wrapping_mul(sign)));
            Some(block.start + too_large.fold(block.live, Bits::without).first()?)
        })
    }

    /// Leaves the multiples of a monomial out of all later answers, and reports their numbers.
    pub fn remove_multiples(&mut self, monomial: &Sparse, mut removed: impl FnMut(usize)) {
        for block in &mut self.blocks {
            let mut multiples = block.multiples(monomial);
            block.live = block.live.without(&multiples);
            while let Some(bit) = multiples.first() {
                multiples.flip(bit);
                removed(block.start + bit);
            }
        }
    }
}
