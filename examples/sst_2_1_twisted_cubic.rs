//! SST, Example 2.1: the GKZ system of the twisted cubic, and its polynomial solution.

use weylkit::{Context, Gkz, Result, read_matrix};

fn main() -> Result<()> {
    let context = Context::new();
    let cubic = Gkz::new(read_matrix(include_str!("../data/matrices/twisted-cubic.txt"))?)?;
    let phi = cubic.phi(&[6, 6], &context)?;
    println!("Phi(6, 6) = {phi}\n");
    for generator in cubic.ideal(&[6, 6], &context)?.generators() {
        println!("({generator}) Phi = {}", generator.apply(&phi, &context)?);
    }
    Ok(())
}
