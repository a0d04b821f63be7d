//! Exact numbers, univariate polynomials and integer matrices.

pub mod decimal;
pub mod field;
pub mod integer;
pub mod reconstruct;
pub mod univariate;
