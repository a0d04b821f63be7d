//! The search for the cells of a tropical prevariety.
//!
//! The hypersurface of a polytope is the union of the normal cones of its edges. Assigning each
//! face to its last vertex, and to its first edge there, splits that union into disjoint
//! half-open cells, so no intersection is found twice. The search intersects a cell of one
//! hypersurface after another, depth first. All the cells at a vertex are faces of its normal
//! cone, so one double description serves them all. The next hypersurface is the one that seems
//! to meet the current cone in the fewest cells.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;
use weyl_arith::int::{Int, dot, primitive};
use weyl_context::{Context, Result};

use crate::cone::Description;
use crate::{Bits, Polytope};

/// The search goes breadth first until it has this many subtrees to hand to threads.
const SUBTREES: usize = 200;

/// The edges of a polytope, by vertex.
pub(super) struct Hypersurface {
    vertices: Vec<Vec<Int>>,
    /// For each vertex, its neighbours in increasing order, each with the direction to it.
    stars: Vec<Vec<(usize, Vec<Int>)>>,
}

/// The cell of the edge at position `edge` in the star of a vertex.
#[derive(Clone, Copy)]
struct Choice {
    surface: usize,
    vertex: usize,
    edge: usize,
}

/// An intersection of cells that is not empty.
struct Node {
    closure: Description,
    /// The labels of the constraints that hold strictly.
    strict: Bits,
    next_label: usize,
    choices: Vec<Choice>,
}

impl Hypersurface {
    pub(super) fn new(polytope: &Polytope, context: &Context) -> Result<Hypersurface> {
        let vertices: Vec<Vec<Int>> = polytope.numerators().map(<[Int]>::to_vec).collect();
        let mut stars = vec![Vec::new(); vertices.len()];
        for [u, v] in polytope.edges(context)? {
            for (from, to) in [(u, v), (v, u)] {
                let direction = vertices[to].iter().zip(&vertices[from]).map(|(a, b)| a - b);
                stars[from].push((to, primitive(direction.collect())));
            }
        }
        Ok(Hypersurface { vertices, stars })
    }

    pub(super) fn directions(&self) -> impl Iterator<Item = &Vec<Int>> {
        self.stars.iter().flatten().map(|(_, direction)| direction)
    }

    /// How many neighbours of the vertex come before it. Their edges are the vertex's cells.
    fn cell_count(&self, vertex: usize) -> usize {
        self.stars[vertex].partition_point(|&(other, _)| other < vertex)
    }

    /// An upper bound on the number of cells that meet the node, for each vertex. It uses only
    /// that a constraint which is positive on no ray confines the cone to a face.
    fn estimate(&self, node: &Node) -> Vec<usize> {
        let (rays, vertices) = (node.closure.rays(), 0..self.vertices.len());
        if !node.closure.lineality().is_empty() || rays.len() > 128 {
            return vertices.map(|vertex| self.cell_count(vertex)).collect();
        }
        let weights = self.vertices.iter().flat_map(|v| rays.iter().map(|r| dot(v, &r.vector)));
        let weights: Vec<Int> = weights.collect();
        let of = |vertex: usize| &weights[vertex * rays.len()..][..rays.len()];
        let all = u128::MAX.checked_shr(128 - rays.len() as u32).unwrap_or(0);
        // For each strict constraint of the node, the rays on which it is positive.
        let off = |label| {
            (0..rays.len()).fold(0, |m, i| m | u128::from(!rays[i].tight.contains(label)) << i)
        };
        let needed: Vec<u128> = node.strict.iter().map(off).collect();
        let mut signs: Vec<[u128; 2]> = Vec::new();
        let mut count = |vertex: usize| {
            signs.clear();
            signs.extend(self.stars[vertex].iter().map(|&(other, _)| {
                let pairs = of(other).iter().zip(of(vertex)).enumerate();
                pairs.fold([0, 0], |[up, down], (i, (there, here))| {
                    [up | u128::from(there > here) << i, down | u128::from(there < here) << i]
                })
            }));
            let cells = self.cell_count(vertex);
            let may_meet = |&edge: &usize| {
                let mut alive = all;
                loop {
                    let before = alive;
                    for &[up, down] in signs.iter().chain([&[signs[edge][1], signs[edge][0]]]) {
                        if up & alive == 0 {
                            alive &= !down;
                        }
                    }
                    if alive == before {
                        break;
                    }
                }
                let strict = signs[..edge].iter().chain(&signs[cells..]).map(|[up, _]| up);
                strict.chain(&needed).all(|positive| positive & alive != 0)
            };
            (0..cells).filter(may_meet).count()
        };
        vertices.map(&mut count).collect()
    }
}

