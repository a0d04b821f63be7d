//! Sums over a fiber by dynamic programming.
//!
//! For the support function F of a facet, Euler's equation F(β)·Φ(β) = Σ F(a_j)·x_j·Φ(β − a_j)
//! lowers F, until Φ(α) is a weighted sum of Φ(β) with β on the facet. Those involve the columns
//! on the facet only, so the step is repeated there, until the columns that are left are
//! independent. Counting works alike, with the columns used in a fixed order so that each point
//! is reached once. The work grows with the number of partial margins β, not of points.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow};
use weyl_arith::int::{Int, content, dot, ints, words};
use weyl_arith::integer::clear_denominators;
use weyl_arith::matrix::{Echelon, IntMatrix, Matrix};
use weyl_context::{Context, Error, Result};
use weyl_polyhedra::cone::Cone;

use super::series::range_product;
use super::walk::natural;

/// What a point u of the fiber contributes.
#[derive(Clone, Copy)]
pub(super) enum Rule<'a> {
    /// 1.
    Count,
    /// x^u/u!.
    Exponential(&'a [BigRational]),
}

/// The sum as Σ weight·(the contribution of u)/denominator, over points u in some columns.
pub(super) struct Remainder {
    pub columns: Vec<usize>,
    pub terms: Vec<(Vec<u64>, BigInt)>,
    pub denominator: BigInt,
}

/// Weighted margins, in lexicographic order. Translation keeps the order, so sums are merges.
#[derive(Default)]
struct Layer {
    margins: Vec<i64>,
    weights: Vec<BigInt>,
}

/// The use of one column off the facet.
struct Move {
    column: Vec<i64>,
    /// F(a_j).
    drop: u64,
    /// The normals of the facets that the column leads towards.
    walls: Vec<Vec<i64>>,
}

impl Layer {
    fn entries(&self, width: usize) -> impl Iterator<Item = (&[i64], &BigInt)> {
        self.margins.chunks(width).zip(&self.weights)
    }

    fn push(&mut self, margin: &[i64], weight: BigInt) {
        self.margins.extend_from_slice(margin);
        self.weights.push(weight);
    }

    fn plus(self, other: Layer, width: usize) -> Layer {
        if self.weights.is_empty() || other.weights.is_empty() {
            return if self.weights.is_empty() { other } else { self };
        }
        let mut sum = Layer::default();
        let mut left = self.margins.chunks(width).zip(self.weights).peekable();
        for (margin, mut weight) in other.margins.chunks(width).zip(other.weights) {
            while let Some((earlier, weight)) = left.next_if(|entry| entry.0 < margin) {
                sum.push(earlier, weight);
            }
            if let Some((_, same)) = left.next_if(|entry| entry.0 == margin) {
                weight += same;
            }
            sum.push(margin, weight);
        }
        left.for_each(|(margin, weight)| sum.push(margin, weight));
        sum
    }

    /// The margins less a column that stay in the cone, with their weights times a factor.
    fn moved(&self, step: &Move, factor: &BigInt, context: &Context) -> Result<Layer> {
        let width = step.column.len();
        let bytes = self.weights.first().map_or(0, |w| (w.bits() + factor.bits()) / 8 + 64);
        let size = self.weights.len() as u128 * (u128::from(bytes) + 8 * width as u128);
        context.reserve(4 * size, "the table of partial sums")?;
        let (mut moved, mut lower) = (Layer::default(), vec![0; width]);
        for (count, (margin, weight)) in self.entries(width).enumerate() {
            if count % 4096 == 0 {
                context.check()?;
            }
            for ((lower, entry), used) in lower.iter_mut().zip(margin).zip(&step.column) {
                *lower = entry.checked_sub(*used).ok_or_else(too_large)?;
            }
            let mut inside = true;
            for wall in &step.walls {
                inside &= level(wall, &lower)? >= 0;
            }
            if inside {
                moved.push(&lower, weight * factor);
            }
        }
        Ok(moved)
    }
}

