//! The columns of a matrix: a hash table that numbers monomials as they appear.

use weyl_context::Error;

use crate::packed::{Attempt, Monomial};

const EMPTY: u32 = u32::MAX;
/// Slots for each monomial, at least. A sparse table makes the first probe predictable.
const SPREAD: usize = 4;

pub struct Table<M> {
    pub monomials: Vec<M>,
    slots: Vec<u32>,
    shift: u32,
}

#[inline(always)]
fn hash(monomial: &impl Monomial) -> u64 {
    monomial.as_ref().iter().fold(0x243f_6a88_85a3_08d3, |hash: u64, &word| {
        let wide = u128::from(hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        wide as u64 ^ (wide >> 64) as u64
    })
}

impl<M: Monomial> Table<M> {
    pub fn new() -> Table<M> {
        Table { monomials: Vec::new(), slots: vec![EMPTY; 256], shift: 56 }
    }

    /// The slot that holds `monomial`, or else the empty one where it belongs, and its content.
    #[inline(always)]
    fn probe(&self, monomial: &M) -> (usize, u32) {
        let mut slot = (hash(monomial) >> self.shift) as usize;
        loop {
            let column = self.slots[slot];
            if self.monomials.get(column as usize).is_none_or(|found| found == monomial) {
                return (slot, column);
            }
            slot = slot.wrapping_add(1) & self.slots.len().wrapping_sub(1);
        }
    }

    /// Makes room for `count` more monomials.
    #[inline]
    pub fn reserve(&mut self, count: usize) -> Attempt<()> {
        let needed = (self.monomials.len() + count) * SPREAD;
        if needed > self.slots.len() { self.grow(needed) } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Attempt<()> {
        if needed / SPREAD >= EMPTY as usize / 2 {
            return Err(Error::limit("a matrix exceeds the limit of 2^31 columns").into());
        }
        let size = needed.next_power_of_two().max(4 * self.slots.len().min(1 << 16));
        (self.slots, self.shift) = (vec![EMPTY; size], 64 - size.ilog2());
        for (column, monomial) in self.monomials.iter().enumerate() {
            let mut slot = (hash(monomial) >> self.shift) as usize;
            while self.slots[slot] != EMPTY {
                slot = (slot + 1) & (size - 1);
            }
            self.slots[slot] = column as u32;
        }
        Ok(())
    }

    /// The monomials with their columns, largest first.
    pub fn into_descending(self) -> Vec<(M, u32)> {
        let mut columns: Vec<(M, u32)> = self.monomials.into_iter().zip(0..).collect();
        columns.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        columns
    }

    /// The column of a monomial, for which there must be room.
    #[inline(always)]
    pub fn column(&mut self, monomial: M) -> u32 {
        let (slot, column) = self.probe(&monomial);
        if column != EMPTY {
            return column;
        }
        self.slots[slot] = self.monomials.len() as u32;
        self.monomials.push(monomial);
        self.slots[slot]
    }
}
