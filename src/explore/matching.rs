//! The boards with known pits, and the plays between two of them.

use num_bigint::BigUint;

use super::stream::{Source, WinningBoard};
use crate::big::saturating_u64;
use crate::diagram::Diagram;
use crate::error::Result;
use crate::game::{self, Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// Sifts all the boards, and numbers those that match afresh.
pub(super) struct Sifted<'a> {
    pub(super) all: Box<dyn Source + 'a>,
    pub(super) scope: Scope,
    /// The ids that the matches had.
    pub(super) kept: Vec<u64>,
}

impl Source for Sifted<'_> {
    fn next_board(&mut self) -> Result<Option<WinningBoard>> {
        while let Some(found) = self.all.next_board()? {
            if self.scope.contains(&found.board) {
                let renumbered = |(to, walk)| Some((self.kept.binary_search(&to).ok()? as u64, walk));
                let plays = found.plays.into_iter().filter_map(renumbered).collect();
                self.kept.push(found.id);
                return Ok(Some(WinningBoard { id: self.kept.len() as u64 - 1, plays, ..found }));
            }
        }
        Ok(None)
    }

    fn is_complete(&self) -> bool {
        self.all.is_complete()
    }
}

/// Reads the matches off a decision diagram, and never visits the other boards.
pub(super) struct Picked<'a> {
    shape: &'a Shape,
    /// Each with its total, in order.
    boards: Vec<(u64, Board)>,
    next_id: usize,
    is_complete: bool,
    limits: Limits,
}

impl<'a> Picked<'a> {
    /// The shape must be acyclic and its Rumas sinks, so that a board's total is its number of moves.
    pub(super) fn new(shape: &'a Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let diagram = Diagram::build(shape, scope, limits)?;
        let is_complete = diagram.most_stones.is_some();
        let ranked = diagram.into_ranked(limits)?;
        let count = usize::try_from(ranked.count()).unwrap_or(usize::MAX);
        let bytes = count.saturating_mul(32 + Board::empty(shape).footprint());
        let mut boards = Vec::new();
        for rank in 0..count {
            limits.check(bytes, || format!("listed {rank} of {} matching boards", ranked.count()))?;
            boards.extend(
                ranked.board(BigUint::from(rank)).map(|board| (saturating_u64(&board.total()), board)),
            );
        }
        boards.sort_unstable();
        Ok(Self { shape, boards, next_id: 0, is_complete, limits: limits.less(bytes) })
    }
}

impl Source for Picked<'_> {
    fn next_board(&mut self) -> Result<Option<WinningBoard>> {
        let Some((stones, board)) = self.boards.get(self.next_id) else { return Ok(None) };
        let to_match = |play: game::Move| {
            Some((self.boards.binary_search(&(stones - 1, play.board)).ok()? as u64, play.walk))
        };
        let mut plays: Vec<_> =
            game::plays(self.shape, board, &self.limits)?.into_iter().filter_map(to_match).collect();
        plays.sort_by_key(|&(to, _)| to);
        let found = WinningBoard { id: self.next_id as u64, board: board.clone(), moves: *stones, plays };
        self.next_id += 1;
        Ok(Some(found))
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}