/// Reduces the sum over a nonempty real fiber of a matrix with a positive grading.
pub(super) fn peel(a: &Matrix, alpha: &[Int], rule: Rule, context: &Context) -> Result<Remainder> {
    let width = a.row_count();
    let all = a.exact().transpose().rows;
    let mut columns: Vec<usize> = (0..a.column_count()).collect();
    let mut layer = Layer { margins: words(alpha, "alpha")?, weights: vec![BigInt::one()] };
    let mut denominator = BigInt::one();
    let mut peeled = Echelon::default();
    loop {
        let cone = Cone::new(columns.iter().map(|&j| all[j].clone()).collect(), width, context)?;
        if cone.dimension() == columns.len() || layer.weights.is_empty() {
            break;
        }
        let stage = Stage::choose(&cone, &layer, &peeled, context)?;
        let off = |k: &usize| !cone.incidence()[stage.facet].contains(*k);
        let (off, on): (Vec<usize>, Vec<usize>) = (0..columns.len()).partition(off);
        let (odds, scale) = match rule {
            Rule::Count => (None, BigInt::one()),
            Rule::Exponential(x) => {
                let x: Vec<BigRational> = off.iter().map(|&k| x[columns[k]].clone()).collect();
                let (numerators, scale) = clear_denominators(&x);
                (Some(numerators), scale)
            }
        };
        let moves = off.iter().map(|&k| stage.step(&cone, &cone.generators()[k]));
        let moves: Vec<Move> = moves.collect::<Result<_>>()?;
        layer = match odds {
            None => stage.count(layer, &moves, context)?,
            Some(odds) => stage.weigh(layer, &moves, &odds, &scale, &mut denominator, context)?,
        };
        off.iter().for_each(|&k| _ = peeled.insert(&cone.generators()[k]));
        columns = on.iter().map(|&k| columns[k]).collect();
    }
    let basis = IntMatrix::new(columns.iter().map(|&j| all[j].clone()).collect(), width);
    let basis = basis.hermite(context)?;
    let mut terms = Vec::new();
    for (margin, weight) in layer.margins.chunks(width).zip(layer.weights) {
        context.check()?;
        match basis.express(&ints(margin)) {
            Some(u) if !u.iter().any(Int::is_negative) => terms.push((natural(&u)?, weight)),
            _ => {}
        }
    }
    Ok(Remainder { columns, terms, denominator })
}

/// The descent to one facet.
struct Stage {
    facet: usize,
    /// F is normal·β/divisor, which is primitive on the columns.
    normal: Vec<i64>,
    divisor: i64,
    /// The largest F of a margin.
    top: u64,
}

impl Stage {
    /// The facet whose partial margins span the fewest dimensions, and then the fewest levels.
    fn choose(cone: &Cone, layer: &Layer, peeled: &Echelon, context: &Context) -> Result<Stage> {
        let mut candidates = Vec::new();
        for (facet, normal) in cone.normals().iter().enumerate() {
            context.check()?;
            let values: Vec<Int> = cone.generators().iter().map(|a| dot(normal, a)).collect();
            let mut span = peeled.clone();
            let off = cone.generators().iter().zip(&values).filter(|(_, v)| !v.is_zero());
            off.for_each(|(column, _)| _ = span.insert(column));
            let divisor = content(&values).to_i64().ok_or_else(too_large)?;
            let (normal, mut top) = (words(normal, "a facet")?, 0);
            for margin in layer.margins.chunks(normal.len()) {
                top = top.max(level(&normal, margin)? / divisor);
            }
            candidates.push((span.rank(), Stage { facet, normal, divisor, top: top as u64 }));
        }
        let best = candidates.into_iter().min_by_key(|(rank, stage)| (*rank, stage.top));
        best.map(|(_, stage)| stage).ok_or_else(|| Error::internal("a pointed cone has no facet"))
    }

