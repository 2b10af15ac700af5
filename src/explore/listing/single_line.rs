//! Lists the game of a path or a cycle. Each total has at most one winning board, and each board but the empty one has
//! one play.

use std::ops::Range;

use super::LayerSource;
use super::layer::{Layer, Play, Segment};
use crate::cycle::{Orbit, Unplayed};
use crate::error::Result;
use crate::explore::{BoardList, ChainEnd};
use crate::game::{Board, RangesByPit, Scope};
use crate::limits::{Limits, Meter, progress};
use crate::shape::{Chain, Shape};

/// A path's winning boards are the first boards of the cycle with as many pits, so the cycle's [`Orbit`] serves both.
pub(super) struct SingleLine {
    shape: Shape,
    chain: Chain,
    /// The conditions on pits, by each pit's position on the chain.
    pit_ranges: RangesByPit,
    orbit: Orbit,
    /// The steps of the orbit that have yet to be visited.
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

    /// Makes a layer of the orbit's present board. Its play is included if the board before it was listed too.
    fn list(&mut self, unplayed: Option<Unplayed>) -> Result<Layer> {
        Play::check_fits(self.listed, 1)?;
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
            BoardList::Unpacked(vec![Board::scattered(&self.shape, &self.chain.pits, self.orbit.pits())]);
        let segment =
            Segment { first_id: self.listed, boards, moves: vec![step], starts: vec![0, plays.len()], plays };
        self.listed += 1;
        self.last_listed_step = Some(step);
        Ok(Layer { stones: self.orbit.total().clone(), walks, segments: vec![segment] })
    }
}

impl LayerSource for SingleLine {
    fn next_layer(&mut self) -> Result<Option<Layer>> {
        let boards = self.steps.end;
        while let Some(step) = self.steps.next() {
            let unplayed = (step > 0).then(|| self.orbit.advance());
            self.orbit.tick(&mut self.meter, progress!(step, boards; "passed {step} of {boards} boards"))?;
            if self.orbit.is_within_ranges(&self.pit_ranges) {
                return self.list(unplayed).map(Some);
            }
        }
        Ok(None)
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}
