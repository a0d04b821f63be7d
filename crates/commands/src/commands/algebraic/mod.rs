//! Algebraic functions: their differential equations and series.

mod formula;
mod ode;
mod puiseux;
mod roots;

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![
        Command::new("ode", ode::run, "weyl ode 'y^5 + a*y + x'"),
        Command::new("roots", roots::run, "weyl roots 3 --triangulation 0,2,3 --order 2"),
        Command::new(
            "puiseux",
            puiseux::run,
            "weyl puiseux -e 'x^2 + 4*x*y^2 + y^3 + y' --order 4",
        ),
    ]
}
