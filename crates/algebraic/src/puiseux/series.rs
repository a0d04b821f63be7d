//! Finite sums of monomials with fractional exponents, over a number field.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use weyl_arith::integer::lcm;
use weyl_context::{Context, Error, Result};

use crate::numbers::{Element, NumberField};

/// The weight of a monomial and then its exponents, all times the ramification index.
pub type Key = Vec<i64>;

/// Entries of keys and precisions stay below this, so that a few can be added unchecked.
const BOUND: i128 = 1 << 56;
/// The precision of a series that is known exactly.
pub const EXACT: i64 = 1 << 60;

pub fn bounded(value: i128) -> Result<i64> {
    if value.abs() < BOUND {
        Ok(value as i64)
    } else {
        Err(Error::limit("an exponent or a weight in the series exceeds 2^56"))
    }
}

/// a + factor·b.
pub fn combine(a: &[i64], factor: i64, b: &[i64]) -> Result<Key> {
    let entry = |(&a, &b): (&i64, &i64)| i128::from(a) + i128::from(factor) * i128::from(b);
    a.iter().zip(b).map(entry).map(bounded).collect()
}

/// Nonzero terms by ascending key, hence by ascending weight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Series(Vec<(Key, Element)>);

impl FromIterator<(Key, Element)> for Series {
    fn from_iter<T: IntoIterator<Item = (Key, Element)>>(terms: T) -> Series {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| {
            let like = next.0 == kept.0;
            if like {
                kept.1 = &kept.1 + &next.1;
            }
            like
        });
        terms.retain(|(_, c)| !c.is_zero());
        Series(terms)
    }
}

impl Series {
    pub fn term(key: Key, coefficient: Element) -> Series {
        [(key, coefficient)].into_iter().collect()
    }

    pub fn terms(&self) -> &[(Key, Element)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The least weight of a term; [`EXACT`] for zero.
    pub fn valuation(&self) -> i64 {
        self.0.first().map_or(EXACT, |(key, _)| key[0])
    }

    /// The terms of weight below `precision`.
    pub fn below(&self, precision: i64) -> &[(Key, Element)] {
        &self.0[..self.0.partition_point(|(key, _)| key[0] < precision)]
    }

    /// The terms of least weight.
    pub fn initial(&self) -> &[(Key, Element)] {
        self.below(self.valuation() + 1)
    }

    pub fn truncated(&self, precision: i64) -> Series {
        Series(self.below(precision).to_vec())
    }

    pub fn plus(&self, other: &Series) -> Series {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub fn minus(&self, other: &Series) -> Series {
        self.plus(&other.map(|c| -c))
    }

    /// Changes the coefficients by a map that sends none to zero.
    pub fn map(&self, image: impl Fn(&Element) -> Element) -> Series {
        Series(self.0.iter().map(|(key, c)| (key.clone(), image(c))).collect())
    }

    /// Replaces each key by offset + factor·key, for a positive factor.
    pub fn moved(&self, offset: &[i64], factor: i64) -> Result<Series> {
        let term = |(key, c): &(Key, Element)| Ok((combine(offset, factor, key)?, c.clone()));
        self.0.iter().map(term).collect::<Result<_>>().map(Series)
    }
}

/// Where series live: their coefficients and the length of their keys.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    pub field: &'a NumberField,
    pub width: usize,
    pub context: &'a Context,
}

impl Arithmetic<'_> {
    pub fn constant(self, value: Element) -> Series {
        Series::term(vec![0; self.width], value)
    }

