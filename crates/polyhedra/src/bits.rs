//! Sets of small indices.

/// A set of indices. Those below 128 need no allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bits {
    low: u128,
    /// Never ends with a zero word, so that equality is structural.
    high: Vec<u64>,
}

impl Bits {
    pub fn insert(&mut self, index: usize) {
        match index.checked_sub(128) {
            None => self.low |= 1 << index,
            Some(index) => {
                self.high.resize(self.high.len().max(index / 64 + 1), 0);
                self.high[index / 64] |= 1 << (index % 64);
            }
        }
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        match index.checked_sub(128) {
            None => self.low >> index & 1 == 1,
            Some(i) => self.high.get(i / 64).is_some_and(|word| word >> (i % 64) & 1 == 1),
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_empty()
    }

    pub fn len(&self) -> usize {
        self.common_len(self)
    }

    /// The size of the intersection.
    #[inline]
    pub fn common_len(&self, other: &Bits) -> usize {
        let high = self.high.iter().zip(&other.high).map(|(a, b)| (a & b).count_ones());
        ((self.low & other.low).count_ones() + high.sum::<u32>()) as usize
    }

    #[inline]
    pub fn meets(&self, other: &Bits) -> bool {
        self.low & other.low != 0 || self.high.iter().zip(&other.high).any(|(a, b)| a & b != 0)
    }

    #[inline]
    pub fn is_subset(&self, other: &Bits) -> bool {
        self.low & !other.low == 0
            && self.high.len() <= other.high.len()
            && self.high.iter().zip(&other.high).all(|(a, b)| a & !b == 0)
    }

    #[inline]
    #[must_use]
    pub fn intersection(&self, other: &Bits) -> Bits {
        let pairs = self.high.iter().zip(&other.high);
        let length = pairs.clone().rposition(|(a, b)| a & b != 0).map_or(0, |last| last + 1);
        Bits { low: self.low & other.low, high: pairs.take(length).map(|(a, b)| a & b).collect() }
    }

    #[inline]
    #[must_use]
    pub fn difference(&self, other: &Bits) -> Bits {
        let mut high = self.high.clone();
        high.iter_mut().zip(&other.high).for_each(|(a, b)| *a &= !b);
        while high.last() == Some(&0) {
            high.pop();
        }
        Bits { low: self.low & !other.low, high }
    }

    /// The indices, increasing.
    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let low = [self.low as u64, (self.low >> 64) as u64];
        low.into_iter().chain(self.high.iter().copied()).enumerate().flat_map(|(at, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(64 * at + bit)
            })
        })
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(indices: I) -> Bits {
        let mut bits = Bits::default();
        indices.into_iter().for_each(|index| bits.insert(index));
        bits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn operations_match_ordered_sets() {
        let mut rng = weyl_context::Rng::new(1);
        for _ in 0..2000 {
            let [a, b]: [BTreeSet<usize>; 2] =
                [(); 2].map(|_| (0..rng.below(6)).map(|_| 32 * rng.below(10) as usize).collect());
            let [x, y]: [Bits; 2] = [&a, &b].map(|set| set.iter().copied().collect());
            assert!(x.iter().eq(a.iter().copied()) && a.iter().all(|&i| x.contains(i)));
            assert_eq!(x.intersection(&y), a.intersection(&b).copied().collect());
            assert_eq!(x.difference(&y), a.difference(&b).copied().collect());
            assert_eq!((x.is_subset(&y), x.meets(&y)), (a.is_subset(&b), !a.is_disjoint(&b)));
            assert_eq!(x.common_len(&y), a.intersection(&b).count());
        }
    }
}
