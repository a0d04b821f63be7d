use weyl_context::{Certainty, Context, Result};
use weyl_gkz::Gkz;

use super::facet_record;
use crate::args::MatrixArgs;
use crate::{Report, Value};

/// The geometry of a matrix: lattice, facets, volume, normality and Hilbert basis
///
/// Support functions, the volume and the Hilbert basis refer to the lattice ZA of the columns. A
/// witness is a point of that lattice in the cone that is no sum of columns.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    matrix: MatrixArgs,
    /// Leave out the volume, normality and the Hilbert basis, which need a triangulation
    #[arg(long)]
    brief: bool,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let gkz = Gkz::new(args.matrix.read(context)?)?;
    let semigroup = gkz.semigroup(context)?;
    let facets = semigroup.facets().iter().map(|facet| facet_record(facet, gkz.parameter_ring()));
    let report = Report::new(Certainty::Proved)
        .with("row_count", gkz.matrix().row_count())
        .with("column_count", gkz.matrix().column_count())
        .with("rank", semigroup.rank())
        .with("lattice_index", semigroup.lattice_index())
        .with("homogeneous", gkz.is_homogeneous())
        .with("pointed", semigroup.lineality_dimension() == 0)
        .with("facets", facets.collect::<Result<Vec<_>>>()?);
    if args.brief {
        return Ok(report);
    }
    let (witness, basis) = (semigroup.hole(context)?, semigroup.hilbert_basis(context)?);
    let report =
        report.with("volume", semigroup.volume(context)?).with("normal", witness.is_none());
    let report = match witness {
        Some(witness) => report.with("witness", witness),
        None => report.data("witness", Value::Null),
    };
    let report = report
        .data("hilbert_basis", Value::matrix(&basis.elements))
        .display("Hilbert basis", Value::matrix(basis.elements));
    Ok(match basis.units.is_empty() {
        true => report.data("units", Value::List(Vec::new())),
        false => report.with("units", Value::matrix(basis.units)),
    })
}
