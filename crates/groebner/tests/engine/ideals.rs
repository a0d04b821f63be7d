use weyl_algebra::{Order, Ring};
use weyl_context::{Certainty, Context, Error, Rng};
use weyl_groebner::{Algorithm, BasisOptions, Homogenization, Ideal};

use crate::{combine, random_ideal, random_operator, texts};

fn plane() -> Ring {
    Ring::weyl(&["x", "y"]).unwrap()
}

fn each_algorithm() -> [BasisOptions; 2] {
    [Algorithm::Buchberger, Algorithm::F4].map(|a| BasisOptions::default().with_algorithm(a))
}

#[test]
fn known_bases() {
    let wide = Ring::weyl(&(1..=130).map(|k| format!("x{k}")).collect::<Vec<_>>()).unwrap();
    let cases: [(Ring, &str, &[&str]); 8] = [
        (plane(), "x, dx", &["1"]),
        (plane(), "x^2 + dy, dx^2 + y", &["1"]),
        (plane(), "0", &[]),
        (plane().with_modulus(5).unwrap(), "x^6*dx^2 + y, dx^7 + x*dy", &["y", "x", "dx^5"]),
        (plane().with_shift_pair("dt", "s").unwrap(), "s*dt - 1, s", &["1"]),
        (wide, "x130*dx130 + 2, x130^2 - dx1", &["dx1", "x130*dx130 + 2", "x130^2"]),
        (
            Ring::polynomial(&["x", "y"]).unwrap(),
            "x^70000 - y, x^70001",
            &["y^2", "x*y", "x^70000 - y"],
        ),
        (Ring::polynomial::<&str>(&[]).unwrap(), "2/3", &["1"]),
    ];
    for (ring, generators, expected) in cases {
        for options in each_algorithm() {
            let ideal = Ideal::parse(&ring, generators).unwrap();
            let basis = ideal.groebner_basis_with(&Order::grevlex(), &options, &Context::new());
            assert_eq!(texts(basis.unwrap().elements()), expected, "{generators}");
        }
    }
}

#[test]
fn exponents_outgrow_their_first_fields() {
    let names: Vec<String> = (1..=14).map(|k| format!("x{k}")).collect();
    let chain: Vec<String> = (1..14).map(|k| format!("x{k} - x{}^3", k + 1)).collect();
    let ideal = Ideal::parse(&Ring::polynomial(&names).unwrap(), &chain[..6].join(",")).unwrap();
    for options in each_algorithm() {
        let options = options.with_homogenization(Homogenization::None);
        let basis = ideal.groebner_basis_with(&Order::lex(), &options, &Context::new()).unwrap();
        assert_eq!(basis.elements()[5].to_string(), "-x7^729 + x1");
    }
}

#[test]
fn cofactors_give_the_basis_and_members() {
    let (mut rng, context) = (Rng::new(1), Context::new());
    for round in 0..24 {
        let ring = if round % 2 == 0 { plane() } else { plane().with_modulus(7).unwrap() };
        let ideal = random_ideal(&ring, &mut rng);
        let options = &each_algorithm()[round / 2 % 2];
        let all: Vec<usize> = (0..ideal.generators().len()).collect();
        let cofactors = ideal.cofactors_of(&all, &Order::grevlex(), options, &context).unwrap();
        let basis = ideal.groebner_basis(&Order::grevlex(), &context).unwrap();
        assert_eq!(cofactors.basis().elements(), basis.elements());
        for (row, element) in cofactors.rows().iter().zip(basis.elements()) {
            assert_eq!(combine(row, ideal.generators()), *element);
        }
        let operator = random_operator(&ring, 4, 4, &mut rng);
        let remainder = basis.normal_form(&operator, &context).unwrap();
        let row = cofactors.express(&(&operator - &remainder), &context).unwrap().unwrap();
        assert_eq!(combine(&row, ideal.generators()) + &remainder, operator);
        assert_eq!(cofactors.express(&remainder, &context).unwrap().is_some(), remainder.is_zero());
    }
}

#[test]
fn both_homogenisations_give_one_initial_ideal() {
    let (mut rng, context) = (Rng::new(2), Context::new());
    for round in 0..24 {
        let ideal = random_ideal(&plane().with_modulus(32003).unwrap(), &mut rng);
        let (u, v) = (rng.range(-1..=1), rng.range(-1..=1));
        let weight = [-u, -v, u, v];
        let options = &each_algorithm()[round % 2];
        let by = |method| options.clone().with_homogenization(method);
        let initial = |options| ideal.initial_ideal_with(&weight, &options, &context).unwrap();
        let expected = initial(by(Homogenization::H));
        assert_eq!(initial(by(Homogenization::F)).elements(), expected.elements());
        assert_eq!(
            initial(by(Homogenization::H).with_degrees(vec![2, 1, 1, 3])).elements(),
            expected.elements()
        );
        let order = Order::grevlex().with_weight(weight.into());
        let basis = ideal.groebner_basis_with(&order, options, &context).unwrap();
        let forms = basis.elements().iter().map(|g| g.initial_form(&weight).unwrap());
        let forms =
            Ideal::new(ideal.ring(), forms).unwrap().groebner_basis(&Order::grevlex(), &context);
        assert_eq!(forms.unwrap().elements(), expected.elements());
        assert!(ideal.generators().iter().all(|g| basis.contains(g, &context).unwrap()));
    }
}

