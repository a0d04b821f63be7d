//! Algebraic functions: their differential equations and series.

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![]
}
