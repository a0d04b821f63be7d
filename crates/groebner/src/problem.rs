//! A request in the form that the engines share, and the choice between them.
//!
//! Every computation has two phases. The first finds a Gröbner basis in the *working* frame, which
//! may be homogenised. The second selects what was asked for, moves it to the *final* frame
//! (without h, and graded for an initial ideal) and interreduces it there.

use num_rational::BigRational;
use num_traits::One;
use weyl_algebra::{Operator, Order, Ring};
use weyl_context::{Certainty, Context, Error, Result};

use crate::api::module::check_rows;
use crate::f4::Grading;
use crate::packed::{self, Attempt, Frame, Layout, Monomial, Polynomial, Stop, Task};
use crate::{
    Algorithm, Basis, BasisOptions, Homogenization, MinimalPolynomial, ModuleOrder, Submodule,
    buchberger, erased, lift,
};

/// The work, about half a millisecond, that Buchberger's algorithm gets before F4 takes over.
const TINY: u64 = 3000;
/// F4 builds D^b·g one derivation at a time, which does not suit higher degrees.
const MAX_F4_DEGREE: u64 = 20_000;

/// A minimal polynomial is checked exactly unasked if its length times that of the basis is this small.
const CHEAP_CHECK: usize = 400;

pub type Rows = Vec<Vec<Operator>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Basis,
    /// Only the leading terms of the basis.
    Leads,
    /// The elements whose first weight is 0.
    Eliminated,
    /// The initial forms for the first weight.
    Initial,
    /// A basis for the first `leading` components. The others are carried along, and a row that
    /// is zero but for them is dropped.
    Tracked {
        leading: usize,
    },
    /// The generators are a Gröbner basis already.
    Given,
}

pub struct Problem {
    module: Submodule,
    order: ModuleOrder,
    pub goal: Goal,
    algorithm: Algorithm,
    homogenization: Homogenization,
    symbol_degrees: Vec<u64>,
    pub component_degrees: Vec<u64>,
}

impl Problem {
    pub fn new(
        module: &Submodule,
        order: &ModuleOrder,
        options: &BasisOptions,
        goal: Goal,
    ) -> Result<Problem> {
        let (ring, rank) = (module.ring(), module.rank());
        order.order.check(ring)?;
        if order.shifts.len() > order.order.weights().len()
            || order.shifts.iter().any(|shifts| shifts.len() != rank)
        {
            return Err(Error::input(format!("shifts need a weight each, and {rank} entries")));
        }
        let degrees = options.degrees.clone().unwrap_or_else(|| vec![1; ring.symbol_count()]);
        ring.check_weight(&degrees).or_else(|error| match options.degrees {
            None => Ok(()),
            Some(_) => Err(error),
        })?;
        if degrees.iter().any(|degree| !(1..=1 << 24).contains(degree)) {
            return Err(Error::input("the degrees of the symbols must be in 1..=2^24"));
        }
        let homogenization = match options.homogenization {
            Homogenization::F => {
                return Err(Error::input("F-homogenization is not available here"));
            }
            _ if matches!(goal, Goal::Given | Goal::Tracked { .. }) => Homogenization::None,
            // The degrees do not fit a ring that is homogenised already.
            Homogenization::Auto if ring.check_weight(&degrees).is_err() => Homogenization::None,
            Homogenization::H => ring.check_weight(&degrees).map(|()| Homogenization::H)?,
            chosen => chosen,
        };
        let any_order = matches!(goal, Goal::Basis | Goal::Initial);
        if !order.order.is_well_order() && (!any_order || homogenization == Homogenization::None) {
            return Err(no_well_order());
        }
        Ok(Problem {
            module: module.clone(),
            order: order.clone(),
            goal,
            algorithm: options.algorithm,
            homogenization,
            symbol_degrees: degrees.into_iter().map(i64::unsigned_abs).collect(),
            component_degrees: vec![0; rank],
        })
    }

    fn frame(&self, homogenized: bool) -> Result<Frame> {
        let (symbols, components) = (&self.symbol_degrees, &self.component_degrees);
        Frame::new(self.module.ring(), &self.order, symbols, components, homogenized)
    }

