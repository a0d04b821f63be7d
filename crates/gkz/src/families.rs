//! Named matrices.

use weyl_algebra::MAX_SYMBOLS;
use weyl_arith::matrix::Matrix;
use weyl_context::{Error, Result};

use crate::Gkz;

impl Gkz {
    /// The twisted cubic curve, `3 2 1 0; 0 1 2 3`.
    pub fn twisted_cubic() -> Gkz {
        let matrix = Matrix::from_fn(2, 4, |i, j| [3 - j, j][i] as i64);
        Gkz::new(matrix).expect("the matrix is valid")
    }

    /// Tables of this size with given margins. The rows of A are the row sums, then the column
    /// sums; its columns are the cells, row by row.
    pub fn transport(rows: usize, columns: usize) -> Result<Gkz> {
        if rows == 0 || columns == 0 {
            return Err(Error::input("a table needs at least one row and one column"));
        }
        let (cells, limit) = (rows.saturating_mul(columns), MAX_SYMBOLS / 2);
        if cells > limit {
            let message = format!("a {rows}x{columns} table exceeds the limit of {limit} cells");
            return Err(Error::limit(message));
        }
        Gkz::new(Matrix::from_fn(rows + columns, cells, |margin, cell| {
            i64::from(margin == cell / columns || margin == rows + cell % columns)
        }))
    }

    /// The projective monomial curve with these exponents: a row of ones above them.
    pub fn curve(exponents: &[i64]) -> Result<Gkz> {
        Gkz::new(Matrix::new([&vec![1; exponents.len()], exponents])?)
    }
}
