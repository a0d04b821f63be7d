//! Cones, polytopes, fans and standard pairs, all in exact arithmetic.

mod bits;
pub mod cone;
mod fan;
mod fiber;
pub mod lp;
mod polytope;
mod semigroup;
mod standard_pairs;

pub use bits::Bits;
pub use fan::{Fan, FanCone, Symmetry};
pub use fiber::{FiberScale, fiber_polytope, mixed_fiber_polytope, secondary_polytope};
pub use polytope::Polytope;
pub use semigroup::{Facet, HilbertBasis, Semigroup};
pub use standard_pairs::{StandardPair, standard_pairs};
