//! The two general routes to the reduced Bernstein–Sato polynomial, over F_p or Q.

use weyl_algebra::{Order, Ring};
use weyl_arith::univariate::{ModularPolynomial, UnivariatePolynomial};
use weyl_context::{Certainty, Context, Error, Result};
use weyl_groebner::{BasisOptions, Ideal, MinimalPolynomial};

use super::annihilator::of_symbolic_power;
use super::hypersurface::{Hypersurface, whole};
use super::roots::Roots;

/// Gives the coefficients of b(s)/(s + 1).
pub(super) type Route = fn(&Hypersurface, &Context) -> Result<MinimalPolynomial>;

/// Runs a route modulo two primes, or over Q if they disagree or a proof is asked for.
pub(super) fn roots(
    f: &Hypersurface,
    route: Route,
    context: &Context,
) -> Result<(Roots, Certainty)> {
    let image = |f: &Hypersurface| {
        let b = UnivariatePolynomial::new(&route(f, context)?.coefficients);
        Ok(f.f.ring().field().map(|field| ModularPolynomial::of_integers(field, b.numerators())))
    };
    if !context.certify()
        && let Some(found) = Roots::modular(f, image, context)?
    {
        return Ok(found);
    }
    let b = route(f, context)?;
    Ok((Roots::of_polynomial(&UnivariatePolynomial::new(&b.coefficients), context)?, b.certainty))
}

/// The minimal polynomial of s modulo Ann f^s + ⟨f, ∂f/∂x_i⟩.
pub(super) fn through_annihilator(
    f: &Hypersurface,
    context: &Context,
) -> Result<MinimalPolynomial> {
    let annihilator = of_symbolic_power(f, context)?;
    let ring = annihilator.ring();
    let generators =
        [&[f.f.to_ring(ring)?], &f.gradient(ring)?[..], annihilator.elements()].concat();
    let s = ring.generator(ring.symbol_count() - 1);
    let (ideal, options) = (Ideal::new(ring, generators)?, BasisOptions::default());
    let found = ideal.minimal_polynomial(&s, usize::MAX, &Order::grevlex(), &options, context)?;
    let mut b = found.ok_or_else(missing)?;
    b.certainty = b.certainty.and(annihilator.certainty());
    Ok(b)
}

/// Noro's route: the minimal polynomial of s = −∂t·t modulo the initial ideal along t = 0 of the
/// Malgrange ideal ⟨t − f, ∂_i + f_i·∂t⟩, under a homogenisation that suits f.
pub(super) fn through_initial_ideal(
    f: &Hypersurface,
    context: &Context,
) -> Result<MinimalPolynomial> {
    let (n, t) = (f.variables(), f.weyl_algebra()?.fresh_name("t"));
    let names: Vec<&str> = f.f.ring().symbols().chain([t.as_str()]).collect();
    let ring = Ring::weyl(&names)?.over(f.f.ring().field());
    let (t, dt) = (ring.generator(n), ring.generator(2 * n + 1));
    let mut generators = vec![&t - f.f.to_ring(&ring)?];
    for (i, slope) in f.gradient(&ring)?.into_iter().enumerate() {
        generators.push(ring.generator(n + 1 + i) + slope * &dt);
    }
    let [variables, derivations] = f.degrees(f.degree() + 1);
    let degrees = [variables, vec![f.degree()], derivations, vec![1]].concat();
    let options = BasisOptions::default().with_degrees(degrees);
    let mut weight = vec![0; ring.symbol_count()];
    (weight[n], weight[2 * n + 1]) = (-1, 1);
    let (ideal, s) = (Ideal::new(&ring, generators)?, -(dt * t));
    let found = ideal.initial_minimal_polynomial(&s, usize::MAX, &weight, &options, context)?;
    let mut b = found.ok_or_else(missing)?;
    let (reduced, _) = UnivariatePolynomial::new(&b.coefficients)
        .div_rem(&UnivariatePolynomial::linear(&whole(-1)))
        .filter(|(_, rest)| ring.coefficient(rest.coefficient(0)) == Ok(whole(0)))
        .ok_or_else(|| Error::internal("-1 is no root of a Bernstein-Sato polynomial"))?;
    b.coefficients = reduced.coefficients();
    Ok(b)
}

fn missing() -> Error {
    Error::internal("no Bernstein-Sato polynomial was found")
}
