//! Some boards with one total, held both as they are and *bit-sliced*: one word has the same bit of 64 boards.
//!
//! A few operations then find which of those 64 hold a given number of stones in a pit, and no board is copied until an
//! unplay ends.

use crate::explore::packed::{BitField, Packed};
use crate::limits::{HeapSize, Limits, Metered};

const GROUP: usize = u64::BITS as usize;

/// Some of the boards in one group of 64, with a bit for each. A list of these stands for a subset of the batch.
#[derive(Clone, Copy, Default)]
pub(super) struct Members {
    group: usize,
    bits: u64,
}

impl HeapSize for Members {}

impl Members {
    pub(super) fn len(self) -> usize {
        self.bits.count_ones() as usize
    }

    /// Their places in the batch, in order.
    #[inline]
    pub(super) fn for_each(mut self, mut visit: impl FnMut(usize)) {
        while self.bits != 0 {
            visit(self.group.wrapping_mul(GROUP) | self.bits.trailing_zeros() as usize);
            self.bits &= self.bits.wrapping_sub(1);
        }
    }
}

/// The numbers of entries on each side of a split.
pub(super) struct Split {
    pub(super) equal: usize,
    pub(super) others: usize,
}

pub(super) struct Batch<P> {
    /// Those past `length` are left from earlier batches.
    boards: Metered<Vec<P>>,
    length: usize,
    /// By word of a board and by group. Most unplays stay near a Ruma, so a word is sliced only when it is wanted.
    slices: Metered<Vec<Vec<[u64; GROUP]>>>,
    empty: P,
}

impl<P: Packed> Batch<P> {
    pub(super) fn new(empty: P, limits: &Limits) -> Self {
        let slices = limits.hold(vec![Vec::new(); empty.as_ref().len()]);
        Self { boards: limits.hold(Vec::new()), length: 0, slices, empty }
    }

    /// Where the caller puts the boards.
    pub(super) fn start_again(&mut self, length: usize) -> &mut [P] {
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

    /// Splits a subset by whether its boards hold `stones` in a field. Each of the two lists needs room for all of it.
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
        let places = field.shift as usize..(field.shift + field.capacity().count_ones()) as usize;
        let mut split = Split { equal: 0, others: 0 };
        for &Members { group, bits } in subset {
            let mut differs = 0;
            for (place, slice) in slices[group][places.clone()].iter().enumerate() {
                let wanted = (stones.wrapping_shr(place as u32) & 1).wrapping_neg();
                differs |= slice ^ wanted;
            }
            // Each is written whether or not it has a member, since a branch would be mispredicted.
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

/// Swaps the corners of ever smaller squares of bits, as in Section 7-3 of Warren, "Hacker's Delight" (2002).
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
