//! `ring r = 0, (x, d), dp`, and the relations that make it a Weyl algebra.

use weyl_context::Result;

use super::symbols::symbols;
use super::{Declared, Rings, checked, prime};
use crate::operators::Declaration;
use crate::source::{Source, split_outside};

impl Rings<'_> {
    /// Singular's `Weyl()`, `Weyl(1)` and `nc_algebra(1, D)`, on the current ring.
    pub(super) fn noncommutative(
        &self,
        source: &Source,
        function: &str,
        call: &str,
    ) -> Result<Declared> {
        let Some(mut ring) = self.current.map(|number| self.all[number].clone()) else {
            return source
                .refuse(format!("{function} needs a ring to be declared before it"), call);
        };
        let (arguments, after) = source.group(call)?;
        let arguments: Vec<&str> = arguments.split(',').map(str::trim).collect();
        let first = ring.coefficients;
        let (half, is_even) =
            ((ring.symbols.len() - first) / 2, (ring.symbols.len() - first) % 2 == 0);
        let pairs: Vec<_> = match (function, &arguments[..], after.trim()) {
            ("Weyl", [""], "") if is_even => (0..half).map(|k| (k, half + k)).collect(),
            ("Weyl", ["1"], "") if is_even => (0..half).map(|k| (2 * k, 2 * k + 1)).collect(),
            ("nc_algebra", ["1", matrix], "") if self.relations.contains_key(matrix) => {
                self.relations[matrix].clone()
            }
            ("nc_algebra", ["1", "1"], "") if half == 1 && is_even => vec![(0, 1)],
            _ => return source.refuse("this is not read as a Weyl algebra", call),
        };
        if pairs.iter().any(|&(x, d)| x >= d || d >= ring.symbols.len() - first) {
            return source.refuse("a relation must stand above the diagonal of its matrix", call);
        }
        ring.pairs = pairs.into_iter().map(|(x, d)| (first + x, first + d)).collect();
        checked(source, ring, call)
    }
}

/// `0, (x, y), dp` or `(7, a), x(1..3), lp`.
pub(super) fn singular(source: &Source, value: &str) -> Result<Declared> {
    let [field, variables, order] = split_outside(value, ',')[..] else {
        return source.refuse("expected a characteristic, the variables and an ordering", value);
    };
    let field = field.trim().trim_start_matches('(');
    let field = if field.matches(')').count() > field.matches('(').count() {
        &field[..field.len() - 1]
    } else {
        field
    };
    let (characteristic, parameters) = field.split_once(',').unwrap_or((field, ""));
    let modulus = match characteristic.trim() {
        "0" | "QQ" => None,
        digits => Some(prime(source, digits.trim_start_matches("ZZ/"))?),
    };
    let words = order.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    if let Some(word) = words.clone().find(|word| ["ls", "ds", "Ds", "ws", "Ws"].contains(word)) {
        return source.refuse("a local ordering makes a local ring, which is not read", word);
    }
    let has_order = !words.filter(|word| !["c", "C"].contains(word)).eq(["dp"]);
    let inverted = symbols(source, parameters)?;
    let symbols = [inverted.clone(), symbols(source, variables)?].concat();
    let coefficients = inverted.len();
    let rest = Declaration { modulus, has_order, inverted, ..Declaration::default() };
    checked(source, Declared { symbols, pairs: Vec::new(), coefficients, rest }, value)
}
