//! Monomials packed into a few words.
//!
//! A monomial holds its weights and its exponents in bit fields, in the sequence in which the
//! order reads them; fields that grevlex reads in reverse are stored complemented. So monomials
//! compare as arrays of words, and multiply by adding words. The top bit of each field is a guard:
//! it shows overflow after a product, and a borrow in a test for divisibility. A computation
//! starts with narrow fields, and starts again with wider ones if they overflow.

mod convert;
mod frame;
mod layout;
mod monomial;

pub use convert::Polynomial;
pub use frame::Frame;
pub use layout::Layout;
pub use monomial::Monomial;
use weyl_context::{Error, Result};

/// Why work on packed monomials ended early.
#[derive(Debug)]
pub enum Stop {
    /// A field is too narrow.
    Overflow,
    /// Buchberger's algorithm used up its allowance: the problem is not tiny.
    Allowance,
    /// The images modulo two primes disagree, or a proof has failed.
    Unlucky,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Error(error)
    }
}

pub type Attempt<T> = std::result::Result<T, Stop>;

/// Work that can be done with monomials of any size.
pub trait Task {
    type Output;
    fn run<M: Monomial>(&self, layout: &Layout<M>) -> Attempt<Self::Output>;
}

/// The widest exponent field, guard included.
const MAX_BITS: u32 = 32;

/// Runs `task` with the narrowest monomials that suffice, given the largest input degree.
pub fn run<T: Task>(frame: &Frame, degree: u64, task: &T) -> Result<T::Output> {
    let mut least = (degree.saturating_mul(4).max(31).ilog2() + 2).min(MAX_BITS);
    loop {
        let needed = frame.words(least).ok_or_else(overflow)?;
        let words = [2, 4].into_iter().find(|&words| words >= needed).unwrap_or(needed);
        let fits = |&bits: &u32| frame.words(bits).is_some_and(|needed| needed <= words);
        let bits = (least..=MAX_BITS).take_while(fits).last().unwrap_or(least);
        let attempt = match words {
            2 => Layout::<[u64; 2]>::new(frame, bits, words).and_then(|layout| task.run(&layout)),
            4 => Layout::<[u64; 4]>::new(frame, bits, words).and_then(|layout| task.run(&layout)),

            _ => Layout::<Vec<u64>>::new(frame, bits, words).and_then(|layout| task.run(&layout)),
        };
        match attempt {
            Ok(output) => return Ok(output),
            Err(Stop::Error(error)) => return Err(error),
            Err(Stop::Overflow) if bits < MAX_BITS => least = (bits + bits / 2).min(MAX_BITS),
            Err(Stop::Overflow) => return Err(overflow()),
            Err(Stop::Allowance | Stop::Unlucky) => {
                return Err(Error::internal("no engine took the problem over"));
            }
        }
    }
}

fn overflow() -> Error {
    Error::limit("an exponent or a weighted degree in the computation exceeds the limit of 2^31")
}
