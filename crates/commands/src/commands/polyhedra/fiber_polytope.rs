use weyl_algebra::Ring;
use weyl_algebraic::newton_polytope;
use weyl_arith::matrix::Matrix;
use weyl_context::{Certainty, Context, Error, Result};
use weyl_polyhedra::{
    FiberScale, Polytope, fiber_polytope, mixed_fiber_polytope, secondary_polytope,
};

use crate::args::{List, SystemArgs, read_matrix};
use crate::{Report, Value};

/// The fiber polytope of a projection, a mixed fiber polytope, or a secondary polytope
///
/// The polytopes are hulls of --points, or the Newton polytopes of a system. One polytope gives
/// its fiber polytope, and several give their mixed fiber polytope.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
    /// A polytope, as a matrix whose rows are points; repeat it for several
    #[arg(long, value_name = "MATRIX", conflicts_with_all = ["file", "expressions", "vars", "cyclic"])]
    points: Vec<String>,
    /// The linear map, with one column for each coordinate
    #[arg(long, value_name = "MATRIX")]
    projection: Option<String>,
    /// Project onto the exponents of these variables of the system
    #[arg(long, value_name = "NAMES", conflicts_with_all = ["projection", "points"])]
    onto: Option<List<String>>,
    /// Give the secondary polytope of the rows of --points
    #[arg(long, requires = "points", conflicts_with_all = ["projection", "onto", "degrees", "scale"])]
    secondary: bool,
    /// Give the coefficient with these degrees, one for each polytope [default for several: all 1]
    #[arg(long, value_name = "VECTOR")]
    degrees: Option<List<usize>>,
    /// The scale of the fiber polytope of one polytope [default: average]
    #[arg(long, value_enum, conflicts_with = "degrees")]
    scale: Option<Scale>,
    /// Also count the faces of each dimension
    #[arg(long)]
    f_vector: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scale {
    /// The integral of the fibers, divided by the volume of the image
    Average,
    /// The integral of the fibers
    Integral,
    /// (m+1)! times the integral over an image of dimension m; the vertices are integers
    Lattice,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let (report, polytope) = if args.secondary {
        let [points] = &args.points[..] else {
            return Err(Error::input("--secondary takes one set of --points"));
        };
        (
            Report::new(Certainty::Proved),
            secondary_polytope(&read_matrix(points, context)?, context)?,
        )
    } else {
        let (report, polytopes, projection) = read(args, context)?;
        (report, integrate(args, &polytopes, &projection, context)?)
    };
    let (vertices, inequalities) = (polytope.vertices(), polytope.inequalities());
    let mut report = report
        .with("dimension", polytope.dimension())
        .with("vertex_count", vertices.len())
        .with("facet_count", inequalities.len());
    if args.f_vector {
        report = report.with("f_vector", polytope.f_vector(context)?);
    }
    Ok(report
        .with("vertices", Value::matrix(vertices))
        .data("inequalities", Value::matrix(inequalities))
        .data("equations", Value::matrix(polytope.equations())))
}

fn read(args: &Args, context: &Context) -> Result<(Report, Vec<Polytope>, Matrix)> {
    let no_map = || Error::input("give --projection, or --onto for a system, or --secondary");
    let given_map = || read_matrix(args.projection.as_ref().ok_or_else(no_map)?, context);
    if !args.points.is_empty() {
        let hulls = args
            .points
            .iter()
            .map(|points| Polytope::hull(&read_matrix(points, context)?, context));
        let projection = given_map()?;
        return Ok((Report::new(Certainty::Proved), hulls.collect::<Result<_>>()?, projection));
    }
    if !args.system.source.is_given() && args.system.cyclic.is_none() {
        return Err(Error::input("give --points, or polynomials as a FILE or with -e"));
    }
    let system = args.system.read(context)?;
    let projection = match &args.onto {
        Some(names) => coordinate_projection(system[0].ring(), names)?,
        None => given_map()?,
    };
    let polytopes = system.iter().map(|f| newton_polytope(f, context)).collect::<Result<_>>()?;
    Ok((SystemArgs::report(&system), polytopes, projection))
}

fn coordinate_projection(ring: &Ring, names: &[String]) -> Result<Matrix> {
    let kept: Vec<usize> = names.iter().map(|name| ring.position(name)).collect::<Result<_>>()?;
    Ok(Matrix::from_fn(kept.len(), ring.symbol_count(), |i, j| i64::from(kept[i] == j)))
}

fn integrate(
    args: &Args,
    polytopes: &[Polytope],
    projection: &Matrix,
    context: &Context,
) -> Result<Polytope> {
    if let ([polytope], None) = (polytopes, &args.degrees) {
        let scale = match args.scale {
            None | Some(Scale::Average) => FiberScale::Average,
            Some(Scale::Integral) => FiberScale::Integral,
            Some(Scale::Lattice) => FiberScale::Lattice,
        };
        return fiber_polytope(polytope, projection, scale, context);
    }
    if args.scale.is_some() {
        return Err(Error::input("--scale is for one polytope; a mixed fiber polytope has none"));
    }
    let ones = vec![1; polytopes.len()];
    mixed_fiber_polytope(polytopes, args.degrees.as_deref().unwrap_or(&ones), projection, context)
}
