//! What surrounds a list of generators: titles, prompts, an assignment and brackets.

use weyl_context::Result;

use super::Cuts;
use crate::number::quoted;
use crate::source::{MAX_WRAPPERS, leading_name, split_outside, starts_with_bracket};

/// The one-word headers of a column of expressions.
const HEADERS: [&str; 8] =
    ["basis", "equation", "expression", "generator", "ideal", "operator", "polynomial", "system"];

#[derive(Default)]
pub(super) struct Layout {
    /// Whether only commas can split the generators.
    pub enclosed: bool,
    /// Whether it is in square brackets with no spaces, as Risa/Asir prints lists.
    pub like_asir: bool,
}

pub(super) fn unwrap(cuts: &mut Cuts<'_>, declared: &[String]) -> Result<Layout> {
    let source = cuts.source;
    let mut part = without_titles(without_prompts(&source.code), declared);
    if let Some(mark) =
        ["WeylAlgebra", "QQ[", "ZZ/", "nc_algebra", "ring "].iter().find_map(|mark| {
            part.lines().take(8).find(|line| line.contains(mark) && line.contains('='))
        })
    {
        let message =
            "this declares a ring; give only the ideal, and declare its variables separately";
        return source.refuse(message, mark.trim_start());
    }
    let mut layout = Layout::default();
    if let Some(list) = json_list(cuts, part)? {
        part = list;
    }
    for _ in 0..MAX_WRAPPERS {
        part = part.trim_matches(|c: char| c.is_whitespace() || c == '$');
        if let Some(value) = assigned(part) {
            (part, layout.enclosed) = (value, true);
        } else if let Some(inside) = enclosed(cuts, part)? {
            layout.like_asir = !layout.enclosed
                && part.starts_with('[')
                && !inside.trim().contains([' ', '"', '\'']);
            (part, layout.enclosed) = (inside, true);
        } else {
            break;
        }
    }
    if part.starts_with('|') {
        return source
            .refuse("this looks like a matrix of Macaulay2; print it with toString", part);
    }
    // A sentence ends in a full stop.
    let part = part.strip_suffix('.').unwrap_or(part);
    let start = source.offset(part);
    cuts.blank(0..start);
    cuts.blank(start + part.len()..source.code.len());
    part.matches('$').for_each(|dollar| cuts.remove(dollar));
    Ok(layout)
}

/// Whether `line` starts like Macaulay2's `i4 : ` or `o4 : `.
fn is_prompt(line: &str) -> bool {
    let (name, rest) = leading_name(line.trim_start());
    name.strip_prefix(['i', 'o']).is_some_and(|n| n.parse::<u32>().is_ok())
        && rest.starts_with(" :")
}

/// Drops Macaulay2's input line above a result, and its type below.
fn without_prompts(mut code: &str) -> &str {
    while let Some((_, rest)) =
        code.trim_start().split_once('\n').filter(|(line, _)| is_prompt(line))
    {
        code = rest;
    }
    while let Some((rest, _)) =
        code.trim_end().rsplit_once('\n').filter(|(_, line)| is_prompt(line))
    {
        code = rest;
    }
    code
}

fn without_titles<'a>(mut code: &'a str, declared: &[String]) -> &'a str {
    // A few lines at most, since each is compared with all the rest.
    for _ in 0..8 {
        match code.trim_start().split_once('\n') {
            Some((line, rest)) if is_title(line, rest, declared) => code = rest,
            _ => break,
        }
    }
    code
}

