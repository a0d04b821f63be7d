//! The change of basis, over Q(x) and over F_p alike.

use weyl_arith::field::PrimeField;
use weyl_arith::multivariate::Fraction;
use weyl_context::{Context, Result};

use super::Rows;

pub(super) trait Field {
    type Element: Clone;

    /// A measure of size that is 0 only for zero.
    fn size(&self, a: &Self::Element) -> usize;
    fn quotient(&self, a: &Self::Element, b: &Self::Element) -> Result<Self::Element>;
    /// a − b·c.
    fn minus_product(
        &self,
        a: &Self::Element,
        b: &Self::Element,
        c: &Self::Element,
    ) -> Result<Self::Element>;
}

impl Field for PrimeField {
    type Element = u32;

    fn size(&self, a: &u32) -> usize {
        usize::from(*a != 0)
    }

    fn quotient(&self, a: &u32, b: &u32) -> Result<u32> {
        Ok(self.mul(*a, self.inv(*b)))
    }

    fn minus_product(&self, a: &u32, b: &u32, c: &u32) -> Result<u32> {
        Ok(self.sub(*a, self.mul(*b, *c)))
    }
}

/// The field of rational functions.
pub(super) struct Fractions<'a>(pub &'a Context);

impl Field for Fractions<'_> {
    type Element = Fraction;

    fn size(&self, a: &Fraction) -> usize {
        a.numerator().term_count() * a.denominator().term_count()
    }

    fn quotient(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        a.times(&b.inverse()?, self.0)
    }

    fn minus_product(&self, a: &Fraction, b: &Fraction, c: &Fraction) -> Result<Fraction> {
        a.minus(&b.times(c, self.0)?, self.0)
    }
}

/// Takes rows of length r, the first r of them a basis, and returns the coordinates of the
/// others in that basis; or else the index of the first row that depends on earlier ones.
pub(super) fn coordinates<F: Field>(
    field: &F,
    mut rows: Rows<F::Element>,
    rank: usize,
    context: &Context,
) -> Result<std::result::Result<Rows<F::Element>, usize>> {
    // Column operations turn the basis into the identity matrix, one row at a time.
    for k in 0..rank {
        let sizes = (k..rank).map(|column| (field.size(&rows[k][column]), column));
        let Some((_, pivot)) = sizes.filter(|&(size, _)| size > 0).min() else { return Ok(Err(k)) };
        rows.iter_mut().for_each(|row| row.swap(k, pivot));
        let (earlier, later) = rows.split_at_mut(k + 1);
        let basis_row = &earlier[k];
        let others: Vec<usize> =
            (0..rank).filter(|&c| c != k && field.size(&basis_row[c]) > 0).collect();
        for row in later.iter_mut().filter(|row| field.size(&row[k]) > 0) {
            context.check()?;
            row[k] = field.quotient(&row[k], &basis_row[k])?;
            for &column in &others {
                row[column] = field.minus_product(&row[column], &row[k], &basis_row[column])?;
            }
        }
    }
    Ok(Ok(rows.split_off(rank)))
}

/// Cuts a list of rows into `count` square matrices.
pub(super) fn split<T>(rows: Rows<T>, count: usize) -> Vec<Rows<T>> {
    let rank = rows.len().checked_div(count).unwrap_or(0);
    let mut rows = rows.into_iter();
    (0..count).map(|_| rows.by_ref().take(rank).collect()).collect()
}
