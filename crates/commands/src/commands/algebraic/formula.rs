//! Sums of monomials with fractional exponents, written as text and as LaTeX at once.

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use weyl_algebra::{Ring, Style};
use weyl_algebraic::Complex;
use weyl_context::Result;

use crate::{Report, Value};

#[derive(Clone, Default)]
pub struct Formula {
    text: String,
    latex: String,
}

impl Formula {
    pub fn new(text: impl Into<String>, latex: impl Into<String>) -> Formula {
        Formula { text: text.into(), latex: latex.into() }
    }

    pub fn symbols<S: AsRef<str>>(names: &[S]) -> Result<Vec<Formula>> {
        let latex = Style::latex(&Ring::polynomial(names)?).names;
        Ok(names
            .iter()
            .zip(latex)
            .map(|(name, latex)| Formula::new(name.as_ref(), latex))
            .collect())
    }

    /// The product of powers. It is empty if all exponents are 0.
    pub fn monomial(symbols: &[Formula], exponents: &[BigRational]) -> Formula {
        symbols
            .iter()
            .zip(exponents)
            .fold(Formula::default(), |product, (symbol, e)| product.times(&symbol.power(e)))
    }

    pub fn power(&self, exponent: &BigRational) -> Formula {
        let latex = format!("{}^{{{exponent}}}", self.latex);
        match exponent {
            e if e.is_zero() => Formula::default(),
            e if e.is_one() => self.clone(),
            e if e.is_integer() && e.is_positive() => {
                Formula::new(format!("{}^{e}", self.text), latex)
            }
            e => Formula::new(format!("{}^({e})", self.text), latex),
        }
    }

    pub fn times(mut self, factor: &Formula) -> Formula {
        let joined = !self.text.is_empty() && !factor.text.is_empty();
        self.push(if joined { "*" } else { "" }, if joined { " " } else { "" });
        self.append(factor);
        self
    }

    /// The formula between delimiters, which read the same in LaTeX.
    pub fn within(&self, open: &str, close: &str) -> Formula {
        let inner =
            |text: &str| format!("{open}{}{close}", if text.is_empty() { "1" } else { text });
        Formula::new(inner(&self.text), inner(&self.latex))
    }

    pub fn push(&mut self, text: &str, latex: &str) {
        self.text.push_str(text);
        self.latex.push_str(latex);
    }

    pub fn append(&mut self, other: &Formula) {
        self.push(&other.text, &other.latex);
    }

    /// Appends a term to a sum. An empty `monomial` is 1.
    pub fn add(&mut self, coefficient: &BigRational, monomial: &Formula) {
        let size = coefficient.abs();
        let number = match (size.is_one() && !monomial.text.is_empty(), size.is_integer()) {
            (true, _) => Formula::default(),
            (false, true) => Formula::new(size.to_string(), size.to_string()),
            (false, false) => Formula::new(
                size.to_string(),
                format!("\\frac{{{}}}{{{}}}", size.numer(), size.denom()),
            ),
        };
        match (self.text.is_empty(), coefficient.is_negative()) {
            (true, false) => {}
            (true, true) => self.push("-", "-"),
            (false, false) => self.push(" + ", "\n+ "),
            (false, true) => self.push(" - ", "\n- "),
        }
        self.append(&number.times(monomial));
    }

    /// Appends a term with a floating-point coefficient to a sum.
    pub fn add_complex(&mut self, coefficient: Complex, monomial: &Formula) {
        let text = coefficient.to_string();
        let (sign, size) = match text.strip_prefix('-') {
            _ if text.contains(' ') => (1, format!("({text})")),
            Some(size) => (-1, size.to_owned()),
            None => (1, text),
        };
        let latex = format!("\\text{{{}}}", size.replace('*', "").replace('I', "i"));
        let number = if size == "1" { Formula::default() } else { Formula::new(size, latex) };
        self.add(&BigRational::from_integer(sign.into()), &number.times(monomial));
    }
}

/// The empty sum is 0.
impl From<Formula> for Value {
    fn from(formula: Formula) -> Value {
        match formula.text.is_empty() {
            true => Value::Formula { text: "0".into(), latex: "0".into() },
            false => Value::Formula { text: formula.text, latex: formula.latex },
        }
    }
}

/// A complex number for programs.
pub fn complex(value: Complex) -> Report {
    Report::record().with("re", value.re).with("im", value.im)
}
