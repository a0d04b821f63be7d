//! Jobs written as JSON, and the file of their results. `weyl batch` and Python share them.

mod job;
mod journal;

pub use job::{Call, Job};
pub use journal::{Journal, Outcome};
