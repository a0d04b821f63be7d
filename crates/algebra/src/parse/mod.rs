//! Reading operators from text. Errors point at their place.

mod expression;
mod lexer;

use std::collections::BTreeSet;

use weyl_context::{Context, Error, Result};

use crate::{Operator, Ring};
pub use expression::MAX_DEPTH;
use expression::Parser;
use lexer::{Lexer, Token};

impl Ring {
    /// Reads one operator. `*` is the product of the ring, so `dx*x` is `x*dx + 1`.
    pub fn parse(&self, text: &str) -> Result<Operator> {
        match <[Operator; 1]>::try_from(self.parse_list(text, &Context::new())?) {
            Ok([operator]) => Ok(operator),
            Err(all) => Err(Error::input(format!("expected one expression, found {}", all.len()))),
        }
    }

    /// Reads operators that are split by line ends, commas or semicolons; `#` starts a comment.
    pub fn parse_list(&self, text: &str, context: &Context) -> Result<Vec<Operator>> {
        Parser::new(self, text, context)?.list()
    }

    /// The Weyl algebra that `text` needs: `dfoo` is the derivation of `foo`, and every other
    /// name that is not in `central` is a variable. Variables are sorted naturally (x2 < x10).
    pub fn infer<S: AsRef<str>>(text: &str, central: &[S]) -> Result<Ring> {
        let central: Vec<&str> = central.iter().map(AsRef::as_ref).collect();
        let names = names(text)?;
        let paired = names.iter().filter(|name| !central.contains(&name.as_str()));
        let mut variables: Vec<&str> = paired
            .map(|name| match name.strip_prefix('d') {
                Some(rest) if rest.starts_with(crate::ring::starts_name) => rest,
                _ => name,
            })
            .collect();
        variables.sort_by_key(|name| natural_key(name));
        variables.dedup();
        Ring::new(&variables, &central)
    }
}

/// The distinct names in `text`, sorted naturally.
pub fn names(text: &str) -> Result<Vec<String>> {
    let mut lexer = Lexer::new(text);
    let mut names = BTreeSet::new();
    loop {
        match lexer.next()?.token {
            Token::Name(name) => drop(names.insert(name)),
            Token::End => break,
            _ => {}
        }
    }
    let mut names: Vec<String> = names.into_iter().map(String::from).collect();
    names.sort_by_cached_key(|name| natural_key(name));
    Ok(names)
}

/// Orders runs of digits by their value, and other runs as text.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}
