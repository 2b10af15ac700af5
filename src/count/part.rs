//! What a method is asked about one independent part of a shape, and what it gives back.

use std::sync::Arc;

use num_bigint::BigUint;

use super::totals::{Distribution, Totals, Weights};
use crate::diagram::BoardOrder;
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::game::{Board, Scope};
use crate::limits::{Limits, Metered};
use crate::shape::Shape;

/// One part to count: its shape, the bound and the conditions on its pits, and whether to keep the boards.
#[derive(Clone)]
pub(super) struct Question {
    pub(super) shape: Shape,
    pub(super) scope: Scope,
    pub(super) keep: Keep,
}

/// An unranking function: a bijection from the numbers `0..count` to the boards of a set.
pub(super) type Numbering = Box<dyn FnMut(BigUint) -> Option<Board> + Send + Sync>;

/// The winning boards of a part, within its question's scope.
pub(super) trait PartBoards: Send + Sync {
    fn count(&self, limits: &Limits) -> Result<BigUint>;

    fn by_stones(&self, limits: &Limits) -> Result<Distribution>;

    /// A board with the fewest stones.
    fn least(&self, limits: &Limits) -> Result<Option<Board>>;

    /// The most stones on any winning board, ignoring the scope. A method may return `None` if that is over the
    /// bound.
    fn most_stones(&self) -> Option<BigUint>;

    /// Returns `n` if, as on a path, there is exactly one board for each total below `n` and no other board.
    fn as_path(&self) -> Option<u64> {
        None
    }

    /// Whether a board that is in the scope wins. This function and all those below it need [`Keep::Boards`].
    fn contains(&self, _board: &Board, _limits: &Limits) -> Result<bool> {
        Err(not_kept())
    }

    /// The boards that lie in a narrower scope, which has the same bound and more conditions on pits.
    fn restrict(&self, _scope: &Scope, _limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        Err(not_kept())
    }

    fn numbering(self: Arc<Self>, _order: BoardOrder, _limits: &Limits) -> Result<Numbering> {
        Err(not_kept())
    }

    /// For each pit and each number of stones, the total weight of the boards that hold that number there. A pit that
    /// is always empty may have no entry.
    fn by_pit(
        &self,
        _question: &Question,
        _weights: &Weights,
        _limits: &Limits,
    ) -> Result<Vec<Distribution>> {
        Err(not_kept())
    }

    /// The edges with both ends in the scope, by the stones of the larger board.
    fn edges(&self, _question: &Question, _totals: Totals, _limits: &Limits) -> Result<Distribution> {
        Err(not_kept())
    }

    /// The boards that a symmetry fixes, counted by their stones. The symmetry is given by its orbits on the pits.
    ///
    /// This is never asked of a path or a cycle with one Ruma, since those have only the identity.
    fn fixed_by(
        &self,
        _question: &Question,
        _orbits: &[Vec<usize>],
        _limits: &Limits,
    ) -> Result<Distribution> {
        Err(not_kept())
    }
}

fn not_kept() -> Error {
    Error::not_applicable("the boards were counted, but not kept")
}

/// The result of a method that counted the boards without keeping them.
pub(super) struct OnlyNumbers {
    pub(super) by_stones: Metered<Distribution>,
    pub(super) least: Option<Board>,
    pub(super) most_stones: Option<BigUint>,
}

impl PartBoards for OnlyNumbers {
    fn count(&self, _: &Limits) -> Result<BigUint> {
        Ok(self.by_stones.sum())
    }

    fn by_stones(&self, _: &Limits) -> Result<Distribution> {
        Ok(self.by_stones.clone())
    }

    fn least(&self, _: &Limits) -> Result<Option<Board>> {
        Ok(self.least.clone())
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }
}
