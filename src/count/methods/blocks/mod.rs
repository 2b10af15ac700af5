//! Finite shapes, by a bit for each board in the box that the pits' longest walks allow.
//!
//! These games often fill a third of that box. Within one total, one pit is implied, a few choose a bit in a block,
//! and the rest choose the block. An unplay is then a shift, a mask and an or for a whole block. It suits sparse
//! shapes, and its cost is the size of the box, which is known in advance.

mod layout;
mod selection;
mod shifts;

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigUint;
use rayon::prelude::*;

use self::layout::{Layout, Move};
use self::selection::Selection;
use self::shifts::{Layer, MARGIN, Rules};
use super::Rank;
use crate::count::distribution::Distribution;
use crate::count::part::{Boards, Job, Numbering, Tally};
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// The blocks that a thread takes at a time, and that are counted together.
const SLAB: usize = 256;
/// Beyond this the box could not be held, or its boards counted in a word.
const MOST_WORK: f64 = 1e15;

/// The moves, their layout, its work, and the last total that needs a layer.
fn plan(job: &Job) -> Result<(Vec<Move>, Layout, f64, u64)> {
    let shape = &job.shape;
    let Some(rumas) = shape.playable().most_rumas_per_walk() else {
        return Err(Error::not_applicable("blocks of bits need a finite game"));
    };
    // If the bound cuts anything, it cuts a board that is one unplay past it.
    let reach = job.scope.word_bound().saturating_add(rumas);
    let moves = layout::moves(shape, reach)?;
    let (layout, work) = Layout::cheapest(shape.pit_count(), &moves, reach);
    if work > MOST_WORK {
        return Err(Error::too_large("this shape's box of boards is far too large for blocks of bits"));
    }
    Ok((moves, layout, work, reach))
}

pub(super) fn rank(job: &Job) -> Result<Rank> {
    plan(job).map(|(_, _, work, _)| Rank::Costs(work as u64))
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    let (moves, layout, _, reach) = plan(job)?;
    let (blocks, length) = (layout.outer.size(), layout.words());
    let back = moves.iter().map(Move::rumas).max().unwrap_or(1);
    // For one cell, the totals that have a board differ modulo this, so that many layers can hold them all.
    let folds = if job.keeps_boards { layout.most[layout.implied] + 1 } else { 0 };
    let bytes =
        (back + 1 + folds).saturating_mul(blocks * (8 * length + 1)) + 128 * moves.len() * layout.chunks();
    limits.check(bytes, || format!("blocks of bits would take {} MB", bytes / 1_000_000))?;

    let selection = Selection::new(&layout, &job.scope.word_pins(&job.shape));
    let rules = Rules::new(layout, &moves);
    let blank = |_| Layer { words: vec![0; blocks * length + 2 * MARGIN], has_boards: vec![false; blocks] };
    let mut layers: Vec<Layer> = (0..=back).map(blank).collect();
    let mut folded: Vec<Vec<u64>> = (0..folds).map(|_| vec![0; blocks * length]).collect();
    let (mut counts, mut least, mut last_total, mut found) = (Vec::new(), None, 0, 0);
    for total in 0..=reach as usize {
        layers.rotate_right(1);
        let (layer, earlier) = layers.split_at_mut(1);
        let Layer { words, has_boards } = &mut layer[0];
        let words = &mut words[MARGIN..][..blocks * length];
        let make = |(slab, (words, has_boards)): (usize, (&mut [u64], &mut [bool]))| {
            limits.poll(
                0,
                progress!(total; "found {found} boards, which are all those of under {total} stones"),
            )?;
            if (total, slab) == (0, 0) {
                (words[0], has_boards[0]) = (1, true);
            } else if !shifts::unplay(&rules, earlier, total, slab * SLAB, words, has_boards) {
                return Ok(0);
            }
            Ok(selection.count(total, slab_of(slab, blocks), words))
        };
        let slabs = words.par_chunks_mut(SLAB * length).zip(has_boards.par_chunks_mut(SLAB));
        let by_slab: Vec<u64> = slabs.enumerate().map(make).collect::<Result<_>>()?;
        if has_boards.contains(&true) {
            last_total = total;
        }
        if total >= last_total + back || last_total as u64 > job.scope.word_bound() {
            break;
        }
        found += by_slab.iter().sum::<u64>();
        if let (None, Some(slab)) = (&least, by_slab.iter().position(|&count| count > 0)) {
            least = selection.nth(total, slab_of(slab, blocks), &words[slab * SLAB * length..], 0);
        }
        if let Some(fold) = total.checked_rem(folds) {
            folded[fold].par_chunks_mut(SLAB * length).zip(words.par_chunks(SLAB * length)).try_for_each(
                |(kept, words)| {
                    kept.iter_mut()
                        .zip(words)
                        .filter(|(_, word)| **word != 0)
                        .for_each(|(kept, word)| *kept |= word);
                    limits.check(0, || format!("keeping the boards of {total} stones"))
                },
            )?;
        }
        counts.push(if job.keeps_boards { by_slab } else { vec![by_slab.iter().sum()] });
    }
    let most_stones = (last_total as u64 <= job.scope.word_bound()).then(|| last_total.into());
    Ok(match job.keeps_boards {
        true => {
            Arc::new(Bits { shape: job.shape.clone(), folded: folded.into(), selection, counts, most_stones })
        }
        false => Arc::new(Tally { by_stones: distribution(&counts), least, most_stones }),
    })
}

