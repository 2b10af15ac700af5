//! Counts the winning boards of a finite game, with one bit for each board that the pits could hold.
//!
//! The *box* is the set of boards in which no pit has more stones than its longest walk has steps.
//!
//! **Why it is right.** An unplay that ends in a pit leaves there as many stones as its walk has steps, and other
//! unplays only take stones from that pit. So every winning board is in the box. A board of total `t > 0` wins
//! exactly when some play leaves a winning board, and a play through `r` Rumas leaves a board of total `t - r`. So
//! each layer is made from a few earlier ones, by trying every move. If no move passes more than `r` Rumas and `r`
//! layers in a row are empty, then all later layers are empty, and the search stops.
//!
//! **How.** A layer is a bit set, cut into *blocks*. [`layout`] gives the formula for a board's block and bit, which
//! is linear in its stones. A move makes the same change to the stones of every board, so it moves every address by
//! the same distance. One move is therefore tried on a whole block at once, by a shift, a mask and a bitwise or: see
//! [`shifts`] and [`fill`]. This is bit-parallel dynamic programming, as used for subset sums. It is not in the
//! paper.
//!
//! **Cost.** Time is proportional to the size of the box times the number of moves. Memory is the bit sets of a few
//! layers, and about one more bit for each board of the box if the boards are kept. Both are known in advance: see
//! [`mod@cost`]. The method suits sparse shapes, whose winning boards often fill a third of the box.

mod bit_moves;
mod cost;
mod fill;
mod fixed;
mod kept;
mod layout;
mod merged;
mod mixed_radix;
mod selection;
mod shifts;

use std::sync::Arc;

use rayon::prelude::*;

use self::bit_moves::{BitMove, all_moves};
use self::fill::{BitLayer, unplay_block_range};
use self::kept::{BlockRangeCounts, KeptBits};
use self::layout::{BLOCKS_PER_RANGE, BoxLayout};
use self::merged::MergedLayers;
use self::selection::Selection;
use self::shifts::ShiftTable;
use super::Cost;
use crate::big::saturating_usize;
use crate::count::part::{OnlyNumbers, PartBoards, Question};
use crate::error::{Error, Result};
use crate::explore::Keep;
use crate::game::Board;
use crate::limits::{Charge, Limits, Progress, progress};

/// With a larger estimate than this, the box would not fit in memory, and its count might not fit in a word.
const MOST_WORK: f64 = 1e15;

pub(super) fn cost(question: &Question) -> Result<Cost> {
    Ok(Cost::About(BoxGame::of(question)?.work as u64))
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    let game = BoxGame::of(question)?;
    let bound = question.scope.word_bound();
    let _working_space = game.reserve_memory(question.keep, limits)?;
    let mut merged = (question.keep == Keep::Boards).then(|| MergedLayers::new(&game.layout, limits));
    let mut search = BitSearch::new(&game, question);

    let mut counts = BlockRangeCounts::new(limits);
    let mut least = None;
    let mut last_total = 0;
    let mut found = 0;
    let which = if question.scope.pit_ranges.is_empty() { "boards" } else { "matching boards" };
    for total in 0..=saturating_usize(game.last_layer) {
        let progress = progress!(total; "found {found} {which}, which are all those of under {total} stones");
        let by_block_range = search.make_layer(total, limits, progress)?;
        if !search.newest().is_empty() {
            last_total = total;
        }
        let has_died_out = total - last_total >= game.most_rumas;
        let has_passed_the_bound = last_total as u64 > bound;
        if has_died_out || has_passed_the_bound {
            break;
        }
        found += by_block_range.iter().sum::<u64>();
        least = least.or_else(|| search.first_match(total, &by_block_range));
        match &mut merged {
            Some(merged) => {
                merged.add(total, search.newest().blocks(), limits)?;
                counts.push(by_block_range);
            }
            None => counts.push(vec![by_block_range.iter().sum()]),
        }
    }

    let most_stones = (last_total as u64 <= bound).then(|| last_total.into());
    let Some(merged) = merged else {
        return Ok(Arc::new(OnlyNumbers { by_stones: limits.hold(counts.by_stones()), least, most_stones }));
    };
    let shape = question.shape.clone();
    Ok(Arc::new(KeptBits {
        shape,
        merged: Arc::new(merged),
        selection: search.selection,
        counts,
        most_stones,
    }))
}

