//! The series at numeric coefficients.
//!
//! The coefficient of z^m depends on m only through a multinomial coefficient, the degree s and
//! the weight K. So all terms of one degree are summed at once, from the s-th power of
//! Σ z_k·u^(k−l), in time polynomial in the degree of the equation.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use weyl_arith::integer::clear_denominators;
use weyl_context::{Context, Error, Result};

use super::{RootSegment, RootTriangulation, check_degree};
use crate::complex::{Complex, Wide};

/// The highest order that is chosen automatically.
const MAX_AUTOMATIC_ORDER: f64 = 1000.0;
/// Ratios from here on are taken to be on or past the boundary of the domain.
const BOUNDARY: f64 = 1.0 - 1e-9;

/// Choices for [`numeric_roots`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct NumericRootsOptions {
    /// The triangulation to use, in place of that of the Newton polygon.
    pub triangulation: Option<RootTriangulation>,
    /// The degree at which to cut the series, in place of the one that gives double precision.
    pub order: Option<u32>,
}

/// The value of one series.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericRoot {
    /// The segment that carries it.
    pub segment: RootSegment,
    /// The q in ξ = exp(iπ(2q + 1)/d). Fractional powers are the principal ones.
    pub branch: usize,
    /// The terms of degree s have a size of about `ratio`^s.
    pub ratio: f64,
    /// The degree at which the series was cut.
    pub order: u32,
    /// The sum.
    pub value: Complex,
    /// |f(value)|, computed exactly and then rounded.
    pub residual: f64,
    /// A root of f lies within this distance of `value`.
    pub error_bound: f64,
}

/// The roots of a polynomial with numeric coefficients.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NumericRoots {
    /// The multiplicity of the root 0. The other fields are about f divided by this power of x.
    pub zero_roots: usize,
    /// The triangulation that the Newton polygon gives.
    pub newton_polygon: RootTriangulation,
    /// The triangulation that was used.
    pub triangulation: RootTriangulation,
    /// The roots, by segment and branch.
    pub roots: Vec<NumericRoot>,
}

/// Sums the root series of a₀ + a₁x + … + aₙxⁿ, whose coefficients are given by their real and
/// imaginary parts.
///
/// The triangulation is that of the Newton polygon, the upper hull of the points (k, log |a_k|).
/// If its series diverge, the one that converges fastest is taken. It is an
/// [`Error::Hypothesis`] if the point is outside the domain of every triangulation.
///
/// ```
/// # use num_rational::BigRational;
/// # use weyl_algebraic::numeric_roots;
/// # use weyl_context::Context;
/// let real = |a: i32| (BigRational::from_integer(a.into()), BigRational::default());
/// let found = numeric_roots(&[10, -11, 1].map(real), &Default::default(), &Context::new())?;
/// assert_eq!(found.triangulation.vertices(), [0, 1, 2]);
/// assert!((found.roots[1].value.re - 10.0).abs() < 1e-13);
/// # Ok::<(), weyl_context::Error>(())
/// ```
pub fn numeric_roots(
    coefficients: &[(BigRational, BigRational)],
    options: &NumericRootsOptions,
    context: &Context,
) -> Result<NumericRoots> {
    let values: Vec<Wide> =
        coefficients.iter().map(|(re, im)| Wide::of_fractions(re, im)).collect();
    check_degree(values.len().saturating_sub(1))?;
    if values[values.len() - 1].is_zero() {
        return Err(Error::input("the last coefficient, that of the highest power, must not be 0"));
    }
    let zero_roots = values.iter().take_while(|a| a.is_zero()).count();
    let values = &values[zero_roots..];
    let logs: Vec<f64> = values.iter().map(|a| a.log_abs()).collect();
    let newton_polygon = newton_polygon(&logs);
    let chosen = options.triangulation.as_ref().unwrap_or(&newton_polygon);
    if options.triangulation.is_some() {
        RootTriangulation::new(coefficients.len() - 1, chosen.vertices())?;
        if let Some(k) = chosen.vertices().iter().find(|&&k| k < zero_roots || values[k].is_zero())
        {
            return Err(outside(&format!("the coefficient a{k} at a vertex is 0")));
        }
    }
    let mut triangulation = chosen.clone();
    for segment in chosen.segments() {
        if segment.ratio(&logs, BOUNDARY, context)? < BOUNDARY {
            continue;
        }
        let (ratio, (l, r)) = (segment.ratio(&logs, f64::INFINITY, context)?, segment.ends());
        let reason = format!(
            "in the triangulation {:?}, the terms of the segment [{l}, {r}] change by a factor of \
             {ratio:.4} with each degree",
            chosen.vertices()
        );
        if options.triangulation.is_some() {
            return Err(outside(&reason));
        }
        triangulation = fastest(&logs, context)?
            .ok_or_else(|| outside(&format!("{reason}, and no other triangulation converges")))?;
        break;
    }

    let exact = ExactPolynomial::new(coefficients);
    let mut roots = Vec::new();
    for segment in triangulation.segments() {
        let ratio = segment.ratio(&logs, f64::INFINITY, context)?;
        let automatic = (2.0 - 39.0 / ratio.ln()).min(MAX_AUTOMATIC_ORDER);
        let order = options.order.unwrap_or(automatic as u32);
        for (branch, sum) in sum_series(segment, values, order, context)?.into_iter().enumerate() {
            let value = sum.to_complex()?;
            let (residual, error_bound) = exact.residual_and_bound(value, context)?;
            roots.push(NumericRoot { segment, branch, ratio, order, value, residual, error_bound });
        }
    }
    Ok(NumericRoots { zero_roots, newton_polygon, triangulation, roots })
}

fn outside(reason: &str) -> Error {
    Error::hypothesis(format!("the point is outside the domain of convergence: {reason}"))
}

