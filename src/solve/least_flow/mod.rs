//! Decides a board on a planar shape with no search, by finding its least flow: Theorem 1 of `docs/planar.md`.
//!
//! A *flow* says how many walks use each edge. Let a pit at distance `d` from the Rumas hold `b ≤ d` stones,
//! and let `in` and `out` be the flow into it and out of it. The board wins exactly when there is a flow such
//! that every pit has a whole number of plays `k` with `b + in = d·k` and `out = in + k`. `bounds` finds the
//! least such flow or a proof that there is none, and `play_out` turns a flow into moves.
//!
//! A *row* is the pits at one distance. A pit's *place* is its number in the [`Drawing`], row by row, and place
//! 0 stands for the Rumas.
//!
//! Time and memory are linear on a grid or a tree, and polynomial on any planar shape.

mod bounds;
mod components;
mod play_out;

use self::bounds::PlayBounds;
use super::Ending;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::messages::quoted;
use crate::planar::Drawing;
use crate::shape::Shape;

/// A flow that wins a board.
pub(super) struct WinningFlow {
    drawing: Drawing,
    /// The board, by pit.
    stones: Vec<u64>,
    /// The number of walks along each edge of the drawing.
    on_edges: Vec<u64>,
}

/// The least flow, or the reason that there is none. The board must already have passed the tests of
/// `loss::find`, so that no pit is too full and each row has a whole number of plays.
pub(super) fn find(
    shape: &Shape,
    drawing: Drawing,
    stones: Vec<u64>,
    limits: &Limits,
) -> Result<Ending<WinningFlow>> {
    let mut bounds = PlayBounds::new(&drawing, &stones, limits)?;
    if let Some(place) = bounds.raise_until_settled(limits)? {
        return Ok(Ending::Lost(bounds.loss_at(place, shape)));
    }
    let on_edges = bounds.flow_on_edges();
    let flow = WinningFlow { drawing, stones, on_edges };
    flow.check_balance(shape)?;
    Ok(Ending::Won(flow))
}

impl WinningFlow {
    /// Checks the flow against the equations at each pit. This guards a verdict whose moves are never listed,
    /// and so never replayed.
    fn check_balance(&self, shape: &Shape) -> Result<()> {
        let mut entering = vec![0; self.drawing.place_count()];
        for (edge, walks) in self.drawing.edges().iter().zip(&self.on_edges) {
            entering[edge.to] += walks;
        }
        for distance in 1..=self.drawing.depth() {
            for place in self.drawing.row(distance) {
                let pit = self.drawing.vertex(place);
                let leaving: u64 = self.on_edges[self.drawing.exits(place)].iter().sum();
                let lifted = leaving.checked_sub(entering[place]).map(|plays| plays * distance as u64);
                let stones = self.stones[pit];
                if lifted != Some(stones + entering[place]) || stones > distance as u64 {
                    return Err(Error::Disagreement {
                        first: "a least flow wins the board".to_owned(),
                        second: format!("it does not balance at {}", quoted(shape.name_of(pit))),
                    });
                }
            }
        }
        Ok(())
    }

    /// The number of moves in the win. Each move ends in a Ruma, so this is the flow out of the nearest row.
    pub(super) fn moves(&self) -> u64 {
        self.on_edges[self.drawing.exits_of_row(1)].iter().sum()
    }
}
