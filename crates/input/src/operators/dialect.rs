//! Spellings of single systems, rewritten in place so that offsets stay valid.

use weyl_algebra::parse::is_greek;

use crate::source::Source;

/// What one spelling is replaced by, if `code` starts with it: its length, and no longer a text.
type Rule = fn(&str) -> Option<(usize, String)>;

/// Arguments are searched this far.
const MAX_ARGUMENT_BYTES: usize = 200;

/// Rewrites the code, and says whether it is Mathematica's, where a space is a product.
pub(super) fn rewrite(source: &mut Source) -> bool {
    let code = &mut source.code;
    let mut is_mathematica = apply(code, &["\\["], named_character);
    // An index may hold a subscript.
    for _ in 0..2 {
        is_mathematica |= apply(code, &["Subscript["], subscript);
    }
    is_mathematica |= apply(code, &["Der[", "Euler["], ore_operator);
    is_mathematica |= source.text.contains("(*");
    if is_mathematica {
        apply(code, &["**"], noncommutative_product);
    }
    apply(code, &["//"], julia_fraction);
    apply(code, &["\\frac", "\\tfrac", "\\dfrac"], digit_fraction);
    apply(code, &["&=", "\\\\"], alignment);
    apply(code, &["with("], maple_package);
    let casts = ["Rational", "Fraction", "Integer", "QQ(", "ZZ(", "big("];
    apply(code, &casts, number);
    apply(code, &["promote(", "poly(", "list("], cast);
    apply(code, &["d/d", "d^", "∂/", "∂^", "\\frac{d", "\\frac{\\partial"], leibniz);
    is_mathematica
}

/// A name of a flag, such as `\[Epsilon]`, as the same name in a text is rewritten.
pub(super) fn plain_name(name: &str) -> String {
    let mut source = Source { text: String::new(), code: name.into() };
    rewrite(&mut source);
    source.code.trim().into()
}

/// Applies `rule` wherever one of `marks` starts a word, and says whether it ever applied.
fn apply(code: &mut String, marks: &[&str], rule: Rule) -> bool {
    let mut has_applied = false;
    for mark in marks {
        let starts: Vec<usize> = code.match_indices(mark).map(|(start, _)| start).collect();
        let in_word = |c: char| c.is_alphanumeric() || c == '_';
        for start in starts {
            let is_inside =
                |head: &str| mark.starts_with(char::is_alphabetic) && head.ends_with(in_word);
            let found = code
                .get(..start)
                .filter(|head| !is_inside(head))
                .and_then(|_| rule(Some(&code[start..]).filter(|rest| rest.starts_with(mark))?));
            if let Some((length, text)) = found.filter(|(length, text)| text.len() <= *length) {
                code.replace_range(
                    start..start + length,
                    &(text.clone() + &" ".repeat(length - text.len())),
                );
                has_applied = true;
            }
        }
    }
    has_applied
}

/// The word at the start of `code`, what its brackets hold, and the length of all that.
fn call(code: &str, limit: usize) -> Option<(&str, &str, usize)> {
    let open = code
        .find(|c: char| !c.is_ascii_alphabetic())
        .filter(|&at| code[at..].starts_with(['(', '[']))?;
    let mut depth = 0;
    let close = code.bytes().skip(open).take(limit).position(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth == 0
    })?;
    Some((&code[..open], &code[open + 1..open + close], open + close + 1))
}

/// `\[Epsilon]`, with the rest of its name.
fn named_character(code: &str) -> Option<(usize, String)> {
    let end = code.bytes().take(24).position(|byte| byte == b']')?;
    let word = code[2..end].trim_start_matches("Curly");
    let letter = word.strip_prefix("Capital").map_or(word.to_lowercase(), String::from);
    let letter =
        if word == "PartialD" { "∂".into() } else { Some(letter).filter(|l| is_greek(l))? };
    let rest = &code[end + 1..];
    let mut tail = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
    if rest[tail..].starts_with('[') {
        tail += call(&rest[tail..], MAX_ARGUMENT_BYTES)?.2;
    }
    Some((end + 1 + tail, letter + &rest[..tail]))
}

/// `Subscript[x, 1]`.
fn subscript(code: &str) -> Option<(usize, String)> {
    let (_, inside, length) = call(code, MAX_ARGUMENT_BYTES)?;
    let parts: Vec<&str> = inside.split(',').map(str::trim).collect();
    let is_plain = |part: &&str| part.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '∂');
    (parts.len() > 1 && parts.iter().all(is_plain)).then(|| (length, parts.join("_")))
}

/// `Der[x]` and `Euler[x]`, of the package HolonomicFunctions.
fn ore_operator(code: &str) -> Option<(usize, String)> {
    let (word, inside, length) = call(code, MAX_ARGUMENT_BYTES)?;
    let variable = weyl_algebra::parse::name(inside)?;
    Some((length, if word == "Der" { format!("∂{variable}") } else { format!("θ_{variable}") }))
}

