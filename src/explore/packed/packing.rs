//! Boards as bit fields in as few words as hold them.
//!
//! The first pit takes the highest bits of the first word, so packed boards sort in lexicographic order.

use std::cmp::Ordering;

use crate::game::{Board, WordRange};
use crate::hash::GOLDEN;
use crate::limits::HeapSize;
use crate::shape::Shape;

/// Where one pit's stones lie. No field crosses from one word to the next.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct BitField {
    pub(crate) word: usize,
    pub(crate) shift: u32,
    /// The field's lowest bit, which stands for one stone.
    unit: u64,
    mask: u64,
}

impl BitField {
    #[inline]
    pub(crate) fn read(self, word: u64) -> u64 {
        (word & self.mask).wrapping_shr(self.shift)
    }

    /// The most stones that it has room for.
    pub(crate) fn capacity(self) -> u64 {
        self.read(u64::MAX)
    }

    #[inline]
    pub(crate) fn stones(self, board: &[u64]) -> u64 {
        self.read(board[self.word])
    }
}

pub(crate) struct Packing {
    pub(crate) fields: Vec<BitField>,
    pub(crate) words: usize,
    /// The bits that a board takes as stars and bars.
    pub(crate) stars_and_bars: u64,
}

/// Known pits, to test on packed boards.
#[derive(Clone, Default)]
pub(crate) struct PackedRanges(Vec<(BitField, WordRange)>);

impl PackedRanges {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn are_on(&self, board: &[u64]) -> bool {
        self.0.iter().all(|&(field, pit_range)| pit_range.allows(field.stones(board)))
    }
}

impl Packing {
    /// Gives each pit room for its longest walk, or for `bound` stones if that is less.
    pub(crate) fn new(shape: &Shape, bound: u64) -> Self {
        let playable = shape.playable();
        let mut fields = vec![BitField::default(); shape.pit_count()];
        let mut used_fields = 0;
        let mut word = 0;
        let mut free_bits = u64::BITS;
        for (pit, field) in fields.iter_mut().enumerate() {
            if playable.shortest_walk(pit).is_none_or(|fewest| fewest > bound) {
                continue;
            }
            let bits = playable.longest_walk(pit).unwrap_or(bound).min(bound).ilog2() + 1;
            if bits > free_bits {
                word += 1;
                free_bits = u64::BITS;
            }
            free_bits -= bits;
            let mask = u64::MAX >> (u64::BITS - bits) << free_bits;
            *field = BitField { word, shift: free_bits, unit: 1 << free_bits, mask };
            used_fields += 1;
        }
        Self { fields, words: word + 1, stars_and_bars: bound.saturating_add(used_fields) }
    }

    /// The fields of the pits that can hold a stone.
    pub(crate) fn used_fields(&self) -> impl Iterator<Item = BitField> {
        self.fields.iter().copied().filter(|field| field.mask != 0)
    }

    pub(crate) fn pit_ranges(&self, by_pit: &[WordRange]) -> PackedRanges {
        let all = self.fields.iter().copied().zip(by_pit.iter().copied());
        PackedRanges(all.filter(|&(_, pit_range)| pit_range != WordRange::ANY).collect())
    }

    /// One of some boards that lie side by side.
    #[inline]
    pub(crate) fn nth<'a>(&self, boards: &'a [u64], index: usize) -> &'a [u64] {
        &boards[index * self.words..][..self.words]
    }

    /// `None` if some pit has no room for its stones.
    pub(crate) fn pack(&self, stones: impl Iterator<Item = u64>) -> Option<Vec<u64>> {
        let mut board = vec![0; self.words];
        for (field, stones) in self.fields.iter().zip(stones) {
            if stones > field.capacity() {
                return None;
            }
            board[field.word] |= stones << field.shift;
        }
        Some(board)
    }

    pub(crate) fn unpack(&self, board: &[u64]) -> Board {
        self.fields.iter().map(|field| field.stones(board)).collect()
    }
}

/// A whole board: never a hash of one.
pub(crate) trait Packed:
    Clone + Ord + std::hash::Hash + HeapSize + Send + Sync + AsRef<[u64]> + AsMut<[u64]> + 'static
{
    fn empty(words: usize) -> Self;

    /// Lets a board of one word live in a register.
    #[inline]
    fn word_of(field: BitField) -> usize {
        if size_of::<Self>() == size_of::<u64>() { 0 } else { field.word }
    }

    #[inline]
    fn is_cleared(&self) -> bool {
        self.as_ref().iter().all(|&word| word == 0)
    }

    /// The field must have room.
    #[inline]
    fn add(&mut self, field: BitField, stones: u64) {
        self.as_mut()[Self::word_of(field)] += stones * field.unit;
    }

    /// The field must have a stone.
    #[inline]
    fn take_one(&mut self, field: BitField) {
        self.as_mut()[Self::word_of(field)] -= field.unit;
    }

    /// Word by word and modulo 2^64, so that `change` can take stones as well as add them.
    #[inline]
    fn set_to_sum(&mut self, board: &Self, change: &Self) {
        for ((sum, word), change) in self.as_mut().iter_mut().zip(board.as_ref()).zip(change.as_ref()) {
            *sum = word.wrapping_add(*change);
        }
    }

    /// The same order as `cmp`, with no branch for a sort to mispredict.
    #[inline]
    fn compare(&self, other: &Self) -> Ordering {
        let mut is_less = false;
        let mut is_greater = false;
        for (word, other) in self.as_ref().iter().zip(other.as_ref()).rev() {
            is_less = (word < other) | ((word == other) & is_less);
            is_greater = (word > other) | ((word == other) & is_greater);
        }
        if is_less { Ordering::Less } else { is_greater.cmp(&false) }
    }

    /// Its high bits are the well mixed ones.
    #[inline]
    fn scatter(&self) -> u64 {
        let mut hash = 0u64;
        for &word in self.as_ref() {
            hash = (hash.rotate_left(29) ^ word ^ word >> 31).wrapping_mul(GOLDEN);
        }
        hash
    }
}

impl<const WORDS: usize> Packed for [u64; WORDS] {
    fn empty(_: usize) -> Self {
        [0; WORDS]
    }
}

impl Packed for Box<[u64]> {
    fn empty(words: usize) -> Self {
        vec![0; words].into()
    }

    /// These are long enough for it to pay to stop early.
    fn compare(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
}
