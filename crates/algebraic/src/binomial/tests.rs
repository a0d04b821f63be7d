use std::collections::{BTreeMap, BTreeSet};

use num_traits::{One, ToPrimitive};
use weyl_arith::int::ints;
use weyl_context::Rng;

use super::*;
use crate::{cyclic_roots, parse_system};

fn solve(text: &str) -> Option<BinomialSolutions> {
    let context = Context::new();
    solve_binomials(&parse_system(text, &[], &context).unwrap(), &context).unwrap()
}

fn formulas(text: &str) -> Vec<String> {
    let line =
        |point: Vec<Radical>| point.iter().map(Radical::to_string).collect::<Vec<_>>().join(", ");
    solve(text).unwrap().points().map(line).collect()
}

fn turn_of(point: &[Radical], exponents: &[Int]) -> BigRational {
    let turn: BigRational = point.iter().zip(exponents).map(|(x, e)| x.turn() * e.to_big()).sum();
    &turn - turn.floor()
}

/// The value of a monomial, which must be rational.
fn evaluate(point: &[Radical], exponents: &[Int]) -> BigRational {
    let mut powers: BTreeMap<&BigInt, BigRational> = BTreeMap::new();
    for (x, times) in point.iter().zip(exponents) {
        x.factors().iter().for_each(|(b, e)| *powers.entry(b).or_default() += e * times.to_big());
    }
    let halves = turn_of(point, exponents) * BigInt::from(2);
    assert!(halves.is_integer() && powers.values().all(BigRational::is_integer));
    let power = |(base, e): (&BigInt, BigRational)| {
        BigRational::from(base.clone()).pow(e.to_i32().unwrap())
    };
    powers.into_iter().map(power).product::<BigRational>() * (1 - 2 * halves.to_integer())
}

#[test]
fn each_component_of_a_random_system_is_found_once() {
    let (mut rng, context) = (Rng::new(21), Context::new());
    for _ in 0..200 {
        let (k, n, scale) =
            (1 + rng.below(4) as usize, 1 + rng.below(4) as usize, rng.range(1..=2));
        let a = Matrix::from_fn(k, n, |i, _| rng.range(-2..=2) * if i == 0 { scale } else { 1 });
        let mut number = || {
            let [top, bottom] =
                [(); 2].map(|_| [1, -1, 2, -6, 101 * 103, 103 * 107][rng.below(6) as usize]);
            ratio(top.into(), bottom.into())
        };
        // With independent rows any right side has solutions; otherwise plant one.
        let x: Vec<BigRational> = (0..n).map(|_| number()).collect();
        let planted = |row: &[i64]| x.iter().zip(row).map(|(x, &e)| x.pow(e as i32)).product();
        let c: Vec<BigRational> =
            a.rows().map(|row| if a.rank() == k { number() } else { planted(row) }).collect();
        let solutions = BinomialSolutions::new(&a, &c, &context).unwrap().unwrap();

        let exact = a.exact();
        let m = IntMatrix::new(solutions.transform().iter().map(|row| ints(row)).collect(), n);
        assert!(m.determinant(&context).unwrap().abs().is_one());
        assert_eq!(solutions.dimension(), n - a.rank());
        assert!(exact.times(&m).rows.iter().all(|r| r[..n - a.rank()].iter().all(Int::is_zero)));
        assert_eq!(solutions.invariant_factors(), bigs(&exact.smith(&context).unwrap().diagonal));
        // The monomials of the saturated row lattice are constant on components, and separate them.
        let invariants = exact.saturation(&context).unwrap().rows;
        let mut seen = BTreeSet::new();
        for point in solutions.points() {
            assert!(exact.rows.iter().zip(&c).all(|(row, c)| evaluate(&point, row) == *c));
            assert!(seen.insert(invariants.iter().map(|u| turn_of(&point, u)).collect::<Vec<_>>()));
        }
        assert_eq!(solutions.invariant_factors().iter().product::<BigInt>(), seen.len().into());
        assert_eq!(solutions.component_count(), seen.len().into());
    }
}

#[test]
fn the_surfaces_of_adrovic_and_verschelde() {
    let context = Context::new();
    let surface = solve("x0^2*x1*x2^4*x3^3 - 1, x0*x1*x2*x3 - 1").unwrap();
    assert_eq!((surface.dimension(), surface.component_count()), (2, 1.into()));
    assert_eq!(surface.degree(&context).unwrap(), 8.into());
    let kernel = surface.transform.transpose().rows[..2].to_vec();
    let printed = Matrix::new([[-3, 2, 1, 0], [-2, 1, 0, 1]]).unwrap().exact();
    assert_eq!(kernel, printed.row_lattice(&context).unwrap().rows);
    // Fractional exponents would count this component twice.
    let once = solve("x0^-80*x1^21*x2^2 - 1, x0^573*x1^-150*x2^-15*x3 - 1").unwrap();
    assert_eq!(once.component_count(), 1.into());
    let saturated = [ints(&[1, 0, 40, 27]), ints(&[0, 2, -21, -15])];
    assert_eq!(once.transform.transpose().rows[..2], saturated);
}

