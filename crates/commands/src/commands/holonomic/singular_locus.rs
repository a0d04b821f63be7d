use weyl_context::{Context, Result};
use weyl_dmodule::singular_locus;

use crate::args::IdealArgs;
use crate::{Report, Value};

/// The radical ideal of the singular locus
///
/// Off this locus every solution is holomorphic. The ideal must be of finite rank.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    ideal: IdealArgs,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let input = args.ideal.read(context)?;
    let locus = singular_locus(&input.ideal, context)?;
    let generators = Value::ideal(locus.ring(), locus.elements());
    Ok(input.report(locus.certainty()).with("generators", generators))
}
