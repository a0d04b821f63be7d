//! From images modulo primes to the operator over Z, and its proof.

use num_bigint::BigInt;
use rayon::prelude::*;
use weyl_arith::field::{PrimeField, Primes};
use weyl_arith::multivariate::{MultiPoly, remove_content};
use weyl_arith::reconstruct::{CommonDenominator, Crt};
use weyl_context::{Context, Error, Result, Rng};

use super::curve::Curve;
use super::interpolate::{Failure, Image, interpolate};
use super::sample::{Sample, Sampler};
use super::substitution;
use super::symmetry::Symmetry;

/// So many unlucky primes in a row are not chance.
const MAX_FAILURES: usize = 24;

/// The key of a term in the images, and its coefficient over Z.
type Term<'a> = (&'a [u32], BigInt);

/// The coefficients of the least operator, coprime and with a positive leading term.
pub fn least_operator(curve: &mut Curve, context: &Context) -> Result<Vec<MultiPoly>> {
    let symmetry = Symmetry::of(&curve.f, context)?;
    let mut rng = context.rng(&curve.f);
    let mut primes = Primes::new(Rng::new(rng.next_u64()));
    let mut order = 0;
    let mut images: Vec<(PrimeField, Image)> = Vec::new();
    let mut failures = 0;
    let mut rejected = Vec::new();
    while failures < MAX_FAILURES {
        // The order only grows on a proof of independence, so it is never too large.
        while images.is_empty() {
            context.check()?;
            curve.differentiate(order, context)?;
            let field = primes.fresh();
            let point: Vec<u32> = symmetry.axes.iter().map(|_| field.random(&mut rng)).collect();
            match Sampler::new(curve, order, &symmetry, field).at(&[point]) {
                Sample::Independent => order += 1,
                _ => break,
            }
        }
        let batch = context.install(rayon::current_num_threads).min(2 + images.len() / 2);
        let batch = batch.max(images.len() / 8);
        let jobs: Vec<_> = (0..batch).map(|_| (primes.fresh(), rng.next_u64())).collect();
        let image = |&(field, seed): &(PrimeField, u64)| {
            let sampler = Sampler::new(curve, order, &symmetry, field);
            (field, interpolate(&sampler, &symmetry.axes, Rng::new(seed), context))
        };
        for (field, attempt) in context.install(|| jobs.par_iter().map(image).collect::<Vec<_>>()) {
            match attempt {
                Ok(image) => {
                    failures = 0;
                    admit(&mut images, field, image);
                }
                Err(Failure::Unlucky) => failures += 1,
                Err(Failure::Stopped(error)) => return Err(error),
            }
        }
        context.report("lifting", || format!("{} primes", images.len()));
        let Some(terms) = reconstruct(&images, context)? else { continue };
        let exponents =
            symmetry.restore(terms.iter().map(|(key, _)| (key[0] as usize, &key[1..])))?;
        let mut parts = vec![Vec::new(); order + 1];
        for ((key, coefficient), exponents) in terms.into_iter().zip(exponents) {
            parts[key[0] as usize].push((exponents, coefficient));
        }
        let polynomial = |terms| MultiPoly::from_terms(curve.f.variable_count(), terms);
        let mut operator: Vec<MultiPoly> = parts.into_iter().map(polynomial).collect();
        let verdict = substitution::vanishes(curve, &operator, context);
        if verdict.map_or_else(|| curve.is_annihilated_by(&operator, context), Ok)? {
            remove_content(&mut operator, context)?;
            if operator[order].is_negative() {
                operator = operator.into_iter().map(|p| -p).collect();
            }
            return Ok(operator);
        }
        if operator == rejected {
            return Err(Error::internal("the operator does not annihilate the branches"));
        }
        rejected = operator;
    }
    Err(Error::internal("the operator could not be interpolated at any prime"))
}

/// Keeps the images, made monic, that have the largest leading term. At other primes the
/// coefficients have lost that term or gained a common factor.
fn admit(images: &mut Vec<(PrimeField, Image)>, field: PrimeField, mut image: Image) {
    images.retain(|(_, other)| other[0].0 >= image[0].0);
    if images.first().is_none_or(|(_, other)| other[0].0 == image[0].0) {
        let inverse = field.inv(image[0].1);
        image.iter_mut().for_each(|(_, c)| *c = field.mul(*c, inverse));
        images.push((field, image));
    }
}

/// The terms over their common denominator, if the primes suffice.
fn reconstruct<'a>(
    images: &'a [(PrimeField, Image)],
    context: &Context,
) -> Result<Option<Vec<Term<'a>>>> {
    if images.is_empty() {
        return Ok(None);
    }
    let crt = Crt::new(&images.iter().map(|(field, _)| *field).collect::<Vec<_>>());
    let mut fractions = CommonDenominator::new(&crt);
    let mut cursors: Vec<_> = images.iter().map(|(_, image)| image.iter().peekable()).collect();
    let mut terms: Vec<Term<'a>> = Vec::new();
    let mut denominator = fractions.denominator().clone();
    // A term can be missing modulo one prime, so the supports are merged.
    while let Some(key) = cursors.iter_mut().filter_map(|c| c.peek().map(|&term| &term.0)).max() {
        context.check()?;
        let residues = cursors.iter_mut().map(|c| c.next_if(|t| t.0 == *key).map_or(0, |t| t.1));
        let residues: Vec<u32> = residues.collect();
        let Some(numerator) = fractions.numerator(|k| residues[k]) else { return Ok(None) };
        if *fractions.denominator() != denominator {
            let factor = fractions.denominator() / &denominator;
            terms.iter_mut().for_each(|(_, c)| *c *= &factor);
            denominator *= factor;
        }
        terms.push((key, numerator));
    }
    Ok(Some(terms))
}
