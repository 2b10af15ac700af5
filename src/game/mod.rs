//! The plain definition of the game on any shape: boards, walks, play and unplay.
//!
//! Everything faster in this crate is tested against this module. To check it against the paper, read `play.rs` and
//! `unplay.rs`, and then `Rule::forgets`. The other files define the types and list the walks that a move can take.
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
mod by_length;
mod forms;
mod frontier;
mod laps;
mod moves;
mod pit_range;
mod play;
mod scope;
mod unplay;
mod walk;
mod walks;

pub use board::Board;
pub(crate) use by_length::{Drops, WalksByLength};
pub(crate) use forms::{MoveForm, WalkForm};
pub use moves::{Move, Moves, moves};
pub(crate) use pit_range::{PitRange, RangesByPit, WordRange};
pub use play::{play, plays};
pub(crate) use play::{play_on, sow};
pub use scope::Scope;
pub use unplay::{unplay, unplays};
pub use walk::Walk;
pub(crate) use walks::walks_from;
