//! Which expressions of a script are the problem, and which only help to write it.
//!
//! A name that is used later is an abbreviation. Of what is never used, one list is the problem;
//! without a list, all of it is. Whatever leaves a choice is refused.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use weyl_algebra::parse::{Expressions, Notation, canonical};
use weyl_context::{Context, Result};

use super::declaration::Declaration;
use super::rings::Rings;
use super::statement::{self, Assignment, assignment};
use super::subject::{self, Role};
use super::value::{Resolver, Shape, Value};
use crate::source::Source;

/// What people call their generators, apart from single letters.
const LABELS: [&str; 12] =
    ["ann", "dop", "eq", "eqn", "gen", "ode", "op", "pde", "poly", "rel", "expr", "curve"];

/// The problem that a script poses.
pub(super) struct Script {
    pub value: Value,
    pub role: Role,
    /// The abbreviations that the value needs, in order.
    pub definitions: Vec<(String, Range<usize>)>,
    pub declaration: Option<Declaration>,
    /// Whether a line end alone cannot start a new expression.
    pub is_delimited: bool,
    /// Whether `weyl` wrote it.
    pub is_printed: bool,
    /// Whether it has labels as Singular prints them.
    pub has_entries: bool,
}

/// An assignment, or a run of statements that assign nothing.
struct Step<'a> {
    text: &'a str,
    assigned: Option<Assignment<'a>>,
    /// It may fail, as long as the problem does not need it.
    value: Result<Value>,
    ring: Option<usize>,
    /// The earlier steps whose names it mentions.
    uses: Vec<usize>,
}

struct Reader<'a> {
    source: &'a Source,
    declared: &'a [String],
    rings: Rings<'a>,
    steps: Vec<Step<'a>>,
    /// The last step that assigned each name, and its value.
    latest: HashMap<String, usize>,
    named: HashMap<String, Value>,
    /// The names that were mentioned before any assignment to them.
    symbols: HashSet<String>,
}

/// Reads `part` of the source. `declared` are the symbols that flags declare.
pub(super) fn read(
    source: &Source,
    part: &str,
    declared: &[String],
    wants_rows: bool,
    context: &Context,
) -> Result<Script> {
    let mut reader = Reader {
        source,
        declared,
        rings: Rings::default(),
        steps: Vec::new(),
        latest: HashMap::new(),
        named: HashMap::new(),
        symbols: HashSet::new(),
    };
    let part = &source.code[source.offset(part)..][..part.len()];
    let statements = statement::split(part);
    let assignments: Vec<_> = statements.iter().map(|text| assignment(text)).collect();
    let is_plain = assignments.iter().all(Option::is_none);
    let has_equations =
        statements.iter().zip(&assignments).any(|(text, a)| a.is_none() && text.contains('='));
    let has_expressions = assignments.iter().any(Option::is_none);
    let is_script = assignments.iter().flatten().any(|a| !is_zero(a.value));
    let mut run: Option<&str> = None;
    for (&text, assigned) in statements.iter().zip(assignments) {
        // `a = 0` is an equation among equations, and else it gives a parameter its value.
        let is_value = |a: &Assignment<'_>| {
            !has_equations
                && !is_symbol(&a.name)
                && (is_script || has_expressions && !is_label(&a.name))
        };
        let assigned = assigned.filter(|a| is_definite(a) || is_value(a));
        let is_skipped = reader.rings.read(source, text)?
            || statement::is_preamble(text)
            || !is_plain && statement::is_bookend(text);
        if !is_skipped && assigned.is_none() && !reader.stands_alone(text) {
            let start = source.offset(run.unwrap_or(text));
            run = Some(&source.code[start..source.offset(text) + text.len()]);
            continue;
        }
        if let Some(run) = run.take() {
            reader.add(run, None, !is_plain);
        }
        if !is_skipped {
            reader.add(text, assigned, !is_plain);
        }
    }
    if let Some(run) = run {
        reader.add(run, None, !is_plain);
    }
    reader.finish(part, wants_rows, context)
}

