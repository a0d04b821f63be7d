//! The operator modulo one prime, from its values on a grid of random nodes.
//!
//! Newton's interpolation needs no degree bound here. The divided difference at the index e is
//! nonzero exactly when x^e divides some term, so the grid is explored outwards from the origin
//! and stops where the differences vanish. It takes about one sample for each term.
//!
//! A sample gives the coefficients only up to a factor. Their scale is the value of the first
//! nonzero coefficient P, which is usually the smallest. On a line parallel to an axis, P is the
//! denominator of a univariate rational function; a chain of such lines leads to the origin,
//! where P is taken to be 1. Once P's own differences vanish, it is evaluated instead.

use rustc_hash::FxHashMap;
use weyl_arith::field::PrimeField;
use weyl_arith::univariate::ModularPolynomial;
use weyl_context::{Context, Error, Rng};

use super::sample::{LANES, Sample, Sampler};
use super::symmetry::Axis;

pub enum Failure {
    /// A random choice was special; another prime will do.
    Unlucky,
    Stopped(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Stopped(error)
    }
}

type Attempt<T> = Result<T, Failure>;

/// Terms in descending order. A key is the power of ∂, then the index on each axis.
pub type Image = Vec<(Vec<u32>, u32)>;

/// The nodes of one axis.
#[derive(Default)]
struct Nodes {
    /// The values of the variable, and of its power that serves as the coordinate.
    values: Vec<u32>,
    coordinates: Vec<u32>,
    /// Row j has the Newton polynomials 0..=j at node j.
    newton: Vec<Vec<u32>>,
    /// The inverse of the last entry of each row.
    inverses: Vec<u32>,
    /// How many samples a line needs, once that is known.
    line_length: Option<usize>,
    /// For the lines after the first.
    lagrange: Option<Lagrange>,
}

/// Interpolation at fixed points.
struct Lagrange {
    modulus: ModularPolynomial,
    basis: Vec<ModularPolynomial>,
}

impl Lagrange {
    fn new(field: PrimeField, points: &[u32]) -> Lagrange {
        let modulus = ModularPolynomial::from_roots(field, points);
        let element = |&point: &u32| {
            let others = modulus.quotient(&ModularPolynomial::linear(field, point));
            others.scale(field.inv(others.evaluate(point)))
        };
        Lagrange { basis: points.iter().map(element).collect(), modulus }
    }

    fn fraction(&self, values: &[u32]) -> Option<(ModularPolynomial, ModularPolynomial)> {
        let field = self.modulus.field();
        let mut sums = vec![0; values.len()];
        for (element, &value) in self.basis.iter().zip(values) {
            for (sum, &c) in sums.iter_mut().zip(element.coefficients()) {
                *sum = field.mul_add(c, value, *sum);
            }
        }
        ModularPolynomial::new(field, sums).fraction(&self.modulus, 1)
    }
}

struct Grid<'a> {
    sampler: &'a Sampler,
    axes: &'a [Axis],
    field: PrimeField,
    context: &'a Context,
    rng: Rng,
    nodes: Vec<Nodes>,
    /// The number of coefficients, and which of them is P.
    width: usize,
    scale: usize,
    /// A random linear form in the coefficients.
    mixture: Vec<u32>,
    /// P on a line, by the indices on the later axes; earlier axes are at their first node.
    lines: FxHashMap<Vec<u32>, ModularPolynomial>,
    /// The points in the order of their index sums.
    indices: Vec<Vec<u32>>,
    /// For each point and axis, the point one step nearer to the origin.
    below: Vec<Option<usize>>,
    /// For each point, stage and coefficient, the divided difference in the first `stage` axes.
    differences: Vec<u32>,
}

/// The operator up to a factor, confirmed at one more random point.
pub fn interpolate(
    sampler: &Sampler,
    axes: &[Axis],
    rng: Rng,
    context: &Context,
) -> Attempt<Image> {
    let mut grid = Grid {
        sampler,
        axes,
        field: sampler.field,
        context,
        rng,
        nodes: axes.iter().map(|_| Nodes::default()).collect(),
        width: sampler.order() + 1,
        scale: 0,
        mixture: Vec::new(),
        lines: FxHashMap::default(),
        indices: Vec::new(),
        below: Vec::new(),
        differences: Vec::new(),
    };
    let mut random = |count| (0..count).map(|_| grid.field.random(&mut grid.rng)).collect();
    let (point, mixture): (Vec<u32>, _) = (random(axes.len()), random(sampler.order() + 1));
    let Sample::Relations(witness) = sampler.at(std::slice::from_ref(&point)) else {
        return Err(Failure::Unlucky);
    };
    grid.mixture = mixture;
    grid.scale = witness.iter().position(|&p| p != 0).unwrap_or(0);
    grid.explore()?;
    let image = grid.terms()?;

    let field = grid.field;
    let mut values = vec![0; grid.width];
    for (key, c) in &image {
        let powers = point.iter().zip(axes).zip(&key[1..]);
        let powers = powers.map(|((&x, a), &i)| field.pow(x, u64::from(a.step) * u64::from(i)));
        let sum = &mut values[key[0] as usize];
        *sum = field.add(*sum, powers.fold(*c, |a, b| field.mul(a, b)));
    }
    let scale = values[grid.scale];
    let agrees = scale != 0 && witness.iter().map(|&p| field.mul(p, scale)).eq(values);
    if agrees { Ok(image) } else { Err(Failure::Unlucky) }
}

