use weyl_arith::matrix::Matrix;
use weyl_context::Rng;

use super::*;
use crate::{Complex, cyclic_roots, parse_system};

fn options(order: i32, weight: &[i32]) -> PuiseuxOptions {
    let weight: Vec<_> = weight.iter().map(|&w| BigInt::from(w).into()).collect();
    let order = BigInt::from(order).into();
    PuiseuxOptions { weight: Some(weight), order, ..Default::default() }
}

fn expand(text: &str, order: i32, weight: &[i32]) -> Result<PuiseuxExpansion> {
    let context = Context::new();
    puiseux_series(&parse_system(text, &[], &context)?, &options(order, weight), &context)
}

fn count(found: &PuiseuxExpansion) -> usize {
    found.branches.iter().map(|branch| branch.field.degree()).sum()
}

/// Each conjugate of each branch as text, with rounded coefficients, so that fields don't matter.
fn conjugates(branches: &[PuiseuxBranch]) -> Vec<String> {
    let mut all = Vec::new();
    for branch in branches {
        let terms =
            (0..).zip(&branch.series).flat_map(|(i, terms)| terms.iter().map(move |t| (i, t)));
        let elements: Vec<_> = terms.clone().map(|(_, t)| t.coefficient.clone()).collect();
        for values in branch.field.embeddings(&elements, &Context::new()).unwrap() {
            let term = |((i, term), Complex { re, im }): ((i32, &PuiseuxTerm), &Complex)| {
                format!("{i} {:?} {re:.8e} {im:.8e}", term.exponents)
            };
            all.push(terms.clone().zip(&values[1..]).map(term).collect::<Vec<_>>().join(", "));
        }
    }
    all.sort();
    all
}

#[test]
fn a_curve_has_as_many_distinct_branches_as_its_degree() {
    for (curve, degree) in [
        ("(y^2 - x^3)^2 - 4*x^5*y - x^7", 4),
        ("((y^2 - 2)^2 - 3*x)^2 - x^3*y", 8),
        ("(y^3 - 2*x^2)^2 + x^5*(y + 1)", 6),
        ("y*(y - x)*(y - x - x^3)*(x*y - 1)", 4),
        ("(y^2 - x)^3*x", 2),
        ("(3*y^2 + 5*x)^2 - 7*x^3", 4),
    ] {
        for weight in [1, -1] {
            let found = expand(curve, 4, &[weight]).unwrap();
            let mut all = conjugates(&found.branches);
            all.dedup();
            assert_eq!((count(&found), all.len()), (degree, degree), "{curve}");
        }
    }
}

#[test]
fn a_truncation_that_is_another_branch_is_not_exact() {
    let exact = |order| {
        let found = expand("(y - x)*(y - x - x^9)", order, &[1]).unwrap();
        found.branches.iter().filter(|branch| branch.exact).count()
    };
    assert_eq!([1, 5, 10].map(exact), [0, 1, 2]);
}

#[test]
fn faces_and_elimination_agree_on_random_systems() {
    let (mut rng, context) = (Rng::new(7), Context::new());
    let (mut compared, mut degenerate) = (0, 0);
    for round in 0..80 {
        let weight: &[i32] = if round % 4 == 0 { &[7, 10] } else { &[1] };
        let names = &["x", "y", "z", "w"][..2 + weight.len()];
        let mut term = |_| {
            let powers =
                [3, 2, 3, 2].iter().zip(names).map(|(&top, v)| format!("*{v}^{}", rng.below(top)));
            let powers: String = powers.collect();
            format!("{}{powers}", rng.range(-2..=2))
        };
        let mut equation = || (0..4).map(&mut term).collect::<Vec<_>>().join(" + ");
        let text = format!("{}, {}", equation(), equation());
        let system = parse_system(&text, names, &context).unwrap();
        let polynomials = system.iter().map(|f| f.to_multi_poly().0).collect();
        let options = options(2 * weight[0], weight);
        let problem =
            Problem::new(polynomials, vec![String::new(); 2], weight.len(), &options).unwrap();
        let finish = |found: Found| {
            let equations = problem.series_equations().unwrap();
            let checked =
                found.solutions.into_iter().map(|s| s.checked(&equations, &context).unwrap());
            conjugates(&checked.collect::<Vec<_>>())
        };
        match (
            faces::solve(&problem, &context).unwrap(),
            elimination::solve(&problem, -EXACT, &context),
        ) {
            (Ok(direct), eliminated) => {
                assert_eq!(finish(direct), finish(eliminated.unwrap()), "{text}");
                compared += 1;
            }
            (Err(_), Ok(eliminated)) => degenerate += finish(eliminated).len(),
            (Err(_), Err(error)) => assert!(matches!(error, Error::Hypothesis { .. }), "{text}"),
        }
    }
    assert!(compared > 30 && degenerate > 0, "{compared} {degenerate}");
}

