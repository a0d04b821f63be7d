//! GKZ hypergeometric systems and integer programs.
//!
//! Everything starts from [`Gkz`]. The mathematics is that of Saito, Sturmfels and Takayama,
//! *Hypergeometric polynomials and integer programming* (1999), cited as SST.

mod families;
mod fiber;
mod lattice;
mod number;
mod program;
mod system;
mod toric;

pub use fiber::Fiber;
pub use number::Number;
pub use program::Optimum;
pub use system::Gkz;
