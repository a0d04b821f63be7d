//! SST, Example 5.2: for a normal matrix the visible facets give the generic indicial ideal.

use weylkit::{Context, Gkz, Result, read_matrix};

fn main() -> Result<()> {
    let context = Context::new();
    let gkz = Gkz::new(read_matrix(include_str!("../data/matrices/filled-triangle.txt"))?)?;
    let formula = gkz.normal_indicial(7, &context)?;
    for facet in formula.visible_facets() {
        println!("the facet of the columns {:?} has L(a_8) = {}", facet.columns, facet.values[7]);
    }
    println!("factors of (5.2): {:?}", formula.factors());
    let agree =
        formula.ideal(&context)?.generators() == gkz.generic_indicial(7, &context)?.generators();
    println!("standard pairs give the same ideal: {agree}\n");

    let (multiple, indicial) =
        (formula.at(&[0; 3], &context)?, gkz.indicial(&[0; 3], 7, &context)?);
    println!("at 0, (5.3) is {}", multiple.to_string_in("t"));
    println!("and the indicial polynomial is {}", indicial.polynomial().to_string_in("t"));
    Ok(())
}