    fn working_frame(&self) -> Result<Frame> {
        self.frame(match self.homogenization {
            Homogenization::Auto => !self.order.order.is_well_order(),
            chosen => chosen == Homogenization::H,
        })
    }

    /// `None` if the basis is reduced in the working frame.
    fn final_frame(&self, working: &Frame) -> Result<Option<Frame>> {
        if self.goal == Goal::Initial {
            let ring = self.module.ring().graded(&self.order.order.weights()[0])?;
            let order = ModuleOrder::new(Order::grevlex());
            let (symbols, components) = (&self.symbol_degrees, &self.component_degrees);
            return Frame::new(&ring, &order, symbols, components, false).map(Some);
        }
        (working.homogenized && self.order.order.is_well_order())
            .then(|| self.frame(false))
            .transpose()
    }

    /// The largest degree among the generators and some further rows.
    fn degree(&self, also: &[Vec<Operator>]) -> u64 {
        let entries = self.module.generators().iter().chain(also).flatten();
        entries.filter_map(Operator::degree).max().unwrap_or(0)
    }

    pub fn run<T: Task>(&self, also: &[Vec<Operator>], task: &T) -> Result<T::Output> {
        packed::run(&self.working_frame()?, self.degree(also), task)
    }

    /// The rows that the goal asks for.
    pub fn solve(&self, context: &Context) -> Result<(Rows, Certainty)> {
        struct Solve<'a>(&'a Problem, &'a Context);
        impl Task for Solve<'_> {
            type Output = (Rows, Certainty);
            fn run<M: Monomial>(&self, layout: &Layout<M>) -> Attempt<Self::Output> {
                lift::solve(&Plan::new(self.0, layout, self.1)?)
            }
        }
        if self.module.rank() == 0 {
            return Ok((Vec::new(), Certainty::Proved));
        }
        let exact = match self.algorithm {
            Algorithm::F4 => None,
            Algorithm::Auto if self.degree(&[]) <= MAX_F4_DEGREE => {
                self.solve_exactly(TINY, context)?
            }
            _ => self.solve_exactly(u64::MAX, context)?,
        };
        let (mut rows, certainty) = match exact {
            Some(rows) => (rows, Certainty::Proved),
            None => context.install(|| self.run(&[], &Solve(self, context)))?,
        };
        // Elements that differ by a power of h become equal.
        if self.goal == Goal::Basis && !self.order.order.is_well_order() {
            let mut seen = std::collections::HashSet::new();
            rows.retain(|row| seen.insert(row.clone()));
        }
        Ok((rows, context.rely_on(certainty)))
    }

    /// Buchberger's algorithm, unless it needs more than `allowance`.
    fn solve_exactly(&self, allowance: u64, context: &Context) -> Result<Option<Rows>> {
        struct Solve<'a>(&'a Problem, u64, &'a Context);
        impl Task for Solve<'_> {
            type Output = Option<Rows>;
            fn run<M: Monomial>(&self, layout: &Layout<M>) -> Attempt<Self::Output> {
                match buchberger::solve(&Plan::new(self.0, layout, self.2)?, self.1) {
                    Err(Stop::Allowance) => Ok(None),
                    result => result.map(Some),
                }
            }
        }
        self.run(&[], &Solve(self, allowance, context))
    }

    /// The remainders of `rows` modulo a given basis.
    pub fn normal_forms(&self, rows: &[Vec<Operator>], context: &Context) -> Result<Rows> {
        struct Reduce<'a>(&'a Problem, &'a [Vec<Operator>], &'a Context);
        impl Task for Reduce<'_> {
            type Output = Rows;
            fn run<M: Monomial>(&self, layout: &Layout<M>) -> Attempt<Rows> {
                let plan = Plan::new(self.0, layout, self.2)?;
                match layout.frame.ring.field().filter(|_| self.0.degree(self.1) <= MAX_F4_DEGREE) {
                    Some(_) => lift::normal_forms(&plan, self.1),
                    None => buchberger::normal_forms(&plan, self.1),
                }
            }
        }
        check_rows(self.module.ring(), self.module.rank(), rows)?;
        if self.module.rank() == 0 {
            return Ok(rows.to_vec());
        }
        context.install(|| self.run(rows, &Reduce(self, rows, context)))
    }

    /// The minimal polynomial of `element` modulo the ideal that the goal describes.
    pub fn minimal_polynomial(
        &self,
        element: &Operator,
        max_degree: usize,
        context: &Context,
    ) -> Result<Option<MinimalPolynomial>> {
        struct Search<'a>(&'a Problem, &'a Operator, usize, &'a Context);
        impl Task for Search<'_> {
            type Output = Option<MinimalPolynomial>;
            fn run<M: Monomial>(&self, layout: &Layout<M>) -> Attempt<Self::Output> {
                lift::minimal_polynomial(&Plan::new(self.0, layout, self.3)?, self.1, self.2)
            }
        }
        let (ring, order) = self.final_ring()?;
        if !order.is_well_order() {
            return Err(no_well_order());
        }
        let element = element.to_ring(&ring)?;
        let exact =
            ring.field().is_none() && context.certify() || self.algorithm == Algorithm::Buchberger;
        let search = || {
            let task = Search(self, &element, max_degree, context);
            context.install(|| self.run(&[vec![element.clone()]], &task))
        };
        let unchecked =
            |found: Option<MinimalPolynomial>| found.inspect(|b| _ = context.rely_on(b.certainty));
        let basis = match self.goal {
            Goal::Given => None,
            _ if exact => Some(self.solve(context)?),
            _ if self.algorithm == Algorithm::Auto => {
                self.solve_exactly(TINY, context)?.map(|rows| (rows, Certainty::Proved))
            }
            _ => return search().map(unchecked),
        };
        if let Some((rows, certainty)) = basis {
            let basis = Basis::new(&ring, order, rows.concat(), certainty);
            return basis.minimal_polynomial(
                &element,
                max_degree,
                &context.clone().with_certify(true),
            );
        }
        let found = search()?;
        let terms: usize = self.module.generators().iter().flatten().map(|g| g.terms().len()).sum();
        let cheap = |b: &MinimalPolynomial| {
            self.goal == Goal::Given && terms * b.coefficients.len() <= CHEAP_CHECK
        };
        let Some(b) = found.as_ref().filter(|b| exact || cheap(b)) else {
            return Ok(unchecked(found));
        };
        // The lower powers are independent modulo a prime, so it remains to show that b(P) is 0.
        let mut value = ring.zero();
        for coefficient in b.coefficients.iter().rev() {
            value = element.try_mul(&value, context)? + ring.constant(coefficient.clone())?;
            value = self.normal_forms(&[vec![value]], context)?.remove(0).remove(0);
        }
        if !value.is_zero() {
            return Err(Error::internal("a lifted minimal polynomial failed its check"));
        }
        Ok(Some(MinimalPolynomial { certainty: Certainty::Proved, ..b.clone() }))
    }

    /// The ring and the order of the result.
    fn final_ring(&self) -> Result<(Ring, Order)> {
        let (ring, order) = (self.module.ring(), &self.order.order);
        Ok(match self.goal {
            Goal::Initial => (ring.graded(&order.weights()[0])?, Order::grevlex()),
            _ => (ring.clone(), order.clone()),
        })
    }
}

