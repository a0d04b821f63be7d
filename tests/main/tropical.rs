//! `binomial`, `prevariety` and `fiber-polytope`.

use serde_json::json;

use crate::run::weyl;

#[test]
fn binomial_components_are_parametrized() {
    let result = weyl("binomial -e 'x^2*y^2 - 12, y*z - 1' --numeric").json();
    assert_eq!([&result["dimension"], &result["component_count"], &result["degree"]], [1, 2, 2]);
    let second = &result["components"][1];
    assert_eq!(second["parametrization"], json!(["t1", "-2*3^(1/2)*t1^(-1)", "-1/6*3^(1/2)*t1"]));
    assert_eq!(second["point"][1]["turn"], "1/2");
    assert!((second["numeric"][1][0].as_f64().unwrap() + 12f64.sqrt()).abs() < 1e-14);
    let by_matrix = weyl("binomial -A '2 2 0; 0 1 1' --rhs 12,1 --vars x,y,z --numeric").json();
    assert_eq!(by_matrix, result);
    assert_eq!(weyl("binomial -A '1 1; 2 2' --rhs 1,-1").json()["component_count"], 0);
}

#[test]
fn binomial_refusals() {
    weyl("binomial -e 'x + y + 1'").fails(2, "polynomial 1 is not a binomial");
    weyl("binomial -A '1 2' --rhs 1,2").fails(2, "one entry for each of the 1 rows");
    weyl("binomial -A '1000000 0; 0 1000000'").fails(3, "1000000000000 components");
    let counted = weyl("binomial -A '1000000 0; 0 1000000' --brief").json();
    assert_eq!(counted["component_count"], 1_000_000_000_000u64);
}

#[test]
fn pretropisms_are_inner_normals() {
    let line = weyl("prevariety -e 1+x+y --initial-forms").json();
    assert_eq!(line["rays"], json!([[1, 0], [0, 1], [-1, -1]]));
    assert_eq!(line["maximal_cones"], json!([[1], [2], [3]]));
    assert_eq!(line["cones"][1]["initial_forms"], json!(["y + 1"]));
    assert_eq!(weyl("prevariety -e 1+x+y --weight -1,0").json()["pretropism"], false);
    let polytopes = weyl("prevariety -e '(1+x)^2+y' --polytopes").json();
    assert_eq!(polytopes["newton_polytopes"], json!([[[0, 0], [0, 1], [2, 0]]]));
    let sphere = weyl("prevariety data/sphere.phc --weight 1,0,0 --weight 0,1,0").json();
    assert_eq!(sphere["initial_forms"][1], "-1/2*z^3 + 1/2*z");
}

#[test]
fn the_fan_depends_neither_on_threads_nor_on_symmetry() {
    let plain = weyl("prevariety --cyclic 8 --threads 1").json();
    assert_eq!(plain["f_vector"], json!([1, 94, 108, 48]));
    assert_eq!(weyl("prevariety --cyclic 8 --threads 3").json(), plain);
    let named = weyl("prevariety --cyclic 8 --symmetry dihedral").json();
    assert_eq!(
        (&named["rays"], &named["maximal_cones"]),
        (&plain["rays"], &plain["maximal_cones"])
    );
    assert_eq!(named["orbit_counts"][1], 11);
    let listed = "--symmetry 'x1,x2,x3,x4,x5,x6,x7,x0; 8 7 6 5 4 3 2 1'";
    assert_eq!(weyl(&format!("prevariety --cyclic 8 {listed}")).json(), named);
}

#[test]
fn prevariety_refusals() {
    weyl("prevariety --cyclic 5 --symmetry symmetric")
        .fails(2, "generator 2 of the group is not a symmetry");
    weyl("prevariety -e x+y --symmetry 1,0").fails(2, "position from 1 to 2");
    weyl("prevariety -e x+y --symmetry 1,1").fails(2, "not a permutation");
    weyl("prevariety -").stdin("2\n x + y;\n x - \n ?;").fails(2, "line 4, column 2");
    weyl("prevariety --cyclic 0").fails(2, "at least one variable");
}

#[test]
fn fiber_polytopes_of_each_kind() {
    let triangle = "fiber-polytope --points '0 1; 1 3; 2 1' --projection '1 0'";
    assert_eq!(weyl(triangle).json()["vertices"], json!([["1", "1"], ["1", "2"]]));
    let integral = weyl(&format!("{triangle} --scale integral")).json();
    assert_eq!(integral["vertices"], json!([["2", "2"], ["2", "4"]]));
    let hexagon = "fiber-polytope --secondary --points '0 0; 1 0; 2 1; 2 2; 1 2; 0 1' --f-vector";
    assert_eq!(weyl(hexagon).json()["f_vector"], json!([14, 21, 9, 1]));
    // The curve x = t^2 + t + 1, y = t^3 + t + 2 has an equation with corners 1, y^2 and x^3.
    let curve = weyl("fiber-polytope -e 'x - t^2 - t - 1, y - t^3 - t - 2' --onto t").json();
    assert_eq!(curve["vertices"], json!([["6", "0", "0"], ["6", "0", "2"], ["6", "3", "0"]]));
    weyl(&format!("{triangle} --degrees 1")).fails(2, "add up to 2, not 1");
    weyl("fiber-polytope --points '0 1; 1 3' --projection 1").fails(2, "the projection takes 1");
    weyl("fiber-polytope --points '0 1; 1 3'").fails(2, "give --projection");
}
