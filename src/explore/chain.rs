//! The path and the cycle, whose game graphs are single lines that need no search.

use num_bigint::BigUint;

use super::boards::BoardList;
use super::layer::{Layer, Play, Source};
use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::{Limits, Meter, progress};
use crate::path;
use crate::shape::{Chain, Shape};

/// The last board of a chain within a bound.
pub(crate) struct ChainEnd {
    /// Its step, which is one less than the number of boards.
    pub(crate) step: u64,
    pub(crate) stones: BigUint,
    pub(crate) is_complete: bool,
}

impl ChainEnd {
    /// A cycle needs a bound.
    pub(crate) fn of(chain: &Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        if let (true, Some(bound)) = (chain.wraps, &scope.max_stones) {
            let orbit = Orbit::last_within(chain.pits.len(), bound, limits)?;
            return Ok(Self { step: orbit.step(), stones: orbit.total().clone(), is_complete: false });
        }
        let most = saturating_u64(&path::min_stones(chain.pits.len() as u64 + 1, limits)?) - 1;
        let step = most.min(scope.word_bound());
        Ok(Self { step, stones: step.into(), is_complete: step == most })
    }
}

/// A path's game is the start of the cycle's, so one orbit serves both.
pub(super) struct ChainSource {
    shape: Shape,
    chain: Chain,
    end: ChainEnd,
    pins: Vec<(usize, BigUint)>,
    orbit: Orbit,
    has_started: bool,
    /// The number of boards listed, and the step of the last.
    listed: (u64, Option<u64>),
    meter: Meter,
}

impl ChainSource {
    pub(super) fn new(shape: &Shape, chain: &Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        let mut end = ChainEnd::of(chain, scope, limits)?;
        let pins = chain.positions_of(&scope.pins);
        // Stones asked of a pit that reaches no Ruma leave no board.
        let has_started = pins.is_none();
        end.step *= u64::from(!has_started);
        Ok(Self {
            shape: shape.clone(),
            chain: chain.clone(),
            end,
            pins: pins.unwrap_or_default(),
            orbit: Orbit::new(chain.pits.len()),
            has_started,
            listed: (0, None),
            meter: limits.meter(),
        })
    }
}

impl Source for ChainSource {
    fn next_layer(&mut self, held: usize) -> Result<Option<Layer>> {
        loop {
            let (from, boards) = (self.orbit.step(), self.end.step + 1);
            let unplay = match std::mem::replace(&mut self.has_started, true) {
                false => None,
                true if from == self.end.step => return Ok(None),
                true => Some(self.orbit.advance()),
            };
            let passed = progress!(from, boards; "passed {from} of {boards} boards");
            self.meter.spend(self.orbit.work_per_step(), held + self.orbit.footprint(), passed)?;
            if self.orbit.has_pins(&self.pins) {
                let ((id, last), step) = (self.listed, self.orbit.step());
                Play::check_room(id, 1)?;
                self.listed = (id + 1, Some(step));
                let play = unplay
                    .filter(|_| last == Some(from))
                    .map(|(position, laps)| (id - 1, self.chain.walk(position, laps)));
                let board = BoardList::Plain(vec![Board::scattered(
                    &self.shape,
                    &self.chain.pits,
                    self.orbit.pits(),
                )]);
                return Ok(Some(Layer::single(self.orbit.total().clone(), id, step, board, play)));
            }
        }
    }

    fn is_complete(&self) -> bool {
        self.end.is_complete
    }
}
