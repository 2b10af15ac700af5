//! Moves with the boards that they leave.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::{Board, Walk, plays, unplays};
use crate::error::Result;
use crate::game::MoveForm;
use crate::limits::{HeapSize, Limits, Meter, Metered, progress};
use crate::serialize::{Decimal, LazyList};
use crate::shape::Shape;

/// A play or an unplay, with the board that it leaves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Move {
    pub(crate) walk: Walk,
    pub(crate) board: Board,
}

impl Move {
    /// The position of the pit that a play empties or an unplay fills.
    pub fn pit(&self) -> usize {
        self.walk.pit()
    }

    /// The walk of the move. It is listed from the pit to a Ruma, even for an unplay.
    pub fn walk(&self) -> &Walk {
        &self.walk
    }

    /// The board after the move.
    pub fn board(&self) -> &Board {
        &self.board
    }
}

impl HeapSize for Move {
    fn heap_bytes(&self) -> usize {
        self.walk.heap_bytes() + self.board.heap_bytes()
    }
}

/// A list of moves whose memory and time are charged to the limits as it grows.
pub(super) struct MoveList {
    moves: Metered<Vec<Move>>,
    meter: Meter,
}

impl MoveList {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { moves: limits.hold(Vec::new()), meter: limits.meter() }
    }

    pub(super) fn push(&mut self, walk: Walk, board: Board) -> Result<()> {
        let made = Move { walk, board };
        let work = made.bytes() as u64;
        let found = self.moves.len();
        self.moves.push(made);
        self.meter.tick(work, progress!(found; "found {found} moves"))
    }

    pub(super) fn into_vec(self) -> Vec<Move> {
        self.moves.into_inner()
    }
}

/// The plays and the unplays from one board. See [`moves`].
#[derive(Debug, Clone)]
pub struct Moves {
    shape: Shape,
    board: Board,
    max_stones: Option<BigUint>,
    plays: Vec<Move>,
    unplays: Vec<Move>,
}

impl Moves {
    /// The [`plays`].
    pub fn plays(&self) -> &[Move] {
        &self.plays
    }

    /// The [`unplays`].
    pub fn unplays(&self) -> &[Move] {
        &self.unplays
    }
}

/// The plays from a board, and the unplays that leave at most `max_stones`.
///
/// # Errors
///
/// Fails when [`plays`] or [`unplays`] does: with [`Error::Invalid`](crate::Error::Invalid),
/// [`Error::InfiniteUnplays`](crate::Error::InfiniteUnplays), [`Error::Limit`](crate::Error::Limit) or
/// [`Error::Cancelled`](crate::Error::Cancelled).
pub fn moves(shape: &Shape, board: &Board, max_stones: Option<&BigUint>, limits: &Limits) -> Result<Moves> {
    let limits = &limits.for_call();
    let plays = limits.hold(plays(shape, board, limits)?);
    let unplays = unplays(shape, board, max_stones, limits)?;
    Ok(Moves {
        plays: plays.into_inner(),
        unplays,
        shape: shape.clone(),
        board: board.clone(),
        max_stones: max_stones.cloned(),
    })
}

impl Moves {
    /// Serialises the moves, with the plays in the form given.
    pub(crate) fn serialize_with<S: Serializer>(
        &self,
        plays: impl Iterator<Item: Serialize> + Clone,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        crate::serialize::object!(serializer, {
            "pits" => LazyList(|| self.shape.pit_names()),
            "board" => self.board,
            "max_stones" => self.max_stones.as_ref().map(Decimal),
            "plays" => LazyList(|| plays.clone()),
            "unplays" => LazyList(|| self.unplays.iter().map(|made| MoveForm::new(&self.shape, made.clone()))),
        })
    }
}

impl Serialize for Moves {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.serialize_with(
            self.plays.iter().map(|made| MoveForm::new(&self.shape, made.clone())),
            serializer,
        )
    }
}
