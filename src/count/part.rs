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

#[derive(Clone)]
pub(super) struct Question {
    pub(super) shape: Shape,
    pub(super) scope: Scope,
    pub(super) keep: Keep,
}

/// Gives the board with each number below the count.
pub(super) type Numbering = Box<dyn FnMut(BigUint) -> Option<Board> + Send + Sync>;

/// The winning boards of a part, within its question's scope.
pub(super) trait PartBoards: Send + Sync {
    fn count(&self, limits: &Limits) -> Result<BigUint>;

    fn by_stones(&self, limits: &Limits) -> Result<Distribution>;

    /// A board with the fewest stones.
    fn least(&self, limits: &Limits) -> Result<Option<Board>>;

    /// The most stones on any winning board, whatever the scope. `None` is allowed if that is over the bound.
    fn most_stones(&self) -> Option<BigUint>;

    /// `n`, if there is exactly one board for each total below `n` and no other.
    fn as_path(&self) -> Option<u64> {
        None
    }

    /// Whether a board that is in the scope wins. This and what follows need [`Keep::Boards`].
    fn contains(&self, _board: &Board, _limits: &Limits) -> Result<bool> {
        Err(not_kept())
    }

    /// Those in a scope that has the same bound, and more known pits.
    fn restrict(&self, _scope: &Scope, _limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        Err(not_kept())
    }

    fn numbering(self: Arc<Self>, _order: BoardOrder, _limits: &Limits) -> Result<Numbering> {
        Err(not_kept())
    }

    /// For each pit, the weight of the boards by their stones there. A pit that is always empty may have no entry.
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

    /// Those that a symmetry fixes, which is given by its orbits on the pits. A chain has no symmetry to ask about.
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

/// The numbers alone, from a method that has let each board go.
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
