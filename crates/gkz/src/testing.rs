//! Seeded matrices for the property tests.

use weyl_arith::matrix::Matrix;
use weyl_context::Rng;

use crate::Gkz;

pub fn system<const N: usize>(rows: &[[i64; N]]) -> Gkz {
    Gkz::new(Matrix::new(rows).unwrap()).unwrap()
}

/// Small matrices of every kind in turn: non-normal, inhomogeneous, with negative entries (so
/// often not pointed), with a repeated column, with a dependent row, and of rank 3.
pub fn random_systems(seed: u64, count: usize) -> impl Iterator<Item = Gkz> {
    let mut rng = Rng::new(seed);
    (0..count).map(move |round| {
        let mut row = |n: usize, low: i64, high: i64| -> Vec<i64> {
            (0..n).map(|_| rng.range(low..=high)).collect()
        };
        let rows = match round % 7 {
            0 => vec![vec![1; 4], row(4, 0, 4)],
            1 => vec![row(3, 1, 4)],
            2 => vec![row(3, -2, 2), row(3, -1, 2)],
            3 => [vec![1; 3], row(3, -1, 3)].map(|r| [&r[..], &r[..1]].concat()).into(),
            4 => {
                let middle = row(3, 0, 3);
                vec![middle.iter().map(|e| 3 - e).collect(), middle, vec![1; 3]]
            }
            5 => vec![row(4, 0, 2), row(4, -1, 1)],
            _ => vec![vec![1; 5], row(5, 0, 2), row(5, 0, 1)],
        };
        Gkz::new(Matrix::new(rows).unwrap()).unwrap()
    })
}
