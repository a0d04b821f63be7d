//! Gröbner bases of left ideals and modules.
