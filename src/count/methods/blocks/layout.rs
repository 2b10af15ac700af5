//! Where each board's bit lies.

use std::ops::Range;

use super::digits::Digits;

/// Bits are handled this many words at a time, which is one vector register or a few.
pub(super) const CHUNK: usize = 8;
/// The blocks that a thread takes at a time, and that are counted together.
pub(super) const SLAB: usize = 256;

/// Within one total, the `outer` pits choose a block, the `inner` ones a *cell* of it, and one pit is implied.
#[derive(Clone)]
pub(super) struct BoxLayout {
    pub(super) outer: Digits,
    pub(super) inner: Digits,
    pub(super) implied: usize,
    /// The most stones in each pit.
    pub(super) most: Vec<usize>,
}

/// A block, with what its number says of its boards.
pub(super) struct OuterPits<'a> {
    pub(super) block: usize,
    /// By digit.
    pub(super) stones: &'a [usize],
    pub(super) sum: usize,
}

impl BoxLayout {
    /// The most stones in the inner pits and the implied one.
    pub(super) fn most_in_block(&self) -> usize {
        self.inner.most_stones() + self.most[self.implied]
    }

    /// The chunks of a block.
    pub(super) fn chunks(&self) -> usize {
        self.inner.size().div_ceil(64 * CHUNK)
    }

    /// The words of a block.
    pub(super) fn words(&self) -> usize {
        self.inner.size().div_ceil(64)
    }

    pub(super) fn blocks_of(&self, slab: usize) -> Range<usize> {
        slab * SLAB..self.outer.size().min((slab + 1) * SLAB)
    }

    /// A block's worth of bits, in whole chunks, for the cells that pass a test.
    pub(super) fn mask(&self, has: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut mask = vec![0; self.chunks() * CHUNK];
        for cell in 0..self.inner.size() {
            mask[cell / 64] |= u64::from(has(cell)) << (cell % 64);
        }
        mask
    }

    /// Counts through the blocks of a slab as an odometer does.
    #[inline(always)]
    pub(super) fn for_each_block(&self, slab: usize, mut visit: impl FnMut(OuterPits<'_>)) {
        let blocks = self.blocks_of(slab);
        let mut stones: Vec<usize> = self.outer.split(blocks.start).map(|(_, stones)| stones).collect();
        let mut sum = stones.iter().sum();
        for block in blocks {
            visit(OuterPits { block, stones: &stones, sum });
            for (stones, digit) in stones.iter_mut().zip(&self.outer.0) {
                if *stones + 1 < digit.base {
                    *stones += 1;
                    sum += 1;
                    break;
                }
                sum -= std::mem::take(stones);
            }
        }
    }
}
