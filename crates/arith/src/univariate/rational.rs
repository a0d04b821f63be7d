//! Q[x], kept as integer coefficients over one denominator so that arithmetic needs few gcds.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{ModularPolynomial, integral};
use crate::field::PrimeField;
use crate::integer;

/// A polynomial in one variable over Q.
///
/// ```
/// # use weyl_arith::univariate::UnivariatePolynomial;
/// # use weyl_context::Context;
/// let f = UnivariatePolynomial::from_integers([-2, -4, 1, 2]);
/// assert_eq!(f.to_string_in("t"), "2*t^3 + t^2 - 4*t - 2");
/// assert_eq!(f.factor(&Context::new())?.to_string_in("t"), "2*(t + 1/2)*(t^2 - 2)");
/// # Ok::<(), weyl_context::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UnivariatePolynomial {
    /// The last one is not zero.
    numerators: Vec<BigInt>,
    /// Positive, and coprime to the gcd of the numerators.
    denominator: BigInt,
}

impl UnivariatePolynomial {
    /// The polynomial with these coefficients, from the constant term up.
    pub fn new(coefficients: &[BigRational]) -> Self {
        let (numerators, denominator) = integer::clear_denominators(coefficients);
        Self::over(numerators, denominator)
    }

    /// The polynomial with these integer coefficients, from the constant term up.
    pub fn from_integers<T: Into<BigInt>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        Self::over(coefficients.into_iter().map(Into::into).collect(), BigInt::one())
    }

    fn over(numerators: Vec<BigInt>, mut denominator: BigInt) -> Self {
        let mut numerators = integral::trimmed(numerators);
        let common = integer::content([&denominator].into_iter().chain(&numerators));
        let divisor = if denominator.is_negative() { -common } else { common };
        if !divisor.is_one() {
            numerators.iter_mut().chain([&mut denominator]).for_each(|c| *c /= &divisor);
        }
        Self { numerators, denominator }
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::over(Vec::new(), BigInt::one())
    }

    /// The constant 1.
    pub fn one() -> Self {
        Self::from_integers([1])
    }

    /// A constant polynomial.
    pub fn constant(value: &BigRational) -> Self {
        Self::new(std::slice::from_ref(value))
    }

    /// x − root.
    pub fn linear(root: &BigRational) -> Self {
        Self::over(vec![-root.numer(), root.denom().clone()], root.denom().clone())
    }

    /// The product of the x − root.
    pub fn from_roots<'a>(roots: impl IntoIterator<Item = &'a BigRational>) -> Self {
        let product = roots.into_iter().fold(vec![BigInt::one()], |product, root| {
            integral::product(&[-root.numer(), root.denom().clone()], &product)
        });
        Self::from_integers(product).monic()
    }

    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.numerators.len().checked_sub(1)
    }

    /// Whether it is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    /// Whether it is zero or of degree zero.
    pub fn is_constant(&self) -> bool {
        self.numerators.len() <= 1
    }

    /// The coefficient of x^power.
    pub fn coefficient(&self, power: usize) -> BigRational {
        let numerator = self.numerators.get(power).cloned().unwrap_or_default();
        integer::ratio(numerator, self.denominator.clone())
    }

    /// The coefficients from the constant term up to the leading one; none for zero.
    pub fn coefficients(&self) -> Vec<BigRational> {
        (0..self.numerators.len()).map(|power| self.coefficient(power)).collect()
    }

    /// The coefficient of the highest power; zero for zero.
    pub fn leading_coefficient(&self) -> BigRational {
        self.coefficient(self.degree().unwrap_or(0))
    }

    /// The coefficients times [`Self::denominator`].
    #[doc(hidden)]
    pub fn numerators(&self) -> &[BigInt] {
        &self.numerators
    }

    /// The least common denominator of the coefficients.
    #[doc(hidden)]
    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The image over F_p, unless p divides a denominator.
    #[doc(hidden)]
    pub fn modulo(&self, field: PrimeField) -> Option<ModularPolynomial> {
        let unit = field.inv(field.of_integer(&self.denominator));
        (unit != 0).then(|| ModularPolynomial::of_integers(field, &self.numerators).scale(unit))
    }

    /// The product with a number.
    #[must_use]
    pub fn scale(&self, factor: &BigRational) -> Self {
        let numerators = self.numerators.iter().map(|c| c * factor.numer()).collect();
        Self::over(numerators, &self.denominator * factor.denom())
    }

    /// The multiple with leading coefficient 1; zero stays zero.
    #[must_use]
    pub fn monic(&self) -> Self {
        let leading = self.numerators.last().cloned().unwrap_or_else(BigInt::one);
        Self::over(self.numerators.clone(), leading)
    }

    /// The multiple with coprime integer coefficients and a positive leading one.
    #[must_use]
    pub fn primitive(&self) -> Self {
        Self::from_integers(integral::primitive(&self.numerators))
    }

    /// The power.
    #[must_use]
    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::one(), |power, _| power * self)
    }

    /// The derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self::over(integral::derivative(&self.numerators), self.denominator.clone())
    }

    /// The value at a point.
    pub fn evaluate(&self, point: &BigRational) -> BigRational {
        self.compose(&Self::constant(point)).coefficient(0)
    }

    /// f(inner).
    #[must_use]
    pub fn compose(&self, inner: &Self) -> Self {
        let (mut value, mut scale) = (Vec::new(), BigInt::one());
        for c in self.numerators.iter().rev() {
            scale *= &inner.denominator;
            value = integral::product(&inner.numerators, &value);
            value.resize(value.len().max(1), BigInt::zero());
            value[0] += c * &scale;
        }
        Self::over(value, scale * &self.denominator)
    }

    /// f(x + offset).
    #[must_use]
    pub fn shift(&self, offset: &BigRational) -> Self {
        self.compose(&Self::linear(&-offset))
    }

    /// Quotient and remainder; `None` if the divisor is zero.
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let leading = divisor.numerators.last()?;
        // Invariant: scale·numerators = quotient·divisor's numerators + rest.
        let (mut rest, mut quotient) = (self.numerators.clone(), Vec::<BigInt>::new());
        let mut scale = BigInt::one();
        while let Some(offset) = rest.len().checked_sub(divisor.numerators.len()) {
            let top = rest.pop()?;
            let (digit, factor) = integer::ratio(top, leading.clone()).into_raw();
            if !factor.is_one() {
                let all = rest.iter_mut().chain(&mut quotient).chain([&mut scale]);
                all.for_each(|c| *c *= &factor);
            }
            let pairs = rest[offset..].iter_mut().zip(&divisor.numerators);
            pairs.for_each(|(target, c)| *target -= c * &digit);
            quotient.push(digit);
        }
        let quotient = quotient.into_iter().rev().map(|c| c * &divisor.denominator).collect();
        let denominator = scale * &self.denominator;
        Some((Self::over(quotient, denominator.clone()), Self::over(rest, denominator)))
    }

    /// The quotient, if the divisor is not zero and leaves no remainder.
    pub fn exact_quotient(&self, divisor: &Self) -> Option<Self> {
        self.div_rem(divisor).filter(|(_, rest)| rest.is_zero()).map(|(quotient, _)| quotient)
    }

    /// The monic greatest common divisor; zero if both are zero.
    #[must_use]
    pub fn gcd(&self, other: &Self) -> Self {
        Self::from_integers(integral::gcd(&self.numerators, &other.numerators)).monic()
    }

    /// The monic least common multiple; zero if either is zero.
    #[must_use]
    pub fn lcm(&self, other: &Self) -> Self {
        let part = self.exact_quotient(&self.gcd(other));
        part.map_or_else(Self::zero, |part| (part * other).monic())
    }

    /// Monic, squarefree, coprime factors with their multiplicities, which ascend.
    pub fn squarefree_decomposition(&self) -> Vec<(Self, usize)> {
        let parts = integral::squarefree_decomposition(&self.numerators).into_iter();
        parts
            .map(|(part, multiplicity)| (Self::from_integers(part).monic(), multiplicity))
            .collect()
    }

    /// The expanded text, such as `t^2 - 1/2*t + 3`.
    pub fn to_string_in(&self, variable: &str) -> String {
        let mut text = String::new();
        let terms = self.coefficients().into_iter().enumerate().rev();
        for (power, c) in terms.filter(|(_, c)| !c.is_zero()) {
            text += match (text.is_empty(), c.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let size = c.abs();
            let factor = if size.is_one() { String::new() } else { format!("{size}*") };
            text += &match power {
                0 => size.to_string(),
                1 => format!("{factor}{variable}"),
                _ => format!("{factor}{variable}^{power}"),
            };
        }
        if text.is_empty() { "0".into() } else { text }
    }

    fn plus(&self, other: &Self, sign: i32) -> Self {
        let common = integer::lcm(&self.denominator, &other.denominator);
        let (u, v) = (&common / &self.denominator, &common / &other.denominator * sign);
        Self::over(integral::combination(&u, &self.numerators, &v, &other.numerators), common)
    }
}

impl fmt::Display for UnivariatePolynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_string_in("x"))
    }
}

impl Add for &UnivariatePolynomial {
    type Output = UnivariatePolynomial;
    fn add(self, other: Self) -> UnivariatePolynomial {
        self.plus(other, 1)
    }
}

impl Sub for &UnivariatePolynomial {
    type Output = UnivariatePolynomial;
    fn sub(self, other: Self) -> UnivariatePolynomial {
        self.plus(other, -1)
    }
}

impl Neg for &UnivariatePolynomial {
    type Output = UnivariatePolynomial;
    fn neg(self) -> UnivariatePolynomial {
        self.scale(&-BigRational::one())
    }
}

impl Mul for &UnivariatePolynomial {
    type Output = UnivariatePolynomial;
    fn mul(self, other: Self) -> UnivariatePolynomial {
        let numerators = integral::product(&self.numerators, &other.numerators);
        UnivariatePolynomial::over(numerators, &self.denominator * &other.denominator)
    }
}
