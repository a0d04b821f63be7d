//! GKZ hypergeometric systems and integer programs.
