//! The game on a directed cycle with one Ruma, whose totals are the open question of the paper's Example 5.4.
//!
//! Each board has exactly one unplay, so the winning boards form one endless sequence, the *orbit* of the empty
//! board. A *step* is one unplay. Step 0 is the empty board, and the board at step `t` wins in `t` moves.
//!
//! ```
//! use sowing::cycle::Cycle;
//!
//! let totals: Vec<_> = Cycle::new(4)?.totals().take(9).collect();
//! assert_eq!(totals, [0u32, 1, 2, 3, 4, 5, 7, 8, 11].map(Into::into));
//! # Ok::<(), sowing::Error>(())
//! ```

mod batch;
mod growth;
mod orbit;
mod stats;

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

pub use growth::Growth;
pub(crate) use orbit::{Orbit, Unplayed};
pub use stats::{Sample, Stats};

use crate::big::decimal;
use crate::error::{Error, Result, until_error};
use crate::game::Board;
use crate::limits::{Limits, Meter, progress};
use crate::path;
use crate::serialize::object;

const MAX_VERTICES: u64 = 100_000;

/// A directed cycle of pits and one Ruma. Its boards list the pit nearest the Ruma first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cycle {
    pits: usize,
}

/// Where a number lies among a cycle's totals. See [`Cycle::locate`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Location {
    step: u64,
    total: BigUint,
    next_total: Option<BigUint>,
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (below, above) = self.neighbours().unzip();
        object!(serializer, {
            "reachable" => self.step().is_some(),
            "step" => self.step(),
            "below" => below.map(decimal),
            "above" => above.map(decimal),
            "step_below" => below.map(|_| self.step),
        })
    }
}

impl Location {
    /// The step whose total is the number, if there is one.
    pub fn step(&self) -> Option<u64> {
        self.next_total.is_none().then_some(self.step)
    }

    /// If the number is not a total, the totals just below and just above it.
    pub fn neighbours(&self) -> Option<(&BigUint, &BigUint)> {
        self.next_total.as_ref().map(|above| (&self.total, above))
    }

    /// The last step whose total is at most the number.
    pub fn last_step_within(&self) -> u64 {
        self.step
    }
}

impl Cycle {
    /// The cycle with this many vertices, the Ruma among them: from 2 to 100,000.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for fewer than 2 vertices, and [`Error::Limit`] for more than 100,000.
    pub fn new(vertices: u64) -> Result<Self> {
        match vertices {
            0 | 1 => Err(Error::invalid("a cycle has at least 2 vertices: a pit and the Ruma")),
            2..=MAX_VERTICES => Ok(Self { pits: vertices as usize - 1 }),
            _ => Err(Error::too_large(format!("a cycle may have up to {MAX_VERTICES} vertices"))),
        }
    }

    /// The number of vertices, the Ruma among them.
    pub fn vertices(self) -> u64 {
        self.pits as u64 + 1
    }

    /// The totals of the winning boards in increasing order, without end.
    ///
    /// While some pit is empty a step costs what it does on a path. After that it passes over every pit.
    pub fn totals(self) -> impl Iterator<Item = BigUint> {
        self.orbit(|orbit| orbit.total().clone())
    }

    /// The winning boards in order, without end.
    pub fn boards(self) -> impl Iterator<Item = Board> {
        self.orbit(|orbit| Board(orbit.pits()))
    }

    /// The runs of numbers that are not totals, in order and without end.
    pub fn gaps(self) -> impl Iterator<Item = RangeInclusive<BigUint>> {
        let mut orbit = Orbit::new(self.pits);
        orbit.skip_along_path(u64::MAX);
        std::iter::repeat_with(move || {
            let first = orbit.total() + 1u32;
            orbit.advance();
            first..=orbit.total() - 1u32
        })
        .filter(|gap| !gap.is_empty())
    }

    /// The [`gaps`](Cycle::gaps) up to `most`. A gap that holds `most` is cut off there.
    pub fn gaps_up_to(self, most: &BigUint) -> impl Iterator<Item = RangeInclusive<BigUint>> + use<> {
        let most = most.clone();
        self.gaps()
            .map(RangeInclusive::into_inner)
            .map_while(move |(first, last)| (first <= most).then(|| first..=last.min(most.clone())))
    }

