//! SST, Example 5.1: the indicial polynomial of a transportation problem is quadratic, and its
//! roots are the two classical lower bounds of a cell.

use weylkit::{Context, Gkz, Result};

fn main() -> Result<()> {
    let context = Context::new();
    // The row sums are s1..s3 and the column sums s4..s7. The last cell is minimised.
    let (tables, cell) = (Gkz::transport(3, 4)?, 11);
    let ideal = tables.generic_indicial(cell, &context)?;
    println!("components: {:?} modulo {:?}", ideal.components(), ideal.relations());

    let margins = [1, 2, 9, 1, 2, 1, 8];
    let indicial = tables.indicial(&margins, cell, &context)?;
    println!("at {margins:?}: {}", indicial.polynomial().factor(&context)?.to_string_in("t"));
    let cost: Vec<i32> = (0..12).map(|j| i32::from(j == cell)).collect();
    if let Some(least) = tables.integer_program(&margins, &cost, &context)?.value() {
        println!("the last cell is at least {least}");
    }
    Ok(())
}
