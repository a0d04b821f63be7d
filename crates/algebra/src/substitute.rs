//! Maps between rings.

use weyl_context::{Context, Error, Result};

use crate::{Operator, OperatorBuilder, Ring, Term};

impl Operator {
    /// The operator with the same normally ordered terms in `ring`, whose symbols are matched by
    /// name. Coefficients are reduced if `ring` is over F_p.
    pub fn to_ring(&self, ring: &Ring) -> Result<Operator> {
        if self.ring() == ring {
            return Ok(self.clone());
        }
        if ![0, ring.characteristic()].contains(&self.ring().characteristic()) {
            return Err(Error::input(format!("there is no map from {} to {ring}", self.ring())));
        }
        let mut places = Vec::new();
        for (symbol, name) in self.ring().symbols().enumerate() {
            if self.terms().any(|term| term.exponents[symbol] > 0) {
                places.push((symbol, ring.index_of(name).ok_or_else(|| ring.unknown(name))?));
            }
        }
        self.map_monomials(ring, |from, to| places.iter().for_each(|&(i, j)| to[j] = from[i]))
    }

    /// Replaces each symbol by its image in `ring`, keeping the written order of each normally
    /// ordered term. This is a homomorphism if the images satisfy the relations.
    ///
    /// ```
    /// # use weyl_algebra::Ring;
    /// let ring = Ring::weyl(&["x"])?;
    /// let fourier = [ring.parse("-dx")?, ring.parse("x")?];
    /// let image = ring.parse("x*dx")?.substitute(&ring, &fourier, &Default::default())?;
    /// assert_eq!(image.to_string(), "-x*dx - 1");
    /// # Ok::<(), weyl_context::Error>(())
    /// ```
    pub fn substitute(&self, ring: &Ring, images: &[Operator], context: &Context) -> Result<Self> {
        let (given, needed) = (images.len(), self.ring().symbol_count());
        if given != needed {
            return Err(Error::input(format!("a substitution needs {needed} images, not {given}")));
        }
        images.iter().try_for_each(|image| ring.check_same(image.ring()))?;
        let mut terms: Vec<Term<'_>> = self.terms().collect();
        terms.sort_unstable_by(|a, b| b.exponents.cmp(a.exponents));
        // Horner's rule from the last symbol to the first: each pass sums the runs of terms that
        // agree in the earlier symbols.
        let constant = |t: &Term<'_>| ring.constant(t.coefficient.clone());
        let values: Vec<Operator> = terms.iter().map(constant).collect::<Result<_>>()?;
        let mut parts: Vec<_> = terms.iter().map(|term| term.exponents).zip(values).collect();
        for (symbol, image) in images.iter().enumerate().rev() {
            let horner = |run: &[(&[u32], Operator)]| {
                let mut sum = ring.zero();
                for (k, (exponents, value)) in run.iter().enumerate() {
                    context.check()?;
                    sum = if k == 0 { value.clone() } else { sum.try_add(value)? };
                    let step = exponents[symbol] - run.get(k + 1).map_or(0, |next| next.0[symbol]);
                    if step > 0 {
                        sum = image.pow(step, context)?.try_mul(&sum, context)?;
                    }
                }
                Ok(sum)
            };
            let runs = parts.chunk_by(|a, b| a.0[..symbol] == b.0[..symbol]);
            parts = runs.map(|run| Ok((run[0].0, horner(run)?))).collect::<Result<_>>()?;
        }
        Ok(parts.pop().map_or_else(|| ring.zero(), |(_, value)| value))
    }

    /// Moves each term to `ring`: `map` reads its exponents and fills in the new ones, which start
    /// as zeros. Like terms are collected.
    #[doc(hidden)]
    pub fn map_monomials(
        &self,
        ring: &Ring,
        mut map: impl FnMut(&[u32], &mut [u32]),
    ) -> Result<Operator> {
        let mut builder = OperatorBuilder::new(ring);
        let mut image = vec![0; ring.symbol_count()];
        for term in self.terms() {
            image.fill(0);
            map(term.exponents, &mut image);
            builder.add_term(&image, term.coefficient.clone());
        }
        builder.build()
    }
}
