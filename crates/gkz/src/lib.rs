//! GKZ hypergeometric systems and integer programs.
//!
//! Everything starts from [`Gkz`]. The mathematics is that of Saito, Sturmfels and Takayama,
//! *Hypergeometric polynomials and integer programming* (1999), cited as SST.

mod families;
mod lattice;
mod number;
mod system;
mod toric;

pub use number::Number;
pub use system::Gkz;
