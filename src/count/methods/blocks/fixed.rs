//! The kept boards that a symmetry fixes, by looking up each such board of the box.

use std::ops::RangeInclusive;

use super::layout::BoxLayout;
use super::merged::MergedLayers;
use crate::big::saturating_usize;
use crate::count::totals::Distribution;
use crate::error::Result;
use crate::game::WordRange;
use crate::limits::{Limits, Meter};

/// Where a board's bit lies, or how far some more stones move it.
#[derive(Clone, Copy, Default)]
struct Spot {
    total: usize,
    block: usize,
    cell: usize,
}

/// Some pits that must hold as many stones as each other.
struct Orbit {
    stones: RangeInclusive<usize>,
    /// For one more stone in each.
    step: Spot,
}

struct Lookup<'a> {
    merged: &'a MergedLayers,
    /// As long as the kept totals are many.
    by_total: Vec<u64>,
    meter: Meter,
}

/// `totals` is the number of totals that were kept.
pub(super) fn count(
    merged: &MergedLayers,
    layout: &BoxLayout,
    totals: usize,
    orbits: &[Vec<usize>],
    pit_ranges: &[WordRange],
    limits: &Limits,
) -> Result<Distribution> {
    let orbit_of = |pits: &Vec<usize>| {
        let pit_range = pit_ranges[pits[0]];
        let one_in_each = |pit| pits.contains(&pit).into();
        let step = Spot {
            total: pits.len(),
            block: layout.outer.join(one_in_each) as usize,
            cell: layout.inner.join(one_in_each) as usize,
        };
        Orbit {
            stones: saturating_usize(pit_range.least)
                ..=saturating_usize(pit_range.most).min(layout.most[pits[0]]),
            step,
        }
    };
    let mut orbits = Vec::from_iter(orbits.iter().map(orbit_of));
    // The nearest bits are then looked up together.
    orbits.sort_by_key(|orbit| std::cmp::Reverse((orbit.step.block, orbit.step.cell)));
    let mut lookup = Lookup { merged, by_total: vec![0; totals], meter: limits.meter() };
    lookup.fill(&orbits, Spot::default())?;
    Ok((0..).zip(lookup.by_total).filter(|&(_, boards)| boards > 0).collect())
}

impl Lookup<'_> {
    /// Tries every way to fill these orbits too. There are at most 64.
    fn fill(&mut self, orbits: &[Orbit], so_far: Spot) -> Result<()> {
        let Some((Orbit { stones, step }, others)) = orbits.split_first() else {
            self.by_total[so_far.total] +=
                u64::from(self.merged.has(so_far.total, so_far.block, so_far.cell));
            return self.meter.tick(8, || "looking for the boards that a symmetry fixes".to_owned());
        };
        for stones in stones.clone() {
            let spot = Spot {
                total: so_far.total + stones * step.total,
                block: so_far.block + stones * step.block,
                cell: so_far.cell + stones * step.cell,
            };
            if spot.total >= self.by_total.len() {
                break;
            }
            self.fill(others, spot)?;
        }
        Ok(())
    }
}
