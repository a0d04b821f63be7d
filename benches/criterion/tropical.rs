//! Prevarieties, secondary polytopes and binomial systems.

use criterion::Criterion;
use weylkit::{
    BigRational, BinomialSolutions, Context, Matrix, Symmetry, cyclic_roots, prevariety,
    secondary_polytope,
};

pub fn benchmarks(criterion: &mut Criterion) {
    let context = Context::new();
    for n in [8, 9] {
        let system = cyclic_roots(n).unwrap();
        for (name, group) in [("plain", Symmetry::default()), ("dihedral", Symmetry::dihedral(n))] {
            criterion.bench_function(&format!("prevariety/cyclic-{n}/{name}"), |bencher| {
                bencher.iter(|| prevariety(&system, &group, &context).unwrap());
            });
        }
    }
    let octagon = Matrix::from_fn(8, 2, |i, j| (i as i64).pow(j as u32 + 1));
    criterion.bench_function("fiber-polytope/secondary-octagon", |bencher| {
        bencher.iter(|| secondary_polytope(&octagon, &context).unwrap());
    });
    let exponents =
        Matrix::from_fn(18, 20, |i, j| ((i + 2).pow(3) * (j + 3).pow(5) + i * j) as i64 % 23 - 11);
    let right: Vec<BigRational> = (2..20).map(|c| BigRational::from_integer(c.into())).collect();
    criterion.bench_function("binomial/dense-18x20", |bencher| {
        bencher.iter(|| BinomialSolutions::new(&exponents, &right, &context).unwrap());
    });
}
