//! Algorithms for D-modules.

mod b_function;
mod operator_matrix;
mod restriction;

pub use b_function::{BFunction, b_function, indicial_polynomial};
pub use operator_matrix::OperatorMatrix;
pub use restriction::{
    Presentation, integration_ideal, integration_module, restriction_ideal, restriction_module,
};
