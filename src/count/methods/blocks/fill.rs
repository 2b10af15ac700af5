//! The inner loop, which makes the blocks of one layer from the layers before it. A board wins if some play takes it
//! to a winning board of an earlier layer.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use rayon::prelude::*;

use super::layout::{BLOCKS_PER_RANGE, BoxLayout, OuterPits, WORDS_PER_VECTOR};
use super::shifts::{BlockMoves, FEW_SHIFTS, MARGIN, Shift, ShiftTable, VectorMoves};

/// A block has one list of moves for each outer pit, and one more. A shape has at most 64 vertices here, so this is
/// enough.
const MOST_LISTS: usize = 64;

/// The winning boards of one total.
pub(super) struct BitLayer {
    /// The blocks in order, with [`MARGIN`] words of zeros at each end.
    words: Vec<u64>,
    /// For each block, whether any of its bits is set.
    has_boards: Vec<bool>,
}

/// The consecutive blocks of a [`BitLayer`] that one thread fills at a time.
pub(super) struct BlockRange<'a> {
    pub(super) number: usize,
    pub(super) words: &'a mut [u64],
    has_boards: &'a mut [bool],
}

impl BitLayer {
    pub(super) fn empty(layout: &BoxLayout) -> Self {
        let blocks = layout.outer.size();
        Self { words: vec![0; blocks * layout.words() + 2 * MARGIN], has_boards: vec![false; blocks] }
    }

    pub(super) fn is_empty(&self) -> bool {
        !self.has_boards.contains(&true)
    }

    /// The words without the margins.
    pub(super) fn blocks(&self) -> &[u64] {
        &self.words[MARGIN..self.words.len() - MARGIN]
    }

    pub(super) fn block_ranges_mut(
        &mut self,
        layout: &BoxLayout,
    ) -> impl IndexedParallelIterator<Item = BlockRange<'_>> + use<'_> {
        let end = self.words.len() - MARGIN;
        let words = self.words[MARGIN..end].par_chunks_mut(BLOCKS_PER_RANGE * layout.words());
        let block_ranges = words.zip(self.has_boards.par_chunks_mut(BLOCKS_PER_RANGE)).enumerate();
        block_ranges.map(|(number, (words, has_boards))| BlockRange { number, words, has_boards })
    }
}

impl BlockRange<'_> {
    pub(super) fn is_empty(&self) -> bool {
        !self.has_boards.contains(&true)
    }

    /// Sets the bit of the empty board. This must be the first block range of total 0.
    pub(super) fn add_empty_board(&mut self) {
        self.words[0] = 1;
        self.has_boards[0] = true;
    }
}

/// Fills a block range with the winning boards of `total`, given the `earlier` layers, the latest first.
pub(super) fn unplay_block_range(
    table: &ShiftTable,
    earlier: &[BitLayer],
    total: usize,
    block_range: &mut BlockRange<'_>,
) {
    dispatch!(Level::new(), simd => unplay_blocks(simd, table, earlier, total, block_range));
}

/// This function and all that it calls are inlined, so that they are compiled for each set of vector instructions.
#[inline(always)]
fn unplay_blocks<S: Simd>(
    simd: S,
    table: &ShiftTable,
    earlier: &[BitLayer],
    total: usize,
    block_range: &mut BlockRange<'_>,
) {
    let length = table.layout.words();
    let first = block_range.number * BLOCKS_PER_RANGE;
    table.layout.for_each_block(
        block_range.number,
        #[inline(always)]
        |outer| {
            let words = &mut block_range.words[(outer.block - first) * length..][..length];
            let has_boards = &mut block_range.has_boards[outer.block - first];
            if std::mem::take(has_boards) {
                words.fill(0);
            }
            if let Some(within) = total.checked_sub(outer.sum)
                && within < table.in_box.len()
            {
                let full = full_digits(&table.layout, outer.stones);
                let start = outer.block * length;
                *has_boards = NewBlock { simd, table, earlier, outer, start, full, within }.fill(words);
            }
        },
    );
}

/// The outer pits that hold their most stones, as a bit for each digit. A play that enters one would leave the box.
#[inline(always)]
fn full_digits(layout: &BoxLayout, stones: &[usize]) -> u64 {
    let mut bits = 0;
    for (stones, digit) in stones.iter().zip(&layout.outer.0).rev() {
        bits = bits << 1 | u64::from(stones + 1 == digit.base);
    }
    bits
}