/// Closed cones of the prevariety inside `space`. Each of its cones whose relative interior
/// meets the cone of `domain`'s normals is a face of one of them.
pub(super) fn cells(
    surfaces: &[Hypersurface],
    space: &Description,
    domain: &[Vec<Int>],
    context: &Context,
) -> Result<Vec<Description>> {
    let mut closure = space.clone();
    for (label, normal) in domain.iter().enumerate() {
        closure.cut(label, normal, context)?;
    }
    let root = Node { closure, strict: Bits::default(), next_label: domain.len(), choices: vec![] };
    let is_leaf = |node: &Node| node.choices.len() == surfaces.len();
    let mut level = vec![root];
    while level.len() < SUBTREES && level.first().is_some_and(|node| !is_leaf(node)) {
        let next = level.par_iter().map(|node| node.children(surfaces, context));
        level = next.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    }
    let (total, done) = (level.len(), AtomicUsize::new(0));
    let explore = |subtree: Node| {
        let (mut pending, mut leaves) = (vec![subtree], Vec::new());
        while let Some(node) = pending.pop() {
            if !is_leaf(&node) {
                pending.extend(node.children(surfaces, context)?);
            } else if domain.is_empty() {
                leaves.push(node.closure);
            } else {
                leaves.push(node.beyond_domain(surfaces, space.clone(), context)?);
            }
        }
        let done = done.fetch_add(1, Relaxed) + 1;
        context.report("prevariety", || format!("{done} of {total} subtrees"));
        Ok(leaves)
    };
    let leaves: Result<Vec<_>> = level.into_par_iter().with_max_len(1).map(explore).collect();
    Ok(leaves?.into_iter().flatten().collect())
}

impl Node {
    fn children(&self, surfaces: &[Hypersurface], context: &Context) -> Result<Vec<Node>> {
        let used: Bits = self.choices.iter().map(|choice| choice.surface).collect();
        let mut best: Option<(usize, usize, Vec<usize>)> = None;
        for surface in (0..surfaces.len()).filter(|&surface| !used.contains(surface)) {
            context.check()?;
            let counts = surfaces[surface].estimate(self);
            let total = counts.iter().sum();
            if best.as_ref().is_none_or(|best| total < best.0) {
                best = Some((total, surface, counts));
            }
            if total <= 1 {
                break;
            }
        }
        let mut children = Vec::new();
        if let Some((_, surface, counts)) = best {
            for vertex in (0..counts.len()).filter(|&vertex| counts[vertex] > 0) {
                context.check()?;
                self.meet_star(surfaces, surface, vertex, &mut children, context)?;
            }
        }
        Ok(children)
    }

    /// Adds the intersections with the cells at one vertex.
    fn meet_star(
        &self,
        surfaces: &[Hypersurface],
        surface: usize,
        vertex: usize,
        children: &mut Vec<Node>,
        context: &Context,
    ) -> Result<()> {
        let (star, cells) =
            (&surfaces[surface].stars[vertex], surfaces[surface].cell_count(vertex));
        let (mut cone, mut strict) = (self.closure.clone(), self.strict.clone());
        for (edge, (_, direction)) in star.iter().enumerate().rev() {
            cone.cut(self.next_label + edge, direction, context)?;
            if edge >= cells {
                strict.insert(self.next_label + edge);
            }
            if cone.implicit_equations().meets(&strict) {
                return Ok(());
            }
        }
        for edge in 0..cells {
            let closure = cone.face(self.next_label + edge);
            if !closure.implicit_equations().meets(&strict) {
                let choices = [&self.choices[..], &[Choice { surface, vertex, edge }]].concat();
                let next_label = self.next_label + star.len();
                children.push(Node { closure, strict: strict.clone(), next_label, choices });
            }
            strict.insert(self.next_label + edge);
        }
        Ok(())
    }

    /// The closed cone of the same choices, without the walls of the fundamental domain.
    fn beyond_domain(
        &self,
        surfaces: &[Hypersurface],
        mut cone: Description,
        context: &Context,
    ) -> Result<Description> {
        let mut first_label = 0;
        for &Choice { surface, vertex, edge } in &self.choices {
            context.check()?;
            let star = &surfaces[surface].stars[vertex];
            cone.cut(first_label + edge, &star[edge].1, context)?;
            cone = cone.face(first_label + edge);
            for (other, (_, direction)) in star.iter().enumerate().filter(|(i, _)| *i != edge) {
                cone.cut(first_label + other, direction, context)?;
            }
            first_label += star.len();
        }
        Ok(cone)
    }
}
