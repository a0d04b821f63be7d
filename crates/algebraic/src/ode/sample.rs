//! The linear relation among y, y′, …, y⁽ʳ⁾ at points modulo a prime.

use std::array::from_fn;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use weyl_arith::field::PrimeField;
use weyl_arith::multivariate::MultiPoly;

use super::curve::{Curve, Y};
use super::lanes::Montgomery;
use super::symmetry::Symmetry;

/// Points that are sampled together, and how few are better sampled one by one.
pub const LANES: usize = 16;
const FEW: usize = 3;

pub enum Sample {
    /// The only relation at each point in turn, scaled so that its first nonzero entry is 1.
    Relations(Vec<u32>),
    /// There is none, which proves that there is none over Q either.
    Independent,
    /// At some point the curve loses degree, or the elimination takes another course.
    Special,
}

/// Evaluates f, f_y and the numerators of the derivatives at points of the axes.
pub struct Sampler {
    pub field: PrimeField,
    arithmetic: Montgomery,
    /// The distinct powers, as (axis, exponent).
    powers: Vec<(usize, u32)>,
    /// The distinct monomials, as lists of powers.
    monomials: Vec<Vec<usize>>,
    /// The terms of each polynomial as (power of y, monomial, coefficient), highest power first.
    polynomials: Vec<Vec<(usize, usize, u32)>>,
    stepped_x: Option<usize>,
}

/// The position of `key` in `list`, where it is appended if it is new.
fn intern<K: Clone + Eq + Hash>(
    key: K,
    list: &mut Vec<K>,
    seen: &mut FxHashMap<K, usize>,
) -> usize {
    *seen.entry(key).or_insert_with_key(|key| {
        list.push(key.clone());
        list.len() - 1
    })
}

impl Sampler {
    pub fn new(curve: &Curve, order: usize, symmetry: &Symmetry, field: PrimeField) -> Sampler {
        let arithmetic = Montgomery::new(field);
        let (mut powers, mut monomials) = (Vec::new(), Vec::new());
        let (mut seen_powers, mut seen_monomials) = Default::default();
        let compile = |polynomial: &MultiPoly| {
            let terms = polynomial.terms().map(|(e, c)| {
                let factors = symmetry.axes.iter().map(|axis| e[axis.variable]).enumerate();
                let factors = factors.filter(|&(_, exponent)| exponent > 0);
                let monomial = factors.map(|p| intern(p, &mut powers, &mut seen_powers)).collect();
                let monomial = intern(monomial, &mut monomials, &mut seen_monomials);
                (e[Y] as usize, monomial, arithmetic.stored(field.of_integer(c)))
            });
            terms.collect()
        };
        let all = [&curve.f, &curve.f_y].into_iter().chain(&curve.numerators[..=order]);
        let polynomials = all.map(compile).collect();
        Sampler {
            field,
            arithmetic,
            powers,
            monomials,
            polynomials,
            stepped_x: symmetry.stepped_x(),
        }
    }

    pub fn order(&self) -> usize {
        self.polynomials.len() - 3
    }

    /// Samples up to [`LANES`] points.
    pub fn at(&self, points: &[Vec<u32>]) -> Sample {
        let mut relations = Vec::with_capacity(points.len() * (self.order() + 1));
        let outcome = match points.len() {
            0..=FEW => {
                points.chunks(1).try_for_each(|point| self.append::<1>(point, &mut relations))
            }
            _ => self.append::<LANES>(points, &mut relations),
        };
        outcome.err().unwrap_or(Sample::Relations(relations))
    }

    fn append<const N: usize>(
        &self,
        points: &[Vec<u32>],
        relations: &mut Vec<u32>,
    ) -> Result<(), Sample> {
        let ring = self.arithmetic;
        // Spare lanes repeat a point.
        let coordinate = |axis: usize| from_fn(|i| ring.stored(points[i % points.len()][axis]));
        let point: Vec<[u32; N]> = (0..points[0].len()).map(coordinate).collect();
        let mut relation =
            last_column_relation(ring, self.columns(&point).ok_or(Sample::Special)?)?;
        if let Some(axis) = self.stepped_x {
            for (power, entry) in (0..).zip(relation.iter_mut().rev()) {
                *entry = ring.mul(entry, &ring.pow(&point[axis], power));
            }
        }
        let first = relation.iter().find(|entry| **entry != [0; N]);
        let scale = first.and_then(|entry| ring.plain_inverses(entry)).ok_or(Sample::Special)?;
        for (i, &scale) in scale.iter().enumerate().take(points.len()) {
            relations.extend(relation.iter().map(|entry| self.field.mul(entry[i], scale)));
        }
        Ok(())
    }

