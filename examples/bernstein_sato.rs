//! The annihilator, Bernstein–Sato polynomial and functional equation of the cusp x² + y³.

use weylkit::{Context, Result, Ring, annihilator, bernstein_sato};

fn main() -> Result<()> {
    let context = Context::new();
    let f = Ring::polynomial(&["x", "y"])?.parse("x^2 + y^3")?;
    println!("Ann f^s for f = {f}:");
    for operator in annihilator(&f, &context)?.elements() {
        println!("  {operator}");
    }
    let b = bernstein_sato(&f, &context)?;
    println!("b(s) = {} ({})", b.polynomial().factor(&context)?.to_string_in("s"), b.certainty());
    println!("P f^(s+1) = b(s) f^s for P = {}", b.operator(&context)?);
    Ok(())
}
