//! The points that are not optimal in their fibers, ties apart.

use std::collections::BTreeSet;

use weyl_context::{Context, Result};

use super::basis::{Basis, subtract_wide};
use super::index::{MonomialIndex, Query};

impl Basis {
    /// The minimal points whose fibers hold a point of strictly lower cost. The basis must be
    /// complete, with all variables restricted.
    ///
    /// These generate the largest monomial ideal in the initial ideal for the cost alone: the
    /// leading monomials of the vectors with a positive cost, closed under the moves of cost 0.
    pub fn improvable(&self, context: &Context) -> Result<Vec<Vec<i64>>> {
        let n = self.layout.restricted;
        let (ties, gains): (Vec<&[i64]>, Vec<&[i64]>) =
            (0..self.len()).map(|number| self.packed(number)).partition(|u| u[n + 1] == 0);
        let ranked = |point: Vec<i64>| (point.iter().map(|&e| i128::from(e)).sum::<i128>(), point);
        let lead = |u: &&[i64]| ranked(u[..n].iter().map(|&e| e.max(0)).collect());
        let mut waiting: BTreeSet<(i128, Vec<i64>)> = gains.iter().map(lead).collect();
        let (mut index, mut found) = (MonomialIndex::new(n), Vec::new());
        let (mut own, mut other) = (Query::default(), Query::default());
        while let Some((_, point)) = waiting.pop_first() {
            if index.divisor(own.set(&point, 1)).is_some() {
                continue;
            }
            context.check()?;
            context.report("non-optimal points", || format!("{} generators", found.len()));
            index.remove_multiples(&own.sparse, |number| found[number] = None);
            index.insert(&own);
            for (tie, sign) in ties.iter().flat_map(|tie| [(tie, 1), (tie, -1)]) {
                if own.sparse.iter().any(|&(j, _)| tie[j] * sign > 0) {
                    let multiple = point.iter().zip(*tie).map(|(&e, t)| e.max(t * sign));
                    let mut moved: Vec<i64> = multiple.collect();
                    subtract_wide(&mut moved, tie, sign)?;
                    if index.divisor(other.set(&moved, 1)).is_none() {
                        waiting.insert(ranked(moved));
                    }
                }
            }
            found.push(Some(point));
        }
        Ok(found.into_iter().flatten().collect())
    }
}
