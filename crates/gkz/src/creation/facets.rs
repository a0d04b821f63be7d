//! Theorem 3.2: a b-polynomial from the facets, and the element h that it needs.
//!
//! Let S be the points of ZA in the cone. An h is valid if h + S ⊆ NA, which is (3.7). S is the
//! union of finitely many g + NA, so it is enough to test each h + g.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use weyl_arith::int::{Int, bigs, combination, dot, ints};
use weyl_arith::integer::clear_denominators;
use weyl_context::{Context, Error, Result};

use super::Creation;
use crate::arrangement::linear;
use crate::indicial::support_at;
use crate::number::{integral, tuple};
use crate::{Gkz, Number};

/// So many points of NA are tried as h, in the order of the degree of b_h.
const SEARCH_BUDGET: usize = 20_000;

impl Gkz {
    /// Algorithm 3.2 for the polynomial b_h of SST's Theorem 3.2: the product of F(s) − m over
    /// the support functions F of the facets and 0 ≤ m < F(h + a_i). An `h` that violates (3.7) is
    /// refused; [`Gkz::conductor`] finds a valid one.
    pub fn creation_by_facets(
        &self,
        column: usize,
        h: &[impl Number],
        context: &Context,
    ) -> Result<Creation> {
        self.check_column(column)?;
        let h = integral(&self.row_vector(h, "h")?)
            .ok_or_else(|| Error::input("h must be integral"))?;
        if let Some(missed) = self.missed(&h, &self.normalizers(context)?, context)? {
            return Err(Error::hypothesis(format!(
                "h = {} violates (3.7): h + {} is not a sum of columns",
                tuple(&h),
                tuple(missed)
            )));
        }
        let mut factors = Vec::new();
        for facet in self.semigroup(context)?.facets() {
            let count = support_at(facet, &bigs(&h)).to_integer() + &facet.values[column];
            let count = count.to_u64().unwrap_or(u64::MAX);
            let what = format!("the polynomial b_h, with {count} factors or more,");
            context.reserve(u128::from(count).pow(2), &what)?;
            for m in 0..count {
                factors.push(linear(self.parameter_ring(), &facet.support, -m.to_rational())?);
            }
        }
        factors.sort_by_key(|f| std::cmp::Reverse(f.term(0).exponents.to_vec()));
        self.divide(factors, &self.unit(column, 1), context)
    }

    /// An h ∈ NA that moves every point of ZA in the cone into NA, which is SST's (3.7). It is 0
    /// exactly if A is normal. No column can be taken from it, and unless the search grows too
    /// long, it makes the degree of b_h least.
    pub fn conductor(&self, context: &Context) -> Result<Vec<BigInt>> {
        let generators = self.normalizers(context)?;
        let is_valid = |h: &[Int]| Ok(self.missed(h, &generators, context)?.is_none());
        let columns = self.matrix().exact().transpose().rows;
        let facets = self.semigroup(context)?.facets();
        let degree = |j: usize| facets.iter().map(|facet| &facet.values[j]).sum::<BigInt>();
        let degrees: Vec<BigInt> = (0..columns.len()).map(degree).collect();
        let mut waiting = BTreeSet::from([(BigInt::ZERO, vec![Int::ZERO; self.rows()])]);
        for _ in 0..SEARCH_BUDGET {
            let Some((degree, h)) = waiting.pop_first() else { break };
            if is_valid(&h)? {
                return Ok(bigs(&h));
            }
            let steps = columns.iter().zip(&degrees).filter(|(_, own)| own.is_positive());
            waiting.extend(steps.map(|(a, own)| (&degree + own, plus(&h, a, 1))));
        }
        // Every point deep enough in the cone is valid.
        let mut h = self.matrix().exact().apply(&vec![Int::ONE; columns.len()]);
        while !is_valid(&h)? {
            h = plus(&h, &h, 1);
        }
        for (a, _) in columns.iter().zip(&degrees).filter(|(_, own)| own.is_positive()) {
            while is_valid(&plus(&h, a, -1))? {
                h = plus(&h, a, -1);
            }
        }
        Ok(bigs(&h))
    }

    /// The first generator g with h + g outside NA.
    fn missed<'a>(
        &self,
        h: &[Int],
        generators: &'a [Vec<Int>],
        context: &Context,
    ) -> Result<Option<&'a [Int]>> {
        for generator in generators {
            context.check()?;
            if self.point(&plus(h, generator, 1), context)?.is_none() {
                return Ok(Some(generator));
            }
        }
        Ok(None)
    }

    /// The generators of S as a module over NA, 0 first: the points from which no column can be
    /// taken within the cone. Their summands are such points too.
    fn normalizers(&self, context: &Context) -> Result<Vec<Vec<Int>>> {
        let semigroup = self.semigroup(context)?;
        let mut generators = vec![vec![Int::ZERO; self.rows()]];
        if semigroup.hole(context)?.is_none() {
            return Ok(generators);
        }
        if semigroup.lineality_dimension() > 0 {
            return Err(Error::hypothesis(
                "the element h of Theorem 3.2 needs a pointed cone or a normal matrix",
            ));
        }
        let normals = semigroup.facets().iter().map(|f| ints(&clear_denominators(&f.support).0));
        let normals: Vec<Vec<Int>> = normals.collect();
        let heights = |point: &[Int]| normals.iter().map(|n| dot(n, point)).collect::<Vec<Int>>();
        let mut columns: Vec<_> = self.matrix().columns().map(|a| heights(&ints(&a))).collect();
        columns.retain(|column| column.iter().any(Int::is_positive));
        let basis = semigroup.hilbert_basis(context)?.elements;
        let (mut seen, mut next) = (BTreeSet::new(), 0);
        while let Some(generator) = generators.get(next).cloned() {
            context.check()?;
            next += 1;
            for sum in basis.iter().map(|element| plus(&generator, &ints(element), 1)) {
                let own = heights(&sum);
                let reducible = columns.iter().any(|a| a.iter().zip(&own).all(|(a, b)| a <= b));
                if !reducible && seen.insert(sum.clone()) {
                    generators.push(sum);
                }
            }
        }
        Ok(generators)
    }
}

/// a + times·b.
pub(super) fn plus(a: &[Int], b: &[Int], times: i64) -> Vec<Int> {
    combination(&Int::ONE, a, &times.into(), b)
}