fn is_zero(value: &str) -> bool {
    value.split([',', '\n']).next().unwrap_or(value).trim_matches([' ', '.']) == "0"
}

fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
}

/// Whether people use a name for a variable or its derivation, so that `name =` is an equation.
fn is_symbol(name: &str) -> bool {
    let stem = stem(name);
    let variable = stem.strip_prefix(['d', 'D', '∂']).map(|by| by.trim_start_matches('_'));
    match variable {
        Some(by) => by.chars().count() <= 1,
        None => matches!(stem, "t" | "u" | "v" | "w" | "x" | "y" | "z" | "X" | "Y" | "Z"),
    }
}

/// Whether people use a name for a generator, and hardly ever for a variable or an abbreviation.
fn is_label(name: &str) -> bool {
    let stem = stem(name);
    let is_letter =
        matches!(stem.as_bytes(), [b'A'..=b'Z' | b'f' | b'g' | b'h' | b'l' | b'p' | b'q']);
    is_letter && !is_symbol(name) || LABELS.contains(&stem.to_lowercase().as_str())
}

/// Whether an assignment cannot be an equation such as `x = 0`.
fn is_definite(assignment: &Assignment<'_>) -> bool {
    !is_zero(assignment.value)
        || assignment.is_entry
        || !assignment.kind.is_empty()
        || subject::script_key(&assignment.name).is_some()
}

impl<'a> Reader<'a> {
    fn resolver(&self) -> Resolver<'a, '_> {
        Resolver {
            source: self.source,
            rings: &self.rings,
            named: &self.named,
            declared: self.declared,
        }
    }

    /// Whether a statement names a list, or asks something, and so is not one more generator.
    fn stands_alone(&self, text: &str) -> bool {
        !self.named.is_empty()
            && self.resolver().statement(text).is_ok_and(|value| {
                let is_whole =
                    value.parts.first().is_some_and(|part| part.start == self.source.offset(text));
                value.shape == Shape::Ideal || !is_whole && !text.starts_with(['[', '{', '('])
            })
    }

