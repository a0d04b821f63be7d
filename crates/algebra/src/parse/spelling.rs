//! Which symbol a name means, and which symbols a text needs.
//!
//! A declared symbol always means itself. Otherwise `x_1` is `x1`; `Dx` and `∂x` are `dx`; and
//! `d1`, `D1` and `∂1` are the derivation of the only variable with the index 1.

use std::borrow::Cow;
use std::collections::BTreeMap;

use weyl_context::{Error, Result};

use crate::Ring;
use crate::ring::starts_name;

/// Longer names are not searched for products.
const MAX_PRODUCT_BYTES: usize = 64;

/// `x1` for `x_1`.
pub(crate) fn canonical(name: &str) -> Cow<'_, str> {
    match name.split_once('_') {
        Some((stem, index))
            if index.starts_with(|c: char| c.is_ascii_digit())
                && !stem.ends_with(|c: char| c.is_ascii_digit()) =>
        {
            format!("{stem}{index}").into()
        }
        _ => name.into(),
    }
}

fn is_index(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

/// Splits `x12` into `x` and `12`.
fn stem_and_index(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// What `name` would be the derivation by: a name, an index, or nothing.
fn derived(name: &str) -> Option<&str> {
    name.strip_prefix(['∂', 'd', 'D']).map(|rest| rest.strip_prefix('_').unwrap_or(rest))
}

fn only<T>(mut candidates: impl Iterator<Item = T>) -> Option<T> {
    candidates.next().filter(|_| candidates.next().is_none())
}

/// The symbol that `name` spells.
fn symbol(ring: &Ring, name: &str) -> Option<usize> {
    let find = |name: &str| {
        let name = canonical(name);
        ring.index_of(&name)
            .or_else(|| only((0..ring.symbol_count()).filter(|&k| canonical(ring.name(k)) == name)))
    };
    let pairs = ring.pairs();
    ring.index_of(name).or_else(|| find(name)).or_else(|| {
        let by = derived(name)?;
        let variable = if by.is_empty() {
            only(0..pairs)
        } else if is_index(by) {
            only((0..pairs).filter(|&k| stem_and_index(ring.name(k)).1 == by))
        } else if name.starts_with('∂') && find(by).is_none_or(|k| k >= pairs) {
            // A commutative ring may have symbols that are named like derivations.
            return find(&format!("d{by}"));
        } else {
            find(by).filter(|&k| k < pairs)
        };
        variable.map(|variable| pairs + variable)
    })
}

/// How much a name may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Juxtaposition {
    /// One symbol.
    None,
    /// Several, as in `xydx`.
    Symbols,
    /// Several with exponents, as in Singular's `x2y`.
    Powers,
}

/// The product of powers that `name` spells.
pub(super) fn factors(ring: &Ring, name: &str, mode: Juxtaposition) -> Result<Vec<(usize, u32)>> {
    if let Some(symbol) = symbol(ring, name) {
        return Ok(vec![(symbol, 1)]);
    }
    let unknown = || ring.unknown(name);
    if mode == Juxtaposition::None || name.len() > MAX_PRODUCT_BYTES {
        return Err(unknown());
    }
    let is_derivation = |k: usize| (ring.pairs()..2 * ring.pairs()).contains(&k);
    let (mut factors, mut rest) = (Vec::<(usize, u32)>::new(), name);
    while !rest.is_empty() {
        let prefix = |end: usize| {
            let piece = rest.get(..end)?;
            let exact = ring.index_of(piece);
            // A bare `d` inside a name is the start of something else.
            Some((
                exact.or_else(|| symbol(ring, piece).filter(|_| derived(piece) != Some("")))?,
                end,
            ))
        };
        let (symbol, end) = (1..=rest.len()).rev().find_map(prefix).ok_or_else(unknown)?;
        let tail = rest[end..].trim_start_matches(|c: char| c.is_ascii_digit());
        let exponent = match &rest[end..rest.len() - tail.len()] {
            "" => 1,
            digits if mode == Juxtaposition::Powers => digits
                .parse()
                .ok()
                .filter(|&e| e <= crate::MAX_EXPONENT)
                .ok_or_else(crate::operator::exponent_limit)?,
            _ => return Err(unknown()),
        };
        // `dxy` is as likely to mean dx*dy as dx*y.
        if symbol < ring.pairs() && factors.last().is_some_and(|&(last, _)| is_derivation(last)) {
            return Err(unknown());
        }
        factors.push((symbol, exponent));
        rest = tail;
    }
    Ok(factors)
}

/// The names of a text, each with the offset of its first use.
pub(super) struct Names<'a> {
    pub first_use: BTreeMap<Cow<'a, str>, usize>,
    pub shown: &'a str,
    /// Whether the text has no `*`, so that names may have run together.
    pub loose: bool,
}

