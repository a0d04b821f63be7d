//! Weyl algebras and their operators.
