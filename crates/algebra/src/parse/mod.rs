//! Reading operators from text. Errors point at their place.

mod expression;
mod lexer;
mod spelling;

use std::collections::BTreeMap;

use weyl_context::{Context, Error, Result};

use crate::{MAX_SYMBOLS, Operator, Ring};
pub use expression::MAX_DEPTH;
use expression::Parser;
use lexer::{Lexer, Token};
use spelling::Names;
pub(crate) use spelling::canonical;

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
        Expressions::new(text).parse(self, context)
    }

    /// The Weyl algebra that `text` needs: `dfoo` is the derivation of `foo`, and every other
    /// name that is not in `central` is a variable. Variables are sorted naturally (x2 < x10).
    pub fn infer<S: AsRef<str>>(text: &str, central: &[S]) -> Result<Ring> {
        Expressions::new(text).infer(central)
    }
}

/// The distinct names in `text`, sorted naturally.
pub fn names(text: &str) -> Result<Vec<String>> {
    Expressions::new(text).names()
}

/// A list of expressions, perhaps cut out of a longer text.
#[derive(Clone, Copy)]
pub struct Expressions<'a> {
    pub code: &'a str,
    /// The text that messages quote. Its offsets are those of `code`.
    pub shown: &'a str,
    /// Whether `x2y` may mean `x^2*y`, as in Singular's short output.
    pub short: bool,
}

impl<'a> Expressions<'a> {
    pub fn new(text: &'a str) -> Expressions<'a> {
        Expressions { code: text, shown: text, short: false }
    }

    pub fn parse(self, ring: &Ring, context: &Context) -> Result<Vec<Operator>> {
        Parser::new(ring, self, context)?.list()
    }

    /// See [`Ring::infer`].
    pub fn infer<S: AsRef<str>>(self, central: &[S]) -> Result<Ring> {
        let central: Vec<&str> = central.iter().map(AsRef::as_ref).collect();
        let variables = self.scan()?.paired(&central)?;
        Ring::new(&variables.iter().map(String::as_str).collect::<Vec<_>>(), &central)
    }

    /// See [`names`].
    pub fn names(self) -> Result<Vec<String>> {
        self.scan()?.commutative()
    }

    /// Whether products are written as in a paper, with no `*` anywhere.
    fn is_loose(self) -> bool {
        !self.code.contains('*')
    }

    fn scan(self) -> Result<Names<'a>> {
        let mut lexer = Lexer::new(self.code, self.shown);
        let mut first_use = BTreeMap::new();
        loop {
            let lexeme = lexer.next()?;
            match lexeme.token {
                Token::Name(name) => drop(first_use.entry(name).or_insert(lexeme.offset)),
                Token::End => {
                    return Ok(Names { first_use, shown: self.shown, loose: self.is_loose() });
                }
                _ => {}
            }
            if first_use.len() > 2 * MAX_SYMBOLS {
                let limit =
                    Error::limit(format!("the names exceed the limit of {MAX_SYMBOLS} symbols"));
                return Err(limit.at(self.shown, lexeme.offset));
            }
        }
    }
}
