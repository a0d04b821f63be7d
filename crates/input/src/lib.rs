//! Matrices, lists and ideals as people and other systems write them.
//!
//! The rule throughout: accept every spelling that has one meaning, and refuse the others with
//! their cause and place.

mod decode;
mod ideal;
mod matrix;
mod number;
mod source;

pub use decode::decode_text;
pub use ideal::{ReadOptions, bare_polynomials, read_ideal, read_operators, read_polynomials};
pub use matrix::{read_matrix, read_rows};
pub use number::{parse_integer, parse_rational, split_list};
