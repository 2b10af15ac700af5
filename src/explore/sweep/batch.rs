//! A *batch* is some boards with one total, which one thread unplays together.
//!
//! The batch is cut into *groups* of 64 boards, and is stored twice: as packed boards, and *bit-sliced*. In the
//! bit-sliced form, bit `i` of `slices[w][g][b]` is bit `b` of word `w` of board `64 * g + i`. A few operations on
//! words then find which boards of a group hold a given number of stones in a pit, and no board is copied until an
//! unplay ends.
//!
//! For example, let four boards hold 2, 0, 3 and 2 stones in a field of two bits. With the first board written on the
//! left, the slice of the low bit is `0010` and that of the high bit is `1011`. The boards that hold 2 stones are
//! `!low & high = 1001`.

use crate::explore::packed::{BitField, Packed};
use crate::limits::{HeapSize, Limits, Metered};

const GROUP: usize = u64::BITS as usize;

/// A bit set of the boards in one group. A list of such bit sets stands for a subset of the batch.
#[derive(Clone, Copy, Default)]
pub(super) struct Members {
    group: usize,
    bits: u64,
}

impl HeapSize for Members {}

impl Members {
    /// The one board with this index in the batch.
    pub(super) fn only(index: usize) -> Self {
        Self { group: index / GROUP, bits: 1 << (index % GROUP) }
    }

    pub(super) fn len(self) -> usize {
        self.bits.count_ones() as usize
    }

    /// Calls `visit` with the index in the batch of each member, in increasing order.
    #[inline]
    pub(super) fn for_each(mut self, mut visit: impl FnMut(usize)) {
        while self.bits != 0 {
            visit(self.group.wrapping_mul(GROUP) | self.bits.trailing_zeros() as usize);
            self.bits &= self.bits.wrapping_sub(1);
        }
    }
}

/// How many [`Members`] entries [`Batch::split`] wrote to each of its two lists.
pub(super) struct Split {
    pub(super) equal: usize,
    pub(super) others: usize,
}

pub(super) struct Batch<P> {
    /// The first `length` boards are the batch. Any others are left over from earlier batches.
    boards: Metered<Vec<P>>,
    length: usize,
    /// The bit-sliced form, indexed by a board's word and then by group. Most unplays stay near a Ruma and never read
    /// some words, so a word is sliced only when it is first needed.
    slices: Metered<Vec<Vec<[u64; GROUP]>>>,
    empty: P,
}

impl<P: Packed> Batch<P> {
    pub(super) fn new(empty: P, limits: &Limits) -> Self {
        let slices = limits.hold(vec![Vec::new(); empty.as_ref().len()]);
        Self { boards: limits.hold(Vec::new()), length: 0, slices, empty }
    }

    /// Starts a new batch of `length` boards, and returns the slots that the caller must fill with them.
    pub(super) fn reset(&mut self, length: usize) -> &mut [P] {
        self.length = length;
        self.slices.items_mut().iter_mut().for_each(Vec::clear);
        let missing = length.saturating_sub(self.boards.len());
        self.boards.extend(std::iter::repeat_n(self.empty.clone(), missing));
        &mut self.boards.items_mut()[..length]
    }

    pub(super) fn boards(&self) -> &[P] {
        &self.boards[..self.length]
    }

    pub(super) fn all(&self) -> impl ExactSizeIterator<Item = Members> {
        let members =
            |(group, boards): (usize, &[P])| Members { group, bits: u64::MAX >> (GROUP - boards.len()) };
        self.boards().chunks(GROUP).enumerate().map(members)
    }

    /// Writes the boards of `subset` that hold exactly `stones` in `field` to `equal`, and the rest to `others`. Each
    /// of those two lists must be at least as long as `subset`.
    #[inline(never)]
    pub(super) fn split(
        &mut self,
        subset: &[Members],
        field: BitField,
        stones: u64,
        equal: &mut [Members],
        others: &mut [Members],
    ) -> Split {
        if self.slices[field.word].is_empty() {
            self.slice(field.word);
        }
        let slices = &self.slices[field.word];
        let field_bits = field.shift as usize..(field.shift + field.capacity().count_ones()) as usize;
        let mut split = Split { equal: 0, others: 0 };
        for &Members { group, bits } in subset {
            let mut differs = 0;
            for (bit, slice) in slices[group][field_bits.clone()].iter().enumerate() {
                let wanted = (stones.wrapping_shr(bit as u32) & 1).wrapping_neg();
                differs |= slice ^ wanted;
            }
            // Both entries are always written, and an empty one is later overwritten, since a branch would often be
            // mispredicted.
            equal[split.equal] = Members { group, bits: bits & !differs };
            split.equal += usize::from(bits & !differs != 0);
            others[split.others] = Members { group, bits: bits & differs };
            split.others += usize::from(bits & differs != 0);
        }
        split
    }

    #[inline(never)]
    fn slice(&mut self, word: usize) {
        let boards = &self.boards[..self.length];
        self.slices.change_item(word, |slices| {
            for group in boards.chunks(GROUP) {
                let mut rows = [0; GROUP];
                for (row, board) in rows.iter_mut().zip(group) {
                    *row = board.as_ref()[word];
                }
                transpose(&mut rows);
                slices.push(rows);
            }
        });
    }
}

/// Transposes a 64 by 64 matrix of bits, by swapping the off-diagonal quarters of ever smaller squares. See Section 7-3
/// of Warren, "Hacker's Delight" (2002).
fn transpose(rows: &mut [u64; GROUP]) {
    swap_corners::<32>(rows);
    swap_corners::<16>(rows);
    swap_corners::<8>(rows);
    swap_corners::<4>(rows);
    swap_corners::<2>(rows);
    swap_corners::<1>(rows);
}

#[inline]
fn swap_corners<const SIDE: usize>(rows: &mut [u64; GROUP]) {
    // Runs of SIDE ones and SIDE zeros.
    let low_halves = u64::MAX / ((1 << SIDE) + 1);
    for square in rows.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIDE ^ *lower) & low_halves;
            *upper ^= difference << SIDE;
            *lower ^= difference;
        }
    }
}
