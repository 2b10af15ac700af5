//! The layers of all totals, merged into a few bit sets.

use rayon::prelude::*;

use super::layout::{BLOCKS_PER_RANGE, BoxLayout};
use crate::error::Result;
use crate::limits::{Limits, Metered};

/// All the layers, in `base` bit sets, where `base` is one more than the most stones in the implied pit. Total `t` is
/// merged into bit set `t mod base`.
///
/// Nothing is lost. A block and a bit fix every pit but the implied one, so they stand for a board of the box at only
/// `base` consecutive totals, and those go to different bit sets.
pub(super) struct MergedLayers {
    bit_sets: Metered<Vec<Vec<u64>>>,
    words_per_block_range: usize,
}

impl MergedLayers {
    /// The number of bit sets.
    pub(super) fn count(layout: &BoxLayout) -> usize {
        layout.most[layout.implied] + 1
    }

    pub(super) fn new(layout: &BoxLayout, limits: &Limits) -> Self {
        let blank = |_| vec![0; layout.outer.size() * layout.words()];
        let bit_sets = limits.hold((0..Self::count(layout)).map(blank).collect());
        Self { bit_sets, words_per_block_range: BLOCKS_PER_RANGE * layout.words() }
    }

    pub(super) fn add(&mut self, total: usize, words: &[u64], limits: &Limits) -> Result<()> {
        let residue = total % self.bit_sets.len();
        let block_ranges = self.bit_sets.items_mut()[residue].par_chunks_mut(self.words_per_block_range);
        block_ranges.zip(words.par_chunks(self.words_per_block_range)).try_for_each(|(kept, words)| {
            for (kept, &word) in kept.iter_mut().zip(words) {
                // Zeros are skipped, because the system does not allocate memory that is never written.
                if word != 0 {
                    *kept |= word;
                }
            }
            limits.poll(|| format!("keeping the boards of {total} stones"))
        })
    }

    /// Whether the board at this address wins. The address must be that of a board of the box.
    pub(super) fn has(&self, total: usize, block: usize, bit: usize) -> bool {
        self.words(total, 0)[block * (self.words_per_block_range / BLOCKS_PER_RANGE) + bit / 64] >> (bit % 64)
            & 1
            == 1
    }

    /// The words of the bit set that holds this total, from the start of a block range on. They include the bits of other
    /// totals, which the caller must mask out.
    pub(super) fn words(&self, total: usize, block_range: usize) -> &[u64] {
        &self.bit_sets[total % self.bit_sets.len()][block_range * self.words_per_block_range..]
    }
}