/// A block that is being filled.
struct NewBlock<'a, S> {
    simd: S,
    table: &'a ShiftTable,
    earlier: &'a [BitLayer],
    outer: OuterPits<'a>,
    /// The index of the block's first word, not counting the margin.
    start: usize,
    /// The outer pits that are full, as a bit for each digit.
    full: u64,
    /// The stones in the inner pits and the implied one.
    within: usize,
}

impl<S: Simd> NewBlock<'_, S> {
    /// Sets the bits of the block's winning boards, and returns whether there are any.
    #[inline(always)]
    fn fill(&self, words: &mut [u64]) -> bool {
        // Skip each list of moves that would read only empty blocks. Where few boards win, that is most of them.
        let mut useful = [&self.table.of_every_block; MOST_LISTS];
        let mut count = 0;
        let of_outer =
            self.table.of_outer.iter().zip(self.outer.stones).map(|(moves, &stones)| &moves[stones]);
        for moves in of_outer.chain([&self.table.of_every_block]) {
            useful[count] = moves;
            count += usize::from(self.reads_any_board(moves));
        }
        if count == 0 {
            return false;
        }
        let mut has_boards = false;
        for (vector, words) in words.chunks_mut(WORDS_PER_VECTOR).enumerate() {
            let winning = self.winning_bits(&useful[..count], vector);
            if !self.is_empty(winning) {
                has_boards = true;
                match words.len() {
                    WORDS_PER_VECTOR => winning.store_slice(words),
                    length => words.copy_from_slice(&winning.as_slice()[..length]),
                }
            }
        }
        has_boards
    }

    #[inline(always)]
    fn reads_any_board(&self, moves: &BlockMoves) -> bool {
        moves.reads.iter().any(|read| {
            read.outer_drops & self.full == 0
                && self.earlier[read.back].has_boards[self.outer.block.wrapping_add_signed(read.distance)]
        })
    }

    /// The winning boards in one vector of the block.
    #[inline(always)]
    fn winning_bits(&self, lists: &[&BlockMoves], vector: usize) -> u64x8<S> {
        let in_box = self.load(&self.table.in_box[self.within], vector * WORDS_PER_VECTOR);
        let mut undecided = in_box;
        // At small totals most boards win, so the first few lists may leave nothing undecided.
        for moves in lists {
            if self.is_empty(undecided) {
                break;
            }
            undecided = self.clear_winners(undecided, &moves.by_vector[vector], vector);
        }
        in_box & !undecided
    }

    /// Clears from `undecided` the boards that win by one of these moves.
    #[inline(always)]
    fn clear_winners(&self, mut undecided: u64x8<S>, moves: &VectorMoves, vector: usize) -> u64x8<S> {
        for shift in &moves.always {
            undecided &= !self.won_by(shift);
        }
        for group in &moves.groups {
            let mut can_lift = self.load(&group.mask, 0);
            if group.pit == self.table.layout.implied {
                let Some(inner_sum) = self.within.checked_sub(group.stones) else { continue };
                can_lift &= self.load(&self.table.by_inner_sum[inner_sum], vector * WORDS_PER_VECTOR);
            }
            // On a dense shape, the first few moves of a group often win every board that the group can be played on.
            for shifts in group.shifts.chunks(FEW_SHIFTS) {
                if group.shifts.len() > FEW_SHIFTS && self.is_empty(undecided & can_lift) {
                    break;
                }
                for shift in shifts {
                    undecided &= !(self.won_by(shift) & can_lift);
                }
            }
        }
        undecided
    }

    /// The boards that this move takes to a winning board. If the move is from the implied pit, the caller must still
    /// check that pit's stones.
    #[inline(always)]
    fn won_by(&self, shift: &Shift) -> u64x8<S> {
        if shift.outer_drops & self.full != 0 {
            return u64x8::splat(self.simd, 0);
        }
        let start = self.start.wrapping_add_signed(shift.words);
        let source = &self.earlier[shift.back].words[start..start.wrapping_add(WORDS_PER_VECTOR + 1)];
        let bits = u64x8::splat(self.simd, shift.bits);
        let low = self.load(source, 0) >> bits;
        // This is a shift by `64 - bits`, made in two steps because a single shift by 64 is not allowed.
        let high = (self.load(source, 1) << 1) << (bits ^ 63);
        (low | high) & self.load(&shift.mask, 0)
    }

    #[inline(always)]
    fn load(&self, words: &[u64], start: usize) -> u64x8<S> {
        u64x8::from_slice(self.simd, &words[start..start + WORDS_PER_VECTOR])
    }

    #[inline(always)]
    fn is_empty(&self, bits: u64x8<S>) -> bool {
        bits.simd_eq(u64x8::splat(self.simd, 0)).all_true()
    }
}
