//! Counts the kept boards that a symmetry fixes. Such a board has equal stones in all the pits of each orbit, so this
//! looks up every board of the box that has that form.

use std::ops::RangeInclusive;

use super::layout::BoxLayout;
use super::merged::MergedLayers;
use crate::big::saturating_usize;
use crate::count::totals::Distribution;
use crate::error::Result;
use crate::game::WordRange;
use crate::limits::{Limits, Meter};

/// The address of a board's bit, or the difference between two addresses.
#[derive(Clone, Copy, Default)]
struct BitAddress {
    total: usize,
    block: usize,
    bit: usize,
}

/// An orbit of the symmetry: some pits that must all hold the same number of stones.
struct Orbit {
    stones: RangeInclusive<usize>,
    /// The change in the address when each of the pits gains a stone.
    step: BitAddress,
}

struct Lookup<'a> {
    merged: &'a MergedLayers,
    /// One counter for each total.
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
        let step = BitAddress {
            total: pits.len(),
            block: layout.outer.join(one_in_each) as usize,
            bit: layout.inner.join(one_in_each) as usize,
        };
        Orbit {
            stones: saturating_usize(pit_range.least)
                ..=saturating_usize(pit_range.most).min(layout.most[pits[0]]),
            step,
        }
    };
    let mut orbits = Vec::from_iter(orbits.iter().map(orbit_of));
    // The orbit with the smallest step varies fastest, so that successive look-ups are near in memory.
    orbits.sort_by_key(|orbit| std::cmp::Reverse((orbit.step.block, orbit.step.bit)));
    let mut lookup = Lookup { merged, by_total: vec![0; totals], meter: limits.meter() };
    lookup.fill(&orbits, BitAddress::default())?;
    Ok((0..).zip(lookup.by_total).filter(|&(_, boards)| boards > 0).collect())
}

impl Lookup<'_> {
    /// Tries every way to fill the remaining orbits. There are at most 64, which bounds the recursion.
    fn fill(&mut self, orbits: &[Orbit], so_far: BitAddress) -> Result<()> {
        let Some((Orbit { stones, step }, others)) = orbits.split_first() else {
            self.by_total[so_far.total] += u64::from(self.merged.has(so_far.total, so_far.block, so_far.bit));
            return self.meter.tick(8, || "looking for the boards that a symmetry fixes".to_owned());
        };
        for stones in stones.clone() {
            let address = BitAddress {
                total: so_far.total + stones * step.total,
                block: so_far.block + stones * step.block,
                bit: so_far.bit + stones * step.bit,
            };
            if address.total >= self.by_total.len() {
                break;
            }
            self.fill(others, address)?;
        }
        Ok(())
    }
}
