//! What a reconstruction found, or why there is nothing to find.

use std::fmt;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::congruence::broken_by;
use crate::game::Board;
use crate::messages::quoted;
use crate::serialize::{Decimal, LazyList, object};
use crate::shape::Shape;
use crate::solve::Loss;

/// A winning board that fits the known pits, on a whole shape or on one part.
#[derive(Debug, Clone)]
pub(super) struct Found {
    pub(super) board: Board,
    /// The board's total. On an endless shape it includes the stones outside.
    pub(super) stones: BigUint,
    /// It is proved that no board with fewer stones than this fits.
    pub(super) lower_bound: BigUint,
}

impl Found {
    /// A board that is proved to be the least, and has no stones outside the shape.
    pub(super) fn least(board: Board) -> Self {
        Self { stones: board.total(), lower_bound: board.total(), board }
    }

    pub(super) fn is_least(&self) -> bool {
        self.stones == self.lower_bound
    }

    /// Keeps the smaller of two boards, and the higher of their lower bounds.
    pub(super) fn improve_by(&mut self, other: Self) {
        let lower_bound = (&self.lower_bound).max(&other.lower_bound).clone();
        if other.stones < self.stones {
            *self = other;
        }
        self.lower_bound = lower_bound;
    }
}

/// A board, or a proof that there is none.
pub(super) type Outcome = Result<Found, Obstacle>;

/// The answer of [`reconstruct`](super::reconstruct()).
#[derive(Debug, Clone)]
pub struct Reconstruction {
    pub(super) shape: Shape,
    pub(super) outcome: Outcome,
}

impl Reconstruction {
    /// A winning board that fits the known pits. It is `None` only if it is proved that there is none.
    ///
    /// On an endless shape, this is the start of a winning board, which may have more stones outside the shape.
    pub fn board(&self) -> Option<&Board> {
        self.found().map(|found| &found.board)
    }

    /// The total of that board. On an endless shape it includes the stones outside.
    pub fn stones(&self) -> Option<&BigUint> {
        self.found().map(|found| &found.stones)
    }

    /// If there is a board, it is proved that none with fewer stones than this fits the known pits.
    pub fn lower_bound(&self) -> Option<&BigUint> {
        self.found().map(|found| &found.lower_bound)
    }

    /// Whether there is a board, and it is proved to have the fewest stones.
    pub fn is_least_proven(&self) -> bool {
        self.found().is_some_and(Found::is_least)
    }

    /// Why there is no such board, if there is none.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.outcome.as_ref().err()
    }

    fn found(&self) -> Option<&Found> {
        self.outcome.as_ref().ok()
    }
}

impl Serialize for Reconstruction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "feasible" => self.obstacle().is_none(),
            "stones" => self.stones().map(Decimal),
            "least_proven" => self.is_least_proven(),
            "lower_bound" => self.lower_bound().map(Decimal),
            "reason" => self.obstacle().map(Obstacle::to_string),
            "pits" => LazyList(|| self.shape.pit_names()),
            "board" => self.board(),
        })
    }
}

/// A proof that no winning board fits the known pits.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A pit is given more stones than any walk from it could take.
    #[non_exhaustive]
    Overfull {
        /// Its name.
        pit: String,
        /// No walk from it has more steps than this.
        most: u64,
    },
    /// The known pits break one of the shape's [congruences](crate::congruence).
    #[non_exhaustive]
    Congruence {
        /// The names of some pits, which together hold a multiple of `modulus` on every winning board.
        pits: Vec<String>,
        /// A prime power.
        modulus: u64,
        /// The least that their sum can be, by what is known.
        least: BigUint,
        /// The most that it can be. There is no multiple of `modulus` from `least` to this.
        most: BigUint,
    },
    /// Every pit of an independent part is known, and that board loses for this reason.
    #[non_exhaustive]
    Lost {
        /// The reason.
        loss: Loss,
    },
    /// No way to fill in the other pits within their bounds obeys all the congruences.
    Incompatible,
    /// A longer path has a winning board that fits, but this one is too short to hold it.
    #[non_exhaustive]
    PathTooShort {
        /// The fewest stones on such a board.
        stones: BigUint,
    },
    /// No board within the scope's bound on stones fits, though a larger one might.
    #[non_exhaustive]
    TooFewStones {
        /// The bound.
        max_stones: BigUint,
    },
    /// A search has ruled out every way to fill in the other pits.
    Exhausted,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overfull { pit, most: 0 } => {
                write!(f, "pit {} reaches no Ruma, so it is always empty", quoted(pit))
            }
            Self::Overfull { pit, most } => {
                write!(f, "pit {} never holds more than {most}, since no walk from it is longer", quoted(pit))
            }
            Self::Congruence { pits, modulus, least, most } => {
                let sum = if least == most { least.to_string() } else { format!("from {least} to {most}") };
                f.write_str(&broken_by(pits, *modulus, sum))
            }
            Self::Lost { loss } => loss.fmt(f),
            Self::Incompatible => {
                f.write_str("every way to fill in the other pits within their bounds breaks some congruence")
            }
            Self::PathTooShort { stones } => {
                write!(f, "the least board that fits has {stones} stones, and needs a longer path")
            }
            Self::TooFewStones { max_stones } => {
                write!(f, "no winning board of at most {max_stones} stones fits the known pits")
            }
            Self::Exhausted => f.write_str("a search has ruled out every way to fill in the other pits"),
        }
    }
}
