use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_context::{Context, Rng};

use super::*;
use crate::integer::tests::random_integer;

fn random(rng: &mut Rng, variables: usize, degree: u64, bits: u64) -> MultiPoly {
    let terms = (0..1 + rng.below(6)).map(|_| {
        let exponents: Vec<u32> = (0..variables).map(|_| rng.below(degree + 1) as u32).collect();
        (exponents, 2 * random_integer(rng, bits) + 1)
    });
    let polynomial = MultiPoly::from_terms(variables, terms.collect::<Vec<_>>());
    if polynomial.is_zero() { MultiPoly::one(variables) } else { polynomial }
}

#[test]
fn products_match_the_schoolbook_and_divide_back() {
    let (mut rng, context) = (Rng::new(1), Context::new());
    for (variables, degree) in [(0, 0), (1, 4), (2, 2), (4, 9), (8, 900), (30, 900)] {
        for bits in [3, 60, 62, 100].repeat(8) {
            let [a, b] = [(); 2].map(|()| random(&mut rng, variables, degree, bits));
            let zero = MultiPoly::zero(variables);
            let product = a.terms().fold(zero, |sum, (e, c)| &sum + &b.mul_term(e, c));
            assert_eq!(&a * &b, product);
            assert_eq!(product.divide(&b, &context), Ok(Some(a)));
            if !b.is_constant() {
                assert_eq!((&product + &MultiPoly::one(variables)).divide(&b, &context), Ok(None));
            }
        }
    }
}

#[test]
fn planted_gcds_are_found() {
    let (mut rng, context) = (Rng::new(2), Context::new());
    for round in 0..400 {
        let (variables, bits) = (round % 6, [2, 2, 20, 90, 4][round % 5]);
        let [a, b, c, d] = [(); 4].map(|()| random(&mut rng, variables, 3, bits));
        // a and a·b + 1 are coprime. The factor without the first variable is a content.
        let b = &(&a * &b) + &MultiPoly::one(variables);
        let planted = if variables > 0 { &c * &d.substitute(0, &BigInt::from(2)) } else { c };
        let (left, right) = (&a * &planted, &b * &planted);
        let (g, left_rest, right_rest) = gcd_with_cofactors(&left, &right, &context).unwrap();
        assert_eq!(g, if planted.is_negative() { -planted } else { planted });
        assert_eq!((&g * &left_rest, &g * &right_rest), (left, right));
    }
}

#[test]
fn contents_and_repeated_factors_are_removed() {
    let context = Context::new();
    let [x, y, z] = [0, 1, 2].map(|v| MultiPoly::variable(3, v));
    let (f, g) = (&(&x * &y) - &z, &y + &MultiPoly::one(3));
    let power = &(&f.pow(3, &context).unwrap() * &(&g * &g)) * &(&z * &z).scale(&(-6).into());
    assert_eq!(squarefree_part(&power, &context), Ok(&(&f * &g) * &z));
    let cofactors = [&g * &x, MultiPoly::zero(3), -(&g * &z), &f + &x];
    let mut family = cofactors.clone().map(|c| &c * &f);
    assert_eq!(remove_content(&mut family, &context), Ok(f));
    assert_eq!(family, cofactors);
}

#[test]
fn fractions_obey_the_rules_of_calculus() -> weyl_context::Result<()> {
    let (mut rng, context) = (Rng::new(3), &Context::new());
    let point = [(101, 7), (-53, 11), (29, 13)].map(|(n, d)| BigRational::new(n.into(), d.into()));
    for _ in 0..30 {
        let [a, b, c, d] = [(); 4].map(|()| random(&mut rng, 3, 2, 3));
        let (f, g) = (Fraction::new(&a, &(&b * &d), context)?, Fraction::new(&c, &d, context)?);
        let sum = f.plus(&g, context)?;
        assert_eq!(sum.minus(&g, context)?, f);
        assert_eq!(sum.minus(&sum, context)?, Fraction::zero(3));
        assert_eq!(
            sum.evaluate(&point),
            Some(f.evaluate(&point).unwrap() + g.evaluate(&point).unwrap())
        );
        let left = f.derivative(1, context)?.times(&g, context)?;
        let right = f.times(&g.derivative(1, context)?, context)?;
        assert_eq!(f.times(&g, context)?.derivative(1, context)?, left.plus(&right, context)?);
    }
    Ok(())
}
