//! Pfaffian systems at a point, from Macaulay matrices modulo primes.
//!
//! A matrix at a random point first gives the standard monomials, and the dimensions of V_s and
//! of its part up to the order q that the derivatives of the basis reach. If the matrix at the
//! given point has the same two dimensions, both spaces are vector bundles near the point, and
//! the relations found there are the values of the relations over Q(x). The entries are then
//! lifted from their residues.

use num_bigint::BigInt;
use num_rational::BigRational;
use rayon::prelude::*;
use weyl_algebra::Operator;
use weyl_arith::field::PrimeField;
use weyl_arith::reconstruct::{CommonDenominator, Crt};
use weyl_context::{Certainty, Context, Error, Result};
use weyl_groebner::Ideal;

use super::linear::{coordinates, split};
use super::{
    Pfaffian, Rows, certificate, choose_basis, dependent_basis, map_entries, singular, symbolic,
};
use crate::macaulay::{Chance, Columns, MOST_COLUMNS, Macaulay, unlucky};
use crate::rank::Rank;
use crate::rational::{Equations, Monomial, RationalOperator, coefficient_ring};

/// How many more steps a special point gets than a random one needs.
const EXTRA_STEPS: usize = 2;
/// So many different refusals of one problem are not chance.
const MOST_REFUSALS: usize = 4;
/// The exact work that is spent on a point where the equations degenerate.
const DEGENERATE_BUDGET: u64 = 3_000_000;

pub(super) fn system(
    ideal: &Ideal,
    equations: &Equations,
    given: Option<&[Operator]>,
    point: &[BigRational],
    rank: &dyn Fn() -> Result<Rank>,
    context: &Context,
) -> Result<Pfaffian<BigRational>> {
    let exactly = |budget| evaluate_symbolic(ideal, equations, given, point, budget, context);
    let mut chance = Chance::new(&(equations, given, point), context);
    let prepare = || Generic::prepare(equations, given, point, &mut chance, context);
    let Some((mut generic, basis, mut frame)) = unless_refused_twice(prepare)? else {
        return exactly(u64::MAX);
    };

    let least = frame.steps;
    let most = least.max(generic.macaulay.steps()) + EXTRA_STEPS;
    let mut is_ordinary = false;
    // A second prime tells a bad point from a bad prime.
    for _ in 0..2 {
        let mut macaulay = frame.macaulay(&mut chance);
        for steps in least..=most {
            (frame.steps, frame.expected) =
                (steps, generic.dimensions(steps, frame.degree, context)?);
            macaulay.reach(steps, context)?;
            if dimensions(&macaulay.profile(), frame.degree) == frame.expected {
                break;
            }
        }
        if let Some(Ok(_)) = frame.image(&mut macaulay, context)? {
            frame.check_integrability(&mut macaulay, context)?;
            is_ordinary = true;
            break;
        }
    }
    if !is_ordinary {
        return exactly(DEGENERATE_BUDGET);
    }
    let (rows, certainty) = if context.certify() {
        let rank = rank()?;
        if rank.value() != Some(basis.len() as u64) {
            return Err(unlucky());
        }
        match certificate::rows(&frame, most, &mut chance, context)? {
            Some(rows) => (rows, rank.certainty()),
            None => return exactly(u64::MAX),
        }
    } else {
        let image =
            |macaulay: &mut Macaulay| Ok(frame.image(macaulay, context)?.and_then(|r| r.ok()));
        (lift(&frame, &image, &mut chance, context)?, context.rely_on(Certainty::Probabilistic))
    };
    Ok(Pfaffian { basis, matrices: split(rows, equations.variables()), certainty })
}

/// Repeats an `attempt` with random choices until it succeeds, or gives one refusal twice running.
fn unless_refused_twice<T>(mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    let mut previous = None;
    for _ in 0..MOST_REFUSALS {
        match attempt() {
            Err(refusal @ Error::Hypothesis { .. }) if previous.as_ref() != Some(&refusal) => {
                previous = Some(refusal);
            }
            settled => return settled,
        }
    }
    Err(unlucky())
}

/// The matrix at a random point, with its profile after each step.
struct Generic {
    macaulay: Macaulay,
    profiles: Vec<Vec<usize>>,
}

