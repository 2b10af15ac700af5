//! All the totals whose boards have some known bins, without looking at the others.
//!
//! Bin `i` holds `b` exactly when `q_i ≡ -b (mod i+1)`. One value of `q` comes from a range of values at any nearer
//! bin. So the search starts at the farthest known bin, where `q` has fewest values, and works inwards.

use std::ops::Range;

use super::min_stones::descend;
use crate::error::Result;
use crate::limits::{Limits, progress};

/// Hands `visit` those totals below `end` as ranges in increasing order, for as long as it says to go on.
///
/// `known` has bins and their stones, nearest first. `end` is at most the boards of some shape, so `q` fits a word.
pub(crate) fn totals_with(
    known: &[(u64, u64)],
    end: u64,
    limits: &Limits,
    mut visit: impl FnMut(Range<u64>) -> Result<bool>,
) -> Result<()> {
    let Some(&(farthest, _)) = known.last().filter(|_| known.iter().all(|&(bin, stones)| stones <= bin))
    else {
        return Ok(());
    };
    let matching = |(bin, stones): (u64, u64), quotients: Range<u64>| {
        ((quotients.start + stones).next_multiple_of(bin + 1) - stones..quotients.end)
            .step_by(bin as usize + 1)
    };
    let last = (1..farthest).fold(end - 1, |quotient, bin| quotient - quotient.div_ceil(bin + 1));
    let mut untried = vec![matching(known[known.len() - 1], 0..last + 1)];
    let mut meter = limits.meter();
    let mut reached = 0;
    while let Some(quotients) = untried.last_mut() {
        let Some(quotient) = quotients.next() else {
            untried.pop();
            continue;
        };
        let place = known.len() - untried.len();
        let bin = known[place].0;
        let nearer = place.checked_sub(1).map(|place| known[place]);
        let target = nearer.map_or(1, |(bin, _)| bin);
        meter
            .tick(16 * (1 + bin - target), progress!(reached, end; "looked at {reached} of {end} boards"))?;
        let inward = |mut quotient: u64| {
            let mut divisor = bin - 1;
            while divisor >= target && quotient > 0 {
                (divisor, quotient) = descend(divisor, target - 1, quotient, u64::MAX);
            }
            quotient
        };
        let sources = inward(quotient)..inward(quotient + 1);
        match nearer {
            Some(nearer) => untried.push(matching(nearer, sources)),
            None if sources.start >= end || !visit(sources.start..sources.end.min(end))? => break,
            None => reached = sources.end,
        }
    }
    Ok(())
}
