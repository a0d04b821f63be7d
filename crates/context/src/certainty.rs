use std::fmt;

/// Whether a result is proved, or rests on random choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Certainty {
    /// Every step was exact, or the result was verified exactly.
    Proved,
    /// Right unless random primes or vectors were unlucky, which is very unlikely.
    Probabilistic,
}

impl Certainty {
    /// The certainty of a result that depends on two others.
    #[must_use]
    pub fn and(self, other: Certainty) -> Certainty {
        if self == Certainty::Proved { other } else { self }
    }
}

impl fmt::Display for Certainty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Certainty::Proved => "proved",
            Certainty::Probabilistic => "probabilistic",
        })
    }
}
