//! The columns of a matrix: a hash table that numbers monomials as they appear.
//!
//! Looking up monomials is most of F4's time, and in a large table most of that is waiting for
//! memory. So lookups come in batches, and a first pass requests all the cache lines at once.

use std::hint::black_box;

use weyl_context::Error;

use crate::packed::{Attempt, Monomial};

/// An empty slot, or a monomial that is not in the table.
pub const ABSENT: u32 = u32::MAX;
/// Slots for each monomial, at least. A sparse table makes the first probe predictable.
const SPREAD: usize = 3;
/// A table with fewer monomials stays in the cache.
const CACHED: usize = 4096;
/// The most monomials in one call of [`Table::insert_all`].
pub const BATCH: usize = 128;

pub struct Table<M> {
    pub monomials: Vec<M>,
    slots: Vec<u32>,
    shift: u32,
}

#[inline(always)]
fn hash(monomial: &impl Monomial) -> u64 {
    let mix = |a: u64, b: u64| {
        let wide =
            u128::from(a ^ 0x243f_6a88_85a3_08d3).wrapping_mul((b ^ 0x9e37_79b9_7f4a_7c15).into());
        wide as u64 ^ (wide >> 64) as u64
    };
    monomial
        .fold_pairs(0, |hash, a, b| hash.rotate_left(23) ^ mix(a, b))
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

impl<M: Monomial> Table<M> {
    pub fn new() -> Table<M> {
        Table { monomials: Vec::with_capacity(256), slots: vec![ABSENT; 1024], shift: 54 }
    }

    #[inline(always)]
    fn home(&self, monomial: &M) -> usize {
        hash(monomial).wrapping_shr(self.shift) as usize
    }

    /// From `slot` on, the slot that holds `monomial` or else the first empty one, and its content.
    #[inline(always)]
    fn probe(&self, mut slot: usize, monomial: &M) -> (usize, u32) {
        loop {
            let column = self.slots[slot];
            if self
                .monomials
                .get(column as usize)
                .is_none_or(|found| found.all_clear(monomial, |_, a, b| a ^ b))
            {
                return (slot, column);
            }
            slot = slot.wrapping_add(1) & self.slots.len().wrapping_sub(1);
        }
    }

    /// The first slot of each monomial, with the memory that the probes will read on its way.
    #[inline(always)]
    fn prepare(&self, monomials: &[M]) -> [usize; BATCH] {
        let mut homes = [0; BATCH];
        homes.iter_mut().zip(monomials).for_each(|(home, monomial)| *home = self.home(monomial));
        if self.monomials.len() > CACHED {
            let mut columns = [0; BATCH];
            let last = self.monomials.len() - 1;
            columns
                .iter_mut()
                .zip(&homes[..monomials.len()])
                .for_each(|(c, &home)| *c = self.slots[home]);
            let first_word = |&column: &u32| self.monomials[last.min(column as usize)].as_ref()[0];
            black_box(
                columns[..monomials.len()].iter().map(first_word).fold(0, |all, word| all | word),
            );
        }
        homes
    }

    /// Gives `store` the place in the batch and the column of each monomial, adding new ones.
    #[inline]
    pub fn insert_all(
        &mut self,
        monomials: &[M],
        mut store: impl FnMut(usize, u32),
    ) -> Attempt<()> {
        if (self.monomials.len() + monomials.len()) * SPREAD > self.slots.len() {
            self.grow()?;
        }
        let homes = self.prepare(monomials);
        for (place, (monomial, &home)) in monomials.iter().zip(&homes).enumerate() {
            let (slot, mut column) = self.probe(home, monomial);
            if column == ABSENT {
                column = self.monomials.len() as u32;
                self.slots[slot] = column;
                self.monomials.push(monomial.clone());
            }
            store(place, column);
        }
        Ok(())
    }

    /// The columns of a batch of monomials, without adding any.
    pub fn find_all(&self, monomials: &[M], columns: &mut [u32]) {
        for ((monomial, home), column) in monomials.iter().zip(self.prepare(monomials)).zip(columns)
        {
            *column = self.probe(home, monomial).1;
        }
    }

    #[cold]
    fn grow(&mut self) -> Attempt<()> {
        if self.monomials.len() >= 1 << 30 {
            return Err(Error::limit("a matrix exceeds the limit of 2^30 columns").into());
        }
        let size = self.slots.len() * if self.slots.len() < 1 << 16 { 4 } else { 2 };
        (self.slots, self.shift) = (vec![ABSENT; size], 64 - size.ilog2());
        for (column, monomial) in self.monomials.iter().enumerate() {
            let mut slot = self.home(monomial);
            while self.slots[slot] != ABSENT {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = column as u32;
        }
        Ok(())
    }

    /// The monomials with their columns, largest first.
    pub fn into_descending(self) -> Vec<(M, u32)> {
        let mut columns: Vec<(M, u32)> = self.monomials.into_iter().zip(0..).collect();
        columns.sort_unstable_by(|a, b| b.0.compare(&a.0));
        columns
    }
}