    /// The terms of the product whose weight is below `precision`.
    pub fn mul(self, a: &Series, b: &Series, precision: i64) -> Result<Series> {
        let (a, b) = (a.below(precision - b.valuation()), b.below(precision - a.valuation()));
        // Products are summed over Z[θ], and reduced once.
        let ((left, left_scale), (right, right_scale)) = (integral(a), integral(b));
        let mut sums: FxHashMap<Key, Vec<BigInt>> = FxHashMap::default();
        let mut key = vec![0; self.width];
        for ((first, _), x) in a.iter().zip(&left) {
            self.context.check()?;
            for ((second, _), y) in b.iter().zip(&right) {
                key.iter_mut().zip(first.iter().zip(second)).for_each(|(sum, (a, b))| *sum = a + b);
                if key[0] >= precision {
                    break;
                }
                let sum = match sums.get_mut(&key) {
                    Some(sum) => sum,
                    None => sums.entry(key.clone()).or_default(),
                };
                sum.resize(sum.len().max(x.len() + y.len() - 1), BigInt::zero());
                for (i, x) in x.iter().enumerate().filter(|(_, x)| !x.is_zero()) {
                    sum[i..].iter_mut().zip(y).for_each(|(sum, y)| *sum += x * y);
                }
            }
        }
        let scale = left_scale * right_scale;
        let term = |(key, sum): (Key, Vec<BigInt>)| {
            self.context.check()?;
            key.iter().try_for_each(|&entry| bounded(entry.into()).map(drop))?;
            Ok((key, self.field.element(sum, &scale)))
        };
        sums.into_iter().map(term).collect()
    }

    /// The terms of a^exponent that are less than `span` heavier than the first.
    pub fn pow(self, a: &Series, exponent: u32, span: i64) -> Result<Series> {
        let times = |a: &Series, b: &Series| self.mul(a, b, a.valuation() + b.valuation() + span);
        let mut power = self.constant(Element::one());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = times(&power, a)?;
            }
        }
        Ok(power)
    }

    /// The terms of a / b whose weight is below `precision`, for a nonzero b. It is `None` if
    /// the terms of least weight in b do not divide, so that one weight has endless terms.
    pub fn divide(self, a: &Series, b: &Series, precision: i64) -> Result<Option<Series>> {
        let (lead, limit) = (&b.0[0], precision + b.valuation());
        let inverse = self.field.inverse(&lead.1, self.context)?;
        let divisor_box = bounding_box(b.initial().iter().map(|term| &term.0));
        let mut rest: BTreeMap<Key, Element> = a.below(limit).iter().cloned().collect();
        let mut quotient = Vec::new();
        let mut level_box: Vec<(i64, i64)> = Vec::new();
        while let Some((least, coefficient)) = rest.first_key_value() {
            self.context.check()?;
            if level_box.first().is_none_or(|weights| weights.0 != least[0]) {
                level_box = bounding_box(rest.keys().take_while(|key| key[0] == least[0]));
            }
            let key = combine(least, -1, &lead.0)?;
            let mut ranges = key.iter().zip(level_box.iter().zip(&divisor_box));
            if !ranges.all(|(e, (outer, inner))| outer.0 <= e + inner.0 && e + inner.1 <= outer.1) {
                return Ok(None);
            }
            let factor = self.field.mul(coefficient, &inverse);
            for (other, c) in b.below(limit - key[0]) {
                let position = combine(&key, 1, other)?;
                let old = rest.remove(&position).unwrap_or_else(Element::zero);
                let new = &old - &self.field.mul(&factor, c);
                if !new.is_zero() {
                    rest.insert(position, new);
                }
            }
            quotient.push((key, factor));
        }
        Ok(Some(Series(quotient)))
    }
}

/// The numerators of the coefficients over their common denominator, and that denominator.
fn integral(terms: &[(Key, Element)]) -> (Vec<Vec<BigInt>>, BigInt) {
    let common = terms.iter().fold(BigInt::one(), |common, (_, c)| lcm(&common, c.denominator()));
    let numerators = |(_, c): &(Key, Element)| {
        let factor = &common / c.denominator();
        c.numerators().iter().map(|n| n * &factor).collect()
    };
    (terms.iter().map(numerators).collect(), common)
}

/// The least and the largest value of each entry.
fn bounding_box<'a>(keys: impl Iterator<Item = &'a Key>) -> Vec<(i64, i64)> {
    let mut ranges = Vec::new();
    for key in keys {
        ranges.resize(key.len(), (i64::MAX, i64::MIN));
        ranges
            .iter_mut()
            .zip(key)
            .for_each(|(range, &e)| *range = (range.0.min(e), range.1.max(e)));
    }
    ranges
}
