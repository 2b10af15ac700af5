//! Counts the winning boards of any shape by visiting every one. [`crate::explore`] describes the search, and says why
//! it is right, where it comes from and what it costs.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Cost;
use crate::big::{saturating_u64, saturating_usize};
use crate::count::part::{Numbering, OnlyNumbers, PartBoards, Question};
use crate::count::totals::{Distribution, Locator, PitTally, Totals, Weights};
use crate::diagram::BoardOrder;
use crate::error::{Error, Result};
use crate::explore::{BoardList, Keep, Listing, census, summary};
use crate::game::{Board, Scope};
use crate::limits::{HAS_THREADS, Limits, Metered, progress};

pub(super) fn cost(_: &Question) -> Result<Cost> {
    Ok(Cost::Unknown)
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    let Question { shape, scope, keep } = question;
    let explore = || census(shape, scope, *keep, limits);
    let census = if *keep == Keep::Boards && limits.is_in_a_race() {
        // With several threads, the memory of a census varies a little from run to run. That could change which method
        // wins the race, and so which boards a given seed draws at random.
        on_one_thread(explore)?
    } else {
        limits.halve_work();
        explore()?
    };
    let most_stones = census.is_complete.then(|| census.last_total.into());
    Ok(match keep {
        Keep::Boards => Arc::new(ListedBoards { layers: census.kept, most_stones }),
        Keep::Numbers => {
            let by_stones = limits.hold(census.by_stones.iter().copied().collect());
            Arc::new(OnlyNumbers { by_stones, least: census.least, most_stones })
        }
    })
}

fn on_one_thread<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if !HAS_THREADS {
        return work();
    }
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => pool.install(work),
        Err(_) => Err(Error::no_thread()),
    }
}

struct ListedBoards {
    /// Each total that has boards, with those boards in order.
    layers: Metered<Vec<(u64, BoardList)>>,
    most_stones: Option<BigUint>,
}

impl PartBoards for ListedBoards {
    fn count(&self, limits: &Limits) -> Result<BigUint> {
        Ok(self.by_stones(limits)?.sum())
    }

    fn by_stones(&self, _: &Limits) -> Result<Distribution> {
        Ok(self.layers.iter().map(|(stones, boards)| (*stones, boards.len())).collect())
    }

    fn least(&self, _: &Limits) -> Result<Option<Board>> {
        Ok(self.layers.first().map(|(_, boards)| boards.board(0)))
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let total = saturating_u64(&board.total());
        let Ok(layer) = self.layers.binary_search_by_key(&total, |&(stones, _)| stones) else {
            return Ok(false);
        };
        let (_, boards) = &self.layers[layer];
        Ok(boards.find(0..boards.len(), board).is_some())
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        let mut meter = limits.meter();
        let mut layers = limits.hold(Vec::new());
        for (stones, boards) in self.layers.iter() {
            let mut matches = limits.hold(Vec::new());
            for index in 0..boards.len() {
                meter.tick(8, progress!(*stones; "looked at the boards of up to {stones} stones"))?;
                if boards.is_within_ranges(index, &scope.pit_ranges) {
                    matches.push(index);
                }
            }
            if !matches.is_empty() {
                layers.push((*stones, boards.select(&matches)));
            }
        }
        Ok(Arc::new(Self { layers, most_stones: self.most_stones.clone() }))
    }

    fn numbering(self: Arc<Self>, _: BoardOrder, limits: &Limits) -> Result<Numbering> {
        let locator = Locator::new(&self.by_stones(limits)?);
        Ok(Box::new(move |rank| {
            let (layer, rank) = locator.locate(rank)?;
            Some(self.layers[layer].1.board(rank.try_into().ok()?))
        }))
    }

    fn by_pit(&self, question: &Question, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        let pits = question.shape.pit_count();
        let mut meter = limits.meter();
        let mut tally = PitTally::new(pits, limits);
        for (total, boards) in self.layers.iter() {
            let weight = weights.of(&(*total).into());
            let looked = progress!(*total; "looked at the boards of up to {total} stones");
            for pit in 0..pits {
                meter.tick(64 + boards.len() as u64, looked)?;
                for (stones, count) in count_by_stones_in(pit, boards) {
                    tally.add(pit, stones, count * weight);
                }
            }
        }
        Ok(tally.finish())
    }

    fn edges(&self, question: &Question, totals: Totals, limits: &Limits) -> Result<Distribution> {
        let Question { shape, scope, .. } = question;
        if totals == Totals::Together {
            return Ok(Distribution::together(summary(shape, scope, limits)?.edges()));
        }
        let mut listing = Listing::new(shape, scope, limits)?;
        let mut by_stones = limits.hold(Vec::new());
        while let Some(layer) = listing.next_layer()? {
            by_stones.push((layer.stones.clone(), layer.play_count().into()));
        }
        Ok(Distribution(by_stones.into_inner()))
    }

    fn fixed_by(&self, _: &Question, orbits: &[Vec<usize>], limits: &Limits) -> Result<Distribution> {
        let pairs = Vec::from_iter(orbits.iter().flat_map(|orbit| orbit.windows(2)));
        let mut meter = limits.meter();
        let mut by_stones = Vec::new();
        for (total, boards) in self.layers.iter() {
            let mut fixed = 0u64;
            for index in 0..boards.len() {
                meter.tick(8, progress!(*total; "looked at the boards of up to {total} stones"))?;
                fixed += u64::from(
                    pairs.iter().all(|pair| boards.stones(index, pair[0]) == boards.stones(index, pair[1])),
                );
            }
            by_stones.push((*total, fixed));
        }
        Ok(by_stones.into_iter().filter(|&(_, fixed)| fixed > 0).collect())
    }
}

/// Returns pairs `(stones, count)`, where `count` of the boards have `stones` in `pit`. A large number of stones may
/// appear in several pairs, whose counts must then be added.
fn count_by_stones_in(pit: usize, boards: &BoardList) -> impl Iterator<Item = (u64, u64)> {
    let mut by_small_number = vec![0; boards.len().min(1 << 10)];
    let mut large = Vec::new();
    for index in 0..boards.len() {
        let stones = boards.stones(index, pit);
        match by_small_number.get_mut(saturating_usize(stones)) {
            Some(count) => *count += 1,
            None => large.push((stones, 1)),
        }
    }
    (0..).zip(by_small_number).filter(|&(_, count)| count > 0).chain(large)
}
