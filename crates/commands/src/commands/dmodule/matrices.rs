use std::ops::Range;

use weyl_algebra::{Order, Ring};
use weyl_context::{Certainty, Context, Error, Result};
use weyl_dmodule::OperatorMatrix;
use weyl_groebner::ModuleOrder;

use crate::args::{IdealArgs, List, SourceArgs};
use crate::{Report, Value};

#[derive(clap::Args)]
struct RingArgs {
    /// The variables, such as x,y; their derivations are dx, dy [default: those in the input]
    #[arg(long, value_name = "NAMES")]
    vars: Option<List<String>>,
    /// Variables that commute with everything, such as s,u
    #[arg(long, value_name = "NAMES")]
    central: Option<List<String>>,
    /// Compute over F_p, for a prime below 2^31
    #[arg(long, value_name = "P")]
    modulus: Option<u64>,
}

impl RingArgs {
    /// The declared ring, or the one that the matrices in `texts` need.
    fn ring(&self, texts: &[&str]) -> Result<Ring> {
        let central = self.central.as_deref().unwrap_or_default();
        let ring = match &self.vars {
            Some(variables) => Ring::new(variables, central)?,
            None => Ring::infer(&texts.join("\n").replace(BRACKETS, " "), central)?,
        };
        self.modulus.map_or(Ok(ring.clone()), |prime| ring.with_modulus(prime))
    }

    fn report(&self, ring: &Ring, certainty: Certainty) -> Report {
        let variables = ring.symbols().take(ring.pairs()).collect::<Vec<_>>().join(", ");
        match self.vars.is_none() && !variables.is_empty() {
            true => Report::new(certainty).note(format!("inferred variables: {variables}")),
            false => Report::new(certainty),
        }
    }
}

/// The reduced Gröbner basis of the left submodule that the rows of a matrix generate
///
/// Write rows in brackets, as in [[dx, 1], [x, 0]], or split them by semicolons or line ends.
#[derive(clap::Args)]
pub struct BasisArgs {
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    ring: RingArgs,
    /// A weight for each symbol (variables, derivations, central variables); may be repeated
    #[arg(long, value_name = "VECTOR")]
    weight: Vec<List<i64>>,
    /// A number for each column, which is added to the first weight
    #[arg(long, value_name = "VECTOR", requires = "weight")]
    shifts: Option<List<i64>>,
    /// Compare columns before monomials, which gives an echelon form
    #[arg(long)]
    position_first: bool,
    /// Also give the normal forms of these rows
    #[arg(long, value_name = "MATRIX")]
    reduce: Option<String>,
}

pub fn basis(args: &BasisArgs, context: &Context) -> Result<Report> {
    let text = args.source.read()?;
    let ring = args.ring.ring(&[&text, args.reduce.as_deref().unwrap_or("")])?;
    let matrix = read_matrix(&text, &ring, context)?;
    let rows = args.reduce.as_ref().map(|text| read_matrix(text, &ring, context)).transpose()?;
    let terms = args.weight.iter().fold(Order::grevlex(), |order, w| order.with_weight(w.to_vec()));
    let mut order = match args.position_first {
        true => ModuleOrder::position_first(terms.clone()),
        false => ModuleOrder::new(terms.clone()),
    };
    if let Some(shifts) = &args.shifts {
        order = order.with_shifts(shifts.to_vec());
    }
    let basis = matrix.row_module().groebner_basis(&order, context)?;
    let report = args.ring.report(&ring, basis.certainty()).ordered(terms);
    let report = report.with("basis", Value::matrix(basis.elements()));
    let Some(rows) = rows else { return Ok(report) };
    Ok(report.with("normal_forms", Value::matrix(basis.normal_forms(rows.rows(), context)?)))
}

/// The relations among generators g: all rows r with r1*g1 + r2*g2 + ... = 0
#[derive(clap::Args)]
pub struct SyzygyArgs {
    #[command(flatten)]
    ideal: IdealArgs,
    /// The input is a matrix, whose rows are the generators
    #[arg(long, conflicts_with = "matrix")]
    module: bool,
    /// Compute over F_p, for a prime below 2^31
    #[arg(long, value_name = "P")]
    modulus: Option<u64>,
}

