//! A list of the small winning boards, which spares a search from playing out the many small boards that lose.

use num_bigint::BigUint;

use crate::count::{Method, Options, WinningSet, winning_boards};
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// A list has at least this many boards for each one that the search has met. Making it then takes
/// about as much time as the search has used so far.
const LISTED_PER_BOARD: usize = 16;

/// All the winning boards up to some total, which rises as a search goes on.
pub(super) struct SmallWinners<'a> {
    shape: &'a Shape,
    most_stones: u64,
    /// `None` until the first list is made.
    boards: Option<WinningSet>,
    /// The size of the search at which the list is next made longer.
    due_at: usize,
}

impl<'a> SmallWinners<'a> {
    pub(super) fn new(shape: &'a Shape, due_at: usize) -> Self {
        Self { shape, most_stones: 0, boards: None, due_at }
    }

    /// Makes the list longer if that is due. A list may take half of the free memory, and stays as it is if that is too little.
    pub(super) fn keep_up_with(&mut self, boards_met: usize, limits: &Limits) -> Result<()> {
        if boards_met < self.due_at {
            return Ok(());
        }
        self.due_at = 2 * boards_met;
        let wanted = BigUint::from(boards_met) * LISTED_PER_BOARD;
        while self.boards.as_ref().is_none_or(|boards| *boards.count() < wanted) {
            let most_stones = self.most_stones + 1 + self.most_stones / (2 * self.shape.pit_count() as u64);
            let (scope, options) =
                (Scope::all().max_stones(most_stones), Options::default().method(Method::Explore));
            let half = limits.for_step(limits.max_memory().saturating_sub(limits.held()) / 2).silent();
            match winning_boards(self.shape, &scope, &options, &half) {
                Ok(boards) => (self.boards, self.most_stones) = (Some(boards), most_stones),
                Err(error) if error.can_try_another_method() => {
                    self.due_at = usize::MAX;
                    break;
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub(super) fn rules_out(&self, board: &Board, total: &BigUint, limits: &Limits) -> Result<bool> {
        match &self.boards {
            Some(boards) if *total <= self.most_stones.into() => Ok(!boards.contains(board, limits)?),
            _ => Ok(false),
        }
    }
}
