//! Symbolic preprocessing: from the rows that are wanted to a matrix with all its reducers.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use weyl_context::Context;

use super::element::Product;
use super::table::Table;
use super::{Element, Products, Reducers};
use crate::linalg::{Matrix, Row, Source};
use crate::packed::{Attempt, Layout, Monomial};

/// Entries between two looks at the context.
const CHECK_INTERVAL: usize = 1 << 16;

pub struct Builder<'a, M> {
    layout: &'a Layout<M>,
    reducers: &'a Reducers<M>,
    cache: &'a Products<M>,
    context: &'a Context,
    matrix: Matrix,
    table: Table<M>,
    /// The source of D^b·g, by the number of g and the bare D^b.
    sources: FxHashMap<(u32, M), u32>,
    /// For each source its monomials, unless they are those of the element.
    products: Vec<Option<Arc<Product<M>>>>,
    /// The rows that keep their leading term, with its monomial.
    kept_leads: Vec<(Row, M)>,
    scratch: Vec<usize>,
    next_check: usize,
}

impl<'a, M: Monomial> Builder<'a, M> {
    pub fn new(
        layout: &'a Layout<M>,
        reducers: &'a Reducers<M>,
        cache: &'a Products<M>,
        context: &'a Context,
    ) -> Self {
        Builder {
            layout,
            reducers,
            cache,
            context,
            matrix: Matrix::default(),
            table: Table::new(),
            sources: FxHashMap::default(),
            products: Vec::new(),
            kept_leads: Vec::new(),
            scratch: Vec::new(),
            next_check: 0,
        }
    }

    /// The element that will reduce a bare monomial.
    pub fn reducer(&mut self, bare: &M) -> Option<&'a Element<M>> {
        self.reducers.find(self.layout, bare, &mut self.scratch)
    }

    /// Adds the left multiple of `element` that `lead` leads, to be reduced.
    pub fn add_row(&mut self, element: &Element<M>, lead: &M) -> Attempt<()> {
        self.layout.check(lead)?;
        let row = self.multiple(element, lead)?;
        self.matrix.rows.push(row);
        Ok(())
    }

    /// Adds `element`, of which all but the leading term is to be reduced. That term gets a free
    /// column of its own, before all others.
    pub fn add_tail(&mut self, element: &Element<M>) -> Attempt<()> {
        self.add_row(element, &element.monomials[0])?;
        self.kept_leads
            .extend(self.matrix.rows.last().map(|&row| (row, element.monomials[0].clone())));
        Ok(())
    }

    /// The matrix and the monomials of its free columns.
    pub fn finish(mut self) -> Attempt<(Matrix, Vec<M>)> {
        let mut reducers: Vec<Option<Row>> = Vec::new();
        while let Some(monomial) = self.table.monomials.get(reducers.len()).cloned() {
            self.layout.check(&monomial)?;
            let element = self.reducer(&self.layout.bare(&monomial));
            reducers.push(element.map(|element| self.multiple(element, &monomial)).transpose()?);
        }
        let (mut matrix, mut free) = (self.matrix, Vec::new());
        for ((row, lead), column) in self.kept_leads.into_iter().zip(reducers.len() as u32..) {
            matrix.columns[row.start] = column;
            matrix.free.push(column);
            free.push(lead);
        }
        for (monomial, column) in self.table.into_descending() {
            match reducers[column as usize] {
                Some(reducer) => matrix.reducers.push(reducer),
                None => {
                    matrix.free.push(column);
                    free.push(monomial);
                }
            }
        }
        matrix.leading = free.len();
        Ok((matrix, free))
    }

    fn multiple(&mut self, element: &Element<M>, lead: &M) -> Attempt<Row> {
        let derivations = self.layout.bare(lead).over(&element.lead).masked(&element.active);
        let source = match self.sources.get(&(element.id, derivations.clone())) {
            Some(&source) => source,
            None => self.add_source(element, derivations)?,
        };
        let monomials =
            self.products[source as usize].as_ref().map_or(&element.monomials, |p| &p.monomials);
        let (shift, start) = (lead.over(&monomials[0]), self.matrix.columns.len());
        self.table.reserve(monomials.len())?;
        let table = &mut self.table;
        self.matrix
            .columns
            .extend(monomials.iter().map(|monomial| table.column(monomial.times(&shift))));
        if start >= self.next_check {
            self.next_check = start + CHECK_INTERVAL;
            self.context.check()?;
        }
        Ok(Row { source, length: monomials.len() as u32, start })
    }

    /// Adds the source of `derivations`·`element`, after those that lead up to it.
    fn add_source(&mut self, element: &Element<M>, derivations: M) -> Attempt<u32> {
        let (mut key, mut missing) = ((element.id, derivations), Vec::new());
        let mut source = loop {
            if let Some(&source) = self.sources.get(&key) {
                break source;
            }
            let Some((pair, rest)) = self.layout.split_derivation(&key.1) else {
                break self.push_source(key, Source::Element(element.id), None);
            };
            missing.push((std::mem::replace(&mut key, (element.id, rest)), pair));
            if missing.len() % 1024 == 0 {
                self.context.reserve(256 * missing.len() as u128, "a row of the matrix")?;
            }
        };
        for (key, pair) in missing.into_iter().rev() {
            let parent = self.products[source as usize]
                .as_ref()
                .map_or(&element.monomials, |p| &p.monomials);
            let product = self.cache.get(self.layout, &key, parent, pair)?;
            let derived =
                Source::Derived { parent: source, derivation: product.derivation.clone() };
            source = self.push_source(key, derived, Some(product));
            if source % 64 == 0 {
                self.context.check()?;
            }
        }
        Ok(source)
    }

    fn push_source(
        &mut self,
        key: (u32, M),
        source: Source,
        product: Option<Arc<Product<M>>>,
    ) -> u32 {
        let index = self.products.len() as u32;
        self.matrix.sources.push(source);
        self.products.push(product);
        self.sources.insert(key, index);
        index
    }
}
