//! Removes the repeats from one bucket of a multiset, with a hash table of whole boards that uses linear probing.

use crate::explore::packed::Packed;

/// This many high bits of a hash choose the bucket. They are the same throughout a bucket, so the table uses the bits
/// below them.
pub(super) const BUCKET_BITS: u32 = 8;

/// The hash table, which is reused from bucket to bucket. All zeros marks a free slot: only the empty board can have
/// that key, and no unplay produces the empty board.
pub(super) struct DistinctTable<P> {
    slots: Vec<P>,
    distinct: Vec<P>,
    /// For each slot, whether its board is among the `known` ones.
    is_known: Vec<bool>,
    /// The number of distinct boards in the last bucket. Buckets are of similar size, so this predicts how large a
    /// table the next one needs.
    last_found: Option<usize>,
}

impl<P> Default for DistinctTable<P> {
    fn default() -> Self {
        Self { slots: Vec::new(), distinct: Vec::new(), is_known: Vec::new(), last_found: None }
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
        for board in boards {
            let slot = slot_of(board, slots);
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
        for piece in known {
            for board in piece {
                is_known[slot_of(board, &self.slots)] = true;
            }
        }
        let mut left = 0;
        for index in 0..found {
            let is_new = !is_known[slot_of(&self.distinct[index], &self.slots)];
            self.distinct.swap(left, index);
            left += usize::from(is_new);
        }
        left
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