impl Grid<'_> {
    fn add_nodes(&mut self, axis: usize, count: usize) {
        let nodes = &mut self.nodes[axis];
        while nodes.values.len() < count {
            let value = self.field.random(&mut self.rng);
            let coordinate = self.field.pow(value, self.axes[axis].step.into());
            if value != 0 && !nodes.coordinates.contains(&coordinate) {
                nodes.values.push(value);
                nodes.coordinates.push(coordinate);
            }
        }
    }

    fn add_newton_rows(&mut self, axis: usize, count: usize) -> Attempt<()> {
        self.add_nodes(axis, count);
        let (field, nodes) = (self.field, &mut self.nodes[axis]);
        for j in nodes.newton.len()..count {
            self.context.reserve(2 * (j as u128).pow(2), "the interpolation table")?;
            let mut row = vec![1];
            for (i, &earlier) in nodes.coordinates[..j].iter().enumerate() {
                row.push(field.mul(row[i], field.sub(nodes.coordinates[j], earlier)));
            }
            nodes.inverses.push(field.inv(row[j]));
            nodes.newton.push(row);
        }
        Ok(())
    }

    /// The coefficients over P at each of these points of the grid in turn.
    fn sample(&self, indices: &[Vec<u32>]) -> Attempt<Vec<u32>> {
        let point = |index: &Vec<u32>| {
            self.nodes.iter().zip(index).map(|(nodes, &i)| nodes.values[i as usize]).collect()
        };
        let mut all = Vec::new();
        for indices in indices.chunks(LANES) {
            self.context.check()?;
            match self.sampler.at(&indices.iter().map(point).collect::<Vec<_>>()) {
                Sample::Relations(found)
                    if found.chunks(self.width).all(|p| p[self.scale] == 1) =>
                {
                    all.extend(found);
                }
                _ => return Err(Failure::Unlucky),
            }
        }
        Ok(all)
    }

    /// P along `axis` through the point with `tail` on the later axes; 1 at the first node.
    fn line(&mut self, axis: usize, tail: &[u32]) -> Attempt<ModularPolynomial> {
        let field = self.field;
        let index = |i: usize| [&vec![0; axis][..], &[i as u32], tail].concat();
        let known = self.nodes[axis].line_length;
        let (mut values, mut count) = (Vec::new(), known.unwrap_or(4));
        loop {
            self.add_nodes(axis, count);
            let samples = self.sample(&(values.len()..count).map(index).collect::<Vec<_>>())?;
            for relation in samples.chunks(self.width) {
                let terms = relation.iter().zip(&self.mixture);
                values.push(terms.fold(0, |sum, (&p, &c)| field.mul_add(p, c, sum)));
            }
            let nodes = &mut self.nodes[axis];
            let points = &nodes.coordinates[..count];
            let fraction = if known.is_some() {
                nodes.lagrange.get_or_insert_with(|| Lagrange::new(field, points)).fraction(&values)
            } else {
                let modulus = ModularPolynomial::from_roots(field, points);
                ModularPolynomial::interpolate(field, points, &values).fraction(&modulus, 2)
            };
            match fraction {
                Some((numerator, denominator)) => {
                    let length = numerator.coefficients().len() + denominator.coefficients().len();
                    let inverse = field.inv(denominator.evaluate(points[0]));
                    nodes.line_length.get_or_insert(length);
                    return Ok(denominator.scale(inverse));
                }
                None if known.is_some() => return Err(Failure::Unlucky),
                None => count += count / 2,
            }
            self.context.reserve(2 * (count as u128).pow(2), "the interpolation table")?;
        }
    }

    fn scale_from_lines(&mut self, index: &[u32]) -> Attempt<u32> {
        let mut value = 1;
        for axis in (0..index.len()).filter(|&axis| index[axis] > 0) {
            let tail = &index[axis + 1..];
            if !self.lines.contains_key(tail) {
                let line = self.line(axis, tail)?;
                self.lines.insert(tail.to_vec(), line);
            }
            let coordinate = self.nodes[axis].coordinates[index[axis] as usize];
            value = self.field.mul(value, self.lines[tail].evaluate(coordinate));
        }
        Ok(value)
    }

    fn stage(&self, point: usize, stage: usize) -> &[u32] {
        &self.differences[(point * (self.axes.len() + 1) + stage) * self.width..][..self.width]
    }

    /// The points from `start` down to the wall along an axis.
    fn chain(&self, start: Option<usize>, axis: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(start, move |&point| self.below[point * self.axes.len() + axis])
    }

    /// Visits, level by level, every point below which some coefficient still has differences.
    fn explore(&mut self) -> Attempt<()> {
        let dimension = self.axes.len();
        let mut level = vec![(vec![0; dimension], vec![None; dimension])];
        while !level.is_empty() {
            let first = self.indices.len();
            self.context.report("interpolating", || format!("{first} points"));
            let (mut indices, mut places) = (Vec::new(), Vec::new());
            for (index, below) in level {
                let is_open =
                    |k: usize| below.iter().flatten().all(|&p| self.stage(p, dimension)[k] != 0);
                let open: Vec<bool> = (0..self.width).map(is_open).collect();
                if open.contains(&true) {
                    for (axis, &i) in index.iter().enumerate() {
                        self.add_newton_rows(axis, i as usize + 1)?;
                    }
                    indices.push(index);
                    places.push((below, open));
                }
            }
            let samples = self.sample(&indices)?;
            let samples = indices.into_iter().zip(samples.chunks(self.width));
            for ((index, relation), (below, open)) in samples.zip(places) {
                self.context.check()?;
                self.visit(index, relation, &below, &open)?;
            }
            let mut next: FxHashMap<Vec<u32>, Vec<Option<usize>>> = FxHashMap::default();
            for point in first..self.indices.len() {
                for axis in 0..dimension {
                    let mut index = self.indices[point].clone();
                    index[axis] += 1;
                    next.entry(index).or_insert_with(|| vec![None; dimension])[axis] = Some(point);
                }
            }
            level = next.into_iter().collect();
            level.retain(|(index, below)| {
                index.iter().zip(below).all(|(&i, below)| i == 0 || below.is_some())
            });
        }
        Ok(())
    }

    /// Computes the differences at a new point for P and the `open` coefficients.
    fn visit(
        &mut self,
        index: Vec<u32>,
        relation: &[u32],
        below: &[Option<usize>],
        open: &[bool],
    ) -> Attempt<()> {
        let (field, width) = (self.field, self.width);
        let wanted: Vec<usize> = (0..width).filter(|&k| open[k] || k == self.scale).collect();
        // What the earlier points on each axis contribute.
        let mut sums = vec![0; index.len() * width];
        for (axis, &i) in index.iter().enumerate() {
            let row = &self.nodes[axis].newton[i as usize];
            let sums = &mut sums[axis * width..][..width];
            for (point, &weight) in self.chain(below[axis], axis).zip(row.iter().rev().skip(1)) {
                let earlier = self.stage(point, axis + 1);
                for &k in &wanted {
                    sums[k] = field.mul_add(earlier[k], weight, sums[k]);
                }
            }
        }
        let scale = if open[self.scale] {
            self.scale_from_lines(&index)?
        } else {
            index.iter().enumerate().rfold(0, |value, (axis, &i)| {
                let diagonal = self.nodes[axis].newton[i as usize][i as usize];
                field.mul_add(value, diagonal, sums[axis * width + self.scale])
            })
        };
        let mut values = vec![0; width];
        wanted.iter().for_each(|&k| values[k] = field.mul(relation[k], scale));
        self.differences.extend(&values);
        for (axis, &i) in index.iter().enumerate() {
            let inverse = self.nodes[axis].inverses[i as usize];
            for &k in &wanted {
                values[k] = field.mul(field.sub(values[k], sums[axis * width + k]), inverse);
            }
            self.differences.extend(&values);
        }
        self.below.extend(below);
        self.indices.push(index);
        Ok(())
    }

    /// Expands the Newton form, one axis at a time.
    fn terms(&self) -> Attempt<Image> {
        let (field, width, dimension) = (self.field, self.width, self.axes.len());
        let points = 0..self.indices.len();
        let mut values: Vec<u32> = points.flat_map(|p| self.stage(p, dimension)).copied().collect();
        for (axis, nodes) in self.nodes.iter().enumerate() {
            let mut basis = vec![ModularPolynomial::one(field)];
            for (i, &node) in nodes.coordinates[..nodes.newton.len()].iter().enumerate() {
                basis.push(&basis[i] * &ModularPolynomial::linear(field, node));
            }
            for (point, index) in self.indices.iter().enumerate() {
                self.context.check()?;
                let (lower, own) = values.split_at_mut(point * width);
                let weights = basis[index[axis] as usize].coefficients().iter().rev();
                for (target, &weight) in self.chain(Some(point), axis).zip(weights).skip(1) {
                    for (sum, &value) in lower[target * width..].iter_mut().zip(&own[..width]) {
                        *sum = field.mul_add(value, weight, *sum);
                    }
                }
            }
        }
        let mut image = Image::new();
        for (index, values) in self.indices.iter().zip(values.chunks(width)) {
            let terms = (0..).zip(values).filter(|(_, c)| **c != 0);
            image.extend(terms.map(|(k, &c)| ([&[k], &index[..]].concat(), c)));
        }
        image.sort_unstable_by(|a, b| b.cmp(a));
        Ok(image)
    }
}
