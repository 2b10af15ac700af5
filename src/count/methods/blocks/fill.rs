//! Makes the blocks of one total from the totals before it: the inner loop.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};
use rayon::prelude::*;

use super::layout::{BoxLayout, CHUNK, OuterPits, SLAB};
use super::shifts::{BlockMoves, ChunkMoves, FEW_SHIFTS, MARGIN, Shift, ShiftTable};

/// A shape has at most 64 vertices here, so a block has fewer lists of moves than this.
const MOST_LISTS: usize = 64;

/// The winning boards of one total.
pub(super) struct BitLayer {
    /// The blocks side by side, between two margins.
    words: Vec<u64>,
    /// By block.
    has_boards: Vec<bool>,
}

/// One thread's share of a [`BitLayer`].
pub(super) struct Slab<'a> {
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

    pub(super) fn slabs_mut(
        &mut self,
        layout: &BoxLayout,
    ) -> impl IndexedParallelIterator<Item = Slab<'_>> + use<'_> {
        let end = self.words.len() - MARGIN;
        let words = self.words[MARGIN..end].par_chunks_mut(SLAB * layout.words());
        let slabs = words.zip(self.has_boards.par_chunks_mut(SLAB)).enumerate();
        slabs.map(|(number, (words, has_boards))| Slab { number, words, has_boards })
    }
}

impl Slab<'_> {
    pub(super) fn is_empty(&self) -> bool {
        !self.has_boards.contains(&true)
    }

    /// For the first slab of total 0.
    pub(super) fn add_empty_board(&mut self) {
        self.words[0] = 1;
        self.has_boards[0] = true;
    }
}

/// Fills a slab with the winning boards of `total`, given the `earlier` layers, the latest first.
pub(super) fn unplay_slab(table: &ShiftTable, earlier: &[BitLayer], total: usize, slab: &mut Slab<'_>) {
    dispatch!(Level::new(), simd => unplay_blocks(simd, table, earlier, total, slab));
}

/// This and all that it calls are inlined, so that they are compiled for each set of vector instructions.
#[inline(always)]
fn unplay_blocks<S: Simd>(
    simd: S,
    table: &ShiftTable,
    earlier: &[BitLayer],
    total: usize,
    slab: &mut Slab<'_>,
) {
    let length = table.layout.words();
    let first = slab.number * SLAB;
    table.layout.for_each_block(
        slab.number,
        #[inline(always)]
        |outer| {
            let words = &mut slab.words[(outer.block - first) * length..][..length];
            let has_boards = &mut slab.has_boards[outer.block - first];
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

#[inline(always)]
fn full_digits(layout: &BoxLayout, stones: &[usize]) -> u64 {
    let mut bits = 0;
    for (stones, digit) in stones.iter().zip(&layout.outer.0).rev() {
        bits = bits << 1 | u64::from(stones + 1 == digit.base);
    }
    bits
}

struct NewBlock<'a, S> {
    simd: S,
    table: &'a ShiftTable,
    earlier: &'a [BitLayer],
    outer: OuterPits<'a>,
    /// Its first word.
    start: usize,
    /// The outer pits that are full, as a bit for each digit.
    full: u64,
    /// The stones in the inner pits and the implied one.
    within: usize,
}

impl<S: Simd> NewBlock<'_, S> {
    /// Returns whether it has any board.
    #[inline(always)]
    fn fill(&self, words: &mut [u64]) -> bool {
        // Where few boards win, most blocks have nothing to read.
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
        for (chunk, words) in words.chunks_mut(CHUNK).enumerate() {
            let winning = self.winning_cells(&useful[..count], chunk);
            if !self.is_empty(winning) {
                has_boards = true;
                match words.len() {
                    CHUNK => winning.store_slice(words),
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

    #[inline(always)]
    fn winning_cells(&self, lists: &[&BlockMoves], chunk: usize) -> u64x8<S> {
        let in_box = self.load(&self.table.in_box[self.within], chunk * CHUNK);
        let mut undecided = in_box;
        // At small totals most boards win, and the first moves may show that of them all.
        for moves in lists {
            if self.is_empty(undecided) {
                break;
            }
            undecided = self.strike_winners(undecided, &moves.by_chunk[chunk], chunk);
        }
        in_box & !undecided
    }

    /// Strikes out the cells that win by one of these moves.
    #[inline(always)]
    fn strike_winners(&self, mut undecided: u64x8<S>, moves: &ChunkMoves, chunk: usize) -> u64x8<S> {
        for shift in &moves.always {
            undecided &= !self.won_by(shift);
        }
        for lift in &moves.lifts {
            let mut can_lift = self.load(&lift.mask, 0);
            if lift.pit == self.table.layout.implied {
                let Some(inner_sum) = self.within.checked_sub(lift.stones) else { continue };
                can_lift &= self.load(&self.table.by_inner_sum[inner_sum], chunk * CHUNK);
            }
            // On a dense shape, the first few moves win all that any could.
            for shifts in lift.shifts.chunks(FEW_SHIFTS) {
                if lift.shifts.len() > FEW_SHIFTS && self.is_empty(undecided & can_lift) {
                    break;
                }
                for shift in shifts {
                    undecided &= !(self.won_by(shift) & can_lift);
                }
            }
        }
        undecided
    }

    /// The cells from which one move leaves a winning board.
    #[inline(always)]
    fn won_by(&self, shift: &Shift) -> u64x8<S> {
        if shift.outer_drops & self.full != 0 {
            return u64x8::splat(self.simd, 0);
        }
        let start = self.start.wrapping_add_signed(shift.words);
        let source = &self.earlier[shift.back].words[start..start.wrapping_add(CHUNK + 1)];
        let bits = u64x8::splat(self.simd, shift.bits);
        let low = self.load(source, 0) >> bits;
        // This is a shift by `64 - bits`, in two parts because that may be 64.
        let high = (self.load(source, 1) << 1) << (bits ^ 63);
        (low | high) & self.load(&shift.mask, 0)
    }

    #[inline(always)]
    fn load(&self, words: &[u64], start: usize) -> u64x8<S> {
        u64x8::from_slice(self.simd, &words[start..start + CHUNK])
    }

    #[inline(always)]
    fn is_empty(&self, cells: u64x8<S>) -> bool {
        cells.simd_eq(u64x8::splat(self.simd, 0)).all_true()
    }
}