/// The moves, the layout and the estimate of work, which are all known before the search starts.
struct BoxGame {
    moves: Vec<BitMove>,
    /// The most Rumas that one move enters, which is how many earlier layers are needed to make a new one.
    most_rumas: usize,
    /// The last total to make. If the bound leaves out a winning board, it leaves out one that is a single unplay
    /// from a board within it. So this is the bound plus the most Rumas on a walk.
    last_layer: u64,
    layout: BoxLayout,
    work: f64,
}

impl BoxGame {
    fn of(question: &Question) -> Result<Self> {
        let shape = &question.shape;
        let Some(rumas_per_walk) = shape.playable().most_rumas_per_walk() else {
            return Err(Error::not_applicable("blocks of bits need a finite game"));
        };
        let last_layer = question.scope.word_bound().saturating_add(rumas_per_walk);
        let moves = all_moves(shape, last_layer)?;
        let (layout, work) = cost::cheapest_layout(shape.pit_count(), &moves, last_layer);
        if work > MOST_WORK {
            return Err(Error::too_large("this shape's box of boards is far too large for blocks of bits"));
        }
        let most_rumas = moves.iter().map(BitMove::rumas).max().unwrap_or(1);
        Ok(Self { moves, most_rumas, last_layer, layout, work })
    }

    /// Fails before anything is allocated, unless there is enough memory for both the search and the boards to be
    /// kept.
    fn reserve_memory(&self, keep: Keep, limits: &Limits) -> Result<Charge> {
        let layer = self.layout.outer.size() * (8 * self.layout.words() + 1);
        let shifts = 128 * self.moves.len() * self.layout.vectors();
        let working = (self.most_rumas + 1).saturating_mul(layer).saturating_add(shifts);
        let kept =
            if keep == Keep::Boards { MergedLayers::count(&self.layout).saturating_mul(layer) } else { 0 };
        let bytes = working.saturating_add(kept);
        limits.poll_for(bytes, || format!("blocks of bits would take {} MB", bytes / 1_000_000))?;
        Ok(limits.charge(working))
    }
}

struct BitSearch {
    table: ShiftTable,
    selection: Selection,
    /// The most recent layers, the newest first.
    layers: Vec<BitLayer>,
}

impl BitSearch {
    fn new(game: &BoxGame, question: &Question) -> Self {
        Self {
            table: ShiftTable::new(game.layout.clone(), &game.moves),
            selection: Selection::new(&game.layout, &question.scope.word_ranges(&question.shape)),
            layers: (0..=game.most_rumas).map(|_| BitLayer::empty(&game.layout)).collect(),
        }
    }

    fn newest(&self) -> &BitLayer {
        &self.layers[0]
    }

    /// Overwrites the oldest layer with the layer of `total`. Returns, for each block range, how many boards meet the
    /// conditions on pits.
    fn make_layer(
        &mut self,
        total: usize,
        limits: &Limits,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<Vec<u64>> {
        self.layers.rotate_right(1);
        let (newest, earlier) = self.layers.split_at_mut(1);
        let block_ranges = newest[0].block_ranges_mut(&self.table.layout);
        block_ranges
            .map(|mut block_range| {
                limits.poll(&progress)?;
                if total == 0 && block_range.number == 0 {
                    block_range.add_empty_board();
                } else {
                    unplay_block_range(&self.table, earlier, total, &mut block_range);
                }
                Ok(if block_range.is_empty() {
                    0
                } else {
                    self.selection.count(total, block_range.number, block_range.words)
                })
            })
            .collect()
    }

    /// The first board of the newest layer that meets the conditions on pits.
    fn first_match(&self, total: usize, by_block_range: &[u64]) -> Option<Board> {
        let block_range = by_block_range.iter().position(|&count| count > 0)?;
        let words = &self.newest().blocks()[block_range * BLOCKS_PER_RANGE * self.table.layout.words()..];
        self.selection.nth(total, block_range, words, 0)
    }
}
