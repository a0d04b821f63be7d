//! A set of monomials that answers divisibility queries 512 monomials at a time.
//!
//! For each variable and each exponent that occurs, a block keeps the bit set of its monomials
//! with at least that exponent. Divisors are then the complement of one union of sets, and
//! multiples one intersection, however dense the monomials or large the exponents. The unions
//! for the variables that a query lacks are tabulated, a few variables at a time.

const WORDS: usize = 8;
const BLOCK: usize = 64 * WORDS;
/// The variables that share a table.
const GROUP: usize = 4;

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
    pub fn last(&self) -> Option<usize> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * word + self.0[word].ilog2() as usize)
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
    /// For each group of variables and each subset of it, the monomials with another of them.
    outside: Vec<[Bits; 1 << GROUP]>,
}

/// A monomial as its variables with their positive exponents.
pub(super) type Sparse = [(usize, i64)];

/// A monomial in the form in which its divisors are looked up. It is a buffer, and can be reused.
#[derive(Default)]
pub(super) struct Query {
    pub sparse: Vec<(usize, i64)>,
    /// Its variables in each group.
    subsets: Vec<u8>,
}

impl Query {
    /// Takes the positive part of `sign` times the vector.
    #[inline]
    pub fn set(&mut self, vector: &[i64], sign: i64) -> &Query {
        self.sparse.clear();
        self.subsets.clear();
        for (chunk, entries) in vector.chunks(64).enumerate() {
            let is_positive = |entry: &i64| u64::from(entry.wrapping_mul(sign) > 0);
            let mut mask = entries.iter().rfold(0, |mask, entry| mask << 1 | is_positive(entry));
            let groups = 0..entries.len().div_ceil(GROUP);
            self.subsets.extend(groups.map(|g| (mask >> (GROUP * g)) as u8 % (1 << GROUP)));
            while mask != 0 {
                let j = mask.trailing_zeros() as usize;
                self.sparse.push((64 * chunk + j, entries[j].wrapping_mul(sign)));
                mask &= mask - 1;
            }
        }
        self
    }
}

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

/// Monomials are numbered in the order of insertion.
pub(super) struct MonomialIndex {
    variables: usize,
    count: usize,
    pub blocks: Vec<Block>,
}

impl MonomialIndex {
    pub fn new(variables: usize) -> MonomialIndex {
        MonomialIndex { variables, count: 0, blocks: Vec::new() }
    }

    pub fn insert(&mut self, monomial: &Query) {
        let bit = self.count % BLOCK;
        if bit == 0 {
            let empty = |_| Levels { exponents: Vec::new(), sets: vec![Bits::default()] };
            self.blocks.push(Block {
                start: self.count,
                live: Bits::default(),
                variables: (0..self.variables).map(empty).collect(),
                outside: vec![Default::default(); self.variables.div_ceil(GROUP)],
            });
        }
        let block = &mut self.blocks[self.count / BLOCK];
        block.live.flip(bit);
        for &(j, exponent) in &monomial.sparse {
            let levels = &mut block.variables[j];
            let level = levels.exponents.binary_search(&exponent).unwrap_or_else(|level| {
                levels.exponents.insert(level, exponent);
                levels.sets.insert(level, levels.sets[level]);
                level
            });
            levels.sets[..=level].iter_mut().for_each(|set| set.flip(bit));
        }
        for (table, &own) in block.outside.iter_mut().zip(&monomial.subsets).filter(|x| *x.1 != 0) {
            let lacking = (0u8..).zip(table).filter(|(subset, _)| own & !subset != 0);
            lacking.for_each(|(_, set)| set.flip(bit));
        }
        self.count += 1;
    }

    /// The first monomial that divides this one.
    #[inline]
    pub fn divisor(&self, monomial: &Query) -> Option<usize> {
        self.blocks.iter().find_map(|block| {
            let tables = block.outside.iter().zip(&monomial.subsets);
            let foreign = tables.map(|(table, &subset)| &table[usize::from(subset) % table.len()]);
            let within = foreign.fold(block.live, Bits::without);
            if within.is_empty() {
                return None;
            }
            let too_large = monomial.sparse.iter().map(|&(j, e)| block.variables[j].above(e));
            Some(block.start + too_large.fold(within, Bits::without).first()?)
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