fn no_well_order() -> Error {
    Error::hypothesis("this needs a well-order, but a weight makes a symbol smaller than 1")
}

/// A problem in packed form.
pub struct Plan<'a, M> {
    pub layout: &'a Layout<M>,
    final_layout: Option<Layout<M>>,
    pub goal: Goal,
    /// The generators that are not zero in a leading component.
    pub generators: Vec<Polynomial<M>>,
    pub context: &'a Context,
}

impl<'a, M: Monomial> Plan<'a, M> {
    pub fn new(problem: &Problem, layout: &'a Layout<M>, context: &'a Context) -> Attempt<Self> {
        let final_frame = problem.final_frame(&layout.frame)?;
        let final_layout = final_frame.map(|frame| layout.sibling(&frame)).transpose()?;
        let mut plan =
            Plan { layout, final_layout, goal: problem.goal, generators: Vec::new(), context };
        for row in problem.module.generators() {
            context.check()?;
            let (generator, _) = layout.pack_row(row)?;
            if generator.monomials.first().is_some_and(|lead| plan.may_lead(lead)) {
                plan.generators.push(generator);
            }
        }
        Ok(plan)
    }

    pub fn final_layout(&self) -> &Layout<M> {
        self.final_layout.as_ref().unwrap_or(self.layout)
    }

