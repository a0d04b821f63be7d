//! Algebraic functions and Puiseux series.
