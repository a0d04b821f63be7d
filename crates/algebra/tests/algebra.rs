use num_rational::BigRational;
use weyl_algebra::{Operator, Order, Ring};
use weyl_context::{Context, Error, Rng};

fn random(ring: &Ring, rng: &mut Rng) -> Operator {
    let terms = (0..rng.below(5)).map(|_| {
        let exponents: Vec<u32> = ring.symbols().map(|_| rng.below(3) as u32).collect();
        (
            exponents,
            BigRational::new(rng.range(-9..=9).into(), [1, 3, 7][rng.below(3) as usize].into()),
        )
    });
    Operator::from_terms(ring, terms).unwrap()
}

fn rings() -> Vec<Ring> {
    let weyl = Ring::new(&["x", "y"], &["u"]).unwrap();
    let shift = Ring::weyl(&["x"]).unwrap().with_shift_pair("dt", "s").unwrap();
    vec![
        weyl.with_modulus(2).unwrap(),
        weyl.with_modulus(5).unwrap(),
        weyl.homogenized("h", &[1, 2, 3, 1, 1]).unwrap(),
        weyl.graded(&[0, -1, 1, 1, 0]).unwrap(),
        shift.homogenized("h", &[1, 1, 1, 2]).unwrap(),
        shift,
        weyl,
    ]
}

#[test]
fn ring_axioms_hold_and_printing_parses_back() {
    let mut rng = Rng::new(1);
    for ring in rings() {
        for _ in 0..25 {
            let [a, b, c] = [(); 3].map(|()| random(&ring, &mut rng));
            assert_eq!(&a * &b * &c, &a * (&b * &c));
            assert_eq!(&a * (&b + &c), &a * &b + &a * &c);
            assert_eq!((&a - &b) * &c, &a * &c + -(&b * &c));
            assert_eq!(&a * ring.one(), a);
            assert_eq!(a.pow(3, &Context::new()).unwrap(), &a * &a * &a);
            assert_eq!(ring.parse(&a.to_string()).unwrap(), a);
            assert_eq!(ring.parse(&format!("({a})({b})")).unwrap(), &a * &b);
        }
    }
}

#[test]
fn the_product_acts_as_composition() {
    let (mut rng, context) = (Rng::new(2), Context::new());
    let ring = Ring::new(&["x", "y"], &["u"]).unwrap();
    let polynomials = Ring::polynomial(&["x", "y", "u"]).unwrap();
    for _ in 0..50 {
        let (a, b) = (random(&ring, &mut rng), random(&ring, &mut rng));
        let f = random(&polynomials, &mut rng) * random(&polynomials, &mut rng);
        let composed = a.apply(&b.apply(&f, &context).unwrap(), &context).unwrap();
        assert_eq!((a * b).apply(&f, &context).unwrap(), composed);
    }
}

#[test]
fn substitution_and_homogenisation_respect_products() {
    let (mut rng, context) = (Rng::new(3), Context::new());
    let ring = Ring::weyl(&["x", "y"]).unwrap();
    let images = ring.parse_list("-dx, y + 1, x, dy + y^2", &context).unwrap();
    let (degrees, weight) = ([1, 2, 1, 3], [-1, 2, 1, -2]);
    let (with_h, with_s) =
        (ring.homogenized("h", &degrees).unwrap(), ring.with_central(&["s"]).unwrap());
    let maps: [&dyn Fn(&Operator) -> Operator; 4] = [
        &|a| a.substitute(&ring, &images, &context).unwrap(),
        &|a| a.homogenize(&with_h, &degrees).unwrap(),
        &|a| a.f_homogenize(&with_s, &weight).unwrap(),
        &|a| a.initial_form(&[0, -1, 1, 1]).unwrap(),
    ];
    for _ in 0..20 {
        let (a, b) = (random(&ring, &mut rng), random(&ring, &mut rng));
        for map in maps {
            assert_eq!(map(&(&a * &b)), map(&a) * map(&b));
        }
        assert_eq!(maps[1](&a).dehomogenize(&ring).unwrap(), a);
    }
}

