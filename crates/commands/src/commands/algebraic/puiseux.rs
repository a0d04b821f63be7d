use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use weyl_algebraic::{
    PuiseuxBranch, PuiseuxExpansion, PuiseuxOptions, puiseux_in_cone, puiseux_series,
};
use weyl_arith::univariate::UnivariatePolynomial;
use weyl_context::{Context, Result};

use super::formula::{Formula, complex};
use crate::args::{List, Rational, SystemArgs, read_matrix};
use crate::{Report, Value};

/// Puiseux series for all branches of a polynomial system
///
/// The unknowns are expanded in the parameters by McDonald's algorithm, or with --cone by Adrovic
/// and Verschelde's method. Conjugate branches are printed once, in terms of a root of a minimal
/// polynomial. Every series is checked by substitution.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    system: SystemArgs,
    /// The variables to expand in [default: the first ones, leaving an unknown for each equation]
    #[arg(long, value_name = "NAMES")]
    along: Option<List<String>>,
    /// Independent pretropisms, as the rows of a matrix; the series are then in t0, t1, ...
    #[arg(long, value_name = "MATRIX", conflicts_with = "along")]
    cone: Option<String>,
    /// A weight for each parameter: positive to expand about 0, negative about infinity
    /// [default: 1 for each]
    #[arg(long, value_name = "VECTOR")]
    weight: Option<List<BigRational>>,
    /// Compute the terms of weight below this; with --cone, counted from the leading term
    /// [default: 6]
    #[arg(long, value_name = "N")]
    order: Option<Rational>,
    /// With --cone, decide by elimination what the initial form system leaves open; this is slow
    #[arg(long, requires = "cone")]
    eliminate: bool,
    /// Also give every conjugate with floating-point coefficients
    #[arg(long)]
    numeric: bool,
}

pub fn run(args: &Args, context: &Context) -> Result<Report> {
    let system = args.system.read(context)?;
    if args.eliminate && args.cone.is_none() {
        context.warn("--eliminate has no effect with --along; give --cone instead");
    }
    let mut options = PuiseuxOptions::default();
    options.eliminate = args.eliminate;
    options.parameters = args.along.as_ref().map(|names| names.to_vec());
    options.weight = args.weight.as_ref().map(|weight| weight.to_vec());
    options.order = args.order.as_ref().map_or(options.order, |order| order.0.clone());
    let found = match &args.cone {
        Some(cone) => puiseux_in_cone(&system, &read_matrix(cone, context)?, &options, context)?,
        None => puiseux_series(&system, &options, context)?,
    };

    let writer = Writer::new(&found)?;
    let branches = found.branches.iter().map(|branch| writer.branch(branch, args.numeric, context));
    let report = Report::new(found.certainty)
        .with("parameters", &found.parameters[..])
        .with("weight", &found.weight[..])
        .data("unknowns", &found.unknowns[..])
        .data("order", &options.order)
        .data("generator", &writer.generator_name)
        .data("complete", found.complete)
        .data("remarks", &found.remarks[..]);
    Ok(found
        .remarks
        .iter()
        .fold(report, |report, remark| report.display("remark", remark))
        .with("branch_count", found.branches.iter().map(|b| b.field.degree()).sum::<usize>())
        .with("branches", branches.collect::<Result<Vec<_>>>()?))
}

struct Writer<'a> {
    found: &'a PuiseuxExpansion,
    parameters: Vec<Formula>,
    generator_name: String,
    generator: Formula,
}

