use weyl_algebra::{Order, Ring};
use weyl_context::{Context, Rng};
use weyl_groebner::{Algorithm, BasisOptions, Ideal, ModuleOrder, Submodule};

use crate::{combine, random_operator, texts};

#[test]
fn syzygies_are_all_the_relations() {
    let (ring, context) = (Ring::weyl(&["x", "y"]).unwrap(), Context::new());
    let koszul = Ideal::parse(&ring, "dx, dy").unwrap().syzygies(&context).unwrap();
    assert_eq!(koszul.elements().iter().map(|row| texts(row)).collect::<Vec<_>>(), [["-dy", "dx"]]);
    let ideal = Ideal::parse(&ring, "x*dx + 2*y*dy - 1, dx^2 - dy").unwrap();
    let syzygies = ideal.syzygies(&context).unwrap();
    assert!(syzygies.elements().iter().all(|row| combine(row, ideal.generators()).is_zero()));
    let known = ring.parse_list("dx^2 - dy, -x*dx - 2*y*dy - 1", &context).unwrap();
    assert!(combine(&known, ideal.generators()).is_zero());
    assert_eq!(texts(&syzygies.normal_forms(&[known], &context).unwrap()[0]), ["0", "0"]);
}

#[test]
fn engines_agree_on_modules() {
    let (mut rng, context) = (Rng::new(3), Context::new());
    let ring = Ring::weyl(&["x"]).unwrap();
    let weighted = |weight: [i64; 2]| ModuleOrder::new(Order::grevlex().with_weight(weight.into()));
    for _ in 0..10 {
        let mut row = || (0..3).map(|_| random_operator(&ring, 2, 2, &mut rng)).collect();
        let module = Submodule::new(&ring, 3, [row(), row()]).unwrap();
        for (order, well) in [
            (ModuleOrder::default(), true),
            (ModuleOrder::position_first(Order::lex()), true),
            (weighted([0, 1]).with_shifts(vec![-1, 2, 0]), true),
            (weighted([-1, 1]).with_shifts(vec![0, 1, 2]), false),
        ] {
            let [slow, fast] = [Algorithm::Buchberger, Algorithm::F4].map(|algorithm| {
                let options = BasisOptions::default().with_algorithm(algorithm);
                module.groebner_basis_with(&order, &options, &context).unwrap()
            });
            assert_eq!(slow.elements(), fast.elements());
            if well {
                let remainders = fast.normal_forms(module.generators(), &context).unwrap();
                assert!(remainders.concat().iter().all(|entry| entry.is_zero()));
            }
        }
    }
}
