use num_rational::BigRational;
use weyl_algebra::Ring;
use weyl_arith::matrix::Matrix;
use weyl_context::{Certainty, Context, Error, Result};
use weyl_groebner::Ideal;
use weyl_input::ReadOptions;

use super::matrix::{ALPHA_HELP, MATRIX_HELP};
use super::{List, SourceArgs, check_alpha, read_matrix};
use crate::Report;

// A left ideal: generators, or a GKZ system.
#[derive(clap::Args, Clone, Debug)]
pub struct IdealArgs {
    #[command(flatten)]
    pub source: SourceArgs,
    /// The variables, such as x,y; their derivations are dx, dy [default: those in the input]
    #[arg(long, value_name = "NAMES")]
    pub vars: Option<List<String>>,
    /// Variables that commute with everything, such as s,u
    #[arg(long, value_name = "NAMES")]
    pub central: Option<List<String>>,
    /// Read dx*x as the term x*dx, as Risa/Asir prints it, and not as a product
    #[arg(long, conflicts_with = "matrix")]
    pub commuting: bool,
    #[arg(short = 'A', long, value_name = "MATRIX", help = MATRIX_HELP)]
    #[arg(conflicts_with_all = ["file", "expressions", "vars", "central"])]
    pub matrix: Option<String>,
    #[arg(long, value_name = "VECTOR", help = ALPHA_HELP, requires = "matrix")]
    #[arg(conflicts_with_all = ["file", "expressions"])]
    pub alpha: Option<List<BigRational>>,
}

/// A left ideal, as it was given.
#[derive(Clone, Debug)]
pub struct IdealInput {
    pub ideal: Ideal,
    pub ring: Ring,
    /// The matrix and the parameters, if it is a GKZ system.
    pub gkz: Option<(Matrix, Vec<BigRational>)>,
    inferred: bool,
}

impl IdealArgs {
    /// The matrix and the parameters of a GKZ system, for commands that need no generators then.
    /// Standard input can be read only once: call [`IdealArgs::read`] only if this is `None`.
    pub fn read_gkz(&self) -> Result<Option<(Matrix, Vec<BigRational>)>> {
        let Some(matrix) = self.matrix.as_deref().map(read_matrix).transpose()? else {
            return Ok(None);
        };
        let missing = || Error::input("a GKZ system needs --alpha, one parameter for each row");
        let alpha = self.alpha.as_deref().ok_or_else(missing)?;
        check_alpha(alpha, &matrix)?;
        Ok(Some((matrix, alpha.to_vec())))
    }

    pub fn read(&self, context: &Context) -> Result<IdealInput> {
        self.read_modulo(None, context)
    }

    /// The ideal over F_p, or over Q for `None`.
    pub fn read_modulo(&self, modulus: Option<u64>, context: &Context) -> Result<IdealInput> {
        let gkz = self.read_gkz()?;
        let ideal = match &gkz {
            Some((matrix, alpha)) => {
                let ideal = weyl_gkz::Gkz::new(matrix.clone())?.ideal(alpha, context)?;
                match modulus {
                    Some(prime) => ideal.to_ring(&ideal.ring().with_modulus(prime)?)?,
                    None => ideal,
                }
            }
            None if self.source.is_given() => {
                let mut options = ReadOptions::default();
                options.variables = self.vars.as_deref().map(<[_]>::to_vec);
                options.central = self.central.as_deref().unwrap_or_default().to_vec();
                (options.modulus, options.commuting) = (modulus, self.commuting);
                weyl_input::read_ideal(&self.source.read()?, &options, context)?
            }
            None => {
                let ways = "a FILE, - for standard input, -e TEXT, or -A MATRIX with --alpha";
                return Err(Error::input(format!("give an ideal: {ways}")));
            }
        };
        let inferred = gkz.is_none() && self.vars.is_none();
        Ok(IdealInput { ring: ideal.ring().clone(), ideal, gkz, inferred })
    }
}

impl IdealInput {
    /// An empty report, whose text says what variables were inferred.
    pub fn report(&self, certainty: Certainty) -> Report {
        let variables: Vec<&str> = self.ring.symbols().take(self.ring.pairs()).collect();
        if !self.inferred || variables.is_empty() {
            return Report::new(certainty);
        }
        Report::new(certainty).note(format!("inferred variables: {}", variables.join(", ")))
    }
}
