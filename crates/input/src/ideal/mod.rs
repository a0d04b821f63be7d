//! Ideals, as people and other systems write them.
//!
//! Everything that is not an expression (prompts, titles, `ideal(...)`, labels, quotation marks)
//! is blanked out in a copy of the text, and lines that belong together are joined. The parser of
//! `weyl-algebra` reads what is left, and its messages quote the original.

mod lines;
mod net;
#[cfg(test)]
mod tests;
mod wrapper;

use weyl_algebra::parse::Expressions;
use weyl_algebra::{Operator, Ring};
use weyl_context::{Context, Error, Result};
use weyl_groebner::Ideal;

use crate::source::Source;

/// What is known of an ideal before it is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The variables that have derivations. `None` takes them from the text.
    pub variables: Option<Vec<String>>,
    /// The variables that commute with everything.
    pub central: Vec<String>,
    /// The characteristic, if it is not 0.
    pub modulus: Option<u64>,
    /// Whether `dx*x` stands for the term `x*dx`, as in Risa/Asir, and not for the product.
    pub commuting: bool,
}

/// Reads a left ideal: generators split by line ends, commas or semicolons, or as Macaulay2,
/// Singular, Risa/Asir, Sage or a paper print them.
///
/// ```
/// # use weyl_input::{ReadOptions, read_ideal};
/// let text = "ideal(x_1*Dx_1 - 1/2, x_2^2)";
/// let ideal = read_ideal(text, &ReadOptions::default(), &Default::default())?;
/// assert_eq!(ideal.generators()[0].to_string(), "x1*dx1 - 1/2");
/// # Ok::<(), weyl_context::Error>(())
/// ```
pub fn read_ideal(text: &str, options: &ReadOptions, context: &Context) -> Result<Ideal> {
    let declared = [options.variables.as_deref().unwrap_or_default(), &options.central].concat();
    let list = List::new(text, &declared, true)?;
    let mut ring = match &options.variables {
        Some(variables) => Ring::new(variables, &options.central)?,
        None => list.for_inference()?.infer(&options.central)?,
    };
    if let Some(prime) = options.modulus {
        ring = ring.with_modulus(prime)?;
    }
    let commuting = || -> Result<Vec<Operator>> {
        let flat =
            list.expressions().parse(&ring.graded(&vec![1; ring.symbol_count()])?, context)?;
        flat.iter().map(|generator| generator.to_ring(&ring)).collect()
    };
    if options.commuting {
        return Ideal::new(&ring, commuting()?);
    }
    let generators = list.expressions().parse(&ring, context)?;
    if list.like_asir && generators != commuting()? {
        return Err(Error::input(
            "a derivation stands left of its variable, which is ambiguous in Risa/Asir's brackets: \
             pass --commuting if Risa/Asir printed this, or remove the brackets if dx*x is x*dx + 1",
        ));
    }
    Ideal::new(&ring, generators)
}

/// Reads commutative polynomials, in `variables` or else in those of the text, sorted naturally.
pub fn read_polynomials(
    text: &str,
    variables: Option<&[String]>,
    context: &Context,
) -> Result<(Ring, Vec<Operator>)> {
    let list = List::new(text, variables.unwrap_or_default(), false)?;
    let ring = match variables {
        Some(variables) => Ring::polynomial(variables)?,
        None => Ring::polynomial(&list.for_inference()?.names()?)?,
    };
    list.expressions().parse(&ring, context).map(|polynomials| (ring, polynomials))
}

/// Reads operators of a known ring.
pub fn read_operators(text: &str, ring: &Ring, context: &Context) -> Result<Vec<Operator>> {
    let declared: Vec<String> = ring.symbols().map(String::from).collect();
    List::new(text, &declared, true)?.expressions().parse(ring, context)
}

/// A list of polynomials with all else blanked out, for a reader with a syntax of its own.
pub fn bare_polynomials(text: &str, variables: &[&str]) -> Result<String> {
    let declared: Vec<String> = variables.iter().map(|name| name.to_string()).collect();
    let list = List::new(text, &declared, false)?;
    if variables.is_empty() {
        list.for_inference()?;
    }
    Ok(list.source.code)
}

/// A text whose `code` holds only expressions and separators.
struct List {
    source: Source,
    /// Singular printed it without `*` or `^`, so perhaps in its short notation.
    short: bool,
    like_asir: bool,
}

impl List {
    /// `named` allows labels such as `P1 =`, which among polynomials could be equations.
    fn new(text: &str, declared: &[String], named: bool) -> Result<List> {
        let flat = net::flatten(text);
        let source = Source::new(flat.as_deref().unwrap_or(text));
        // A failed export or a broken pipeline leaves an empty file.
        if source.code.trim().is_empty() {
            return Err(Error::input("the input is empty; write 0 for the zero ideal"));
        }
        let mut cuts = Cuts { source: &source, code: source.code.clone().into_bytes() };
        let layout = wrapper::unwrap(&mut cuts, declared)?;
        let labelled = lines::remove_labels(&mut cuts, declared, named)?;
        lines::join(&mut cuts, layout.enclosed || labelled.any)?;
        let code = String::from_utf8(cuts.code).expect("whole characters were blanked out");
        let short = labelled.by_singular && !code.contains(['*', '^']);
        Ok(List { source: Source { code, ..source }, short, like_asir: layout.like_asir })
    }

    fn expressions(&self) -> Expressions<'_> {
        Expressions { code: &self.source.code, shown: &self.source.text, short: self.short }
    }

    /// The expressions, unless their names cannot be told apart without declarations.
    fn for_inference(&self) -> Result<Expressions<'_>> {
        let names = self.source.code.split(|c: char| !c.is_alphanumeric());
        let names = names.map(|name| name.trim_start_matches(|c: char| c.is_ascii_digit()));
        let is_derivation = |name: &str| matches!(name.as_bytes(), [b'd' | b'D', b'a'..=b'z', ..]);
        if self.short
            && !names.clone().any(is_derivation)
            && let Some(name) = names.clone().find(|name| name.len() > 1)
        {
            let message =
                format!("{name} is ambiguous: Singular writes x^2*y as x2y; declare the variables");
            return self.source.refuse(message, name);
        }
        Ok(self.expressions())
    }
}

/// The code of a source while parts of it are being blanked out.
struct Cuts<'a> {
    source: &'a Source,
    code: Vec<u8>,
}

impl Cuts<'_> {
    /// Blanks out a slice of the source's code, except for its line ends.
    fn remove(&mut self, part: &str) {
        let start = self.source.offset(part);
        self.blank(start..start + part.len());
    }

    fn blank(&mut self, range: std::ops::Range<usize>) {
        self.code[range].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }

    /// What is left so far.
    fn current(&self) -> String {
        String::from_utf8_lossy(&self.code).into_owned()
    }
}
