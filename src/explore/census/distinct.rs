//! Removes the repeats from one bucket of a multiset, with a hash table of whole boards that uses linear probing.

use crate::explore::packed::Packed;

/// This many high bits of a hash choose the bucket. They are the same throughout a bucket, so the table uses the bits
/// below them.
pub(super) const BUCKET_BITS: u32 = 8;
/// A [`Filter`] has `2^FILTER_BITS` bits, which is 32 KB.
const FILTER_BITS: u32 = 18;
/// How many known boards pass through the filter before those that remain are looked up.
const SIFTED_AT_ONCE: usize = 512;

/// The hash table, which is reused from bucket to bucket. All zeros marks a free slot: only the empty board can have
/// that key, and no unplay produces the empty board.
pub(super) struct DistinctTable<P> {
    slots: Vec<P>,
    distinct: Vec<P>,
    /// The slot of each board in `distinct`.
    slot_numbers: Vec<usize>,
    /// For each slot, whether its board is among the `known` ones.
    is_known: Vec<bool>,
    /// The number of distinct boards in the last bucket. Buckets are of similar size, so this predicts how large a
    /// table the next one needs.
    last_found: Option<usize>,
}

impl<P> Default for DistinctTable<P> {
    fn default() -> Self {
        Self {
            slots: Vec::new(),
            distinct: Vec::new(),
            slot_numbers: Vec::new(),
            is_known: Vec::new(),
            last_found: None,
        }
    }
}

impl<P: Packed> DistinctTable<P> {
    /// Returns one copy of each board that is in `pieces` but not in `known`. The known boards are looked up and never
    /// inserted, so the table need not grow with their number.
    pub(super) fn new_boards(&mut self, pieces: &[Vec<P>], known: &[Vec<P>]) -> &[P] {
        let Some(sample) = pieces.iter().flatten().next() else { return &[] };
        let free = P::empty(sample.as_ref().len());
        let length: usize = pieces.iter().map(Vec::len).sum();
        let mut size = (4 * self.last_found.unwrap_or(length / 4) + 16).next_power_of_two();
        loop {
            self.reset(size, &free);
            if let Some(found) = self.try_to_insert(pieces) {
                self.last_found = Some(found);
                let new = if known.is_empty() { found } else { self.leave_out(known, found) };
                return &self.distinct[..new];
            }
            size *= 2;
        }
    }

    fn reset(&mut self, size: usize, free: &P) {
        self.slots.truncate(size);
        for slot in &mut self.slots {
            slot.clone_from(free);
        }
        self.slots.resize(size, free.clone());
        if self.distinct.len() < size {
            self.distinct.resize(size, free.clone());
            self.slot_numbers.resize(size, 0);
        }
    }

    /// Inserts all the boards and returns how many are distinct, or `None` if the table is too small.
    fn try_to_insert(&mut self, pieces: &[Vec<P>]) -> Option<usize> {
        let size = self.slots.len();
        let mut found = 0;
        // Insert at most `size / 4` boards at a time, and only while half the slots are free, so the table never fills.
        for boards in pieces.iter().flat_map(|piece| piece.chunks(size / 4)) {
            if found > size / 2 {
                return None;
            }
            found = self.insert_all(boards, found);
        }
        Some(found)
    }

    #[inline(never)]
    fn insert_all(&mut self, boards: &[P], mut found: usize) -> usize {
        let slots = self.slots.as_mut_slice();
        let distinct = self.distinct.as_mut_slice();
        let slot_numbers = &mut self.slot_numbers[..distinct.len()];
        for board in boards {
            let slot = slot_of(board, slots);
            slot_numbers[found] = slot;
            distinct[found].clone_from(board);
            found = found.wrapping_add(usize::from(slots[slot].is_cleared()));
            slots[slot].clone_from(board);
        }
        found
    }

    /// Moves the boards of `distinct[..found]` that are not in `known` to the front, and returns how many they are.
    #[inline(never)]
    fn leave_out(&mut self, known: &[Vec<P>], found: usize) -> usize {
        self.is_known.clear();
        self.is_known.resize(self.slots.len(), false);
        let is_known = self.is_known.as_mut_slice();
        // Most known boards are not in the table. The filter rules those out without a branch, and without a look at
        // the table, which is too large for the fastest cache.
        let filter = Filter::of(&self.distinct[..found]);
        let mut suspects = [0; SIFTED_AT_ONCE];
        for boards in known.iter().flat_map(|piece| piece.chunks(SIFTED_AT_ONCE)) {
            let mut count = 0usize;
            for (index, board) in boards.iter().enumerate() {
                // The remainder changes nothing, but spares a check of the index.
                suspects[count % SIFTED_AT_ONCE] = index as u16;
                count = count.wrapping_add(usize::from(filter.may_hold(board)));
            }
            for &index in &suspects[..count] {
                is_known[slot_of(&boards[usize::from(index)], &self.slots)] = true;
            }
        }
        let mut left = 0;
        for index in 0..found {
            let is_new = !is_known[self.slot_numbers[index]];
            self.distinct.swap(left, index);
            left += usize::from(is_new);
        }
        left
    }
}

/// A Bloom filter with one hash function. It can only say that a board is certainly absent from a set, so every board
/// that passes it is still compared in full.
struct Filter([u8; 1 << (FILTER_BITS - 3)]);

impl Filter {
    #[inline]
    fn of<P: Packed>(boards: &[P]) -> Self {
        let mut filter = Self([0; 1 << (FILTER_BITS - 3)]);
        for board in boards {
            let (byte, mask) = Self::bit_of(board);
            filter.0[byte] |= mask;
        }
        filter
    }

    #[inline]
    fn may_hold<P: Packed>(&self, board: &P) -> bool {
        let (byte, mask) = Self::bit_of(board);
        self.0[byte] & mask != 0
    }

    #[inline]
    fn bit_of<P: Packed>(board: &P) -> (usize, u8) {
        let bit = ((board.quick_hash() << BUCKET_BITS) >> (u64::BITS - FILTER_BITS)) as usize;
        (bit / 8, 1 << (bit % 8))
    }
}

/// The slot that has the board, or else the free one where it would go.
#[inline]
fn slot_of<P: Packed>(board: &P, slots: &[P]) -> usize {
    let shift = u64::BITS.wrapping_sub(slots.len().trailing_zeros());
    let mut slot = (board.quick_hash() << BUCKET_BITS).wrapping_shr(shift) as usize;
    // The processor cannot predict whether a board is new. So the two tests are joined without a branch, and the loop
    // branches only on a collision, which is rare.
    while std::hint::black_box(!slots[slot].is_cleared() & (slots[slot] != *board)) {
        slot = slot.wrapping_add(1) & slots.len().wrapping_sub(1);
    }
    slot
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::DistinctTable;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        /// Buckets of very different sizes make the table start too small, and grow.
        #[test]
        fn removing_repeats_equals_a_set(buckets in vec(vec(prop_oneof![vec([1..30u64, 0..30u64], 0..4), vec([1..30u64, 0..30u64], 0..600)], 1..4), 1..6)) {
            let mut table = DistinctTable::default();
            for shares in buckets {
                let (known, shares) = shares.split_at(shares.len() / 2);
                let mut kept = table.new_boards(shares, known).to_vec();
                kept.sort_unstable();
                prop_assert_eq!(kept, Vec::from_iter(&BTreeSet::from_iter(shares.concat()) - &BTreeSet::from_iter(known.concat())));
            }
        }
    }
}
