//! Solitaire mancala on any directed graph.
//!
//! The game is from Jones, Taalman and Tongen, "Solitaire Mancala Games and the Chinese Remainder
//! Theorem", *American Mathematical Monthly* 120 (2013), 706–724. A [`Shape`] is a directed graph of
//! pits and Rumas. A play lifts all `k` stones from a pit and sows them along `k` edges that end at
//! a Ruma. A [`Board`] is *winning* if plays can empty it.

mod error;
mod hash;
mod limits;
mod number;

pub mod shape;

pub mod finiteness;
pub mod game;

pub mod cycle;
pub mod path;

mod diagram;
pub mod explore;

pub mod count;
pub mod solve;

pub mod export;

#[cfg(test)]
mod testing;

pub use error::{Error, FileError, Limit, Result};
pub use game::{Board, Scope};
pub use limits::Limits;
/// The big integer that appears throughout this crate's interface.
pub use num_bigint::BigUint;
pub use number::parse_number;
/// The graph library whose types appear in this crate's interface.
pub use petgraph;
pub use shape::{Rule, Shape};
