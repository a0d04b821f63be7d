use num_bigint::BigInt;
use weyl_algebra::{Operator, Ring};
use weyl_algebraic::{initial_system, newton_polytope, prevariety};
use weyl_arith::int::{ints, words};
use weyl_context::{Context, Error, Result};
use weyl_polyhedra::{Fan, FanCone, Symmetry};

use crate::args::{List, SystemArgs};
use crate::{Report, Value};

/// The cones of pretropisms of a polynomial system, as a fan
///
/// A pretropism is a weight for which no polynomial has a single term of least weight. The system
/// is a plain list or a PHCpack file. Cones name their rays by number, counted from 1.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
    /// A group that permutes the Newton polytopes: cyclic, dihedral, symmetric, or generators
    /// split by semicolons, each listing the images of the variables by name or by position
    /// from 1, as in "y,z,x; 2,1,3"
    #[arg(long, value_name = "GROUP")]
    symmetry: Option<String>,
    /// Give the initial forms for this weight in place of the fan; a further --weight breaks ties
    #[arg(long, value_name = "VECTOR", conflicts_with_all = ["symmetry", "initial_forms", "brief"])]
    weight: Vec<List<i64>>,
    /// Give the vertices of the Newton polytopes in place of the fan
    #[arg(long, conflicts_with_all = ["symmetry", "initial_forms", "brief", "weight"])]
    polytopes: bool,
    /// Also give the initial forms of each cone, or of one cone in each orbit
    #[arg(long)]
    initial_forms: bool,
    /// Give only the dimensions and counts
    #[arg(long, conflicts_with = "initial_forms")]
    brief: bool,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let system = args.system.read(context)?;
    let (report, ring) = (SystemArgs::report(&system), system[0].ring());
    if args.polytopes {
        let vertices = |f: &Operator| match f.is_zero() {
            true => Ok(Value::Matrix(Vec::new())),
            false => Ok(Value::matrix(
                newton_polytope(f, context)?.numerators().map(weyl_arith::int::bigs),
            )),
        };
        let polytopes: Vec<Value> = system.iter().map(vertices).collect::<Result<_>>()?;
        return Ok(report.with("newton_polytopes", polytopes));
    }
    if !args.weight.is_empty() {
        let forms = args.weight.iter().try_fold(system.clone(), |f, w| initial_system(&f, w))?;
        let report = report.with("pretropism", forms.iter().all(|f| f.terms().len() != 1));
        return Ok(report.with("initial_forms", Value::ideal(ring, forms)));
    }
    let group = args.symmetry.as_deref().map(|text| read_group(text, ring)).transpose()?;
    let fan = prevariety(&system, &group.unwrap_or_default(), context)?;
    let mut report = report
        .with("dimension", fan.dimension())
        .with("lineality_dimension", fan.lineality().len())
        .with("f_vector", fan.f_vector())
        .with("pure", fan.is_pure())
        .with("simplicial", fan.is_simplicial());
    if args.symmetry.is_some() {
        let orbits: Vec<&FanCone> = fan.representatives().collect();
        let counts = orbits.chunk_by(|a, b| a.dimension == b.dimension).map(<[_]>::len);
        report = report.with("orbit_counts", Value::list(counts));
    }
    if args.brief {
        return Ok(report);
    }
    let maximal = Value::list(fan.cones().iter().filter(|cone| cone.maximal).map(ray_numbers));
    report = report.data("lineality", Value::matrix(fan.lineality()));
    if !fan.lineality().is_empty() {
        report = report.display("lineality", Value::matrix(fan.lineality()));
    }
    let numbered = fan.rays().iter().zip(1..).map(|(ray, number): (_, usize)| {
        Report::record().display(number.to_string(), ray.as_slice())
    });
    report = report.data("rays", Value::matrix(fan.rays())).display("rays", Value::list(numbered));
    report = match args.symmetry {
        Some(_) => report.data("maximal_cones", maximal),
        None => report.with("maximal_cones", maximal),
    };
    if args.symmetry.is_none() && !args.initial_forms {
        return Ok(report);
    }
    let mut cones = Vec::new();
    for cone in fan.representatives() {
        context.check()?;
        let mut record = Report::record().with("rays", ray_numbers(cone));
        record = record.with("dimension", cone.dimension).with("maximal", cone.maximal);
        if args.symmetry.is_some() {
            record = record.with("size", cone.orbit_size);
        }
        if args.initial_forms {
            let forms = initial_system(&system, &inner_weight(&fan, cone)?)?;
            record = record.with("initial_forms", Value::ideal(ring, forms));
        }
        cones.push(record);
    }
    Ok(report.with(if args.symmetry.is_some() { "orbits" } else { "cones" }, cones))
}

fn ray_numbers(cone: &FanCone) -> Value {
    Value::list(cone.rays.iter().map(|ray| ray + 1))
}

/// A weight in the relative interior of the cone.
fn inner_weight(fan: &Fan, cone: &FanCone) -> Result<Vec<i64>> {
    let entry = |j: usize| cone.rays.iter().map(|&ray| &fan.rays()[ray][j]).sum();
    let sum: Vec<BigInt> = (0..fan.ambient_dimension()).map(entry).collect();
    words(&ints(&sum), "a weight")
}

fn read_group(text: &str, ring: &Ring) -> Result<Symmetry> {
    let n = ring.symbol_count();
    let image = |word: &String| {
        let by_position = word.parse().ok().filter(|i| (1..=n).contains(i)).map(|i: usize| i - 1);
        by_position.or_else(|| ring.index_of(word)).ok_or_else(|| {
            Error::input(format!(
                "{word} in --symmetry is not a variable, a position from 1 to {n}, or one of \
                 cyclic, dihedral and symmetric"
            ))
        })
    };
    let generator = |text: &str| text.parse::<List<String>>()?.iter().map(image).collect();
    match text.trim() {
        "cyclic" => Ok(Symmetry::cyclic(n)),
        "dihedral" => Ok(Symmetry::dihedral(n)),
        "symmetric" => Ok(Symmetry::symmetric(n)),
        text => Symmetry::new(text.split_terminator(';').map(generator).collect::<Result<_>>()?),
    }
}