pub fn syzygies(args: &SyzygyArgs, context: &Context) -> Result<Report> {
    let (report, syzygies);
    if args.module {
        let IdealArgs { source, vars, central, .. } = args.ideal.clone();
        let (declared, text) = (RingArgs { vars, central, modulus: args.modulus }, source.read()?);
        let ring = declared.ring(&[&text])?;
        syzygies = read_matrix(&text, &ring, context)?.row_module().syzygies(context)?;
        report = declared.report(&ring, syzygies.certainty());
    } else {
        let input = args.ideal.read_modulo(args.modulus, context)?;
        syzygies = input.ideal.syzygies(context)?;
        report = input.report(syzygies.certainty());
    }
    Ok(report.with("syzygies", Value::matrix(syzygies.elements())))
}

/// The product of two matrices of operators; entries multiply in the written order
#[derive(clap::Args)]
pub struct ProductArgs {
    /// A matrix such as [[dx, 1], [x, 0]] or "dx, 1; x, 0"
    left: String,
    /// The matrix on its right
    right: String,
    #[command(flatten)]
    ring: RingArgs,
}

pub fn multiply(args: &ProductArgs, context: &Context) -> Result<Report> {
    let ring = args.ring.ring(&[&args.left, &args.right])?;
    let [left, right] = [&args.left, &args.right].map(|text| read_matrix(text, &ring, context));
    let product = left?.try_mul(&right?, context)?;
    Ok(args.ring.report(&ring, Certainty::Proved).with("product", Value::matrix(product.rows())))
}

const BRACKETS: [char; 4] = ['[', ']', '{', '}'];

fn read_matrix(text: &str, ring: &Ring, context: &Context) -> Result<OperatorMatrix> {
    let mut rows: Vec<Vec<_>> = Vec::new();
    for range in row_ranges(text)? {
        let row = ring.parse_list(&text[range.clone()], context).or_else(|_| {
            // Read it again in its place, so that the error has the right line and column.
            let blank = |c| if c == '\n' { c } else { ' ' };
            let before: String = text[..range.start].chars().map(blank).collect();
            ring.parse_list(&(before + &text[range.clone()]), context)
        })?;
        if let Some(first) =
            rows.first().filter(|first| !row.is_empty() && first.len() != row.len())
        {
            let (number, length, needed) = (rows.len() + 1, row.len(), first.len());
            let cause = format!("row {number} has {length} entries, but row 1 has {needed}");
            return Err(Error::input(cause).at(text, range.start));
        }
        rows.extend((!row.is_empty()).then_some(row));
    }
    let columns = rows.first().ok_or_else(|| Error::input("the matrix has no entries"))?.len();
    OperatorMatrix::new(ring, columns, rows)
}

/// Where the rows are. Inside brackets a row may run over several lines.
fn row_ranges(text: &str) -> Result<Vec<Range<usize>>> {
    let (mut ranges, mut start, mut open) = (Vec::new(), 0, Vec::new());
    let (mut in_comment, mut has_entry, mut after_row) = (false, false, false);
    for (offset, c) in text.char_indices().chain([(text.len(), '\n')]) {
        let refuse = |cause: &str| Err(Error::input(cause).at(text, offset));
        in_comment = c == '#' || in_comment && c != '\n';
        match c {
            _ if in_comment => continue,
            '[' | '{' if has_entry => return refuse("a bracket cannot follow an entry"),
            '[' | '{' => open.push((offset, if c == '[' { ']' } else { '}' })),
            ']' | '}' if open.pop().is_none_or(|(_, closer)| closer != c) => {
                return refuse("this bracket closes nothing");
            }
            ']' | '}' | ';' => {}
            '\n' if open.is_empty() => {}
            _ if c == ',' || c.is_whitespace() => continue,
            _ if after_row => return refuse("this entry is outside the brackets of a row"),
            _ => {
                has_entry = true;
                continue;
            }
        }
        ranges.extend(has_entry.then_some(start..offset));
        after_row = matches!(c, ']' | '}') || after_row && !matches!(c, '[' | '{');
        (start, has_entry) = (offset + 1, false);
    }
    match open.last() {
        Some(&(offset, _)) => Err(Error::input("this bracket is never closed").at(text, offset)),
        None => Ok(ranges),
    }
}
