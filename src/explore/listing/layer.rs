//! The game graph one total at a time: what every listing, file and graph is made from.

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
    pub(crate) pages: Vec<Page>,
}

/// Some neighbouring boards of a layer, few enough for one thread to handle within its cache.
pub(crate) struct Page {
    pub(crate) first_id: u64,
    pub(crate) boards: BoardList,
    /// The fewest moves that win each.
    pub(crate) moves: Vec<u64>,
    /// Where each board's plays start, and then where the last end.
    pub(in crate::explore) starts: Vec<usize>,
    pub(in crate::explore) plays: Vec<Play>,
}

/// The id of the board that a play leaves, and the number of its walk. Plays sort by that id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Play(u64);

impl Play {
    const WALK_BITS: u32 = 24;
    /// Stands for no play, beside a board that is listed whether or not it has any.
    pub(super) const NONE: Self = Self(u64::MAX);

    pub(super) fn check_room(boards: u64, walks: usize) -> Result<()> {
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

impl Page {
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
        self.pages.iter().map(Page::len).sum()
    }

    pub(crate) fn play_count(&self) -> usize {
        self.pages.iter().map(Page::play_count).sum()
    }
}

impl HeapSize for Play {}

impl HeapSize for Page {
    fn heap_bytes(&self) -> usize {
        self.boards.heap_bytes()
            + self.moves.heap_bytes()
            + self.starts.heap_bytes()
            + self.plays.heap_bytes()
    }
}

impl HeapSize for Layer {
    fn heap_bytes(&self) -> usize {
        self.stones.heap_bytes() + self.walks.heap_bytes() + self.pages.heap_bytes()
    }
}
