//! The address of each board's bit.
//!
//! The pits are divided into *outer* pits, *inner* pits and one *implied* pit. Each total has its own bit set, which
//! is an array of equal *blocks*. A board's address is:
//!
//! ```text
//! total = the sum of the stones in all the pits
//! block = the stones in the outer pits, read as a number in a mixed radix
//! bit   = the stones in the inner pits, read as a number in a mixed radix
//! ```
//!
//! The implied pit needs no digit, because it holds the total less the stones in the other pits. Each block starts at
//! a new word, so the board is bit `bit % 64` of word `block * words() + bit / 64`.
//!
//! For example, let pits `a`, `b`, `c` and `d` hold at most 1, 2, 2 and 3 stones. Let `a` and `b` be inner, with
//! bases 2 and 3, let `c` be outer, and let `d` be implied. The board (0, 2, 1, 3) has total 6, block 1 and bit
//! `0 + 2 * 2 = 4`. From that address, `d` is recovered as `6 - (0 + 2 + 1) = 3`.

use std::ops::Range;

use super::mixed_radix::MixedRadix;

/// A *vector* is this many consecutive words of a block. It fills one SIMD register, or a few.
pub(super) const WORDS_PER_VECTOR: usize = 8;
/// A *block range* is this many consecutive blocks. A thread takes one at a time, and boards are counted by range.
pub(super) const BLOCKS_PER_RANGE: usize = 256;

/// Which pits are outer, inner and implied.
#[derive(Clone)]
pub(super) struct BoxLayout {
    pub(super) outer: MixedRadix,
    pub(super) inner: MixedRadix,
    pub(super) implied: usize,
    /// The most stones in each pit.
    pub(super) most: Vec<usize>,
}

/// A block's number, with the stones in the outer pits that it encodes.
pub(super) struct OuterPits<'a> {
    pub(super) block: usize,
    /// The stones in each outer pit, lowest digit first.
    pub(super) stones: &'a [usize],
    pub(super) sum: usize,
}

impl BoxLayout {
    /// The most stones in the inner pits and the implied one.
    pub(super) fn most_in_block(&self) -> usize {
        self.inner.most_stones() + self.most[self.implied]
    }

    /// The number of vectors in a block, rounded up.
    pub(super) fn vectors(&self) -> usize {
        self.inner.size().div_ceil(64 * WORDS_PER_VECTOR)
    }

    /// The number of words in a block.
    pub(super) fn words(&self) -> usize {
        self.inner.size().div_ceil(64)
    }

    pub(super) fn blocks_of(&self, block_range: usize) -> Range<usize> {
        block_range * BLOCKS_PER_RANGE..self.outer.size().min((block_range + 1) * BLOCKS_PER_RANGE)
    }

    /// A mask for one block, with the bits that pass a test set. It is padded to whole vectors.
    pub(super) fn mask(&self, has: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut mask = vec![0; self.vectors() * WORDS_PER_VECTOR];
        for bit in 0..self.inner.size() {
            mask[bit / 64] |= u64::from(has(bit)) << (bit % 64);
        }
        mask
    }

    /// Visits the blocks of a range in order. The digits are incremented with a carry, which avoids a division for
    /// each block.
    #[inline(always)]
    pub(super) fn for_each_block(&self, block_range: usize, mut visit: impl FnMut(OuterPits<'_>)) {
        let blocks = self.blocks_of(block_range);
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