    fn mentions(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (std::borrow::Cow<'a, str>, usize)> + use<'a> {
        Expressions::within(&self.source.code, "", range, Notation::default()).mentions()
    }

    fn range(&self, part: &str) -> Range<usize> {
        self.source.offset(part)..self.source.offset(part) + part.len()
    }

    fn add(&mut self, text: &'a str, assigned: Option<Assignment<'a>>, has_names: bool) {
        let resolver = self.resolver();
        let value = match &assigned {
            None => resolver.statement(text),
            Some(Assignment { value, kind, width, .. }) => match (*kind, *width) {
                (_, Some(width)) => {
                    resolver.items(value, 1).map(|v| Value { shape: Shape::Entries(width), ..v })
                }
                ("ideal", _) => {
                    resolver.items(value, 1).map(|v| Value { shape: Shape::Ideal, ..v })
                }
                ("list" | "module", _) => resolver.items(value, 1),
                _ => resolver.value(value, 1),
            },
        };
        let mut uses = Vec::new();
        let right = self.range(assigned.as_ref().map_or(text, |assigned| assigned.value));
        for (name, _) in has_names.then(|| self.mentions(right.clone())).into_iter().flatten() {
            // `I_0` and `I[1]` are entries of I.
            let list = self.latest.get(stem(&name)).filter(|&&step| self.is_list(step));
            match self.latest.get(&*name).or(list) {
                Some(&step) => uses.push(step),
                None if self.symbols.contains(&*name) => {}
                None => drop(self.symbols.insert(name.into_owned())),
            }
        }
        uses.sort_unstable();
        uses.dedup();
        if let Some(Assignment { name, .. }) = &assigned {
            self.latest.insert(name.clone(), self.steps.len());
            let placeholder = || Value { parts: vec![right], shape: Shape::Bare, like_asir: false };
            let known = value.clone().unwrap_or_else(|_| placeholder());
            self.named.insert(name.clone(), known);
        }
        self.steps.push(Step { text, assigned, value, ring: self.rings.current(), uses });
    }

    fn is_list(&self, step: usize) -> bool {
        self.steps[step].value.as_ref().is_ok_and(|value| value.shape != Shape::Bare)
    }

    fn assignment(&self, step: usize) -> Option<&Assignment<'a>> {
        self.steps[step].assigned.as_ref()
    }

    fn finish(self, part: &str, wants_rows: bool, context: &Context) -> Result<Script> {
        let printed = self.printed(wants_rows)?;
        let (roots, role) = match printed {
            Some((step, role)) => (vec![step], role),
            None => (self.roots(part)?, Role::Generators),
        };
        let mut value = self.steps[roots[0]].value.clone()?;
        for &root in &roots[1..] {
            value.parts.extend(self.steps[root].value.clone()?.parts);
        }
        let mut is_needed = vec![false; self.steps.len()];
        roots.iter().for_each(|&root| is_needed[root] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if is_needed[index] {
                step.uses.iter().for_each(|&used| is_needed[used] = true);
            }
        }
        let needed: Vec<usize> = (0..self.steps.len()).filter(|&step| is_needed[step]).collect();
        let is_used: HashSet<usize> =
            needed.iter().flat_map(|&step| self.steps[step].uses.clone()).collect();
        let has_bare =
            roots.iter().any(|&root| self.assignment(root).is_none() && !self.is_list(root));
        let mut definitions = Vec::new();
        for &step in &needed {
            let own = self.steps[step].value.clone()?;
            self.check_entries(step, &own)?;
            let Some(assigned) = self.assignment(step) else { continue };
            self.check_name(assigned, is_used.contains(&step), has_bare, self.is_list(step))?;
            if is_used.contains(&step) && own.shape == Shape::Bare {
                definitions.push((assigned.name.clone(), own.parts[0].clone()));
            }
        }
        if printed.is_none() {
            self.check_late_values(&is_needed)?;
        }
        let is_capital = |name: &&String| is_label(name) && name.starts_with(char::is_uppercase);
        let is_implied =
            roots.iter().all(|&root| self.assignment(root).is_some() && !self.is_list(root));
        if let Some(name) =
            definitions.iter().map(|(name, _)| name).find(is_capital).filter(|_| is_implied)
        {
            context.warn(format!(
                "{name} is used later, so it is read as an abbreviation; if it is a generator too, \
                 end the input with a list of all, such as ideal({name}, ...)"
            ));
        }
        // Risa/Asir has no way back to the first ring, which the relations of a module are in.
        let is_relations =
            self.assignment(roots[0]).is_some_and(|a| a.name == "WeylModuleRelations");
        let ring = self.steps[if is_relations { 0 } else { roots[0] }].ring;
        let has_entries =
            roots.iter().any(|&root| self.assignment(root).is_some_and(|a| a.is_entry));
        let is_delimited =
            value.shape != Shape::Bare || roots.iter().any(|&root| self.assignment(root).is_some());
        let declaration = ring.map(|ring| self.rings.declaration(ring));
        Ok(Script {
            value,
            role,
            definitions,
            declaration,
            is_delimited,
            is_printed: printed.is_some(),
            has_entries,
        })
    }

    /// The step that holds the operators, if `weyl` wrote the script.
    fn printed(&self, wants_rows: bool) -> Result<Option<(usize, Role)>> {
        let key = |step: usize| subject::script_key(&self.assignment(step)?.name);
        let Some(keys) = (0..self.steps.len()).map(key).collect::<Option<Vec<String>>>() else {
            return Ok(None);
        };
        let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
        match keys.first() {
            None => Ok(None),
            Some(key) if key.starts_with(|c: char| c.is_ascii_digit()) => Err(subject::several()),
            Some(_) => subject::choose(&keys, wants_rows).map(Some),
        }
    }

    /// The steps that are the problem.
    fn roots(&self, part: &str) -> Result<Vec<usize>> {
        let used: HashSet<usize> = self.steps.iter().flat_map(|step| step.uses.clone()).collect();
        let unused = (0..self.steps.len()).filter(|step| !used.contains(step));
        let (mut bare, mut named): (Vec<usize>, Vec<usize>) =
            unused.partition(|&step| self.assignment(step).is_none());
        // A script may print one thing, and then ask about it.
        let spelling = |step: &usize| {
            self.steps[*step].value.as_ref().ok().map(|v| {
                v.parts.iter().map(|p| self.source.code[p.clone()].trim()).collect::<Vec<_>>()
            })
        };
        bare.dedup_by(|a, b| {
            !self.steps[*a].uses.is_empty() && spelling(a).is_some() && spelling(a) == spelling(b)
        });
        let refers = |step: &usize| !self.steps[*step].uses.is_empty() || self.is_list(*step);
        if let Some(&last) = bare.last().filter(|_| bare.iter().any(refers)) {
            // What is computed after the last question would be the answer to another one.
            named.retain(|&step| {
                step > last && refers(&step)
                    || !self.is_list(last) && self.is_generator(step) && !self.selects(last)
            });
        }
        let lists: Vec<usize> =
            bare.iter().chain(&named).copied().filter(|&step| self.is_list(step)).collect();
        if let Some(&list) = lists.first() {
            named.retain(|&step| self.is_list(step) || step > list && !self.is_number(step));
        } else if bare.len() + named.len() > 1 {
            named.retain(|&step| {
                !self.is_number(step)
                    || self.is_generator(step) && used.is_empty() && self.rings.current().is_none()
                    || self.assignment(step).is_some_and(|a| a.is_entry)
            });
        }
        let mut roots = [bare, named].concat();
        roots.sort_unstable();
        match roots[..] {
            [] => {
                return self
                    .source
                    .refuse("the input has no expression; write 0 for the zero ideal", part);
            }
            [_, second, ..] if !lists.is_empty() => {
                let cause = "the input has more than one list or ideal; end it with the name of the one that is meant";
                return self.source.refuse(cause, self.steps[second].text);
            }
            _ if lists.is_empty() => self.check_generators(&roots, &used)?,
            _ => {}
        }
        Ok(roots)
    }

    /// Whether a step is nothing but names that have values.
    fn selects(&self, step: usize) -> bool {
        let Ok(value) = &self.steps[step].value else { return false };
        let items = value
            .parts
            .iter()
            .flat_map(|part| self.source.code[part.clone()].split([',', ';', '\n']));
        let is_named = |item: &str| self.latest.contains_key(&*canonical(item));
        items.map(str::trim).filter(|item| !item.is_empty()).all(is_named)
    }

    fn is_generator(&self, step: usize) -> bool {
        self.assignment(step).is_none_or(|assigned| assigned.is_entry || is_label(&assigned.name))
    }

    fn is_number(&self, step: usize) -> bool {
        self.assignment(step).is_some_and(|a| {
            a.kind == "string" || !a.value.contains(|c: char| c.is_alphabetic() || c == '∂')
        })
    }

    /// Refuses generators that may be abbreviations, and abbreviations that may be generators.
    fn check_generators(&self, roots: &[usize], used: &HashSet<usize>) -> Result<()> {
        let helpers = used.iter().filter(|&&step| !self.is_number(step));
        let stems: HashSet<&str> =
            helpers.filter_map(|&step| Some(stem(&self.assignment(step)?.name))).collect();
        let mut seen = HashSet::new();
        for (position, &root) in roots.iter().enumerate() {
            let text = self.steps[root].text;
            let Some(assigned) = self.assignment(root) else {
                let above = position
                    .checked_sub(1)
                    .map(|before| self.range(self.steps[roots[before]].text).end);
                let gap = above.map(|end| &self.source.code[end..self.source.offset(text)]);
                if gap.is_some_and(|gap| gap.trim().is_empty()) {
                    return self
                        .source
                        .refuse("a comma or an operation is missing before this line", text);
                }
                continue;
            };
            let name = &assigned.name;
            let is_sibling = stems.contains(stem(name)) && stem(name) != name;
            let is_doubtful =
                is_sibling || !stems.is_empty() && roots.len() > 1 && !self.is_generator(root);
            if is_doubtful || !seen.insert(name) && !assigned.is_entry {
                let cause = format!(
                    "it is ambiguous whether {name} and the other named operators are generators; \
                     end the input with a list of them, such as ideal({name})"
                );
                return self.source.refuse(cause, text);
            }
        }
        Ok(())
    }

    /// Refuses a value that comes only after its name was used, as in `x*dx - a; a = 2`.
    fn check_late_values(&self, is_needed: &[bool]) -> Result<()> {
        let needed = self.steps.iter().zip(is_needed).filter(|(_, needed)| **needed);
        let mut others =
            (0..self.steps.len()).filter(|&step| !is_needed[step] && !self.is_list(step));
        let is_late = |assigned: &&Assignment<'_>| {
            let mut mentions =
                needed.clone().flat_map(|(step, _)| self.mentions(self.range(step.text)));
            self.symbols.contains(&assigned.name) && mentions.any(|(name, _)| name == assigned.name)
        };
        match others.find_map(|step| self.assignment(step).filter(is_late)) {
            Some(Assignment { name, target, .. }) => self.source.refuse(
                format!("{name} gets its value only after it is used; move this up"),
                target,
            ),
            None => Ok(()),
        }
    }

