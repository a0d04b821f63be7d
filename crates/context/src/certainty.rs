use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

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

/// The least certainty among the steps of a computation, which may be part of a larger one.
pub(crate) struct Ledger {
    has_doubt: AtomicBool,
    outer: Option<Arc<Ledger>>,
}

impl Ledger {
    pub fn within(outer: Option<Arc<Ledger>>) -> Ledger {
        Ledger { has_doubt: AtomicBool::new(false), outer }
    }

    pub fn enter(&self, certainty: Certainty) {
        if certainty != Certainty::Proved {
            self.has_doubt.store(true, Relaxed);
            self.outer.iter().for_each(|outer| outer.enter(certainty));
        }
    }

    pub fn certainty(&self) -> Certainty {
        if self.has_doubt.load(Relaxed) { Certainty::Probabilistic } else { Certainty::Proved }
    }
}
