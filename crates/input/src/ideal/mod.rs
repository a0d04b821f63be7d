//! Ideals, as people and other systems write them.

use weyl_algebra::{Operator, Ring};
use weyl_context::{Context, Result};

/// What is known of the ring before an ideal is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Declarations {
    /// The variables that have derivations. `None` takes them from the text.
    pub variables: Option<Vec<String>>,
    /// The variables that commute with everything.
    pub central: Vec<String>,
    /// The characteristic, if it is not 0.
    pub modulus: Option<u64>,
}

/// Reads the generators of a left ideal, and gives them with their Weyl algebra.
pub fn read_ideal(
    text: &str,
    declarations: &Declarations,
    context: &Context,
) -> Result<(Ring, Vec<Operator>)> {
    let mut ring = match &declarations.variables {
        Some(variables) => Ring::new(variables, &declarations.central)?,
        None => Ring::infer(text, &declarations.central)?,
    };
    if let Some(prime) = declarations.modulus {
        ring = ring.with_modulus(prime)?;
    }
    read_operators(text, &ring, context).map(|generators| (ring, generators))
}

/// Reads commutative polynomials, in `variables` or else in those of the text, sorted naturally.
pub fn read_polynomials(
    text: &str,
    variables: Option<&[String]>,
    context: &Context,
) -> Result<(Ring, Vec<Operator>)> {
    let ring = match variables {
        Some(variables) => Ring::polynomial(variables)?,
        None => Ring::polynomial(&weyl_algebra::parse::names(text)?)?,
    };
    read_operators(text, &ring, context).map(|polynomials| (ring, polynomials))
}

/// Reads operators of a known ring.
pub fn read_operators(text: &str, ring: &Ring, context: &Context) -> Result<Vec<Operator>> {
    ring.parse_list(text, context)
}
