use num_rational::BigRational;
use weyl_algebra::{Operator, Ring};
use weyl_arith::matrix::Matrix;
use weyl_context::{Certainty, Context, Error, Result};
use weyl_groebner::Ideal;
use weyl_input::Declarations;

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
    pub generators: Vec<Operator>,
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
        if let Some((matrix, alpha)) = self.read_gkz()? {
            let (mut ring, mut generators) = gkz_system(&matrix, &alpha, context)?;
            if let Some(prime) = modulus {
                ring = ring.with_modulus(prime)?;
                generators = generators.iter().map(|g| g.to_ring(&ring)).collect::<Result<_>>()?;
            }
            let ideal = Ideal::new(&ring, generators.clone())?;
            return Ok(IdealInput {
                ideal,
                ring,
                generators,
                gkz: Some((matrix, alpha)),
                inferred: false,
            });
        }
        if !self.source.is_given() {
            let ways = "a FILE, - for standard input, -e TEXT, or -A MATRIX with --alpha";
            return Err(Error::input(format!("give an ideal: {ways}")));
        }
        let mut declarations = Declarations::default();
        declarations.variables = self.vars.as_deref().map(<[_]>::to_vec);
        declarations.central = self.central.as_deref().unwrap_or_default().to_vec();
        declarations.modulus = modulus;
        let (ring, generators) =
            weyl_input::read_ideal(&self.source.read()?, &declarations, context)?;
        let ideal = Ideal::new(&ring, generators.clone())?;
        Ok(IdealInput { ideal, ring, generators, gkz: None, inferred: self.vars.is_none() })
    }
}

fn gkz_system(
    a: &Matrix,
    alpha: &[BigRational],
    context: &Context,
) -> Result<(Ring, Vec<Operator>)> {
    let ideal = weyl_gkz::Gkz::new(a.clone())?.ideal(alpha, context)?;
    Ok((ideal.ring().clone(), ideal.generators().to_vec()))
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
