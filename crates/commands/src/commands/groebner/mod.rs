//! Operators and Gröbner bases.

mod expand;
mod gb;

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![
        Command::new("gb", gb::run, "weyl gb -e 'x*dx + y*dy - 1, dx^2 - dy' --reduce 'dx*dy^2'"),
        Command::new("expand", expand::run, "weyl expand -e '(x*dx)^2, dx*x - x*dx'"),
    ]
}
