//! Finds all the totals whose boards meet conditions on some bins, without looking at the other totals.
//!
//! With the quotients `q_i` of [`path`](super), bin `i` holds `b` exactly when `q_i ≡ -b (mod i+1)`. Each quotient
//! is a non-decreasing function of the one before, so the boards with `q` in a range at one bin are those with `q`
//! in another range at any nearer bin. A depth-first search therefore starts at the farthest known bin, where `q`
//! has the fewest values. It keeps the ranges that meet that bin's condition, and maps each of them to the next
//! known bin inwards. At bin 1, `q` is the total.
//!
//! For example, bin 3 holds one stone when `q_3` is 3, 7, 11, …, and `q_3 = 3` comes from the totals 10 and 11.
//!
//! The time is at most the number of ranges met times the farthest bin. The memory is one iterator for each known
//! bin.

use std::ops::Range;

use super::min_stones::descend;
use crate::error::{Error, Limit, Result};
use crate::game::WordRange;
use crate::limits::{Limits, progress};

/// Calls `visit` with each range of matching totals below `end`, in increasing order, until it returns false.
///
/// `known` lists bins with their conditions, nearest the Ruma first. `end` is at most 2^62, so every `q` fits in a
/// word. The search fails once its work passes `effort`.
pub(crate) fn totals_with(
    known: &[(u64, WordRange)],
    end: u64,
    mut effort: u64,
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
        let index = known.len() - untried.len();
        let bin = known[index].0;
        let nearer = index.checked_sub(1).map(|index| known[index]);
        let target = nearer.map_or(1, |(bin, _)| bin);
        let work = 16 * (1 + bin - target);
        meter.tick(work, progress!(reached, end; "looked at {reached} of {end} boards"))?;
        let out_of_effort =
            || Error::limit(Limit::Effort, "found neither a board nor a proof that there is none");
        effort = effort.checked_sub(work).ok_or_else(out_of_effort)?;
        let sources = least_source(quotients.start, bin, target)..least_source(quotients.end, bin, target);
        match nearer {
            Some((bin, pit_range)) => untried.push(matching_runs(bin, pit_range, sources)),
            None if sources.start >= end || !visit(sources.start..sources.end.min(end))? => break,
            None => reached = sources.end,
        }
    }
    Ok(())
}

/// The values of `q` among `quotients` at which a bin meets its condition, as ranges.
///
/// Each range is `k - most ..= k - least` for a multiple `k` of `bin + 1`, cut to fit within `quotients`.
fn matching_runs(bin: u64, pit_range: WordRange, quotients: Range<u64>) -> impl Iterator<Item = Range<u64>> {
    let Range { start, end } = quotients;
    let most = pit_range.most.min(bin);
    let multiples =
        ((start + pit_range.least).next_multiple_of(bin + 1)..end + most).step_by(bin as usize + 1);
    multiples.map(move |multiple| {
        multiple.saturating_sub(most).max(start)..(multiple - pit_range.least + 1).min(end)
    })
}

/// The least `q` at the bin `nearer` among the boards that have this `quotient` at `bin`.
fn least_source(mut quotient: u64, bin: u64, nearer: u64) -> u64 {
    let mut divisor = bin - 1;
    while divisor >= nearer && quotient > 0 {
        (divisor, quotient) = descend(divisor, nearer - 1, quotient, u64::MAX);
    }
    quotient
}
