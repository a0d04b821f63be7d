use weyl_algebra::Order;
use weyl_context::Rng;

use super::commutative::Ideals;
use super::*;
use crate::systems::{appell_f1, ideal, lauricella_fc, twisted_cubic};

#[test]
fn dimensions_tell_holonomic_ideals() {
    let cases = [
        (ideal("x y", "dx, dy"), Some(2)),
        (ideal("x y", "x, dy"), Some(2)),
        (ideal("x y", "dy"), Some(3)),
        (ideal("x y", "0"), Some(4)),
        (ideal("x y", "x, dx"), None),
        // Of rank 1, yet not holonomic.
        (ideal("x y", "x^2*dx, x*dy"), Some(3)),
        (ideal("x y | s", "s*dx, dy - s"), Some(2)),
        (twisted_cubic("1/2", "1/3"), Some(4)),
    ];
    for (ideal, expected) in cases {
        let found = dimension(&ideal, &Context::new()).unwrap();
        assert_eq!(found.value(), expected, "{ideal:?}");
        assert_eq!(found.is_holonomic(), expected <= Some(ideal.ring().pairs()));
    }
}

#[test]
fn independent_sets_match_an_exhaustive_search() {
    let mut rng = Rng::new(1);
    for round in 0..200 {
        let monomial = |_| (0..7).map(|_| u32::from(rng.below(3) == 0)).collect();
        let monomials: Vec<Vec<u32>> = (0..round % 12).map(monomial).collect();
        let is_free = |set: &u32| monomials.iter().all(|m| (0..7).any(|k| m[k] > set >> k & 1));
        let largest = (0..128).filter(is_free).map(|set| set.count_ones() as usize).max();
        let found = independent_set(&monomials, 7, &Context::new()).unwrap();
        assert!(found.iter().all(|set| is_free(&set.iter().map(|k| 1 << k).sum())));
        assert_eq!(found.map(|set| set.len()), largest);
    }
}

#[test]
fn singular_loci_are_the_known_ones() -> Result<()> {
    let discriminant = "x1*x4*(x2^2*x3^2 - 4x1*x3^3 - 4x2^3*x4 + 18x1*x2*x3*x4 - 27x1^2*x4^2)";
    let cases = [
        (lauricella_fc(2), "x1*x2*((x1 - x2)^2 - 2x1 - 2x2 + 1)"),
        (appell_f1(), "x*y*(x - 1)*(y - 1)*(x - y)"),
        (twisted_cubic("1/2", "1/3"), discriminant),
        (ideal("x", "x^2*dx + 1"), "x"),
        (ideal("x y", "dx + x, dy^2"), "1"),
        (ideal("x y", "1"), "1"),
        (ideal("x y", "x^2, y^3"), "x, y"),
        // A pole along a line, and a point mass off it.
        (ideal("x y", "(x - 1)^2*dx*x, y*dx*x, (x - 1)*dy, y^2*dy"), "x*y, x*(x - 1)"),
    ];
    let context = Context::new();
    for (ideal, expected) in cases {
        let found = singular_locus(&ideal, &context)?;
        let expected =
            Ideal::parse(found.ring(), expected)?.groebner_basis(&Order::grevlex(), &context)?;
        assert_eq!(found.elements(), expected.elements());
    }
    let refusal = singular_locus(&ideal("x y", "dx"), &context).unwrap_err();
    assert!(refusal.to_string().contains("not of finite rank"));
    Ok(())
}

#[test]
fn radicals_drop_multiple_and_embedded_components() -> Result<()> {
    let (ring, context) = (Ring::polynomial(&["x", "y", "z"])?, &Context::new());
    let mut ideals = Ideals { ring: ring.clone(), certainty: Certainty::Proved, context };
    let primaries =
        ["x - y*z, (y - z^2)^2", "x^2 - 2, (z - 1)^2", "x^2, y, z^3", "(x - 5)^2, y, z"];
    let primes = ["x - y*z, y - z^2", "x^2 - 2, z - 1", "x - 5, y, z"];
    let mut meet = |parts: &[&str]| {
        parts.iter().try_fold(vec![ring.one()], |all, part| {
            ideals.intersection(&all, &ring.parse_list(part, context)?)
        })
    };
    let (given, expected) = (meet(&primaries)?, meet(&primes)?);
    assert_eq!(ideals.radical(given)?, expected);
    Ok(())
}
