//! Where the series of a segment converge.
//!
//! By Stirling's formula the terms z^m of degree s with Σ (k − l)·m_k = κ·d·s grow like the s-th
//! power of |κ|^κ·|1 − κ|^(1 − κ) times a multinomial sum, whose logarithm is the Legendre
//! transform of log Σ |z_k|·e^(τ(k − l)). The largest product over κ is the ratio of convergence.
//! For d = 1 the terms with 0 < κ < 1 vanish, so that range is left out.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;
use weyl_arith::integer::ratio;
use weyl_context::{Context, Result};

use super::RootSegment;

/// Samples of κ·d between two integers; local maxima among them are then refined.
const SAMPLES_PER_UNIT: i64 = 8;

impl RootSegment {
    /// A constant M such that the series converge wherever
    /// |a_l|^(r−k)·|a_r|^(k−l) > M·|a_k|^d for all k other than l and r.
    ///
    /// This is a sufficient condition; [`numeric_roots`](crate::numeric_roots) decides a given point.
    pub fn convergence_constant(self) -> BigRational {
        // The first factor is at most 1 for κ in [0, 1] and grows outside, and the second is at
        // most Σ |z_k|.
        let d = self.length();
        let own_power = |n: usize| BigInt::from(n).pow(n as u32);
        let growth = |gap: usize| ratio(own_power(d + gap), own_power(gap) * own_power(d));
        let largest = growth(self.left.max(self.degree - self.right)).max(One::one());
        largest * BigInt::from(self.degree - 1).pow(d as u32)
    }

    /// The ρ for which the terms of degree s have a size of about ρ^s, given each log |a_k|; or
    /// a lower bound for it that is at least `enough`.
    pub(super) fn ratio(self, logs: &[f64], enough: f64, context: &Context) -> Result<f64> {
        let d = self.length() as f64;
        let slope = (logs[self.right] - logs[self.left]) / d;
        let point = |k: usize| {
            let offset = self.offset(k) as f64;
            (offset, logs[k] - logs[self.left] - slope * offset)
        };
        let points: Vec<(f64, f64)> =
            self.others().map(point).filter(|p| p.1.is_finite()).collect();
        let (Some(first), Some(last)) = (points.first(), points.last()) else { return Ok(0.0) };
        let entropy = |t: f64| if t == 0.0 { 0.0 } else { t * t.abs().ln() };
        let growth = |mean: f64| entropy(mean / d) + entropy(1.0 - mean / d);
        let mut best = points.iter().map(|p| growth(p.0) + p.1).fold(f64::NEG_INFINITY, f64::max);
        if points.len() == 1 || best.exp() >= enough {
            return Ok(best.exp());
        }

        let vanishes = |mean: f64| self.length() == 1 && 0.0 < mean && mean < 1.0;
        let rate = |mean: f64| {
            context.check()?;
            Ok(if vanishes(mean) {
                f64::NEG_INFINITY
            } else {
                growth(mean) + legendre(&points, mean)
            })
        };
        let samples = first.0 as i64 * SAMPLES_PER_UNIT..=last.0 as i64 * SAMPLES_PER_UNIT;
        let means: Vec<f64> = samples.map(|i| i as f64 / SAMPLES_PER_UNIT as f64).collect();
        let rates = means.iter().map(|&mean| rate(mean)).collect::<Result<Vec<f64>>>()?;
        for i in 0..means.len() {
            let (before, after) = (i.saturating_sub(1), (i + 1).min(means.len() - 1));
            if !rates[i].is_finite() || rates[i] < rates[before].max(rates[after]) {
                continue;
            }
            best = best.max(rates[i]);
            for (mut low, mut high) in [(means[before], means[i]), (means[i], means[after])] {
                for _ in 0..36 {
                    let (a, b) = (0.55 * low + 0.45 * high, 0.45 * low + 0.55 * high);
                    let (at_a, at_b) = (rate(a)?, rate(b)?);
                    (low, high) = if at_a < at_b { (a, high) } else { (low, b) };
                    best = best.max(at_a).max(at_b);
                }
            }
        }
        Ok(best.exp())
    }
}

/// The minimum over τ of log Σ exp(height + τ·(offset − mean)), for points (offset, height).
fn legendre(points: &[(f64, f64)], mean: f64) -> f64 {
    let reach = 100.0 + 2.0 * points.iter().map(|p| p.1.abs()).fold(0.0, f64::max);
    let (mut low, mut high, mut value) = (-reach, reach, 0.0);
    while high - low > 1e-12 * reach {
        let tau = f64::midpoint(low, high);
        let exponent = |p: &(f64, f64)| p.1 + tau * (p.0 - mean);
        let top = points.iter().map(exponent).fold(f64::NEG_INFINITY, f64::max);
        let (sum, slope) = points.iter().fold((0.0, 0.0), |(sum, slope), p| {
            let size = (exponent(p) - top).exp();
            (sum + size, slope + size * (p.0 - mean))
        });
        value = top + f64::ln(sum);
        (low, high) = if slope < 0.0 { (tau, high) } else { (low, tau) };
    }
    value
}
