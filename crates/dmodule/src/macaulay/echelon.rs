//! A growing sparse echelon form over F_p.
//!
//! A row whose leading column is still free becomes a pivot as it is. Most of the others reduce
//! to zero, so random combinations of them are reduced instead, several in one pass, until one
//! vanishes. That misses a pivot with a chance of about 1/p, and never invents one.

use weyl_arith::field::PrimeField;
use weyl_context::{Context, Result, Rng};

/// Columns in ascending order, with their nonzero values. The last one leads.
pub(super) type Row = Vec<(u32, u32)>;

/// The combinations that one pass reduces.
const LANES: usize = 8;

pub(super) struct Echelon {
    field: PrimeField,
    rng: Rng,
    /// For each column that leads a row, the rest of that row once it is monic.
    tails: Vec<Option<Row>>,
}

impl Echelon {
    pub fn new(field: PrimeField, rng: Rng) -> Echelon {
        Echelon { field, rng, tails: Vec::new() }
    }

    pub fn field(&self) -> PrimeField {
        self.field
    }

    pub fn has_pivot(&self, column: usize) -> bool {
        self.tails[column].is_some()
    }

    /// Adds rows within `width` columns, and returns the lowest column that gains a pivot.
    pub fn extend(
        &mut self,
        mut rows: Vec<Row>,
        width: usize,
        context: &Context,
    ) -> Result<Option<usize>> {
        self.tails.resize(width, None);
        rows.sort_by_key(Vec::len);
        let (mut gained, mut rest) = (Vec::new(), Vec::new());
        for row in rows {
            match row.last() {
                Some(&(lead, _)) if self.has_pivot(lead as usize) => rest.push(row),
                Some(_) => gained.push(self.insert(row)),
                None => {}
            }
        }
        let mut buffer = vec![[0; LANES]; width];
        let mut is_spanned = rest.is_empty();
        while !is_spanned {
            for row in &rest {
                let factors = std::array::from_fn(|_| self.field.random(&mut self.rng));
                subtract(&mut buffer, row, factors, self.field);
            }
            let mut remainders = self.reduce(&mut buffer, context)?;
            for lane in 0..LANES {
                match self.split_off(&mut remainders, lane) {
                    row if row.is_empty() => is_spanned = true,
                    row => gained.push(self.insert(row)),
                }
            }
        }
        Ok(gained.into_iter().min())
    }

    fn insert(&mut self, mut row: Row) -> usize {
        let (lead, value) = row.pop().expect("a pivot row is not zero");
        let inverse = self.field.inv(value);
        row.iter_mut().for_each(|(_, value)| *value = self.field.mul(*value, inverse));
        self.tails[lead as usize] = Some(row);
        lead as usize
    }

    /// Empties the buffer, and returns what is left in the columns without a pivot, ascending.
    fn reduce(
        &self,
        buffer: &mut [[u64; LANES]],
        context: &Context,
    ) -> Result<Vec<(u32, [u32; LANES])>> {
        let mut remainders = Vec::new();
        for column in (0..buffer.len()).rev() {
            if column % 256 == 0 {
                context.check()?;
            }
            let sums = std::mem::take(&mut buffer[column]);
            if sums == [0; LANES] {
                continue;
            }
            let values = sums.map(|sum| self.field.reduce(sum));
            match &self.tails[column] {
                Some(tail) => subtract(buffer, tail, values, self.field),
                None => remainders.push((column as u32, values)),
            }
        }
        remainders.reverse();
        Ok(remainders)
    }

    /// One lane's row, after clearing its leading column from the later lanes.
    fn split_off(&self, remainders: &mut [(u32, [u32; LANES])], lane: usize) -> Row {
        let field = self.field;
        if let Some(&(_, lead)) = remainders.iter().rfind(|(_, values)| values[lane] != 0) {
            let inverse = field.neg(field.inv(lead[lane]));
            let factors = lead.map(|value| field.mul(value, inverse));
            for (_, values) in remainders.iter_mut() {
                for later in lane + 1..LANES {
                    values[later] = field.mul_add(factors[later], values[lane], values[later]);
                }
            }
        }
        remainders.iter().map(|(c, values)| (*c, values[lane])).filter(|&(_, v)| v != 0).collect()
    }

    /// For each of the first columns, its value in terms of those among them without a pivot.
    pub fn normal_forms(&self, width: usize, context: &Context) -> Result<Vec<Vec<u32>>> {
        let free = self.tails[..width].iter().filter(|tail| tail.is_none()).count();
        context.reserve(4 * width as u128 * free as u128, "the table of normal forms")?;
        let (mut forms, mut seen) = (Vec::<Vec<u32>>::with_capacity(width), 0);
        for tail in &self.tails[..width] {
            context.check()?;
            let mut form = vec![0; free];
            for &(column, value) in tail.iter().flatten() {
                let factor = self.field.neg(value);
                for (sum, &entry) in form.iter_mut().zip(&forms[column as usize]) {
                    *sum = self.field.mul_add(factor, entry, *sum);
                }
            }
            if tail.is_none() {
                form[seen] = 1;
                seen += 1;
            }
            forms.push(form);
        }
        Ok(forms)
    }
}

/// Subtracts a multiple of the row from each lane, keeping the sums in 0..p².
fn subtract(buffer: &mut [[u64; LANES]], row: &Row, factors: [u32; LANES], field: PrimeField) {
    let square = u64::from(field.modulus()).pow(2);
    for &(column, value) in row {
        for (sum, factor) in buffer[column as usize].iter_mut().zip(factors) {
            let difference = sum.wrapping_sub(u64::from(factor).wrapping_mul(u64::from(value)));
            *sum = difference.wrapping_add((difference as i64 >> 63) as u64 & square);
        }
    }
}