#[test]
fn relations_have_their_known_values() {
    let text = |ring: &Ring, text: &str| ring.parse(text).unwrap().to_string();
    let ring = Ring::weyl(&["x"]).unwrap();
    assert_eq!(text(&ring, "dx*x^300"), "x^300*dx + 300*x^299");
    assert_eq!(text(&ring, "-x**2 + ∂x/2 − 0.25 + 3x"), "-x^2 + 3*x + 1/2*dx - 1/4");
    assert_eq!(text(&ring.with_modulus(5).unwrap(), "dx^20*x^10"), "x^10*dx^20");
    assert_eq!(text(&ring.homogenized("h", &[1, 1]).unwrap(), "dx*x"), "x*dx + h^2");
    assert_eq!(text(&ring.with_shift_pair("dt", "s").unwrap(), "dt*s - (s-1)*dt"), "0");
    let many = Ring::weyl(&(1..=200).map(|k| format!("x{k}")).collect::<Vec<_>>()).unwrap();
    assert_eq!(text(&many, "dx200*x200"), "x200*dx200 + 1");
    let latex = many.parse("x1^2*dx12 - 1/2").unwrap().to_latex();
    assert_eq!(latex, r"x_{1}^{2} \partial_{x_{12}} - \frac{1}{2}");
}

#[test]
fn orders_pick_their_leading_terms() {
    let ring = Ring::weyl(&["x", "y"]).unwrap();
    let operator = ring.parse("x*dy + y*dx + x^2 + dy^3").unwrap();
    let lead = |order: Order| operator.leading_term(&order).unwrap().exponents.to_vec();
    assert_eq!(lead(Order::grevlex()), [0, 0, 0, 3]);
    assert_eq!(lead(Order::lex()), [2, 0, 0, 0]);
    assert_eq!(lead(Order::eliminating(&ring, &["y", "dx"]).unwrap()), [0, 1, 1, 0]);
    assert!(Order::grevlex().with_weight(vec![-1, 0, 0, 0]).check(&ring).is_err());
    assert!(!Order::grevlex().with_weight(vec![-1, 0, 1, 0]).is_well_order());
}

#[test]
fn variables_are_inferred_in_natural_order() {
    let ring = Ring::infer("x10*dx2 + s*∂a # dz", &["s"]).unwrap();
    assert_eq!(ring.to_string(), "Q[s]<a, x2, x10, da, dx2, dx10>");
}

#[test]
fn errors_name_their_cause_and_place() {
    let ring = Ring::weyl(&["x"]).unwrap();
    let deep = "(".repeat(1000);
    for (text, code, cause, column) in [
        ("x*dx+q", 2, "unknown symbol q", 6),
        ("1+(x+dx", 2, "never closed", 3),
        ("x)", 2, "closes nothing", 2),
        ("dx/x", 2, "division", 4),
        ("x/(1-1)", 2, "zero", 3),
        ("x^-1", 2, "exponent", 3),
        ("x 2", 2, "missing", 3),
        ("x+", 2, "ends", 3),
        ("x^99999999999999999999", 3, "exponent", 3),
        ("x^2000000000*x^2000000000", 3, "exponent", 14),
        ("(x^70000+1)^70000", 3, "exponent", 1),
        ("3^2000000000", 3, "bits", 1),
        (&deep, 3, "nest", 201),
    ] {
        let error = ring.parse(text).unwrap_err();
        let (Error::Input { place, .. } | Error::Limit { place, .. }) = &error else { panic!() };
        assert!(error.to_string().contains(cause), "{error}");
        assert_eq!(
            (error.exit_code(), place.as_ref().unwrap().column()),
            (code, column),
            "{error}"
        );
    }
}
