//! Gröbner bases in the Weyl algebra, GKZ hypergeometric systems and D-module tools.

pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use weyl_algebra::{Operator, Order, Ring, Term};
pub use weyl_algebraic::{
    BinomialSolutions, Bracket, Complex, DifferentialEquation, LeadingFactors, MellinReport,
    NumberField, NumericRoot, NumericRoots, NumericRootsOptions, PuiseuxBranch, PuiseuxExpansion,
    PuiseuxOptions, PuiseuxTerm, Radical, RootSegment, RootSeries, RootTerm, RootTriangulation,
    bracket_series, cyclic_roots, differential_equation, initial_system, newton_polytope,
    numeric_roots, parse_system, prevariety, puiseux_in_cone, puiseux_series, solve_binomials,
};
pub use weyl_arith::matrix::Matrix;
pub use weyl_arith::univariate::{Factorization, UnivariatePolynomial};
pub use weyl_context::{Canceller, Certainty, Context, Error, Place, Progress, Result};
pub use weyl_dmodule::{
    BFunction, BernsteinMethod, BernsteinSato, Dimension, OperatorMatrix, Pfaffian, Presentation,
    Rank, RationalFunction, Series, SeriesOptions, SeriesSolution, SeriesTerm, StandardMonomials,
    annihilator, annihilator_of_power, b_function, bernstein_sato, bernstein_sato_with,
    characteristic_ideal, dimension, indicial_polynomial, integration_ideal, integration_module,
    pfaffian, pfaffian_at, rank, restriction_ideal, restriction_module, series, singular_locus,
    standard_monomials,
};
pub use weyl_gkz::{
    Creation, CreationChain, Fiber, Gkz, GkzMethod, NormalIndicial, Number, Optimum, ParameterIdeal,
};

pub use weyl_groebner::{
    Algorithm, Basis, BasisOptions, Cofactors, Homogenization, Ideal, ModuleBasis, ModuleOrder,
    Submodule,
};
pub use weyl_input::{ReadOptions, decode_text, read_ideal, read_matrix, read_polynomials};
pub use weyl_polyhedra::{
    Facet, Fan, FanCone, FiberScale, HilbertBasis, Polytope, Semigroup, Symmetry, fiber_polytope,
    mixed_fiber_polytope, secondary_polytope,
};
