use weyl_arith::matrix::Matrix;
use weyl_context::{Certainty, Rng};
use weyl_dmodule::SeriesOptions;

use super::*;

fn system<R: AsRef<[i64]>>(rows: impl IntoIterator<Item = R>) -> Gkz {
    Gkz::new(Matrix::new(rows).unwrap()).unwrap()
}

/// The rank, which the theorems and the general method must agree on.
fn agreed_rank(gkz: &Gkz, alpha: &[impl Number + std::fmt::Debug]) -> u64 {
    let context = &Context::new();
    let general = weyl_dmodule::rank(&gkz.ideal(alpha, context).unwrap(), context).unwrap();
    let found = gkz.holonomic_rank(alpha, context).unwrap();
    assert_eq!(found.value(), general.value(), "{gkz:?} at {alpha:?}");
    found.value().unwrap()
}

#[test]
fn curves_jump_where_the_general_method_says() {
    let jumps = |exponents: &[i64], degree: u64| {
        let curve = system([&vec![1; exponents.len()], exponents]);
        let grid =
            (0..3).flat_map(|k| (-1..=k * exponents[exponents.len() - 1]).map(move |m| [k, m]));
        grid.filter(|alpha| agreed_rank(&curve, alpha) != degree).collect::<Vec<_>>()
    };
    assert_eq!(jumps(&[0, 1, 3, 4], 4), [[1, 2]]);
    assert_eq!(jumps(&[0, 2, 6, 8], 4), [[1, 4]]);
    assert_eq!(jumps(&[0, 1, 4, 5], 5), [[1, 2], [1, 3], [2, 3], [2, 7]]);
    let curve = system([[1, 1, 1, 1, 1], [0, 1, 4, 7, 9]]);
    assert_eq!(agreed_rank(&curve, &[2, 6]), 10);
    assert_eq!(
        curve.holonomic_rank(&[2, 6], &Context::new()).unwrap().certainty(),
        Certainty::Proved
    );
}

#[test]
fn theorems_agree_with_the_general_method_on_any_matrix() {
    let mut rng = Rng::new(1);
    for round in 0..240 {
        let (rows, columns) = (1 + round % 3, 1 + rng.below(4) as usize);
        let least = -i64::from(round % 2 == 0);
        let matrix = Matrix::from_fn(rows, columns, |_, _| rng.range(least..=2));
        let denominator = [1, 1, 2, 7][round / 6 % 4];
        let alpha: Vec<_> = (0..rows)
            .map(|_| BigRational::new(rng.range(-1..=3).into(), denominator.into()))
            .collect();
        agreed_rank(&Gkz::new(matrix).unwrap(), &alpha);
    }
}

#[test]
fn jumps_beyond_curves_are_seen() {
    // The cone over the quartic jumps along a line, and the inhomogeneous matrix at a point.
    let cone = system([[1, 1, 1, 1, 0], [0, 1, 3, 4, 0], [0, 0, 0, 0, 1]]);
    let alpha = ["1", "2", "1/3"].map(|value| value.parse::<BigRational>().unwrap());
    assert_eq!((agreed_rank(&cone, &alpha), agreed_rank(&cone, &[1, 1, 0])), (5, 4));
    let skew = system([[2, 3, 0, 0, 1], [0, 0, 2, 3, 1]]);
    assert!((0..3).any(|k| agreed_rank(&skew, &[k, 1]) > agreed_rank(&skew, &[9, 9])));
}

#[test]
fn gamma_series_are_the_canonical_series() -> Result<()> {
    let context = &Context::new();
    let cases = [
        (system([[1, 1, 1, 1], [0, 1, 2, 3]]), vec![0, 1, 4, 9]),
        (system([[1, 1, 1, 1], [0, 1, 2, 3]]), vec![0, 3, 4, 0]),
        (system([[1, 1, 1, 1], [0, 1, 3, 4]]), vec![0, 4, 5, 0]),
        (system([[1, 1, 1], [0, 2, 6]]), vec![-1, 2, 0]),
    ];
    for (gkz, weight) in cases {
        let options = SeriesOptions::default().with_weight(weight).with_order(14);
        for alpha in [["1/2", "1/5"], ["1", "2"], ["0", "-1"], ["4", "1/2"], ["5", "6"]] {
            let alpha = alpha.map(|value| value.parse::<BigRational>().unwrap());
            let general = weyl_dmodule::series(&gkz.ideal(&alpha, context)?, &options, context)?;
            assert_eq!(gkz.series(&alpha, &options, context)?.solutions(), general.solutions());
        }
    }
    Ok(())
}
