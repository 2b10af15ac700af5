//! Counts and picks out the boards of a block range that meet some conditions on pits.
//!
//! A condition on an outer pit accepts or rejects a whole block. The other conditions become a mask within the block.

use fearless_simd::{Level, dispatch};

use super::layout::{BLOCKS_PER_RANGE, BoxLayout};
use crate::game::{Board, WordRange};

#[derive(Clone)]
pub(super) struct Selection {
    pub(super) layout: BoxLayout,
    /// The index and the condition of each outer digit that has a condition.
    outer_pit_ranges: Vec<(usize, WordRange)>,
    /// Entry `s` has the bits that match when the inner pits and the implied pit hold `s` stones in all.
    masks: Vec<Vec<u64>>,
}

impl Selection {
    pub(super) fn new(layout: &BoxLayout, pit_ranges: &[WordRange]) -> Self {
        let mut masks = vec![layout.mask(|_| false); layout.most_in_block() + 1];
        let implied_stones = (0..=layout.most[layout.implied])
            .filter(|&stones| pit_ranges[layout.implied].allows(stones as u64));
        let implied_stones = Vec::from_iter(implied_stones);
        for bit in 0..layout.inner.size() {
            let allowed =
                |(pit, stones): (usize, usize)| pit_ranges[pit].allows(stones as u64).then_some(stones);
            let Some(inner_sum) = layout.inner.split(bit).map(allowed).sum::<Option<usize>>() else {
                continue;
            };
            for implied in &implied_stones {
                masks[inner_sum + implied][bit / 64] |= 1 << (bit % 64);
            }
        }
        let mut outer_pit_ranges = Vec::new();
        for (index, digit) in layout.outer.0.iter().enumerate() {
            if pit_ranges[digit.pit] != WordRange::ANY {
                outer_pit_ranges.push((index, pit_ranges[digit.pit]));
            }
        }
        Self { layout: layout.clone(), outer_pit_ranges, masks }
    }

    /// The number of matching boards in a block range. Here and below, `words` starts at the block range's first block.
    pub(super) fn count(&self, total: usize, block_range: usize, words: &[u64]) -> u64 {
        dispatch!(Level::new(), _simd => self.count_bits(total, block_range, words))
    }

    #[inline(always)]
    fn count_bits(&self, total: usize, block_range: usize, words: &[u64]) -> u64 {
        let mut count = 0u64;
        self.for_each_block(
            total,
            block_range,
            words,
            #[inline(always)]
            |_, words, mask| {
                let mut in_block = 0u64;
                for (word, mask) in words.iter().zip(mask) {
                    // A block is far too small to wrap, and a checked sum would not be vectorised.
                    in_block = in_block.wrapping_add((word & mask).count_ones().into());
                }
                count += in_block;
            },
        );
        count
    }

    /// The matching board with this rank in its block range.
    pub(super) fn nth(&self, total: usize, block_range: usize, words: &[u64], rank: u64) -> Option<Board> {
        let mut left = rank;
        let mut found = None;
        self.for_each_block(total, block_range, words, |block, words, mask| {
            for (index, (word, mask)) in words.iter().zip(mask).enumerate() {
                let bits = word & mask;
                let count = u64::from(bits.count_ones());
                if found.is_none() && left < count {
                    let bit = (0..64).filter(|bit| bits >> bit & 1 == 1).nth(left as usize);
                    found = bit.map(|bit| self.board(total, block, 64 * index + bit));
                }
                left = left.saturating_sub(count);
            }
        });
        found
    }

    fn board(&self, total: usize, block: usize, bit: usize) -> Board {
        let mut stones = vec![0; self.layout.most.len()];
        for (pit, count) in self.layout.outer.split(block).chain(self.layout.inner.split(bit)) {
            stones[pit] = count;
        }
        stones[self.layout.implied] = total - stones.iter().sum::<usize>();
        stones.into_iter().collect()
    }

    /// Calls `visit` for each block that may have a match, with its number, its words and the mask of the bits that
    /// match.
    #[inline(always)]
    fn for_each_block(
        &self,
        total: usize,
        block_range: usize,
        words: &[u64],
        mut visit: impl FnMut(usize, &[u64], &[u64]),
    ) {
        let length = self.layout.words();
        self.layout.for_each_block(
            block_range,
            #[inline(always)]
            |outer| {
                if let Some(within) = total.checked_sub(outer.sum)
                    && let Some(mask) = self.masks.get(within)
                    && self
                        .outer_pit_ranges
                        .iter()
                        .all(|&(index, pit_range)| pit_range.allows(outer.stones[index] as u64))
                {
                    visit(
                        outer.block,
                        &words[(outer.block - block_range * BLOCKS_PER_RANGE) * length..][..length],
                        mask,
                    );
                }
            },
        );
    }
}
