use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use weyl_algebra::Ring;
use weyl_algebraic::{BinomialSolutions, Radical, solve_binomials};
use weyl_context::{Certainty, Context, Error, Result};

use crate::args::{List, SourceArgs, SystemArgs, read_matrix};
use crate::{Report, Value};

/// An estimate of what one coordinate of one component takes in a report.
const BYTES_PER_COORDINATE: u128 = 2000;

/// Solve a binomial system x^A = c exactly, where no coordinate is zero
///
/// Gives a unimodular change of coordinates, a monomial parametrization of each component, and
/// their degree. The equations are a plain list or a PHCpack file, or the rows of -A.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// The variables, in order [default: those that occur, or x1, x2, ... with -A]
    #[arg(long, value_name = "NAMES")]
    vars: Option<List<String>>,
    /// The exponents, one row for each equation, in place of polynomials
    #[arg(short = 'A', long, value_name = "MATRIX", conflicts_with_all = ["file", "expressions"])]
    matrix: Option<String>,
    /// The right side c, one entry for each row of -A [default: all 1]
    #[arg(long, value_name = "VECTOR", requires = "matrix", conflicts_with_all = ["file", "expressions"])]
    rhs: Option<List<BigRational>>,
    /// Also give the coefficients in floating point
    #[arg(long)]
    numeric: bool,
    /// Count the components without listing them
    #[arg(long, conflicts_with = "numeric")]
    brief: bool,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let (ring, solutions) = solve(args, context)?;
    let report = Report::new(Certainty::Proved).with("variables", Value::list(ring.symbols()));
    let Some(solutions) = solutions else {
        let report = report.data("dimension", Value::Null).data("component_count", 0);
        let report = report.data("components", Value::List(Vec::new()));
        return Ok(report.line("no solution has all its coordinates nonzero"));
    };
    let (transform, count) = (solutions.transform(), solutions.component_count());
    let report = report
        .with("dimension", solutions.dimension())
        .with("component_count", &count)
        .with("degree", solutions.degree(context)?)
        .with("invariant_factors", solutions.invariant_factors())
        .with("transform", Value::matrix(&transform));
    if args.brief {
        return Ok(report);
    }
    let each = BYTES_PER_COORDINATE * ring.symbol_count() as u128;
    let bytes = count.to_u128().unwrap_or(u128::MAX).saturating_mul(each);
    context.reserve(bytes, &format!("listing {count} components (--brief counts them)"))?;
    let parameters: Vec<String> =
        (1..=solutions.dimension()).map(|j| ring.fresh_name(&format!("t{j}"))).collect();
    let mut components = Vec::new();
    for point in solutions.points() {
        context.check()?;
        let formulas: Vec<String> =
            point.iter().zip(&transform).map(|(x, row)| formula(x, row, &parameters)).collect();
        let equations: Vec<String> = ring
            .symbols()
            .zip(&formulas)
            .map(|(name, value)| format!("{name} = {value}"))
            .collect();
        let mut component = Report::record()
            .line(equations.join(", "))
            .data("parametrization", formulas)
            .data("point", Value::list(point.iter().map(exact)));
        if args.numeric {
            let values = point.iter().map(|x| x.to_complex().map(|z| [z.re, z.im]));
            component =
                component.with("numeric", Value::matrix(values.collect::<Result<Vec<_>>>()?));
        }
        components.push(component);
    }
    Ok(report.data("parameters", parameters).with("components", components))
}

fn solve(args: &Args, context: &Context) -> Result<(Ring, Option<BinomialSolutions>)> {
    let names: Vec<&str> = args.vars.iter().flat_map(|v| v.iter()).map(String::as_str).collect();
    let Some(matrix) = &args.matrix else {
        let system = SystemArgs::read_from(&args.source, &args.vars, context)?;
        return Ok((system[0].ring().clone(), solve_binomials(&system, context)?));
    };
    let a = read_matrix(matrix, context)?;
    let ring = match (names.len(), a.column_count()) {
        (0, n) => Ring::polynomial(&(1..=n).map(|j| format!("x{j}")).collect::<Vec<_>>())?,
        (given, n) if given == n => Ring::polynomial(&names)?,
        (given, n) => {
            let message = format!("--vars needs a name for each of the {n} columns, not {given}");
            return Err(Error::input(message));
        }
    };
    let ones = vec![BigRational::one(); a.row_count()];
    Ok((ring, BinomialSolutions::new(&a, args.rhs.as_deref().unwrap_or(&ones), context)?))
}

fn exact(x: &Radical) -> Report {
    let factor = |(base, power): &(BigInt, BigRational)| {
        Report::record().with("base", base).with("exponent", power)
    };
    Report::record()
        .with("turn", x.turn())
        .with("factors", Value::list(x.factors().iter().map(factor)))
}

fn formula(coefficient: &Radical, exponents: &[BigInt], parameters: &[String]) -> String {
    let power = |(name, exponent): (&String, &BigInt)| match exponent {
        e if e.is_zero() => None,
        e if e.is_one() => Some(name.clone()),
        e if e.is_negative() => Some(format!("{name}^({e})")),
        e => Some(format!("{name}^{e}")),
    };
    let monomial = parameters.iter().zip(exponents).filter_map(power).collect::<Vec<_>>().join("*");
    match coefficient.to_string() {
        number if monomial.is_empty() => number,
        number if number == "1" => monomial,
        number if number == "-1" => format!("-{monomial}"),
        number => format!("{number}*{monomial}"),
    }
}
