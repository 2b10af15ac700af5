//! The layers of all totals, merged into a few bit sets.

use rayon::prelude::*;

use super::layout::{BoxLayout, SLAB};
use crate::error::Result;
use crate::limits::{Limits, Metered};

/// Every total's layer, laid over those whose totals agree with it modulo the implied pit's base.
///
/// Nothing is lost, since the totals at which one cell is a board of the box differ by less than that.
pub(super) struct MergedLayers {
    folds: Metered<Vec<Vec<u64>>>,
    words_per_slab: usize,
}

impl MergedLayers {
    pub(super) fn count(layout: &BoxLayout) -> usize {
        layout.most[layout.implied] + 1
    }

    pub(super) fn new(layout: &BoxLayout, limits: &Limits) -> Self {
        let blank = |_| vec![0; layout.outer.size() * layout.words()];
        let folds = limits.hold((0..Self::count(layout)).map(blank).collect());
        Self { folds, words_per_slab: SLAB * layout.words() }
    }

    pub(super) fn add(&mut self, total: usize, words: &[u64], limits: &Limits) -> Result<()> {
        let fold = total % self.folds.len();
        let slabs = self.folds.items_mut()[fold].par_chunks_mut(self.words_per_slab);
        slabs.zip(words.par_chunks(self.words_per_slab)).try_for_each(|(kept, words)| {
            for (kept, &word) in kept.iter_mut().zip(words) {
                // Memory that is never written is never mapped.
                if word != 0 {
                    *kept |= word;
                }
            }
            limits.poll(|| format!("keeping the boards of {total} stones"))
        })
    }

    /// Whether a board of the box is here.
    pub(super) fn has(&self, total: usize, block: usize, cell: usize) -> bool {
        self.words(total, 0)[block * (self.words_per_slab / SLAB) + cell / 64] >> (cell % 64) & 1 == 1
    }

    /// The words from the start of a slab on.
    pub(super) fn words(&self, total: usize, slab: usize) -> &[u64] {
        &self.folds[total % self.folds.len()][slab * self.words_per_slab..]
    }
}