/// The sets x_(j+m) = u·x_j, x_0⋯x_(m−1) = 1 with u^m = 1 have dimension m − 1 and degree m,
/// and consist of cyclic m²-roots exactly if u is primitive.
#[test]
fn backelins_cyclic_roots() {
    for (m, cyclotomic) in [(2, &[1, 1][..]), (3, &[1, 1, 1]), (4, &[1, 0, 1]), (5, &[1; 5])] {
        let n = m * m;
        let mut text: Vec<String> =
            (1..n).map(|j| format!("x{}*x0 - x{m}*x{j}", (j + m) % n)).collect();
        text.push((0..m).map(|j| format!("x{j}")).collect::<Vec<_>>().join("*") + " - 1");
        let sets = solve(&text.join(",")).unwrap();
        assert_eq!((sets.dimension(), sets.component_count()), (m - 1, m.into()));
        assert_eq!(sets.degree(&Context::new()).unwrap(), m.into());
        for point in sets.points() {
            let vanishes = |f: &Operator| {
                // For each monomial in the parameters, a polynomial in exp(2πi/m).
                let mut sums: BTreeMap<Vec<Int>, Vec<i64>> = BTreeMap::new();
                for term in f.terms() {
                    let exponents: Vec<Int> =
                        term.exponents.iter().map(|&e| i64::from(e).into()).collect();
                    let power = turn_of(&point, &exponents) * BigInt::from(m);
                    assert!(power.is_integer());
                    let monomial = sets.transform.combine_rows(&exponents)[..m - 1].to_vec();
                    sums.entry(monomial).or_insert(vec![0; m])[power.to_usize().unwrap()] +=
                        term.coefficient.to_i64().unwrap();
                }
                sums.into_values().all(|mut sum| {
                    for shift in (0..=m - cyclotomic.len()).rev() {
                        let top = sum[shift + cyclotomic.len() - 1];
                        sum[shift..].iter_mut().zip(cyclotomic).for_each(|(s, c)| *s -= top * c);
                    }
                    sum.iter().all(|&c| c == 0)
                })
            };
            assert!(point.iter().all(|x| x.factors().is_empty()));
            let primitive = *(point[m].turn() - point[0].turn()).denom() == m.into();
            assert_eq!(cyclic_roots(n).unwrap().iter().all(vanishes), primitive);
        }
    }
}

#[test]
fn radicals_print_in_lowest_terms() {
    assert_eq!(formulas("9x^2 + 4*10007^2"), ["20014/3*I", "-20014/3*I"]);
    assert_eq!(formulas("x^3 - 16")[..2], ["2*2^(1/3)", "2*2^(1/3)*exp(2*pi*I*1/3)"]);
    assert_eq!(formulas("x - 2, y - x^30000"), ["2, 2^(30000)"]);
    let root = solve("x^3 + 8").unwrap().points().next().unwrap()[0].to_complex().unwrap();
    assert!((root.re - 1.0).abs() < 1e-14 && (root.im - 3f64.sqrt()).abs() < 1e-14);
    let huge = solve("x - 2, y - x^30000").unwrap().points().next().unwrap();
    assert!(matches!(huge[1].to_complex(), Err(Error::Limit { .. })));
}

#[test]
fn degenerate_systems() {
    let context = Context::new();
    for empty in ["x*y - 1, x^2*y^2 + 1", "x^2 - 2, x^4 - 5", "x - y, x*y", "3"] {
        assert!(solve(empty).is_none(), "{empty}");
    }
    assert_eq!(formulas("x^2 - 4, x^3 + 8"), ["-2"]);
    let torus = solve("0*x*y").unwrap();
    assert!(torus.dimension() == 2 && torus.degree(&context).unwrap().is_one());
    let many = solve("x^30000 - 1, y^30000 - 1, z^30000 - 1").unwrap();
    assert_eq!(many.component_count(), BigInt::from(30000).pow(3));
    let trinomial = parse_system("x - 1, x + y + 1", &[], &context).unwrap();
    let refusal = solve_binomials(&trinomial, &context).unwrap_err();
    assert_eq!(refusal.to_string(), "polynomial 2 is not a binomial: it has 3 terms");
}
