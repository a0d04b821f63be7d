use weyl_context::{Context, Result};
use weyl_dmodule::{SeriesOptions, SeriesSolution, SeriesTerm, series};
use weyl_gkz::Gkz;

use crate::args::{IdealArgs, List};
use crate::{Report, Value};

/// Exponents and canonical series solutions, with logarithms, of a regular holonomic ideal
///
/// There are as many series as the rank, and each is checked by substitution. For a GKZ system
/// with generic parameters they are Gamma-series.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    ideal: IdealArgs,
    /// A generic weight, one entry for each variable, in which the series ascend [default: chosen]
    #[arg(long, value_name = "VECTOR")]
    weight: Option<List<i64>>,
    /// Keep the terms with at most this much more weight than the first [default: four steps]
    #[arg(long, value_name = "N")]
    order: Option<u64>,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let input = args.ideal.read(context)?;
    let mut options = SeriesOptions::default();
    (options.weight, options.order) = (args.weight.as_deref().map(<[_]>::to_vec), args.order);
    let found = match &input.gkz {
        Some((matrix, alpha)) => Gkz::new(matrix.clone())?.series(alpha, &options, context)?,
        None => series(&input.ideal, &options, context)?,
    };
    let solutions = found.solutions();
    let mut report = input
        .report(found.certainty())
        .over(&input.ring)
        .with("rank", solutions.len())
        .data("variables", super::variables(&input.ring))
        .with("weight", found.weight())
        .with("order", found.order())
        .with("exponents", Value::list(solutions.iter().map(SeriesSolution::exponent)));
    let mut records = Vec::new();
    for (number, solution) in (1..).zip(solutions) {
        let formula = Value::Formula { text: solution.to_string(), latex: solution.to_latex() };
        report = report.display(format!("solution {number}"), formula.clone());
        records.push(record(solution, formula));
    }
    Ok(report.data("solutions", Value::list(records)))
}

fn record(solution: &SeriesSolution, formula: Value) -> Report {
    let term = |term: &SeriesTerm| {
        let record = Report::record().with("coefficient", &term.coefficient);
        record.with("shift", &term.shift).with("logarithms", &term.logarithms)
    };
    Report::record()
        .with("exponent", solution.exponent())
        .with("series", formula)
        .with("terms", Value::list(solution.terms().iter().map(term)))
}