#[test]
fn degenerate_face_systems_lose_no_branch() {
    for (system, branches, remark) in [
        ("(y - 1)^2 - x^3, z^2 - y - x", 4, "multiple root"),
        ("(y - 1)^2 - x, (z - 1)^2 - x", 4, "multiple root"),
        ("y + z - 1 + x*y^2, y + z - 1 + x*z^2 + x^2", 4, "dimension 1"),
        ("(y - x)^2, (z^2 - x)^2", 2, "multiple root"),
        ("y*(z^2 - x), y^2 - x*y + z^2 - x", 4, ""),
    ] {
        let found = expand(system, 4, &[1]).unwrap();
        let mut all = conjugates(&found.branches);
        all.dedup();
        assert_eq!((count(&found), all.len()), (branches, branches), "{system}");
        assert!(found.remarks[0].contains(remark), "{found:?}");
    }
}

#[test]
fn hypotheses_are_checked() {
    for (system, weight, cause) in [
        ("y^2 - x1 - x2", &[1, 1][..], "not generic"),
        ("(x1 + x2)*y - 1", &[1, 1], "not generic"),
        ("y^2 - x1 - x2, z - 1", &[1, 1], "not generic"),
        ("y - x", &[0], "not generic"),
        ("y - x", &[1, 1], "one entry for each"),
        ("(y - z)*(y - x), (y - z)*(z - 1)", &[1], "dimension above 1"),
        ("y - x, y + x", &[], "no parameter"),
    ] {
        assert!(expand(system, 3, weight).unwrap_err().to_string().contains(cause), "{system}");
    }
    assert_eq!(count(&expand("y^2 - x1 - x2", 3, &[2, 3]).unwrap()), 2);
    assert_eq!(count(&expand("y^2 + y + x1 + x2", 3, &[1, 1]).unwrap()), 2);
    assert_eq!(count(&expand("y + z - x, y + z - 1", 3, &[1]).unwrap()), 0);
}

/// Adrovic and Verschelde's Propositions 4.1 and 4.2.
#[test]
fn cyclic_roots_of_square_order_have_a_component_of_degree_m() {
    let context = Context::new();
    for (m, cyclotomic) in [(2, &[1, 1][..]), (3, &[1, 1, 1]), (4, &[1, 0, 1]), (5, &[1; 5])] {
        let modulus: Vec<_> =
            cyclotomic.iter().map(|&c| UnivariatePolynomial::from_integers([c])).collect();
        let point = NumberField::rationals().roots(&modulus, &context).unwrap().remove(0);
        let (field, u) = (&point.field, &point.coordinates[1]);
        let exponent = |i: usize, j: usize| match j % m {
            last if last == m - 1 => i as i64 - last as i64,
            j => i64::from(i <= j),
        };
        let rows: Vec<Vec<i64>> =
            (0..m - 1).map(|i| (0..m * m).map(|j| exponent(i, j)).collect()).collect();
        let coordinate = |j: usize| {
            let key = std::iter::once(0).chain(rows.iter().map(|row| row[j])).collect();
            Series::term(key, field.reduce(&u.pow(j / m)))
        };
        let mut values: Vec<Series> = (0..m * m).map(coordinate).collect();
        let ring = Arithmetic { field, width: m, context: &context };
        let system = cyclic_roots(m * m).unwrap();
        let solves = |values: &[Series]| {
            let mut equations = system.iter().map(|f| cone::constant_equation(f, m));
            equations.all(|f| f.evaluate(values, EXACT, ring).unwrap().is_zero())
        };
        assert!(solves(&values));
        values[0] = values[0].map(|c| -c);
        assert!(!solves(&values));
        assert_eq!(cone::degree(&Matrix::new(rows).unwrap().exact(), &context).unwrap(), m.into());
    }
}

