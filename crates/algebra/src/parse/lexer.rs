//! Text to tokens.

use std::borrow::Cow;

use weyl_context::{Error, Result};

use crate::ring::{continues_name, starts_name};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// Digits with at most one decimal point.
    Number(&'a str),
    Name(Cow<'a, str>),
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    /// A comma or a semicolon.
    Separator,
    LineEnd,
    End,
}

pub(super) struct Lexeme<'a> {
    pub token: Token<'a>,
    pub offset: usize,
    /// Whether it follows the previous token without a space.
    pub adjacent: bool,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Lexer<'a> {
        Lexer { text, offset: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !accept(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    pub fn next(&mut self) -> Result<Lexeme<'a>> {
        let previous = self.offset;
        self.take(|c| c.is_whitespace() && c != '\n' && c != '\r' || c == '\u{feff}');
        if self.rest().starts_with('#') {
            self.take(|c| c != '\n' && c != '\r');
        }
        let offset = self.offset;
        let token = self.token().map_err(|error| error.at(self.text, offset))?;
        Ok(Lexeme { token, offset, adjacent: offset == previous })
    }

    fn token(&mut self) -> Result<Token<'a>> {
        let Some(first) = self.rest().chars().next() else { return Ok(Token::End) };
        if first.is_ascii_digit() || first == '.' {
            return self.number();
        }
        if starts_name(first) {
            return Ok(Token::Name(self.take(continues_name).into()));
        }
        self.offset += first.len_utf8();
        Ok(match first {
            '∂' if self.rest().starts_with(starts_name) => {
                Token::Name(format!("d{}", self.take(continues_name)).into())
            }
            '*' if self.rest().starts_with('*') => {
                self.offset += 1;
                Token::Power
            }
            '+' => Token::Plus,
            '-' | '−' => Token::Minus,
            '*' | '·' | '⋅' => Token::Times,
            '/' => Token::Divide,
            '^' => Token::Power,
            '(' => Token::Open,
            ')' => Token::Close,
            ',' | ';' => Token::Separator,
            '\n' | '\r' => Token::LineEnd,
            _ => return Err(Error::input(format!("unexpected character {first:?}"))),
        })
    }

    fn number(&mut self) -> Result<Token<'a>> {
        let number = self.take(|c| c.is_ascii_digit() || c == '.');
        if number == "." || number.matches('.').count() > 1 {
            return Err(Error::input("a malformed number"));
        }
        if let Some(exponent) = self.rest().strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(|c: char| c.is_ascii_digit()) {
                return Err(Error::input(
                    "a number followed by e is ambiguous; write a power of 10, or put * before e",
                ));
            }
        }
        Ok(Token::Number(number))
    }
}
