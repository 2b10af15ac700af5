//! Random shapes that can be drawn in rows with no crossing.

use proptest::collection::vec;
use proptest::prelude::*;
use sowing::Shape;

use super::numbered;

/// Vertex 0 stands for the Rumas, and the pits are numbered from 1, row by row.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub(crate) pits: usize,
    pub(crate) edges: Vec<(usize, usize)>,
}

/// Whether a pit that no edge enters may lie between two others of its row.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sources {
    Anywhere,
    AtTheEnds,
}

/// Each strip is laid from left to right: the next edge starts at the next pit, ends at the next, or both.
pub(crate) fn plans(most_rows: usize, most_edges: usize, sources: Sources) -> impl Strategy<Value = Plan> {
    vec((0..4usize, vec(0..8u8, 1..most_edges)), 2..=most_rows).prop_map(move |strips| {
        let mut plan = Plan { pits: 0, edges: Vec::new() };
        let mut below = 0..1;
        for (start, steps) in strips {
            let first = plan.pits + 1;
            let mut from = first;
            let mut to = below.start + usize::from(start == 0 && below.len() > 1);
            plan.edges.push((from, to));
            for step in steps {
                let (across_above, across_below) = match step {
                    0..=1 => (1, 0),
                    2..=4 => (0, 1),
                    7 if sources == Sources::Anywhere => (0, 2),
                    _ => (1, 1),
                };
                let stays_above = across_above == 0 && to + across_below < below.end;
                from += usize::from(!stays_above);
                to = (to + across_below).min(below.end - 1);
                plan.edges.push((from, to));
            }
            plan.pits = from;
            below = first..from + 1;
        }
        plan
    })
}

/// Shuffles the pits and the edges, and sends each edge to the Rumas to one or two of three.
pub(crate) fn planar_shapes(plans: impl Strategy<Value = Plan>) -> impl Strategy<Value = Shape> {
    plans.prop_flat_map(|Plan { pits, edges }| {
        let numbers = Just(Vec::from_iter(0..pits)).prop_shuffle();
        let rumas = vec(vec(0..3usize, 1..3), pits);
        (numbers, Just(edges).prop_shuffle(), rumas).prop_map(move |(numbers, edges, rumas)| {
            let mut renumbered = Vec::new();
            for (from, to) in edges {
                match to {
                    0 => {
                        renumbered.extend(rumas[from - 1].iter().map(|ruma| (numbers[from - 1], pits + ruma)))
                    }
                    _ => renumbered.push((numbers[from - 1], numbers[to - 1])),
                }
            }
            numbered(pits, 3, renumbered)
        })
    })
}
