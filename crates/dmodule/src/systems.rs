//! Classical systems for the tests.

use weyl_algebra::Ring;
use weyl_groebner::Ideal;

/// `symbols` lists the variables, then after a `|` the central variables.
pub fn ideal(symbols: &str, generators: &str) -> Ideal {
    let (variables, central) = symbols.split_once('|').unwrap_or((symbols, ""));
    let [variables, central] =
        [variables, central].map(|s| s.split_whitespace().collect::<Vec<_>>());
    Ideal::parse(&Ring::new(&variables, &central).unwrap(), generators).unwrap()
}

pub fn appell_f1() -> Ideal {
    let generators = "dx*(x*dx + y*dy - 2/7) - (x*dx + y*dy + 1/2)*(x*dx + 1/3)
        dy*(x*dx + y*dy - 2/7) - (x*dx + y*dy + 1/2)*(y*dy + 1/5)
        (x - y)*dx*dy - 1/5*dx + 1/3*dy";
    ideal("x y", generators)
}

/// Lauricella's F_C, of rank 2^n. For n = 2 it is Appell's F4.
pub fn lauricella_fc(n: usize) -> Ideal {
    let join = |separator, part: &dyn Fn(usize) -> String| {
        (1..=n).map(part).collect::<Vec<_>>().join(separator)
    };
    let euler = join("+", &|i| format!("x{i}*dx{i}"));
    let equation = |i| format!("(x{i}*dx{i} + {i}/13)*dx{i} - ({euler} + 1/2)*({euler} + 1/3)");
    ideal(&join(" ", &|i| format!("x{i}")), &join(",", &equation))
}

/// The GKZ system of (1 1 1 1; 0 1 2 3).
pub fn twisted_cubic(first: &str, second: &str) -> Ideal {
    let toric = "dx2^2 - dx1*dx3, dx2*dx3 - dx1*dx4, dx3^2 - dx2*dx4";
    curve(toric, "x2*dx2 + 2x3*dx3 + 3x4*dx4", first, second)
}

/// The GKZ system of (1 1 1 1; 0 1 3 4), whose rank jumps from 4 to 5 at (1, 2).
pub fn gap_quartic(first: &str, second: &str) -> Ideal {
    let toric = "dx2*dx3 - dx1*dx4, dx3^3 - dx2*dx4^2, dx1*dx3^2 - dx2^2*dx4, dx2^3 - dx1^2*dx3";
    curve(toric, "x2*dx2 + 3x3*dx3 + 4x4*dx4", first, second)
}

fn curve(toric: &str, euler: &str, first: &str, second: &str) -> Ideal {
    let degree = "x1*dx1 + x2*dx2 + x3*dx3 + x4*dx4";
    ideal("x1 x2 x3 x4", &format!("{toric}, {degree} - ({first}), {euler} - ({second})"))
}
