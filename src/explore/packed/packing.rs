//! Boards as bit fields in as few words as hold them.
//!
//! Each pit gets just enough bits for the most stones that it can hold. The first pit takes the highest bits of the
//! first word, so packed boards sort in lexicographic order. A packed word is the sum of `stones << shift` over its
//! fields.
//!
//! For example, the pits of `path:3` hold at most 1, 2 and 3 stones, so they get 1, 2 and 2 bits, with shifts 63, 61
//! and 59. The board `(1, 1, 3)` is the word `1 01 11` followed by 59 zeros.

use std::cmp::Ordering;

use crate::game::{Board, WordRange};
use crate::hash::GOLDEN;
use crate::limits::HeapSize;
use crate::shape::Shape;

/// The bits that hold one pit's number of stones. No field crosses from one word to the next.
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

    /// The most stones that the field can hold.
    pub(crate) fn capacity(self) -> u64 {
        self.read(u64::MAX)
    }

    #[inline]
    pub(crate) fn stones(self, board: &[u64]) -> u64 {
        self.read(board[self.word])
    }
}

/// The layout of a packed board: a field for each pit, and the number of words that they take.
pub(crate) struct Packing {
    pub(crate) fields: Vec<BitField>,
    pub(crate) words: usize,
    /// The most bits that a board would take if it were encoded as stars and bars.
    pub(crate) stars_and_bars: u64,
}

/// The scope's conditions on pits, in a form that can be tested on packed boards.
#[derive(Clone, Default)]
pub(crate) struct PackedRanges(Vec<(BitField, WordRange)>);

impl PackedRanges {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn allow(&self, board: &[u64]) -> bool {
        self.0.iter().all(|&(field, pit_range)| pit_range.allows(field.stones(board)))
    }
}

impl Packing {
    /// Makes each field wide enough for as many stones as the pit's longest walk has steps, or for `bound` stones if
    /// that is less. A pit that has no walk of at most `bound` steps is always empty, and gets no bits.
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

    /// The board at `index`, among packed boards that are stored one after another.
    #[inline]
    pub(crate) fn nth<'a>(&self, boards: &'a [u64], index: usize) -> &'a [u64] {
        &boards[index * self.words..][..self.words]
    }

    /// Packs a board, or returns `None` if some pit has more stones than its field can hold.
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

/// The words of a packed board or of a key. They determine the board, so unlike hashes, two boards never collide.
pub(crate) trait Packed:
    Clone + Ord + std::hash::Hash + HeapSize + Send + Sync + AsRef<[u64]> + AsMut<[u64]> + 'static
{
    fn empty(words: usize) -> Self;

    /// The index of the field's word. For a board of one word this is a constant, so the board can stay in a register.
    #[inline]
    fn word_of(field: BitField) -> usize {
        if size_of::<Self>() == size_of::<u64>() { 0 } else { field.word }
    }

    #[inline]
    fn is_cleared(&self) -> bool {
        self.as_ref().iter().all(|&word| word == 0)
    }

    /// Adds stones to a field. The sum must not exceed the field's capacity.
    #[inline]
    fn add(&mut self, field: BitField, stones: u64) {
        self.as_mut()[Self::word_of(field)] += stones * field.unit;
    }

    /// Takes a stone from a field, which must not be empty.
    #[inline]
    fn take_one(&mut self, field: BitField) {
        self.as_mut()[Self::word_of(field)] -= field.unit;
    }

    /// Sets `self` to `board + change`. The sum is taken word by word modulo 2^64, so that `change` can take stones as
    /// well as add them.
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

    /// A quick hash. Use its high bits, which are better mixed than its low ones.
    #[inline]
    fn quick_hash(&self) -> u64 {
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

    /// Boxed boards are long, so it is quicker to stop at the first word that differs.
    fn compare(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }
}
