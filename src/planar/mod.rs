//! Planar shapes: those that can be drawn a row for each distance from the Rumas, with no two edges crossing.
//!
//! `rows` sorts the pits by distance, and `pq_tree` looks for an order within each row. A [`Drawing`] is made only from
//! an order that a plain pass over the edges has checked, and `faces` checks its own condition likewise. So a fault
//! in the search could lose a quick method, but could not change an answer. `docs/planar.md` has the theorems.

mod faces;
mod pq_tree;
mod rows;

use std::ops::Range;

pub(crate) use self::faces::{Face, Side};
use self::rows::Rows;
use crate::error::{Error, Result};
use crate::shape::Shape;

/// The pits of a planar shape, row by row from the Rumas and each row from left to right.
///
/// A *place* is a number in that order. Place 0 is all the Rumas as one vertex, alone in row 0.
pub(crate) struct Drawing {
    /// The shape's vertex at each place. For place 0 it is one of the Rumas.
    vertices: Vec<usize>,
    /// The first place of each row, and then the end of the last.
    row_starts: Vec<usize>,
    /// Sorted by the place that they leave. No two cross, so they are also sorted by the place that they enter.
    edges: Vec<Edge>,
    /// The first edge from each place, and then the end of the last.
    edge_starts: Vec<usize>,
}

/// An edge between two places.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
}

impl Drawing {
    /// Fails with [`Error::NotApplicable`] and the reason, unless the shape is planar.
    pub(crate) fn of(shape: &Shape) -> Result<Self> {
        let rows = Rows::of(shape)?;
        let order = rows.order_without_crossings().map_err(|distance| {
            Error::not_applicable(format!(
                "edges cross in every order of the rows up to distance {distance} from the Ruma"
            ))
        })?;
        Self::checked(shape, &order)
    }

    /// A drawing in which every face has one top, and those faces.
    pub(crate) fn with_faces(shape: &Shape) -> Result<(Self, Vec<Face>)> {
        let mut drawing = Self::of(shape)?;
        // A pit that hangs inside a face can sometimes hang outside it.
        if drawing.faces().is_err()
            && let Ok(order) = Rows::of(shape)?.with_sources_raised()?.order_without_crossings()
        {
            drawing = Self::checked(shape, &order)?;
        }
        match drawing.faces() {
            Ok(faces) => Ok((drawing, faces)),
            Err(top) => Err(faces::second_top_below(shape, drawing.vertex(top))),
        }
    }

    /// Checks an order directly against the edges, and makes the drawing. `order` has the pits of each row, from
    /// distance 1 on.
    fn checked(shape: &Shape, order: &[Vec<usize>]) -> Result<Self> {
        let playable = shape.playable();
        let faulty = || Error::not_applicable("the order that was found for the rows failed its check");
        let mut vertices = vec![shape.pit_count()];
        let mut row_starts = vec![0, 1];
        let mut places = vec![0; shape.vertex_count()];
        for (distance, row) in (1..).zip(order) {
            for &pit in row {
                if places[pit] != 0 || playable.shortest_walk(pit) != Some(distance) {
                    return Err(faulty());
                }
                places[pit] = vertices.len();
                vertices.push(pit);
            }
            row_starts.push(vertices.len());
        }

        let mut edges = Vec::new();
        let mut edge_starts = vec![0, 0];
        for (from, &pit) in vertices.iter().enumerate().skip(1) {
            let first = edges.len();
            // A pit of the first row may have edges to several Rumas, which count as one edge.
            let exits = if from < row_starts[2] { 1 } else { usize::MAX };
            edges.extend(playable.after(pit).take(exits).map(|next| Edge { from, to: places[next] }));
            edges[first..].sort_unstable();
            edge_starts.push(edges.len());
        }
        let has_every_pit = vertices.len() == 1 + playable.pits().count();
        if !has_every_pit || !edges.is_sorted_by_key(|edge| edge.to) {
            return Err(faulty());
        }
        Ok(Self { vertices, row_starts, edges, edge_starts })
    }

    pub(crate) fn place_count(&self) -> usize {
        self.vertices.len()
    }

    /// The number in the shape of the pit at a place.
    pub(crate) fn vertex(&self, place: usize) -> usize {
        self.vertices[place]
    }

    /// The distance of the farthest row.
    pub(crate) fn depth(&self) -> usize {
        self.row_starts.len() - 2
    }

    /// The places at a distance.
    pub(crate) fn row(&self, distance: usize) -> Range<usize> {
        self.row_starts[distance]..self.row_starts[distance + 1]
    }

    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The numbers of the edges that leave a place, from left to right.
    pub(crate) fn exits(&self, place: usize) -> Range<usize> {
        self.edge_starts[place]..self.edge_starts[place + 1]
    }

