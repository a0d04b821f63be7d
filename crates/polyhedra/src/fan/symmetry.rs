//! Groups that permute the coordinates.

use rustc_hash::FxHashSet;
use weyl_arith::int::{Int, primitive};
use weyl_context::{Error, Result};

use crate::Polytope;

/// A group of permutations of the coordinates, given by generators. The default is trivial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symmetry {
    generators: Vec<Vec<usize>>,
}

impl Symmetry {
    /// The group of these permutations. Each lists the images of 0, 1, 2, … in order.
    pub fn new(generators: Vec<Vec<usize>>) -> Result<Symmetry> {
        for (index, images) in generators.iter().enumerate() {
            if let Some(missing) = (0..images.len()).find(|place| !images.contains(place)) {
                return Err(Error::input(format!(
                    "generator {} of the group is not a permutation: nothing goes to position {}",
                    index + 1,
                    missing + 1
                )));
            }
        }
        Ok(Symmetry { generators })
    }

    /// The rotations of n coordinates.
    pub fn cyclic(n: usize) -> Symmetry {
        Symmetry { generators: vec![(0..n).map(|i| (i + 1) % n).collect()] }
    }

    /// The rotations and reflections of n coordinates.
    pub fn dihedral(n: usize) -> Symmetry {
        let mut group = Symmetry::cyclic(n);
        group.generators.push((0..n).rev().collect());
        group
    }

    /// All permutations of n coordinates.
    pub fn symmetric(n: usize) -> Symmetry {
        let mut group = Symmetry::cyclic(n);
        if n > 2 {
            group.generators.push([1, 0].into_iter().chain(2..n).collect());
        }
        group
    }

    pub(super) fn generators(&self) -> &[Vec<usize>] {
        &self.generators
    }

    /// Fails unless each generator permutes the polytopes, up to translation and scaling.
    pub(super) fn check(&self, polytopes: &[Polytope], ambient: usize) -> Result<()> {
        let vertices = |p: &Polytope| p.numerators().map(<[Int]>::to_vec).collect();
        let shapes: FxHashSet<Vec<Int>> = polytopes.iter().map(|p| shape(vertices(p))).collect();
        for (index, images) in self.generators.iter().enumerate() {
            let (number, length) = (index + 1, images.len());
            if length != ambient {
                return Err(Error::input(format!(
                    "generator {number} of the group permutes {length} coordinates, not {ambient}"
                )));
            }
            let moved = |p: &Polytope| shape(p.numerators().map(|v| permute(images, v)).collect());
            if let Some(lost) = polytopes.iter().position(|p| !shapes.contains(&moved(p))) {
                return Err(Error::hypothesis(format!(
                    "generator {number} of the group is not a symmetry: it takes polytope {} to \
                     none of the polytopes",
                    lost + 1
                )));
            }
        }
        Ok(())
    }

    /// Normals of a cone that meets every orbit: the first coordinate that moves is the least
    /// among those that it can move to.
    pub(super) fn domain(&self, ambient: usize) -> Vec<Vec<Int>> {
        let moves = |&i: &usize| self.generators.iter().any(|images| images[i] != i);
        let mut orbit: Vec<usize> = (0..ambient).find(moves).into_iter().collect();
        let mut done = 0;
        while done < orbit.len() {
            for images in &self.generators {
                if !orbit.contains(&images[orbit[done]]) {
                    orbit.push(images[orbit[done]]);
                }
            }
            done += 1;
        }
        let normal = |&other: &usize| {
            (0..ambient)
                .map(|i| (i64::from(i == other) - i64::from(i == orbit[0])).into())
                .collect()
        };
        orbit.iter().skip(1).map(normal).collect()
    }
}

pub(super) fn permute(images: &[usize], vector: &[Int]) -> Vec<Int> {
    let mut moved = vector.to_vec();
    images.iter().zip(vector).for_each(|(&image, entry)| moved[image] = entry.clone());
    moved
}

/// What a set of vertices has in common with its translates and multiples.
fn shape(mut vertices: Vec<Vec<Int>>) -> Vec<Int> {
    vertices.sort_unstable();
    let offsets = vertices.iter().flat_map(|v| v.iter().zip(&vertices[0]).map(|(a, b)| a - b));
    primitive(offsets.collect())
}
