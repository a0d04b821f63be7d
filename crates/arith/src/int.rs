//! An integer that lives in a machine word while it fits, and vectors of them.
//!
//! Lattice and polyhedral computations nearly always stay within a word, but nothing bounds them
//! in advance. [`Int`] makes them exact without allocating in the common case.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Rem, Sub, SubAssign};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use weyl_context::{Error, Result};

use crate::integer;

/// An integer of any size. `/` and `%` truncate, as Rust's do.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Int(Repr);

/// A value that fits in an `i64` is always `Word`, so that equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Word(i64),
    Long(Box<BigInt>),
}
use Repr::{Long, Word};

impl Int {
    pub const ZERO: Int = Int(Word(0));
    pub const ONE: Int = Int(Word(1));

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Word(0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Word(1))
    }

    /// −1, 0 or 1.
    #[inline]
    pub fn sign(&self) -> i32 {
        match &self.0 {
            Word(word) => word.signum() as i32,
            Long(long) => 1 - 2 * i32::from(long.is_negative()),
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.sign() > 0
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.sign() < 0
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Word(word) = self.0 { Some(word) } else { None }
    }

    pub fn to_big(&self) -> BigInt {
        self.big().into_owned()
    }

    fn big(&self) -> Cow<'_, BigInt> {
        match &self.0 {
            Word(word) => Cow::Owned(BigInt::from(*word)),
            Long(long) => Cow::Borrowed(long),
        }
    }

    #[cold]
    #[inline(never)]
    fn long_path(&self, other: &Int, operation: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        operation(&self.big(), &other.big()).into()
    }

    /// The greatest common divisor, never negative.
    pub fn gcd(&self, other: &Int) -> Int {
        match (&self.0, &other.0) {
            (Word(a), Word(b)) if *a != i64::MIN && *b != i64::MIN => Int(Word(a.gcd(b))),
            _ => self.long_path(other, integer::gcd),
        }
    }

    /// (g, s, t) with g = s·self + t·other the gcd, and s and t small.
    pub fn bezout(&self, other: &Int) -> (Int, Int, Int) {
        let mut old = (self.clone(), Int::ONE, Int::ZERO);
        let mut new = (other.clone(), Int::ZERO, Int::ONE);
        while !new.0.is_zero() {
            let q = &old.0 / &new.0;
            let next = (&old.0 - &q * &new.0, &old.1 - &q * &new.1, &old.2 - &q * &new.2);
            old = std::mem::replace(&mut new, next);
        }
        if old.0.is_negative() { (-old.0, -old.1, -old.2) } else { old }
    }

    /// The quotient rounded down.
    pub fn div_floor(&self, divisor: &Int) -> Int {
        match (&self.0, &divisor.0) {
            (Word(a), Word(b)) if *a != i64::MIN => Int(Word(Integer::div_floor(a, b))),
            _ => self.long_path(divisor, Integer::div_floor),
        }
    }

    /// The remainder with the sign of the divisor.
    pub fn mod_floor(&self, divisor: &Int) -> Int {
        self - self.div_floor(divisor) * divisor
    }

    /// The quotient rounded to a nearest integer.
    pub fn div_round(&self, divisor: &Int) -> Int {
        (self + self + divisor).div_floor(&(divisor + divisor))
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(word: i64) -> Int {
        Int(Word(word))
    }
}

impl From<BigInt> for Int {
    fn from(long: BigInt) -> Int {
        Int(long.to_i64().map_or_else(|| Long(Box::new(long)), Word))
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (&self.0, &other.0) {
            (Word(a), Word(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.big(), f)
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $checked:ident),*) => {$(
        impl $name<&Int> for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                if let (Word(a), Word(b)) = (&self.0, &other.0)
                    && let Some(word) = a.$checked(*b)
                {
                    return Int(Word(word));
                }
                self.long_path(other, |a, b| a.$method(b))
            }
        }
        operators!(@forward $name $method Int, Int);
        operators!(@forward $name $method Int, &Int);
        operators!(@forward $name $method &Int, Int);
    )*};
    (@forward $name:ident $method:ident $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Int;
            #[inline]
            fn $method(self, other: $right) -> Int {
                <&Int as $name<&Int>>::$method(&self, &other)
            }
        }
    };
}
operators!(
    Add add checked_add, Sub sub checked_sub, Mul mul checked_mul,
    Div div checked_div, Rem rem checked_rem
);

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

