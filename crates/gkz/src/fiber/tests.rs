use weyl_arith::int::ints;
use weyl_context::Rng;

use super::*;

fn direct_sum(
    points: &[Vec<u64>],
    x: &[BigRational],
    weight: impl Fn(&[u64]) -> u64,
) -> BigRational {
    let factor = |(&e, x): (&u64, &BigRational)| x.pow(e as i32) / (1..=e).product::<BigInt>();
    let term = |u: &Vec<u64>| u.iter().zip(x).map(factor).product::<BigRational>();
    points.iter().map(|u| term(u) * BigInt::from(weight(u))).sum()
}

/// The fiber by trying everything, for a first row that is positive.
fn brute_force(a: &Matrix, rest: Vec<i64>, prefix: Vec<u64>, found: &mut Vec<Vec<u64>>) {
    if prefix.len() == a.column_count() {
        return found.extend(rest.iter().all(|&e| e == 0).then_some(prefix));
    }
    let column = a.column(prefix.len());
    for k in 0..=rest[0] / column[0] {
        let rest = rest.iter().zip(&column).map(|(r, c)| r - k * c).collect();
        brute_force(a, rest, [&prefix[..], &[k as u64]].concat(), found);
    }
}

#[test]
fn every_route_agrees_with_brute_force() {
    let (context, mut rng) = (Context::new(), Rng::new(3));
    for round in 0..200 {
        let (d, n) = (rng.range(1..=4) as usize, rng.range(1..=6) as usize);
        let a = Matrix::from_fn(d, n, |i, _| rng.range(if i == 0 { 1..=2 } else { -2..=2 }));
        let seed: Vec<i64> = (0..n).map(|_| rng.range(0..=2)).collect();
        let mut alpha = words_of(&a.apply(&seed));
        alpha[d - 1] += i64::from(round % 5 == 0);
        let mut points = Vec::new();
        brute_force(&a, alpha.clone(), Vec::new(), &mut points);
        let gkz = Gkz::new(a.clone()).unwrap();
        let listed: Result<Vec<_>> = gkz.fiber(&alpha, &context).unwrap().collect();
        assert_eq!(listed.unwrap(), points, "{a} at {alpha:?}");
        assert_eq!(gkz.fiber_size(&alpha, &context).unwrap(), points.len().into());
        assert_eq!(gkz.phi(&alpha, &context).unwrap().terms().len(), points.len());

        let mut odds = || BigRational::new(rng.range(-2..=5).into(), rng.range(1..=3).into());
        let x: Vec<BigRational> = (0..n).map(|_| odds()).collect();
        let value = direct_sum(&points, &x, |_| 1);
        assert_eq!(gkz.phi_at(&alpha, &x, &context).unwrap(), value, "{a} at {alpha:?}");
        if !value.is_zero() {
            let means: Vec<_> =
                (0..n).map(|j| direct_sum(&points, &x, |u| u[j]) / &value).collect();
            assert_eq!(gkz.expected_counts(&alpha, &x, &context).unwrap(), means);
        }
        if !points.is_empty() && !x.iter().any(Zero::is_zero) {
            let rest = peel(&a, &ints(&alpha), Rule::Count, &context).unwrap();
            assert_eq!(rest.terms.iter().map(|t| &t.1).sum::<BigInt>(), points.len().into());
            let rest = peel(&a, &ints(&alpha), Rule::Exponential(&x), &context).unwrap();
            let x: Vec<_> = rest.columns.iter().map(|&j| x[j].clone()).collect();
            assert_eq!(exponential_sum(&rest.terms, &x, &rest.denominator, &context), Ok(value));
        }
    }
}

fn words_of(vector: &[BigInt]) -> Vec<i64> {
    vector.iter().map(|entry| entry.try_into().unwrap()).collect()
}

#[test]
fn large_tables_match_closed_forms() {
    let context = Context::new();
    // MacMahon's count of the 3x3 tables with all margins r.
    let (gkz, r) = (Gkz::transport(3, 3).unwrap(), 40i64);
    let count = (r + 1) * (r + 2) * (r * r + 3 * r + 4) / 8;
    assert_eq!(gkz.fiber_size(&[r; 6], &context).unwrap(), count.into());
    assert_eq!(Gkz::transport(4, 4).unwrap().fiber_size(&[7; 8], &context), Ok(381_424.into()));
    // Under independence, Φ is N! over the factorials of the margins.
    let margins = [30, 41, 52, 20, 43, 60];
    let factorial = |k: u64| range_product(0, k, &context).unwrap();
    let value = BigRational::new(factorial(123), margins.map(factorial).into_iter().product());
    assert_eq!(gkz.phi_at(&margins, &[1; 9], &context).as_ref(), Ok(&value));
    // Scaling a row of the odds scales Φ. These weights are negative, and have long factors.
    let scale = -BigInt::from(10).pow(25);
    let odds: Vec<BigInt> =
        (0..9).map(|j| if j / 3 == 1 { scale.clone() } else { 1.into() }).collect();
    assert_eq!(gkz.phi_at(&margins, &odds, &context), Ok(value * scale.pow(41)));
}

#[test]
fn infinite_fibers_and_huge_expansions_are_refused() {
    let context = Context::new();
    let line = Gkz::new(Matrix::new([[2, -2]]).unwrap()).unwrap();
    assert!(line.phi(&[0], &context).unwrap_err().to_string().contains("infinite"));
    assert!(line.phi(&[1], &context).unwrap().is_zero());
    let refusal = Gkz::transport(4, 4).unwrap().phi(&[500; 8], &context).unwrap_err();
    assert!(refusal.exit_code() == 3 && refusal.to_string().contains("terms"), "{refusal}");
    let single = Gkz::new(Matrix::new([[1]]).unwrap()).unwrap();
    assert_eq!(single.phi_at(&[1i64 << 50], &[1], &context).unwrap_err().exit_code(), 3);
}