fn slab_of(slab: usize, blocks: usize) -> Range<usize> {
    slab * SLAB..blocks.min((slab + 1) * SLAB)
}

fn distribution(counts: &[Vec<u64>]) -> Distribution {
    (0..)
        .zip(counts.iter().map(|by_slab| by_slab.iter().sum::<u64>()))
        .filter(|&(_, boards)| boards > 0)
        .collect()
}

struct Bits {
    shape: Shape,
    /// The layers, each laid over those whose totals agree modulo their number.
    folded: Arc<[Vec<u64>]>,
    selection: Selection,
    /// The matching boards, by total and by slab.
    counts: Vec<Vec<u64>>,
    most_stones: Option<BigUint>,
}

impl Bits {
    /// The blocks of a slab, and the words from its start on.
    fn slab(&self, total: usize, slab: usize) -> (Range<usize>, &[u64]) {
        let layout = &self.selection.layout;
        (
            slab_of(slab, layout.outer.size()),
            &self.folded[total % self.folded.len()][slab * SLAB * layout.words()..],
        )
    }

    fn nth(&self, total: usize, slab: usize, rank: u64) -> Option<Board> {
        let (blocks, words) = self.slab(total, slab);
        self.selection.nth(total, blocks, words, rank)
    }

    /// Each slab that has a match, by total: its total, its number and its matches.
    fn filled_slabs(&self) -> impl Iterator<Item = (usize, usize, u64)> {
        let of_total = |(total, by_slab): (usize, &'_ Vec<u64>)| {
            by_slab.clone().into_iter().enumerate().map(move |(slab, count)| (total, slab, count))
        };
        self.counts.iter().enumerate().flat_map(of_total).filter(|&(.., count)| count > 0)
    }
}

impl Boards for Bits {
    fn count(&self, _: &Limits) -> Result<BigUint> {
        Ok(distribution(&self.counts).sum())
    }

    fn by_stones(&self, _: &Limits) -> Result<Distribution> {
        Ok(distribution(&self.counts))
    }

    fn least(&self, _: &Limits) -> Result<Option<Board>> {
        Ok(self.filled_slabs().next().and_then(|(total, slab, _)| self.nth(total, slab, 0)))
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn footprint(&self) -> usize {
        self.folded.iter().chain(&self.counts).map(|words| size_of_val(words.as_slice())).sum()
    }

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let layout = &self.selection.layout;
        let small = |(stones, &most): (&BigUint, &usize)| {
            usize::try_from(stones).ok().filter(|&stones| stones <= most)
        };
        let Some(stones) = board.0.iter().zip(&layout.most).map(small).collect::<Option<Vec<_>>>() else {
            return Ok(false);
        };
        let [block, cell] =
            [&layout.outer, &layout.inner].map(|digits| digits.join(|pit| stones[pit] as isize) as usize);
        let words = &self.folded[stones.iter().sum::<usize>() % self.folded.len()];
        Ok(words[block * layout.words() + cell / 64] >> (cell % 64) & 1 == 1)
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn Boards>> {
        let (selection, totals) =
            (Selection::new(&self.selection.layout, &scope.word_pins(&self.shape)), self.counts.len());
        let recount = |(total, by_slab): (usize, &Vec<u64>)| {
            let count = |(slab, &before): (usize, &u64)| {
                limits.poll(0, progress!(total, totals; "looked at {total} of {totals} totals"))?;
                let (blocks, words) = self.slab(total, slab);
                Ok(if before == 0 { 0 } else { selection.count(total, blocks, words) })
            };
            by_slab.par_iter().enumerate().map(count).collect()
        };
        let counts = self.counts.iter().enumerate().map(recount).collect::<Result<_>>()?;
        Ok(Arc::new(Self {
            shape: self.shape.clone(),
            folded: self.folded.clone(),
            selection,
            counts,
            most_stones: self.most_stones.clone(),
        }))
    }

    fn numbering(self: Arc<Self>, _: bool, _: &Limits) -> Result<Numbering> {
        let slabs: Vec<_> = self.filled_slabs().collect();
        let locate = slabs
            .iter()
            .map(|&(total, _, count)| (total as u64, count))
            .collect::<Distribution>()
            .into_locator();
        Ok(Box::new(move |rank| {
            let (place, rank) = locate(rank)?;
            self.nth(slabs[place].0, slabs[place].1, rank.try_into().ok()?)
        }))
    }
}