impl Writer<'_> {
    fn new(found: &PuiseuxExpansion) -> Result<Writer<'_>> {
        let mut generator_name = "c".to_owned();
        while found.parameters.iter().chain(&found.unknowns).any(|name| *name == generator_name) {
            generator_name.push('c');
        }
        let generator = Formula::symbols(&[&generator_name])?.remove(0);
        Ok(Writer {
            found,
            parameters: Formula::symbols(&found.parameters)?,
            generator_name,
            generator,
        })
    }

    /// The terms of a polynomial in the generator, highest first.
    fn parts(&self, element: &UnivariatePolynomial) -> Vec<(BigRational, Formula)> {
        let terms =
            element.coefficients().into_iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        terms.map(|(i, c)| (c, self.generator.power(&BigInt::from(i).into()))).collect()
    }

    fn element(&self, element: &UnivariatePolynomial) -> Formula {
        let mut sum = Formula::default();
        self.parts(element).iter().for_each(|(c, power)| sum.add(c, power));
        sum
    }

    /// A sum with its error term.
    fn displayed(&self, mut sum: Formula, branch: &PuiseuxBranch, unknown: usize) -> Formula {
        let precision = &branch.precision[unknown];
        let error = match &self.found.weight[..] {
            [weight] => self.parameters[0].power(&(precision / weight)),
            _ => Formula::new(
                format!("weight {precision}"),
                format!("\\text{{weight }} {precision}"),
            ),
        };
        if !branch.exact {
            sum.add(&One::one(), &error.within("O(", ")"));
        }
        sum
    }

    fn branch(&self, branch: &PuiseuxBranch, numeric: bool, context: &Context) -> Result<Report> {
        let (field, names) = (&branch.field, &self.found.unknowns);
        let mut minimal = self.element(field.minimal_polynomial());
        let mut report = Report::record()
            .data("conjugates", field.degree())
            .data("minimal_polynomial", &minimal);
        if field.degree() > 1 {
            minimal.push(" = 0", " = 0");
            report = report.display(format!("{} conjugates, for", field.degree()), minimal);
        }
        let (mut sums, mut terms) = (Vec::new(), Vec::new());
        for (unknown, series) in branch.series.iter().enumerate() {
            let (mut sum, mut records) = (Formula::default(), Vec::new());
            for term in series {
                context.check()?;
                let monomial = Formula::monomial(&self.parameters, &term.exponents);
                let coefficient = self.element(&term.coefficient);
                match &self.parts(&term.coefficient)[..] {
                    [(c, power)] => sum.add(c, &power.clone().times(&monomial)),
                    _ => sum.add(&One::one(), &coefficient.within("(", ")").times(&monomial)),
                }
                records.push(
                    Report::record()
                        .with("coefficient", coefficient)
                        .with("exponents", &term.exponents[..]),
                );
            }
            report = report.display(&names[unknown], self.displayed(sum.clone(), branch, unknown));
            sums.push(sum);
            terms.push(records);
        }
        report = report
            .data("series", sums)
            .data("terms", terms)
            .data("precision", &branch.precision[..])
            .data("exact", branch.exact)
            .data("degree", &branch.degree);
        if let Some(degree) = &branch.degree {
            report = report.display("exact, of degree", degree);
        }
        Ok(if numeric { report.with("numeric", self.conjugates(branch, context)?) } else { report })
    }

    fn conjugates(&self, branch: &PuiseuxBranch, context: &Context) -> Result<Vec<Report>> {
        let elements: Vec<_> =
            branch.series.iter().flatten().map(|t| t.coefficient.clone()).collect();
        let conjugate = |values: Vec<_>| {
            let mut report = Report::record().data("generator", complex(values[0]));
            let (mut values, mut all) = (&values[1..], Vec::new());
            for (unknown, series) in branch.series.iter().enumerate() {
                let (own, rest) = values.split_at(series.len());
                let mut sum = Formula::default();
                for (term, &value) in series.iter().zip(own) {
                    sum.add_complex(value, &Formula::monomial(&self.parameters, &term.exponents));
                }
                report = report
                    .display(&self.found.unknowns[unknown], self.displayed(sum, branch, unknown));
                all.push(Value::list(own.iter().copied().map(complex)));
                values = rest;
            }
            report.data("coefficients", all)
        };
        Ok(branch.field.embeddings(&elements, context)?.into_iter().map(conjugate).collect())
    }
}
