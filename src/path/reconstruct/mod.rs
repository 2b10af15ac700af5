//! The least board with given bins, which the paper's Remark 4.6 leaves open.
//!
//! Three exact searches take turns, with four times the effort each round, until one settles it:
//!
//! - [`window`] fills in the bins between those given so that Theorem 4.5 holds, and so lists every
//!   solution in one period. It is quick when many bins are given.
//! - [`scan`] steps through candidates in increasing order. It is quick when few bins are given.
//! - [`residues`] finds some board, or proves that there is none, where both of those would be slow.

mod answer;
mod candidates;
mod residues;
mod scan;
mod window;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_bigint::BigUint;

pub use self::answer::{Obstacle, Reconstruction};
use self::residues::{Residues, Verdict};
use self::scan::Scan;
use self::window::{Outcome, Window};
use super::{Condition, check_bin, least_total};
use crate::error::{Error, Limit, Result};
use crate::limits::Limits;

const FIRST_ROUND: u64 = 1 << 12;
/// Enough to find a small board, if there is one, when a full search is out of the question.
const HOPELESS_EFFORT: u64 = 1 << 26;
const DEFAULT_EFFORT: u64 = 1 << 30;
/// A contradiction is sought apart among up to this many successive given bins.
const MOST_NEIGHBOURS: usize = 5;

/// Stones by bin, with bins numbered from 1.
type Given = BTreeMap<u64, u64>;

/// How many solutions [`reconstruct`] should find, and how hard it should try.
#[derive(Debug, Clone)]
#[must_use]
pub struct Search {
    count: usize,
    effort: Option<u64>,
}

impl Default for Search {
    fn default() -> Self {
        Self { count: 1, effort: None }
    }
}

impl Search {
    /// Asks for the first `count` totals, in place of the least alone.
    pub fn count(mut self, count: usize) -> Self {
        self.count = count.max(1);
        self
    }

    /// Allows each search about this many steps. By default it gets 2^30, or 2^26 if a board is in
    /// hand and a proof that it is the least is far out of reach.
    pub fn effort(mut self, steps: u64) -> Self {
        self.effort = Some(steps);
        self
    }
}

/// Finds the least winning boards with these `(bin, stones)`, or proves that there is none.
///
/// Bins are numbered from 1, up to a million. A search that meets a limit gives the best boards it
/// has without [`Reconstruction::is_least_proven`], or [`Error::Limit`] if it has none.
///
/// ```
/// use sowing::path::{Search, reconstruct};
///
/// let found = reconstruct(&[(3, 1), (6, 0)], &Search::default().count(3), &Default::default())?;
/// assert_eq!(found.solutions(), [10u32, 11, 214].map(Into::into));
/// assert!(found.is_least_proven());
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn reconstruct(bins: &[(u64, u64)], search: &Search, limits: &Limits) -> Result<Reconstruction> {
    let mut answer = find(bins, search, limits)?;
    answer.wanted = search.count;
    answer.farthest_bin = bins.iter().map(|&(bin, _)| bin as usize).max().unwrap_or(0);
    Ok(answer)
}

fn find(bins: &[(u64, u64)], search: &Search, limits: &Limits) -> Result<Reconstruction> {
    let mut given = Given::new();
    for &(bin, stones) in bins {
        check_bin(bin)?;
        if given.insert(bin, stones).is_some_and(|earlier| earlier != stones) {
            return Err(Error::invalid(format!("bin {bin} is given two different numbers")));
        }
    }
    let (Some(&nearest), Some(&farthest)) = (given.keys().next(), given.keys().next_back()) else {
        return Err(Error::invalid("give at least one bin"));
    };
    if let Some(obstacle) = plain_obstacle(&given) {
        return Ok(Reconstruction::impossible(obstacle));
    }
    let bytes_each = 128 + (farthest - nearest) as usize;
    limits.check(search.count.saturating_mul(bytes_each), || {
        format!("{} solutions are too many to hold", search.count)
    })?;

    let mut race = Race {
        window: Window::new(&given, nearest..=farthest),
        scan: Scan::new(&given),
        best: Vec::new(),
        given: &given,
    };
    let stopped = match race.run(search, limits) {
        Ok(answer) => return Ok(answer),
        Err(stopped) => stopped,
    };
    match (race.scan.take_totals(), race.best) {
        _ if matches!(stopped, Error::Cancelled { .. }) => Err(stopped),
        (first, _) if !first.is_empty() => Ok(Reconstruction::found(first, true)),
        (_, best) if !best.is_empty() => Ok(Reconstruction::found(best, false)),
        _ => Err(stopped),
    }
}

/// An overfull bin, or a condition of Theorem 4.5 whose bins are all given.
fn plain_obstacle(given: &Given) -> Option<Obstacle> {
    if let Some((&bin, _)) = given.iter().find(|&(bin, stones)| stones > bin) {
        return Some(Obstacle::Overfull { bin });
    }
    // Running sums over the neighbouring given bins that end at the current one.
    let mut sums = vec![0];
    for (&bin, &stones) in given {
        if !given.contains_key(&(bin - 1)) {
            sums = vec![0];
        }
        let reached = sums[sums.len() - 1] + stones;
        sums.push(reached);
        let is_broken = |condition: &Condition| {
            let before = sums.iter().rev().nth(condition.modulus() as usize);
            before.is_some_and(|before| !(reached - before).is_multiple_of(condition.modulus()))
        };
        if let Some(condition) = Condition::ending_at(bin + 1).into_iter().find(is_broken) {
            return Some(Obstacle::Broken { condition });
        }
    }
    None
}

