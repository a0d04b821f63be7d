//! The linear relation among y, y′, …, y⁽ʳ⁾ at one point modulo a prime.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use weyl_arith::field::PrimeField;
use weyl_arith::multivariate::MultiPoly;

use super::curve::{Curve, Y};
use super::symmetry::Symmetry;

pub enum Sample {
    /// The only relation, scaled so that its first nonzero entry is 1.
    Relation(Vec<u32>),
    /// There is none, which proves that there is none over Q either.
    Independent,
    /// The curve loses degree at this point, or has a relation of lower order.
    Special,
}

/// Evaluates f, f_y and the numerators of the derivatives at points of the axes.
pub struct Sampler {
    pub field: PrimeField,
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
        let (mut powers, mut monomials) = (Vec::new(), Vec::new());
        let (mut seen_powers, mut seen_monomials) = Default::default();
        let compile = |polynomial: &MultiPoly| {
            let terms = polynomial.terms().map(|(e, c)| {
                let factors = symmetry.axes.iter().map(|axis| e[axis.variable]).enumerate();
                let factors = factors.filter(|&(_, exponent)| exponent > 0);
                let monomial = factors.map(|p| intern(p, &mut powers, &mut seen_powers)).collect();
                let monomial = intern(monomial, &mut monomials, &mut seen_monomials);
                (e[Y] as usize, monomial, field.of_integer(c))
            });
            terms.collect()
        };
        let all = [&curve.f, &curve.f_y].into_iter().chain(&curve.numerators[..=order]);
        let polynomials = all.map(compile).collect();
        Sampler { field, powers, monomials, polynomials, stepped_x: symmetry.stepped_x() }
    }

    pub fn order(&self) -> usize {
        self.polynomials.len() - 3
    }

    pub fn at(&self, point: &[u32]) -> Sample {
        let field = self.field;
        let powers: Vec<u32> =
            self.powers.iter().map(|&(axis, e)| field.pow(point[axis], e.into())).collect();
        let product = |factors: &Vec<usize>| {
            factors.iter().map(|&i| powers[i]).reduce(|a, b| field.mul(a, b)).unwrap_or(1)
        };
        let monomials: Vec<u32> = self.monomials.iter().map(product).collect();
        let evaluate = |which: usize| {
            let terms = &self.polynomials[which];
            let mut values = vec![0; terms.first().map_or(0, |term| term.0 + 1)];
            for &(power, monomial, c) in terms {
                values[power] = field.mul_add(c, monomials[monomial], values[power]);
            }
            values
        };
        let Some(algebra) = Quotient::new(field, &evaluate(0)) else { return Sample::Special };

        // Column k is y⁽ᵏ⁾ times f_y^(2r−1).
        let order = self.order();
        let f_y = algebra.reduce(evaluate(1));
        let square = algebra.mul(&f_y, &f_y);
        let mut columns: Vec<_> = (0..=order).map(|k| algebra.reduce(evaluate(2 + k))).collect();
        let mut factor = square.clone();
        for k in (1..order).rev() {
            if k + 1 < order {
                factor = algebra.mul(&factor, &square);
            }
            columns[k] = algebra.mul(&columns[k], &factor);
        }
        if order > 1 {
            columns[0] = algebra.mul(&columns[0], &factor);
        }
        if order > 0 {
            columns[0] = algebra.mul(&columns[0], &f_y);
        }

        let mut relation = match last_column_relation(field, columns) {
            Sample::Relation(relation) => relation,
            other => return other,
        };
        if let Some(axis) = self.stepped_x {
            for (power, entry) in relation.iter_mut().rev().enumerate() {
                *entry = field.mul(*entry, field.pow(point[axis], power as u64));
            }
        }
        let scale = field.inv(relation.iter().copied().find(|&p| p != 0).unwrap_or(1));
        Sample::Relation(relation.into_iter().map(|p| field.mul(p, scale)).collect())
    }
}

/// F_p[y] / (f).
struct Quotient {
    field: PrimeField,
    degree: usize,
    /// The nonzero terms of the remainder of y^degree.
    tail: Vec<(usize, u32)>,
}

impl Quotient {
    fn new(field: PrimeField, f: &[u32]) -> Option<Quotient> {
        let (&leading, rest) = f.split_last().filter(|(leading, _)| **leading != 0)?;
        let scale = field.neg(field.inv(leading));
        let tail = rest.iter().map(|&c| field.mul(c, scale)).enumerate().filter(|t| t.1 != 0);
        Some(Quotient { field, degree: rest.len(), tail: tail.collect() })
    }

    fn reduce(&self, mut a: Vec<u32>) -> Vec<u32> {
        for top in (self.degree..a.len()).rev() {
            let (factor, window) = (a[top], &mut a[top - self.degree..top]);
            if factor != 0 {
                for &(i, c) in &self.tail {
                    window[i] = self.field.mul_add(factor, c, window[i]);
                }
            }
        }
        a.resize(self.degree, 0);
        a
    }

    fn mul(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        let mut product = vec![0; 2 * self.degree - 1];
        for (i, &factor) in a.iter().enumerate().filter(|(_, a)| **a != 0) {
            for (sum, &c) in product[i..].iter_mut().zip(b) {
                *sum = self.field.mul_add(factor, c, *sum);
            }
        }
        self.reduce(product)
    }
}

/// Expresses the last column in the others, by elimination without divisions.
fn last_column_relation(field: PrimeField, mut columns: Vec<Vec<u32>>) -> Sample {
    let (height, count) = (columns[0].len(), columns.len());
    // Below each column stands the combination of the original columns that it is.
    for (k, column) in columns.iter_mut().enumerate() {
        column.extend((0..=k).map(|i| u32::from(i == k)));
    }
    for k in 0..count {
        let (done, rest) = columns.split_at_mut(k + 1);
        let column = &done[k];
        let Some(row) = column[..height].iter().position(|&c| c != 0) else {
            return if rest.is_empty() {
                Sample::Relation(column[height..].to_vec())
            } else {
                Sample::Special
            };
        };
        let pivot = u64::from(column[row]);
        for other in rest.iter_mut().filter(|other| other[row] != 0) {
            let factor = u64::from(field.neg(other[row]));
            for (entry, &c) in other.iter_mut().zip(column) {
                *entry = field.reduce(pivot * u64::from(*entry) + factor * u64::from(c));
            }
            if let Some(own) = other.last_mut() {
                *own = field.reduce(pivot * u64::from(*own));
            }
        }
    }
    Sample::Independent
}
