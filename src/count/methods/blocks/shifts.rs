//! Unplays as shifts and masks: the inner loop.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u64x8};

use super::layout::{CHUNK, Layout, Move};

/// A shift reads this far outside a layer at most, where its mask then hides what it read.
pub(super) const MARGIN: usize = 128;

/// A shape has at most 64 vertices here, so it has fewer lists of moves than this.
const MOST_LISTS: usize = 64;

type Chunk = [u64; CHUNK];

/// The boards of one total.
pub(super) struct Layer {
    /// The blocks side by side, between two margins.
    pub(super) words: Vec<u64>,
    pub(super) has_boards: Vec<bool>,
}

/// What one move gives one chunk of a block.
#[derive(Clone)]
#[repr(C, align(64))]
struct Shift {
    /// The cells that the unplay can leave.
    mask: Chunk,
    /// From a block's first word to the first word to read, and then to the first bit.
    words: isize,
    bits: u64,
    /// The outer pits that it takes a stone from, which cannot be full afterwards.
    outer_drops: u64,
    /// How many totals back it reads, less one.
    back: usize,
}

/// The moves that put the same stones in the same pit, for one chunk.
#[derive(Clone)]
#[repr(C, align(64))]
struct Landing {
    /// The cells that any of them can leave.
    mask: Chunk,
    pit: usize,
    stones: usize,
    shifts: Vec<Shift>,
}

/// Some moves for one chunk.
#[derive(Clone, Default)]
struct Moves {
    /// Those that are too few for a test of whether they are needed to pay.
    always: Vec<Shift>,
    landings: Vec<Landing>,
}

/// Some moves.
#[derive(Clone)]
struct Shifts {
    by_chunk: Vec<Moves>,
    /// The different blocks that they read: how far away, and then as in a [`Shift`].
    sources: Vec<(isize, u64, usize)>,
}

pub(super) struct Rules {
    pub(super) layout: Layout,
    /// The moves of the inner pits and of the implied one, which every block has.
    within: Shifts,
    /// By outer pit and by its stones, the moves that fill it.
    filling: Vec<Vec<Shifts>>,
    /// The cells with each number of stones in the inner pits.
    by_sum: Vec<Vec<u64>>,
    /// The cells that are boards, by the stones in the inner pits and the implied one.
    valid: Vec<Vec<u64>>,
}

impl Rules {
    pub(super) fn new(layout: Layout, moves: &[Move]) -> Self {
        let sums: Vec<usize> = (0..layout.inner.size())
            .map(|cell| layout.inner.split(cell).map(|(_, stones)| stones).sum())
            .collect();
        let with_sums =
            |range: std::ops::RangeInclusive<usize>| layout.mask(|cell| range.contains(&sums[cell]));
        let none = Shifts { by_chunk: vec![Moves::default(); layout.chunks()], sources: Vec::new() };
        let mut rules = Self {
            filling: layout.outer.0.iter().map(|&(_, base)| vec![none.clone(); base]).collect(),
            within: none,
            by_sum: (0..=layout.most_in_block()).map(|sum| with_sums(sum..=sum)).collect(),
            valid: (0..=layout.most_in_block())
                .map(|sum| with_sums(sum.saturating_sub(layout.most[layout.implied])..=sum))
                .collect(),
            layout,
        };
        // Moves are sorted, and many in a row agree on the inner pits.
        let (inner_pits, mut masks) = (
            rules.layout.inner.0.iter().fold(0, |bits, (pit, _)| bits | 1 << pit),
            hashbrown::HashMap::new(),
        );
        for made in moves {
            let landing = (inner_pits >> made.pit & 1 == 1).then_some((made.pit, made.steps));
            let mask = masks.entry((made.drops & inner_pits, landing)).or_insert_with(|| rules.mask_of(made));
            rules.add(made, mask);
        }
        let all = rules.filling.iter_mut().flatten().chain([&mut rules.within]);
        for Moves { always, landings } in all.flat_map(|shifts| &mut shifts.by_chunk) {
            let is_small =
                |landing: &mut Landing| landing.pit != rules.layout.implied && landing.shifts.len() <= 2;
            always.extend(landings.extract_if(.., is_small).flat_map(|landing| landing.shifts));
        }
        rules
    }

    fn mask_of(&self, made: &Move) -> Vec<u64> {
        let can_leave = |(pit, stones)| match pit == made.pit {
            true => stones == made.steps,
            false => made.drops >> pit & 1 == 0 || stones < self.layout.most[pit],
        };
        self.layout.mask(|cell| self.layout.inner.split(cell).all(can_leave))
    }

    fn add(&mut self, made: &Move, mask: &[u64]) {
        let layout = &self.layout;
        let played = |pit: usize| {
            if pit == made.pit { -(made.steps as isize) } else { (made.drops >> pit & 1) as isize }
        };
        let (blocks, cells) = (layout.outer.join(played), layout.inner.join(played));
        let outer_drops =
            layout.outer.0.iter().rev().fold(0, |bits, (pit, _)| bits << 1 | made.drops >> pit & 1);
        let shifts = match layout.outer.0.iter().position(|&(pit, _)| pit == made.pit) {
            Some(digit) => &mut self.filling[digit][made.steps],
            None => &mut self.within,
        };
        let source = (blocks, outer_drops, made.rumas() - 1);
        if !shifts.sources.contains(&source) {
            shifts.sources.push(source);
        }
        for (chunk, &mask) in
            mask.as_chunks::<CHUNK>().0.iter().enumerate().filter(|(_, mask)| **mask != [0; CHUNK])
        {
            let landings = &mut shifts.by_chunk[chunk].landings;
            if landings.last().is_none_or(|last| (last.pit, last.stones) != (made.pit, made.steps)) {
                landings.push(Landing { mask, pit: made.pit, stones: made.steps, shifts: Vec::new() });
            }
            let Some(landing) = landings.last_mut() else { continue };
            landing.mask = std::array::from_fn(|word| landing.mask[word] | mask[word]);
            landing.shifts.push(Shift {
                mask,
                words: blocks * layout.words() as isize
                    + cells.div_euclid(64)
                    + (MARGIN + chunk * CHUNK) as isize,
                bits: cells.rem_euclid(64) as u64,
                outer_drops,
                back: made.rumas() - 1,
            });
        }
    }
}

