//! The examples of Saito, Sturmfels and Takayama, through the public API.

use weylkit::{Context, Gkz, GkzMethod, Ideal, Order, ParameterIdeal, read_matrix};

const METHODS: [GkzMethod; 2] = [GkzMethod::Pairs, GkzMethod::Groebner];

fn load(name: &str) -> Gkz {
    let path = format!("{}/data/matrices/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    Gkz::new(read_matrix(&std::fs::read_to_string(path).unwrap()).unwrap()).unwrap()
}

fn components(ideal: &ParameterIdeal) -> String {
    format!("{:?}", ideal.components())
}

fn indicial(gkz: &Gkz, alpha: &[i64], method: GkzMethod) -> String {
    let (column, context) = (gkz.matrix().column_count() - 1, Context::new());
    let found = gkz.indicial_with(alpha, column, method, &context).unwrap();
    found.polynomial().factor(&context).unwrap().to_string_in("t")
}

#[test]
fn example_2_1() {
    let (cubic, context) = (load("twisted-cubic"), Context::new());
    let phi = cubic.phi(&[6, 6], &context).unwrap();
    let expected = "x1^2*x4^2/4 + x1*x2*x3*x4 + x1*x3^3/6 + x2^3*x4/6 + x2^2*x3^2/4";
    assert_eq!(phi, cubic.ring().parse(expected).unwrap());
    let ideal = cubic.ideal(&[6, 6], &context).unwrap();
    assert_eq!(ideal.generators().len(), 5);
    assert!(ideal.generators().iter().all(|g| g.apply(&phi, &context).unwrap().is_zero()));
}

#[test]
fn example_2_2_with_its_chain() {
    let (tables, context) = (Gkz::transport(3, 3).unwrap(), Context::new());
    let mut product = tables.ring().one();
    for (i, j) in [(2, 1), (1, 2), (1, 1), (0, 1), (0, 0)] {
        product =
            tables.sasaki(i, j, &context).unwrap().operator().apply(&product, &context).unwrap();
    }
    let phi = tables.phi(&[2, 2, 1, 1, 3, 1], &context).unwrap();
    assert_eq!((phi.terms().len(), product), (8, tables.ring().integer(24) * &phi));
    let chain = tables.creation_chain(&[2, 2, 1, 1, 3, 1], &context).unwrap();
    assert_eq!((chain.divisor.to_string(), chain.polynomial), ("24".into(), phi));
}

#[test]
fn example_3_1() {
    let (cubic, context) = (Gkz::twisted_cubic(), Context::new());
    let b = ["s1*(s1-1)*(s1-2)", "s1*(s1-1)*s2", "s1*s2*(s2-1)", "s2*(s2-1)*(s2-2)"];
    for (i, a) in cubic.matrix().columns().enumerate() {
        let b = cubic.parameter_ring().parse(b[i]).unwrap();
        for method in METHODS {
            let ideal = cubic.b_ideal_with(i, method, &context).unwrap();
            assert_eq!(ideal.generators(), std::slice::from_ref(&b));
        }
        let least = cubic.creation(i, &context).unwrap();
        let traced = cubic.creation_by_elimination(i, &context).unwrap();
        for other in [traced, cubic.creation_by_facets(i, &[0, 0], &context).unwrap()] {
            assert_eq!((other.b(), other.operator()), (&b, least.operator()));
        }
        let below = cubic.phi(&[6 - a[0], 6 - a[1]], &context).unwrap();
        let raised = least.normalized(&[6, 6]).unwrap().apply(&below, &context);
        assert_eq!(raised, cubic.phi(&[6, 6], &context));
    }
    let r1 = "27*x1^3*dx1^2 + 54*x1^2*x2*dx1*dx2 + 27*x1^2*x3*dx1*dx3 + 36*x1*x2^2*dx1*dx3 \
        + 36*x1*x2*x3*dx1*dx4 + 9*x1*x3^2*dx2*dx4 + 8*x2^3*dx1*dx4 + 12*x2^2*x3*dx2*dx4 \
        + 6*x2*x3^2*dx3*dx4 + x3^3*dx4^2 + 54*x1^2*dx1 + 54*x1*x2*dx2 + 18*x1*x3*dx3 \
        + 12*x2^2*dx3 + 6*x2*x3*dx4 + 6*x1";
    let toric = Ideal::new(cubic.ring(), cubic.toric_basis(&context).unwrap()).unwrap();
    let toric = toric.groebner_basis(&Order::grevlex(), &context).unwrap();
    let r1 = toric.normal_form(&cubic.ring().parse(r1).unwrap(), &context).unwrap();
    assert_eq!(cubic.creation(0, &context).unwrap().operator(), &r1);
}

#[test]
fn example_3_2() {
    let (quartic, context) = (load("gap-quartic"), Context::new());
    assert_eq!(
        format!("{:?}", quartic.toric_basis(&context).unwrap()),
        "[dx2*dx3 - dx1*dx4, dx3^3 - dx2*dx4^2, dx1*dx3^2 - dx2^2*dx4, dx2^3 - dx1^2*dx3]"
    );
    let [pairs, eliminated] = METHODS.map(|m| quartic.b_ideal_with(3, m, &context).unwrap());
    assert_eq!(components(&pairs), "[[s2], [s2 - 1], [s2 - 2], [s2 - 3], [s1 - 2, s2 - 6]]");
    assert_eq!(pairs.generators(), eliminated.generators());
    assert_eq!(quartic.creation(3, &context).unwrap().b().degree(), Some(5));
    let b = quartic.creation_by_facets(3, &[1, 3], &context).unwrap().b().clone();
    let expected = "s1*s2*(s2-1)*(s2-2)*(s2-3)*(s2-4)*(s2-5)*(s2-6)";
    assert_eq!(b, quartic.parameter_ring().parse(expected).unwrap());
}

#[test]
fn example_4_1() {
    let ideal = load("triangle-with-holes").generic_indicial(4, &Context::new()).unwrap();
    assert_eq!(
        components(&ideal),
        "[[t], [t + s1 - s3], [t + s2 - 2*s3], [t + 4*s1 - s2 - s3], [t - 1, s3 - 2]]"
    );
    assert!(!ideal.is_principal());
}

#[test]
fn example_4_2() {
    let gkz = load("triangle-with-holes");
    assert_eq!(indicial(&gkz, &[100, 20, 3], GkzMethod::Pairs), "t*(t + 14)*(t + 97)*(t + 377)");
    for method in METHODS {
        assert_eq!(indicial(&gkz, &[0, 0, 2], method), "(t - 4)*(t - 2)^2*(t - 1)*t");
        assert_eq!(indicial(&gkz, &[0, 0, 0], method), "t^3");
    }
}

#[test]
fn example_5_1() {
    let tables = Gkz::transport(3, 4).unwrap();
    let ideal = tables.generic_indicial(11, &Context::new()).unwrap();
    assert_eq!(components(&ideal), "[[t], [t + s1 + s2 - s7]]");
    assert_eq!(indicial(&tables, &[1, 2, 9, 1, 2, 1, 8], GkzMethod::Pairs), "(t - 5)*t");
    for method in METHODS {
        assert_eq!(indicial(&Gkz::transport(2, 3).unwrap(), &[1, -1, 0, -1, 1], method), "t^2");
    }
}

#[test]
fn example_5_2() {
    let (gkz, context) = (load("filled-triangle"), Context::new());
    let formula = gkz.normal_indicial(7, &context).unwrap();
    let values: Vec<String> =
        formula.visible_facets().iter().map(|f| f.values[7].to_string()).collect();
    assert_eq!(values, ["-1"; 3]);
    let expected = "[[t], [t + s1 - s3], [t + s2 - 2*s3], [t + 4*s1 - s2 - s3]]";
    assert_eq!(components(&formula.ideal(&context).unwrap()), expected);
    assert_eq!(components(&gkz.generic_indicial(7, &context).unwrap()), expected);
    assert_eq!(formula.at(&[0; 3], &context).unwrap().to_string_in("t"), "t^4");
    assert_eq!(indicial(&gkz, &[0; 3], GkzMethod::Pairs), "t^3");
}
