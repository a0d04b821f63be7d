//! The commands of weyl: arguments, input and rendering.
