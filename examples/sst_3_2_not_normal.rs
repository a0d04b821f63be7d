//! SST, Example 3.2: a b-ideal that is not principal, and polyhedral b-polynomials that do not
//! have the least degree.

use weylkit::{Context, Creation, Gkz, Result, read_matrix};

fn describe(creation: &Creation) -> String {
    let factors: Vec<String> = creation.factors().iter().map(|f| format!("({f})")).collect();
    format!("b = {}, and r has {} terms", factors.concat(), creation.operator().terms().len())
}

fn main() -> Result<()> {
    let context = Context::new();
    let quartic = Gkz::new(read_matrix(include_str!("../data/matrices/gap-quartic.txt"))?)?;
    println!("toric ideal: {:?}", quartic.toric_basis(&context)?);
    println!("components of the b-ideal: {:?}\n", quartic.b_ideal(3, &context)?.components());

    let b = quartic.parameter_ring().parse("s2*(s2 - 1)*(s2 - 2)*(s2 - 3)*(s1 - 2)")?;
    println!("least degree: {}", describe(&quartic.creation_from(3, &b, &context)?));
    for h in quartic.matrix().columns() {
        println!("h = {h:?}: {}", describe(&quartic.creation_by_facets(3, &h, &context)?));
    }
    Ok(())
}
