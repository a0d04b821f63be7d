//! A rational univariate representation of a reduced algebra, lifted from primes.
//!
//! If u generates the algebra and has the squarefree minimal polynomial f, each coordinate is
//! g(u)/f′(u) with coefficients in g about as small as those of f. Exact elimination would pass
//! through far larger numbers. The lifted f and g are verified exactly.

use num_bigint::BigInt;
use weyl_arith::field::{PrimeField, Primes};
use weyl_arith::int::{Int, primitive, subtract_multiple};
use weyl_arith::matrix::IntMatrix;
use weyl_arith::reconstruct::{CommonDenominator, Crt};
use weyl_arith::univariate::{ModularPolynomial, UnivariatePolynomial};
use weyl_context::{Context, Result};

use super::points::Algebra;

impl Algebra {
    /// f and then the g of each generator, for the element that `form` multiplies by. It is
    /// `None` if that element does not seem to generate a reduced algebra.
    pub fn representation(
        &self,
        form: &IntMatrix,
        context: &Context,
    ) -> Result<Option<Vec<UnivariatePolynomial>>> {
        let mut primes = Primes::new(context.rng(&form.rows));
        let (mut fields, mut images) = (Vec::new(), Vec::new());
        loop {
            for _ in 0..=fields.len() / 2 {
                let field = primes.fresh();
                let Some(image) = self.image(form, field, context)? else { return Ok(None) };
                fields.push(field);
                images.push(image);
            }
            let crt = Crt::new(&fields);
            let mut fractions = CommonDenominator::new(&crt);
            let mut lift = |i: usize| {
                let coefficient = |j| fractions.fraction(|k| images[k][i].coefficient(j));
                let coefficients: Option<Vec<_>> = (0..=self.dimension).map(coefficient).collect();
                Some(UnivariatePolynomial::new(&coefficients?))
            };
            let lifted: Option<Vec<_>> = (0..=self.matrices.len()).map(&mut lift).collect();
            if let Some(lifted) = lifted
                && self.is_represented_by(form, &lifted, context)?
            {
                return Ok(Some(lifted));
            }
        }
    }

    fn image(
        &self,
        form: &IntMatrix,
        field: PrimeField,
        context: &Context,
    ) -> Result<Option<Vec<ModularPolynomial>>> {
        let size = self.dimension;
        let residue = |entry: &Int| field.of_integer(&entry.to_big());
        let scale = |matrix: &IntMatrix| field.inv(residue(&matrix.rows[size][size]));
        if self.matrices.iter().chain([form]).any(|matrix| scale(matrix) == 0) {
            return Ok(None);
        }
        let (by_form, form_scale) = (form.rows[..size].iter(), scale(form));
        let by_form: Vec<Vec<u32>> =
            by_form.map(|row| row[..size].iter().map(residue).collect()).collect();

        // The columns are the powers of u up to `size`, and then the generators.
        let mut rows = vec![Vec::new(); size];
        let mut power: Vec<u32> = (0..size).map(|i| u32::from(i == 0)).collect();
        for _ in 0..=size {
            context.check()?;
            rows.iter_mut().zip(&power).for_each(|(row, &entry)| row.push(entry));
            let dot = |row: &Vec<u32>| {
                row.iter().zip(&power).fold(0, |sum, (&a, &b)| field.mul_add(a, b, sum))
            };
            power = by_form.iter().map(|row| field.mul(dot(row), form_scale)).collect();
        }
        for matrix in &self.matrices {
            let scale = scale(matrix);
            rows.iter_mut()
                .zip(&matrix.rows)
                .for_each(|(row, own)| row.push(field.mul(residue(&own[0]), scale)));
        }
        for column in 0..size {
            context.check()?;
            let Some(pivot) = (column..size).find(|&i| rows[i][column] != 0) else {
                return Ok(None);
            };
            rows.swap(column, pivot);
            let inverse = field.inv(rows[column][column]);
            let source: Vec<u32> = rows[column].iter().map(|&a| field.mul(a, inverse)).collect();
            for row in &mut rows {
                let factor = field.neg(row[column]);
                for (a, &b) in row[column..].iter_mut().zip(&source[column..]) {
                    *a = field.mul_add(factor, b, *a);
                }
            }
            rows[column] = source;
        }
        let minimal = rows.iter().map(|row| field.neg(row[size])).chain([1]).collect();
        let minimal = ModularPolynomial::new(field, minimal);
        let numerator = |column: usize| {
            let coordinate =
                ModularPolynomial::new(field, rows.iter().map(|row| row[column]).collect());
            (&coordinate * &minimal.derivative()).remainder(&minimal)
        };
        let numerators = (size + 1..=size + self.matrices.len()).map(numerator);
        Ok(minimal
            .is_squarefree()
            .then(|| std::iter::once(minimal.clone()).chain(numerators).collect()))
    }

    /// Whether f(u) = 0, and g(u) is f′(u) times its generator.
    fn is_represented_by(
        &self,
        form: &IntMatrix,
        polynomials: &[UnivariatePolynomial],
        context: &Context,
    ) -> Result<bool> {
        let size = self.dimension;
        let mut powers = vec![self.one()];
        for j in 0..size {
            context.check()?;
            powers.push(primitive(form.apply(&powers[j])));
        }
        let common = powers.iter().fold(Int::ONE, |lcm, v| &v[size] / lcm.gcd(&v[size]) * lcm);
        let value = |polynomial: &UnivariatePolynomial| {
            let mut sum = vec![Int::ZERO; size];
            for (c, power) in polynomial.numerators().iter().zip(&powers) {
                let factor = Int::from(-c) * (&common / &power[size]);
                subtract_multiple(&mut sum, &factor, &power[..size]);
            }
            sum.push(&common * &Int::from(BigInt::clone(polynomial.denominator())));
            primitive(sum)
        };
        let slope = value(&polynomials[0].derivative());
        for (matrix, numerator) in self.matrices.iter().zip(&polynomials[1..]) {
            context.check()?;
            if primitive(matrix.apply(&slope)) != value(numerator) {
                return Ok(false);
            }
        }
        Ok(value(&polynomials[0])[..size].iter().all(Int::is_zero))
    }
}