fn noncommutative_product(code: &str) -> Option<(usize, String)> {
    let is_power = code[2..].trim_start().starts_with(|c: char| c.is_ascii_digit());
    (!is_power).then(|| (2, "*".into()))
}

/// `1//2`. Before a word or a space, `//` may as well start a comment.
fn julia_fraction(code: &str) -> Option<(usize, String)> {
    code[2..].starts_with(|c: char| c.is_ascii_digit() || c == '(').then(|| (2, "/".into()))
}

/// `\frac12`.
fn digit_fraction(code: &str) -> Option<(usize, String)> {
    let digits = code.split_once("frac")?.1.trim_start_matches(' ');
    let &[top @ b'0'..=b'9', bottom @ b'0'..=b'9', ..] = digits.as_bytes() else { return None };
    let length = code.len() - digits.len() + 2;
    Some((length, format!("({}/{})", char::from(top), char::from(bottom))))
}

/// `&=`, and the `\\ &` before a line that goes on with a sign.
fn alignment(code: &str) -> Option<(usize, String)> {
    let Some(rest) = code.strip_prefix("\\\\") else { return Some((1, String::new())) };
    let rest = rest.trim_start().strip_prefix('&')?.trim_start();
    let rest = rest.trim_start_matches("\\qquad").trim_start_matches("\\quad").trim_start();
    rest.starts_with(['+', '-']).then(|| (code.len() - rest.len(), String::new()))
}

/// `with(DEtools):`.
fn maple_package(code: &str) -> Option<(usize, String)> {
    let (_, _, length) = call(code, MAX_ARGUMENT_BYTES)?;
    code[length..].starts_with([':', ';']).then(|| (length + 1, String::new()))
}

/// `Rational(1, 2)` and `Integer(3)`.
fn number(code: &str) -> Option<(usize, String)> {
    let (word, inside, length) = call(code, MAX_ARGUMENT_BYTES)?;
    let parts: Vec<&str> = inside.split([',', '/']).map(str::trim).collect();
    let is_integer = |part: &&str| {
        let digits = part.strip_prefix('-').unwrap_or(part);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    };
    let count = match word {
        "Rational" | "Fraction" | "QQ" => 2,
        "Integer" | "ZZ" | "big" => 1,
        _ => 0,
    };
    (parts.len() <= count && parts.iter().all(is_integer))
        .then(|| (length, format!("({})", parts.join("/"))))
}

/// Macaulay2's `promote(1, R)`, and Singular's `poly(1)` and `list(a, b)`.
fn cast(code: &str) -> Option<(usize, String)> {
    let limit = if code.starts_with("list") { usize::MAX } else { MAX_ARGUMENT_BYTES };
    let (word, inside, length) = call(code, limit)?;
    let text = match word {
        "promote" => format!("        ({})", inside.rsplit_once(',')?.0),
        "poly" => format!("    ({inside})"),
        _ => format!("    {{{inside}}}"),
    };
    Some((length, text))
}

/// `d/dx`, `d^2/dx^2` and `\frac{d}{dx}`, which mean their denominators.
fn leibniz(code: &str) -> Option<(usize, String)> {
    let (top, joint) = match code.strip_prefix("\\frac{") {
        Some(rest) => (rest, "}{"),
        None => (code, "/"),
    };
    let (d, top) = ["d", "∂", "\\partial"].iter().find_map(|&d| Some((d, top.strip_prefix(d)?)))?;
    let (order, rest) = exponent(top);
    let bottom = rest.strip_prefix(joint)?.strip_prefix(d)?.trim_start_matches(' ');
    let (variable, rest) = bottom
        .split_at(bottom.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(bottom.len()));
    let (again, rest) = exponent(rest);
    let rest = if joint == "/" { rest } else { rest.strip_prefix('}')? };
    let text =
        if order.is_empty() { format!("∂{variable}") } else { format!("∂{variable}^{order}") };
    let length = code.len() - rest.len();
    (order == again && variable.starts_with(char::is_alphabetic)).then_some((length, text))
}

/// The digits of a leading `^2` or `^{2}`, and what follows.
fn exponent(code: &str) -> (&str, &str) {
    let Some(power) = code.strip_prefix('^') else { return ("", code) };
    let bare = power.strip_prefix('{').unwrap_or(power);
    let (digits, rest) =
        bare.split_at(bare.find(|c: char| !c.is_ascii_digit()).unwrap_or(bare.len()));
    match rest.strip_prefix('}') {
        _ if digits.is_empty() => ("", code),
        Some(rest) if bare.len() < power.len() => (digits, rest),
        _ => (digits, rest),
    }
}
