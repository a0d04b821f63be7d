//! The fiber polytopes of Steffens's slides on Puiseux series, and two secondary polytopes.

use weylkit::{
    Context, FiberScale, Matrix, Polytope, Result, fiber_polytope, mixed_fiber_polytope,
    newton_polytope, parse_system, secondary_polytope,
};

fn show(name: &str, polytope: &Polytope) {
    println!("{name}:");
    for vertex in polytope.vertices() {
        println!("  ({})", vertex.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "));
    }
}

fn main() -> Result<()> {
    let context = Context::new();
    let triangle = Polytope::hull(&Matrix::new([[0, 1], [1, 3], [2, 1]])?, &context)?;
    let onto_first = Matrix::new([[1, 0]])?;
    for (name, scale) in [("integral", FiberScale::Integral), ("average", FiberScale::Average)] {
        show(name, &fiber_polytope(&triangle, &onto_first, scale, &context)?);
    }

    let curve = parse_system("x^3*y1 + y2^2 + 1, x*y2 + x*y1 + x^2", &[], &context)?;
    let polytopes = [newton_polytope(&curve[0], &context)?, newton_polytope(&curve[1], &context)?];
    let onto_y1 = Matrix::new([[0, 1, 0]])?;
    let mixed = mixed_fiber_polytope(&polytopes, &[1, 1], &onto_y1, &context)?;
    show("the Newton polygon of the space curve with y1 eliminated, translated", &mixed);

    let line = Matrix::from_fn(6, 1, |i, _| i as i64);
    let hexagon = Matrix::new([[0, 0], [1, 0], [2, 1], [2, 2], [1, 2], [0, 1]])?;
    for (name, points) in [("six points on a line", line), ("a hexagon", hexagon)] {
        let f_vector = secondary_polytope(&points, &context)?.f_vector(&context)?;
        println!("the secondary polytope of {name} has the f-vector {f_vector:?}");
    }
    Ok(())
}
