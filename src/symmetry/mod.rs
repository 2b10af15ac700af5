//! The symmetries of a shape: the permutations of its vertices that keep its edges, its Rumas and a scope's conditions.
//!
//! Vertices are set apart one at a time until refinement tells all the others apart. The order of the group is then the
//! product, over those *base* vertices, of the orbit of each under the symmetries that fix the ones before it. They
//! are taken last first, so that the symmetries that are already known spare most searches. The method is that of
//! McKay, "Practical graph isomorphism" (Congressus Numerantium 30, 1981).
//!
//! `partition` refines, `search` looks for one symmetry, and `classes` lists the group. Time and memory are usually
//! the size of the shape for each base vertex.

mod classes;
mod partition;
mod search;

use num_bigint::BigUint;
use petgraph::unionfind::UnionFind;

pub(crate) use self::classes::ConjugacyClass;
use self::partition::{Neighbours, Partition};
use crate::error::{Error, Result};
use crate::game::Scope;
use crate::limits::{HeapSize, Limits, Metered, progress};
use crate::shape::Shape;

/// The base vertices times all the vertices may be this many.
const MOST_STORED: usize = 1 << 25;

/// The image of each of some things, which are numbered from 0.
pub(crate) type Permutation = Vec<usize>;

pub(crate) struct Symmetries {
    pub(crate) order: BigUint,
    /// How many of them differ on the pits that reach a Ruma, which is all that a winning board can show.
    pub(crate) order_on_boards: BigUint,
    /// They generate that group. Each permutes the pits, and leaves those that reach no Ruma where they are.
    generators: Metered<Vec<Permutation>>,
    pit_count: usize,
}

impl Symmetries {
    pub(crate) fn of(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let _neighbours = limits.reserve(shape.heap_bytes(), || "looking for symmetries".to_owned())?;
        let neighbours = Neighbours::of(shape);
        let is_live_pit = |vertex| !shape.is_ruma(vertex) && shape.playable().is_live(vertex);
        // Live pits come first, and so are the first base vertices.
        let colour = |vertex| (!is_live_pit(vertex), shape.is_ruma(vertex), scope.pit_ranges.get(&vertex));
        let mut meter = limits.meter();
        let mut chain =
            set_all_apart(Partition::by_colour(&neighbours, colour, &mut meter)?, &neighbours, limits)?;

        let mut found = Self {
            order: 1u32.into(),
            order_on_boards: 1u32.into(),
            generators: limits.hold(Vec::new()),
            pit_count: shape.pit_count(),
        };
        let mut orbits = UnionFind::new(shape.vertex_count());
        while let Some((partition, base)) = chain.pop() {
            let with_base = partition.with_apart(base, &neighbours, &mut meter)?;
            let mut refused = Vec::new();
            for other in partition.cell_of(base) {
                if orbits.equiv(base, other) || refused.iter().any(|&known| orbits.equiv(known, other)) {
                    continue;
                }
                let with_other = partition.with_apart(other, &neighbours, &mut meter)?;
                let Some(symmetry) = search::taking(with_base.clone(), with_other, &neighbours, limits)?
                else {
                    refused.push(other);
                    continue;
                };
                for (vertex, &image) in symmetry.iter().enumerate() {
                    orbits.union(vertex, image);
                }
                if is_live_pit(base) {
                    let on_boards = |pit| if is_live_pit(pit) { symmetry[pit] } else { pit };
                    found.generators.push((0..shape.pit_count()).map(on_boards).collect());
                }
            }
            let orbit = partition.cell_of(base).filter(|&other| orbits.equiv(base, other)).count();
            found.order *= orbit;
            if is_live_pit(base) {
                found.order_on_boards *= orbit;
            }
        }
        Ok(found)
    }
}

/// Each base vertex, with the partition from before it was set apart.
fn set_all_apart(
    mut partition: Partition,
    neighbours: &Neighbours,
    limits: &Limits,
) -> Result<Metered<Vec<(Partition, usize)>>> {
    let mut meter = limits.meter();
    let mut chain = limits.hold(Vec::new());
    while let Some(base) = partition.first_with_company() {
        let done = chain.len();
        if done * neighbours.vertex_count() > MOST_STORED {
            return Err(Error::too_large(format!(
                "the shape has too many symmetries to find: over {done} of its vertices must be fixed to leave none"
            )));
        }
        meter.tick(0, progress!(done; "fixed {done} vertices in the search for symmetries"))?;
        let finer = partition.with_apart(base, neighbours, &mut meter)?;
        chain.push((std::mem::replace(&mut partition, finer), base));
    }
    Ok(chain)
}

/// Each cycle of a permutation, from its least member. They are in the order of those.
pub(crate) fn cycles(permutation: &[usize]) -> Vec<Vec<usize>> {
    let mut is_seen = vec![false; permutation.len()];
    let mut cycles = Vec::new();
    for first in 0..permutation.len() {
        let mut cycle = Vec::new();
        let mut member = first;
        while !std::mem::replace(&mut is_seen[member], true) {
            cycle.push(member);
            member = permutation[member];
        }
        if !cycle.is_empty() {
            cycles.push(cycle);
        }
    }
    cycles
}
