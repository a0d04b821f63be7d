//! Operators and Gröbner bases.

mod expand;

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![Command::new("expand", expand::run, "weyl expand -e '(x*dx)^2, dx*x - x*dx'")]
}
