//! Discards most repeats as soon as they are found, on an acyclic shape. Without this, a census would store each board
//! once for each of its winning plays.
//!
//! Order the pits so that each comes after all that it leads to, and call a pit *full* if it holds as many stones as
//! its longest walk has steps. The claim is that every winning board but the empty one has a winning play from a pit
//! that comes after no full pit. So if an unplay ends in a pit that comes after a full pit, its result is also found by
//! another unplay, and need not be kept.
//!
//! The claim follows from the proof of the stone balance in `docs/solving-methods.md`. That proof gives each pit a
//! queue of walks, and calls a pit *due* if it holds as many stones as its next walk has steps. It shows that a win may
//! start from the first pit that is due. No pit holds more stones than its next walk has steps, so a full pit is always
//! due, and no full pit comes before the first due one.

use crate::explore::packed::{Packed, Packing};
use crate::shape::Shape;

/// Only this many pits are *watched*, or tested for being full. Later pits are seldom full, and to overlook one only
/// keeps a repeat.
const MOST_WATCHED: usize = 64;

pub(super) struct FullPits<P> {
    /// The board on which the watched pits are full.
    full: P,
    /// A mask of all but the highest bit of each watched pit's field.
    low_bits: P,
    /// Entry `n` is a mask of the highest bit of each of the first `n` watched fields.
    high_bits: Vec<P>,
    /// For each pit, how many watched pits come before it.
    watched_before: Vec<u8>,
    kept: Vec<(P, ())>,
}

impl<P: Packed> FullPits<P> {
    /// On a shape with cycles no pit is watched, so every board is kept.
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

    /// Takes the results of unplays that ended in `pit`, and returns those on which no watched pit before `pit` is
    /// full.
    #[inline(never)]
    pub(super) fn without_known_repeats<'a>(
        &'a mut self,
        pit: usize,
        boards: &'a [(P, ())],
    ) -> &'a [(P, ())] {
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
        // Every board is written, and one that is not kept is then overwritten, since a branch would often be
        // mispredicted.
        for (board, ()) in boards {
            let is_kept =
                !has_equal_field(board.as_ref(), full.as_ref(), low_bits.as_ref(), high_bits.as_ref());
            slots[count].0.clone_from(board);
            count = count.wrapping_add(usize::from(is_kept));
        }
        &kept[..count]
    }
}

/// Whether the two boards agree in any of the fields that `high_bits` marks. All the fields of a word are tested at
/// once.
///
/// The boards agree in a field if their exclusive or is 0 there. Adding all ones to a field's low bits carries into its
/// highest bit, unless those low bits are all 0. In a field of three bits, `010 + 011 = 101` sets the highest bit, and
/// `000 + 011` does not. So the highest bit of a field of `differs` is clear exactly when the boards agree there.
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
