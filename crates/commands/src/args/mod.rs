//! Arguments that several commands share. Each group has a `read` method, which gives values that
//! cannot be invalid.

mod controls;
mod ideal;
mod limits;
mod list;
mod matrix;
mod source;
mod system;

pub use controls::Controls;
pub use ideal::{IdealArgs, IdealInput};
pub use limits::{parse_seconds, parse_size, parse_threads};
pub use list::{List, Rational};
pub use matrix::{AlphaArgs, MatrixArgs, check_alpha, column_index, read_matrix};
pub use source::{SourceArgs, read_file};
pub use system::SystemArgs;
pub use weyl_input::{read_operators, read_polynomials};

use weyl_algebra::Operator;
use weyl_context::{Context, Error, Result};

/// Reads one commutative polynomial, in `variables` or else in those that it mentions.
pub fn read_polynomial(
    text: &str,
    variables: Option<&[String]>,
    context: &Context,
) -> Result<Operator> {
    // A polynomial may start with a minus sign, so a misspelt flag lands here.
    if text.strip_prefix("--").is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
        return Err(Error::input(format!("unexpected argument {text}")));
    }
    only(read_polynomials(text, variables, context)?.1)
}

/// Refuses a list that has not exactly one expression.
pub fn only(operators: Vec<Operator>) -> Result<Operator> {
    match <[Operator; 1]>::try_from(operators) {
        Ok([operator]) => Ok(operator),
        Err(all) => Err(Error::input(format!("expected one expression, found {}", all.len()))),
    }
}
