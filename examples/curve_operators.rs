//! Table 1 of Krasikov and Sadykov, *The Newton Polytope of the Optimal Differential Operator for
//! an Algebraic Curve*. Long coefficients are shown by their number of terms.

use weylkit::{Context, Operator, Result, differential_equation, parse_system};

const CURVES: [&str; 11] = [
    "y^4 + a*y^3 + x",
    "y^4 + a*y^3 + b*y^2 + x",
    "y^4 + a*y^3 + b*y^2 + c*y + x",
    "y^5 + a*y + x",
    "y^5 + a*y^2 + b*y + x",
    "y^5 + a*y^3 + b*y^2 + c*y + x",
    "y^5 + a*y^4 + x",
    "y^5 + a*y^4 + b*y^3 + x",
    "y^5 + a*y^4 + b*y^3 + c*y^2 + x",
    "y^5 + a*y^4 + b*y^3 + c*y^2 + d*y + x",
    "y^6 + a*y^3 + b*y^2 + c*y + x",
];

fn short(p: &Operator) -> String {
    if p.terms().len() <= 7 { p.to_string() } else { format!("{} terms", p.terms().len()) }
}

fn main() -> Result<()> {
    let context = Context::new();
    for text in CURVES {
        let curve = parse_system(text, &[], &context)?.remove(0);
        let equation = differential_equation(&curve, "x", "y", &context)?;
        let (order, variables) = (equation.order(), equation.variables());
        let leading = &equation.coefficients()[order];
        let degree = |name: &&str| {
            let index = curve.ring().index_of(name)?;
            leading.terms().map(|term| term.exponents[index]).max()
        };
        let degrees: Vec<u32> = variables.iter().filter_map(degree).collect();
        println!(
            "{text}\n  order {order}; p{order} has the degrees {degrees:?} in {}",
            variables.join(", ")
        );
        let factors = equation.leading_factors(&context)?;
        println!("  p{order} = ({}) * ({})", short(&factors.common), short(&factors.rest));
        for (k, p) in equation.coefficients()[..order].iter().enumerate().rev() {
            println!("  p{k} = {}", short(p));
        }
        if let Some(report) = equation.mellin_report(&context)? {
            let (predicted, holds) = (report.predicted_order, report.conjecture_holds);
            println!("  Theorem 5 gives order {predicted}; Conjecture 14 holds: {holds}\n");
        }
    }
    Ok(())
}
