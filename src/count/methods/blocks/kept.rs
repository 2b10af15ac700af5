//! The winning boards kept as bit sets, and the questions that they can answer.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;
use rayon::prelude::*;

use super::bit_moves::all_moves;
use super::fixed;
use super::merged::MergedLayers;
use super::selection::Selection;
use crate::count::part::{Numbering, PartBoards, Question};
use crate::count::totals::{Distribution, Locator, PitTally, Totals, Weights};
use crate::diagram::BoardOrder;
use crate::error::Result;
use crate::game::{Board, Scope, WordRange};
use crate::limits::{Limits, Metered, progress};
use crate::shape::Shape;

/// The number of matching boards, by total and by block range.
pub(super) struct BlockRangeCounts(Metered<Vec<Vec<u64>>>);

/// A block range that has matching boards at some total.
struct FilledBlockRange {
    total: usize,
    number: usize,
    boards: u64,
}

impl BlockRangeCounts {
    pub(super) fn new(limits: &Limits) -> Self {
        Self(limits.hold(Vec::new()))
    }

    pub(super) fn push(&mut self, of_next_total: Vec<u64>) {
        self.0.push(of_next_total);
    }

    pub(super) fn by_stones(&self) -> Distribution {
        self.by_total().collect()
    }

    fn by_total(&self) -> impl Iterator<Item = (u64, u64)> {
        let by_total = self.0.iter().map(|by_block_range| by_block_range.iter().sum::<u64>());
        (0..).zip(by_total).filter(|&(_, boards)| boards > 0)
    }

    fn filled_block_ranges(&self) -> impl Iterator<Item = FilledBlockRange> {
        let block_ranges = self.0.iter().enumerate().flat_map(|(total, by_block_range)| {
            by_block_range.iter().enumerate().map(move |(number, &boards)| FilledBlockRange {
                total,
                number,
                boards,
            })
        });
        block_ranges.filter(|block_range| block_range.boards > 0)
    }
}

pub(super) struct KeptBits {
    pub(super) shape: Shape,
    pub(super) merged: Arc<MergedLayers>,
    pub(super) selection: Selection,
    pub(super) counts: BlockRangeCounts,
    pub(super) most_stones: Option<BigUint>,
}

impl KeptBits {
    /// Counts the boards of a narrower selection. Block ranges that have no board in this set are skipped.
    fn count_among(&self, selection: &Selection, limits: &Limits) -> Result<BlockRangeCounts> {
        let totals = self.counts.0.len();
        let mut counts = BlockRangeCounts::new(limits);
        for (total, by_block_range) in self.counts.0.iter().enumerate() {
            let count_again = |(block_range, &before): (usize, &u64)| {
                limits.poll(progress!(total, totals; "looked at {total} of {totals} totals"))?;
                Ok(if before == 0 {
                    0
                } else {
                    selection.count(total, block_range, self.merged.words(total, block_range))
                })
            };
            counts.push(by_block_range.par_iter().enumerate().map(count_again).collect::<Result<_>>()?);
        }
        Ok(counts)
    }

    fn nth(&self, block_range: &FilledBlockRange, rank: u64) -> Option<Board> {
        self.selection.nth(
            block_range.total,
            block_range.number,
            self.merged.words(block_range.total, block_range.number),
            rank,
        )
    }
}

impl PartBoards for KeptBits {
    fn count(&self, _: &Limits) -> Result<BigUint> {
        Ok(self.counts.by_stones().sum())
    }

    fn by_stones(&self, _: &Limits) -> Result<Distribution> {
        Ok(self.counts.by_stones())
    }

    fn least(&self, _: &Limits) -> Result<Option<Board>> {
        Ok(self.counts.filled_block_ranges().next().and_then(|block_range| self.nth(&block_range, 0)))
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let layout = &self.selection.layout;
        let mut stones = Vec::new();
        for (in_pit, &most) in board.0.iter().zip(&layout.most) {
            match usize::try_from(in_pit) {
                Ok(in_pit) if in_pit <= most => stones.push(in_pit),
                _ => return Ok(false),
            }
        }
        let block = layout.outer.join(|pit| stones[pit] as isize) as usize;
        let bit = layout.inner.join(|pit| stones[pit] as isize) as usize;
        Ok(self.merged.has(stones.iter().sum(), block, bit))
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        let selection = Selection::new(&self.selection.layout, &scope.word_ranges(&self.shape));
        let counts = self.count_among(&selection, limits)?;
        Ok(Arc::new(Self {
            shape: self.shape.clone(),
            merged: Arc::clone(&self.merged),
            selection,
            counts,
            most_stones: self.most_stones.clone(),
        }))
    }

    fn numbering(self: Arc<Self>, _: BoardOrder, _: &Limits) -> Result<Numbering> {
        let block_ranges: Vec<FilledBlockRange> = self.counts.filled_block_ranges().collect();
        let locator = Locator::new(
            &block_ranges.iter().map(|block_range| (block_range.total as u64, block_range.boards)).collect(),
        );
        Ok(Box::new(move |rank| {
            let (index, rank) = locator.locate(rank)?;
            self.nth(&block_ranges[index], rank.try_into().ok()?)
        }))
    }

    fn by_pit(&self, question: &Question, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        let pit_ranges = question.scope.word_ranges(&self.shape);
        let mut tally = PitTally::new(pit_ranges.len(), limits);
        for (pit, &most) in self.selection.layout.most.iter().enumerate() {
            for stones in (0..=most as u64).filter(|&stones| pit_ranges[pit].allows(stones)) {
                let mut narrower = pit_ranges.clone();
                narrower[pit] = WordRange::exactly(stones);
                let counts = self.count_among(&Selection::new(&self.selection.layout, &narrower), limits)?;
                tally.add(pit, stones, weights.of_all(&counts.by_stones()));
            }
        }
        Ok(tally.finish())
    }

    fn edges(&self, question: &Question, _: Totals, limits: &Limits) -> Result<Distribution> {
        let pit_ranges = question.scope.word_ranges(&self.shape);
        let bound = question.scope.word_bound();
        let mut by_stones = BTreeMap::new();
        for bit_move in all_moves(&self.shape, bound)? {
            let Some(smaller_ends) = bit_move.unplayed_within(&pit_ranges) else { continue };
            let counts = self.count_among(&Selection::new(&self.selection.layout, &smaller_ends), limits)?;
            for (total, boards) in counts.by_total() {
                *by_stones.entry(total + bit_move.rumas() as u64).or_insert(0) += u128::from(boards);
            }
        }
        Ok(by_stones.into_iter().filter(|&(total, _)| total <= bound).collect())
    }

    fn fixed_by(&self, question: &Question, orbits: &[Vec<usize>], limits: &Limits) -> Result<Distribution> {
        let pit_ranges = question.scope.word_ranges(&self.shape);
        fixed::count(&self.merged, &self.selection.layout, self.counts.0.len(), orbits, &pit_ranges, limits)
    }
}
