//! Numbers the boards of a [`WinningSet`], and so lists them or draws them uniformly.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::WinningSet;
use super::distribution::Distribution;
use super::part::Numbering;
use crate::big::falls_within;
use crate::error::Result;
use crate::game::Board;
use crate::limits::Limits;

/// Turns a board's number into the number of its piece in each part.
type Split = Box<dyn Fn(BigUint) -> Option<Vec<BigUint>> + Send + Sync>;

impl WinningSet {
    /// Every board once, lazily. The order depends on the method. [`explore::stream`](crate::explore::stream()) has a fixed one.
    pub fn iter(&self, limits: &Limits) -> Result<impl Iterator<Item = Board> + use<>> {
        let (count, numbering) = (self.count.clone(), self.numbering(limits)?);
        let ranks = std::iter::successors(Some(BigUint::ZERO), |rank| Some(rank + 1u32));
        Ok(ranks.take_while(move |rank| *rank < count).map_while(numbering))
    }

    /// Draws boards uniformly, independently and without end, unless there are none.
    ///
    /// With one version of this crate and the same [`methods`](Self::methods), a seed gives the same boards on every machine.
    pub fn sample(&self, seed: u64, limits: &Limits) -> Result<impl Iterator<Item = Board> + use<>> {
        let (count, mut numbering, mut random) =
            (self.count.clone(), self.numbering(limits)?, ChaCha8Rng::seed_from_u64(seed));
        Ok(std::iter::from_fn(move || numbering(below(&count, &mut random)?)))
    }

    fn numbering(&self, limits: &Limits) -> Result<Numbering> {
        let (limits, bound) = (&self.limits_left(limits), self.tying_bound());
        let numberings = self.kinds.iter().map(|kind| kind.boards.clone().numbering(bound.is_some(), limits));
        let mut numberings = numberings.collect::<Result<Vec<_>>>()?;
        let split =
            bound.map_or_else(|| Ok(self.split_freely()), |bound| self.split_within(bound, limits))?;
        let (empty, parts) = (Board::empty(&self.shape), self.parts.clone());
        Ok(Box::new(move |rank| {
            let place = |board: Board, ((pits, kind), rank): (&(Vec<usize>, usize), _)| {
                Some(board.with(pits, numberings[*kind](rank)?.0))
            };
            parts.iter().zip(split(rank)?).try_fold(empty.clone(), place)
        }))
    }

    /// A mixed radix.
    fn split_freely(&self) -> Split {
        let counts: Vec<BigUint> =
            self.parts.iter().map(|&(_, kind)| self.kinds[kind].count.clone()).collect();
        Box::new(move |mut rank| {
            let digit = |count: &BigUint| {
                let own;
                (rank, own) = rank.div_rem(Some(count).filter(|count| !count.is_zero())?);
                Some(own)
            };
            counts.iter().map(digit).collect()
        })
    }

    /// Each part in turn takes a total, weighted by the ways to fill the later parts with what is left.
    fn split_within(&self, bound: &BigUint, limits: &Limits) -> Result<Split> {
        let of_kinds =
            self.kinds.iter().map(|kind| kind.boards.by_stones(limits)).collect::<Result<Vec<_>>>()?;
        let (mut later, mut bytes, mut steps) = (Distribution::one(), 0, Vec::new());
        for &(_, kind) in self.parts.iter().rev() {
            steps.push((kind, later.cumulative()));
            bytes += later.footprint();
            later = Distribution::product(
                vec![(later, 1), (of_kinds[kind].clone(), 1)],
                Some(bound),
                &limits.less(bytes),
            )?;
        }
        let bound = bound.clone();
        Ok(Box::new(move |mut rank| {
            let mut left = bound.clone();
            let take = |(kind, later): &(usize, Distribution)| {
                let mut before = BigUint::ZERO;
                let (stones, boards) = of_kinds[*kind]
                    .0
                    .iter()
                    .take_while(|(stones, _)| *stones <= left)
                    .find(|(stones, boards)| {
                        let is_here = falls_within(&mut rank, &(boards * later.at_most(&(&left - stones))));
                        before += if is_here { &BigUint::ZERO } else { boards };
                        is_here
                    })?;
                let own;
                (rank, own) = rank.div_rem(boards);
                left -= stones;
                Some(before + own)
            };
            steps.iter().rev().map(take).collect()
        }))
    }
}

/// Draws numbers of the right length until one is small enough, which keeps the choice exactly uniform.
fn below(count: &BigUint, random: &mut ChaCha8Rng) -> Option<BigUint> {
    if count.is_zero() {
        return None;
    }
    let digits = count.bits().div_ceil(32);
    let draw =
        || BigUint::new((0..digits).map(|_| random.next_u32()).collect()) >> (32 * digits - count.bits());
    std::iter::repeat_with(draw).find(|rank| rank < count)
}
