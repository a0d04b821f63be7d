//! Convex hulls of finitely many points.

use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::FxHashSet;
use weyl_arith::int::{Int, bigs, ints, primitive};
use weyl_arith::matrix::{Matrix, rational};
use weyl_context::{Context, Error, Result};

use crate::Bits;
use crate::cone::{Cone, Pulling, facets_of};

/// A polytope with rational vertices. It need not be full-dimensional.
///
/// ```
/// # use {weyl_arith::matrix::Matrix, weyl_context::Context, weyl_polyhedra::Polytope};
/// let context = Context::new();
/// let square = Polytope::hull(&Matrix::new([[0, 0], [2, 0], [1, 1], [0, 2], [2, 2]])?, &context)?;
/// assert_eq!(square.f_vector(&context)?, [4, 4, 1]);
/// # Ok::<(), weyl_context::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polytope {
    /// The cone over distinct points (1, numerators), which include the vertices.
    cone: Cone,
    /// The generators that are vertices, in lexicographic order.
    vertices: Vec<usize>,
    denominator: Int,
}

impl Polytope {
    /// The convex hull of the rows.
    pub fn hull(points: &Matrix, context: &Context) -> Result<Polytope> {
        Polytope::of_points(points.rows().map(ints).collect(), context)
    }

    /// The convex hull of points of one length.
    #[doc(hidden)]
    pub fn of_points(mut points: Vec<Vec<Int>>, context: &Context) -> Result<Polytope> {
        let ambient = points.first().ok_or_else(|| Error::input("a polytope needs a point"))?.len();
        points.sort_unstable();
        points.dedup();
        points.iter_mut().for_each(|point| point.insert(0, Int::ONE));
        Polytope::from_cone(Cone::new(points, ambient + 1, context)?, Int::ONE, context)
    }

    pub(crate) fn from_cone(cone: Cone, denominator: Int, context: &Context) -> Result<Polytope> {
        let mut vertices = Vec::new();
        for index in 0..cone.generators().len() {
            context.check()?;
            if cone.closure(&Bits::from_iter([index])).len() == 1 {
                vertices.push(index);
            }
        }
        vertices.sort_by_key(|&index| &cone.generators()[index]);
        Ok(Polytope { cone, vertices, denominator })
    }

    /// The number of coordinates of a point.
    pub fn ambient_dimension(&self) -> usize {
        self.cone.ambient_dimension() - 1
    }

    /// The dimension of the affine hull.
    pub fn dimension(&self) -> usize {
        self.cone.dimension() - 1
    }

    /// The vertices, in lexicographic order.
    pub fn vertices(&self) -> Vec<Vec<BigRational>> {
        self.numerators().map(|vertex| rational::divided(vertex, &self.denominator)).collect()
    }

    /// The vertices times their common denominator, which is 1 for a hull of integer points.
    #[doc(hidden)]
    pub fn numerators(&self) -> impl ExactSizeIterator<Item = &[Int]> + Clone {
        self.vertices.iter().map(|&index| &self.cone.generators()[index][1..])
    }

    pub(crate) fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// For each facet, coprime integers (b, a_1, …, a_n) with b + a·x ≥ 0 on the polytope and
    /// equality on the facet.
    pub fn inequalities(&self) -> Vec<Vec<BigInt>> {
        let normals = if self.dimension() == 0 { &[] } else { self.cone.normals() };
        let mut rows: Vec<_> = normals.iter().map(|normal| self.unscaled(normal)).collect();
        rows.sort_unstable();
        rows
    }

    /// Independent equations b + a·x = 0 of the affine hull, as (b, a_1, …, a_n).
    pub fn equations(&self) -> Vec<Vec<BigInt>> {
        self.cone.equations().iter().map(|equation| self.unscaled(equation)).collect()
    }

    fn unscaled(&self, functional: &[Int]) -> Vec<BigInt> {
        let linear = functional[1..].iter().map(|entry| entry * &self.denominator);
        bigs(&primitive([functional[0].clone()].into_iter().chain(linear).collect()))
    }

    /// The vertices on each facet, as positions in [`Polytope::vertices`].
    fn incidence(&self) -> Vec<Bits> {
        let on = |facet: &Bits| {
            (0..self.vertices.len()).filter(|&v| facet.contains(self.vertices[v])).collect()
        };
        self.cone.incidence().iter().map(on).collect()
    }