    fn step(&self, cone: &Cone, column: &[Int]) -> Result<Move> {
        let walls = cone.normals().iter().filter(|normal| dot(normal, column).is_positive());
        let walls = walls.map(|normal| words(normal, "a facet")).collect::<Result<_>>()?;
        let column = words(column, "the matrix")?;
        Ok(Move { drop: (level(&self.normal, &column)? / self.divisor) as u64, column, walls })
    }

    /// The margins by their value of F. Those off the lattice have empty fibers.
    fn levels(&self, layer: Layer) -> Result<BTreeMap<u64, Layer>> {
        let mut levels: BTreeMap<u64, Layer> = BTreeMap::new();
        for (margin, weight) in layer.margins.chunks(self.normal.len()).zip(layer.weights) {
            let value = level(&self.normal, margin)?;
            if value >= 0 && value % self.divisor == 0 {
                levels.entry((value / self.divisor) as u64).or_default().push(margin, weight);
            }
        }
        Ok(levels)
    }

    fn count(&self, layer: Layer, moves: &[Move], context: &Context) -> Result<Layer> {
        // Margins wait at their level and at the first move that they may still make.
        let levels = self.levels(layer)?.into_iter();
        let mut waiting: BTreeMap<_, _> = levels.map(|(at, l)| ((at, moves.len()), l)).collect();
        let width = self.normal.len();
        while let Some(((at, left), layer)) = waiting.pop_last() {
            if left == 0 {
                if at == 0 {
                    return Ok(layer);
                }
                context.report("counting", || format!("level {at} of {}", self.top));
                continue;
            }
            let step = &moves[left - 1];
            if let Some(lower) = at.checked_sub(step.drop) {
                let moved = layer.moved(step, &BigInt::one(), context)?;
                merge(&mut waiting, (lower, left), moved, width);
            }
            merge(&mut waiting, (at, left - 1), layer, width);
        }
        Ok(Layer::default())
    }

    /// With x_j = odds_j/scale, weights at the level k are kept times scale^(top − k)·top!/k!,
    /// which makes them integers.
    fn weigh(
        &self,
        layer: Layer,
        moves: &[Move],
        odds: &[BigInt],
        scale: &BigInt,
        denominator: &mut BigInt,
        context: &Context,
    ) -> Result<Layer> {
        let bits = u128::from(self.top) * u128::from(scale.bits() + 64);
        context.reserve(bits, "the table of partial sums")?;
        let between = |low: u64, high: u64| -> Result<BigInt> {
            Ok(range_product(low, high, context)? * Pow::pow(scale, high - low))
        };
        *denominator *= between(0, self.top)?;
        let mut waiting = self.levels(layer)?;
        for (&at, layer) in &mut waiting {
            let factor = between(at, self.top)?;
            layer.weights.iter_mut().for_each(|weight| *weight *= &factor);
        }
        while let Some((at, layer)) = waiting.pop_last() {
            if at == 0 {
                return Ok(layer);
            }
            context.report("summing", || format!("level {at} of {}", self.top));
            for (step, odds) in moves.iter().zip(odds).filter(|(step, _)| step.drop <= at) {
                let factor = between(at - step.drop, at - 1)? * odds * step.drop;
                let moved = layer.moved(step, &factor, context)?;
                merge(&mut waiting, at - step.drop, moved, self.normal.len());
            }
        }
        Ok(Layer::default())
    }
}

fn merge<K: Ord>(waiting: &mut BTreeMap<K, Layer>, key: K, layer: Layer, width: usize) {
    if !layer.weights.is_empty() {
        let sum = waiting.entry(key).or_default();
        *sum = std::mem::take(sum).plus(layer, width);
    }
}

#[inline]
fn level(normal: &[i64], margin: &[i64]) -> Result<i64> {
    let mut products = normal.iter().zip(margin);
    products.try_fold(0i64, |sum, (a, b)| sum.checked_add(a.checked_mul(*b)?)).ok_or_else(too_large)
}

fn too_large() -> Error {
    Error::limit("a partial margin does not fit in 64 bits")
}
