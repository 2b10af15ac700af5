//! The plain definition of the game on any shape: boards, walks, play and unplay.
//!
//! Everything faster in this crate is tested against this module.
//!
//! ```
//! use sowing::{Board, Limits, Shape, game};
//!
//! // Figure 6 of the paper: the walk comes round again and drops a stone in its own pit.
//! let cycle = Shape::family("cycle:4")?;
//! let plays = game::plays(&cycle, &Board::from([5, 0, 2]), &Limits::default())?;
//! assert_eq!(plays[0].board(), &Board::from([1, 1, 3]));
//! assert_eq!(game::unplay(&cycle, plays[0].board(), plays[0].walk())?, Board::from([5, 0, 2]));
//! # Ok::<(), sowing::Error>(())
//! ```

mod board;
mod hands;
mod laps;
mod play;
mod scope;
mod unplay;
mod walk;

pub use board::Board;
pub use play::{play, plays};
pub(crate) use play::{sow, walks_from};
pub use scope::Scope;
pub use unplay::{unplay, unplays};
pub use walk::Walk;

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

    /// The walk, from the pit to a Ruma for an unplay too.
    pub fn walk(&self) -> &Walk {
        &self.walk
    }

    /// The board after the move.
    pub fn board(&self) -> &Board {
        &self.board
    }

    fn footprint(&self) -> usize {
        self.walk.footprint() + self.board.footprint()
    }
}
