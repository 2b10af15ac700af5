//! Removes the repeats from one bucket, with an open-addressed table of whole boards.

use crate::explore::packed::Packed;

/// The high bits of a hash choose the bucket, so the table uses those that follow.
pub(super) const BUCKET_BITS: u32 = 8;

/// No unplay leaves the empty board, so that marks a free slot.
pub(super) struct DistinctTable<P> {
    slots: Vec<P>,
    distinct: Vec<P>,
    /// By slot.
    is_known: Vec<bool>,
    /// Buckets are alike, so the last one tells how large a table the next needs.
    last_found: Option<usize>,
}

impl<P> Default for DistinctTable<P> {
    fn default() -> Self {
        Self { slots: Vec::new(), distinct: Vec::new(), is_known: Vec::new(), last_found: None }
    }
}

impl<P: Packed> DistinctTable<P> {
    /// One copy of each board in `pieces` that is not in `known`. Those are only looked up, so they may be many.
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

    /// Returns how many boards are distinct, unless the table is too small.
    fn try_to_insert(&mut self, pieces: &[Vec<P>]) -> Option<usize> {
        let size = self.slots.len();
        let mut found = 0;
        // A quarter of the size goes in only while half is free, so the table never fills.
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

    /// Returns how many of the boards that were found are left.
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
        for place in 0..found {
            let is_new = !is_known[slot_of(&self.distinct[place], &self.slots)];
            self.distinct.swap(left, place);
            left += usize::from(is_new);
        }
        left
    }
}

/// The slot that has the board, or else the free one where it would go.
#[inline]
fn slot_of<P: Packed>(board: &P, slots: &[P]) -> usize {
    let shift = u64::BITS.wrapping_sub(slots.len().trailing_zeros());
    let mut slot = (board.scatter() << BUCKET_BITS).wrapping_shr(shift) as usize;
    // Whether a board is new cannot be predicted, so it decides no branch: only a collision does.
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
