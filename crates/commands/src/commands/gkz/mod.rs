//! GKZ systems, toric ideals and integer programs.

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![]
}
