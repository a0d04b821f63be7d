//! Exact numbers as arguments.

use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_arith::int::Int;
use weyl_context::{Error, Result};

/// An exact number: parameters, costs and points may be slices of any of these types.
pub trait Number {
    /// The number as a fraction.
    fn to_rational(&self) -> BigRational;
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            fn to_rational(&self) -> BigRational {
                BigRational::from_integer(self.clone().into())
            }
        }
    )*};
}
integers!(i32, i64, u32, u64, usize, BigInt);

impl Number for BigRational {
    fn to_rational(&self) -> BigRational {
        self.clone()
    }
}

/// The vector `name` as fractions. It needs an entry for each of `length` rows or columns.
pub(crate) fn vector(
    entries: &[impl Number],
    name: &str,
    length: usize,
    each: &str,
) -> Result<Vec<BigRational>> {
    if entries.len() != length {
        let noun = if length == 1 { "entry" } else { "entries" };
        return Err(Error::input(format!(
            "{name} needs {length} {noun}, one for each {each} of the matrix, not {}",
            entries.len()
        )));
    }
    Ok(entries.iter().map(Number::to_rational).collect())
}

/// The vector, if all its entries are integers.
pub(crate) fn integral(vector: &[BigRational]) -> Option<Vec<Int>> {
    vector.iter().map(|entry| entry.is_integer().then(|| entry.to_integer().into())).collect()
}

pub(crate) fn fraction(value: &Int) -> BigRational {
    BigRational::from_integer(value.to_big())
}

/// A vector as `(1, -2, 1/2)`, for messages.
pub(crate) fn tuple<T: ToString>(vector: &[T]) -> String {
    format!("({})", vector.iter().map(T::to_string).collect::<Vec<_>>().join(", "))
}
