//! Stores boards in as few 64-bit words as possible. Every encoding here is one-to-one, and keeps the lexicographic
//! order of boards.

mod board_list;
mod codec;
mod packing;

pub(crate) use board_list::BoardList;
pub(super) use codec::{Codec, Fields, StarsAndBars, with_codec};
pub(super) use packing::{BitField, Packed, PackedRanges, Packing};
