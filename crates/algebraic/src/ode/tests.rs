use num_bigint::BigInt;
use weyl_algebra::{Operator, Ring};
use weyl_arith::int::Int;
use weyl_arith::multivariate::{Fraction, MultiPoly};
use weyl_context::{Context, Error, Result, Rng};
use weyl_polyhedra::Polytope;

use super::curve::{X, Y};
use super::{DifferentialEquation, differential_equation, substitution};

fn parse(text: &str) -> Operator {
    Ring::polynomial(&["x", "y", "a", "b", "c", "d"]).unwrap().parse(text).unwrap()
}

fn try_solve(curve: &str) -> Result<DifferentialEquation> {
    differential_equation(&parse(curve), "x", "y", &Context::new())
}

fn solve(curve: &str) -> DifferentialEquation {
    try_solve(curve).unwrap()
}

#[test]
fn known_operators() {
    let cases: [(&str, &[&str]); 12] = [
        ("y", &["1"]),
        ("3*y - a", &["0", "1"]),
        ("y^2 - 2", &["0", "1"]),
        ("y^7 - x^3", &["-3", "7*x"]),
        ("y - x^1000000", &["-1000000", "x"]),
        ("(x + a)*y - 1", &["1", "x + a"]),
        ("x^2*a*(y^2 - x)", &["-1", "2*x"]),
        ("y*(y - 1)*(y - x)*(y - x - 1)", &["0", "0", "1"]),
        ("y^2/2 - (x - a)*(x - b)", &["a + b - 2*x", "2*(x - a)*(x - b)"]),
        ("b*y^2 + a*y + x", &["0", "2*b", "4*b*x - a^2"]),
        ("y^5 + a*y + x", &["-1155", "31875*x", "73125*x^2", "31250*x^3", "3125*x^4 + 256*a^5"]),
        (
            "y^5 + a*y^4 + x",
            &[
                "0",
                "6720",
                "60*(14*a^5 + 1175*x)",
                "780*x*(4*a^5 + 125*x)",
                "5*x^2*(384*a^5 + 6875*x)",
                "256*a^5*x^3 + 3125*x^4",
            ],
        ),
    ];
    for (curve, expected) in cases {
        let expected: Vec<Operator> = expected.iter().map(|p| parse(p)).collect();
        assert_eq!(solve(curve).coefficients(), expected, "{curve}");
    }
}

#[test]
fn the_generic_quintic_has_the_published_shape() {
    let equation = solve("y^5 + a*y^4 + b*y^3 + c*y^2 + d*y + x");
    let counts: Vec<usize> = equation.polynomials.iter().map(MultiPoly::term_count).collect();
    assert_eq!(counts, [0, 264, 528, 841, 1185, 1488]);
    let coefficients = equation.polynomials.iter().flat_map(MultiPoly::coefficients);
    assert_eq!(coefficients.map(BigInt::magnitude).max().unwrap().to_string(), "2739594525000");
    let factors = equation.leading_factors(&Context::new()).unwrap();
    assert!(factors.divisible);
    assert_eq!((factors.discriminant.terms().len(), factors.rest.terms().len()), (59, 264));
}

#[test]
fn orders_and_the_conjecture_for_all_curves_up_to_degree_six() {
    let context = Context::new();
    for degree in 1..=6u32 {
        for mask in (0..1u32 << (degree - 1)).filter(|mask| mask.count_ones() <= 2) {
            let powers = (1..degree).filter(|i| mask >> (i - 1) & 1 == 1);
            let middle: String =
                powers.zip(["a", "b"]).map(|(i, a)| format!("{a}*y^{i} + ")).collect();
            let curve = format!("y^{degree} + {middle}x");
            let equation = solve(&curve);
            let report = equation.mellin_report(&context).unwrap().unwrap();
            assert!(report.generic && report.predicted_order == equation.order(), "{curve}");
            if mask != 0 {
                assert_eq!(report.conjecture_holds, report.exponent_gcd == 1, "{curve}");
                assert_ne!(report.amended_conjecture_holds, Some(false), "{curve}");
            }
        }
    }
    let special = solve("y^3 + a*y^2 + a*y + x").mellin_report(&context).unwrap().unwrap();
    assert!(!special.generic);
    assert!(solve("y^3 + x*y + x").mellin_report(&context).unwrap().is_none());
}

