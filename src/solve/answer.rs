//! The public types that hold the answer for one board.

use serde::{Serialize, Serializer};

use super::{Ending, Loss};
use crate::game::{Board, Move, MoveForm, Walk, sow};
use crate::serialize::{LazyList, object};
use crate::shape::Shape;

/// A win. It is a shortest one, unless the search was for [`Goal::Any`](super::Goal::Any).
#[derive(Debug, Clone)]
pub struct Win {
    pub(super) start: Board,
    pub(super) walks: Vec<Walk>,
    pub(super) is_shortest: bool,
}

impl Win {
    /// The walk of each move, in order.
    pub fn walks(&self) -> &[Walk] {
        &self.walks
    }

    /// Whether it is proved that no win has fewer moves.
    pub fn is_shortest(&self) -> bool {
        self.is_shortest
    }

    /// The plays in order, each with the board that it leaves. The boards are computed as the iterator
    /// advances.
    pub fn moves(&self) -> impl Iterator<Item = Move> {
        self.walks.iter().scan(self.start.clone(), |board, walk| {
            *board = sow(board.clone(), walk);
            Some(Move { walk: walk.clone(), board: board.clone() })
        })
    }
}

/// The answer of [`decide`](super::decide).
#[derive(Debug, Clone)]
pub struct Verdict {
    pub(super) shape: Shape,
    pub(super) board: Board,
    pub(super) ending: Ending<Win>,
}

impl Verdict {
    /// A win, if the board wins.
    pub fn win(&self) -> Option<&Win> {
        self.ending.win()
    }

    /// If the board loses for a reason that is short to state, that reason.
    pub fn loss(&self) -> Option<&Loss> {
        self.ending.loss()
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let moves =
            || self.win().into_iter().flat_map(Win::moves).map(|made| MoveForm::new(&self.shape, made));
        object!(serializer, {
            "pits" => LazyList(|| self.shape.pit_names()),
            "board" => self.board,
            "winning" => self.win().is_some(),
            "fewest_moves" => self.win().filter(|win| win.is_shortest).map(|win| win.walks.len()),
            "reason" => self.loss().map(Loss::to_string),
            "blamed" => self.loss().map(Loss::blamed),
            "moves" => LazyList(moves),
        })
    }
}

/// The answer of [`brief_verdict`](super::brief_verdict).
#[derive(Debug, Clone)]
pub struct BriefVerdict {
    pub(super) ending: Ending<u64>,
    pub(super) is_shortest: bool,
}

impl BriefVerdict {
    /// Whether plays can empty the board.
    pub fn is_winning(&self) -> bool {
        self.moves_found().is_some()
    }

    /// The length of a shortest win, if the board wins. After a search for [`Goal::Any`](super::Goal::Any), it is also
    /// `None` if that length is not known.
    pub fn fewest_moves(&self) -> Option<u64> {
        self.moves_found().filter(|_| self.is_shortest)
    }

    /// The length of the win that was found, if the board wins.
    pub fn moves_found(&self) -> Option<u64> {
        self.ending.win().copied()
    }

    /// As [`Verdict::loss`].
    pub fn loss(&self) -> Option<&Loss> {
        self.ending.loss()
    }
}

impl Serialize for BriefVerdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "winning" => self.is_winning(),
            "fewest_moves" => self.fewest_moves(),
            "moves_found" if self.is_winning() && !self.is_shortest => self.moves_found(),
            "reason" => self.loss().map(Loss::to_string),
            "blamed" => self.loss().map(Loss::blamed),
        })
    }
}

impl<How> Ending<How> {
    fn win(&self) -> Option<&How> {
        match self {
            Self::Won(how) => Some(how),
            _ => None,
        }
    }

    fn loss(&self) -> Option<&Loss> {
        match self {
            Self::Lost(loss) => Some(loss),
            _ => None,
        }
    }
}