fn newton_polygon(logs: &[f64]) -> RootTriangulation {
    let slope = |a: usize, b: usize| (logs[b] - logs[a]) / (b - a) as f64;
    let mut vertices: Vec<usize> = Vec::new();
    for k in (0..logs.len()).filter(|&k| logs[k].is_finite()) {
        while matches!(vertices[..], [.., a, b] if slope(a, b) <= slope(b, k) + 1e-12) {
            vertices.pop();
        }
        vertices.push(k);
    }
    RootTriangulation { vertices }
}

/// The triangulation whose largest ratio is least, if that is below 1.
fn fastest(logs: &[f64], context: &Context) -> Result<Option<RootTriangulation>> {
    let degree = logs.len() - 1;
    let mut best = vec![(BOUNDARY, Vec::new()); degree + 1];
    best[0] = (0.0, vec![0]);
    for right in (1..=degree).filter(|&k| logs[k].is_finite()) {
        for left in 0..right {
            if best[left].0 < best[right].0 {
                context.check()?;
                let own =
                    RootSegment { degree, left, right }.ratio(logs, best[right].0, context)?;
                if own < best[right].0 {
                    best[right] = (own.max(best[left].0), [&best[left].1[..], &[right]].concat());
                }
            }
        }
    }
    let vertices = best.swap_remove(degree).1;
    Ok((!vertices.is_empty()).then_some(RootTriangulation { vertices }))
}

/// The d roots of a segment.
fn sum_series(
    segment: RootSegment,
    a: &[Wide],
    order: u32,
    context: &Context,
) -> Result<Vec<Wide>> {
    let (l, r, d) = (segment.left, segment.right, segment.length());
    let scale = a[l].root(d).over(a[r].root(d));
    let others = segment.others().filter(|&k| !a[k].is_zero());
    let z: Vec<_> = others.map(|k| (k, (a[k] * scale.pow(segment.offset(k))).over(a[l]))).collect();
    let order = if z.is_empty() { 0 } else { order as usize };
    let span = order * segment.degree + 1;
    context.reserve(72 * span as u128, "the sum of the series")?;

    // Entry i of `factors` belongs to the weight i + lowest; entry i of `power` to 1 + i − s·l.
    let lowest = 1 - (order * l) as i64;
    let mut factors = vec![Wide::ONE; span];
    let mut power = vec![Wide::ONE];
    // The sums by K modulo 2d, which determines ξ^K.
    let mut sums = vec![Wide::ZERO; 2 * d];
    for s in 1..=order {
        let mut next = vec![Wide::ZERO; power.len() + segment.degree];
        for &(k, z) in &z {
            context.check()?;
            next[k..].iter_mut().zip(&power).for_each(|(sum, &c)| *sum = *sum + c * z);
        }
        power = next;
        for (weight, factor) in (lowest..).zip(&mut factors) {
            let numerator = if s == 1 { 1 } else { weight - ((s - 1) * d) as i64 };
            *factor = *factor * Wide::real(numerator as f64 / (s * d) as f64);
        }
        for (weight, &c) in (1 - (s * l) as i64..).zip(&power) {
            let sum = &mut sums[weight.rem_euclid(2 * d as i64) as usize];
            *sum = *sum + c * factors[(weight - lowest) as usize];
        }
    }
    let root = |q: usize| {
        let terms = sums.iter().enumerate().map(|(j, &sum)| sum * Wide::unit((2 * q + 1) * j, d));
        (terms.fold(Wide::ZERO, |a, b| a + b) + Wide::unit(2 * q + 1, d)) * scale
    };
    Ok((0..d).map(root).collect())
}

/// Gaussian integers, real and imaginary parts alternating, over a denominator.
struct ExactPolynomial {
    parts: Vec<BigInt>,
    denominator: BigInt,
}

impl ExactPolynomial {
    fn new(coefficients: &[(BigRational, BigRational)]) -> ExactPolynomial {
        let parts: Vec<_> =
            coefficients.iter().flat_map(|(re, im)| [re.clone(), im.clone()]).collect();
        let (parts, denominator) = clear_denominators(&parts);
        ExactPolynomial { parts, denominator }
    }

    /// |f(x)|, and n·|f(x)/f′(x)| rounded up: the distance to the nearest root is at most that.
    fn residual_and_bound(&self, x: Complex, context: &Context) -> Result<(f64, f64)> {
        let exact = [x.re, x.im].map(|part| BigRational::from_float(part).unwrap_or_default());
        let (x, unit) = clear_denominators(&exact);
        let step = |a: &[BigInt; 2], b: [BigInt; 2]| {
            [&a[0] * &x[0] - &a[1] * &x[1] + &b[0], &a[0] * &x[1] + &a[1] * &x[0] + &b[1]]
        };
        let (mut value, mut slope) = <([BigInt; 2], [BigInt; 2])>::default();
        let mut scale = BigInt::from(1);
        for a in self.parts.chunks(2).rev() {
            context.check()?;
            scale *= &unit;
            slope = step(&slope, [&value[0] * &unit, &value[1] * &unit]);
            value = step(&value, [&a[0] * &scale, &a[1] * &scale]);
        }
        let [value, slope] = [value, slope].map(|[re, im]| Wide::of_integers(&re, &im));
        let residual = value.over(Wide::of_integers(&(scale * &self.denominator), &BigInt::zero()));
        let degree = (self.parts.len() / 2 - 1) as f64;
        let distance = match (value.is_zero(), slope.is_zero()) {
            (true, _) => 0.0,
            (false, true) => f64::INFINITY,
            (false, false) => value.over(slope).magnitude(),
        };
        Ok((residual.magnitude(), degree * distance * (1.0 + 1e-12)))
    }
}
