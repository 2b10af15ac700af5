//! A finite shape's moves, and where each board's bit lies.

use hashbrown::HashSet;

use crate::error::{Error, Result};
use crate::shape::Shape;

/// Bits are handled this many words at a time, which is one vector register or a few.
pub(super) const CHUNK: usize = 8;
const MOST_CELLS: usize = 4096;
/// With more partial walks than this, the box is far too large or a diagram far quicker.
const MOST_WALKS: usize = 1 << 18;

/// On a finite shape no walk comes back to a vertex, so a set tells the stones that it drops.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub(super) pit: usize,
    pub(super) steps: usize,
    /// The pits that it enters, as bits.
    pub(super) drops: u64,
}

impl Move {
    pub(super) fn rumas(&self) -> usize {
        self.steps - self.drops.count_ones() as usize
    }
}

/// The moves of up to `most_steps`, found forwards from each pit.
pub(super) fn moves(shape: &Shape, most_steps: u64) -> Result<Vec<Move>> {
    let too_many =
        || Error::too_large(format!("blocks of bits take up to 64 vertices and {MOST_WALKS} partial walks"));
    if shape.vertex_count() > 64 {
        return Err(too_many());
    }
    let (playable, mut moves, mut seen) = (shape.playable(), Vec::new(), HashSet::new());
    for pit in playable.pits() {
        let mut walks = vec![(pit, 1u64 << pit)];
        while let Some((at, visited)) = walks.pop() {
            let steps = visited.count_ones() as usize - 1;
            if shape.is_ruma(at) {
                moves.push(Move {
                    pit,
                    steps,
                    drops: visited & !(1 << pit) & ((1 << shape.pit_count()) - 1),
                });
            }
            let onward =
                playable.after(at).filter(|&next| visited >> next & 1 == 0 && (steps as u64) < most_steps);
            walks.extend(
                onward.map(|next| (next, visited | 1 << next)).filter(|&walk| seen.insert((pit, walk))),
            );
            if seen.len() > MOST_WALKS {
                return Err(too_many());
            }
        }
    }
    moves.sort_unstable();
    moves.dedup();
    Ok(moves)
}

/// Pits as the digits of a number, the lowest first. Each has a base of one more than its most stones.
#[derive(Clone, Default)]
pub(super) struct Digits(pub(super) Vec<(usize, usize)>);

impl Digits {
    pub(super) fn size(&self) -> usize {
        self.0.iter().fold(1, |size, &(_, base)| size.saturating_mul(base))
    }

    /// Each pit with its stones.
    pub(super) fn split(&self, mut number: usize) -> impl Iterator<Item = (usize, usize)> {
        self.0.iter().map(move |&(pit, base)| {
            let stones = number % base;
            number /= base;
            (pit, stones)
        })
    }

    /// The number with these digits, which may be negative to give a difference of two numbers.
    pub(super) fn join(&self, stones: impl Fn(usize) -> isize) -> isize {
        self.0.iter().rev().fold(0, |number, &(pit, base)| number * base as isize + stones(pit))
    }

    pub(super) fn most_stones(&self) -> usize {
        self.0.iter().map(|&(_, base)| base - 1).sum()
    }
}

/// Within one total, the `outer` pits choose a block, the `inner` ones a bit of it, and one pit is implied.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) outer: Digits,
    pub(super) inner: Digits,
    pub(super) implied: usize,
    /// The most stones in each pit.
    pub(super) most: Vec<usize>,
}

