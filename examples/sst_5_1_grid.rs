//! SST report from experiments that the indicial polynomial of a transportation problem is
//! t·(t − γ_j + Σ_{k≠i} ρ_k) for all parameters, not only generic ones. This tries the claim on a
//! grid of parameters, in parallel. On the smaller table it also runs Algorithm 4.1 itself.

use rayon::prelude::*;
use weylkit::{Context, Gkz, GkzMethod, Result, UnivariatePolynomial};

/// All margins in −radius..=radius, but for the last column sum, which the others determine.
fn grid(rows: usize, columns: usize, radius: i64) -> Vec<Vec<i64>> {
    let side = 2 * radius + 1;
    let free = (rows + columns - 1) as u32;
    let margins = |code: i64| {
        let mut sums: Vec<i64> = (0..free).map(|k| code / side.pow(k) % side - radius).collect();
        sums.push(sums[..rows].iter().sum::<i64>() - sums[rows..].iter().sum::<i64>());
        sums
    };
    (0..side.pow(free)).map(margins).collect()
}

fn main() -> Result<()> {
    let context = Context::new();
    let experiments =
        [(2, 3, 1, GkzMethod::Groebner), (3, 3, 2, GkzMethod::Pairs), (3, 4, 1, GkzMethod::Pairs)];
    for (rows, columns, radius, method) in experiments {
        let (tables, grid) = (Gkz::transport(rows, columns)?, grid(rows, columns, radius));
        let trial = |margins: &Vec<i64>| {
            let root = margins[rows + columns - 1] - margins[..rows - 1].iter().sum::<i64>();
            let found = tables.indicial_with(margins, rows * columns - 1, method, &context)?;
            Ok((*found.polynomial() == UnivariatePolynomial::from_integers([0, -root, 1]), root))
        };
        let trials: Vec<(bool, i64)> = grid.par_iter().map(trial).collect::<Result<_>>()?;
        let held = trials.iter().filter(|(holds, _)| *holds).count();
        let double = trials.iter().filter(|(_, root)| *root == 0).count();
        println!(
            "{rows}x{columns} by {method:?}: the claim holds at {held} of {} parameters; \
             {double} have a double root",
            grid.len()
        );
        for (margins, _) in grid.iter().zip(&trials).filter(|(_, (holds, _))| !holds) {
            println!("  it fails at {margins:?}");
        }
    }
    Ok(())
}
