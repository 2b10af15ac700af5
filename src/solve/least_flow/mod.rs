//! Planar shapes, by the least flow: Theorem 1 of `docs/planar.md`.
//!
//! A board wins exactly when there is a flow of whole numbers on the edges such that each pit, at distance `d` with `b`
//! stones, is played `k` times for `b + in = d·k` and `out = in + k`. `bounds` finds the least such flow or a proof
//! that there is none, and `play_out` turns a flow into moves.
//!
//! Time and memory are linear on a grid or a tree, and polynomial on any planar shape.

mod bounds;
mod groups;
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
    /// The walks along each edge of the drawing.
    on_edges: Vec<u64>,
}

/// The least flow, or the reason that there is none. The board must have no simple reason to lose.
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
    /// Holds the flow to the balance at each pit, as a list of moves would be replayed.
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

    /// Each move ends in a Ruma.
    pub(super) fn moves(&self) -> u64 {
        self.on_edges[self.drawing.exits_of_row(1)].iter().sum()
    }
}
