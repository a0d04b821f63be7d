//! The types that callers see.

pub mod basis;
pub mod ideal;
pub mod minimal;
pub mod module;
pub mod options;