impl Names<'_> {
    fn ambiguous(&self, name: &str, why: &str) -> Error {
        let message = format!("{name} is ambiguous: {why}; declare the variables");
        Error::input(message).at(self.shown, self.first_use[name])
    }

    /// The variables of a commutative ring.
    pub fn commutative(&self) -> Result<Vec<String>> {
        let names = self.first_use.keys();
        self.distinct(
            names.map(|name| (&**name, canonical(&name.replace('∂', "d")).into_owned())).collect(),
        )
    }

    /// The variables of a Weyl algebra.
    pub fn paired(&self, central: &[&str]) -> Result<Vec<String>> {
        let is_central =
            |name: &str| central.iter().any(|known| canonical(known) == canonical(name));
        let names: Vec<&str> =
            self.first_use.keys().map(|name| &**name).filter(|name| !is_central(name)).collect();
        let occurs = |variable: &str| self.first_use.contains_key(variable);
        let (mut variables, mut by_index, mut derivations) = (Vec::new(), Vec::new(), Vec::new());
        for &name in &names {
            match derived(name) {
                Some(by) if is_index(by) => by_index.push((name, by)),
                Some("") if name == "∂" => {}
                // `Delta` is a name, and `Dx` a derivation.
                Some(by)
                    if by.starts_with(starts_name)
                        && (!name.starts_with('D')
                            || occurs(by)
                            || stem_and_index(&canonical(by)).0.chars().count() == 1) =>
                {
                    derivations.push((name, format!("d{}", canonical(by))));
                }
                _ => variables.push((name, canonical(name).into_owned())),
            }
        }
        let mut symbols = self.distinct([variables, derivations.clone()].concat())?;
        symbols.retain(|symbol| !derivations.iter().any(|(_, derivation)| derivation == symbol));
        symbols.extend(derivations.iter().map(|(_, derivation)| derivation[1..].to_string()));
        let mut stems: Vec<String> = symbols
            .iter()
            .map(|s| stem_and_index(s))
            .filter(|(_, i)| !i.is_empty())
            .map(|(stem, _)| stem.into())
            .collect();
        stems.sort();
        stems.dedup();
        for (name, index) in by_index {
            match &stems[..] {
                [] if symbols.iter().all(|s| !stem_and_index(s).1.is_empty()) => {
                    symbols.push(format!("x{index}"))
                }
                [stem] => symbols.push(format!("{stem}{index}")),
                _ => return Err(self.ambiguous(name, "it could be a variable or a derivation")),
            }
        }
        if symbols.is_empty() && occurs("∂") {
            symbols.push("x".into());
        }
        Ok(sorted(symbols))
    }

    /// The symbols that the names stand for, unless names may have been confused.
    fn distinct(&self, pairs: Vec<(&str, String)>) -> Result<Vec<String>> {
        let mut symbols: BTreeMap<&str, &str> = BTreeMap::new();
        for (name, symbol) in pairs.iter().filter(|(name, _)| !name.starts_with('∂')) {
            if let Some(other) = symbols.insert(symbol, name) {
                return Err(
                    self.ambiguous(name, &format!("it may or may not be the same as {other}"))
                );
            }
        }
        let has =
            |symbol: &str| symbols.contains_key(symbol) || self.first_use.contains_key(symbol);
        let known = |part: &str| has(part) || has(&format!("d{part}")) || has(&format!("∂{part}"));
        for (name, symbol) in pairs.iter().filter(|(_, symbol)| symbol.len() <= MAX_PRODUCT_BYTES) {
            let is_euler = ["θ", "theta"]
                .iter()
                .filter_map(|theta| symbol.strip_prefix(theta))
                .any(|by| by.starts_with('_'));
            if is_euler && !has(&format!("d{symbol}")) {
                return Err(self
                    .ambiguous(name, "it could be a variable, or an Euler operator such as x*dx"));
            }
            let splits = |(at, _): (usize, char)| {
                let (left, right) = symbol.split_at(at);
                let derivation = right.strip_prefix(['d', 'D']);
                let indexed =
                    left.ends_with(|c: char| c.is_ascii_digit()) && right.starts_with(starts_name);
                let is_product = known(left)
                    && left != "d"
                    && (known(right)
                        || right.chars().all(|c| "xyz".contains(c))
                        || derivation.is_some_and(known));
                indexed || derivation == Some(left) || (is_product && !self.is_derived(symbol))
            };
            if self.loose && symbol.char_indices().skip(1).any(splits) {
                return Err(self.ambiguous(name, "it could be one name, or a product that needs *"));
            }
        }
        Ok(sorted(pairs.into_iter().map(|(_, symbol)| symbol).collect()))
    }

    fn is_derived(&self, variable: &str) -> bool {
        ["d", "D", "∂"]
            .iter()
            .any(|d| self.first_use.contains_key(format!("{d}{variable}").as_str()))
    }
}

/// Sorts runs of digits by their value, and other runs as text.
fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_by_cached_key(|name| {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec()))
            .collect::<Vec<_>>()
    });
    names.dedup();
    names
}
