//! The polyhedral steps of Adrovic and Verschelde, *Computing Puiseux Series for Algebraic
//! Surfaces*: a binomial surface, and the cones of pretropisms of the cyclic 9-roots.

use weylkit::{Context, Result, Symmetry, cyclic_roots, parse_system, prevariety, solve_binomials};

fn main() -> Result<()> {
    let context = Context::new();
    let binomials = parse_system("x0^2*x1*x2^4*x3^3 - 1, x0*x1*x2*x3 - 1", &[], &context)?;
    if let Some(surface) = solve_binomials(&binomials, &context)? {
        let (count, dimension) = (surface.component_count(), surface.dimension());
        println!(
            "{count} component of dimension {dimension}, degree {}",
            surface.degree(&context)?
        );
        for (i, row) in surface.transform().iter().enumerate() {
            println!("  x{i} = t^{:?}", &row[..dimension]);
        }
    }

    let fan = prevariety(&cyclic_roots(9)?, &Symmetry::dihedral(9), &context)?;
    println!("the prevariety of the cyclic 9-roots has the f-vector {:?}", fan.f_vector());
    for cone in fan.representatives().filter(|cone| cone.maximal && cone.dimension >= 2) {
        println!("  {} maximal cones of dimension {} like", cone.orbit_size, cone.dimension);
        for &ray in &cone.rays {
            println!("    {:?}", fan.rays()[ray]);
        }
    }
    Ok(())
}
