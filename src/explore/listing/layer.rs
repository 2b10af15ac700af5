//! One layer of a listing, with the plays from its boards. A board's *id* is its index in the whole listing.

use num_bigint::BigUint;

use crate::error::{Error, Result};
use crate::explore::packed::BoardList;
use crate::game::Walk;
use crate::limits::HeapSize;

/// The boards of one total in lexicographic order, with the plays from them.
pub(crate) struct Layer {
    pub(crate) stones: BigUint,
    /// The walks that the plays refer to, each once.
    pub(crate) walks: Vec<Walk>,
    pub(crate) segments: Vec<Segment>,
}

/// A sorted stretch of a layer, short enough for one thread to handle within its cache. Its boards have consecutive
/// ids.
pub(crate) struct Segment {
    pub(crate) first_id: u64,
    pub(crate) boards: BoardList,
    /// The fewest moves that win each board.
    pub(crate) moves: Vec<u64>,
    /// The plays of board `i` are `plays[starts[i]..starts[i + 1]]`.
    pub(in crate::explore) starts: Vec<usize>,
    pub(in crate::explore) plays: Vec<Play>,
}

/// A play, stored as `to * 2^24 + walk`. Here `to` is the id of the board that results, and `walk` is an index into
/// [`Layer::walks`]. So a play to board 3 along walk 5 is `0x3_000005`, and plays sort by `to`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Play(u64);

impl Play {
    const WALK_BITS: u32 = 24;
    /// A placeholder for a board that must be listed even if it has no play, such as the empty board. It sorts last.
    pub(super) const NONE: Self = Self(u64::MAX);

    pub(super) fn check_fits(boards: u64, walks: usize) -> Result<()> {
        if boards >> (u64::BITS - Self::WALK_BITS) > 0 || walks >> Self::WALK_BITS > 0 {
            return Err(Error::too_large(
                "a listing may have up to 2^40 boards, and 2^24 walks from those of one total",
            ));
        }
        Ok(())
    }

    #[inline]
    pub(super) fn new(to: u64, walk: usize) -> Self {
        Self(to << Self::WALK_BITS | walk as u64)
    }

    #[inline]
    pub(crate) fn to(self) -> u64 {
        self.0 >> Self::WALK_BITS
    }

    #[inline]
    pub(crate) fn walk(self) -> usize {
        (self.0 & ((1 << Self::WALK_BITS) - 1)) as usize
    }
}

impl Segment {
    pub(crate) fn len(&self) -> usize {
        self.moves.len()
    }

    #[inline]
    pub(crate) fn plays(&self, index: usize) -> &[Play] {
        &self.plays[self.starts[index]..self.starts[index + 1]]
    }

    pub(crate) fn play_count(&self) -> usize {
        self.plays.len()
    }
}

impl Layer {
    pub(crate) fn len(&self) -> usize {
        self.segments.iter().map(Segment::len).sum()
    }

    pub(crate) fn play_count(&self) -> usize {
        self.segments.iter().map(Segment::play_count).sum()
    }
}

impl HeapSize for Play {}

impl HeapSize for Segment {
    fn heap_bytes(&self) -> usize {
        self.boards.heap_bytes()
            + self.moves.heap_bytes()
            + self.starts.heap_bytes()
            + self.plays.heap_bytes()
    }
}

impl HeapSize for Layer {
    fn heap_bytes(&self) -> usize {
        self.stones.heap_bytes() + self.walks.heap_bytes() + self.segments.heap_bytes()
    }
}
