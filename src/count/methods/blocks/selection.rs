//! Counts and picks the boards of a layer that have some known pits.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::layout::Layout;
use crate::game::Board;

#[derive(Clone)]
pub(super) struct Selection {
    pub(super) layout: Layout,
    /// The outer pits that are known, by digit.
    outer_pins: Vec<(usize, u64)>,
    /// The cells that match, by the stones in the inner pits and the implied one.
    masks: Vec<Vec<u64>>,
}

impl Selection {
    pub(super) fn new(layout: &Layout, pins: &[Option<u64>]) -> Self {
        let fits = |(pit, stones): (usize, usize)| {
            stones <= layout.most[pit] && pins[pit].is_none_or(|pin| pin == stones as u64)
        };
        let sum_if_fits =
            |cell| layout.inner.split(cell).map(|pit| fits(pit).then_some(pit.1)).sum::<Option<usize>>();
        let sums: Vec<Option<usize>> = (0..layout.inner.size()).map(sum_if_fits).collect();
        let mask = |within: usize| {
            layout.mask(|cell| {
                sums[cell]
                    .and_then(|sum| within.checked_sub(sum))
                    .is_some_and(|rest| fits((layout.implied, rest)))
            })
        };
        let outer_pins =
            layout.outer.0.iter().enumerate().filter_map(|(digit, &(pit, _))| Some((digit, pins[pit]?)));
        Self {
            outer_pins: outer_pins.collect(),
            masks: (0..=layout.most_in_block()).map(mask).collect(),
            layout: layout.clone(),
        }
    }

    /// Hands `visit` each block that may have a match, with its words and the cells that match. `words` starts at the first block.
    #[inline(always)]
    fn for_each(
        &self,
        total: usize,
        blocks: Range<usize>,
        words: &[u64],
        mut visit: impl FnMut(usize, &[u64], &[u64]),
    ) {
        let (first, length) = (blocks.start, self.layout.words());
        self.layout.for_each_block(
            blocks,
            #[inline(always)]
            |block, digits, sum| {
                if let Some(mask) = total.checked_sub(sum).and_then(|within| self.masks.get(within))
                    && self.outer_pins.iter().all(|&(digit, stones)| digits[digit] as u64 == stones)
                {
                    visit(block, &words[(block - first) * length..][..length], mask);
                }
            },
        );
    }

    pub(super) fn count(&self, total: usize, blocks: Range<usize>, words: &[u64]) -> u64 {
        let mut count = 0;
        dispatch!(Level::new(), _simd => self.for_each(total, blocks, words, #[inline(always)] |_, words, mask| {
            count += words.iter().zip(mask).fold(0u64, |sum, (word, mask)| sum.wrapping_add((word & mask).count_ones().into()));
        }));
        count
    }

    /// The matching board with this rank among those of some blocks.
    pub(super) fn nth(&self, total: usize, blocks: Range<usize>, words: &[u64], rank: u64) -> Option<Board> {
        let (mut left, mut found) = (rank, None);
        self.for_each(total, blocks, words, |block, words, mask| {
            for (place, bits) in words.iter().zip(mask).map(|(word, mask)| word & mask).enumerate() {
                if found.is_none() && left < bits.count_ones().into() {
                    found = (0..64)
                        .filter(|bit| bits >> bit & 1 == 1)
                        .nth(left as usize)
                        .map(|bit| (block, 64 * place + bit));
                }
                left = left.saturating_sub(bits.count_ones().into());
            }
        });
        let ((block, cell), layout) = (found?, &self.layout);
        let mut stones = vec![0; layout.most.len()];
        layout
            .outer
            .split(block)
            .chain(layout.inner.split(cell))
            .for_each(|(pit, count)| stones[pit] = count);
        stones[layout.implied] = total - stones.iter().sum::<usize>();
        Some(stones.into_iter().collect())
    }
}
