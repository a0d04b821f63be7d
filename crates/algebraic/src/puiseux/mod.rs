//! Puiseux series that solve polynomial systems.
//!
//! The parameters x tend to zero along a weight, and series ascend in that weight. A system first
//! goes to its face equations (`faces`); simple roots there are continued by Newton's iteration
//! (`newton`). If a face system has a multiple root or is not finite, the system is reduced to one
//! equation (`elimination`), on which McDonald's iteration always succeeds (`polygon`). `cone`
//! starts from pretropisms in place of a choice of parameters. Conjugate branches are computed
//! once, over their number field, and every result is substituted into the input.

mod cone;
mod elimination;
mod equation;
mod faces;
mod newton;
mod polygon;
mod series;
#[cfg(test)]
mod tests;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use weyl_algebra::{Operator, Ring};
use weyl_arith::integer::{clear_denominators, content, ratio};
use weyl_arith::multivariate::MultiPoly;
use weyl_arith::univariate::UnivariatePolynomial;
use weyl_context::{Certainty, Context, Error, Result};

pub use cone::puiseux_in_cone;
use equation::{Approximation, Equation};
use series::{Arithmetic, EXACT, Series, bounded};

use crate::numbers::NumberField;

/// Choices for [`puiseux_series`] and [`puiseux_in_cone`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PuiseuxOptions {
    /// The variables to expand in. By default they are the first ones of the ring, so many that
    /// one unknown is left for each equation.
    pub parameters: Option<Vec<String>>,
    /// A weight for each parameter; by default 1. A positive weight expands about 0, and a
    /// negative one about infinity.
    pub weight: Option<Vec<BigRational>>,
    /// The terms whose weight is below this are computed; by default 6.
    pub order: BigRational,
    /// For a cone: decide by elimination what the initial form system leaves open. It is off by
    /// default, since it is far slower.
    pub eliminate: bool,
}

impl Default for PuiseuxOptions {
    fn default() -> PuiseuxOptions {
        PuiseuxOptions {
            parameters: None,
            weight: None,
            order: BigInt::from(6).into(),
            eliminate: false,
        }
    }
}

/// All branches of a system.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PuiseuxExpansion {
    /// The variables of the series.
    pub parameters: Vec<String>,
    /// The weight of each parameter.
    pub weight: Vec<BigRational>,
    /// The variables that the series stand for.
    pub unknowns: Vec<String>,
    /// One branch of each orbit under conjugation. A multiple branch is listed once.
    pub branches: Vec<PuiseuxBranch>,
    /// Whether these are all the branches. Only a cone can leave that open.
    pub complete: bool,
    /// What was degenerate, and what was done about it. The wording is for people and may change.
    pub remarks: Vec<String>,
    /// Whether it is proved that these are the branches.
    pub certainty: Certainty,
}

/// A solution in series. It stands for one branch for each embedding of its field in C, with the
/// same fractional powers of the parameters in all of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PuiseuxBranch {
    /// The field that the coefficients of the whole series generate.
    pub field: NumberField,
    /// For each unknown, its terms by ascending weight.
    pub series: Vec<Vec<PuiseuxTerm>>,
    /// Whether these terms are the whole series, and solve the system exactly.
    pub exact: bool,
    /// For each unknown, a weight that no missing term is below.
    pub precision: Vec<BigRational>,
    /// The degree of the solution set, if a cone gave it exactly by monomials.
    pub degree: Option<BigInt>,
}

/// A term of a Puiseux series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PuiseuxTerm {
    /// A nonzero polynomial in the generator of the branch's field.
    pub coefficient: UnivariatePolynomial,
    /// The exponent of each parameter.
    pub exponents: Vec<BigRational>,
}

