//! The ring declarations of Macaulay2 and Singular, and those of `weyl`'s scripts for Risa/Asir.

use std::collections::HashMap;

use weyl_algebra::MAX_SYMBOLS;
use weyl_algebra::parse::name;
use weyl_context::Result;

use super::declaration::Declaration;
use crate::number::quoted;
use crate::source::{MAX_WRAPPERS, Source, leading_name, split_outside};

/// What the right side of a ring's assignment starts with, in the systems whose rings are not read.
const OTHER_RINGS: [&str; 12] = [
    "DifferentialOperators",
    "DifferentialWeylAlgebra",
    "OreAlgebra",
    "PolynomialRing",
    "makeWeyl",
    "diff_algebra",
    "ore_algebra",
    "polynomial_ring",
    "weyl_algebra",
    "RR",
    "CC",
    "ZZ",
];

/// A ring as a script declares it.
#[derive(Clone, Default)]
struct Declared {
    symbols: Vec<String>,
    /// The positions of each variable and its derivation.
    pairs: Vec<(usize, usize)>,
    /// How many of the symbols belong to the ring of coefficients.
    coefficients: usize,
    rest: Declaration,
}

/// The rings of a script so far.
#[derive(Default)]
pub(super) struct Rings<'a> {
    named: HashMap<&'a str, usize>,
    all: Vec<Declared>,
    current: Option<usize>,
    /// Singular's matrices of relations, by the places where they are 1.
    relations: HashMap<&'a str, Vec<(usize, usize)>>,
}

impl<'a> Rings<'a> {
    /// The number of the ring that is in use.
    pub fn current(&self) -> Option<usize> {
        self.current
    }

    pub fn is_ring(&self, name: &str) -> bool {
        self.named.contains_key(name)
    }

    pub fn declaration(&self, number: usize) -> Declaration {
        let Declared { symbols, pairs, rest, .. } = &self.all[number];
        let mut pairs = pairs.clone();
        pairs.sort_unstable();
        let is_paired = |k: &usize| pairs.iter().any(|&(x, d)| x == *k || d == *k);
        let renamed = pairs.iter().map(|&(x, d)| (symbols[d].clone(), format!("d{}", symbols[x])));
        Declaration {
            variables: pairs.iter().map(|&(x, _)| symbols[x].clone()).collect(),
            central: (0..symbols.len())
                .filter(|k| !is_paired(k))
                .map(|k| symbols[k].clone())
                .collect(),
            aliases: renamed.filter(|(theirs, ours)| theirs != ours).collect(),
            ..rest.clone()
        }
    }

