//! All the totals whose boards have some known bins, without looking at the others.
//!
//! Bin `i` holds `b` exactly when `q_i ≡ -b (mod i+1)`. A range of values of `q` comes from a range of values at any nearer
//! bin. So the search starts at the farthest known bin, where `q` has fewest values, and works inwards.

use std::ops::Range;

use super::min_stones::descend;
use crate::error::Result;
use crate::game::WordRange;
use crate::limits::{Limits, progress};

/// Hands `visit` those totals below `end` as ranges in increasing order, for as long as it says to go on.
///
/// `known` has bins and their conditions, nearest first. `end` is at most the boards of some shape, so `q` fits a word.
pub(crate) fn totals_with(
    known: &[(u64, WordRange)],
    end: u64,
    limits: &Limits,
    mut visit: impl FnMut(Range<u64>) -> Result<bool>,
) -> Result<()> {
    let is_possible = known.iter().all(|&(bin, pit_range)| pit_range.least <= bin);
    let Some(&(farthest, pit_range)) = known.last().filter(|_| is_possible) else { return Ok(()) };
    let last = (1..farthest).fold(end - 1, |quotient, bin| quotient - quotient.div_ceil(bin + 1));
    let mut untried = vec![matching_runs(farthest, pit_range, 0..last + 1)];
    let mut meter = limits.meter();
    let mut reached = 0;
    while let Some(runs) = untried.last_mut() {
        let Some(quotients) = runs.next() else {
            untried.pop();
            continue;
        };
        let place = known.len() - untried.len();
        let bin = known[place].0;
        let nearer = place.checked_sub(1).map(|place| known[place]);
        let target = nearer.map_or(1, |(bin, _)| bin);
        meter
            .tick(16 * (1 + bin - target), progress!(reached, end; "looked at {reached} of {end} boards"))?;
        let sources = least_source(quotients.start, bin, target)..least_source(quotients.end, bin, target);
        match nearer {
            Some((bin, pit_range)) => untried.push(matching_runs(bin, pit_range, sources)),
            None if sources.start >= end || !visit(sources.start..sources.end.min(end))? => break,
            None => reached = sources.end,
        }
    }
    Ok(())
}

/// Those of some values of `q` at which a bin meets its condition. Each run ends a little before a multiple of `bin + 1`.
fn matching_runs(bin: u64, pit_range: WordRange, quotients: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let Range { start, end } = quotients;
    let most = pit_range.most.min(bin);
    let multiples =
        ((start + pit_range.least).next_multiple_of(bin + 1)..end + most).step_by(bin as usize + 1);
    multiples.map(move |multiple| {
        multiple.saturating_sub(most).max(start)..(multiple - pit_range.least + 1).min(end)
    })
}

/// The least `q` at a `nearer` bin that leads to this one at `bin`.
fn least_source(mut quotient: u64, bin: u64, nearer: u64) -> u64 {
    let mut divisor = bin - 1;
    while divisor >= nearer && quotient > 0 {
        (divisor, quotient) = descend(divisor, nearer - 1, quotient, u64::MAX);
    }
    quotient
}
