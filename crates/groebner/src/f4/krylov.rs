//! Normal forms and minimal polynomials modulo primes.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::sync::Arc;

use weyl_context::Context;

use super::{Builder, Element, Products, Reducers};
use crate::linalg::{Evaluated, Moduli};
use crate::packed::{Attempt, Layout, Monomial, Stop};

/// Monomials and their coefficients, in descending order.
pub type Terms<M, const K: usize> = (Vec<M>, Vec<[u32; K]>);

/// The quotient by a left ideal or submodule with a known monic Gröbner basis.
pub struct Quotient<'a, M, const K: usize> {
    layout: &'a Layout<M>,
    moduli: &'a Moduli<K>,
    values: Vec<Vec<[u32; K]>>,
    reducers: Reducers<M>,
    cache: Products<M>,
    context: &'a Context,
}

impl<'a, M: Monomial, const K: usize> Quotient<'a, M, K> {
    pub fn new(
        layout: &'a Layout<M>,
        basis: &[Arc<Element<M>>],
        moduli: &'a Moduli<K>,
        values: Vec<Vec<[u32; K]>>,
        context: &'a Context,
    ) -> Self {
        let (reducers, cache) = (Reducers::new(layout, basis.to_vec()), Products::new());
        Quotient { layout, moduli, values, reducers, cache, context }
    }

    /// The normal form of each product of a quotient of monomials and a nonzero element.
    fn reduce(
        &mut self,
        dividends: Vec<Terms<M, K>>,
        multipliers: &[M],
    ) -> Attempt<Vec<Terms<M, K>>> {
        self.cache.make_room();
        let first = self.values.len();
        let mut elements = Vec::new();
        for (monomials, values) in dividends {
            elements.push(Element::new(self.layout, self.values.len() as u32, monomials));
            self.values.push(values);
        }
        let mut builder = Builder::new(self.layout, &self.reducers, &self.cache, self.context);
        for element in &elements {
            for multiplier in multipliers {
                builder.add_row(element, &element.monomials[0].times(multiplier))?;
            }
        }
        let (matrix, free) = builder.finish()?;
        let rows: Vec<usize> = (0..matrix.rows.len()).collect();
        let evaluated =
            Evaluated::new(&matrix, self.moduli, &|id| &self.values[id as usize], self.context)?;
        let batches = evaluated.reduce(&rows, false, |batch| batch.remainders)?;
        // The numbers stay taken, since the cache knows products by them.
        self.values[first..].fill(Vec::new());
        let terms = |row: usize| {
            let row = batches[row / Moduli::<K>::SLOTS].slot::<K>(row % Moduli::<K>::SLOTS);
            (row.columns.iter().map(|&place| free[place as usize].clone()).collect(), row.values)
        };
        Ok(rows.into_iter().map(terms).collect())
    }

    /// The normal forms of nonzero elements.
    pub fn normal_forms(&mut self, dividends: Vec<Terms<M, K>>) -> Attempt<Vec<Terms<M, K>>> {
        let one = self.layout.one()?;
        self.reduce(dividends, &[one.over(&one)])
    }

    /// The plain residues of the monic minimal polynomial of `element`, from the constant term up.
    pub fn minimal_polynomial(
        &mut self,
        element: &Terms<M, K>,
        max_degree: usize,
    ) -> Attempt<Option<Vec<[u32; K]>>> {
        let (moduli, one) = (self.moduli, self.layout.one()?);
        let multipliers: Vec<M> = element.0.iter().map(|monomial| monomial.over(&one)).collect();
        let mut powers = Dependence { moduli, columns: BTreeMap::new(), pivots: Vec::new() };
        let mut power = self.normal_forms(vec![(vec![one], vec![moduli.one])])?.remove(0);
        for degree in 0..=max_degree {
            self.context.report("minimal polynomial", || {
                format!("power {degree} has {} terms", power.0.len())
            });
            if let Some(relation) = powers.push(&power, self.context)? {
                return Ok(Some(relation));
            }
            if degree == max_degree {
                break;
            }
            let mut sum: BTreeMap<M, [u32; K]> = BTreeMap::new();
            for ((monomials, mut values), &factor) in
                self.reduce(vec![power], &multipliers)?.into_iter().zip(&element.1)
            {
                moduli.scale(&mut values, factor);
                for (monomial, value) in monomials.into_iter().zip(values) {
                    let total = sum.entry(monomial).or_insert([0; K]);
                    *total = from_fn(|k| moduli.fields[k].add(total[k], value[k]));
                }
            }
            power = sum.into_iter().rev().filter(|term| term.1 != [0; K]).unzip();
        }
        Ok(None)
    }
}

/// Finds the first linear relation among elements, by dense elimination.
struct Dependence<'a, M, const K: usize> {
    moduli: &'a Moduli<K>,
    columns: BTreeMap<M, usize>,
    /// A leading column, the row, and the combination of the elements that gives the row.
    pivots: Vec<(usize, [Vec<[u32; K]>; 2])>,
}

impl<M: Monomial, const K: usize> Dependence<'_, M, K> {
    fn push(
        &mut self,
        (monomials, values): &Terms<M, K>,
        context: &Context,
    ) -> Attempt<Option<Vec<[u32; K]>>> {
        let moduli = self.moduli;
        let mut row = vec![[0; K]; self.columns.len() + monomials.len()];
        for (monomial, &value) in monomials.iter().zip(values) {
            let next = self.columns.len();
            row[*self.columns.entry(monomial.clone()).or_insert(next)] = value;
        }
        row.truncate(self.columns.len());
        let mut combination = vec![[0; K]; self.pivots.len()];
        combination.push(moduli.one);
        let mut parts = [row, combination];
        for (lead, pivot) in &self.pivots {
            context.check()?;
            let factor = parts[0][*lead];
            for (part, pivot) in parts.iter_mut().zip(pivot).filter(|_| factor != [0; K]) {
                let mut multiple = pivot.clone();
                moduli.scale(&mut multiple, factor);
                for (value, multiple) in part.iter_mut().zip(multiple) {
                    *value = from_fn(|k| moduli.fields[k].sub(value[k], multiple[k]));
                }
            }
        }
        let Some(lead) = parts[0].iter().position(|&value| value != [0; K]) else {
            let [_, mut relation] = parts;
            moduli.decode_all(&mut relation);
            return Ok(Some(relation));
        };
        let inverse = moduli.invert(parts[0][lead]).ok_or(Stop::Unlucky)?;
        parts.iter_mut().for_each(|part| moduli.scale(part, inverse));
        self.pivots.push((lead, parts));
        Ok(None)
    }
}
