//! Section 1 of Sturmfels, *Solving Algebraic Equations in Terms of A-Hypergeometric Series*: the
//! roots of the general quintic, for its finest and its coarsest triangulation.

use weylkit::{BigRational, Context, Result, RootTriangulation};

fn monomial(exponents: &[BigRational]) -> String {
    let power = |(k, e): (usize, &BigRational)| match e.to_string().as_str() {
        "0" => None,
        "1" => Some(format!("a{k}")),
        e => Some(format!("a{k}^({e})")),
    };
    exponents.iter().enumerate().filter_map(power).collect::<Vec<_>>().join(" ")
}

fn main() -> Result<()> {
    let context = Context::new();
    for vertices in [&[0, 1, 2, 3, 4, 5][..], &[0, 5]] {
        println!("Triangulation {vertices:?}");
        for segment in RootTriangulation::new(5, vertices)?.segments() {
            println!("\nFor xi^{} = -1, a root is the sum of", segment.length());
            for bracket in segment.brackets() {
                let name = monomial(&bracket.exponents);
                println!(
                    "  {} xi^{} [{name}], where the bracket has the terms",
                    bracket.factor, bracket.xi_power
                );
                for term in segment.bracket_series(&bracket.exponents, 3, &context)?.terms() {
                    println!("    {:>8}  {}", term.coefficient, monomial(&term.exponents));
                }
            }
        }
        println!();
    }
    Ok(())
}
