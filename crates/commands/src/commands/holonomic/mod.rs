//! Rank, singularities, Pfaffian systems and series solutions.

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![]
}
