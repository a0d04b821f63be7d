//! Dense matrices over F_p or Q, which act on row vectors. Zero entries cost almost nothing.

use num_rational::BigRational;
use num_traits::Zero;
use weyl_arith::field::PrimeField;
use weyl_arith::integer;
use weyl_context::{Context, Result};

/// A field, so that one code serves the modular and the exact computation.
pub(super) trait Field: Copy {
    /// Its default value is zero.
    type Element: Clone + Default;

    /// A coefficient of an operator over this field.
    fn of(self, value: &BigRational) -> Self::Element;
    fn is_zero(value: &Self::Element) -> bool;
    fn inverse(self, value: &Self::Element) -> Self::Element;
    fn times(self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// target += a·b.
    fn add_product(self, target: &mut Self::Element, a: &Self::Element, b: &Self::Element);

    fn integer(self, value: i64) -> Self::Element {
        self.of(&BigRational::from_integer(value.into()))
    }

    /// target += factor·row.
    fn add_row(self, target: &mut [Self::Element], factor: &Self::Element, row: &[Self::Element]) {
        if !Self::is_zero(factor) {
            target.iter_mut().zip(row).for_each(|(sum, x)| self.add_product(sum, factor, x));
        }
    }
}

impl Field for PrimeField {
    type Element = u32;

    fn of(self, value: &BigRational) -> u32 {
        self.of_rational(value).expect("p divides no denominator")
    }
    fn is_zero(value: &u32) -> bool {
        *value == 0
    }
    fn inverse(self, value: &u32) -> u32 {
        self.inv(*value)
    }
    fn times(self, a: &u32, b: &u32) -> u32 {
        self.mul(*a, *b)
    }
    #[inline]
    fn add_product(self, target: &mut u32, a: &u32, b: &u32) {
        *target = self.mul_add(*a, *b, *target);
    }
    fn integer(self, value: i64) -> u32 {
        self.of_i64(value)
    }
}

/// The field Q.
#[derive(Clone, Copy)]
pub(super) struct Rationals;

impl Field for Rationals {
    type Element = BigRational;

    fn of(self, value: &BigRational) -> BigRational {
        value.clone()
    }
    fn is_zero(value: &BigRational) -> bool {
        value.is_zero()
    }
    fn inverse(self, value: &BigRational) -> BigRational {
        value.recip()
    }
    fn times(self, a: &BigRational, b: &BigRational) -> BigRational {
        integer::mul(a, b)
    }
    fn add_product(self, target: &mut BigRational, a: &BigRational, b: &BigRational) {
        if !a.is_zero() && !b.is_zero() {
            let product = BigRational::new_raw(a.numer() * b.numer(), a.denom() * b.denom());
            *target = integer::add(target, &product);
        }
    }
}

#[derive(Clone)]
pub(super) struct Dense<F: Field> {
    pub field: F,
    pub rows: Vec<Vec<F::Element>>,
    pub width: usize,
}

impl<F: Field> Dense<F> {
    pub fn zero(field: F, height: usize, width: usize) -> Self {
        Dense { field, rows: vec![vec![F::Element::default(); width]; height], width }
    }

    pub fn identity(field: F, size: usize) -> Self {
        let mut matrix = Self::zero(field, size, size);
        (0..size).for_each(|i| matrix.rows[i][i] = field.integer(1));
        matrix
    }

    pub fn is_zero(&self) -> bool {
        self.rows.iter().flatten().all(F::is_zero)
    }

    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let row = |&i: &usize| columns.iter().map(|&j| self.rows[i][j].clone()).collect();
        Dense { field: self.field, rows: rows.iter().map(row).collect(), width: columns.len() }
    }

    /// `self` with `other` on its right.
    pub fn beside(mut self, other: Self) -> Self {
        self.rows.iter_mut().zip(other.rows).for_each(|(row, more)| row.extend(more));
        self.width += other.width;
        self
    }

    /// self += factor·other.
    pub fn add(&mut self, factor: i64, other: &Self) {
        let (field, factor) = (self.field, self.field.integer(factor));
        self.rows.iter_mut().zip(&other.rows).for_each(|(a, b)| field.add_row(a, &factor, b));
    }

    /// self += factor·a·b.
    pub fn add_product(
        &mut self,
        factor: i64,
        a: &Self,
        b: &Self,
        context: &Context,
    ) -> Result<()> {
        let (field, factor) = (self.field, self.field.integer(factor));
        for (target, row) in self.rows.iter_mut().zip(&a.rows) {
            context.check()?;
            for (entry, other) in row.iter().zip(&b.rows).filter(|(x, _)| !F::is_zero(x)) {
                field.add_row(target, &field.times(&factor, entry), other);
            }
        }
        Ok(())
    }

    pub fn times(&self, other: &Self, context: &Context) -> Result<Self> {
        let mut product = Self::zero(self.field, self.rows.len(), other.width);
        product.add_product(1, self, other, context)?;
        Ok(product)
    }

    /// The reduced row echelon form without its zero rows, and its pivot columns.
    pub fn echelon(mut self, context: &Context) -> Result<(Self, Vec<usize>)> {
        let (field, minus_one) = (self.field, self.field.integer(-1));
        let mut pivots = Vec::new();
        for column in 0..self.width {
            let rank = pivots.len();
            let mut candidates = rank..self.rows.len();
            let Some(found) = candidates.find(|&i| !F::is_zero(&self.rows[i][column])) else {
                continue;
            };
            let row = self.rows.remove(found);
            let unit = field.inverse(&row[column]);
            let row: Vec<_> = row.iter().map(|entry| field.times(entry, &unit)).collect();
            for other in self.rows.iter_mut().filter(|other| !F::is_zero(&other[column])) {
                context.check()?;
                let factor = field.times(&other[column], &minus_one);
                field.add_row(&mut other[column..], &factor, &row[column..]);
            }
            self.rows.insert(rank, row);
            pivots.push(column);
        }
        self.rows.truncate(pivots.len());
        Ok((self, pivots))
    }

    /// The inverse of an invertible matrix.
    pub fn inverse(self, context: &Context) -> Result<Self> {
        self.transform(|_| true, context)
    }

    /// A basis of the left kernel of a square matrix.
    pub fn kernel(self, context: &Context) -> Result<Self> {
        self.transform(|vanishes| vanishes, context)
    }

    /// Rows of the transformation of a square matrix to echelon form, chosen by whether their
    /// image vanishes.
    fn transform(self, keep: impl Fn(bool) -> bool, context: &Context) -> Result<Self> {
        let size = self.width;
        let identity = Self::identity(self.field, size);
        let (both, pivots) = self.beside(identity).echelon(context)?;
        let rows: Vec<usize> = (0..size).filter(|&i| keep(pivots[i] >= size)).collect();
        Ok(both.select(&rows, &(size..2 * size).collect::<Vec<_>>()))
    }
}
