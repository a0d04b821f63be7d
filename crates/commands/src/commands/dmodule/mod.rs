//! b-functions, annihilators, restriction and integration.

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![]
}
