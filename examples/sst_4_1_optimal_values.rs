//! SST, Example 4.1: the ideal of the optimal values of an integer program need not be principal.

use weylkit::{Context, Gkz, Result, read_matrix};

fn main() -> Result<()> {
    let context = Context::new();
    let gkz = Gkz::new(read_matrix(include_str!("../data/matrices/triangle-with-holes.txt"))?)?;
    let ideal = gkz.generic_indicial(4, &context)?;
    println!("principal: {}\ncomponents: {:?}\n", ideal.is_principal(), ideal.components());

    // Each (least u_5, alpha) lies on a component.
    for alpha in [[3, 6, 2], [3, 7, 2], [3, 9, 5], [4, 13, 5]] {
        match gkz.integer_program(&alpha, &[0, 0, 0, 0, 1], &context)?.value() {
            Some(value) => println!("at {alpha:?} the least u_5 is {value}"),
            None => println!("at {alpha:?} the program is infeasible"),
        }
    }
    Ok(())
}
