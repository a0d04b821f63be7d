//! SST, Example 3.1: the four creation operators of the twisted cubic, by Algorithm 3.1.

use weylkit::{Context, Gkz, Result};

fn main() -> Result<()> {
    let context = Context::new();
    let cubic = Gkz::twisted_cubic();
    for (i, a) in cubic.matrix().columns().enumerate() {
        let creation = cubic.creation_by_elimination(i, &context)?;
        let factors: Vec<String> = creation.factors().iter().map(|f| format!("({f})")).collect();
        println!("b_{} = {}\nr_{} = {}", i + 1, factors.concat(), i + 1, creation.operator());

        let below = cubic.phi(&[6 - a[0], 6 - a[1]], &context)?;
        let raised = creation.normalized(&[6, 6])?.apply(&below, &context)?;
        println!("It creates Phi(6, 6): {}\n", raised == cubic.phi(&[6, 6], &context)?);
    }
    Ok(())
}
