//! Differential equations of curves, root series and Puiseux series.

use criterion::Criterion;
use weylkit::{
    BigInt, Context, PuiseuxOptions, RootTriangulation, cyclic_roots, differential_equation,
    parse_system, puiseux_in_cone, puiseux_series, read_matrix,
};

pub fn benchmarks(criterion: &mut Criterion) {
    let context = Context::new();
    let mut group = criterion.benchmark_group("algebraic");
    for (name, curve) in [
        ("generic-quintic", "y^5 + a*y^4 + b*y^3 + c*y^2 + d*y + x"),
        ("sparse-sextic", "y^6 + a*y^3 + b*y^2 + c*y + x"),
        ("trinomial-30", "y^30 + a*y + x"),
        ("dense-4x4", "(x + 2*y + 3)^4 + (x*y - 1)^4 + y"),
    ] {
        let curve = parse_system(curve, &[], &context).unwrap().remove(0);
        let solve = || differential_equation(&curve, "x", "y", &context).unwrap();
        group.bench_function(format!("ode/{name}"), |b| b.iter(solve));
    }

    let segment = RootTriangulation::new(5, &[0, 5]).unwrap().segments().next().unwrap();
    group.bench_function("roots/quintic-order-20", |b| {
        b.iter(|| segment.series(20, &context).unwrap())
    });

    let mut options = PuiseuxOptions::default();
    options.order = BigInt::from(60).into();
    for (name, system) in [
        ("regular", "x^3*y1 + y2^2 + 1, x*y2 + x*y1 + x^2"),
        ("multiple-root", "(y1^2 - 2)^2 - x^3*y2, y2^2 - y1 - x"),
    ] {
        let system = parse_system(system, &[], &context).unwrap();
        let expand = || puiseux_series(&system, &options, &context).unwrap();
        group.bench_function(format!("puiseux/{name}"), |b| b.iter(expand));
    }
    let cyclic = cyclic_roots(9).unwrap();
    let cone = read_matrix("1 1 -2 1 1 -2 1 1 -2; 0 1 -1 0 1 -1 0 1 -1").unwrap();
    let expand = || puiseux_in_cone(&cyclic, &cone, &options, &context).unwrap();
    group.bench_function("puiseux/cyclic-9", |b| b.iter(expand));
}
