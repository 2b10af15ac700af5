//! Finds the least board with given bins, which the paper's Remark 4.6 leaves open.
//!
//! Write `q_i` for the stones in bin `i` and beyond, divided by `i`. On a winning board this is a whole number, and
//! it determines all those bins. The totals whose boards have one value of `q_i` form a range, and a greater `q_i`
//! has a later range. So it is enough to find the least `q` at the nearest given bin. For example, if bin 3 holds 1
//! and bin 6 is empty, the least `q_3` is 3, which belongs to the totals 10 and 11.
//!
//! No one search is quick on every input, so [`race`] alternates among three exact ones:
//!
//! - [`window`] fills in the bins between those given so that Theorem 4.5 holds, and so lists every solution in one
//!   period. It is quick when many bins are given.
//! - [`scan`] steps through candidates in increasing order. It is quick when few bins are given.
//! - [`residues`] finds some board, or proves that there is none, where both of those would be slow.

mod answer;
mod candidates;
mod intervals;
mod race;
mod residues;
mod scan;
mod sieve;
mod window;

use std::collections::BTreeMap;

use num_bigint::BigUint;

pub use self::answer::{Obstacle, Reconstruction};
use self::race::Race;
use super::{Condition, check_bin, least_total};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Stones by bin, with bins numbered from 1.
type Given = BTreeMap<u64, u64>;

#[derive(Clone, Copy)]
struct GivenBin {
    bin: u64,
    stones: u64,
}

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

    /// Allows each search about this many steps. The default is 2^30, or 2^26 if some board has been found and a
    /// proof that it is the least is far out of reach.
    pub fn effort(mut self, steps: u64) -> Self {
        self.effort = Some(steps);
        self
    }
}

/// Finds the least winning boards with these `(bin, stones)`, or proves that there is none.
///
/// Bins are numbered from 1, up to a million. A search that meets a limit gives the best boards that it has, and
/// [`Reconstruction::is_least_proven`] says whether the first is known to be the least.
///
/// ```
/// use sowing::path::{Search, reconstruct};
///
/// let found = reconstruct(&[(3, 1), (6, 0)], &Search::default().count(3), &Default::default())?;
/// assert_eq!(found.solutions(), [10u32, 11, 214].map(Into::into));
/// assert!(found.is_least_proven());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if no bin is given, a bin is numbered 0, or one bin is given two different numbers.
/// [`Error::Limit`] if a bin is beyond a million or a limit is met before any board is found, and
/// [`Error::Cancelled`] if the work is cancelled.
pub fn reconstruct(bins: &[(u64, u64)], search: &Search, limits: &Limits) -> Result<Reconstruction> {
    let given = read_bins(bins)?;
    let (Some(&nearest), Some(&farthest)) = (given.keys().next(), given.keys().next_back()) else {
        return Err(Error::invalid("give at least one bin"));
    };
    let mut answer = match immediate_obstacle(&given) {
        Some(obstacle) => Reconstruction::impossible(obstacle),
        None => {
            let limits = limits.for_call();
            let bytes = search.count.saturating_mul(128 + (farthest - nearest) as usize);
            limits.poll_for(bytes, || format!("{} solutions are too many to hold", search.count))?;
            Race::new(&given, nearest..=farthest, search, &limits).run()?
        }
    };
    answer.wanted = search.count;
    answer.farthest_bin = farthest as usize;
    Ok(answer)
}

fn read_bins(bins: &[(u64, u64)]) -> Result<Given> {
    let mut given = Given::new();
    for &(bin, stones) in bins {
        check_bin(bin)?;
        if given.insert(bin, stones).is_some_and(|earlier| earlier != stones) {
            return Err(Error::invalid(format!("bin {bin} is given two different numbers")));
        }
    }
    Ok(given)
}

/// Finds an obstacle that needs no search: an overfull bin, or a broken condition of Theorem 4.5 whose bins are all
/// given.
fn immediate_obstacle(given: &Given) -> Option<Obstacle> {
    if let Some((&bin, _)) = given.iter().find(|&(bin, stones)| stones > bin) {
        return Some(Obstacle::Overfull { bin });
    }
    // The prefix sums of the stones in the unbroken stretch of given bins that ends at the current one.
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

/// Adds the totals whose boards have this value of `q` at a bin, until there are `count` in all.
fn add_totals(
    totals: &mut Vec<BigUint>,
    bin: u64,
    quotient: &BigUint,
    count: usize,
    limits: &Limits,
) -> Result<()> {
    if totals.len() == count {
        return Ok(());
    }
    let mut total = least_total(bin, quotient, limits)?;
    let end = least_total(bin, &(quotient + 1u32), limits)?;
    while total < end && totals.len() < count {
        totals.push(total.clone());
        total += 1u32;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::collection::btree_map;
    use proptest::prelude::*;

    use super::residues::{Existence, decide};
    use super::scan::Scan;
    use super::window::{Fillings, Window};
    use super::*;
    use crate::testing::{limits, seeded};

    proptest! {
        #![proptest_config(seeded(400))]

        /// In use the quickest search hides the others, so here each must answer alone.
        #[test]
        fn the_three_searches_agree(start in 0..22u64, bins in btree_map(1..=8u64, any::<u64>(), 4..7)) {
            let given: Given = bins.into_iter().map(|(bin, stones)| (start + bin, stones % (start + bin + 1))).collect();
            let bins = *given.keys().next().unwrap()..=*given.keys().last().unwrap();
            let limits = limits();
            let verdict = decide(&given, bins.clone(), u64::MAX, &limits).unwrap();
            let mut scan = Scan::new(&given);
            match (Window::new(&given, bins.clone(), &limits).list(u64::MAX, 30_000, &limits).unwrap(), verdict) {
                (Fillings::Impossible(_), Existence::Impossible) => {
                    prop_assert!(!scan.advance(1 << 16, 1, &limits).unwrap());
                }
                (Fillings::Least(quotients), Existence::Possible(some)) => {
                    prop_assert!(quotients.contains(&some) && scan.advance(u64::MAX, 1, &limits).unwrap());
                    prop_assert_eq!(scan.take_totals(), [least_total(*bins.start(), &quotients[0], &limits).unwrap()]);
                }
                _ => prop_assert!(false, "they differ on whether there is a board"),
            }
        }
    }
}
