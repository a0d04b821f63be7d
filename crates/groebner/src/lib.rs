//! Gröbner bases of left ideals and submodules, over Q and F_p.
//!
//! A request from `api` becomes a `Problem`, whose terms are `packed` into words. `buchberger`
//! solves tiny problems exactly. Larger ones go to `f4`, which builds matrices for `linalg` modulo
//! primes; `lift` replays its trace at more primes, reconstructs the answer and can prove it.

mod api;
mod buchberger;
mod erased;
mod f4;
mod lift;
mod linalg;
mod packed;
mod pairs;
mod problem;

pub use api::basis::{Basis, Cofactors};
pub use api::ideal::Ideal;
pub use api::minimal::MinimalPolynomial;
pub use api::module::{ModuleBasis, ModuleOrder, Submodule};
pub use api::options::{Algorithm, BasisOptions, Homogenization};
