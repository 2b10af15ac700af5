//! Turns a winning flow into a sequence of moves, as the proof of the stone balance in
//! `docs/solving-methods.md` does.
//!
//! A pit is *full* when it holds as many stones as its distance. Playing the full pit nearest the Rumas drops stones on
//! no other full pit, and what is left of the flow still balances.

use std::collections::BTreeSet;

use super::WinningFlow;
use crate::error::Result;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits};
use crate::shape::Shape;
use crate::solve::moves_listed;

impl WinningFlow {
    pub(in crate::solve) fn play_out(mut self, shape: &Shape, limits: &Limits) -> Result<Vec<Walk>> {
        let moves = self.moves();
        let steps = self.on_edges.iter().fold(0usize, |sum, &walks| sum.saturating_add(walks as usize));
        limits.poll_for(steps.saturating_mul(size_of::<usize>()), || moves_listed(0, moves))?;

        let mut stones = std::mem::take(&mut self.stones);
        let mut full_pits = BTreeSet::new();
        for distance in 1..=self.drawing.depth() {
            for place in self.drawing.row(distance) {
                let pit = self.drawing.vertex(place);
                if stones[pit] == distance as u64 {
                    full_pits.insert((distance, pit, place));
                }
            }
        }
        let mut meter = limits.meter();
        let mut walks = limits.hold(Vec::new());
        while let Some((steps, pit, mut place)) = full_pits.pop_first() {
            stones[pit] = 0;
            let mut vertices = vec![pit];
            for distance in (1..steps).rev() {
                place = self.take_an_exit(place);
                let entered = self.drawing.vertex(place);
                vertices.push(entered);
                stones[entered] += 1;
                if stones[entered] == distance as u64 {
                    full_pits.insert((distance, entered, place));
                }
            }
            let ruma = shape.playable().after(self.drawing.vertex(place)).next();
            let walk = Walk::through(vertices.into_iter().chain(ruma));
            meter.tick(8 * walk.bytes() as u64, || moves_listed(walks.len() as u64, moves))?;
            walks.push(walk);
        }
        Ok(walks.into_inner())
    }

    /// Takes one unit of flow from an edge out of `place`, and returns the place that the edge leads to. The
    /// flow balances, so some edge has a unit left.
    fn take_an_exit(&mut self, place: usize) -> usize {
        let exits = self.drawing.exits(place);
        let exit = exits.clone().find(|&exit| self.on_edges[exit] > 0).unwrap_or(exits.start);
        self.on_edges[exit] = self.on_edges[exit].saturating_sub(1);
        self.drawing.edges()[exit].to
    }
}