impl AddAssign<&Int> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Int) {
        *self = &*self + other;
    }
}

impl SubAssign<&Int> for Int {
    #[inline]
    fn sub_assign(&mut self, other: &Int) {
        *self = &*self - other;
    }
}

/// A vector of words or `BigInt`s as one of [`Int`]s.
pub fn ints<T: Clone + Into<Int>>(vector: &[T]) -> Vec<Int> {
    vector.iter().cloned().map(Into::into).collect()
}

/// The vector in `BigInt`s.
pub fn bigs(vector: &[Int]) -> Vec<BigInt> {
    vector.iter().map(Int::to_big).collect()
}

/// The vector in words, or a limit error that names it as `what`.
pub fn words(vector: &[Int], what: &str) -> Result<Vec<i64>> {
    let too_large = || Error::limit(format!("an entry of {what} does not fit in 64 bits"));
    vector.iter().map(|entry| entry.to_i64().ok_or_else(too_large)).collect()
}

/// The unit vector of the given length.
pub fn unit(length: usize, index: usize) -> Vec<Int> {
    (0..length).map(|i| i64::from(i == index).into()).collect()
}

/// The scalar product, over the shorter length.
pub fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    for (x, y) in a.iter().zip(b) {
        sum += &(x * y);
    }
    sum
}

/// s·a + t·b.
pub fn combination(s: &Int, a: &[Int], t: &Int, b: &[Int]) -> Vec<Int> {
    a.iter().zip(b).map(|(x, y)| s * x + t * y).collect()
}

/// Subtracts factor·source from the target.
pub fn subtract_multiple(target: &mut [Int], factor: &Int, source: &[Int]) {
    if !factor.is_zero() {
        for (x, y) in target.iter_mut().zip(source).filter(|(_, y)| !y.is_zero()) {
            *x -= &(factor * y);
        }
    }
}

/// −a.
pub fn negated(a: &[Int]) -> Vec<Int> {
    a.iter().map(Neg::neg).collect()
}

/// The gcd of the entries; zero for the zero vector.
pub fn content(vector: &[Int]) -> Int {
    let mut divisor = Int::ZERO;
    for entry in vector {
        divisor = divisor.gcd(entry);
        if divisor.is_one() {
            break;
        }
    }
    divisor
}

/// The vector divided by the gcd of its entries.
pub fn primitive(mut vector: Vec<Int>) -> Vec<Int> {
    let divisor = content(&vector);
    if divisor > Int::ONE {
        vector.iter_mut().for_each(|entry| *entry = &*entry / &divisor);
    }
    vector
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_matches_bigint_at_the_word_boundary() {
        let edges = [0, 1, 2, 6, 1 << 32, (1 << 63) - 1, 1 << 63, (1 << 63) + 1, 3i128 << 90];
        let values: Vec<BigInt> = edges.iter().flat_map(|&e| [e.into(), (-e).into()]).collect();
        for a in &values {
            for b in &values {
                let (x, y) = (Int::from(a.clone()), Int::from(b.clone()));
                assert_eq!(
                    [&x + &y, &x - &y, &x * &y, x.gcd(&y), -&x],
                    [a + b, a - b, a * b, a.gcd(b), -a].map(Int::from)
                );
                assert_eq!(x.cmp(&y), a.cmp(b));
                let (g, s, t) = x.bezout(&y);
                assert_eq!((&g, &g), (&x.gcd(&y), &(s * &x + t * &y)));
                if !y.is_zero() {
                    assert_eq!(
                        [&x / &y, &x % &y, x.div_floor(&y), x.mod_floor(&y)],
                        [a / b, a % b, a.div_floor(b), a.mod_floor(b)].map(Int::from)
                    );
                    assert!((&x - x.div_round(&y) * &y).abs() * Int::from(2) <= y.abs());
                }
            }
        }
    }
}
