//! SST, Example 2.2 and equation (2.6): all 3x3 tables with given margins, made from 1 by
//! Sasaki's operators.

use weylkit::{BigRational, Context, Gkz, Result};

fn main() -> Result<()> {
    let context = Context::new();
    let tables = Gkz::transport(3, 3)?;
    println!("C_11 = {}\n", tables.sasaki(0, 0, &context)?.operator());

    let (mut product, mut margins) = (tables.ring().one(), [0; 6]);
    let mut divisor = BigRational::from_integer(1.into());
    for (i, j) in [(2, 1), (1, 2), (1, 1), (0, 1), (0, 0)] {
        let sasaki = tables.sasaki(i, j, &context)?;
        margins[i] += 1;
        margins[3 + j] += 1;
        product = sasaki.operator().apply(&product, &context)?;
        divisor *= sasaki.b_at(&margins)?;
    }
    let phi = product.scale(&divisor.recip())?;
    println!("C_11 C_12 C_22 C_23 C_32 (1) / {divisor} = {phi}\n");
    println!("This is Phi{margins:?}: {}", phi == tables.phi(&margins, &context)?);
    Ok(())
}
