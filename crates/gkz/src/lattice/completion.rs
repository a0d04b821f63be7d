//! Buchberger's algorithm on vectors that generate a lattice ideal.
//!
//! A new vector is paired only with those whose leading monomials give the minimal generators of
//! the colon ideal by its own, which is Gebauer and Möller's chain criterion. Two more kinds of
//! pair are skipped: those with coprime leading monomials, and those whose trailing monomials
//! share a variable that is bounded on the fibers. The S-polynomial of the latter is a multiple of
//! a binomial on a smaller fiber, which the generators connect, so induction on fibers covers it.

use std::collections::BTreeMap;

use weyl_context::{Context, Result};

use super::basis::{Basis, Layout, subtract};
use super::index::Sparse;

enum Task {
    Generator(usize),
    Pair(u32, u32),
}

struct Completion {
    basis: Basis,
    /// For each restricted variable, whether it is bounded on the fibers.
    bounded: Vec<bool>,
    /// For each restricted variable, its degree for the choice of the next task.
    degrees: Vec<i64>,
    /// For each vector, the later one whose leading monomial divides its own.
    successors: Vec<Option<u32>>,
    tasks: BTreeMap<i64, Vec<Task>>,
}

/// The reduced Gröbner basis. `bounded` and `degrees` have one entry for each column.
pub(super) fn complete(
    generators: &[Vec<i64>],
    layout: Layout,
    bounded: &[bool],
    degrees: &[i64],
    context: &Context,
) -> Result<Basis> {
    let mut generators: Vec<_> =
        generators.iter().map(|u| layout.pack(u)).collect::<Result<_>>()?;
    let mut state = Completion {
        bounded: layout.select(bounded),
        degrees: layout.select(degrees),
        basis: Basis::new(layout),
        successors: Vec::new(),
        tasks: BTreeMap::new(),
    };
    for (number, generator) in generators.iter_mut().enumerate().rev() {
        state.orient(generator);
        state.schedule(state.degree(generator, generator), Task::Generator(number));
    }
    let mut vector = vec![0; state.basis.layout.width()];
    let mut done = 0u64;
    while let Some(task) = state.next_task() {
        if done.is_multiple_of(256) {
            context.check()?;
            context.report("toric ideal", || format!("{} binomials", state.basis.len()));
        }
        done += 1;
        match task {
            Task::Generator(number) => vector.copy_from_slice(&generators[number]),
            Task::Pair(a, b) if state.is_superseded(a, b) || state.is_superseded(b, a) => continue,
            Task::Pair(a, b) => {
                vector.copy_from_slice(state.basis.packed(a as usize));
                subtract(&mut vector, state.basis.packed(b as usize), 1)?;
            }
        }
        if state.reduce(&mut vector, context)? {
            state.insert(&vector);
        }
    }
    state.finish(context)
}

impl Completion {
    fn schedule(&mut self, degree: i64, task: Task) {
        self.tasks.entry(degree).or_default().push(task);
    }

    fn next_task(&mut self) -> Option<Task> {
        let mut least = self.tasks.first_entry()?;
        let task = least.get_mut().pop();
        if least.get().is_empty() {
            least.remove();
        }
        task
    }

    /// The degree of the least common multiple of two leading monomials. It only ranks tasks.
    fn degree(&self, a: &[i64], b: &[i64]) -> i64 {
        let parts = self.degrees.iter().zip(a).zip(b);
        parts.fold(0, |sum, ((w, a), b)| sum.saturating_add(w.saturating_mul(*a.max(b).max(&0))))
    }

    fn orient(&self, vector: &mut [i64]) {
        if self.basis.layout.sign(vector) < 0 {
            vector.iter_mut().for_each(|entry| *entry = -*entry);
        }
    }

    /// Whether the vector that replaced `a` splits the pair into two with smaller multiples.
    fn is_superseded(&self, a: u32, b: u32) -> bool {
        let Some(successor) = self.successors[a as usize] else { return false };
        let [a, b, c] = [a, b, successor].map(|number| self.basis.packed(number as usize));
        let variables = || 0..self.basis.layout.restricted;
        variables().any(|j| b[j] > a[j].max(0)) && variables().any(|j| a[j] > b[j].max(c[j]).max(0))
    }

    /// Divides both monomials, and says whether anything is left.
    fn reduce(&self, vector: &mut [i64], context: &Context) -> Result<bool> {
        for steps in 1u64.. {
            let sign = self.basis.layout.sign(vector);
            if sign == 0 {
                return Ok(false);
            }
            if !self.basis.step(vector, sign)? {
                break;
            }
            if steps % 256 == 0 {
                context.check()?;
            }
        }
        self.orient(vector);
        self.basis.reduce_tail(vector, context)?;
        Ok(true)
    }

    fn insert(&mut self, vector: &[i64]) {
        let number = self.basis.len() as u32;
        let lead = vector[..self.basis.layout.restricted].iter().copied().enumerate();
        let lead: Vec<(usize, i64)> = lead.filter(|&(_, exponent)| exponent > 0).collect();
        for partner in self.partners(vector, &lead) {
            let other = self.basis.packed(partner);
            let mut trails = self.bounded.iter().zip(vector).zip(other);
            if !trails.any(|((&bounded, &a), &b)| bounded && a < 0 && b < 0) {
                self.schedule(self.degree(vector, other), Task::Pair(partner as u32, number));
            }
        }
        self.basis.index.remove_multiples(&lead, |old| self.successors[old] = Some(number));
        self.basis.push(vector);
        self.successors.push(None);
    }

    /// The vectors whose leading monomials meet the new one, and exceed it minimally.
    fn partners(&self, vector: &[i64], lead: &Sparse) -> Vec<usize> {
        // For each partner, the exponents in which it exceeds the new vector. A monomial with all
        // of those exponents exceeds it by a multiple.
        let mut excesses: Vec<(usize, i64)> = Vec::new();
        let mut found: Vec<(usize, std::ops::Range<usize>, u64)> = Vec::new();
        for block in &self.basis.index.blocks {
            let mut open = block.overlapping(lead);
            for (_, range, _) in &found {
                if open.is_empty() {
                    break;
                }
                open = open.without(&block.multiples(&excesses[range.clone()]));
            }
            while let Some(bit) = open.first() {
                let other = self.basis.packed(block.start + bit);
                let start = excesses.len();
                let exceeds = |&j: &usize| other[j] > vector[j].max(0);
                let variables = (0..self.basis.layout.restricted).filter(exceeds);
                excesses.extend(variables.map(|j| (j, other[j])));
                let excess = &excesses[start..];
                open = open.without(&block.multiples(excess));
                let mask = excess.iter().fold(0, |mask, (j, _)| mask | 1 << (j % 64));
                found.retain(|&(earlier, _, support)| {
                    let earlier = self.basis.packed(earlier);
                    mask & !support != 0 || excess.iter().any(|&(j, e)| earlier[j] < e)
                });
                found.push((block.start + bit, start..excesses.len(), mask));
            }
        }
        found.into_iter().map(|(number, ..)| number).collect()
    }

    fn finish(self, context: &Context) -> Result<Basis> {
        let mut vectors = Vec::new();
        for number in (0..self.basis.len()).filter(|&number| self.successors[number].is_none()) {
            context.check()?;
            let mut vector = self.basis.packed(number).to_vec();
            self.basis.reduce_tail(&mut vector, context)?;
            vectors.push(vector);
        }
        vectors.sort_by_cached_key(|vector| self.degree(vector, vector));
        let mut reduced = Basis::new(self.basis.layout);
        vectors.iter().for_each(|vector| reduced.push(vector));
        Ok(reduced)
    }
}
