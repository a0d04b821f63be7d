//! Generators of the lattice points of a simplicial cone.

use weyl_arith::int::{Int, negated};
use weyl_arith::matrix::IntMatrix;
use weyl_context::{Context, Result};

use super::invert;

/// Above this volume it pays to look for a subdivision.
const LARGE_VOLUME: i64 = 500;

/// Shows nonzero lattice points of the cone of a basis of Qⁿ to `visit`, while it returns true.
/// With the basis they generate all its lattice points. Returns whether all were shown.
pub(super) fn visit_generators(
    basis: Vec<Vec<Int>>,
    visit: &mut dyn FnMut(Vec<Int>) -> Result<bool>,
    context: &Context,
) -> Result<bool> {
    let size = basis.len();
    let mut pending = vec![IntMatrix::new(basis, size)];
    while let Some(simplex) = pending.pop() {
        // Row i of `inverse`, over the denominator, writes the i-th unit vector in the basis.
        let (inverse, denominator) = invert(simplex.rows.clone(), context)?;
        let point = |weights: &[Int]| -> Vec<Int> {
            simplex.combine_rows(weights).iter().map(|entry| entry / &denominator).collect()
        };
        let hermite = simplex.row_lattice(context)?;
        let sides: Vec<&Int> = (0..size).map(|i| &hermite.rows[i][i]).collect();
        if sides.iter().fold(Int::ONE, |volume, &side| volume * side) > LARGE_VOLUME.into()
            && let Some(weights) = low_point(&inverse, &denominator, context)?
        {
            let center = point(&weights);
            for i in (0..size).filter(|&i| !weights[i].is_zero()) {
                let mut part = simplex.clone();
                part.rows[i] = center.clone();
                pending.push(part);
            }
            if !visit(center)? {
                return Ok(false);
            }
            continue;
        }
        // The box of the Hermite form's diagonal meets each class modulo the basis once.
        let mut class = vec![Int::ZERO; size];
        while let Some(digit) = (0..size).find(|&i| &class[i] + Int::ONE < *sides[i]) {
            context.check()?;
            class[..digit].fill(Int::ZERO);
            class[digit] += &Int::ONE;
            if !visit(point(&fractional(&inverse.combine_rows(&class), &denominator)))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn fractional(weights: &[Int], denominator: &Int) -> Vec<Int> {
    weights.iter().map(|weight| weight.mod_floor(denominator)).collect()
}

/// The weights of a lattice point that splits the cone into parts of at most half the volume in
/// all, if lattice reduction finds one.
fn low_point(
    inverse: &IntMatrix,
    denominator: &Int,
    context: &Context,
) -> Result<Option<Vec<Int>>> {
    let sum = |weights: &[Int]| weights.iter().fold(Int::ZERO, |sum, weight| sum + weight);
    let short = inverse.clone().lll(context)?.rows;
    let candidates = short.iter().flat_map(|row| [row.clone(), negated(row)]);
    let lowest = candidates
        .map(|weights| fractional(&weights, denominator))
        .filter(|weights| sum(weights).is_positive())
        .min_by_key(|weights| sum(weights));
    Ok(lowest.filter(|weights| sum(weights) * Int::from(2) <= *denominator))
}
