//! Turns each move into a shift and a mask, once, before any board is found.
//!
//! A move can be played on a board if the move's pit holds exactly as many stones as the move has steps. If a pit
//! that the move enters is already full, the play leaves the box, and so loses. Otherwise no digit carries, and the
//! bit of the resulting board is a fixed distance from the bit of the first.
//!
//! In the example of [`layout`](super::layout), take the move `b → a → R`. It adds 1 to `a` and takes 2 from `b`, so
//! it changes the bit by `1 - 2 * 2 = -3`, the block by 0 and the total by -1. It takes (0, 2, 1, 3), at bit 4 of
//! total 6, to (1, 0, 1, 3), at bit 1 of total 5. Its mask has only bit 4, where `b` holds 2 and `a` is not full.

use std::ops::RangeInclusive;

use hashbrown::HashMap;

use super::bit_moves::BitMove;
use super::layout::{BoxLayout, WORDS_PER_VECTOR};

/// The padding at each end of a layer, in words. A shift may read this far outside the blocks, and its mask then
/// discards what it read.
pub(super) const MARGIN: usize = 128;
/// Up to this many shifts are simply made, because a test of whether they are needed would cost more than it saves.
pub(super) const FEW_SHIFTS: usize = 2;

type Vector = [u64; WORDS_PER_VECTOR];

/// One move, prepared for one vector of a block.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Shift {
    /// The bits whose inner pits allow the move to be played.
    pub(super) mask: Vector,
    /// The distance from the block's first word to the first word to read, including the margin.
    pub(super) words: isize,
    /// The index of the first bit to read within that word.
    pub(super) bits: u64,
    /// The outer pits that the move enters, as a bit for each digit.
    pub(super) outer_drops: u64,
    /// The index of the layer to read among the earlier ones, which is one less than the number of Rumas entered.
    pub(super) back: usize,
}

/// The moves that lift the same number of stones from the same pit, for one vector. One test can skip them all.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct ShiftGroup {
    /// The union of the masks of the shifts.
    pub(super) mask: Vector,
    pub(super) pit: usize,
    pub(super) stones: usize,
    pub(super) shifts: Vec<Shift>,
}

/// A list of moves, prepared for one vector.
#[derive(Clone, Default)]
pub(super) struct VectorMoves {
    /// The shifts that are made without a test, because their groups were too small to be worth one.
    pub(super) always: Vec<Shift>,
    pub(super) groups: Vec<ShiftGroup>,
}

/// The block that a move reads, which is `distance` blocks from the one being filled.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct BlockRead {
    pub(super) distance: isize,
    /// These two are as in a [`Shift`].
    pub(super) outer_drops: u64,
    pub(super) back: usize,
}

/// A list of moves, prepared for each vector of a block.
#[derive(Clone)]
pub(super) struct BlockMoves {
    pub(super) by_vector: Vec<VectorMoves>,
    pub(super) reads: Vec<BlockRead>,
}

pub(super) struct ShiftTable {
    pub(super) layout: BoxLayout,
    /// The moves of the inner pits and of the implied pit, which are tried on every block.
    pub(super) of_every_block: BlockMoves,
    /// Entry `[i][s]` has the moves of outer digit `i` when its pit holds `s` stones.
    pub(super) of_outer: Vec<Vec<BlockMoves>>,
    /// Entry `s` has the bits whose inner pits hold `s` stones in all.
    pub(super) by_inner_sum: Vec<Vec<u64>>,
    /// Entry `s` has the bits that are boards of the box when the inner pits and the implied pit hold `s` stones in
    /// all.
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
            let inner_play = (inner_pits >> made.pit & 1 == 1).then_some((made.pit, made.steps));
            let mask =
                masks.entry((made.drops & inner_pits, inner_play)).or_insert_with(|| table.mask_of(made));
            table.add(made, mask);
        }
        table.break_up_small_groups();
        table
    }

    fn without_moves(layout: BoxLayout) -> Self {
        let inner_sum = |bit| layout.inner.split(bit).map(|(_, stones)| stones).sum();
        let sums: Vec<usize> = (0..layout.inner.size()).map(inner_sum).collect();
        let with_sum_in = |range: RangeInclusive<usize>| layout.mask(|bit| range.contains(&sums[bit]));
        let mut by_inner_sum = Vec::new();
        let mut in_box = Vec::new();
        for sum in 0..=layout.most_in_block() {
            by_inner_sum.push(with_sum_in(sum..=sum));
            in_box.push(with_sum_in(sum.saturating_sub(layout.most[layout.implied])..=sum));
        }
        let none =
            BlockMoves { by_vector: vec![VectorMoves::default(); layout.vectors()], reads: Vec::new() };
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
        self.layout.mask(|bit| self.layout.inner.split(bit).all(allows))
    }

    fn add(&mut self, made: &BitMove, mask: &[u64]) {
        let layout = &self.layout;
        let blocks = layout.outer.join(|pit| made.change_in(pit));
        let bit_distance = layout.inner.join(|pit| made.change_in(pit));
        let words = blocks * layout.words() as isize + bit_distance.div_euclid(64);
        let bits = bit_distance.rem_euclid(64) as u64;
        let back = made.rumas() - 1;
        let mut outer_drops = 0;
        for (index, digit) in layout.outer.0.iter().enumerate() {
            outer_drops |= u64::from(made.enters(digit.pit)) << index;
        }

        let moves = match layout.outer.index_of(made.pit) {
            Some(index) => &mut self.of_outer[index][made.steps],
            None => &mut self.of_every_block,
        };
        let read = BlockRead { distance: blocks, outer_drops, back };
        if !moves.reads.contains(&read) {
            moves.reads.push(read);
        }
        for (vector, &mask) in mask.as_chunks::<WORDS_PER_VECTOR>().0.iter().enumerate() {
            if mask != [0; WORDS_PER_VECTOR] {
                let words = words + (MARGIN + vector * WORDS_PER_VECTOR) as isize;
                moves.by_vector[vector].add(made, Shift { mask, words, bits, outer_drops, back });
            }
        }
    }

    /// The implied pit's groups are kept whatever their size, because only the group's test checks that pit's stones.
    fn break_up_small_groups(&mut self) {
        let is_small =
            |group: &mut ShiftGroup| group.pit != self.layout.implied && group.shifts.len() <= FEW_SHIFTS;
        for moves in self.of_outer.iter_mut().flatten().chain([&mut self.of_every_block]) {
            for VectorMoves { always, groups } in &mut moves.by_vector {
                always.extend(groups.extract_if(.., is_small).flat_map(|group| group.shifts));
            }
        }
    }
}

impl VectorMoves {
    fn add(&mut self, made: &BitMove, shift: Shift) {
        match self.groups.last_mut() {
            Some(group) if group.pit == made.pit && group.stones == made.steps => {
                group.mask = std::array::from_fn(|word| group.mask[word] | shift.mask[word]);
                group.shifts.push(shift);
            }
            _ => self.groups.push(ShiftGroup {
                mask: shift.mask,
                pit: made.pit,
                stones: made.steps,
                shifts: vec![shift],
            }),
        }
    }
}