    /// The derivatives y⁽ᵏ⁾ times f_y^(2r−1), modulo f.
    fn columns<const N: usize>(&self, point: &[[u32; N]]) -> Option<Vec<Vec<[u32; N]>>> {
        let ring = self.arithmetic;
        let powers: Vec<_> =
            self.powers.iter().map(|&(axis, e)| ring.pow(&point[axis], e)).collect();
        let product = |factors: &Vec<usize>| {
            let product = factors.iter().map(|&i| powers[i]).reduce(|a, b| ring.mul(&a, &b));
            product.unwrap_or([ring.one; N])
        };
        let monomials: Vec<_> = self.monomials.iter().map(product).collect();
        let evaluate = |which: usize| {
            let terms = &self.polynomials[which];
            let mut values = vec![[0; N]; terms.first().map_or(0, |term| term.0 + 1)];
            for &(power, monomial, c) in terms {
                values[power] = ring.mul_add(&[c; N], &monomials[monomial], &values[power]);
            }
            values
        };
        let algebra = Quotient::new(ring, &evaluate(0))?;

        let order = self.order();
        let f_y = algebra.reduce(evaluate(1));
        let square = algebra.mul(&f_y, &f_y);
        let mut columns: Vec<_> = (0..=order).map(|k| algebra.reduce(evaluate(2 + k))).collect();
        let mut factor = square.clone();
        for k in (1..order).rev() {
            if k + 1 < order {
                factor = algebra.mul(&square, &factor);
            }
            columns[k] = algebra.mul(&columns[k], &factor);
        }
        if order > 0 {
            columns[0] = algebra.mul(&columns[0], &f_y);
        }
        if order > 1 {
            columns[0] = algebra.mul(&columns[0], &factor);
        }
        Some(columns)
    }
}

/// F_p[y] / (f).
struct Quotient<const N: usize> {
    ring: Montgomery,
    degree: usize,
    /// The nonzero terms of the remainder of y^degree.
    tail: Vec<(usize, [u32; N])>,
}

impl<const N: usize> Quotient<N> {
    fn new(ring: Montgomery, f: &[[u32; N]]) -> Option<Quotient<N>> {
        let (leading, rest) = f.split_last()?;
        let scale = ring.neg(&ring.inverses(leading)?);
        let tail = rest.iter().enumerate().filter(|(_, c)| **c != [0; N]);
        let tail = tail.map(|(i, c)| (i, ring.mul(c, &scale))).collect();
        Some(Quotient { ring, degree: rest.len(), tail })
    }

    fn reduce(&self, mut a: Vec<[u32; N]>) -> Vec<[u32; N]> {
        for top in (self.degree..a.len()).rev() {
            let (factor, window) = (a[top], &mut a[top - self.degree..top]);
            if factor != [0; N] {
                for (i, c) in &self.tail {
                    window[*i] = self.ring.mul_add(&factor, c, &window[*i]);
                }
            }
        }
        a.resize(self.degree, [0; N]);
        a
    }

    /// It skips the zeros of `a`.
    fn mul(&self, a: &[[u32; N]], b: &[[u32; N]]) -> Vec<[u32; N]> {
        let mut product = vec![[0; N]; 2 * self.degree - 1];
        for (i, factor) in a.iter().enumerate().filter(|(_, a)| **a != [0; N]) {
            for (sum, c) in product[i..].iter_mut().zip(b) {
                *sum = self.ring.mul_add(factor, c, sum);
            }
        }
        self.reduce(product)
    }
}

/// Expresses the last column in the others, by elimination without divisions.
fn last_column_relation<const N: usize>(
    ring: Montgomery,
    mut columns: Vec<Vec<[u32; N]>>,
) -> Result<Vec<[u32; N]>, Sample> {
    let height = columns[0].len();
    // Below each column stands the combination of the original columns that it is.
    for (k, column) in columns.iter_mut().enumerate() {
        column.resize(height + k, [0; N]);
        column.push([ring.one; N]);
    }
    for k in 0..columns.len() {
        let (done, rest) = columns.split_at_mut(k + 1);
        let column = &done[k];
        let pivot = column[..height].iter().enumerate().find(|(_, c)| **c != [0; N]);
        let (row, pivot) = match pivot {
            Some((row, pivot)) if !pivot.contains(&0) => (row, pivot),
            None if rest.is_empty() => return Ok(column[height..].to_vec()),
            _ => return Err(Sample::Special),
        };
        for other in rest.iter_mut().filter(|other| other[row] != [0; N]) {
            let factor = ring.neg(&other[row]);
            for (entry, c) in other.iter_mut().zip(column) {
                *entry = ring.dot([pivot, entry, &factor, c]);
            }
            if let Some(own) = other.last_mut() {
                *own = ring.mul(pivot, own);
            }
        }
    }
    Err(Sample::Independent)
}