/// Whether a line is prose: it has no operation, and a long word that is no symbol.
fn is_title(line: &str, rest: &str, declared: &[String]) -> bool {
    let line = line.trim().trim_matches(['"', ',', ';']);
    if line.contains(['*', '^', '+', '=', '[', '{', '\\', '∂'])
        || line.contains(" -")
        || rest.trim().is_empty()
        || line.matches('(').count() != line.matches(')').count()
    {
        return false;
    }
    let is_word = |word: &&str| {
        let stem = word.strip_prefix(['d', 'D']).unwrap_or(word);
        word.chars().count() > 3
            && !word.contains(|c: char| c.is_ascii_digit() || c == '_')
            && !declared.iter().any(|name| name == word || name == stem)
            && !rest
                .split(|c: char| !c.is_alphabetic())
                .any(|used| used.strip_prefix(['d', 'D']).unwrap_or(used) == stem)
    };
    let words = line.split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_header = HEADERS.contains(&line.to_lowercase().trim_end_matches('s'))
        || line.eq_ignore_ascii_case("basis");
    let is_phrase =
        line.ends_with(':') || line.replace(", ", ",").replace("- ", "-").contains([' ', '\t']);
    let is_call = line.starts_with("ideal (") || line.starts_with("Ideal (");
    (is_header || is_phrase) && !is_call && words.take(16).any(|word| is_word(&word))
}

/// The generators in the JSON that `weyl` writes.
fn json_list<'a>(cuts: &Cuts<'_>, part: &'a str) -> Result<Option<&'a str>> {
    let is_object =
        part.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'));
    let after = |key: &&str| part.split_once(key)?.1.trim_start().strip_prefix(':');
    match ["\"basis\"", "\"generators\""].iter().filter(|_| is_object).find_map(after) {
        Some(list) if list.trim_start().starts_with('[') => {
            Ok(Some(cuts.source.group(list.trim_start())?.0))
        }
        _ => Ok(None),
    }
}

/// The right side of `ideal I = ...`, `o4 = ...`, or `I = ` and a list.
fn assigned(part: &str) -> Option<&str> {
    let (name, rest) = leading_name(part);
    let declaration = name == "ideal" && rest.starts_with(' ');
    let rest = if declaration { leading_name(rest.trim_start()).1 } else { rest }.trim_start();
    let value = rest.strip_prefix(":=").or(rest.strip_prefix('='))?.trim_start();
    let is_output = name.strip_prefix('o').is_some_and(|n| n.parse::<u32>().is_ok());
    let is_list = is_constructor(leading_name(value).0)
        || value.starts_with(['[', '{', '<', '⟨'])
        || value.starts_with("\\langle");
    (!name.is_empty() && (declaration || is_output || is_list)).then_some(value)
}

fn is_constructor(name: &str) -> bool {
    let name = name.rsplit('.').next().unwrap_or(name);
    ["ideal", "Ideal", "left_ideal", "matrix", "map", "list"].contains(&name)
}

/// The inside of brackets or a constructor that make up all of `part`.
fn enclosed<'a>(cuts: &Cuts<'_>, part: &'a str) -> Result<Option<&'a str>> {
    let part = part.trim_end_matches(|c: char| c.is_whitespace() || ";.$".contains(c));
    for (open, close) in [
        ("<", ">"),
        ("\\langle", "\\rangle"),
        ("\\left\\langle", "\\right\\rangle"),
        ("\\{", "\\}"),
    ] {
        if let Some(inside) = part.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)) {
            return Ok(Some(inside));
        }
    }
    let (name, rest) = leading_name(part.strip_prefix("Left ").unwrap_or(part));
    let rest = rest.trim_start();
    if is_constructor(name) && is_constructor(leading_name(rest).0) {
        return Ok(Some(rest));
    }
    if !(name.is_empty() || is_constructor(name)) || !starts_with_bracket(rest) {
        return Ok(None);
    }
    let group = cuts.source.group(rest);
    // A parenthesis may open the first expression, and then the parser judges it.
    if name.is_empty() && rest.starts_with(['(', '{']) {
        let is_list = |inside: &str| rest.starts_with('{') || split_outside(inside, ',').len() > 1;
        return Ok(group
            .ok()
            .filter(|(inside, after)| after.is_empty() && is_list(inside))
            .map(|(inside, _)| inside));
    }
    let (inside, after) = group?;
    let after = after.trim_start();
    // Sage names the ring after the generators.
    let names_ring = after.starts_with("of ") && !after.contains("Finite Field");
    if !after.is_empty() && !names_ring {
        return cuts.source.refuse(format!("cannot read {} after the ideal", quoted(after)), after);
    }
    // Macaulay2's `map(target, source, entries)`.
    Ok(if name == "map" { split_outside(inside, ',').pop() } else { Some(inside) })
}
