//! Polynomials in the unknowns whose coefficients are series, and substitution into them.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use weyl_algebra::weight_of;
use weyl_arith::multivariate::MultiPoly;
use weyl_context::Result;

use super::series::{Arithmetic, EXACT, Key, Series, bounded, combine};
use crate::numbers::Element;

/// The nonzero coefficient of each monomial in the unknowns.
#[derive(Clone, Debug, Default)]
pub struct Equation(pub BTreeMap<Vec<u32>, Series>);

/// A series of which the terms of weight below `precision` are known.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub series: Series,
    pub precision: i64,
}

fn monomial_weight(powers: &[u32], weights: impl Iterator<Item = i64>) -> i128 {
    powers.iter().zip(weights).map(|(&e, w)| i128::from(e) * i128::from(w)).sum()
}

impl Equation {
    /// Reads a polynomial whose last variables are the parameters, one for each weight.
    pub fn new(polynomial: &MultiPoly, weight: &[i64]) -> Result<Equation> {
        let mut parts: BTreeMap<Vec<u32>, Vec<(Key, Element)>> = BTreeMap::new();
        for (exponents, c) in polynomial.terms() {
            let (powers, free) = exponents.split_at(exponents.len() - weight.len());
            let mut key = vec![bounded(weight_of(weight, free))?];
            key.extend(free.iter().map(|&e| i64::from(e)));
            parts
                .entry(powers.to_vec())
                .or_default()
                .push((key, Element::from_integers([c.clone()])));
        }
        Ok(Equation(parts.into_iter().map(|(e, terms)| (e, terms.into_iter().collect())).collect()))
    }

    pub fn map(&self, image: impl Fn(&[u32], &Series) -> Result<Series>) -> Result<Equation> {
        let term = |(e, c): (&Vec<u32>, &Series)| Ok((e.clone(), image(e, c)?));
        self.0.iter().map(term).collect::<Result<_>>().map(Equation)
    }

    /// The same equation, with keys for a ramification index that is `factor` times larger.
    pub fn ramified(&self, factor: i64) -> Result<Equation> {
        self.map(|_, c| c.moved(&vec![0; c.terms()[0].0.len()], factor))
    }

    /// Replaces each unknown y by x^shift·y, and divides by the least monomial in x that occurs.
    pub fn scaled(&self, shifts: &[Key]) -> Result<Equation> {
        let shifted = self.map(|powers, c| {
            let mut offset = vec![0; c.terms()[0].0.len()];
            for (&e, shift) in powers.iter().zip(shifts) {
                offset = combine(&offset, e.into(), shift)?;
            }
            c.moved(&offset, 1)
        })?;
        let least = shifted.0.values().map(|c| &c.terms()[0].0).min().into_iter().flatten();
        let offset: Key = least.map(|e| -e).collect();
        shifted.map(|_, c| c.moved(&offset, 1))
    }

    pub fn derivative(&self, unknown: usize) -> Equation {
        let term = |(powers, c): (&Vec<u32>, &Series)| {
            let (mut lower, factor) = (powers.clone(), BigInt::from(powers[unknown]).into());
            lower[unknown] -= 1;
            (lower, c.map(|c| c.scale(&factor)))
        };
        Equation(self.0.iter().filter(|(powers, _)| powers[unknown] > 0).map(term).collect())
    }

    /// The terms that do not vanish at these values, each with its least weight there.
    fn live_terms(&self, values: &[Series]) -> Result<Vec<(&[u32], &Series, i64)>> {
        let mut terms = Vec::new();
        for (powers, c) in &self.0 {
            if powers.iter().zip(values).all(|(&e, y)| e == 0 || !y.is_zero()) {
                let weight = monomial_weight(powers, values.iter().map(Series::valuation));
                terms.push((&powers[..], c, bounded(weight + i128::from(c.valuation()))?));
            }
        }
        Ok(terms)
    }

    /// The terms of the value whose weight is below `precision`.
    pub fn evaluate(
        &self,
        values: &[Series],
        precision: i64,
        ring: Arithmetic<'_>,
    ) -> Result<Series> {
        let mut terms = self.live_terms(values)?;
        terms.retain(|term| term.2 < precision);
        let widest = terms.iter().map(|term| precision - term.2).max().unwrap_or(0);
        let times =
            |a: &Series, b: &Series, span| ring.mul(a, b, a.valuation() + b.valuation() + span);
        let mut table: BTreeMap<(usize, u32), Series> = BTreeMap::new();
        let mut sum = Series::default();
        for (powers, coefficient, least) in terms {
            let mut product = coefficient.truncated(coefficient.valuation() + precision - least);
            for (unknown, &e) in powers.iter().enumerate().filter(|(_, e)| **e > 0) {
                if !table.contains_key(&(unknown, e)) {
                    let power = |e| ring.pow(&values[unknown], e, widest);
                    let power = match table.range((unknown, 0)..(unknown, e)).next_back() {
                        Some((&(_, known), lower)) => times(lower, &power(e - known)?, widest)?,
                        None => power(e)?,
                    };
                    table.insert((unknown, e), power);
                }
                product = times(&product, &table[&(unknown, e)], precision - least)?;
            }
            sum = sum.plus(&product);
        }
        Ok(sum)
    }

    /// The weight from which the unknown tails of the values can affect the value.
    pub fn precision_at(&self, values: &[Approximation]) -> i64 {
        let mut precision = i128::from(EXACT);
        for (powers, c) in &self.0 {
            let least = |y: &Approximation| y.series.valuation().min(y.precision);
            let weight =
                i128::from(c.valuation()) + monomial_weight(powers, values.iter().map(least));
            for (_, y) in powers.iter().zip(values).filter(|(e, _)| **e > 0) {
                precision = precision.min(weight + i128::from(y.precision - least(y)));
            }
        }
        precision.max((-EXACT).into()) as i64
    }

    /// Whether finite series solve it exactly, given that they do below the weight `known`.
    pub fn is_solved_by(
        &self,
        values: &[Series],
        known: i64,
        ring: Arithmetic<'_>,
    ) -> Result<bool> {
        let heaviest = |series: &Series| series.terms().last().map_or(0, |(key, _)| key[0]);
        let weights = self.live_terms(values)?.into_iter().map(|(powers, c, _)| {
            monomial_weight(powers, values.iter().map(heaviest)) + i128::from(heaviest(c))
        });
        let Some(top) = weights.max() else { return Ok(true) };
        // A truncated series fails soon after `known`, so the whole value is rarely needed.
        let (top, mut reach) = (bounded(top)?, 1);
        while known + reach / 2 <= top {
            if !self.evaluate(values, known + reach, ring)?.is_zero() {
                return Ok(false);
            }
            reach *= 2;
        }
        Ok(true)
    }
}
