//! Spares a census most of its repeats on an acyclic shape, where a board is found once for each winning play.
//!
//! Order the pits so that each comes after all that it leads to, and call a pit *full* if it holds as many stones as
//! its longest walk has steps. In the proof of the stone balance in `docs/solving-methods.md`, a win may start from the first
//! pit that is due, and a full pit is always due. So every winning board but the empty one has a winning play from a
//! pit that comes after no full pit. The results of all other unplays are repeats, and need not be kept.

use crate::explore::packed::{Packed, Packing};
use crate::shape::Shape;

/// Later pits are seldom full. To overlook one only keeps a repeat.
const MOST_WATCHED: usize = 64;

pub(super) struct FullPits<P> {
    /// The board on which the watched pits are full.
    full: P,
    /// All the bits of their fields but the highest.
    low_bits: P,
    /// The highest bits of the first 0, 1, 2, … of those fields.
    high_bits: Vec<P>,
    /// By pit, how many watched pits come before it.
    watched_before: Vec<u8>,
    kept: Vec<(P, ())>,
}

impl<P: Packed> FullPits<P> {
    /// On a shape with cycles it watches no pit.
    pub(super) fn new(shape: &Shape, packing: &Packing) -> Self {
        let playable = shape.playable();
        let mut high_bits = P::empty(packing.words);
        let mut pits = Self {
            full: high_bits.clone(),
            low_bits: high_bits.clone(),
            high_bits: vec![high_bits.clone()],
            watched_before: vec![0; shape.pit_count()],
            kept: Vec::new(),
        };
        if !playable.is_acyclic() {
            return pits;
        }
        for pit in playable.pits() {
            let watched = pits.high_bits.len() - 1;
            pits.watched_before[pit] = watched as u8;
            let field = packing.fields[pit];
            if let Some(longest) = playable.longest_walk(pit)
                && longest <= field.capacity()
                && watched < MOST_WATCHED
            {
                pits.full.add(field, longest);
                pits.low_bits.add(field, field.capacity() / 2);
                high_bits.add(field, field.capacity() / 2 + 1);
                pits.high_bits.push(high_bits.clone());
            }
        }
        pits
    }

    /// Of some boards whose unplays ended in `pit`, those with no full pit before it.
    #[inline(never)]
    pub(super) fn sift<'a>(&'a mut self, pit: usize, boards: &'a [(P, ())]) -> &'a [(P, ())] {
        let watched = usize::from(self.watched_before[pit]);
        if watched == 0 {
            return boards;
        }
        if self.kept.len() < boards.len() {
            self.kept.resize(boards.len(), (self.full.clone(), ()));
        }
        let Self { full, low_bits, high_bits, kept, .. } = self;
        let high_bits = &high_bits[watched];
        let slots = &mut kept[..boards.len()];
        let mut count = 0usize;
        // Each is written whether or not it is kept, since a branch would be mispredicted.
        for (board, ()) in boards {
            let is_kept =
                !has_equal_field(board.as_ref(), full.as_ref(), low_bits.as_ref(), high_bits.as_ref());
            slots[count].0.clone_from(board);
            count = count.wrapping_add(usize::from(is_kept));
        }
        &kept[..count]
    }
}

/// Adding all ones to a field's low bits carries into its highest bit, unless they are all 0.
#[inline]
fn has_equal_field(first: &[u64], second: &[u64], low_bits: &[u64], high_bits: &[u64]) -> bool {
    let mut equal_fields = 0;
    for word in 0..first.len() {
        let difference = first[word] ^ second[word];
        let differs = (difference & low_bits[word]).wrapping_add(low_bits[word]) | difference;
        equal_fields |= high_bits[word] & !differs;
    }
    equal_fields != 0
}
