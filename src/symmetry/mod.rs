//! The symmetries of a shape: the permutations of its vertices that keep its edges, its Rumas and a scope's conditions.
//!
//! The method is individualisation and refinement, from McKay, "Practical graph isomorphism" (Congressus Numerantium
//! 30, 1981). To *individualise* a vertex is to give it a colour of its own, and then to refine the colouring.
//! Vertices are individualised one at a time until all have different colours. The chosen vertices form a *base*:
//! only the identity fixes them all.
//!
//! By the orbit-stabiliser theorem, the order of the group is the product, over the base vertices, of the size of
//! each one's orbit under the symmetries that fix the earlier ones. The orbits are found from the last base vertex to
//! the first, so that the symmetries already found make most searches unnecessary.
//!
//! `partition` refines colourings, `search` looks for one symmetry, and `classes` lists the group. Time and memory
//! are usually proportional to the size of the shape times the number of base vertices.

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

/// The limit on the stored partitions: the number of base vertices times the number of all vertices.
const MOST_STORED: usize = 1 << 25;

/// A permutation of `0..n`, whose entry `i` is the image of `i`.
pub(crate) type Permutation = Vec<usize>;

pub(crate) struct Symmetries {
    pub(crate) order: BigUint,
    /// The order of the group's action on the pits that reach a Ruma. The other vertices are empty on every winning
    /// board.
    pub(crate) order_on_boards: BigUint,
    /// Generators of that action. Each is a permutation of all the pits that fixes those that reach no Ruma.
    generators: Metered<Vec<Permutation>>,
    pit_count: usize,
}

impl Symmetries {
    pub(crate) fn of(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let _neighbours = limits.reserve(shape.heap_bytes(), || "looking for symmetries".to_owned())?;
        let neighbours = Neighbours::of(shape);
        let is_live_pit = |vertex| !shape.is_ruma(vertex) && shape.playable().is_live(vertex);
        // The pits that reach a Ruma get the first colours, and so supply the first base vertices.
        let colour = |vertex| (!is_live_pit(vertex), shape.is_ruma(vertex), scope.pit_ranges.get(&vertex));
        let mut meter = limits.meter();
        let mut chain =
            find_base(Partition::by_colour(&neighbours, colour, &mut meter)?, &neighbours, limits)?;

        let mut found = Self {
            order: 1u32.into(),
            order_on_boards: 1u32.into(),
            generators: limits.hold(Vec::new()),
            pit_count: shape.pit_count(),
        };
        let mut orbits = UnionFind::new(shape.vertex_count());
        while let Some((partition, base)) = chain.pop() {
            let with_base = partition.individualise(base, &neighbours, &mut meter)?;
            let mut outside_orbit = Vec::new();
            for other in partition.cell_of(base) {
                if orbits.equiv(base, other) || outside_orbit.iter().any(|&known| orbits.equiv(known, other))
                {
                    continue;
                }
                let with_other = partition.individualise(other, &neighbours, &mut meter)?;
                let Some(symmetry) =
                    search::find_symmetry(with_base.clone(), with_other, &neighbours, limits)?
                else {
                    outside_orbit.push(other);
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

/// Each base vertex, with the partition from before it was individualised.
fn find_base(
    mut partition: Partition,
    neighbours: &Neighbours,
    limits: &Limits,
) -> Result<Metered<Vec<(Partition, usize)>>> {
    let mut meter = limits.meter();
    let mut chain = limits.hold(Vec::new());
    while let Some(base) = partition.first_in_large_cell() {
        let done = chain.len();
        if done * neighbours.vertex_count() > MOST_STORED {
            return Err(Error::too_large(format!(
                "the shape has too many symmetries to find: over {done} of its vertices must be fixed to leave none"
            )));
        }
        meter.tick(0, progress!(done; "fixed {done} vertices in the search for symmetries"))?;
        let finer = partition.individualise(base, neighbours, &mut meter)?;
        chain.push((std::mem::replace(&mut partition, finer), base));
    }
    Ok(chain)
}

/// The cycles of a permutation. Each starts at its least member, and they are sorted by those members.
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
