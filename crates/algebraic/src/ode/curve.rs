//! A curve f(x, y) = 0 over Z: the derivatives of its branches, and its discriminant.

use num_bigint::BigInt;
use weyl_arith::multivariate::{MultiPoly, remove_content};
use weyl_context::{Context, Result};

/// The positions of y and x among the variables. The parameters follow them.
pub const Y: usize = 0;
pub const X: usize = 1;

pub struct Curve {
    /// No factor is free of y.
    pub f: MultiPoly,
    f_x: MultiPoly,
    pub f_y: MultiPoly,
    /// y, then for k ≥ 1 the N with y⁽ᵏ⁾ = N / f_y^(2k−1), as far as they have been needed.
    pub numerators: Vec<MultiPoly>,
}

impl Curve {
    /// Drops the factors that are free of y, since they contribute no branch.
    pub fn new(polynomial: &MultiPoly, context: &Context) -> Result<Curve> {
        let content = remove_content(&mut polynomial.coefficients_in(Y), context)?;
        let f = polynomial.div_exact(&content, context)?.primitive_part();
        let (f_x, f_y) = (f.derivative(X), f.derivative(Y));
        let numerators = vec![MultiPoly::variable(f.variable_count(), Y), -&f_x];
        Ok(Curve { f, f_x, f_y, numerators })
    }

    pub fn degree(&self) -> usize {
        self.f.degree(Y) as usize
    }

    /// f_y times the derivative of g along the curve.
    fn along(&self, g: &MultiPoly, context: &Context) -> Result<MultiPoly> {
        Ok(&self.f_y.times(&g.derivative(X), context)?
            - &self.f_x.times(&g.derivative(Y), context)?)
    }

    /// Extends `numerators` to this order.
    pub fn differentiate(&mut self, order: usize, context: &Context) -> Result<()> {
        for k in self.numerators.len() - 1..order {
            let last = &self.numerators[k];
            let inner = self.along(&self.f_y, context)?.scale(&BigInt::from(2 * k - 1));
            let next = &self.along(last, context)?.times(&self.f_y, context)?
                - &last.times(&inner, context)?;
            self.numerators.push(next);
        }
        Ok(())
    }

    /// Whether Σ p_k·y⁽ᵏ⁾ vanishes on every branch, by exact substitution.
    pub fn is_annihilated_by(&self, operator: &[MultiPoly], context: &Context) -> Result<bool> {
        let mut sum = MultiPoly::zero(self.f.variable_count());
        for (k, (p, numerator)) in operator.iter().zip(&self.numerators).enumerate() {
            context.report("substituting", || format!("derivative {k}"));
            for _ in 0..k.min(2) {
                sum = sum.times(&self.f_y, context)?;
            }
            sum = &sum + &p.times(numerator, context)?;
        }
        // By Gauss's lemma a multiple of f over Q(x) is one over Z[x].
        Ok(sum.divide(&self.f, context)?.is_some())
    }
}

/// The discriminant in y of a squarefree polynomial of positive degree, by subresultants.
pub fn discriminant(f: &MultiPoly, context: &Context) -> Result<MultiPoly> {
    let (mut a, mut b) = (f.coefficients_in(Y), f.derivative(Y).coefficients_in(Y));
    let leading = a[a.len() - 1].clone();
    let mut negative = (a.len() - 1) % 4 >= 2;
    let one = MultiPoly::one(f.variable_count());
    let (mut g, mut h) = (one.clone(), one);
    // g^gap / h^(gap − 1), the next principal subresultant coefficient.
    let principal = |g: &MultiPoly, h: &MultiPoly, gap: u32| {
        g.pow(gap, context)?.div_exact(&h.pow(gap - 1, context)?, context)
    };
    while b.len() > 1 {
        let gap = (a.len() - b.len()) as u32;
        negative ^= a.len() % 2 == 0 && b.len() % 2 == 0;
        let divisor = g.times(&h.pow(gap, context)?, context)?;
        let rest = pseudo_remainder(a, &b, context)?;
        a = b;
        b = rest.iter().map(|c| c.div_exact(&divisor, context)).collect::<Result<_>>()?;
        g = a[a.len() - 1].clone();
        h = principal(&g, &h, gap)?;
    }
    let Some(last) = b.first() else { return Ok(MultiPoly::zero(f.variable_count())) };
    let result = principal(last, &h, a.len() as u32 - 1)?.div_exact(&leading, context)?;
    Ok(if negative { -result } else { result })
}

fn pseudo_remainder(
    mut a: Vec<MultiPoly>,
    b: &[MultiPoly],
    context: &Context,
) -> Result<Vec<MultiPoly>> {
    let (leading, tail) = (&b[b.len() - 1], &b[..b.len() - 1]);
    while let Some(top) = (a.len() > tail.len()).then(|| a.pop()).flatten() {
        for coefficient in a.iter_mut().filter(|c| !c.is_zero()) {
            *coefficient = coefficient.times(leading, context)?;
        }
        for (target, source) in a.iter_mut().rev().zip(tail.iter().rev()) {
            if !top.is_zero() && !source.is_zero() {
                *target = &*target - &top.times(source, context)?;
            }
        }
    }
    while a.pop_if(|c| c.is_zero()).is_some() {}
    Ok(a)
}
