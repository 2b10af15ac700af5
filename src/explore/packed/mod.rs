//! Boards in as few words as hold them. Every form here is one-to-one, and keeps the boards' order.

mod board_list;
mod codec;
mod packing;

pub(crate) use board_list::BoardList;
pub(super) use codec::{Codec, Fields, StarsAndBars, with_codec};
pub(super) use packing::{BitField, Packed, PackedRanges, Packing};
