//! Binomial systems, prevarieties and fiber polytopes.

mod binomial;
mod fiber_polytope;
mod prevariety;

use crate::Command;

pub(super) fn commands() -> Vec<Command> {
    vec![
        Command::new("binomial", binomial::run, "weyl binomial -e 'x^2*y^2 - 12, y*z^3 - 1'"),
        Command::new(
            "prevariety",
            prevariety::run,
            "weyl prevariety --cyclic 6 --symmetry dihedral",
        ),
        Command::new(
            "fiber-polytope",
            fiber_polytope::run,
            "weyl fiber-polytope --points '0 1; 1 3; 2 1' --projection '1 0'",
        ),
    ]
}