/// The Puiseux series, in some of the variables, of all branches of a system over Q.
///
/// It is an [`Error::Hypothesis`] if the parameters do not determine the unknowns up to finitely
/// many choices, or if the weight is not generic.
///
/// ```
/// # use {weyl_algebraic::*, weyl_context::Context};
/// let context = Context::new();
/// let curve = parse_system("y^2 + x^3 + x^4", &[], &context)?;
/// let found = puiseux_series(&curve, &Default::default(), &context)?;
/// let branch = &found.branches[0];
/// assert_eq!(branch.field.minimal_polynomial().to_string_in("c"), "c^2 + 1");
/// assert_eq!(branch.series[0][1].coefficient.to_string_in("c"), "1/2*c");
/// assert_eq!(branch.series[0][1].exponents[0].to_string(), "5/2");
/// # Ok::<(), weyl_context::Error>(())
/// ```
pub fn puiseux_series(
    system: &[Operator],
    options: &PuiseuxOptions,
    context: &Context,
) -> Result<PuiseuxExpansion> {
    let ring = ring_over_q(system)?;
    let total = ring.symbol_count();
    let free: Vec<usize> = match &options.parameters {
        Some(names) => names.iter().map(|name| ring.position(name)).collect::<Result<_>>()?,
        None => (0..total.saturating_sub(system.len())).collect(),
    };
    let bound: Vec<usize> = (0..total).filter(|j| !free.contains(j)).collect();
    if bound.len() + free.len() > total {
        return Err(Error::input("a parameter is named twice"));
    }
    if free.is_empty() || bound.is_empty() {
        return Err(Error::input(format!(
            "{} equations in {total} variables leave no {}; name the parameters, or give a cone",
            system.len(),
            if free.is_empty() { "parameter" } else { "unknown" }
        )));
    }
    let permuted = |f: &Operator| {
        let (f, _) = f.to_multi_poly();
        let exponents = |e: &[u32]| bound.iter().chain(&free).map(|&j| e[j]).collect::<Vec<_>>();
        MultiPoly::from_terms(total, f.terms().map(|(e, c)| (exponents(e), c.clone())))
    };
    let names = |list: &[usize]| list.iter().map(|&j| ring.name(j).to_owned()).collect::<Vec<_>>();
    let problem =
        Problem::new(system.iter().map(permuted).collect(), names(&bound), free.len(), options)?;

    let mut remarks = Vec::new();
    let attempt = (bound.len() > 1).then(|| faces::solve(&problem, context)).transpose()?;
    let found = match attempt {
        Some(Ok(found)) => found,
        other => {
            let remark =
                |obstacle| format!("{obstacle}, so the branches were found by elimination");
            remarks.extend(other.and_then(|attempt| attempt.err()).map(remark));
            elimination::solve(&problem, -EXACT, context)?
        }
    };
    let equations = problem.series_equations()?;
    let branches =
        found.solutions.into_iter().map(|solution| solution.checked(&equations, context));
    let branches = branches.collect::<Result<_>>()?;
    Ok(problem.expansion(names(&free), names(&bound), branches, remarks, found.certainty))
}

fn ring_over_q(system: &[Operator]) -> Result<&Ring> {
    let ring = crate::system::ring_of(system)?;
    if ring.characteristic() != 0 {
        return Err(Error::input("Puiseux series need coefficients in Q"));
    }
    Ok(ring)
}

fn not_generic() -> Error {
    Error::hypothesis(
        "the weight is not generic: an initial form has different monomials of the same weight in \
         the parameters; change the weight slightly",
    )
}

/// Equations in the unknowns, which come first, and the parameters.
#[derive(Clone)]
struct Problem {
    equations: Vec<MultiPoly>,
    unknowns: usize,
    names: Vec<String>,
    /// Coprime integers: the given weight times `weight_scale`. The order is scaled alike.
    weight: Vec<i64>,
    weight_scale: BigRational,
    order: BigRational,
}

struct Found {
    solutions: Vec<Solution>,
    complete: bool,
    certainty: Certainty,
}

/// A branch before its check.
struct Solution {
    field: NumberField,
    ramification: i64,
    values: Vec<Approximation>,
    /// Whether no other branch starts with these terms.
    is_separated: bool,
}

