//! Binomial systems, prevarieties and fiber polytopes.

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![]
}