impl Generic {
    /// The matrix, the basis, and what to compute at the point, unless the matrix grows too large.
    fn prepare<'a>(
        equations: &'a Equations,
        given: Option<&[Operator]>,
        point: &'a [BigRational],
        chance: &mut Chance,
        context: &Context,
    ) -> Result<Option<(Generic, Vec<Operator>, Frame<'a>)>> {
        let mut generic =
            Generic { macaulay: Macaulay::generic(equations, chance), profiles: Vec::new() };
        let Some(standard) = generic.standard(equations, context)? else { return Ok(None) };
        let basis = choose_basis(equations, given, &standard, context)?;
        let mut frame = Frame::new(equations, &basis, &standard, point);
        if Columns::count(equations.variables(), frame.degree as u64 + 1) > MOST_COLUMNS {
            return Ok(None);
        }
        frame.steps = frame.degree + 1;
        while generic.dimensions(frame.steps, frame.degree, context)?[0] != basis.len() {
            frame.steps += 1;
        }
        let rows = frame.express(&generic.macaulay, context)?;
        rows.ok_or_else(unlucky)?.map_err(|index| dependent_basis(&basis, index))?;
        Ok(Some((generic, basis, frame)))
    }

    fn step(&mut self, context: &Context) -> Result<()> {
        self.macaulay.step(context)?;
        self.profiles.push(self.macaulay.profile());
        Ok(())
    }

    /// The standard monomials, unless the matrix grows too large first.
    fn standard(
        &mut self,
        equations: &Equations,
        context: &Context,
    ) -> Result<Option<Vec<Monomial>>> {
        while self.macaulay.next_width() <= MOST_COLUMNS {
            self.step(context)?;
            if let Some(staircase) = self.macaulay.closure(context)? {
                return equations.standard(&staircase, context).map(Some);
            }
        }
        Ok(None)
    }

    fn dimensions(&mut self, steps: usize, degree: usize, context: &Context) -> Result<[usize; 2]> {
        (self.profiles.len()..steps).try_for_each(|_| self.step(context))?;
        Ok(dimensions(&self.profiles[steps - 1], degree))
    }
}

/// The numbers of monomials without a pivot: up to `degree`, and above.
fn dimensions(profile: &[usize], degree: usize) -> [usize; 2] {
    [profile[..=degree].iter().sum(), profile[degree + 1..].iter().sum()]
}

/// Coordinates in the basis; or the index of a basis operator that depends on earlier ones.
type Expressed = std::result::Result<Rows<u32>, usize>;

/// What to compute modulo each prime.
pub(super) struct Frame<'a> {
    pub equations: &'a Equations,
    pub point: &'a [BigRational],
    pub rank: usize,
    /// The basis and its derivatives, each over its denominator.
    pub operators: Vec<(RationalOperator, BigInt)>,
    /// The order q.
    degree: usize,
    /// The steps that suffice at the point, and the generic dimensions after them.
    pub steps: usize,
    expected: [usize; 2],
}

impl<'a> Frame<'a> {
    pub fn new(
        equations: &'a Equations,
        basis: &[Operator],
        standard: &[Monomial],
        point: &'a [BigRational],
    ) -> Frame<'a> {
        let operators = super::with_derivatives(basis, equations.variables());
        let border = standard.iter().map(|monomial| monomial.degree() + 1);
        let degree =
            operators.iter().map(|(b, _)| b.order()).chain(border).max().unwrap_or(0) as usize;
        Frame { equations, point, rank: basis.len(), operators, degree, steps: 0, expected: [0; 2] }
    }

    /// An empty matrix at the point, modulo a fresh prime.
    pub fn macaulay(&self, chance: &mut Chance) -> Macaulay {
        Macaulay::new(self.equations, chance.residues_of(self.point), chance)
    }

    /// The rows of the matrices, unless the prime or the point is degenerate.
    fn image(&self, macaulay: &mut Macaulay, context: &Context) -> Result<Option<Expressed>> {
        macaulay.reach(self.steps, context)?;
        if dimensions(&macaulay.profile(), self.degree) != self.expected {
            return Ok(None);
        }
        self.express(macaulay, context)
    }

    fn express(&self, macaulay: &Macaulay, context: &Context) -> Result<Option<Expressed>> {
        let forms = macaulay.normal_forms(self.degree, context)?;
        let Some(rows) = self.combine(&self.operators, &forms, macaulay) else { return Ok(None) };
        coordinates(&macaulay.field(), rows, self.rank, context).map(Some)
    }

    /// The normal forms of operators from those of the monomials; `None` for a bad prime.
    pub fn combine(
        &self,
        operators: &[(RationalOperator, BigInt)],
        forms: &Rows<u32>,
        macaulay: &Macaulay,
    ) -> Option<Rows<u32>> {
        let field = macaulay.field();
        let form = |(operator, denominator): &(RationalOperator, BigInt)| {
            let (scale, mut sums) = (field.inv(field.of_integer(denominator)), vec![0; self.rank]);
            for (column, value) in macaulay.evaluate(operator) {
                let factor = field.mul(value, scale);
                sums.iter_mut()
                    .zip(&forms[column])
                    .for_each(|(s, &x)| *s = field.mul_add(factor, x, *s));
            }
            (scale != 0).then_some(sums)
        };
        operators.iter().map(form).collect()
    }

    /// The system is integrable at the point exactly if the two ways to a mixed derivative of F
    /// agree. If they did not, one more step would find a new relation of order at most q.
    fn check_integrability(&self, macaulay: &mut Macaulay, context: &Context) -> Result<()> {
        macaulay.step(context)?;
        if dimensions(&macaulay.profile(), self.degree)[0] != self.rank {
            return Err(Error::internal("the Pfaffian system is not integrable"));
        }
        Ok(())
    }
}

