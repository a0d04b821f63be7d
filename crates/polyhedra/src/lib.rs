//! Cones, polytopes, fans and standard pairs.
