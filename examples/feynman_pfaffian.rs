//! The Pfaffian system of the Feynman box integral at a point, and the Γ-series that solve it.

use weylkit::{BigRational, Context, Gkz, Result, SeriesOptions, read_matrix};

fn main() -> Result<()> {
    let context = Context::new().with_certify(true);
    let gkz = Gkz::new(read_matrix(include_str!("../data/matrices/feynman-box.txt"))?)?;
    let fraction = |(top, bottom): (i32, i32)| BigRational::new(top.into(), bottom.into());
    let alpha = [(1, 3), (2, 5), (3, 7), (5, 11), (7, 13)].map(fraction);

    let system = gkz.pfaffian_at(&alpha, None, &[1, 2, 3, 5, 7, 11, 13, 17, 19], &context)?;
    println!("The derivatives of the master integrals by x9 ({}):", system.certainty());
    for (operator, row) in system.basis().iter().zip(&system.matrices()[8]) {
        println!(
            "  {operator}: {}",
            row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
        );
    }

    let series = gkz.series(&alpha, &SeriesOptions::default().with_order(2), &context)?;
    println!("A basis of solutions for the weight {:?}:", series.weight());
    for solution in series.solutions() {
        println!("  {solution}");
    }
    Ok(())
}
