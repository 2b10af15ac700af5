//! The path and the cycle, where each total has one board at most, and each board one play.

use std::ops::Range;

use super::LayerSource;
use super::layer::{Layer, Page, Play};
use crate::cycle::{Orbit, Unplayed};
use crate::error::Result;
use crate::explore::{BoardList, ChainEnd};
use crate::game::{Board, RangesByPit, Scope};
use crate::limits::{Limits, Meter, progress};
use crate::shape::{Chain, Shape};

/// A path's game is the start of the cycle's, so one orbit serves both.
pub(super) struct SingleLine {
    shape: Shape,
    chain: Chain,
    /// By position on the chain.
    pit_ranges: RangesByPit,
    orbit: Orbit,
    /// Those that have yet to be looked at.
    steps: Range<u64>,
    is_complete: bool,
    listed: u64,
    last_listed_step: Option<u64>,
    meter: Meter,
}

impl SingleLine {
    pub(super) fn new(shape: &Shape, chain: &Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        let end = ChainEnd::of(chain, scope, limits)?;
        Ok(Self {
            shape: shape.clone(),
            chain: chain.clone(),
            steps: if scope.fills_a_dead_pit(shape) { 0..0 } else { 0..end.step + 1 },
            pit_ranges: chain.by_position(&scope.pit_ranges),
            orbit: Orbit::new(chain.pits.len()),
            is_complete: end.is_complete,
            listed: 0,
            last_listed_step: None,
            meter: limits.meter(),
        })
    }

    /// The orbit's board, with a play to the board before if that was listed.
    fn list(&mut self, unplayed: Option<Unplayed>) -> Result<Layer> {
        Play::check_room(self.listed, 1)?;
        let step = self.orbit.step();
        let mut plays = Vec::new();
        let mut walks = Vec::new();
        if let Some(Unplayed { position, laps }) = unplayed
            && self.last_listed_step == Some(step - 1)
        {
            plays = vec![Play::new(self.listed - 1, 0)];
            walks = vec![self.chain.walk(position, laps)];
        }
        let boards =
            BoardList::Plain(vec![Board::scattered(&self.shape, &self.chain.pits, self.orbit.pits())]);
        let page =
            Page { first_id: self.listed, boards, moves: vec![step], starts: vec![0, plays.len()], plays };
        self.listed += 1;
        self.last_listed_step = Some(step);
        Ok(Layer { stones: self.orbit.total().clone(), walks, pages: vec![page] })
    }
}

impl LayerSource for SingleLine {
    fn next_layer(&mut self) -> Result<Option<Layer>> {
        let boards = self.steps.end;
        while let Some(step) = self.steps.next() {
            let unplayed = (step > 0).then(|| self.orbit.advance());
            self.orbit.tick(&mut self.meter, progress!(step, boards; "passed {step} of {boards} boards"))?;
            if self.orbit.has_pit_ranges(&self.pit_ranges) {
                return self.list(unplayed).map(Some);
            }
        }
        Ok(None)
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}
