//! Numbers the boards of a [`WinningSet`], and so lists them or draws them uniformly.
//!
//! A board's *rank* is its number in `0..count`. The rank is split into one rank for each part, and each part's
//! method turns its rank into that part's piece of the board.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{CheckedSub, Zero};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::WinningSet;
use super::parts::Parts;
use crate::big::falls_within;
use crate::count::part::Numbering;
use crate::count::totals::{Distribution, Factor, Locator};
use crate::diagram::BoardOrder;
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, Metered};

impl WinningSet {
    /// Yields every board once, lazily. The order depends on the method. For a fixed order, use
    /// [`explore::stream`](crate::explore::stream()).
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    /// That can happen only while the boards are being numbered, before the iterator is returned.
    pub fn iter(&self, limits: &Limits) -> Result<impl Iterator<Item = Board> + use<>> {
        let count = self.count.clone();
        let numbering = self.numbering(limits)?;
        let ranks = std::iter::successors(Some(BigUint::ZERO), |rank| Some(rank + 1u32));
        Ok(ranks.take_while(move |rank| *rank < count).map_while(numbering))
    }

    /// Draws boards uniformly, independently and without end, unless there are none.
    ///
    /// With one version of this crate and the same [`methods`](Self::methods), a seed gives the same boards on every machine.
    /// The automatic choice of method for a set can depend on the memory limit, but never on the clock.
    ///
    /// # Errors
    ///
    /// Fails as [`iter`](Self::iter) does.
    pub fn sample(&self, seed: u64, limits: &Limits) -> Result<impl Iterator<Item = Board> + use<>> {
        let count = self.count.clone();
        let mut numbering = self.numbering(limits)?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        Ok(std::iter::from_fn(move || numbering(uniform_below(&count, &mut random)?)))
    }

    fn numbering(&self, limits: &Limits) -> Result<Numbering> {
        let limits = &self.remaining_limits(limits);
        let bound = self.shared_bound();
        let order = if bound.is_some() { BoardOrder::FewestStonesFirst } else { BoardOrder::Any };
        let mut of_parts = Vec::new();
        for part in &self.parts.distinct {
            of_parts.push(part.boards.clone().numbering(order, limits)?);
        }
        let under_bound = bound.map(|bound| SplitUnderBound::new(&self.parts, bound, limits)).transpose()?;
        let parts = self.parts.clone();
        let empty = Board::empty(&self.shape);
        Ok(Box::new(move |rank| {
            let ranks = match &under_bound {
                Some(under_bound) => under_bound.split(&parts, rank)?,
                None => split_in_mixed_radix(&parts, rank)?,
            };
            let mut board = empty.clone();
            for (copy, rank) in parts.copies.iter().zip(ranks) {
                board = board.with(&copy.pits, of_parts[copy.part](rank)?.0);
            }
            Some(board)
        }))
    }
}

/// Without a shared bound, the parts' ranks are the digits of the board's rank in a mixed radix whose bases are the
/// parts' counts. With counts 6 and 4, rank 15 = 3 + 6·2 splits into 3 and 2.
fn split_in_mixed_radix(parts: &Parts, mut rank: BigUint) -> Option<Vec<BigUint>> {
    let mut digits = Vec::new();
    for part in parts.each() {
        if part.count.is_zero() {
            return None;
        }
        let (rest, digit) = rank.div_rem(&part.count);
        digits.push(digit);
        rank = rest;
    }
    Some(digits)
}

/// Splits a rank under a shared bound. Each part in turn is given a total, which takes up as many ranks as the part
/// has boards of that total, times the ways to fill the later parts with the stones that are left.
struct SplitUnderBound {
    bound: BigUint,
    /// For each distinct part.
    by_stones: Metered<Vec<Distribution>>,
    /// For each copy of a part, the running sums by stones of the ways to fill all the copies after it.
    later: Metered<Vec<Locator>>,
}

impl SplitUnderBound {
    fn new(parts: &Parts, bound: &BigUint, limits: &Limits) -> Result<Self> {
        let mut by_stones = limits.hold(Vec::new());
        for part in &parts.distinct {
            by_stones.push(part.boards.by_stones(limits)?);
        }
        let mut later = limits.hold(Vec::new());
        let mut product = Distribution::one();
        for copy in parts.copies.iter().rev() {
            later.push(Locator::new(&product));
            let factors = [product, by_stones[copy.part].clone()]
                .map(|distribution| Factor { distribution, copies: 1 });
            product = Distribution::product(factors.into(), Some(bound), limits)?;
        }
        later.items_mut().reverse();
        Ok(Self { bound: bound.clone(), by_stones, later })
    }

    fn split(&self, parts: &Parts, mut rank: BigUint) -> Option<Vec<BigUint>> {
        let mut ranks = Vec::new();
        let mut stones_left = self.bound.clone();
        'copies: for (copy, later) in parts.copies.iter().zip(self.later.iter()) {
            let mut with_fewer_stones = BigUint::ZERO;
            for (stones, boards) in &self.by_stones[copy.part].0 {
                let left = stones_left.checked_sub(stones)?;
                if falls_within(&mut rank, &(boards * later.boards_up_to(&left))) {
                    let (of_later, own) = rank.div_rem(boards);
                    ranks.push(with_fewer_stones + own);
                    rank = of_later;
                    stones_left = left;
                    continue 'copies;
                }
                with_fewer_stones += boards;
            }
            return None;
        }
        Some(ranks)
    }
}

/// Rejection sampling: draws numbers with as many bits as `count` until one is below it, which is exactly uniform.
fn uniform_below(count: &BigUint, random: &mut ChaCha8Rng) -> Option<BigUint> {
    if count.is_zero() {
        return None;
    }
    let digits = count.bits().div_ceil(32);
    let spare_bits = 32 * digits - count.bits();
    loop {
        let drawn = BigUint::new((0..digits).map(|_| random.next_u32()).collect()) >> spare_bits;
        if drawn < *count {
            return Some(drawn);
        }
    }
}
