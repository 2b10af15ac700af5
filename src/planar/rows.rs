//! The pits by their distance from the Rumas, and the search for an order within each row.
//!
//! The test is that of Di Battista and Nardelli, "Hierarchies and planarity theory" (1988), for a graph with one sink.
//! Going out from the Rumas, a [`PqTree`] holds every order of a row that the nearer rows
//! allow. Coming back, each row takes one of its orders that suits the row beyond it.

use super::pq_tree::{PqTree, Strip};
use crate::error::{Error, Result};
use crate::shape::Shape;

const MOST_STAND_INS: usize = 1 << 20;

pub(super) struct Rows {
    /// The pits at distance 1, 2 and so on.
    pits: Vec<Vec<usize>>,
    /// The edges that leave each of those rows.
    strips: Vec<Strip>,
}

impl Rows {
    /// Fails unless the Rumas are sinks, and every edge leads one step nearer to them.
    pub(super) fn of(shape: &Shape) -> Result<Self> {
        if let Some(why) = shape.why_not_graded() {
            return Err(Error::not_applicable(why));
        }
        let playable = shape.playable();
        let mut pits: Vec<Vec<usize>> = Vec::new();
        // A vertex's number within its row. The Rumas are all number 0.
        let mut numbers = vec![0; shape.vertex_count()];
        for (pit, number) in numbers[..shape.pit_count()].iter_mut().enumerate() {
            let Some(distance) = playable.shortest_walk(pit) else { continue };
            pits.resize(pits.len().max(distance as usize), Vec::new());
            let row = &mut pits[distance as usize - 1];
            *number = row.len();
            row.push(pit);
        }

        let mut strips = Vec::new();
        for row in &pits {
            let mut edges = Vec::new();
            for &pit in row {
                edges.extend(playable.after(pit).map(|next| (numbers[next], numbers[pit])));
            }
            strips.push(Strip::new(row.len(), edges));
        }
        Ok(Self { pits, strips })
    }

    /// Adds a path of dummy pits, the *stand-ins*, from the farthest row down to each pit that has no edge in.
    /// In a drawing of the larger shape, no face can enclose such a pit.
    pub(super) fn with_sources_raised(mut self) -> Result<Self> {
        let mut stand_ins = 0;
        let mut width_below = 1;
        for strip in &mut self.strips {
            let raised = strip.with_stand_ins(width_below);
            stand_ins += raised.width() - strip.width();
            if stand_ins > MOST_STAND_INS {
                return Err(Error::too_large(
                    "the shape has too many loose ends to draw them all outside its faces",
                ));
            }
            width_below = raised.width();
            *strip = raised;
        }
        Ok(self)
    }

    /// The pits of each row from left to right, or else the first distance at which edges must cross.
    pub(super) fn order_without_crossings(&self) -> Result<Vec<Vec<usize>>, usize> {
        let mut trees = vec![PqTree::of_one()];
        for (below, strip) in self.strips.iter().enumerate() {
            let distance = below + 1;
            trees.push(trees[below].next_row(strip).ok_or(distance)?);
        }

        let mut rows = Vec::new();
        let mut positions_beyond = Vec::new();
        let nothing_beyond = Strip::new(0, Vec::new());
        for (index, pits) in self.pits.iter().enumerate().rev() {
            let strip_beyond = self.strips.get(index + 1).unwrap_or(&nothing_beyond);
            let order = trees[index + 1].order_below(strip_beyond, &positions_beyond);
            positions_beyond = vec![0; order.len()];
            for (position, &number) in order.iter().enumerate() {
                positions_beyond[number] = position;
            }
            // Stand-ins are numbered after the pits.
            rows.push(order.iter().filter_map(|&number| pits.get(number).copied()).collect());
        }
        rows.reverse();
        Ok(rows)
    }
}
