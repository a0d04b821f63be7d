//! The values of `--timeout`, `--max-memory` and `--threads`.

use std::time::Duration;

use weyl_context::{Error, Result};

const MAX_THREADS: usize = 1024;
/// About thirty years, which any clock can add to the present.
const MAX_SECONDS: f64 = 1e9;

/// Splits `1.5G` into a positive number and its unit in lower case.
fn quantity(text: &str) -> Option<(f64, String)> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = text.trim()[number.len()..].to_lowercase();
    number.trim().parse().ok().filter(|&value| value > 0.0).map(|value| (value, unit))
}

/// Seconds, or a number with the unit `ms`, `s`, `m` or `h`.
pub fn parse_seconds(text: &str) -> Result<Duration> {
    let seconds = quantity(text).and_then(|(value, unit)| match unit.as_str() {
        "ms" => Some(value / 1000.0),
        "" | "s" => Some(value),
        "m" | "min" => Some(value * 60.0),
        "h" => Some(value * 3600.0),
        _ => None,
    });
    let seconds =
        seconds.ok_or_else(|| Error::input("a timeout is a positive number of seconds"))?;
    Ok(Duration::from_secs_f64(seconds.min(MAX_SECONDS)))
}

/// Bytes, or a number with the unit `K`, `M`, `G` or `T` (powers of 1024).
pub fn parse_size(text: &str) -> Result<u64> {
    let bytes = quantity(text).and_then(|(value, unit)| {
        let letter = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
        let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == letter)?;
        Some((value * 1024f64.powi(power as i32)) as u64)
    });
    bytes.ok_or_else(|| Error::input("a memory limit is a positive size such as 500M or 8G"))
}

/// A number of threads, where 0 means one for each core.
pub fn parse_threads(text: &str) -> Result<usize> {
    let count = text.parse().ok().filter(|&count| count <= MAX_THREADS);
    count.ok_or_else(|| Error::input(format!("the number of threads is at most {MAX_THREADS}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_understood() {
        assert_eq!(parse_seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(parse_seconds("2m"), Ok(Duration::from_secs(120)));
        assert_eq!(parse_seconds("1e400"), Ok(Duration::from_secs(1_000_000_000)));
        assert_eq!(parse_size("1.5 GiB"), Ok(3 << 29));
        assert_eq!(parse_size("500mb"), Ok(500 << 20));
        for text in ["", "-1", "0", "nan", "5x"] {
            assert!(parse_seconds(text).is_err() && parse_size(text).is_err(), "{text}");
        }
    }
}
