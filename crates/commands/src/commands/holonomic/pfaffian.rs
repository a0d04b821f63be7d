use num_rational::BigRational;
use weyl_context::{Context, Result};
use weyl_dmodule::{Pfaffian, RationalFunction, pfaffian, pfaffian_at};
use weyl_gkz::Gkz;

use crate::args::{IdealArgs, IdealInput, List, read_operators};
use crate::{Report, Value};

/// The Pfaffian system dF/dx_i = P_i F of an ideal of finite rank
///
/// F lists the images of a solution under the basis operators. The system is checked for
/// integrability. With --at no rational function is formed, which reaches much larger systems.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    ideal: IdealArgs,
    /// As many operators as the rank, such as '1, x*dx' [default: the standard monomials]
    #[arg(long, value_name = "OPERATORS")]
    basis: Option<String>,
    /// Evaluate at this point: one entry for each variable, then for each central variable
    #[arg(long, value_name = "VECTOR")]
    at: Option<List<BigRational>>,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let input = args.ideal.read(context)?;
    let basis =
        args.basis.as_deref().map(|text| read_operators(text, &input.ring, context)).transpose()?;
    let basis = basis.as_deref();
    let gkz = input
        .gkz
        .as_ref()
        .map(|(a, alpha)| Gkz::new(a.clone()).map(|gkz| (gkz, alpha)))
        .transpose()?;
    let Some(point) = &args.at else {
        let system = match gkz {
            Some((gkz, alpha)) => gkz.pfaffian(alpha, basis, context)?,
            None => pfaffian(&input.ideal, basis, context)?,
        };
        let quotient =
            |f: &RationalFunction| Value::Quotient(f.numerator().clone(), f.denominator().clone());
        return Ok(describe(&input, &system, quotient));
    };
    let system = match gkz {
        Some((gkz, alpha)) => gkz.pfaffian_at(alpha, basis, point, context)?,
        None => pfaffian_at(&input.ideal, basis, point, context)?,
    };
    Ok(describe(&input, &system, |value| value.into()))
}

fn describe<T>(input: &IdealInput, system: &Pfaffian<T>, entry: impl Fn(&T) -> Value) -> Report {
    let matrix = |rows: &Vec<Vec<T>>| Value::matrix(rows.iter().map(|row| row.iter().map(&entry)));
    let matrices: Vec<Value> = system.matrices().iter().map(matrix).collect();
    let mut report =
        input.report(system.certainty()).over(&input.ring).with("rank", system.basis().len());
    report = report.with("basis", system.basis()).data("variables", super::variables(&input.ring));
    for (name, matrix) in input.ring.symbols().zip(&matrices) {
        report = report.display(format!("matrix of d{name}"), matrix);
    }
    report.data("matrices", matrices)
}
