//! What surrounds single generators, and where one ends and the next begins.

use weyl_context::{Error, Result};

use super::Cuts;
use crate::source::leading_name;

#[derive(Default)]
pub(super) struct Labels {
    /// Whether labels mark where the generators start.
    pub any: bool,
    pub by_singular: bool,
}

/// Each piece of `text` that ends at one of `ends`, without the spaces around it, with its offset.
fn pieces<'a>(text: &'a str, ends: &'a [char]) -> impl Iterator<Item = (usize, &'a str)> {
    let trimmed = text.split(ends).map(str::trim).filter(|piece| !piece.is_empty());
    trimmed.map(|piece| (piece.as_ptr().addr() - text.as_ptr().addr(), piece))
}

/// Removes quotation marks, `= 0`, and labels such as `_[1]=` or (if `named`) `P1 =`.
pub(super) fn remove_labels(
    cuts: &mut Cuts<'_>,
    declared: &[String],
    named: bool,
) -> Result<Labels> {
    let mut labels = Labels::default();
    if !cuts.code.iter().any(|byte| b"=\"'".contains(byte)) {
        return Ok(labels);
    }
    let code = cuts.current();
    let mut targets = Vec::new();
    for (start, line) in pieces(&code, &['\n']) {
        let (name, rest) = leading_name(line);
        let index = rest.strip_prefix('[').and_then(|rest| rest.split_once("]="));
        let index =
            index.filter(|(index, _)| index.bytes().all(|b| b.is_ascii_digit() || b == b','));
        let value = rest.trim_start();
        let value = value
            .strip_prefix(":=")
            .or(value.strip_prefix('='))
            .filter(|value| !value.starts_with('='));
        let value = match (index, value) {
            (Some((_, value)), _) if name != "x" => value,
            (_, Some(value))
                if named && is_label(name) && !declared.iter().any(|known| known == name) =>
            {
                if value.trim_matches([' ', ',', ';']) == "0" {
                    continue;
                }
                targets.push((start, name));
                value
            }
            _ => continue,
        };
        cuts.blank(start..start + line.len() - value.len());
        cuts.code[start] = b',';
        labels.any = true;
        labels.by_singular |= index.is_some();
    }
    let code = cuts.current();
    let names: std::collections::HashSet<&str> = match targets.is_empty() {
        true => Default::default(),
        false => code.split(|c: char| !c.is_alphanumeric() && c != '_').collect(),
    };
    if let Some((start, name)) = targets
        .iter()
        .find(|(_, name)| names.contains(name) || names.contains(format!("d{name}").as_str()))
    {
        let message = format!(
            "{name} is ambiguous: it is both a label and a symbol; write the generators out"
        );
        return Err(Error::input(message).at(&cuts.source.text, *start));
    }
    for (mut start, mut item) in pieces(&code, &['\n', ',', ';']) {
        if let Some(inside) =
            ['"', '\''].iter().find_map(|&q| item.strip_prefix(q)?.strip_suffix(q))
        {
            cuts.code[start] = b',';
            cuts.code[start + item.len() - 1] = b',';
            (start, item) = (start + 1, inside);
        }
        if let Some(left) =
            item.strip_suffix('0').and_then(|left| left.trim_end().strip_suffix('='))
        {
            let end = start + left.trim_end_matches('=').len();
            cuts.blank(end..start + item.len());
            cuts.code[end] = b',';
        }
    }
    Ok(labels)
}

/// Names that people give to generators and hardly ever to variables: `L`, `P1`, `f_2`, `eq3`.
fn is_label(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    matches!(stem, "f" | "g" | "p" | "eq" | "op")
        || (stem.len() == 1
            && stem.starts_with(|c: char| c.is_ascii_uppercase() && !"DXYZ".contains(c)))
}

/// Joins each line that continues an expression to the one before. Where the generators are
/// `delimited`, a line end alone never starts a new one.
pub(super) fn join(cuts: &mut Cuts<'_>, delimited: bool) -> Result<()> {
    let code = cuts.current();
    let lines: Vec<(usize, &str)> = pieces(&code, &['\n']).collect();
    let is_separator = |c: char| c == ',' || c == ';';
    let is_open = |line: &str| {
        line.ends_with(['+', '-', '*', '/', '^', '(', '{', '·', '⋅', '×', '\\'])
            || line.ends_with("...")
    };
    let continues = |line: &str| line.starts_with(['+', '*', '/', '^', ')', '}', '·', '⋅', '×']);
    // If separators end some lines, and no plain line end splits generators, they split them all.
    let breaks = || lines.windows(2).map(|pair| (pair[0].1, pair[1].1));
    let separated = |(above, below): (&str, &str)| {
        above.ends_with(is_separator) || below.starts_with(is_separator)
    };
    let punctuated = breaks().any(separated)
        && breaks().all(|(above, below)| {
            separated((above, below))
                || is_open(above)
                || continues(below)
                || below.starts_with('-')
        });
    let indent =
        |start: usize| start - cuts.source.text[..start].rfind('\n').map_or(0, |end| end + 1);
    let (mut depth, mut first_indent) = (0isize, lines.first().map_or(0, |line| indent(line.0)));
    let mut joints = Vec::new();
    for pair in lines.windows(2) {
        let ((start, above), (next, below)) = (pair[0], pair[1]);
        depth +=
            above.matches(['(', '{']).count() as isize - above.matches([')', '}']).count() as isize;
        let refuse = |message: &str| Err(Error::input(message).at(&cuts.source.text, next));
        let joined = if separated((above, below)) {
            false
        } else if depth > 0 || is_open(above) || continues(below) {
            true
        } else if !below.starts_with('-') {
            if delimited {
                return refuse("a comma or an operation is missing before this line");
            }
            false
        } else {
            match (indent(next) > first_indent, below.starts_with("- ")) {
                _ if delimited || punctuated => true,
                (true, true) => true,
                (false, false) => false,
                _ => {
                    return refuse(
                        "this line is ambiguous: it could continue the last generator or start a new \
                         one; end the line above with the minus sign, or with a comma",
                    );
                }
            }
        };
        if joined {
            let head = above.strip_suffix("...").unwrap_or(above.trim_end_matches('\\'));
            let cut_number = head.len() + 1 == above.len()
                && head.ends_with(char::is_alphanumeric)
                && below.starts_with(char::is_alphanumeric);
            if cut_number {
                return refuse("the line above ends inside a name or a number; join the two lines");
            }
            joints.push(start + head.len()..next);
        } else {
            first_indent = indent(next);
        }
    }
    joints.into_iter().for_each(|joint| cuts.code[joint].fill(b' '));
    Ok(())
}