    /// Whether the second phase has a frame of its own.
    pub fn changes_frame(&self) -> bool {
        self.final_layout.is_some()
    }

    pub fn grading(&self) -> Attempt<Grading> {
        let generators: Vec<&[M]> = self.generators.iter().map(|g| &g.monomials[..]).collect();
        Grading::new(self.layout, &generators, self.context)
    }

    /// Whether a term can lead a basis element.
    pub fn may_lead(&self, monomial: &M) -> bool {
        !matches!(self.goal, Goal::Tracked { leading } if self.layout.component(monomial) >= leading)
    }

    /// Divides a new element by its power of h, and tells whether there was one. This shortens the
    /// work, but the basis then depends on the path, so it is done only if h goes away afterwards.
    pub fn saturate(&self, monomials: &mut [M]) -> Attempt<bool> {
        if self.changes_frame() { self.layout.saturate(monomials) } else { Ok(false) }
    }

    /// The degree of an element of the working frame, cofactors aside.
    pub fn degree(&self, monomials: &[M]) -> u64 {
        let layout = self.layout;
        let relevant = if layout.frame.is_graded() { &monomials[..1] } else { monomials };
        let leading = relevant.iter().take_while(|monomial| self.may_lead(monomial));
        leading.map(|monomial| layout.degree(&layout.bare(monomial))).max().unwrap_or(0)
    }

    /// Whether an element with this leading term makes all others redundant.
    pub fn is_unit(&self, lead: &M) -> bool {
        let one_component =
            self.layout.frame.rank == 1 || self.goal == Goal::Tracked { leading: 1 };
        one_component
            && self.layout.exponents(&self.layout.bare(lead)).all(|exponent| exponent == 0)
    }

    /// From a basis in the working frame, the minimal basis that the goal asks for, by ascending
    /// leading term: indices into `basis`, each with the final form of its first terms.
    pub fn select(&self, basis: &[&[M]]) -> Attempt<Vec<(usize, Vec<M>)>> {
        let (working, target) = (self.layout, self.final_layout());
        let mut exponents = Vec::new();
        let mut repack = |monomial: &M| {
            if !self.changes_frame() {
                return Ok(monomial.clone());
            }
            exponents.clear();
            exponents.extend(working.exponents(&working.bare(monomial)));
            exponents.truncate(target.frame.exponent_count());
            target.pack(&exponents, working.component(monomial))
        };
        let mut candidates = Vec::new();
        for (index, monomials) in basis.iter().enumerate() {
            if self.goal != Goal::Eliminated || working.first_weight(&monomials[0]) == 0 {
                candidates.push((repack(&monomials[0])?, monomials.len(), index));
            }
        }
        erased::sort(&mut candidates, Ord::cmp);
        let (mut leads, mut selected) = (Vec::new(), Vec::new());
        for (lead, _, index) in candidates {
            self.context.check()?;
            let lead = target.bare(&lead);
            if leads.iter().any(|smaller| target.divides(smaller, &lead)) {
                continue;
            }
            leads.push(lead);
            let all = basis[index];
            let top = working.first_weight(&all[0]);
            let length = match self.goal {
                Goal::Leads => 1,
                Goal::Initial => {
                    all.partition_point(|monomial| working.first_weight(monomial) == top)
                }
                _ => all.len(),
            };
            selected.push((index, all[..length].iter().map(&mut repack).collect::<Attempt<_>>()?));
        }
        Ok(selected)
    }

    /// The row of an exact element of the final frame, made monic.
    pub fn monic_row(&self, element: &Polynomial<M>) -> Attempt<Vec<Operator>> {
        let mut fractions = vec![BigRational::one()];
        for coefficient in &element.coefficients[1..] {
            self.context.check()?;
            let lead = element.coefficients[0].clone();
            let fraction = weyl_arith::integer::ratio(coefficient.clone(), lead);
            fractions.push(self.layout.frame.ring.coefficient(fraction)?);
        }
        Ok(self.final_layout().unpack_row(&element.monomials, fractions))
    }
}
