//! Matrices over a Weyl algebra.

use weyl_algebra::{Operator, OperatorBuilder, Ring};
use weyl_context::{Context, Error, Result};
use weyl_groebner::Submodule;

/// A matrix of operators. Its rows generate a left submodule, and it maps rows by v ↦ v·M.
///
/// ```
/// # use weyl_algebra::Ring;
/// # use weyl_dmodule::OperatorMatrix;
/// let ring = Ring::weyl(&["x"])?;
/// let left = OperatorMatrix::new(&ring, 1, [vec![ring.parse("dx")?]])?;
/// let right = OperatorMatrix::new(&ring, 1, [vec![ring.parse("x")?]])?;
/// let product = left.try_mul(&right, &Default::default())?;
/// assert_eq!(product.rows()[0][0].to_string(), "x*dx + 1");
/// # Ok::<(), weyl_context::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OperatorMatrix(Submodule);

impl OperatorMatrix {
    /// The matrix with these rows, each of `columns` operators of `ring`.
    pub fn new(
        ring: &Ring,
        columns: usize,
        rows: impl IntoIterator<Item = Vec<Operator>>,
    ) -> Result<OperatorMatrix> {
        Submodule::new(ring, columns, rows).map(OperatorMatrix)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        self.0.ring()
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<Operator>] {
        self.0.generators()
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.0.rank()
    }

    /// The submodule that the rows generate. Its syzygies are the left kernel of the matrix.
    pub fn row_module(&self) -> &Submodule {
        &self.0
    }

    /// The product `self * other`, in which entries multiply in that order.
    pub fn try_mul(&self, other: &OperatorMatrix, context: &Context) -> Result<OperatorMatrix> {
        self.ring().check_same(other.ring())?;
        if self.column_count() != other.rows().len() {
            let (left, right) = (self.shape(), other.shape());
            return Err(Error::input(format!("cannot multiply a {left} by a {right} matrix")));
        }
        let entry = |row: &[Operator], column: usize| {
            let mut sum = OperatorBuilder::new(self.ring());
            for (left, right) in row.iter().zip(other.rows()) {
                context.check()?;
                sum.add(&left.try_mul(&right[column], context)?);
            }
            sum.build()
        };
        let row = |row: &Vec<Operator>| (0..other.column_count()).map(|j| entry(row, j)).collect();
        let rows = self.rows().iter().map(row).collect::<Result<Vec<_>>>()?;
        OperatorMatrix::new(self.ring(), other.column_count(), rows)
    }

    fn shape(&self) -> String {
        format!("{}x{}", self.rows().len(), self.column_count())
    }
}

impl From<Submodule> for OperatorMatrix {
    /// The matrix whose rows are the generators.
    fn from(module: Submodule) -> OperatorMatrix {
        OperatorMatrix(module)
    }
}

impl PartialEq for OperatorMatrix {
    fn eq(&self, other: &OperatorMatrix) -> bool {
        (self.ring(), self.column_count(), self.rows())
            == (other.ring(), other.column_count(), other.rows())
    }
}

impl Eq for OperatorMatrix {}
