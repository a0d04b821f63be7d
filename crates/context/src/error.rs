use std::fmt;
use std::time::Duration;

/// The result of anything that can be refused or stopped.
pub type Result<T> = std::result::Result<T, Error>;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, or makes no sense for the request.
    #[error("{message}{}", place.as_ref().map(Place::to_string).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The cause.
        message: String,
        /// Where in a text it is, if the input was text.
        place: Option<Place>,
    },
    /// The input is well formed, but a hypothesis of the method does not hold.
    #[error("{message}")]
    #[non_exhaustive]
    Hypothesis {
        /// The hypothesis that fails.
        message: String,
    },
    /// The input or the answer is past a size limit.
    #[error("{message}{}", place.as_ref().map(Place::to_string).unwrap_or_default())]
    #[non_exhaustive]
    Limit {
        /// The limit and what exceeds it.
        message: String,
        /// Where in a text it is, if the input was text.
        place: Option<Place>,
    },
    /// The time limit was reached.
    #[error("the time limit of {} s was reached", limit.as_secs_f64())]
    #[non_exhaustive]
    Timeout {
        /// The limit.
        limit: Duration,
    },
    /// The memory limit was reached, or would be.
    #[error("{message}")]
    #[non_exhaustive]
    Memory {
        /// The limit, and the estimated need if there is one.
        message: String,
    },
    /// The computation was cancelled.
    #[error("interrupted")]
    Interrupted,
    /// A result failed its own check, so it is withheld.
    #[error("internal error: {message}; this is a bug in weylkit")]
    #[non_exhaustive]
    Internal {
        /// The check that failed.
        message: String,
    },
}

impl Error {
    /// An [`Error::Input`].
    #[doc(hidden)]
    pub fn input(message: impl Into<String>) -> Error {
        Error::Input { message: message.into(), place: None }
    }

    /// An [`Error::Hypothesis`].
    #[doc(hidden)]
    pub fn hypothesis(message: impl Into<String>) -> Error {
        Error::Hypothesis { message: message.into() }
    }

    /// An [`Error::Limit`].
    #[doc(hidden)]
    pub fn limit(message: impl Into<String>) -> Error {
        Error::Limit { message: message.into(), place: None }
    }

    /// An [`Error::Internal`].
    #[doc(hidden)]
    pub fn internal(message: impl Into<String>) -> Error {
        Error::Internal { message: message.into() }
    }

    /// Points an input or limit error that has no place yet at the byte `offset` of `text`.
    #[must_use]
    #[doc(hidden)]
    pub fn at(mut self, text: &str, offset: usize) -> Error {
        if let Error::Input { place, .. } | Error::Limit { place, .. } = &mut self {
            place.get_or_insert_with(|| Place::new(text, offset));
        }
        self
    }

    /// The exit code of `weyl` for this error: 2 for bad input, 3 for a limit, 130 for an
    /// interruption and 1 for a bug.
    pub fn exit_code(&self) -> u8 {
        match self {
            Error::Input { .. } | Error::Hypothesis { .. } => 2,
            Error::Limit { .. } | Error::Timeout { .. } | Error::Memory { .. } => 3,
            Error::Interrupted => 130,
            Error::Internal { .. } => 1,
        }
    }
}

/// A position in a text. It displays as the line and column, then the text with a caret below.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    line: usize,
    column: usize,
    before: String,
    after: String,
}

impl Place {
    /// Characters shown on each side of the position.
    const MARGIN: usize = 36;

    fn new(text: &str, offset: usize) -> Place {
        let offset = (0..=offset.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let (head, tail) = text.split_at(offset);
        let left = head.rsplit('\n').next().unwrap_or("");
        let right = tail.lines().next().unwrap_or("");
        let column = left.chars().count();
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        Place {
            line: head.matches('\n').count() + 1,
            column: column + 1,
            before: left.chars().skip(column.saturating_sub(Self::MARGIN)).map(printable).collect(),
            after: right.chars().take(Self::MARGIN).map(printable).collect(),
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Place { line, column, before, after } = self;
        let indent = " ".repeat(before.chars().count());
        write!(f, " (line {line}, column {column})\n    {before}{after}\n    {indent}^")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_counts_characters_and_draws_a_caret() {
        let text = "x\n∂x + q*y\nz";
        let error = Error::input("unknown symbol").at(text, text.find('q').unwrap());
        assert_eq!(
            error.to_string(),
            "unknown symbol (line 2, column 6)\n    ∂x + q*y\n         ^"
        );
    }
}
