//! SST, Example 4.2: at special parameters the indicial polynomial may have a higher or a lower
//! degree than in general.

use weylkit::{Context, Gkz, Result, read_matrix};

fn main() -> Result<()> {
    let context = Context::new();
    let gkz = Gkz::new(read_matrix(include_str!("../data/matrices/triangle-with-holes.txt"))?)?;
    for alpha in [[100, 20, 3], [0, 0, 2], [0, 0, 0]] {
        let indicial = gkz.indicial(&alpha, 4, &context)?;
        println!("at {alpha:?}: {}", indicial.polynomial().factor(&context)?.to_string_in("t"));
    }
    Ok(())
}