    /// The edges, as increasing pairs of positions in [`Polytope::vertices`].
    pub fn edges(&self, context: &Context) -> Result<Vec<[usize; 2]>> {
        let (count, incidence) = (self.vertices.len(), self.incidence());
        let through =
            |v: usize| (0..incidence.len()).filter(|&f| incidence[f].contains(v)).collect();
        let facets: Vec<Bits> = (0..count).map(through).collect();
        let mut edges = Vec::new();
        for u in 0..count {
            context.check()?;
            let enough = |v: usize| facets[u].common_len(&facets[v]) + 1 >= self.dimension();
            let near: Vec<usize> = (0..count).filter(|&v| v != u && enough(v)).collect();
            for &v in near.iter().filter(|&&v| v > u) {
                let common = facets[u].intersection(&facets[v]);
                if near.iter().all(|&w| w == v || !common.is_subset(&facets[w])) {
                    edges.push([u, v]);
                }
            }
        }
        Ok(edges)
    }

    /// The numbers of faces of each dimension, from the vertices to the polytope itself.
    pub fn f_vector(&self, context: &Context) -> Result<Vec<usize>> {
        let incidence = self.incidence();
        let mut level = FxHashSet::from_iter([Bits::from_iter(0..self.vertices.len())]);
        let mut counts = vec![1];
        for _ in 0..self.dimension() {
            let mut below = FxHashSet::default();
            for face in &level {
                context.check()?;
                below.extend(facets_of(face, &incidence).into_iter().map(|(_, facet)| facet));
            }
            counts.insert(0, below.len());
            level = below;
        }
        Ok(counts)
    }

    /// The volume in the affine hull, where a unimodular simplex has volume 1.
    pub fn normalized_volume(&self, context: &Context) -> Result<BigRational> {
        let volume = Pulling::new(&self.cone, context)?.volume().to_big();
        let scale = num_traits::pow(self.denominator.to_big(), self.dimension());
        Ok(weyl_arith::integer::ratio(volume, scale))
    }
}

/// Polytopes are equal if their vertices are.
impl PartialEq for Polytope {
    fn eq(&self, other: &Polytope) -> bool {
        self.vertices() == other.vertices()
    }
}

impl Eq for Polytope {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_with_inner_points_in_a_hyperplane() {
        let context = Context::new();
        let grid = Matrix::from_fn(81, 5, |i, j| (i / 3usize.pow(j as u32) % 3) as i64);
        let cube = Polytope::hull(&grid, &context).unwrap();
        assert_eq!(cube.f_vector(&context).unwrap(), [16, 32, 24, 8, 1]);
        assert_eq!((cube.inequalities().len(), cube.equations().len()), (8, 1));
        assert_eq!(cube.edges(&context).unwrap().len(), 32);
        assert_eq!(cube.normalized_volume(&context).unwrap(), BigInt::from(16 * 24).into());
    }

    #[test]
    fn a_cyclic_polytope_is_neighbourly_beyond_the_word() {
        let context = Context::new();
        let moments = Matrix::from_fn(9, 4, |i, j| (5000 * i as i64 + 1).pow(j as u32 + 1));
        let cyclic = Polytope::hull(&moments, &context).unwrap();
        assert_eq!(cyclic.f_vector(&context).unwrap(), [9, 36, 54, 27, 1]);
        assert_eq!(cyclic.edges(&context).unwrap().len(), 36);
    }

    #[test]
    fn points_and_segments() {
        let context = Context::new();
        let point = Polytope::hull(&Matrix::new([[1, 2], [1, 2]]).unwrap(), &context).unwrap();
        assert_eq!((point.f_vector(&context), point.inequalities()), (Ok(vec![1]), vec![]));
        let segment = Matrix::new([[0, 0], [2, 4], [3, 6]]).unwrap();
        let segment = Polytope::hull(&segment, &context).unwrap();
        assert_eq!(segment.edges(&context).unwrap(), [[0, 1]]);
        assert_eq!(segment.normalized_volume(&context).unwrap(), BigInt::from(3).into());
    }
}