#[test]
fn elimination_finds_the_annihilator_of_a_cusp() {
    let ring = Ring::weyl(&["x", "y"]).unwrap().with_shift_pair("dt", "s").unwrap();
    let ideal = Ideal::parse(&ring, "s + (x^2+y^3)*dt, dx + 2*x*dt, dy + 3*y^2*dt").unwrap();
    let context = Context::new();
    let annihilator = ideal.eliminate(&["dt"], &context).unwrap();
    assert_eq!(annihilator.elements()[0].to_string(), "x*dx + 2/3*y*dy - 2*s");
    let f = ring.parse("x^2 + y^3").unwrap();
    let sum = Ideal::new(&ring, annihilator.elements().iter().cloned().chain([f])).unwrap();
    for options in each_algorithm() {
        let find = |bound| {
            sum.minimal_polynomial(
                &ring.symbol("s").unwrap(),
                bound,
                &Order::grevlex(),
                &options,
                &context,
            )
        };
        let b = find(3).unwrap().unwrap().coefficients;
        assert_eq!(
            b.iter().map(|c| c.to_string()).collect::<Vec<_>>(),
            ["35/36", "107/36", "3", "1"]
        );
        assert_eq!(find(2).unwrap(), None);
    }
}

#[test]
fn unfit_orders_are_refused() {
    let (ideal, context) = (Ideal::parse(&plane(), "x*dx - x").unwrap(), Context::new());
    let order = |weight: [i64; 4]| Order::grevlex().with_weight(weight.into());
    assert!(matches!(
        ideal.groebner_basis(&order([-1, 0, 0, 0]), &context),
        Err(Error::Input { .. })
    ));
    let local = ideal.groebner_basis(&order([-1, 0, 1, 0]), &context).unwrap();
    assert!(matches!(local.normal_form(&plane().one(), &context), Err(Error::Hypothesis { .. })));
    assert!(matches!(
        ideal.groebner_basis(&order([i64::MAX, 1, 0, 0]), &context),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn f4_matches_buchberger() {
    let mut rng = Rng::new(4);
    let orders = [
        Order::grevlex(),
        Order::grevlex().with_weight(vec![0, 0, 1, 1]),
        Order::grevlex().with_weight(vec![-1, 0, 1, 0]),
        Order::grevlex().with_weight(vec![0, 1, 0, 1]).with_weight(vec![1, -1, 0, 0]),
        Order::lex(),
    ];
    let [slow, fast] = each_algorithm();
    let mut proper = 0;
    for round in 0..100 {
        let ring = match round % 7 {
            0..3 => plane(),
            k => plane().with_modulus([2, 3, 32003, 2147483647][k - 3]).unwrap(),
        };
        let (ideal, order) = (random_ideal(&ring, &mut rng), &orders[round % 5]);
        let context = Context::new()
            .with_certify(round % 2 == 0)
            .with_threads(1 + round % 3)
            .with_seed(round as u64);
        let expected = ideal.groebner_basis_with(order, &slow, &context).unwrap();
        let methods = [Homogenization::Auto, Homogenization::H];
        let fast = fast.clone().with_homogenization(methods[round / 10 % 2]);
        let found = ideal.groebner_basis_with(order, &fast, &context).unwrap();
        assert_eq!(found.elements(), expected.elements(), "{ideal:?} in {order:?}");
        assert!(!context.certify() || found.certainty() == expected.certainty());
        proper += usize::from(found.elements().len() > 1);
    }
    assert!(proper > 50, "only {proper} ideals were proper");
}

/// Large enough for skipped rows, parallel lookups and several sets of primes.
#[test]
fn lauricella_is_the_same_by_every_route() {
    let ring = Ring::weyl(&["x1", "x2", "x3", "x4"]).unwrap();
    let theta = "x1*dx1 + x2*dx2 + x3*dx3 + x4*dx4";
    let generator =
        |k| format!("dx{k}*(x{k}*dx{k} + {k}/1000003) - ({theta} + 1/2)*({theta} + 1/3)");
    let ideal = Ideal::parse(&ring, &[1, 2, 3, 4].map(generator).join(",")).unwrap();
    let basis = |ideal: &Ideal, context: Context| {
        ideal.groebner_basis(&Order::grevlex(), &context).unwrap()
    };
    let proved = basis(&ideal, Context::new().with_threads(3).with_certify(true));
    let lifted = basis(&ideal, Context::new().with_threads(1).with_seed(1));
    assert_eq!(
        (proved.certainty(), lifted.certainty()),
        (Certainty::Proved, Certainty::Probabilistic)
    );
    assert_eq!((proved.elements(), proved.elements().len()), (lifted.elements(), 55));
    let modular = ring.with_modulus(2147483647).unwrap();
    let every_row = basis(&ideal.to_ring(&modular).unwrap(), Context::new().with_certify(true));
    assert_eq!(every_row.elements(), proved.ideal().to_ring(&modular).unwrap().generators());
}

#[test]
fn limits_stop_both_engines() {
    let ideal = Ideal::parse(&plane(), "x^5*dx^2 + y^4*dy + 1, dy^3 - x^2*dx + y").unwrap();
    for options in each_algorithm() {
        let context = Context::new();
        let canceller = context.canceller();
        let context = context.with_progress(move |_| canceller.cancel());
        let result = ideal.groebner_basis_with(&Order::grevlex(), &options, &context);
        assert_eq!(result.unwrap_err(), Error::Interrupted);
    }
}
