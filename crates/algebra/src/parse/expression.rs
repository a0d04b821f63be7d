//! Tokens to operators, by recursive descent.
//!
//! A sum goes into one hash table, and a product stays a single term until a factor has to be
//! commuted. So an expanded operator is read in time linear in its size.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;
use weyl_arith::integer;
use weyl_context::{Context, Error, Result};

use super::Expressions;
use super::lexer::{Lexeme, Lexer, Token};
use super::spelling::{self, Juxtaposition};
use crate::operator::exponent_limit;
use crate::print::is_greek;
use crate::{MAX_EXPONENT, Operator, OperatorBuilder, Ring};

/// The deepest nesting of parentheses.
pub const MAX_DEPTH: usize = 200;
/// The most digits in a number; reading one takes quadratic time.
const MAX_DIGITS: usize = 200_000;

pub(super) struct Parser<'a> {
    ring: &'a Ring,
    text: &'a str,
    context: &'a Context,
    lexer: Lexer<'a>,
    next: Lexeme<'a>,
    /// Whether the next token is a factor although no `*` precedes it, as in `3x` and `x∂x`.
    juxtaposed: bool,
    mode: Juxtaposition,
    /// The meanings of names that are not spelt as in the ring.
    spellings: FxHashMap<String, Vec<(usize, u32)>>,
    /// The remaining factors of the next token, if it is a name such as `xdx`.
    pending: VecDeque<(usize, u32)>,
    depth: usize,
}

enum Factor {
    Number(BigRational),
    SymbolPower(usize, u32),
    Operator(Operator),
}

/// The product of `head`, if there is one, and a normally ordered term.
struct Product {
    head: Option<Operator>,
    coefficient: BigRational,
    exponents: Vec<u32>,
}

