//! The proof of a Pfaffian system at a point, given the rank r.
//!
//! Take an s at which every monomial of degree s leads a row of the Macaulay matrix modulo a
//! prime, and just r monomials lead none. The first fact makes the point ordinary, so the
//! solutions have r independent jets there. The second bounds the kernel over Q by r. A lifted
//! matrix that the rows annihilate exactly, and on which the basis gives the identity, is
//! therefore the table of those jets, and the Pfaffian matrices can be read from it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use weyl_arith::integer::{clear_denominators, ratio};
use weyl_context::{Context, Result};

use super::Rows;
use super::at_point::{Frame, lift};
use super::linear::coordinates;
use crate::macaulay::{Chance, Macaulay, unlucky};
use crate::rational::RationalOperator;

/// The rows of the matrices, if a matrix of at most `most` steps proves them.
pub(super) fn rows(
    frame: &Frame,
    most: usize,
    chance: &mut Chance,
    context: &Context,
) -> Result<Option<Rows<BigRational>>> {
    let (rank, mut witness) = (frame.rank, frame.macaulay(chance));
    witness.reach(frame.steps, context)?;
    while witness.rank_bound() != Some(rank) {
        if witness.steps() >= most {
            return Ok(None);
        }
        witness.step(context)?;
    }
    let (steps, columns) = (witness.steps(), witness.columns());
    let image = |macaulay: &mut Macaulay| {
        macaulay.reach(steps, context)?;
        if macaulay.rank_bound() != Some(rank) {
            return Ok(None);
        }
        let forms = macaulay.normal_forms(steps - 1, context)?;
        let Some(basis) = frame.combine(&frame.operators[..rank], &forms, macaulay) else {
            return Ok(None);
        };
        Ok(coordinates(&macaulay.field(), [basis, forms].concat(), rank, context)?.ok())
    };
    let (jets, common) = clear_denominators(&lift(frame, &image, chance, context)?.concat());
    // The action on the jets, as numerators over a denominator.
    let act = |operator: &RationalOperator| {
        let values: Vec<_> = operator.terms().map(|(_, c)| c.evaluate(frame.point)).collect();
        let (values, denominator) = clear_denominators(&values);
        let mut sums = vec![BigInt::ZERO; rank];
        for ((monomial, _), value) in operator.terms().zip(&values) {
            let jet = &jets[rank * columns.index(monomial.0.iter().copied())..];
            sums.iter_mut().zip(jet).for_each(|(sum, entry)| *sum += value * entry);
        }
        (sums, denominator * &common)
    };
    for generator in &frame.equations.generators {
        let Some(degree) = (steps - 1).checked_sub(generator.order() as usize) else { continue };
        for multiplier in 0..columns.of_degree(degree).end {
            let product = generator.prolonged(columns.monomial(multiplier), context)?;
            if !act(&product).0.iter().all(BigInt::is_zero) {
                return Err(unlucky());
            }
        }
    }
    let mut rows: Rows<BigRational> = Vec::new();
    for (operator, scale) in &frame.operators {
        context.check()?;
        let (sums, denominator) = act(operator);
        rows.push(sums.into_iter().map(|sum| ratio(sum, &denominator * scale)).collect());
    }
    let is_unit =
        |i: usize, j: usize| rows[i][j] == BigRational::from_integer(u8::from(i == j).into());
    if !(0..rank).all(|i| (0..rank).all(|j| is_unit(i, j))) {
        return Err(unlucky());
    }
    Ok(Some(rows.split_off(rank)))
}
