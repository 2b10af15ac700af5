//! The game for stateright: a board is one `u128`, and its unplays are found without allocating.
//!
//! It follows every walk, which is the default rule on shapes whose every cycle holds a pit and a Ruma.

use sowing::Shape;
use sowing::petgraph::Incoming;
use stateright::{Checker, Model, Property};

use crate::rows::Step;

pub struct Game {
    before: Vec<Vec<usize>>,
    pub pits: usize,
    pub bits: usize,
    rows: Option<Step>,
    max_stones: Option<u32>,
}

impl Game {
    pub fn stones(&self, board: u128, pit: usize) -> u32 {
        (board >> (pit * self.bits)) as u32 & ((1 << self.bits) - 1)
    }

    fn unplay(&self, board: u128, at: usize, held: u128, rumas_left: u32, found: &mut Vec<u128>) {
        for &next in &self.before[at] {
            if next >= self.pits {
                if rumas_left > 0 {
                    self.unplay(board, next, held + 1, rumas_left - 1, found);
                }
            } else if self.stones(board, next) == 0 {
                found.push(board + (held << (next * self.bits)));
            } else {
                self.unplay(board - (1 << (next * self.bits)), next, held + 1, rumas_left, found);
            }
        }
    }
}

impl Model for Game {
    type State = u128;
    /// The board that the unplay leaves.
    type Action = u128;

    fn init_states(&self) -> Vec<u128> {
        vec![0]
    }

    fn actions(&self, &board: &u128, found: &mut Vec<u128>) {
        let total = || (0..self.pits).map(|pit| self.stones(board, pit)).sum::<u32>();
        let room = self.max_stones.map_or(u32::MAX, |most| most - total());
        for ruma in (self.pits..self.before.len()).filter(|_| room > 0) {
            self.unplay(board, ruma, 1, room - 1, found);
        }
    }

    fn next_state(&self, _: &u128, next: u128) -> Option<u128> {
        Some(next)
    }

    /// A property is the quickest way to visit each board, since a `CheckerVisitor` rebuilds the path to it.
    fn properties(&self) -> Vec<Property<Self>> {
        vec![Property::always("every board is visited", |game: &Self, &board| {
            game.rows.iter().for_each(|rows| rows.write_row(game, board));
            true
        })]
    }
}

/// A `max_stones` of 0 stands for no bound.
pub fn count(shape: &Shape, threads: usize, max_stones: u32, writes_rows: bool) -> usize {
    let graph = shape.graph();
    let before = graph
        .node_indices()
        .map(|vertex| graph.neighbors_directed(vertex, Incoming).map(|next| next.index()).collect());
    let pits = shape.pit_count();
    let game = Game {
        before: before.collect(),
        pits,
        rows: writes_rows.then(|| Step::back_from(shape, (pits as u32).into(), "")),
        bits: (128 / pits).min(16),
        max_stones: (max_stones > 0).then_some(max_stones),
    };
    // Depth first is stateright's quicker and smaller search on these games.
    game.checker().threads(threads).spawn_dfs().join().unique_state_count()
}
