//! The path and the cycle, which have at most one board for each total.

use std::ops::Range;

use num_bigint::BigUint;

use super::Tally;
use super::distribution::Distribution;
use crate::big::{footprint, saturating_u64};
use crate::cycle::Orbit;
use crate::error::{Error, Result};
use crate::explore::ChainEnd;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::path;
use crate::shape::{Chain, Shape};

const STEPS_BETWEEN_CHECKS: u64 = 1 << 10;

pub(super) fn count(shape: &Shape, scope: &Scope, by_stones: bool, limits: &Limits) -> Result<Tally> {
    let chain = shape.as_chain().ok_or_else(|| Error::NotApplicable {
        reason: "the formulas need each independent part to be a path, or a cycle with one Ruma".into(),
    })?;
    let end = ChainEnd::of(chain, scope, limits)?;
    let mut tally = Tally {
        boards: (end.step + 1).into(),
        most_stones: end.is_complete.then_some(end.stones),
        by_stones: None,
        least: Some(Board::empty(shape)),
    };
    if by_stones || !scope.pins.is_empty() {
        let mut matches = Matches { count: 0, totals: by_stones.then(Vec::new), bytes: 0 };
        tally.least = if chain.wraps {
            matches.along_cycle(shape, chain, scope, end.step, limits)?
        } else {
            matches.along_path(shape, chain, scope, end.step, limits)?
        };
        tally.boards = matches.count.into();
        tally.by_stones = matches.totals.map(Distribution);
    }
    Ok(tally)
}

struct Matches {
    count: u64,
    totals: Option<Vec<(BigUint, BigUint)>>,
    bytes: usize,
}

impl Matches {
    fn add(&mut self, total: BigUint) {
        self.count += 1;
        if let Some(totals) = &mut self.totals {
            self.bytes += 2 * (footprint(&total) + size_of::<BigUint>());
            totals.push((total, 1u32.into()));
        }
    }

    /// Tests every board, and returns the first match.
    fn along_cycle(
        &mut self,
        shape: &Shape,
        chain: &Chain,
        scope: &Scope,
        last_step: u64,
        limits: &Limits,
    ) -> Result<Option<Board>> {
        let (mut orbit, mut least) = (Orbit::new(chain.pits.len()), None);
        for step in 0..=last_step {
            limits.check(self.bytes, || format!("looked at {step} of {} boards", last_step + 1))?;
            let board = Board::scattered(shape, &chain.pits, orbit.pits());
            if scope.contains(&board) {
                self.add(orbit.total().clone());
                least.get_or_insert(board);
            }
            orbit.advance();
        }
        Ok(least)
    }

    /// Tests one period of the known bins (Corollary 2.3), or all the totals if they are fewer or wanted.
    fn along_path(
        &mut self,
        shape: &Shape,
        chain: &Chain,
        scope: &Scope,
        most: u64,
        limits: &Limits,
    ) -> Result<Option<Board>> {
        let pins = scope.word_pins(shape);
        let known: Vec<(u64, u64)> =
            (1..).zip(&chain.pits).filter_map(|(bin, &pit)| Some((bin, pins[pit]?))).collect();
        let farthest = known.last().map_or(1, |&(bin, _)| bin);
        // The period of 42 bins is already more than any path has boards.
        let period =
            if self.totals.is_some() { u64::MAX } else { saturating_u64(&path::period(farthest.min(42))?) };
        let (periods, rest) = ((most + 1) / period, (most + 1) % period);

        let mut first = None;
        for totals in matching_totals(&known, if periods > 0 { period } else { rest }, limits) {
            let totals = totals?;
            first = first.or(totals.clone().next());
            self.count += periods * (totals.end - totals.start);
            for total in totals.start..totals.end.min(rest) {
                if self.count.is_multiple_of(STEPS_BETWEEN_CHECKS) {
                    limits.check(self.bytes, || format!("looked at {total} of {} boards", most + 1))?;
                }
                self.add(total.into());
            }
        }
        Ok(first.map(|total| Board::scattered(shape, &chain.pits, path::bins(&total.into()))))
    }
}

/// The totals below `end` whose boards have the known bins. Only `q` at the nearest of those matters.
fn matching_totals(
    known: &[(u64, u64)],
    end: u64,
    limits: &Limits,
) -> impl Iterator<Item = Result<Range<u64>>> {
    let nearest = known.first().map_or(1, |&(bin, _)| bin);
    let outward = |quotient: u64, bins: Range<u64>| bins.fold(quotient, |q, bin| q - q.div_ceil(bin + 1));
    let is_match = move |quotient: u64| {
        let next = |(at, quotient), &(bin, stones): &(u64, u64)| {
            let quotient = outward(quotient, at..bin);
            (quotient.next_multiple_of(bin + 1) - quotient == stones).then_some((bin, quotient))
        };
        known.iter().try_fold((nearest, quotient), next).is_some()
    };
    let least = move |quotient: u64| {
        Ok(saturating_u64(&path::least_total(nearest, &quotient.into(), limits)?).min(end))
    };
    let last = outward(end - 1, 1..nearest);
    (0..=last).filter_map(move |quotient| {
        if quotient.is_multiple_of(STEPS_BETWEEN_CHECKS)
            && let Err(error) =
                limits.check(0, || format!("tested {quotient} of {} classes of boards", last + 1))
        {
            return Some(Err(error));
        }
        is_match(quotient).then(|| Ok(least(quotient)?..least(quotient + 1)?))
    })
}
