//! Finite games, by a bit for each board in the box that the pits' longest walks allow.
//!
//! **Why it is right.** The last unplay into a pit puts there the length of a walk, and later unplays only take from
//! it. So no winning board lies outside the box. A board of total `t` wins just if some play leaves a winning board,
//! and a play through `r` Rumas leaves one of total `t - r`. So each total is made from a few earlier ones, by
//! trying every move. Once as many totals in a row are empty as a move can pass Rumas, all later ones are.
//!
//! **How.** Within one total, one pit is implied, a few choose a bit in a block, and the rest choose the block:
//! [`layout`]. A play adds the same vector to every board, and so the same number to its block and to its bit. So an
//! unplay is a shift, a mask and an or for a whole block: [`shifts`] and [`fill`]. This is the bit-parallel form
//! of dynamic programming, as used for subset sums. The paper does not have it.
//!
//! **Cost.** Time is the size of the box times the moves, and memory a bit for each of its boards in a few totals.
//! Both are known in advance: [`mod@cost`]. It suits sparse shapes, whose games often fill a third of the box.

mod bit_moves;
mod cost;
mod digits;
mod fill;
mod fixed;
mod kept;
mod layout;
mod merged;
mod selection;
mod shifts;

use std::sync::Arc;

use rayon::prelude::*;

use self::bit_moves::{BitMove, all_moves};
use self::fill::{BitLayer, unplay_slab};
use self::kept::{KeptBits, SlabCounts};
use self::layout::{BoxLayout, SLAB};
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

/// Beyond this the box could not be held, or its boards counted in a word.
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

    let mut counts = SlabCounts::new(limits);
    let mut least = None;
    let mut last_total = 0;
    let mut found = 0;
    let which = if question.scope.pit_ranges.is_empty() { "boards" } else { "matching boards" };
    for total in 0..=saturating_usize(game.last_layer) {
        let progress = progress!(total; "found {found} {which}, which are all those of under {total} stones");
        let by_slab = search.make_layer(total, limits, progress)?;
        if !search.newest().is_empty() {
            last_total = total;
        }
        let has_died_out = total - last_total >= game.most_rumas;
        let has_passed_the_bound = last_total as u64 > bound;
        if has_died_out || has_passed_the_bound {
            break;
        }
        found += by_slab.iter().sum::<u64>();
        least = least.or_else(|| search.first_match(total, &by_slab));
        match &mut merged {
            Some(merged) => {
                merged.add(total, search.newest().blocks(), limits)?;
                counts.push(by_slab);
            }
            None => counts.push(vec![by_slab.iter().sum()]),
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

/// All that is known before any board is found.
struct BoxGame {
    moves: Vec<BitMove>,
    /// The most Rumas that one move enters, and so the most totals that it reads back.
    most_rumas: usize,
    /// If the bound cuts anything, it cuts a board that is one unplay past it. So layers are made up to this total.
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

    /// Fails before anything is made, unless the search and what is to be kept both have room.
    fn reserve_memory(&self, keep: Keep, limits: &Limits) -> Result<Charge> {
        let layer = self.layout.outer.size() * (8 * self.layout.words() + 1);
        let shifts = 128 * self.moves.len() * self.layout.chunks();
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
    /// The latest totals, the newest first.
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

    /// Writes the next total over the oldest. Returns how many boards of each slab have the known pits.
    fn make_layer(
        &mut self,
        total: usize,
        limits: &Limits,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<Vec<u64>> {
        self.layers.rotate_right(1);
        let (newest, earlier) = self.layers.split_at_mut(1);
        let slabs = newest[0].slabs_mut(&self.table.layout);
        slabs
            .map(|mut slab| {
                limits.poll(&progress)?;
                if total == 0 && slab.number == 0 {
                    slab.add_empty_board();
                } else {
                    unplay_slab(&self.table, earlier, total, &mut slab);
                }
                Ok(if slab.is_empty() { 0 } else { self.selection.count(total, slab.number, slab.words) })
            })
            .collect()
    }

    /// The first board of the newest layer that has the known pits.
    fn first_match(&self, total: usize, by_slab: &[u64]) -> Option<Board> {
        let slab = by_slab.iter().position(|&count| count > 0)?;
        let words = &self.newest().blocks()[slab * SLAB * self.table.layout.words()..];
        self.selection.nth(total, slab, words, 0)
    }
}
