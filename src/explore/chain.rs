//! The path and the cycle, whose game graphs are single lines that need no search.

use num_bigint::BigUint;

use super::stream::{Source, WinningBoard};
use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::{Board, Scope, Walk};
use crate::limits::Limits;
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
pub(super) struct ChainSource<'a> {
    shape: &'a Shape,
    chain: Chain,
    end: ChainEnd,
    orbit: Option<Orbit>,
    limits: Limits,
}

impl<'a> ChainSource<'a> {
    pub(super) fn new(shape: &'a Shape, chain: Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        Ok(Self {
            shape,
            end: ChainEnd::of(&chain, scope, limits)?,
            chain,
            orbit: None,
            limits: limits.clone(),
        })
    }
}

impl Source for ChainSource<'_> {
    fn next_board(&mut self) -> Result<Option<WinningBoard>> {
        let Some(orbit) = &mut self.orbit else {
            self.orbit = Some(Orbit::new(self.chain.pits.len()));
            return Ok(Some(WinningBoard {
                id: 0,
                board: Board::empty(self.shape),
                moves: 0,
                plays: Vec::new(),
            }));
        };
        let from = orbit.step();
        if from == self.end.step {
            return Ok(None);
        }
        self.limits
            .check(orbit.footprint(), || format!("listed {} of {} boards", from + 1, self.end.step + 1))?;
        let (position, laps) = orbit.advance();
        let walk: Walk = self.chain.walk(position, laps);
        let board = Board::scattered(self.shape, &self.chain.pits, orbit.pits());
        Ok(Some(WinningBoard { id: from + 1, board, moves: from + 1, plays: vec![(from, walk)] }))
    }

    fn is_complete(&self) -> bool {
        self.end.is_complete
    }
}