    /// Takes in a statement, if it declares or chooses a ring.
    pub fn read(&mut self, source: &Source, statement: &'a str) -> Result<bool> {
        let (word, rest) = leading_name(statement);
        let (target, value) = rest.split_once('=').unwrap_or((rest, ""));
        let (target, value) = (target.trim().trim_end_matches(':').trim_end(), value.trim());
        let is_spaced = rest.starts_with(char::is_whitespace) && leading_name(target).0 == target;
        match word {
            "setring" | "use" if self.is_ring(target.trim_matches(['(', ')'])) => {
                self.current = Some(self.named[target.trim_matches(['(', ')'])]);
            }
            "minpoly" | "qring" => return source.refuse("quotient rings are not read", statement),
            "ring" if is_spaced && !target.is_empty() && !value.is_empty() => {
                let ring = match self.macaulay2(source, value, 0)? {
                    Some(ring) => ring,
                    None => singular(source, value)?,
                };
                let rest = Declaration { is_singular: true, ..ring.rest };
                self.add(target, Declared { rest, ..ring });
            }
            "def" if is_spaced => return self.assign(source, target, value),
            "matrix" if value.is_empty() && target.ends_with(']') && self.current.is_some() => {
                self.relations.insert(leading_name(target).0, Vec::new());
            }
            _ if self.relations.contains_key(word) && target.starts_with('[') => {
                let indices = target.trim_matches(['[', ']']).split_once(',');
                let index = |text: &str| text.trim().parse::<usize>().ok()?.checked_sub(1);
                match indices.and_then(|(i, j)| index(i).zip(index(j))).filter(|_| value == "1") {
                    Some(place) => self.relations.entry(word).or_default().push(place),
                    None => {
                        return source.refuse("only relations dx*x = x*dx + 1 are read", statement);
                    }
                }
            }
            _ if target.is_empty() && !word.is_empty() => return self.assign(source, word, value),
            _ if declares_unknown(statement.split_once('=').map_or("", |(_, value)| value)) => {
                return refuse_unknown(source, statement);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn add(&mut self, name: &'a str, ring: Declared) {
        self.current = Some(self.all.len());
        self.named.insert(name, self.all.len());
        self.all.push(ring);
    }

    fn assign(&mut self, source: &Source, target: &'a str, value: &'a str) -> Result<bool> {
        let (function, arguments) = leading_name(value);
        let ring = if let Some(part) = target.strip_prefix("WeylRing") {
            return self.asir(
                source,
                part.trim_start_matches(|c: char| c.is_ascii_digit()),
                target,
                value,
            );
        } else if ["Weyl", "nc_algebra"].contains(&function)
            && arguments.trim_start().starts_with('(')
        {
            self.noncommutative(source, function, arguments.trim_start())?
        } else if let Some(ring) = self.macaulay2(source, value, 0)? {
            ring
        } else if declares_unknown(value) {
            return refuse_unknown(source, value);
        } else {
            return Ok(false);
        };
        self.add(target, ring);
        Ok(true)
    }

    /// Singular's `Weyl()`, `Weyl(1)` and `nc_algebra(1, D)`, on the current ring.
    fn noncommutative(&self, source: &Source, function: &str, call: &str) -> Result<Declared> {
        let Some(mut ring) = self.current.map(|number| self.all[number].clone()) else {
            return source
                .refuse(format!("{function} needs a ring to be declared before it"), call);
        };
        let (arguments, after) = source.group(call)?;
        let arguments: Vec<&str> = arguments.split(',').map(str::trim).collect();
        let first = ring.coefficients;
        let (half, is_even) =
            ((ring.symbols.len() - first) / 2, (ring.symbols.len() - first) % 2 == 0);
        let pairs: Vec<_> = match (function, &arguments[..], after.trim()) {
            ("Weyl", [""], "") if is_even => (0..half).map(|k| (k, half + k)).collect(),
            ("Weyl", ["1"], "") if is_even => (0..half).map(|k| (2 * k, 2 * k + 1)).collect(),
            ("nc_algebra", ["1", matrix], "") if self.relations.contains_key(matrix) => {
                self.relations[matrix].clone()
            }
            ("nc_algebra", ["1", "1"], "") if half == 1 && is_even => vec![(0, 1)],
            _ => return source.refuse("this is not read as a Weyl algebra", call),
        };
        if pairs.iter().any(|&(x, d)| x >= d || d >= ring.symbols.len() - first) {
            return source.refuse("a relation must stand above the diagonal of its matrix", call);
        }
        ring.pairs = pairs.into_iter().map(|(x, d)| (first + x, first + d)).collect();
        checked(source, ring, call)
    }

    /// `WeylRing`, in which dx is the derivation of x unless `WeylRingVariables` says otherwise.
    fn asir(&mut self, source: &Source, part: &str, target: &'a str, value: &str) -> Result<bool> {
        let by_names = |symbols: &[String], variables: &[String]| {
            let position = |name: &str| symbols.iter().position(|symbol| symbol == name);
            let pair = |name: &String| position(name).zip(position(&format!("d{name}")));
            variables.iter().filter_map(pair).collect()
        };
        let list = || symbols(source, value.trim_matches(['[', ']']));
        match (part, self.all.last_mut()) {
            ("", _) => {
                let symbols = list()?;
                let pairs = by_names(&symbols, &symbols);
                let ring = Declared { symbols, pairs, ..Declared::default() };
                self.add(target, ring);
            }
            ("Modulus", Some(ring)) => ring.rest.modulus = Some(prime(source, value)?),
            ("Variables", Some(ring)) => ring.pairs = by_names(&ring.symbols, &list()?),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The ring that `text` spells in Macaulay2, if it starts like one.
    fn macaulay2(&self, source: &Source, text: &str, depth: usize) -> Result<Option<Declared>> {
        let (word, rest) = leading_name(text);
        let rest = rest.trim_start();
        let inner = |text: &str| match depth < MAX_WRAPPERS {
            true => self.macaulay2(source, text.trim(), depth + 1),
            false => Ok(None),
        };
        let field = |modulus| Declared {
            rest: Declaration { modulus, ..Declaration::default() },
            ..Declared::default()
        };
        let (mut ring, mut rest) = match word {
            "" if rest.starts_with('(') => {
                let Ok((inside, after)) = source.group(rest) else { return Ok(None) };
                let Some(ring) = inner(inside)? else { return Ok(None) };
                (ring, after)
            }
            "QQ" if rest.is_empty() || rest.starts_with('[') => (field(None), rest),
            "ZZ" | "GF" if rest.starts_with('/') || word == "GF" => {
                let (number, after) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
                let is_ring = !number.contains(',');
                if !is_ring {
                    return Ok(None);
                }
                (field(Some(prime(source, number.trim_matches(['/', '(', ')', ' ']))?)), after)
            }
            "frac" | "makeWA" | "makeWeylAlgebra" => {
                let (argument, after) =
                    if rest.starts_with('(') { source.group(rest)? } else { (rest, "") };
                let Some(mut ring) = inner(split_outside(argument, ',')[0])? else {
                    return refuse_unknown(source, text);
                };
                let (first, count) = (ring.coefficients, ring.symbols.len());
                if word == "frac" {
                    ring.rest.inverted = ring.symbols.clone();
                } else {
                    let derivations: Vec<_> =
                        ring.symbols[first..].iter().map(|x| format!("d{x}")).collect();
                    ring.pairs.extend((first..count).zip(count..));
                    ring.symbols.extend(derivations);
                }
                (checked(source, ring, text)?, after)
            }
            _ if self.is_ring(word) && (rest.is_empty() || rest.starts_with('[')) => {
                (self.all[self.named[word]].clone(), rest)
            }
            _ => return Ok(None),
        };
        while rest.trim_start().starts_with('[') {
            let (inside, after) = source.group(rest.trim_start())?;
            (ring, rest) = (adjoin(source, ring, inside)?, after);
        }
        match rest.trim_start() {
            "" => Ok(Some(ring)),
            // Singular's `QQ, (x, y), dp`.
            after if after.starts_with(',') => Ok(None),
            after => source.refuse(format!("cannot read {} after the ring", quoted(after)), after),
        }
    }
}

fn declares_unknown(value: &str) -> bool {
    let (word, rest) = leading_name(value.trim_start());
    let has_arguments = rest.trim_start().starts_with(if word.len() == 2 { '[' } else { '(' });
    (word == "QQ" || OTHER_RINGS.contains(&word)) && (has_arguments || rest.starts_with('['))
}

fn refuse_unknown<T>(source: &Source, part: &str) -> Result<T> {
    let cause = "this declares a ring in a form that is not read; give only the ideal, and declare \
                 its variables with --vars";
    source.refuse(cause, part)
}

fn prime(source: &Source, digits: &str) -> Result<u64> {
    digits
        .parse()
        .or_else(|_| source.refuse("the coefficients must be in Q or a prime field", digits))
}

fn checked(source: &Source, ring: Declared, place: &str) -> Result<Declared> {
    let mut paired: Vec<usize> = ring.pairs.iter().flat_map(|&(x, d)| [x, d]).collect();
    paired.sort_unstable();
    if paired.windows(2).any(|two| two[0] == two[1]) {
        return source.refuse("a symbol is in two relations, so this is no Weyl algebra", place);
    }
    if ring.symbols.len() > MAX_SYMBOLS {
        return source
            .refuse(format!("the ring is past the limit of {MAX_SYMBOLS} symbols"), place);
    }
    Ok(ring)
}

/// Adds the inside of Macaulay2's `[x, dx, WeylAlgebra => {x => dx}]` to a ring.
fn adjoin(source: &Source, mut ring: Declared, inside: &str) -> Result<Declared> {
    let mut relations = "";
    ring.coefficients = ring.symbols.len();
    for item in split_outside(inside, ',') {
        match item.split_once("=>").map(|(option, value)| (option.trim(), value.trim())) {
            None => ring.symbols.extend(symbols(source, item)?),
            Some(("WeylAlgebra", value)) => relations = value,
            Some(("MonomialOrder", "GRevLex") | ("MonomialSize" | "DegreeRank" | "Heft", _)) => {}
            Some(("MonomialOrder" | "Weights" | "Degrees", _)) => ring.rest.has_order = true,
            Some((option, _)) => {
                return source.refuse(format!("the option {option} is not read"), option);
            }
        }
    }
    let list =
        if relations.starts_with(['{', '(']) { source.group(relations)?.0 } else { relations };
    let mut items = split_outside(list, ',');
    if items.len() == 2 && items.iter().all(|item| name(item).is_some()) {
        items = vec![list];
    }
    for item in items.into_iter().map(str::trim).filter(|item| !item.is_empty()) {
        let sides = match item.split_once("=>") {
            Some((variables, derivations)) => vec![variables, derivations],
            None if item.starts_with(['{', '(']) => split_outside(source.group(item)?.0, ','),
            None => split_outside(item, ','),
        };
        let positions = |side: &&str| -> Result<Option<Vec<usize>>> {
            let position = |name: &String| ring.symbols.iter().position(|symbol| symbol == name);
            Ok(symbols(source, side)?.iter().map(position).collect())
        };
        match &sides.iter().map(positions).collect::<Result<Vec<_>>>()?[..] {
            [Some(variables), Some(derivations)] if variables.len() == derivations.len() => {
                ring.pairs.extend(variables.iter().copied().zip(derivations.iter().copied()));
            }
            _ => return source.refuse("expected a variable => its derivation", item),
        }
    }
    checked(source, ring, inside)
}

/// `0, (x, y), dp` or `(7, a), x(1..3), lp`.
fn singular(source: &Source, value: &str) -> Result<Declared> {
    let [field, variables, order] = split_outside(value, ',')[..] else {
        return source.refuse("expected a characteristic, the variables and an ordering", value);
    };
    let field = field.trim().trim_start_matches('(');
    let field = if field.matches(')').count() > field.matches('(').count() {
        &field[..field.len() - 1]
    } else {
        field
    };
    let (characteristic, parameters) = field.split_once(',').unwrap_or((field, ""));
    let modulus = match characteristic.trim() {
        "0" | "QQ" => None,
        digits => Some(prime(source, digits.trim_start_matches("ZZ/"))?),
    };
    let words = order.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    if let Some(word) = words.clone().find(|word| ["ls", "ds", "Ds", "ws", "Ws"].contains(word)) {
        return source.refuse("a local ordering makes a local ring, which is not read", word);
    }
    let has_order = !words.filter(|word| !["c", "C"].contains(word)).eq(["dp"]);
    let inverted = symbols(source, parameters)?;
    let symbols = [inverted.clone(), symbols(source, variables)?].concat();
    let coefficients = inverted.len();
    let rest = Declaration { modulus, has_order, inverted, ..Declaration::default() };
    checked(source, Declared { symbols, pairs: Vec::new(), coefficients, rest }, value)
}

/// The names in a list, with the ranges `a..c`, `x_1..x_3`, `x_(1,1)..x_(2,2)` and `x(1..3)`.
fn symbols(source: &Source, list: &str) -> Result<Vec<String>> {
    let mut list = list.trim();
    if list.starts_with(['(', '{']) {
        list =
            Some(source.group(list)?).filter(|(_, after)| after.is_empty()).map_or(list, |g| g.0);
    }
    let mut names = Vec::new();
    for item in split_outside(list, ',').into_iter().map(str::trim).filter(|item| !item.is_empty())
    {
        let bare = item.trim_start_matches("symbol ").trim_matches('"');
        match if bare.contains("..") { range(bare) } else { name(bare).map(|name| vec![name]) } {
            Some(more) if names.len() + more.len() <= MAX_SYMBOLS => names.extend(more),
            _ => return source.refuse(format!("cannot read {} as variables", quoted(item)), item),
        }
    }
    Ok(names)
}

fn range(item: &str) -> Option<Vec<String>> {
    let stem =
        |text: &str| text.trim().chars().take_while(|c| c.is_alphabetic()).collect::<String>();
    let numbers = |text: &str| -> Option<Vec<usize>> {
        let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
        runs.map(|run| run.parse().ok()).collect()
    };
    let bounds: Vec<(usize, usize)> = match split_outside(item, '.')[..] {
        [first, "", last] => match (first.trim().as_bytes(), last.trim().as_bytes()) {
            (&[first], &[last]) if first.is_ascii_alphabetic() && last.is_ascii_alphabetic() => {
                return Some((first..=last).map(|letter| char::from(letter).into()).collect());
            }
            _ => {
                let (low, high) = (numbers(first)?, numbers(last)?);
                (stem(first) == stem(last) && low.len() == high.len()).then_some(())?;
                low.into_iter().zip(high).collect()
            }
        },
        _ => {
            let bound = |index: &str| numbers(index).and_then(|n| Some((*n.first()?, *n.last()?)));
            item.split(['(', ',']).skip(1).map(bound).collect::<Option<_>>()?
        }
    };
    let mut names = vec![stem(item)];
    for (position, &(low, high)) in bounds.iter().enumerate() {
        (low.abs_diff(high).saturating_add(1).saturating_mul(names.len()) <= MAX_SYMBOLS)
            .then_some(())?;
        let joint = if position == 0 { "" } else { "_" };
        let index = |step: usize| if low <= high { low + step } else { low - step };
        let longer = |name: &String| -> Vec<String> {
            (0..=low.abs_diff(high)).map(|step| format!("{name}{joint}{}", index(step))).collect()
        };
        names = names.iter().flat_map(longer).collect();
    }
    (!bounds.is_empty()).then_some(names)
}
