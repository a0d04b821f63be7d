//! GKZ systems, toric ideals and integer programs.

mod fiber;
mod phi;
mod toric;

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![
        Command::new("toric", toric::run, "weyl toric -A twisted-cubic"),
        Command::new("phi", phi::run, "weyl phi -A twisted-cubic --alpha 6,6"),
        Command::new("fiber", fiber::run, "weyl fiber -A transport:2x3 --alpha 2,2,1,1,2"),
    ]
}