struct Race<'a> {
    given: &'a Given,
    window: Window<'a>,
    scan: Scan,
    /// The least totals that the window has given so far.
    best: Vec<BigUint>,
}

impl Race<'_> {
    fn run(&mut self, search: &Search, limits: &Limits) -> Result<Reconstruction> {
        let mut effort = FIRST_ROUND;
        loop {
            if self.scan.advance(effort, search.count, limits)? {
                return Ok(Reconstruction::found(self.scan.take_totals(), true));
            }
            match self.window.list(effort, search.count, limits)? {
                Outcome::Impossible(bins) => {
                    return Ok(Reconstruction::impossible(Obstacle::Exhausted { bins }));
                }
                Outcome::All(quotients) => {
                    return Ok(Reconstruction::found(self.totals(&quotients, search, limits)?, true));
                }
                Outcome::Some(quotients) if quotients.is_empty() => {}
                Outcome::Some(quotients) => self.best = self.totals(&quotients, search, limits)?,
            }
            if self.best.is_empty()
                && let Some(bins) = self.decide(effort, search, limits)?
            {
                return Ok(Reconstruction::impossible(Obstacle::Exhausted { bins }));
            }
            let is_hopeless = !self.best.is_empty()
                && self.scan.log2_rarity() > 70.0
                && self.window.log2_expected_solutions() > 40.0;
            let default = if is_hopeless { HOPELESS_EFFORT } else { DEFAULT_EFFORT };
            if effort >= search.effort.unwrap_or(default) {
                return Err(Error::limit(
                    Limit::Effort,
                    format!("neither a board nor a contradiction was found in {effort} steps"),
                ));
            }
            effort = effort.saturating_mul(4);
        }
    }

    /// Looks for any board, or for bins that clash. A clash among a few neighbours shows soonest without the rest.
    fn decide(
        &mut self,
        effort: u64,
        search: &Search,
        limits: &Limits,
    ) -> Result<Option<RangeInclusive<u64>>> {
        let bins: Vec<u64> = self.given.keys().copied().collect();
        let whole = bins[0]..=bins[bins.len() - 1];
        match Residues::decide(self.given, whole.clone(), effort, limits)? {
            Verdict::Impossible => return Ok(Some(whole)),
            Verdict::Possible(quotient) => self.best = self.totals(&[quotient], search, limits)?,
            Verdict::Unknown => {
                let stretches =
                    (2..bins.len().min(MOST_NEIGHBOURS + 1)).flat_map(|length| bins.windows(length));
                let share = effort / stretches.clone().count().max(1) as u64;
                for stretch in stretches
                    .map(|bins| bins[0]..=bins[bins.len() - 1])
                    .filter(|stretch| stretch.end() - stretch.start() < share)
                {
                    if let Verdict::Impossible = Residues::decide(self.given, stretch.clone(), share, limits)?
                    {
                        return Ok(Some(stretch));
                    }
                }
            }
        }
        Ok(None)
    }

    /// The first totals whose boards have these values of `q` at the nearest given bin.
    fn totals(&self, quotients: &[BigUint], search: &Search, limits: &Limits) -> Result<Vec<BigUint>> {
        let mut totals = Vec::new();
        for quotient in quotients {
            if totals.len() < search.count {
                let least = |quotient: &BigUint| least_total(self.window.nearest_bin(), quotient, limits);
                extend_with_range(&mut totals, least(quotient)?, &least(&(quotient + 1u32))?, search.count);
            }
        }
        Ok(totals)
    }
}

fn extend_with_range(totals: &mut Vec<BigUint>, start: BigUint, end: &BigUint, count: usize) {
    let range =
        std::iter::successors(Some(start), |total| Some(total + 1u32)).take_while(|total| total < end);
    totals.extend(range.take(count - totals.len()));
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(400))]

        /// In use the quickest search hides the others, so here each must answer alone.
        #[test]
        fn the_three_searches_agree(start in 0..22u64, bins in btree_map(1..=8u64, any::<u64>(), 4..7)) {
            let given: Given = bins.into_iter().map(|(bin, stones)| (start + bin, stones % (start + bin + 1))).collect();
            let (bins, limits) = (*given.keys().next().unwrap()..=*given.keys().last().unwrap(), Limits::default());
            let verdict = Residues::decide(&given, bins.clone(), u64::MAX, &limits).unwrap();
            let mut scan = Scan::new(&given);
            match (Window::new(&given, bins.clone()).list(u64::MAX, 30_000, &limits).unwrap(), verdict) {
                (Outcome::Impossible(_), Verdict::Impossible) => {
                    prop_assert!(!scan.advance(1 << 16, 1, &limits).unwrap());
                }
                (Outcome::All(quotients), Verdict::Possible(some)) => {
                    prop_assert!(quotients.contains(&some) && scan.advance(u64::MAX, 1, &limits).unwrap());
                    prop_assert_eq!(scan.take_totals(), [least_total(*bins.start(), &quotients[0], &limits).unwrap()]);
                }
                _ => prop_assert!(false, "they differ on whether there is a board"),
            }
        }
    }
}