type Image<'a> = dyn Fn(&mut Macaulay) -> Result<Option<Rows<u32>>> + Sync + 'a;

/// The rational rows with the residues `image`, confirmed at a further prime.
pub(super) fn lift(
    frame: &Frame,
    image: &Image,
    chance: &mut Chance,
    context: &Context,
) -> Result<Rows<BigRational>> {
    let (mut fields, mut images) = (Vec::<PrimeField>::new(), Vec::<Rows<u32>>::new());
    loop {
        let batch: Vec<_> = (0..2 + fields.len() / 8 * 2).map(|_| frame.macaulay(chance)).collect();
        let solve = |mut macaulay: Macaulay| Ok((macaulay.field(), image(&mut macaulay)?));
        let solved: Vec<_> =
            context.install(|| batch.into_par_iter().map(solve).collect::<Result<_>>())?;
        if solved.iter().all(|(_, rows)| rows.is_none()) {
            return Err(unlucky());
        }
        for (field, rows) in solved {
            fields.extend(rows.is_some().then_some(field));
            images.extend(rows);
        }
        context.report("lifting", || format!("{} primes", fields.len()));
        if fields.len() > 1
            && let Some(rows) = reconstruct(&fields, &images, context)?
        {
            return Ok(rows);
        }
    }
}

/// The fractions from all primes but the last, if that one confirms them.
fn reconstruct(
    fields: &[PrimeField],
    images: &[Rows<u32>],
    context: &Context,
) -> Result<Option<Rows<BigRational>>> {
    let last = fields.len() - 1;
    let crt = Crt::new(&fields[..last]);
    let mut rows = Vec::new();
    // Later rows have the larger entries, so they fail sooner.
    for (i, residues) in images[last].iter().enumerate().rev() {
        context.check()?;
        let mut common = CommonDenominator::new(&crt);
        let entry = |(j, &residue): (usize, &u32)| {
            common
                .fraction(|k| images[k][i][j])
                .filter(|q| fields[last].of_rational(q) == Some(residue))
        };
        let Some(row) = residues.iter().enumerate().map(entry).collect() else { return Ok(None) };
        rows.push(row);
    }
    rows.reverse();
    Ok(Some(rows))
}

/// The values of the rational functions, if the Gröbner basis takes no more than `budget`.
fn evaluate_symbolic(
    ideal: &Ideal,
    equations: &Equations,
    basis: Option<&[Operator]>,
    point: &[BigRational],
    budget: u64,
    context: &Context,
) -> Result<Pfaffian<BigRational>> {
    let mut completion = equations.completion();
    if !completion.advance(budget, context)? {
        let cause = "the equations or the basis degenerate at this point";
        return Err(singular::refusal(cause, ideal, point, context)?);
    }
    let (basis, matrices) = symbolic::system_of(equations, completion, basis, context)?;
    let ring = coefficient_ring(&equations.ring)?;
    let matrices = map_entries(&matrices, |entry| match entry.evaluate(point) {
        Some(value) => Ok(value),
        None => {
            let zero = Operator::from_multi_poly(&ring, &entry.denominator().primitive_part())?;
            let cause =
                format!("the matrices have a pole here, as the denominator {zero} vanishes");
            Err(singular::refusal(&cause, ideal, point, context)?)
        }
    })?;
    Ok(Pfaffian { basis, matrices, certainty: Certainty::Proved })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_refusal_is_not_believed() {
        let run = |outcomes: &[Result<u8>]| {
            let mut outcomes = outcomes.iter().cloned();
            unless_refused_twice(|| outcomes.next().expect("it stops in time"))
        };
        let [a, b] = ["a", "b"].map(|cause| Err(Error::hypothesis(cause)));
        assert_eq!(run(&[a.clone(), Ok(1)]), Ok(1));
        assert_eq!(run(&[a, b.clone(), b.clone()]), b);
    }
}
