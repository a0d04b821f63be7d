//! Tokens to operators, by recursive descent.
//!
//! A sum goes into one hash table, and a product stays a single term until a factor has to be
//! commuted. So an expanded operator is read in time linear in its size.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use weyl_arith::integer;
use weyl_context::{Context, Error, Result};

use super::lexer::{Lexeme, Lexer, Token};
use crate::operator::exponent_limit;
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
    /// Whether the last token was a number or a closing parenthesis, as in `3x` and `(x+1)(x-1)`.
    may_omit_times: bool,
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
    pub fn new(ring: &'a Ring, text: &'a str, context: &'a Context) -> Result<Parser<'a>> {
        let mut lexer = Lexer::new(text);
        let next = lexer.next()?;
        Ok(Parser { ring, text, context, lexer, next, may_omit_times: false, depth: 0 })
    }

    fn error(&self, message: &str) -> Error {
        Error::input(message).at(self.text, self.next.offset)
    }

    /// Moves on. A line end is skipped where the expression cannot be complete.
    fn advance(&mut self) -> Result<()> {
        let complete = matches!(self.next.token, Token::Number(_) | Token::Name(_) | Token::Close);
        self.may_omit_times = matches!(self.next.token, Token::Number(_) | Token::Close);
        self.next = self.lexer.next()?;
        while self.next.token == Token::LineEnd && (!complete || self.depth > 0) {
            self.next = Lexeme { adjacent: false, ..self.lexer.next()? };
        }
        Ok(())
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
            if self.next.token == Token::Close {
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
                Token::Number(_) | Token::Name(_) | Token::Open => {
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
            let factor = factor.and_then(|f| if divide { self.reciprocal(f) } else { Ok(f) });
            let done = factor.and_then(|factor| self.multiply(&mut product, factor));
            done.map_err(|error| error.at(self.text, offset))?;
            divide = self.accept(&Token::Divide)?;
            let starts_factor = matches!(self.next.token, Token::Name(_) | Token::Open);
            let implicit = starts_factor && self.next.adjacent && self.may_omit_times;
            if !(divide || implicit || self.accept(&Token::Times)?) {
                return Ok(product);
            }
        }
    }

    fn reciprocal(&self, factor: Factor) -> Result<Factor> {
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
            Some(value) => Ok(Factor::Number(self.ring.coefficient(value.recip())?)),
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
        if !self.accept(&Token::Power)? {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        if self.next.token == Token::Power {
            return Err(self.error("a power of a power needs parentheses"));
        }
        let base = match base {
            Factor::SymbolPower(symbol, _) => return Ok(Factor::SymbolPower(symbol, exponent)),
            Factor::Number(value) => self.ring.constant(value)?,
            Factor::Operator(operator) => operator,
        };
        Ok(Factor::Operator(base.pow(exponent, self.context)?))
    }

    fn exponent(&mut self) -> Result<u32> {
        let open = self.accept(&Token::Open)?;
        let malformed = "an exponent must be a non-negative integer";
        let digits = match self.next.token {
            Token::Number(digits) if !digits.contains('.') => digits,
            _ => return Err(self.error(malformed)),
        };
        let exponent = digits.parse().ok().filter(|&exponent| exponent <= MAX_EXPONENT);
        let exponent = exponent.ok_or_else(|| exponent_limit().at(self.text, self.next.offset))?;
        self.advance()?;
        if open && !self.accept(&Token::Close)? {
            return Err(self.error(malformed));
        }
        Ok(exponent)
    }

    fn atom(&mut self) -> Result<Factor> {
        let factor = match &self.next.token {
            Token::Number(digits) => Factor::Number(number(digits)?),
            Token::Name(name) => Factor::SymbolPower(self.ring.position(name)?, 1),
            Token::Open => Factor::Operator(self.group()?),
            Token::End => return Err(self.error("the text ends where a term is expected")),
            _ => return Err(self.error("expected a number, a symbol or a parenthesis")),
        };
        self.advance()?;
        Ok(factor)
    }

    /// Reads up to the closing parenthesis.
    fn group(&mut self) -> Result<Operator> {
        if self.depth == MAX_DEPTH {
            return Err(Error::limit(format!("parentheses nest past the limit of {MAX_DEPTH}")));
        }
        self.depth += 1;
        self.advance()?;
        let operator = self.sum()?;
        self.depth -= 1;
        match self.next.token {
            Token::Close => Ok(operator),
            _ => Err(Error::input("this parenthesis is never closed")),
        }
    }
}

fn number(text: &str) -> Result<BigRational> {
    if let Ok(small) = text.parse::<u64>() {
        return Ok(BigRational::from_integer(small.into()));
    }
    if text.len() > MAX_DIGITS {
        return Err(Error::limit(format!("a number exceeds the limit of {MAX_DIGITS} digits")));
    }
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let digits =
        format!("{whole}{decimals}").parse().map_err(|_| Error::input("a malformed number"))?;
    Ok(integer::ratio(digits, BigInt::from(10).pow(decimals.len() as u32)))
}