    /// Refuses a list inside an expression, where its name would be taken for a variable.
    fn check_entries(&self, step: usize, value: &Value) -> Result<()> {
        let lists = self.steps[step].uses.iter().filter(|&&used| self.is_list(used));
        let lists: HashSet<&str> =
            lists.filter_map(|&used| Some(&*self.assignment(used)?.name)).collect();
        let own = self.range(self.steps[step].text);
        let parts =
            value.parts.iter().filter(|part| !lists.is_empty() && own.contains(&part.start));
        let mut mentions = parts.flat_map(|part| self.mentions(part.clone()));
        let is_list = |name: &str| {
            lists.contains(name) || lists.contains(stem(name)) && !self.latest.contains_key(name)
        };
        match mentions.find(|(name, _)| is_list(name)) {
            Some((name, offset)) => {
                let cause = format!(
                    "cannot read this use of the list {}; write the generators out",
                    stem(&name)
                );
                self.source.refuse(cause, &self.source.code[offset..])
            }
            None => Ok(()),
        }
    }

    /// Refuses a name that is a symbol too, or whose assignment may be an equation.
    fn check_name(
        &self,
        assigned: &Assignment<'_>,
        is_used: bool,
        has_bare: bool,
        is_list: bool,
    ) -> Result<()> {
        let Assignment { name, target, .. } = assigned;
        let derivations = ["d", "D", "∂"].map(|d| format!("{d}{name}"));
        let variable = name.strip_prefix('d').filter(|by| self.symbols.contains(*by));
        let cause = if self.declared.iter().any(|symbol| canonical(symbol) == *name) && !is_list {
            format!("{name} is declared as a symbol; move all terms of an equation to one side")
        } else if !is_list
            && (self.symbols.contains(name) || derivations.iter().any(|d| self.symbols.contains(d)))
        {
            format!(
                "{name} is ambiguous: it is both a label and a symbol; write the generators out"
            )
        } else if !is_list
            && assigned.kind.is_empty()
            && (is_symbol(name) || variable.is_some())
            && (!is_used || has_bare && !name.starts_with(['d', 'D']))
        {
            format!("{name} is no label but a symbol; move all terms of an equation to one side")
        } else if assigned.has_arguments && is_used && self.calls(name) {
            format!("{name} is a function, whose values are not read; write them out")
        } else {
            return Ok(());
        };
        self.source.refuse(cause, target)
    }

    /// Whether `name` stands before a bracket anywhere but in its own assignment.
    fn calls(&self, name: &str) -> bool {
        let mentions = self.mentions(0..self.source.code.len());
        let is_call = |(used, offset): &(std::borrow::Cow<'_, str>, usize)| {
            stem(used) == stem(name)
                && self.source.code[*offset..]
                    .trim_start_matches(char::is_alphanumeric)
                    .starts_with(['(', '['])
        };
        mentions.filter(is_call).count() > 1
    }
}