impl Layout {
    /// The layout with the least work, and that work.
    pub(super) fn cheapest(pits: usize, moves: &[Move], most_total: u64) -> (Self, f64) {
        let of_pit = |pit| moves.iter().filter(move |made| made.pit == pit);
        let most: Vec<usize> =
            (0..pits).map(|pit| of_pit(pit).map(|made| made.steps).max().unwrap_or(0)).collect();
        let counts: Vec<usize> = (0..pits).map(|pit| of_pit(pit).count()).collect();
        // Every move of an inner pit costs a pass over each block, where an outer pit's meets few blocks.
        let mut by_moves: Vec<usize> = (0..pits).collect();
        by_moves.sort_by_key(|&pit| counts[pit]);
        let mut best: Option<(Self, f64)> = None;
        for &implied in &by_moves {
            let others: Vec<_> =
                by_moves.iter().filter(|&&pit| pit != implied).map(|&pit| (pit, most[pit] + 1)).collect();
            for (inner, outer) in (0..pits).map(|count| others.split_at(count)) {
                let layout = Self {
                    outer: Digits(outer.into()),
                    inner: Digits(inner.into()),
                    implied,
                    most: most.clone(),
                };
                if layout.inner.size() <= MOST_CELLS {
                    let work = layout.work(&counts, most_total);
                    best = best.filter(|(_, least)| *least <= work).or(Some((layout, work)));
                }
            }
        }
        let none = || (Self { outer: Digits::default(), inner: Digits::default(), implied: 0, most }, 0.0);
        let (mut layout, work) = best.unwrap_or_else(none);
        // With the pits that moves most often enter as low digits, the blocks that they read lie close together.
        let is_outer: Vec<bool> =
            (0..pits).map(|pit| layout.outer.0.iter().any(|&(outer, _)| outer == pit)).collect();
        let entries = |pit: usize| {
            moves.iter().filter(|made| !is_outer[made.pit] && made.drops >> pit & 1 == 1).count()
        };
        layout.outer.0.sort_by_cached_key(|&(pit, _)| std::cmp::Reverse(entries(pit)));
        (layout, work)
    }

    /// In rough nanoseconds. It takes only sums and products, which every machine rounds alike.
    fn work(&self, moves: &[usize], most_total: u64) -> f64 {
        let share = |&(pit, base): &(usize, usize)| moves[pit] as f64 / base as f64;
        let chunks = self.chunks() as f64;
        let inner: f64 = match self.inner.0.split_last() {
            Some((top, lower)) => {
                lower.iter().map(|&(pit, _)| moves[pit] as f64).sum::<f64>()
                    + share(top)
                    + moves[top.0] as f64 / chunks
            }
            None => 0.0,
        };
        let per_chunk =
            4.0 + inner + moves[self.implied] as f64 + self.outer.0.iter().map(share).sum::<f64>();
        let totals = (self.most.iter().sum::<usize>() as u64).min(most_total) as f64 + 1.0;
        let totals_with_boards = totals.min((self.most_in_block() + 1) as f64);
        let masks = (moves.iter().sum::<usize>() * self.inner.size()) as f64 / 4.0;
        masks + self.outer.size() as f64 * (2.0 * totals + totals_with_boards * (16.0 + chunks * per_chunk))
    }

    /// The most stones in the inner pits and the implied one.
    pub(super) fn most_in_block(&self) -> usize {
        self.inner.most_stones() + self.most[self.implied]
    }

    pub(super) fn chunks(&self) -> usize {
        self.inner.size().div_ceil(64 * CHUNK)
    }

    /// The words of a block.
    pub(super) fn words(&self) -> usize {
        self.inner.size().div_ceil(64)
    }

    /// A block's worth of bits, in whole chunks, for the cells that pass a test.
    pub(super) fn mask(&self, has: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut mask = vec![0; self.chunks() * CHUNK];
        (0..self.inner.size()).filter(|&cell| has(cell)).for_each(|cell| mask[cell / 64] |= 1 << (cell % 64));
        mask
    }

    /// Hands `visit` each of these blocks, with the stones in each outer pit and their sum.
    #[inline(always)]
    pub(super) fn for_each_block(
        &self,
        blocks: std::ops::Range<usize>,
        mut visit: impl FnMut(usize, &[usize], usize),
    ) {
        let mut digits: Vec<usize> = self.outer.split(blocks.start).map(|(_, stones)| stones).collect();
        let mut sum = digits.iter().sum();
        for block in blocks {
            visit(block, &digits, sum);
            for (digit, &(_, base)) in digits.iter_mut().zip(&self.outer.0) {
                if *digit + 1 < base {
                    (*digit, sum) = (*digit + 1, sum + 1);
                    break;
                }
                sum -= std::mem::take(digit);
            }
        }
    }
}
