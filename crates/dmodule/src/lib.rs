//! Algorithms for D-modules.
