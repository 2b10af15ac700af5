//! Turns each move into a shift and a mask, once, before any board is found.
//!
//! A board has a play by some move if the move's pit holds just its steps. If a pit that the move enters is full,
//! the play leaves the box, and loses. Otherwise no digit carries, and the bit to read is a fixed distance away.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::bit_moves::BitMove;
use super::layout::{BoxLayout, CHUNK};

/// A shift reads this many words outside a layer at most, where its mask then hides what it read.
pub(super) const MARGIN: usize = 128;
/// For up to this many moves, a test of whether they are needed does not pay.
pub(super) const FEW_SHIFTS: usize = 2;

type Chunk = [u64; CHUNK];

/// What one move gives one chunk of a block.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Shift {
    /// The cells that the inner pits allow it to be played from.
    pub(super) mask: Chunk,
    /// From a block's first word to the first word to read, and then to the first bit.
    pub(super) words: isize,
    pub(super) bits: u64,
    /// The outer pits that it enters, as a bit for each digit.
    pub(super) outer_drops: u64,
    /// How many totals back it reads, less one.
    pub(super) back: usize,
}

/// The moves that lift the same stones from the same pit, for one chunk.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Lift {
    /// The cells that any of them can be played from.
    pub(super) mask: Chunk,
    pub(super) pit: usize,
    pub(super) stones: usize,
    pub(super) shifts: Vec<Shift>,
}

/// Some moves, for one chunk.
#[derive(Clone, Default)]
pub(super) struct ChunkMoves {
    /// Those of the lifts that have only a few.
    pub(super) always: Vec<Shift>,
    pub(super) lifts: Vec<Lift>,
}

/// The block that a move reads.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct BlockRead {
    pub(super) distance: isize,
    /// These two are as in a [`Shift`].
    pub(super) outer_drops: u64,
    pub(super) back: usize,
}

/// Some moves, for a whole block.
#[derive(Clone)]
pub(super) struct BlockMoves {
    pub(super) by_chunk: Vec<ChunkMoves>,
    pub(super) reads: Vec<BlockRead>,
}

pub(super) struct ShiftTable {
    pub(super) layout: BoxLayout,
    /// The moves of the inner pits and of the implied one, which every block has.
    pub(super) of_every_block: BlockMoves,
    /// By outer digit and by its stones, the moves of that pit.
    pub(super) of_outer: Vec<Vec<BlockMoves>>,
    /// The cells with each number of stones in the inner pits.
    pub(super) by_inner_sum: Vec<Vec<u64>>,
    /// The cells that are boards of the box, by the stones in the inner pits and the implied one.
    pub(super) in_box: Vec<Vec<u64>>,
}

impl ShiftTable {
    /// The moves must be sorted.
    pub(super) fn new(layout: BoxLayout, moves: &[BitMove]) -> Self {
        let mut table = Self::without_moves(layout);
        let inner_pits = table.layout.inner.0.iter().fold(0, |bits, digit| bits | 1 << digit.pit);
        // Many moves agree on the inner pits, and so share a mask.
        let mut masks = HashMap::new();
        for made in moves {
            let inner_lift = (inner_pits >> made.pit & 1 == 1).then_some((made.pit, made.steps));
            let mask =
                masks.entry((made.drops & inner_pits, inner_lift)).or_insert_with(|| table.mask_of(made));
            table.add(made, mask);
        }
        table.break_up_small_lifts();
        table
    }

    fn without_moves(layout: BoxLayout) -> Self {
        let inner_sum = |cell| layout.inner.split(cell).map(|(_, stones)| stones).sum();
        let sums: Vec<usize> = (0..layout.inner.size()).map(inner_sum).collect();
        let with_sum_in = |range: RangeInclusive<usize>| layout.mask(|cell| range.contains(&sums[cell]));
        let mut by_inner_sum = Vec::new();
        let mut in_box = Vec::new();
        for sum in 0..=layout.most_in_block() {
            by_inner_sum.push(with_sum_in(sum..=sum));
            in_box.push(with_sum_in(sum.saturating_sub(layout.most[layout.implied])..=sum));
        }
        let none = BlockMoves { by_chunk: vec![ChunkMoves::default(); layout.chunks()], reads: Vec::new() };
        let of_outer = layout.outer.0.iter().map(|digit| vec![none.clone(); digit.base]).collect();
        Self { layout, of_every_block: none, of_outer, by_inner_sum, in_box }
    }

    fn mask_of(&self, made: &BitMove) -> Vec<u64> {
        let allows = |(pit, stones)| {
            if pit == made.pit {
                stones == made.steps
            } else {
                !made.enters(pit) || stones < self.layout.most[pit]
            }
        };
        self.layout.mask(|cell| self.layout.inner.split(cell).all(allows))
    }

    fn add(&mut self, made: &BitMove, mask: &[u64]) {
        let layout = &self.layout;
        let blocks = layout.outer.join(|pit| made.change_in(pit));
        let cells = layout.inner.join(|pit| made.change_in(pit));
        let words = blocks * layout.words() as isize + cells.div_euclid(64);
        let bits = cells.rem_euclid(64) as u64;
        let back = made.rumas() - 1;
        let mut outer_drops = 0;
        for (place, digit) in layout.outer.0.iter().enumerate() {
            outer_drops |= u64::from(made.enters(digit.pit)) << place;
        }

        let moves = match layout.outer.place_of(made.pit) {
            Some(place) => &mut self.of_outer[place][made.steps],
            None => &mut self.of_every_block,
        };
        let read = BlockRead { distance: blocks, outer_drops, back };
        if !moves.reads.contains(&read) {
            moves.reads.push(read);
        }
        for (chunk, &mask) in mask.as_chunks::<CHUNK>().0.iter().enumerate() {
            if mask != [0; CHUNK] {
                let words = words + (MARGIN + chunk * CHUNK) as isize;
                moves.by_chunk[chunk].add(made, Shift { mask, words, bits, outer_drops, back });
            }
        }
    }

    /// The implied pit's lifts stay whole, since only their test says which cells have the right stones there.
    fn break_up_small_lifts(&mut self) {
        let is_small = |lift: &mut Lift| lift.pit != self.layout.implied && lift.shifts.len() <= FEW_SHIFTS;
        for moves in self.of_outer.iter_mut().flatten().chain([&mut self.of_every_block]) {
            for ChunkMoves { always, lifts } in &mut moves.by_chunk {
                always.extend(lifts.extract_if(.., is_small).flat_map(|lift| lift.shifts));
            }
        }
    }
}

impl ChunkMoves {
    fn add(&mut self, made: &BitMove, shift: Shift) {
        match self.lifts.last_mut() {
            Some(lift) if lift.pit == made.pit && lift.stones == made.steps => {
                lift.mask = std::array::from_fn(|word| lift.mask[word] | shift.mask[word]);
                lift.shifts.push(shift);
            }
            _ => self.lifts.push(Lift {
                mask: shift.mask,
                pit: made.pit,
                stones: made.steps,
                shifts: vec![shift],
            }),
        }
    }
}
