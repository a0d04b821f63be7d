//! Initial ideals, b-functions, annihilators, restriction, integration and matrices.

use serde_json::{Value, json};

use crate::run::weyl;

#[track_caller]
fn generators(line: &str) -> Value {
    weyl(line).json()["generators"].take()
}

#[test]
fn initial_ideals_take_both_forms_of_a_weight() {
    let bessel = "initial -e 'x^2*dx^2 + x*dx + x^2 - 4' --weight";
    assert_eq!(generators(&format!("{bessel} -1,1")), json!(["x^2*dx^2 + x*dx - 4"]));
    assert_eq!(generators(&format!("{bessel} 1")), json!(["x^2*dx^2 + x*dx - 4"]));
    assert_eq!(generators(&format!("{bessel} 0,1")), json!(["x^2*dx^2"]));
    weyl(&format!("{bessel} -2,1")).fails(2, "not admissible");
}

#[test]
fn b_functions_are_factored() {
    let squares = "b-function -e 'x^2, y^2' --weight";
    assert!(weyl(&format!("{squares} 1,1")).text().contains("(s + 2)*(s + 3)*(s + 4)"));
    assert_eq!(
        weyl(&format!("{squares} -1,-1,1,1")).json()["polynomial"],
        "s^3 + 9*s^2 + 26*s + 24"
    );
    assert_eq!(weyl("b-function -e 'dx + dy' --weight 1,1").json()["polynomial"], "0");
    weyl(&format!("{squares} 0,0")).fails(2, "nonzero");
    weyl(&format!("{squares} 1")).fails(2, "2 entries");
    weyl(&format!("{squares} 1,1,1,1")).fails(2, "(-w,w)");
}

#[test]
fn bernstein_sato_polynomials_come_with_roots_and_operators() {
    let square = weyl("bernstein-sato x^2 --operator").json();
    assert_eq!(square["polynomial"], "s^2 + 3/2*s + 1/2");
    assert_eq!(square["operator"], "1/4*dx^2");
    let roots = json!([{"root": "-1", "multiplicity": 2}]);
    assert_eq!(weyl("bernstein-sato -x*y --method initial").json()["roots"], roots);
    weyl("bernstein-sato 7").fails(2, "constant");
    weyl("annihilator 0 --vars x").fails(2, "constant");
    weyl("bernstein-sato x^2000000000").fails(3, "limit");
    weyl("annihilator x --power 1000000000").fails(3, "limit");
}

#[test]
fn an_exceptional_power_gains_an_operator() {
    let basis = generators("annihilator 'x^3 - y^2' --power 1/6");
    let basis: Vec<&str> = basis.as_array().unwrap().iter().filter_map(Value::as_str).collect();
    let reduced = weyl("gb - --reduce '27y*dy^3 + 8dx^3 + 9dy^2'").stdin(basis.join("\n")).json();
    assert_eq!(reduced["reductions"][0]["member"], true);
}

#[test]
fn restriction_ignores_the_order_of_the_variables() {
    let ideal = "-e 'x*dx + y*dy + a*da + 1, dx^2 - da*dy, 2a*da + x*dx + 3' --along a";
    for order in ["x,y,a", "x,a,y", "a,x,y"] {
        let found = generators(&format!("restrict {ideal} --vars {order}"));
        assert_eq!(found, json!(["y*dy - 2", "x*dx + 3"]));
    }
}

#[test]
fn irrational_exponents_stop_nothing() {
    let ideal =
        "1 - x*a, x^2*a^4*da^2 - 2x^2*a^2*dx*da + 2x^2*a^3*da + x^2*dx^2 + 2x*a^2*da - 2x*dx + 1";
    let integral = generators(&format!("integrate -e '{ideal}' --vars x,a --along a"));
    assert_eq!(integral, json!(["x^2*dx^2 + 2*x*dx - 1"]));
    let restriction = generators("restrict -e 'x*dx*((x*dx)^2 - 2), dy - 1' --along x");
    assert_eq!(restriction, json!(["dy - 1"]));
}