fn in_cone(text: &str, cone: &[&[i64]], context: &Context) -> Result<PuiseuxExpansion> {
    let cone = Matrix::new(cone.iter().map(|row| row.to_vec()).collect::<Vec<_>>())?;
    puiseux_in_cone(&parse_system(text, &[], context)?, &cone, &Default::default(), context)
}

#[test]
fn leading_terms_of_a_cone_start_no_series_one_or_several() {
    let context = Context::new();
    let isolated = in_cone("y - 1 - x, y - 1 - 2*x", &[&[1, 0]], &context).unwrap();
    assert!(isolated.branches.is_empty() && isolated.remarks[0].contains("no series"));
    let ramified = in_cone("(y - 1)^2 - x^3, z*(z - y)", &[&[1, 0, 0]], &context).unwrap();
    assert_eq!(count(&ramified), 2);
    assert!(ramified.branches.iter().all(|branch| branch.exact && branch.series[2].len() == 2));
    // No unit vector completes (2, 3), and (4, 6) covers the curve twice.
    assert_eq!(count(&in_cone("y^2 - x^3 - x^4", &[&[2, 3]], &context).unwrap()), 1);
    assert_eq!(
        in_cone("y^2 - x^3", &[&[4, 6]], &context).unwrap().branches[0].degree,
        Some(3.into())
    );

    let late = "y^2 - 1 - x, y^2 - 1 - x - x^9";
    assert_eq!(in_cone(late, &[&[1, 0]], &context).unwrap().certainty, Certainty::Probabilistic);
    assert_eq!(count(&in_cone(late, &[&[1, 0]], &Context::new().with_certify(true)).unwrap()), 0);

    for (system, cone, cause) in [
        ("1 + x + y", &[&[1, 1][..]][..], "single term"),
        ("1 + x + y + z", &[&[1, 0, 0]], "dimension 1"),
        ("(x + y)*(z - 1) + x*y", &[&[1, 0, 0], &[0, 1, 0]], "not generic"),
        ("1 + x + y + z", &[&[1, 0, 0], &[2, 0, 0]], "independent"),
        ("1 + x + y", &[&[1, 0, 0]], "2 entries"),
    ] {
        assert!(
            in_cone(system, cone, &context).unwrap_err().to_string().contains(cause),
            "{system}"
        );
    }
}

#[test]
fn a_curve_of_leading_terms_is_reported_or_resolved() {
    let context = Context::new();
    let system = "y + z - 3 + x*(y - 1)*(y - 2), y + z - 3 + x^2*(y - 1)";
    let system = parse_system(system, &[], &context).unwrap();
    let cone = Matrix::new(vec![vec![1, 0, 0]]).unwrap();
    for (eliminate, branches) in [(false, 1), (true, 2)] {
        let options = PuiseuxOptions { eliminate, ..Default::default() };
        let found = puiseux_in_cone(&system, &cone, &options, &context).unwrap();
        assert_eq!((found.complete, count(&found)), (eliminate, branches));
        assert!(found.remarks[0].contains("dimension 1"));
    }
}
