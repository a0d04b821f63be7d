//! The product, F4 modulo a prime, lifting to Q and its proof, and Buchberger's algorithm.

use criterion::Criterion;
use weylkit::{Algorithm, BasisOptions, Context, Ideal, Order, Ring};

/// Lauricella's system F_C in `count` variables.
fn lauricella(count: usize) -> Ideal {
    let names: Vec<String> = (1..=count).map(|k| format!("x{k}")).collect();
    let theta = names.iter().map(|x| format!("{x}*d{x}")).collect::<Vec<_>>().join(" + ");
    let generator = |k| format!("dx{k}*(x{k}*dx{k} + {k}/7) - ({theta} + 1/2)*({theta} + 1/3)");
    let generators: Vec<String> = (1..=count).map(generator).collect();
    Ideal::parse(&Ring::weyl(&names).unwrap(), &generators.join(",")).unwrap()
}

pub fn benchmarks(criterion: &mut Criterion) {
    let factor = Ring::weyl(&["x", "y"]).unwrap().parse("(x + y + dx + dy + 1/2)^6").unwrap();
    criterion.bench_function("product/dense", |bencher| bencher.iter(|| &factor * &factor));

    let rational = lauricella(4);
    let modular = rational.to_ring(&rational.ring().with_modulus(32003).unwrap()).unwrap();
    for (name, ideal, algorithm, certify) in [
        ("f4/modular", &modular, Algorithm::F4, false),
        ("f4/lifted", &rational, Algorithm::F4, false),
        ("f4/proved", &rational, Algorithm::F4, true),
        ("buchberger", &lauricella(3), Algorithm::Buchberger, false),
    ] {
        let options = BasisOptions::default().with_algorithm(algorithm);
        let context = Context::new().with_certify(certify);
        criterion.bench_function(name, |bencher| {
            bencher
                .iter(|| ideal.groebner_basis_with(&Order::grevlex(), &options, &context).unwrap())
        });
    }
}