impl<'a> Parser<'a> {
    pub fn new(
        ring: &'a Ring,
        source: Expressions<'a>,
        context: &'a Context,
    ) -> Result<Parser<'a>> {
        let mut lexer = Lexer::new(source.code, source.shown);
        let next = lexer.next()?;
        let mode = match (source.is_loose(), source.short) {
            (false, _) => Juxtaposition::None,
            (true, false) => Juxtaposition::Symbols,
            (true, true) => Juxtaposition::Powers,
        };
        let (text, spellings, pending) = (source.shown, FxHashMap::default(), VecDeque::new());
        Ok(Parser {
            ring,
            text,
            context,
            lexer,
            next,
            juxtaposed: false,
            mode,
            spellings,
            pending,
            depth: 0,
        })
    }

    fn error(&self, message: &str) -> Error {
        Error::input(message).at(self.text, self.next.offset)
    }

    /// Moves on. A line end is skipped where the expression cannot be complete.
    fn advance(&mut self) -> Result<()> {
        let last = std::mem::replace(&mut self.next, self.lexer.next()?).token;
        let complete = matches!(
            last,
            Token::Number(_) | Token::Name(_) | Token::Close(_) | Token::Superscript(_)
        );
        while self.next.token == Token::LineEnd && (!complete || self.depth > 0) {
            self.next = Lexeme { adjacent: false, ..self.lexer.next()? };
        }
        let starts_factor =
            matches!(self.next.token, Token::Name(_) | Token::Open(_) | Token::Fraction);
        self.juxtaposed = complete && starts_factor && self.may_omit_times(&last);
        Ok(())
    }

    /// Whether the last token and the next one, both factors, can only be a product.
    fn may_omit_times(&self, last: &Token<'_>) -> bool {
        let is_prose = |token: &Token<'_>| match token {
            Token::Name(name) => {
                let stem = name
                    .trim_start_matches(['d', 'D', '∂'])
                    .split(|c: char| !c.is_alphabetic())
                    .next();
                stem.is_some_and(|stem| stem.chars().count() > 2 && !is_greek(stem))
            }
            _ => false,
        };
        let as_in_a_paper =
            self.mode != Juxtaposition::None && !is_prose(last) && !is_prose(&self.next.token);
        match (last, &self.next.token) {
            // `f(x)` is the value of a function, and `x(x+1)` a product.
            (Token::Name(name), Token::Open(_)) => {
                as_in_a_paper
                    && !["f", "g", "ln"].contains(&&**name)
                    && !name.starts_with(['d', 'D', '∂'])
            }
            _ => {
                self.next.adjacent
                    || (as_in_a_paper
                        && !self
                            .text
                            .get(..self.next.offset)
                            .is_some_and(|head| head.ends_with('\t')))
            }
        }
    }

    fn accept(&mut self, token: &Token<'_>) -> Result<bool> {
        let found = self.next.token == *token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn list(mut self) -> Result<Vec<Operator>> {
        let mut operators = Vec::new();
        loop {
            while self.accept(&Token::Separator)? || self.accept(&Token::LineEnd)? {}
            if self.next.token == Token::End {
                return Ok(operators);
            }
            operators.push(self.sum()?);
            if matches!(self.next.token, Token::Close(_)) {
                return Err(self.error("this parenthesis closes nothing"));
            }
        }
    }

    fn sum(&mut self) -> Result<Operator> {
        let start = self.next.offset;
        let mut sum = OperatorBuilder::new(self.ring);
        loop {
            self.context.check()?;
            let mut product = self.product()?;
            if product.head.is_some() {
                sum.add(&self.flush(&mut product).map_err(|error| error.at(self.text, start))?);
            } else {
                sum.add_term(&product.exponents, product.coefficient);
            }
            match self.next.token {
                Token::Plus | Token::Minus => {}
                Token::Number(_) | Token::Name(_) | Token::Open(_) | Token::Fraction => {
                    return Err(self.error("an operation or a separator is missing here"));
                }
                _ => return sum.build().map_err(|error| error.at(self.text, start)),
            }
        }
    }

    fn product(&mut self) -> Result<Product> {
        let exponents = vec![0; self.ring.symbol_count()];
        let mut product = Product { head: None, coefficient: BigRational::one(), exponents };
        let mut divide = false;
        loop {
            while matches!(self.next.token, Token::Plus | Token::Minus) {
                if self.next.token == Token::Minus {
                    product.coefficient = -product.coefficient;
                }
                self.advance()?;
            }
            let offset = self.next.offset;
            let factor = self.power();
            let factor = factor
                .and_then(|f| if divide { self.reciprocal(f).map(Factor::Number) } else { Ok(f) });
            let done = factor.and_then(|factor| self.multiply(&mut product, factor));
            done.map_err(|error| error.at(self.text, offset))?;
            divide = self.accept(&Token::Divide)?;
            if !(divide || self.juxtaposed || self.accept(&Token::Times)?) {
                return Ok(product);
            }
        }
    }

    fn reciprocal(&self, factor: Factor) -> Result<BigRational> {
        let value = match factor {
            Factor::Number(value) => Some(value),
            Factor::SymbolPower(..) => None,
            Factor::Operator(operator) => operator.as_constant(),
        };
        match value {
            None => Err(Error::input("division is only by numbers; multiply the operator through")),
            Some(value) if value.is_zero() => Err(Error::input(match self.ring.characteristic() {
                0 => "division by zero".to_string(),
                p => format!("division by zero modulo {p}"),
            })),
            Some(value) => self.ring.coefficient(value.recip()),
        }
    }

    fn multiply(&self, product: &mut Product, factor: Factor) -> Result<()> {
        match factor {
            Factor::Number(value) => {
                self.context.check()?;
                product.coefficient = integer::mul(&product.coefficient, &value);
            }
            Factor::SymbolPower(symbol, exponent) => {
                let pairs = self.ring.pairs();
                if symbol < pairs && product.exponents[pairs + symbol] > 0 {
                    product.head = Some(self.flush(product)?);
                }
                product.exponents[symbol] += exponent;
                if product.exponents[symbol] > MAX_EXPONENT {
                    return Err(exponent_limit());
                }
            }
            Factor::Operator(operator) => {
                product.head = Some(self.flush(product)?.try_mul(&operator, self.context)?);
            }
        }
        Ok(())
    }

    /// Takes the value out of `product`, leaving 1.
    fn flush(&self, product: &mut Product) -> Result<Operator> {
        let coefficient = std::mem::replace(&mut product.coefficient, BigRational::one());
        let term = Operator::from_terms(self.ring, [(&product.exponents, coefficient)])?;
        product.exponents.fill(0);
        match product.head.take() {
            Some(head) => head.try_mul(&term, self.context),
            None => Ok(term),
        }
    }

    fn power(&mut self) -> Result<Factor> {
        let base = self.atom()?;
        let exponent = match self.next.token {
            Token::Power => self.advance().and_then(|()| self.exponent())?,
            Token::Superscript(exponent) => self.checked_exponent(Some(exponent))?,
            _ => return Ok(base),
        };
        if matches!(self.next.token, Token::Power | Token::Superscript(_)) {
            return Err(self.error("a power of a power needs parentheses"));
        }
        let base = match base {
            Factor::SymbolPower(symbol, 1) => return Ok(Factor::SymbolPower(symbol, exponent)),
            Factor::SymbolPower(..) => {
                return Err(Error::input("a power of a power needs parentheses"));
            }
            Factor::Number(value) => self.ring.constant(value)?,
            Factor::Operator(operator) => operator,
        };
        Ok(Factor::Operator(base.pow(exponent, self.context)?))
    }

    fn exponent(&mut self) -> Result<u32> {
        let open = if let Token::Open(bracket) = self.next.token { Some(bracket) } else { None };
        if open.is_some() {
            self.advance()?;
        }
        let malformed = "an exponent must be a non-negative integer";
        let digits = match self.next.token {
            Token::Number(digits) if !digits.contains(['.', 'e', 'E']) => digits,
            _ => return Err(self.error(malformed)),
        };
        let exponent = self.checked_exponent(digits.parse().ok())?;
        if let Some(bracket) = open
            && !self.accept(&Token::Close(bracket))?
        {
            return Err(self.error(malformed));
        }
        Ok(exponent)
    }

    /// Takes the next token, which has the value `exponent` unless it overflowed.
    fn checked_exponent(&mut self, exponent: Option<u64>) -> Result<u32> {
        let exponent = exponent.filter(|&exponent| exponent <= MAX_EXPONENT.into());
        let exponent = exponent.ok_or_else(|| exponent_limit().at(self.text, self.next.offset))?;
        self.advance().map(|()| exponent as u32)
    }

    fn atom(&mut self) -> Result<Factor> {
        let factor = match &self.next.token {
            Token::Number(digits) => Factor::Number(number(digits)?),
            Token::Name(name) => match self.ring.index_of(name) {
                Some(symbol) => Factor::SymbolPower(symbol, 1),
                None => return self.respelled(&name.clone()),
            },
            Token::Open(_) => Factor::Operator(self.group()?),
            Token::Fraction => {
                let mut part = || self.advance().and_then(|()| self.group());
                let (numerator, denominator) = (part()?, part()?);
                Factor::Operator(numerator.scale(&self.reciprocal(Factor::Operator(denominator))?)?)
            }
            Token::End => return Err(self.error("the text ends where a term is expected")),
            _ => return Err(self.error("expected a number, a symbol or a parenthesis")),
        };
        self.advance()?;
        Ok(factor)
    }

    /// The next factor of a name that is not a symbol of the ring.
    fn respelled(&mut self, name: &str) -> Result<Factor> {
        if self.pending.is_empty() {
            if !self.spellings.contains_key(name) {
                self.spellings.insert(name.into(), spelling::factors(self.ring, name, self.mode)?);
            }
            self.pending.extend(&self.spellings[name]);
        }
        let (symbol, exponent) = self.pending.pop_front().expect("a name has a factor");
        if self.pending.is_empty() {
            self.advance()?;
        } else {
            self.juxtaposed = true;
        }
        Ok(Factor::SymbolPower(symbol, exponent))
    }

    /// Reads up to the closing parenthesis.
    fn group(&mut self) -> Result<Operator> {
        let Token::Open(bracket) = self.next.token else { return Err(self.error("expected {")) };
        if self.depth == MAX_DEPTH {
            return Err(Error::limit(format!("parentheses nest past the limit of {MAX_DEPTH}")));
        }
        self.depth += 1;
        self.advance()?;
        let operator = self.sum()?;
        self.depth -= 1;
        match self.next.token {
            Token::Close(closed) if closed == bracket => Ok(operator),
            _ => Err(Error::input("this parenthesis is never closed")),
        }
    }
}

fn number(text: &str) -> Result<BigRational> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(BigRational::from_integer(small.into()));
    }
    let (text, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let power = power.parse::<i64>().ok().filter(|power| power.unsigned_abs() <= MAX_DIGITS as u64);
    let Some(power) = power.filter(|_| text.len() <= MAX_DIGITS) else {
        return Err(Error::limit(format!("a number exceeds the limit of {MAX_DIGITS} digits")));
    };
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let digits: BigInt =
        format!("{whole}{decimals}").parse().map_err(|_| Error::input("a malformed number"))?;
    let power = power - decimals.len() as i64;
    let scale = BigInt::from(10).pow(power.unsigned_abs() as u32);
    Ok(if power < 0 {
        integer::ratio(digits, scale)
    } else {
        BigRational::from_integer(digits * scale)
    })
}