#[test]
fn discriminants() {
    for (curve, expected) in [
        ("a*y + x", "1"),
        ("a*y^2 + b*y + x", "b^2 - 4*a*x"),
        ("y^3 + a*y + x", "-4*a^3 - 27*x^2"),
        ("y^4 + a*y^2 + x", "16*x*(4*x - a^2)^2"),
        ("y^5 + a*y + x", "256*a^5 + 3125*x^4"),
        ("y^6 + x", "-46656*x^5"),
        ("y*(y - 1)*(y - x)*(y - a)", "(x*a*(x - 1)*(a - 1)*(x - a))^2"),
    ] {
        let factors = solve(curve).leading_factors(&Context::new()).unwrap();
        assert_eq!(factors.discriminant, parse(expected), "{curve}");
    }
}

#[test]
fn dropping_midpoints_keeps_the_polytope() {
    let context = Context::new();
    let equation = solve("y^4 + a*y^3 + b*y^2 + c*y + x");
    let terms = equation.polynomials.iter().flat_map(MultiPoly::terms);
    let points = terms.map(|(e, _)| e[X..].iter().map(|&e| Int::from(i64::from(e))).collect());
    let hull = Polytope::of_points(points.collect(), &context).unwrap();
    assert_eq!(equation.newton_polytope(&context).unwrap(), hull);
}

/// Differentiates as fractions, which shares nothing with the recurrence for the numerators.
#[test]
fn random_curves_are_annihilated() {
    let (mut rng, context) = (Rng::new(6), Context::new());
    let mut solved = 0;
    for round in 0..60 {
        let mut term = |_| {
            let [i, j, k] = [4, 3, 2].map(|bound| rng.below(bound));
            let step = 1 + round % 2;
            format!(
                "{}*y^{i}*x^{}*{}^{k}",
                rng.range(1..=9),
                j * step,
                ["a", "b"][rng.below(2) as usize]
            )
        };
        let text = (0..3 + round % 3 / 2).map(&mut term).collect::<Vec<_>>().join(" - ");
        let equation = match try_solve(&text) {
            Err(Error::Input { .. } | Error::Hypothesis { .. }) => continue,
            other => other.unwrap(),
        };
        let f = &equation.curve.f;
        let slope = Fraction::new(&-f.derivative(X), &f.derivative(Y), &context).unwrap();
        let mut derivative = Fraction::from(MultiPoly::variable(6, Y));
        let mut sum = Fraction::zero(6);
        for (k, p) in equation.polynomials.iter().enumerate() {
            if k > 0 {
                let [by_x, by_y] = [X, Y].map(|v| derivative.derivative(v, &context).unwrap());
                derivative = by_x.plus(&by_y.times(&slope, &context).unwrap(), &context).unwrap();
            }
            let term = derivative.times(&p.clone().into(), &context).unwrap();
            sum = sum.plus(&term, &context).unwrap();
        }
        assert!(sum.numerator().divide(f, &context).unwrap().is_some(), "{text}");
        let mut spoiled = equation.polynomials.clone();
        spoiled[0] = &spoiled[0] + &MultiPoly::one(6);
        let is_zero_function = equation.order() == 0;
        assert_eq!(equation.curve.is_annihilated_by(&spoiled, &context), Ok(is_zero_function));
        if let Some(verdict) = substitution::vanishes(&equation.curve, &spoiled, &context) {
            assert_eq!(verdict, is_zero_function, "{text}");
        }
        solved += 1;
    }
    assert!(solved > 30);
}

#[test]
fn the_check_in_words_finds_errors_and_overflows() {
    let context = Context::new();
    let DifferentialEquation { curve, polynomials, .. } = solve("y^4 + a*y^3 - 2*b*x*y + x");
    let check = |operator: &[MultiPoly]| substitution::vanishes(&curve, operator, &context);
    assert_eq!(check(&polynomials), Some(true));
    for k in 0..polynomials.len() {
        let mut spoiled = polynomials.clone();
        spoiled[k] = &spoiled[k] + &MultiPoly::variable(6, X);
        assert_eq!(check(&spoiled), Some(false));
    }
    let bits = polynomials.iter().map(MultiPoly::height).max().unwrap();
    let degree = polynomials.iter().map(|p| p.degree(X)).max().unwrap();
    for (power, shift) in [(0, 127 - bits), (2047 - degree, 0)] {
        let factor =
            |p: &MultiPoly| p.mul_term(&[0, power, 0, 0, 0, 0], &(BigInt::from(1) << shift));
        assert_eq!(check(&polynomials.iter().map(factor).collect::<Vec<_>>()), None);
    }
}

#[test]
fn bad_curves_are_refused() {
    for (curve, cause) in [
        ("(y^2 - x)^2*(y - 1)", "not squarefree"),
        ("y^2", "not squarefree"),
        ("x^2 + a", "no y"),
        ("0", "no y"),
        ("y^100000 + x", "limit"),
    ] {
        assert!(try_solve(curve).unwrap_err().to_string().contains(cause), "{curve}");
    }
}
