//! The branches of any system, through one equation in one unknown.
//!
//! After a multiple root, the face equations of a shifted system often have a curve of solutions,
//! and then say nothing about the next term. Elimination has no such gap. Some linear form u in
//! the unknowns separates the solutions over Q(x). A Gröbner basis gives its equation, whose
//! roots the Newton polygon expands, and each unknown as a polynomial in u over Q(x).

use num_bigint::BigInt;
use weyl_algebra::{Operator, Order, Ring};
use weyl_arith::multivariate::{MultiPoly, gcd, remove_content, squarefree_part};
use weyl_context::{Certainty, Context, Error, Result};
use weyl_groebner::Ideal;

use super::equation::{Approximation, Equation};
use super::polygon::{Germ, germs};
use super::series::{Arithmetic, Series, bounded};
use super::{Found, Problem, Solution, not_generic};

/// Polynomials in the unknowns, u and the parameters.
struct Resolution {
    /// Squarefree, and without a factor that is free of u.
    minimal: MultiPoly,
    /// For each unknown y, a relation c(x)·y + (terms in u and later unknowns).
    relations: Vec<MultiPoly>,
    certainty: Certainty,
}

/// All branches, or at least those whose unknowns all have a valuation above `floor`.
pub fn solve(problem: &Problem, floor: i64, context: &Context) -> Result<Found> {
    let Resolution { minimal, relations, certainty } = resolve(problem, context)?;
    let count = problem.unknowns;
    let in_u = Equation::new(&minimal, &problem.weight)?.0;
    let in_u = Equation(in_u.into_iter().map(|(e, c)| (vec![e[count]], c)).collect());
    let relations = relations.iter().map(|f| Equation::new(f, &problem.weight));
    let relations = relations.collect::<Result<Vec<_>>>()?;
    let mut solutions = Vec::new();
    for germ in germs(&in_u, floor, problem.width(), context)? {
        solutions.push(substitute_back(problem, germ, &relations, context)?);
    }
    Ok(Found { solutions, certainty, complete: true })
}

/// The polynomial with a new variable at `position`.
fn with_variable(f: &MultiPoly, position: usize) -> MultiPoly {
    let terms =
        f.terms().map(|(e, c)| ([&e[..position], &[0], &e[position..]].concat(), c.clone()));
    MultiPoly::from_terms(f.variable_count() + 1, terms)
}

fn swapped(f: &MultiPoly, i: usize, j: usize) -> MultiPoly {
    let term = |(e, c): (&[u32], &BigInt)| {
        let mut exponents = e.to_vec();
        exponents.swap(i, j);
        (exponents, c.clone())
    };
    MultiPoly::from_terms(f.variable_count(), f.terms().map(term))
}

/// The distinct factors in which a variable occurs.
fn radical(f: &MultiPoly, variable: usize, context: &Context) -> Result<MultiPoly> {
    context.reserve(128 * u128::from(f.degree(variable)), "the equation of an unknown")?;
    let content = remove_content(&mut f.coefficients_in(variable), context)?;
    squarefree_part(&f.div_exact(&content, context)?, context)
}

