//! Dense polynomials in one variable, over F_p and over Q. Coefficients are listed from the
//! constant term up.

mod factor;
mod hensel;
mod integral;
mod modular;
mod modular_factor;
mod rational;
#[cfg(test)]
mod tests;

pub use factor::Factorization;
pub use modular::ModularPolynomial;
pub use rational::UnivariatePolynomial;

/// Derives the operators on values from those on references.
macro_rules! operators_by_value {
    ($type:ty: $($trait:ident $method:ident),*) => {$(
        impl std::ops::$trait for $type {
            type Output = $type;
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
    )*};
}
operators_by_value!(ModularPolynomial: Add add, Sub sub, Mul mul);
operators_by_value!(UnivariatePolynomial: Add add, Sub sub, Mul mul);
