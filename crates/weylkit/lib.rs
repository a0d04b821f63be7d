//! Gröbner bases in the Weyl algebra, GKZ hypergeometric systems and D-module tools.

pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use weyl_algebra::{Operator, Order, Ring, Term};
pub use weyl_arith::matrix::Matrix;
pub use weyl_context::{Canceller, Certainty, Context, Error, Place, Progress, Result};
pub use weyl_gkz::{Fiber, Gkz, Number, Optimum};
pub use weyl_groebner::{
    Algorithm, Basis, BasisOptions, Cofactors, Homogenization, Ideal, ModuleBasis, ModuleOrder,
    Submodule,
};
pub use weyl_input::{ReadOptions, decode_text, read_ideal, read_matrix, read_polynomials};