fn resolve(problem: &Problem, context: &Context) -> Result<Resolution> {
    let (count, total) = (problem.unknowns, problem.unknowns + problem.width());
    let variable = |i: usize| MultiPoly::variable(total, i);
    let mut system: Vec<MultiPoly> =
        problem.equations.iter().map(|f| with_variable(f, count)).collect();
    let too_large = || {
        Error::hypothesis(format!(
            "the system has a solution set of dimension above {}, the number of parameters, so \
             they do not determine the unknowns",
            problem.weight.len()
        ))
    };
    let mut certainty = Certainty::Proved;
    if count == 1 {
        let common = system.iter().try_fold(MultiPoly::zero(total), |g, f| gcd(&g, f, context))?;
        if common.is_zero() {
            return Err(too_large());
        }
        let minimal = radical(&swapped(&common, 0, 1), 1, context)?;
        return Ok(Resolution { minimal, relations: vec![&variable(0) - &variable(1)], certainty });
    }

    let ring = Ring::polynomial(&(0..total).map(|i| format!("v{i}")).collect::<Vec<_>>())?;
    let weight = |entry: &dyn Fn(usize) -> usize| (0..total).map(|i| entry(i) as i64).collect();
    let order = Order::grevlex()
        .with_weight(weight(&|i| usize::from(i < count)))
        .with_weight(weight(&|i| count.saturating_sub(i)))
        .with_weight(weight(&|i| usize::from(i == count)));
    // First each unknown is tried as u. Their squarefree equations make the ideal radical, and
    // then all but finitely many of the forms Σ base^i·y_i separate its solutions.
    let mut attempt = 0usize;
    loop {
        let single = count.checked_sub(attempt + 1);
        let base = || BigInt::from(attempt + 1 - count);
        let horner = |sum: MultiPoly, i| &sum.scale(&base()) + &variable(i);
        let form = single.map_or_else(|| (0..count).fold(MultiPoly::zero(total), horner), variable);
        context.report("eliminating", || format!("linear form {}", attempt + 1));
        let definition = [&form - &variable(count)];
        let generators =
            system.iter().chain(&definition).map(|f| Operator::from_multi_poly(&ring, f));
        let ideal = Ideal::new(&ring, generators.collect::<Result<Vec<_>>>()?)?;
        let basis = ideal.groebner_basis(&order, context)?;
        certainty = certainty.and(basis.certainty());
        // Elements ascend, so the first with a given leading monomial in y and u is the simplest.
        let first = |accept: &dyn Fn(&[u32]) -> bool| {
            let leads = |g: &&Operator| {
                g.leading_term(&order).is_some_and(|t| accept(&t.exponents[..=count]))
            };
            basis.elements().iter().find(leads).map(|g| g.to_multi_poly().0)
        };
        let in_u = first(&|e| e[..count].iter().all(|&e| e == 0)).ok_or_else(too_large)?;
        let minimal = radical(&in_u, count, context)?;
        let relation =
            |i: usize| first(&|e| e.iter().enumerate().all(|(j, &e)| e == u32::from(i == j)));
        match (0..count).map(relation).collect() {
            Some(relations) => return Ok(Resolution { minimal, relations, certainty }),
            None if minimal.is_constant() => {
                return Ok(Resolution { minimal, relations: Vec::new(), certainty });
            }
            None => system.extend(single.map(|i| swapped(&minimal, i, count))),
        }
        attempt += 1;
    }
}

/// Expands u until the relations give every unknown to the requested order.
fn substitute_back(
    problem: &Problem,
    mut germ: Germ,
    relations: &[Equation],
    context: &Context,
) -> Result<Solution> {
    let (count, width, ramification) = (problem.unknowns, problem.width(), germ.ramification);
    let (field, target) = (germ.field.clone(), problem.precision(ramification)?);
    let ring = Arithmetic { field: &field, width, context };
    let mut quotients = Vec::new();
    for (unknown, relation) in relations.iter().enumerate() {
        let mut rest = relation.ramified(ramification)?;
        let own: Vec<u32> = (0..=count).map(|i| u32::from(i == unknown)).collect();
        let divisor = rest.0.remove(&own).unwrap_or_default().map(|c| -c);
        quotients.push((rest, divisor));
    }
    let mut precision = target;
    loop {
        let mut values = vec![Approximation { series: Series::default(), precision }; count + 1];
        values[count].series = germ.expand(precision, width, context)?;
        for (unknown, (rest, divisor)) in quotients.iter().enumerate().rev() {
            let known = (rest.precision_at(&values) - divisor.valuation()).min(precision);
            let series: Vec<Series> = values.iter().map(|y| y.series.clone()).collect();
            let numerator =
                rest.evaluate(&series, bounded(known.into())? + divisor.valuation(), ring)?;
            let series = ring.divide(&numerator, divisor, known)?.ok_or_else(not_generic)?;
            values[unknown] = Approximation { series, precision: known };
        }
        values.truncate(count);
        let deficit = values.iter().map(|y| target - y.precision).max().unwrap_or(0);
        if deficit <= 0 {
            let cut = |y: Approximation| Approximation {
                series: y.series.truncated(target),
                precision: target,
            };
            let values = values.into_iter().map(cut).collect();
            let is_separated = germ.separation < target;
            return Ok(Solution { field, ramification, values, is_separated });
        }
        // Before its first term is seen, the valuation of u and so the deficit are overestimated.
        let step = deficit.min(ramification + precision.abs());
        precision = bounded(i128::from(precision) + i128::from(step))?;
    }
}
