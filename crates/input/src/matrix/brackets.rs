//! Matrices in brackets, in a constructor such as `np.array(...)`, or in LaTeX.

use weyl_context::Result;

use super::{Rows, table};
use crate::number::quoted;
use crate::source::{MAX_WRAPPERS, Source, leading_name, split_outside, starts_with_bracket};

const CONSTRUCTORS: [&str; 7] =
    ["array", "asarray", "immutablematrix", "immutabledensematrix", "mat", "matrix", "tensor"];
const RINGS: [&str; 4] = ["ZZ", "QQ", "int", "float"];

pub(super) fn is_constructor(part: &str) -> bool {
    let (name, rest) = leading_name(part);
    let name = name.rsplit('.').next().unwrap_or(name).to_lowercase();
    let rest = rest.trim_start();
    // `Matrix (4.1)` is a title.
    let holds_list = !rest.starts_with('(') || rest.contains(['[', '{']) || rest.ends_with('(');
    CONSTRUCTORS.contains(&name.as_str()) && starts_with_bracket(rest) && holds_list
}

/// The rows of `part`, which starts with a bracket or a constructor.
pub(super) fn rows<'a>(source: &Source, mut part: &'a str) -> Result<Rows<'a>> {
    let mut sizes = Vec::new();
    for _ in 0..MAX_WRAPPERS {
        if !is_constructor(part) {
            break;
        }
        part = leading_name(part).1.trim_start();
        if part.starts_with('(') {
            part = data_argument(source, part, &mut sizes)?;
        }
    }
    let mut groups = groups(source, part)?;
    if let [only] = groups[..] {
        if !starts_with_bracket(only.trim_start()) {
            return match sizes[..] {
                [] => Ok(table::split_rows(only)),
                [count] => {
                    let entries = table::cells(only);
                    let shape = (count, entries.len() / count.max(1));
                    reshape(source, entries, shape, only)
                }
                [count, width, ..] => reshape(source, table::cells(only), (count, width), only),
            };
        }
        groups = self::groups(source, only)?;
    }
    Ok(groups.into_iter().map(table::cells).collect())
}

/// The list among the arguments of a constructor. Sage's numbers of rows and columns go to `sizes`.
fn data_argument<'a>(source: &Source, call: &'a str, sizes: &mut Vec<usize>) -> Result<&'a str> {
    let (arguments, rest) = source.group(call)?;
    expect_end(source, rest)?;
    let mut data = None;
    for argument in split_outside(arguments, ',').into_iter().map(str::trim) {
        if let (Ok(size), None) = (argument.parse(), data) {
            sizes.push(size);
        } else if data.is_none() && (starts_with_bracket(argument) || is_constructor(argument)) {
            data = Some(argument);
        } else if !(argument.is_empty()
            || RINGS.contains(&argument)
            || argument.starts_with("dtype"))
        {
            return source
                .refuse(format!("cannot read the argument {}", quoted(argument)), argument);
        }
    }
    data.map_or_else(|| source.refuse("expected a list of rows", call), Ok)
}

/// The insides of the brackets that make up `part`.
fn groups<'a>(source: &Source, mut part: &'a str) -> Result<Vec<&'a str>> {
    let mut groups = Vec::new();
    loop {
        part = part.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ';');
        if !starts_with_bracket(part) {
            return expect_end(source, part).map(|()| groups);
        }
        let (inside, rest) = source.group(part)?;
        groups.push(inside);
        part = rest;
    }
}

fn expect_end(source: &Source, rest: &str) -> Result<()> {
    let rest = rest.trim_start();
    match rest.trim_end() {
        "" | ";" | "." | "," => Ok(()),
        other => {
            let word = quoted(other.split_whitespace().next().unwrap_or(other));
            source
                .refuse(format!("expected a row or the end of the matrix, but found {word}"), rest)
        }
    }
}

pub(super) fn reshape<'a>(
    source: &Source,
    entries: Vec<&'a str>,
    (rows, columns): (usize, usize),
    place: &str,
) -> Result<Rows<'a>> {
    if columns == 0 || rows.checked_mul(columns) != Some(entries.len()) {
        let count = entries.len();
        let message =
            format!("the size is given as {rows} rows of {columns}, but there are {count} entries");
        return source.refuse(message, place);
    }
    Ok(entries.chunks(columns).map(<[_]>::to_vec).collect())
}

/// The rows of a `pmatrix`, `array` or similar environment.
pub(super) fn latex<'a>(source: &Source, part: &'a str) -> Result<Rows<'a>> {
    let parts = part.split_once("\\begin").and_then(|(before, rest)| {
        let (name, rest) = rest.split_once('}')?;
        let rest = if name.ends_with("array") { rest.split_once('}')?.1 } else { rest };
        let (body, rest) = rest.split_once("\\end")?;
        Some((before, body, rest.split_once('}')?.1))
    });
    let Some((before, body, after)) = parts else {
        return source.refuse("expected \\begin{pmatrix} ... \\end{pmatrix}", part);
    };
    // A factor in front, or a transposition behind, would change the matrix.
    let before = before.rsplit('=').next().unwrap_or(before);
    for outside in [before, after] {
        let bare = outside.replace("\\left", "").replace("\\right", "");
        if !bare.chars().all(|c| c.is_whitespace() || "\\()[].,;".contains(c)) {
            let message = format!("cannot read {} beside the matrix", quoted(outside.trim()));
            return source.refuse(message, outside.trim_start());
        }
    }
    let lines = body.split("\\\\").flat_map(|line| line.split("\\cr"));
    let row = |line: &'a str| line.split('&').map(str::trim).collect();
    Ok(lines.filter(|line| !line.trim().is_empty()).map(row).collect())
}