#[test]
fn the_ideal_is_that_of_the_class_of_one() {
    // Modulo dy*D the generators become (θ + 1)(θ − 2/3) and ∂(θ − 4/5), which have no common
    // solution. The class of y survives.
    let c = "(x*dx + y*dy + 2)*(x*dx + y*dy + 1/3)";
    let ideal = format!("dx*(x*dx - 4/5) - {c}, dy*(y*dy + 1/2) - {c}");
    let integral = weyl(&format!("integrate -e '{ideal}' --along y --module")).json();
    assert_eq!(integral["generators"], json!(["1"]));
    assert_eq!(integral["module_generators"], json!(["y"]));
    assert_eq!(integral["module_relations"], json!([["dx"]]));
}

#[test]
fn several_variables_go_at_once() {
    // exp(t*x + t*y - x^2/2 - y^2/2) is exp(t^2) times a Gaussian.
    let ideal = "-e 'dx + x - t, dy + y - t, dt - x - y'";
    assert_eq!(generators(&format!("integrate {ideal} --along x,y")), json!(["t - 1/2*dt"]));
    assert_eq!(generators(&format!("restrict {ideal} --along y,x")), json!(["dt"]));
    assert_eq!(generators(&format!("restrict {ideal} --along y,x,t")), json!([]));
    weyl(&format!("restrict {ideal} --along x,x")).fails(2, "twice");
    weyl(&format!("restrict {ideal} --along dx")).fails(2, "not one of the variables");
    weyl("restrict -e 'dy' --vars x,y --along x").fails(2, "not holonomic");
}

#[test]
fn modules_list_their_generators_and_relations() {
    let module = |line: &str| {
        let mut all = weyl(&format!("{line} --module")).json();
        json!([
            all["generators"].take(),
            all["module_generators"].take(),
            all["module_relations"].take()
        ])
    };
    let found = module("restrict -e 'dx^2, dy - x*dx' --along x");
    assert_eq!(found, json!([["dy"], ["1", "dx"], [["dy", "0"], ["0", "dy - 1"]]]));
    let found = module("restrict -e 'x*dx - 1000000, dy' --along x");
    assert_eq!(found, json!([["1"], ["dx^1000000"], [["dy"]]]));
    assert_eq!(module("restrict -e 'x*dx - 1/2, dy' --along x"), json!([["1"], [], []]));
    assert_eq!(module("integrate -e 'dx + x^3' --along x"), json!([[], ["1", "x", "x^2"], []]));
}

#[test]
fn matrices_multiply_in_the_written_order() {
    assert_eq!(weyl("multiply [dx] [x]").json()["product"], json!([["x*dx + 1"]]));
    let product = weyl("multiply 'dx, 1; 0, x' '{{x}, {-1}}'").json()["product"].take();
    assert_eq!(product, json!([["x*dx"], ["-x"]]));
    weyl("multiply [1,2] [1,2]").fails(2, "1x2 by a 1x2");
    weyl("multiply '[[1,2],[3]]' 1").fails(2, "row 2 has 1");
    weyl("multiply '[[1],[x^]]' 1").fails(2, "column 9");
    weyl("multiply '[[1],[2]' 1").fails(2, "never closed");
    weyl("multiply '[1], 2' 1").fails(2, "outside");
}

#[test]
fn submodules_have_bases_and_syzygies() {
    let basis = weyl("module-gb -e '[dx, 1], [x, 0]' --position-first --reduce [1,0]").json();
    assert_eq!(basis["basis"], json!([["0", "x*dx + 2"], ["0", "x^2"], ["1", "-x"]]));
    assert_eq!(basis["normal_forms"], json!([["0", "x"]]));
    assert_eq!(weyl("syzygies -e 'dx, dy'").json()["syzygies"], json!([["-dy", "dx"]]));
    let kernel = weyl("syzygies --module -e 'x, 1; x*dx + 1, dx'").json()["syzygies"].take();
    assert_eq!(kernel, json!([["dx", "-1"]]));
}