    /// The numbers that are not totals, in order and without end.
    pub fn missing(self) -> impl Iterator<Item = BigUint> {
        self.gaps().map(RangeInclusive::into_inner).flat_map(|(first, last)| {
            std::iter::successors(Some(first), move |number| (*number < last).then(|| number + 1u32))
        })
    }

    /// The least number that is not a total. It is `N(vertices)` of the path game.
    pub fn first_gap(self) -> u64 {
        first_gap(self.pits)
    }

    /// The board at a step.
    ///
    /// Many steps are taken at once from the leading bits of the pits. The result is exact, and costs much less than
    /// taking each step.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] at once if the board would clearly not fit in memory. [`Error::Limit`] or
    /// [`Error::Cancelled`] if `limits` stop the work.
    pub fn board_at(self, step: u64, limits: &Limits) -> Result<Board> {
        // The measured growth is close to `1 + 1/m²` a step, so the board surely needs at least half the memory
        // that this predicts.
        let digits = step as f64 * (1.0 + 1.0 / (self.pits as f64).powi(2)).log10();
        let bytes = digits * std::f64::consts::LOG2_10 / 8.0 * self.pits as f64;
        limits.check((bytes / 2.0) as usize, || {
            format!("the pits at step {step} would each have about {digits:.1e} digits")
        })?;
        let mut orbit = Orbit::new(self.pits);
        orbit.advance_by(step, limits)?;
        Ok(Board(orbit.pits()))
    }

    /// Decides whether a number is a total, at about the cost of [`Cycle::board_at`].
    ///
    /// ```
    /// let six = sowing::cycle::Cycle::new(4)?.locate(&6u32.into(), &Default::default())?;
    /// assert_eq!(six.neighbours(), Some((&5u32.into(), &7u32.into())));
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
    pub fn locate(self, stones: &BigUint, limits: &Limits) -> Result<Location> {
        let orbit = Orbit::last_within(self.pits, stones, limits)?;
        let next_total = (orbit.total() != stones).then(|| orbit.next_total());
        Ok(Location { step: orbit.step(), total: orbit.total().clone(), next_total })
    }

    fn orbit<Item>(self, view: impl Fn(&Orbit) -> Item) -> impl Iterator<Item = Item> {
        let mut orbit = Orbit::new(self.pits);
        std::iter::repeat_with(move || {
            let item = view(&orbit);
            orbit.advance();
            item
        })
    }
}

/// The totals up to `up_to` that all these cycles reach, lazily and in increasing order.
///
/// # Errors
///
/// The last item is [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn common(
    cycles: &[Cycle],
    up_to: &BigUint,
    limits: &Limits,
) -> impl Iterator<Item = Result<BigUint>> + use<> {
    let mut orbits: Vec<Orbit> = cycles.iter().map(|cycle| Orbit::new(cycle.pits)).collect();
    let up_to = up_to.clone();
    let mut meter = limits.meter();
    until_error(std::iter::from_fn(move || next_common(&mut orbits, &up_to, &mut meter).transpose()))
}

/// Finds the next common total as a merge does, by advancing each orbit that is behind the highest.
fn next_common(orbits: &mut [Orbit], up_to: &BigUint, meter: &mut Meter) -> Result<Option<BigUint>> {
    loop {
        let highest = match orbits.iter().map(Orbit::total).max() {
            Some(total) if total <= up_to => total.clone(),
            _ => return Ok(None),
        };
        let bits = highest.bits();
        let work = orbits.iter().map(Orbit::work_per_step).sum();
        meter.tick(work, progress!(bits, up_to.bits(); "compared the totals of up to {bits} bits"))?;
        let is_shared = orbits.iter().all(|orbit| *orbit.total() == highest);
        for orbit in orbits.iter_mut() {
            if is_shared || *orbit.total() < highest {
                orbit.advance();
            }
        }
        if is_shared {
            return Ok(Some(highest));
        }
    }
}

fn first_gap(pits: usize) -> u64 {
    // A shape's pits are far within the limit on lengths, and the default limits set no deadline.
    path::min_stones(pits as u64 + 1, &Limits::default())
        .map_or(u64::MAX, |gap| crate::big::saturating_u64(&gap))
}
