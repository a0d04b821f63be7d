//! Finding the best element whose leading monomial divides a given one.

use std::sync::Arc;

use super::Element;
use crate::packed::{Layout, Monomial};

/// Exponents from here on are not told apart by the index.
const LEVELS: u32 = 48;

/// Elements in order of preference. For each symbol and exponent e, a bit set marks those whose
/// leading exponent is at most e, so that a few ANDs test 64 elements.
pub struct Reducers<M> {
    elements: Vec<Arc<Element<M>>>,
    /// The symbols that occur in a leading monomial: index, last level and first bit set.
    symbols: Vec<(usize, u32, usize)>,
    sets_per_word: usize,
    bits: Vec<u64>,
}

impl<M: Monomial> Reducers<M> {
    /// Prefers short elements, since their products are short too.
    pub fn new(layout: &Layout<M>, mut elements: Vec<Arc<Element<M>>>) -> Reducers<M> {
        crate::erased::sort(&mut elements, |a, b| {
            (a.monomials.len(), b.id).cmp(&(b.monomials.len(), a.id))
        });
        let (mut symbols, mut sets_per_word) = (Vec::new(), 0);
        for symbol in 0..layout.frame.exponent_count() {
            let exponents = elements.iter().map(|element| layout.exponent(&element.lead, symbol));
            if let Some(top) = exponents.max().filter(|&top| top > 0) {
                symbols.push((symbol, top.min(LEVELS), sets_per_word));
                sets_per_word += top.min(LEVELS) as usize + 1;
            }
        }
        let mut bits = vec![0; sets_per_word * elements.len().div_ceil(64)];
        for (index, element) in elements.iter().enumerate() {
            for &(symbol, last, first_set) in &symbols {
                for level in layout.exponent(&element.lead, symbol).min(last)..=last {
                    bits[index / 64 * sets_per_word + first_set + level as usize] |=
                        1 << (index % 64);
                }
            }
        }
        Reducers { elements, symbols, sets_per_word, bits }
    }

    /// `sets` is scratch space.
    #[inline]
    pub fn find(&self, layout: &Layout<M>, bare: &M, sets: &mut Vec<usize>) -> Option<&Element<M>> {
        sets.clear();
        sets.extend(self.symbols.iter().map(|&(symbol, last, first_set)| {
            first_set.wrapping_add(layout.exponent(bare, symbol).min(last) as usize)
        }));
        for (word, elements) in self.elements.chunks(64).enumerate() {
            let bits = &self.bits[word * self.sets_per_word..][..self.sets_per_word];
            let all = u64::MAX >> (64 - elements.len());
            let mut candidates = sets.iter().fold(all, |all, &set| all & bits[set]);
            while candidates != 0 {
                let element = &elements[candidates.trailing_zeros() as usize];
                if layout.divides(&element.lead, bare) {
                    return Some(element);
                }
                candidates &= candidates - 1;
            }
        }
        None
    }
}
