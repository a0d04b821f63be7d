//! Tables of partial margins with long integer weights.
//!
//! Margins are kept in lexicographic order. Translation keeps that order, so a sum of tables is a
//! merge. Weights lie side by side in two's complement, all of one length, so that the merge
//! allocates nothing for an entry.

use num_bigint::{BigInt, Sign};
use weyl_context::{Context, Error, Result};

#[derive(Default)]
pub(super) struct Layer {
    /// The entries of a margin.
    width: usize,
    margins: Vec<i64>,
    /// The words of a weight, the least significant first, and how many of them any weight needs.
    length: usize,
    needed: usize,
    words: Vec<u64>,
}

/// The use of one column.
pub(super) struct Move {
    pub column: Vec<i64>,
    /// The normals of the facets that the column leads towards.
    pub walls: Vec<Vec<i64>>,
}

impl Move {
    /// The move that changes nothing.
    pub fn stay(width: usize) -> Move {
        Move { column: vec![0; width], walls: Vec::new() }
    }

    /// Takes the column from a margin, and says whether that stays in the cone.
    #[inline]
    fn apply(&self, margin: &[i64], lower: &mut [i64]) -> Result<bool> {
        for ((lower, entry), used) in lower.iter_mut().zip(margin).zip(&self.column) {
            *lower = entry.checked_sub(*used).ok_or_else(too_large)?;
        }
        self.walls.iter().try_fold(true, |inside, wall| Ok(inside && level(wall, lower)? >= 0))
    }
}

impl Layer {
    /// One margin, with the weight 1.
    pub fn single(margin: Vec<i64>) -> Layer {
        Layer { width: margin.len(), margins: margin, length: 1, needed: 1, words: vec![1] }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The margins with the words of their weights.
    pub fn entries(&self) -> impl Iterator<Item = (&[i64], &[u64])> {
        self.margins.chunks(self.width.max(1)).zip(self.words.chunks(self.length.max(1)))
    }

    /// Appends an entry of `source`, where all entries of this layer come from.
    pub fn copy(&mut self, source: &Layer, (margin, weight): (&[i64], &[u64])) {
        (self.width, self.length, self.needed) = (source.width, source.length, source.needed);
        self.margins.extend_from_slice(margin);
        self.words.extend_from_slice(weight);
    }

    /// Adds the margins of `source` after a move, with their weights times a factor.
    pub fn absorb(
        &mut self,
        source: &Layer,
        step: &Move,
        factor: &BigInt,
        context: &Context,
    ) -> Result<()> {
        let (sign, factor) = factor.to_u64_digits();
        let (width, length) = (source.width, self.needed.max(source.needed + factor.len()) + 1);
        let most = self.entries().size_hint().0 + source.entries().size_hint().0;
        context
            .reserve(16 * most as u128 * (width + length) as u128, "the table of partial sums")?;
        let (margins, words) =
            (Vec::with_capacity(most * width), Vec::with_capacity(most * length));
        let mut sum = Layer { width, margins, length, needed: 1, words };
        let mut own = self.entries().peekable();
        let (mut lower, mut addend) = (vec![0; width], Vec::new());
        for (count, (margin, weight)) in source.entries().enumerate() {
            if count % 1024 == 0 || factor.len() > 16 {
                context.check()?;
            }
            if !step.apply(margin, &mut lower)? {
                continue;
            }
            while let Some((earlier, weight)) = own.next_if(|entry| entry.0 < &lower[..]) {
                sum.push(earlier, weight);
            }
            let start = sum.words.len();
            sum.push(&lower, own.next_if(|entry| entry.0 == lower).map_or(&[0], |entry| entry.1));
            addend.clear();
            extend(&mut addend, weight, length);
            if sign == Sign::Minus {
                addend.iter_mut().fold(true, |carry, word| {
                    let overflow;
                    (*word, overflow) = (!*word).overflowing_add(carry.into());
                    overflow
                });
            }
            for (place, &digit) in factor.iter().enumerate() {
                add_multiple(&mut sum.words[start + place..], &addend, digit);
            }
        }
        own.for_each(|(margin, weight)| sum.push(margin, weight));
        for weight in sum.words.chunks(length) {
            let is_sign = |&k: &usize| weight[k] == sign_word(&weight[..k]);
            sum.needed = length - (sum.needed..length).rev().take_while(is_sign).count();
        }
        *self = sum;
        Ok(())
    }

    #[inline]
    fn push(&mut self, margin: &[i64], weight: &[u64]) {
        self.margins.extend_from_slice(margin);
        extend(&mut self.words, weight, self.length);
    }
}

/// The integer with these words.
pub(super) fn integer(words: &[u64]) -> BigInt {
    BigInt::from_signed_bytes_le(&words.iter().flat_map(|w| w.to_le_bytes()).collect::<Vec<u8>>())
}

#[inline]
fn sign_word(number: &[u64]) -> u64 {
    (number[number.len() - 1].cast_signed() >> 63).cast_unsigned()
}

/// Appends a number as `length` words, which must be enough.
#[inline]
fn extend(words: &mut Vec<u64>, number: &[u64], length: usize) {
    let end = words.len() + length;
    words.extend_from_slice(&number[..number.len().min(length)]);
    words.resize(end, sign_word(number));
}

/// target += digit·source, modulo the size of the target.
#[inline]
fn add_multiple(target: &mut [u64], source: &[u64], digit: u64) {
    let mut carry = 0u64;
    for (word, &other) in target.iter_mut().zip(source) {
        let product = u128::from(other).wrapping_mul(digit.into());
        let sum = product.wrapping_add((*word).into()).wrapping_add(carry.into());
        (*word, carry) = (sum as u64, (sum >> 64) as u64);
    }
}

#[inline]
pub(super) fn level(normal: &[i64], margin: &[i64]) -> Result<i64> {
    let mut products = normal.iter().zip(margin);
    products.try_fold(0i64, |sum, (a, b)| sum.checked_add(a.checked_mul(*b)?)).ok_or_else(too_large)
}

pub(super) fn too_large() -> Error {
    Error::limit("a partial margin does not fit in 64 bits")
}