impl Problem {
    fn new(
        equations: Vec<MultiPoly>,
        names: Vec<String>,
        parameters: usize,
        options: &PuiseuxOptions,
    ) -> Result<Problem> {
        let given = options.weight.clone().unwrap_or_else(|| vec![One::one(); parameters]);
        if given.len() != parameters {
            return Err(Error::input(format!(
                "the weight needs one entry for each of the {parameters} parameters, not {}",
                given.len()
            )));
        }
        if given.iter().any(Zero::is_zero) {
            return Err(Error::hypothesis("the weight is not generic: it has an entry 0"));
        }
        let (numerators, denominator) = clear_denominators(&given);
        let divisor = content(&numerators);
        let weight = numerators.iter().map(|w| word(&(w / &divisor))).collect::<Result<_>>()?;
        let weight_scale = ratio(denominator, divisor);
        let order = &options.order * &weight_scale;
        Ok(Problem { equations, unknowns: names.len(), names, weight, weight_scale, order })
    }

    /// The length of a key.
    fn width(&self) -> usize {
        self.weight.len() + 1
    }

    /// The order, in the units of keys.
    fn precision(&self, ramification: i64) -> Result<i64> {
        word(&(&self.order * BigInt::from(ramification)).ceil().to_integer())
    }

    /// The equations that are not zero.
    fn series_equations(&self) -> Result<Vec<Equation>> {
        let nonzero = self.equations.iter().filter(|f| !f.is_zero());
        nonzero.map(|f| Equation::new(f, &self.weight)).collect()
    }

    fn expansion(
        &self,
        parameters: Vec<String>,
        unknowns: Vec<String>,
        mut branches: Vec<PuiseuxBranch>,
        remarks: Vec<String>,
        certainty: Certainty,
    ) -> PuiseuxExpansion {
        for precision in branches.iter_mut().flat_map(|branch| &mut branch.precision) {
            *precision /= &self.weight_scale;
        }
        let weight =
            self.weight.iter().map(|&w| self.weight_scale.recip() * BigInt::from(w)).collect();
        PuiseuxExpansion {
            parameters,
            weight,
            unknowns,
            branches,
            complete: true,
            remarks,
            certainty,
        }
    }
}

fn word(value: &BigInt) -> Result<i64> {
    bounded(value.to_i128().unwrap_or(i128::MAX))
}

impl Solution {
    /// Substitutes the series into the equations. All terms that they determine must cancel.
    fn checked(self, equations: &[Equation], context: &Context) -> Result<PuiseuxBranch> {
        let series: Vec<Series> = self.values.iter().map(|y| y.series.clone()).collect();
        let mut exact = self.is_separated;
        for equation in equations {
            let Some(coefficient) = equation.0.values().next() else { continue };
            let ring =
                Arithmetic { field: &self.field, width: coefficient.terms()[0].0.len(), context };
            let equation = equation.ramified(self.ramification)?;
            let precision = equation.precision_at(&self.values);
            if !equation.evaluate(&series, precision, ring)?.is_zero() {
                return Err(Error::internal("a Puiseux series does not solve the system"));
            }
            exact = exact && equation.is_solved_by(&series, precision, ring)?;
        }
        let fraction = |e: &i64| ratio((*e).into(), self.ramification.into());
        let terms = |series: &Series| {
            // Within one weight, higher powers of earlier parameters come first.
            let levels = series.terms().chunk_by(|a, b| a.0[0] == b.0[0]);
            let term = |(key, c): &(Vec<i64>, UnivariatePolynomial)| PuiseuxTerm {
                coefficient: c.clone(),
                exponents: key[1..].iter().map(fraction).collect(),
            };
            levels.flat_map(|level| level.iter().rev()).map(term).collect()
        };
        Ok(PuiseuxBranch {
            series: series.iter().map(terms).collect(),
            exact,
            precision: self.values.iter().map(|y| fraction(&y.precision)).collect(),
            degree: None,
            field: self.field,
        })
    }
}