/// Makes some blocks of a total, from `first` on, out of the `earlier` layers, the latest first.
///
/// Returns whether they have any board.
pub(super) fn unplay(
    rules: &Rules,
    earlier: &[Layer],
    total: usize,
    first: usize,
    words: &mut [u64],
    has_boards: &mut [bool],
) -> bool {
    let (layout, length) = (&rules.layout, rules.layout.words());
    dispatch!(Level::new(), simd => layout.for_each_block(first..first + has_boards.len(), #[inline(always)] |block, digits, sum| {
        let (words, has_boards) = (&mut words[(block - first) * length..][..length], &mut has_boards[block - first]);
        if std::mem::take(has_boards) {
            words.fill(0);
        }
        if let Some(within) = total.checked_sub(sum).filter(|&within| within < rules.valid.len()) {
            let is_full = |bits, (&stones, &(_, base)): (&usize, &(usize, usize))| bits << 1 | u64::from(stones + 1 == base);
            let full = digits.iter().zip(&layout.outer.0).rev().fold(0, is_full);
            *has_boards = Block { simd, rules, earlier, number: block, start: block * length, digits, full, within }.fill(words);
        }
    }));
    has_boards.contains(&true)
}

/// A block being made, with whatever vector instructions the processor has.
struct Block<'a, S> {
    simd: S,
    rules: &'a Rules,
    earlier: &'a [Layer],
    number: usize,
    /// Its first word.
    start: usize,
    /// The stones in the outer pits, and which of those are full.
    digits: &'a [usize],
    full: u64,
    /// The stones in the inner pits and the implied one.
    within: usize,
}

impl<S: Simd> Block<'_, S> {
    /// Returns whether it has any board.
    #[inline(always)]
    fn fill(&self, words: &mut [u64]) -> bool {
        // Past some total few boards win, and most blocks have nothing to read.
        let filling = self.rules.filling.iter().zip(self.digits).map(|(shifts, &stones)| &shifts[stones]);
        let (mut useful, mut count) = ([&self.rules.within; MOST_LISTS], 0);
        for shifts in filling.chain([&self.rules.within]) {
            let has_boards = |&(blocks, outer_drops, back): &(isize, u64, usize)| {
                outer_drops & self.full == 0
                    && self.earlier[back].has_boards[self.number.wrapping_add_signed(blocks)]
            };
            useful[count] = shifts;
            count += usize::from(shifts.sources.iter().any(has_boards));
        }
        let mut has_boards = false;
        for (chunk, words) in words.chunks_mut(CHUNK).enumerate().filter(|_| count > 0) {
            let valid = self.load(&self.rules.valid[self.within], chunk * CHUNK);
            let mut unreached = valid;
            // Before that total most boards win, and the first moves may reach them all.
            for shifts in &useful[..count] {
                if self.is_empty(unreached) {
                    break;
                }
                unreached = self.strike(unreached, &shifts.by_chunk[chunk], chunk);
            }
            let found = valid & !unreached;
            if !self.is_empty(found) {
                has_boards = true;
                match words.len() {
                    CHUNK => found.store_slice(words),
                    length => words.copy_from_slice(&found.as_slice()[..length]),
                }
            }
        }
        has_boards
    }

    /// Strikes out the cells that some moves reach.
    #[inline(always)]
    fn strike(&self, mut unreached: u64x8<S>, moves: &Moves, chunk: usize) -> u64x8<S> {
        for shift in &moves.always {
            unreached &= !self.reached_by(shift);
        }
        for landing in &moves.landings {
            let mut wanted = self.load(&landing.mask, 0);
            if landing.pit == self.rules.layout.implied {
                let Some(sum) = self.within.checked_sub(landing.stones) else { continue };
                wanted &= self.load(&self.rules.by_sum[sum], chunk * CHUNK);
            }
            // On a dense shape, the first few moves reach all that any could.
            for shifts in landing.shifts.chunks(2) {
                if landing.shifts.len() > 2 && self.is_empty(unreached & wanted) {
                    break;
                }
                for shift in shifts {
                    unreached &= !(self.reached_by(shift) & wanted);
                }
            }
        }
        unreached
    }

    #[inline(always)]
    fn reached_by(&self, shift: &Shift) -> u64x8<S> {
        if shift.outer_drops & self.full != 0 {
            return u64x8::splat(self.simd, 0);
        }
        let start = self.start.wrapping_add_signed(shift.words);
        let source = &self.earlier[shift.back].words[start..start.wrapping_add(CHUNK + 1)];
        let bits = u64x8::splat(self.simd, shift.bits);
        (self.load(source, 0) >> bits | (self.load(source, 1) << 1) << (bits ^ 63))
            & self.load(&shift.mask, 0)
    }

    #[inline(always)]
    fn load(&self, words: &[u64], start: usize) -> u64x8<S> {
        u64x8::from_slice(self.simd, &words[start..start + CHUNK])
    }

    #[inline(always)]
    fn is_empty(&self, cells: u64x8<S>) -> bool {
        cells.simd_eq(u64x8::splat(self.simd, 0)).all_true()
    }
}
