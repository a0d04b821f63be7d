//! The exact value of a numeral.

use num_bigint::BigInt;
use num_rational::BigRational;
use weyl_arith::integer;
use weyl_context::{Error, Result};

/// The most digits in a number; reading one takes quadratic time.
const MAX_DIGITS: usize = 200_000;

pub(super) fn number(text: &str) -> Result<BigRational> {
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