    /// The numbers of the edges that leave a row, from left to right.
    pub(crate) fn exits_of_row(&self, distance: usize) -> Range<usize> {
        let row = self.row(distance);
        self.edge_starts[row.start]..self.edge_starts[row.end]
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    /// Each pit has edges to one or more pits of the row before, which need not be neighbours.
    fn graded_shapes() -> impl Strategy<Value = Shape> {
        let exits = prop_oneof![7 => vec(0..60usize, 1), 3 => vec(0..60usize, 2..4)];
        vec(vec(exits, 1..6), 2..6).prop_map(|rows| {
            let mut builder = Shape::builder().ruma("0.0");
            let mut width_below = 1;
            for (below, row) in rows.iter().enumerate() {
                for (pit, exits) in row.iter().enumerate() {
                    for exit in exits {
                        let target = format!("{below}.{}", exit % width_below);
                        builder = builder.edge(format!("{}.{pit}", below + 1), target);
                    }
                }
                width_below = row.len();
            }
            builder.build().unwrap()
        })
    }

    fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
        let Some((&last, others)) = items.split_last() else { return vec![Vec::new()] };
        let mut all = Vec::new();
        for shorter in permutations(others) {
            for index in 0..=shorter.len() {
                all.push([&shorter[..index], &[last], &shorter[index..]].concat());
            }
        }
        all
    }

    /// An order of one row, and for each gap between its pits whether the face there must stay open to the top.
    type RowState = (Vec<usize>, Vec<bool>);

    /// The state of the next row, unless edges cross, or a face that holds a source is closed.
    fn step_up(
        shape: &Shape,
        (lower, is_open): &RowState,
        upper: &[usize],
        keeps_open: bool,
    ) -> Option<RowState> {
        let mut edges = Vec::new();
        for (from, &pit) in upper.iter().enumerate() {
            edges.extend((0..lower.len()).filter(|&to| shape.has_edge(pit, lower[to])).map(|to| (from, to)));
        }
        let mut open_above = Vec::new();
        for pair in edges.windows(2) {
            let [(left_from, left_to), (right_from, right_to)] = [pair[0], pair[1]];
            if right_to < left_to {
                return None;
            }
            let holds_source = right_to > left_to + 1 || is_open[left_to..right_to].contains(&true);
            if left_from < right_from {
                open_above.push(keeps_open && holds_source);
            } else if keeps_open && holds_source {
                return None;
            }
        }
        Some((upper.to_vec(), open_above))
    }

    /// Tries every order of every row.
    fn can_be_drawn(shape: &Shape, with_sources_outside: bool) -> bool {
        let mut states = vec![(vec![shape.pit_count()], Vec::new())];
        for distance in 1.. {
            let is_in_row = |&pit: &usize| shape.playable().shortest_walk(pit) == Some(distance);
            let row: Vec<usize> = (0..shape.pit_count()).filter(is_in_row).collect();
            if row.is_empty() {
                break;
            }
            let mut next = Vec::new();
            for order in permutations(&row) {
                next.extend(
                    states.iter().filter_map(|state| step_up(shape, state, &order, with_sources_outside)),
                );
            }
            next.sort_unstable();
            next.dedup();
            states = next;
        }
        !states.is_empty()
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn a_drawing_is_found_exactly_when_some_order_of_the_rows_gives_one(shape in graded_shapes()) {
            let is_planar = can_be_drawn(&shape, false);
            prop_assert_eq!(Rows::of(&shape).unwrap().order_without_crossings().is_ok(), is_planar);
            prop_assert_eq!(Drawing::of(&shape).is_ok(), is_planar);
            prop_assert_eq!(Drawing::with_faces(&shape).is_ok(), can_be_drawn(&shape, true));
        }
    }

    #[test]
    fn the_plain_pass_refuses_a_wrong_order() {
        let grid = Shape::family("grid:2x3").unwrap();
        let is_accepted = |rows: &[&[&str]]| {
            let numbered = |row: &&[&str]| row.iter().map(|name| grid.pit(name).unwrap()).collect();
            Drawing::checked(&grid, &Vec::from_iter(rows.iter().map(numbered))).is_ok()
        };
        assert!(is_accepted(&[&["r1c0", "r0c1"], &["r1c1", "r0c2"], &["r1c2"]]));
        assert!(!is_accepted(&[&["r1c0", "r0c1"], &["r0c2", "r1c1"], &["r1c2"]]));
        assert!(!is_accepted(&[&["r1c0", "r0c1"], &["r1c1", "r0c2"]]));
        assert!(!is_accepted(&[&["r1c0", "r0c1"], &["r0c2", "r0c2"], &["r1c2"]]));
        assert!(!is_accepted(&[&["r1c0", "r0c1"], &["r1c1", "r0c2", "r1c2"]]));
    }
}
