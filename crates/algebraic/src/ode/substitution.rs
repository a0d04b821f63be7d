//! The check by substitution in machine words, for curves that are monic in y.
//!
//! Polynomials are kept reduced modulo the curve, as sorted terms for each power of y, so that a
//! product is a few merges. Every overflow is detected, and leaves the check to the general
//! arithmetic.

use num_traits::ToPrimitive;
use weyl_arith::multivariate::MultiPoly;
use weyl_context::Context;

use super::curve::{Curve, X, Y};

/// Packed exponents of x and the parameters, descending, with nonzero coefficients.
type Terms = Vec<(u64, i128)>;
/// The coefficient of each power of y.
type Polynomial = Vec<Terms>;

struct Words<'a> {
    /// The bits for each exponent, and the top bit of each, which must stay clear.
    width: u32,
    guards: u64,
    /// The remainder of the leading power of y.
    tail: Polynomial,
    scratch: Terms,
    context: &'a Context,
}

/// Whether Σ p_k·y⁽ᵏ⁾ vanishes on the curve. It is `None` if the curve is not monic, if words do
/// not suffice, or if the context has stopped.
pub fn vanishes(curve: &Curve, operator: &[MultiPoly], context: &Context) -> Option<bool> {
    let fields = curve.f.variable_count() as u32 - 1;
    let width = Some((64 / fields).min(32)).filter(|&width| width > 1)?;
    let guards = (1..=fields).map(|i| 1 << (i * width - 1)).sum();
    let mut words = Words { width, guards, tail: Vec::new(), scratch: Vec::new(), context };
    words.tail = words.pack(&-&curve.f)?;
    words.tail.pop().filter(|leading| leading == &[(0, -1)])?;
    let f_y = words.pack(&curve.f_y)?;
    let mut sum = Polynomial::new();
    for (k, (p, numerator)) in operator.iter().zip(&curve.numerators).enumerate() {
        context.report("substituting", || format!("derivative {k}"));
        for _ in 0..k.min(2) {
            sum = words.add_product(Vec::new(), &f_y, &sum)?;
        }
        let numerator = words.reduce(words.pack(numerator)?)?;
        sum = words.add_product(sum, &numerator, &words.pack(p)?)?;
    }
    Some(sum.iter().all(Vec::is_empty))
}

impl Words<'_> {
    fn pack(&self, polynomial: &MultiPoly) -> Option<Polynomial> {
        let mut packed = vec![Terms::new(); polynomial.degree(Y) as usize + 1];
        for (exponents, coefficient) in polynomial.terms() {
            let append = |key: u64, &e: &u32| {
                (e >> (self.width - 1) == 0).then(|| key << self.width | u64::from(e))
            };
            let key = exponents[X..].iter().try_fold(0, append)?;
            packed[exponents[Y] as usize].push((key, coefficient.to_i128()?));
        }
        Some(packed)
    }

    /// sum + short·long, modulo the curve.
    fn add_product(
        &mut self,
        mut sum: Polynomial,
        short: &[Terms],
        long: &[Terms],
    ) -> Option<Polynomial> {
        sum.resize(sum.len().max(short.len() + long.len()), Terms::new());
        for (i, a) in short.iter().enumerate() {
            for (target, b) in sum[i..].iter_mut().zip(long) {
                self.accumulate(target, a, b)?;
            }
        }
        self.reduce(sum)
    }

    fn reduce(&mut self, mut polynomial: Polynomial) -> Option<Polynomial> {
        let tail = std::mem::take(&mut self.tail);
        while polynomial.len() > tail.len() {
            let top = polynomial.pop()?;
            for (target, factor) in polynomial.iter_mut().rev().zip(tail.iter().rev()) {
                self.accumulate(target, factor, &top)?;
            }
        }
        self.tail = tail;
        Some(polynomial)
    }

    /// Adds a·b to the target, by one merge for each term of the shorter factor.
    fn accumulate(&mut self, target: &mut Terms, a: &Terms, b: &Terms) -> Option<()> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        for &(shift, factor) in short {
            self.context.check().ok()?;
            let merged = &mut self.scratch;
            merged.clear();
            let (mut next, mut keys) = (0, 0);
            for &(key, coefficient) in long {
                let (key, mut value) = (key + shift, coefficient.checked_mul(factor)?);
                keys |= key;
                while let Some(&term) = target.get(next).filter(|term| term.0 >= key) {
                    next += 1;
                    if term.0 == key {
                        value = value.checked_add(term.1)?;
                        break;
                    }
                    merged.push(term);
                }
                if value != 0 {
                    merged.push((key, value));
                }
            }
            if keys & self.guards != 0 {
                return None;
            }
            merged.extend_from_slice(&target[next..]);
            std::mem::swap(target, merged);
        }
        Some(())
    }
}
