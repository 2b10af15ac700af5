//! Solitaire mancala on any directed graph.
//!
//! The game is from Jones, Taalman and Tongen, "Solitaire Mancala Games and the Chinese Remainder
//! Theorem", *American Mathematical Monthly* 120 (2013), 706–724. A [`Shape`] is a directed graph of
//! pits and Rumas. A play lifts all `k` stones from a pit and sows them along `k` edges that end at
//! a Ruma. A [`Board`] is *winning* if plays can empty it.
//!
//! ```
//! use sowing::{Board, Limits, Scope, Shape, explore, finiteness, solve};
//!
//! // Two stones in `c` can reach the Ruma by way of `a` or of `b`.
//! let diamond = Shape::from_ron(
//!     r#"SowingGraph(rumas: ["R"], pits: ["a", "b", "c"], edges: [("c", "a", "R"), ("c", "b", "R")])"#,
//! )?;
//! assert!(finiteness::check(&diamond).is_finite());
//!
//! let limits = Limits::default();
//! let game = explore::game_graph(&diamond, &Scope::all(), &limits)?;
//! assert_eq!(game.graph().node_count(), 8);
//!
//! let win = solve::solve(&diamond, &Board::from([1, 1, 2]), &limits)?;
//! assert_eq!(win.map(|win| win.walks().len()), Some(4));
//! # Ok::<(), sowing::Error>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | read or build a shape | [`Shape`] |
//! | make single moves | [`game`] |
//! | know whether a game is finite | [`finiteness`] |
//! | list its boards | [`explore`] |
//! | count or sample them | [`count`] |
//! | find the congruences that they obey | [`congruence`] |
//! | count those of many shapes | [`survey`] |
//! | win a board | [`solve`] |
//! | use the paper's formulas | [`path`] |
//! | study the cycle's totals | [`cycle`] |
//! | play Tchuka Ruma | [`tchuka`] |
//! | draw, or write files for other tools | [`export`] |
//!
//! All counts are exact. Work that may take long takes [`Limits`], and fails with [`Error::Limit`]
//! rather than guess. Results implement serde's `Serialize`, in the form of the command line's JSON.
//!
//! The default `cli` feature adds the command line. It enables three more features: `plot` for the module of that
//! name, `system-memory` for the function `usable_memory`, and `page` for what `sowing play` serves.

#![forbid(unsafe_code)]

mod big;
mod error;
mod hash;
mod limits;
mod messages;
mod number;
mod primes;
mod serialize;

pub mod shape;

pub mod finiteness;
pub mod game;

pub mod congruence;
pub mod cycle;
pub mod path;
pub mod tchuka;

mod diagram;
mod planar;
mod symmetry;

pub mod explore;

pub mod count;
pub mod solve;

pub mod survey;

pub mod export;
#[cfg(feature = "page")]
#[doc(hidden)]
pub mod page;
#[cfg(feature = "plot")]
pub mod plot;

#[cfg(test)]
mod testing;

pub use big::decimal as format_number;
pub use error::{Error, FileError, Limit, Result};
pub use game::{Board, Scope};
#[cfg(feature = "system-memory")]
pub use limits::usable_memory;
pub use limits::{Cancel, Limits, Meter, Progress};
/// The big integer that appears throughout this crate's interface.
pub use num_bigint::BigUint;
pub use number::{parse_number, parse_range};
/// The graph library whose types appear in this crate's interface.
pub use petgraph;
pub use shape::{Rule, Shape};
