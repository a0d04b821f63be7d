//! Reading and writing long operators. Ten times the terms should take ten times as long.

use criterion::Criterion;
use weylkit::{Context, Declarations, read_ideal};

pub fn benchmarks(criterion: &mut Criterion) {
    for count in [10_000, 100_000] {
        let term = |i: usize| format!("{}/7*x^{}*y^{}*dx^{}", i + 1, i % 50, i / 50 % 50, i / 2500);
        let text = (0..count).map(term).collect::<Vec<_>>().join(" + ");
        let read = || read_ideal(&text, &Declarations::default(), &Context::new()).unwrap().1;
        criterion.bench_function(&format!("text/read/{count}"), |bencher| bencher.iter(read));
        criterion.bench_function(&format!("text/write/{count}"), |bencher| {
            let operators = read();
            bencher.iter(|| operators[0].to_string());
        });
    }
}
