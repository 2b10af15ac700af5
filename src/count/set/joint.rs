//! Counts the boards by the stones in several pits at once, with no new search.
//!
//! The counts by pit give the numbers of stones that occur in the first pit. The set is restricted to each of those in
//! turn, and the same is done there for the next pit. So it takes a few passes over a restricted set for each
//! combination that occurs in all the pits but the last.

use num_bigint::BigUint;

use super::WinningSet;
use crate::count::Joint;
use crate::error::{Error, Result};
use crate::game::Scope;
use crate::limits::{HeapSize, Limits, Metered, progress};
use crate::messages::quoted;
use crate::shape::Shape;

/// The most pits in a combination. Each takes one level of recursion.
const MOST_PITS: usize = 200;
/// Each restriction passes over the whole set. So if a pit holds more different numbers than this, the set is first split
/// by runs of those numbers.
const MOST_RESTRICTIONS: usize = 16;

type Counts = Metered<Vec<(Vec<BigUint>, BigUint)>>;

impl WinningSet {
    /// How many of the boards hold each combination of stones in the pits at these positions.
    ///
    /// ```
    /// use sowing::{Limits, Scope, Shape, count};
    ///
    /// let limits = Limits::default();
    /// let boards = count::winning_boards(&Shape::family("path:3")?, &Scope::all(), &Default::default(), &limits)?;
    /// let joint = boards.joint(&[1, 2], &limits)?;
    /// assert_eq!(joint.counts()[0], (vec![0u32.into(), 0u32.into()], 2u32.into()));
    /// assert_eq!(joint.missing().count(), 9);
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if there is no pit, or one that the shape lacks or that is given twice. [`Error::Limit`] if
    /// there are over 200 pits, and [`Error::Limit`] or [`Error::Cancelled`] if the work is stopped.
    pub fn joint(&self, pits: &[usize], limits: &Limits) -> Result<Joint> {
        check_joint_pits(&self.shape, pits)?;
        let mut counts = self.remaining_limits(limits).hold(Vec::new());
        self.add_combinations(&[], pits, &mut counts, limits)?;
        Ok(Joint {
            pits: pits.to_vec(),
            bounds: pits.iter().map(|&pit| self.bounds_of(pit)).collect(),
            max_stones: self.scope.max_stones.clone(),
            counts: counts.into_inner().into(),
        })
    }

    /// Adds the combinations that start with `chosen`, which every board of this set has, and go on with `pits`.
    fn add_combinations(
        &self,
        chosen: &[BigUint],
        pits: &[usize],
        counts: &mut Counts,
        limits: &Limits,
    ) -> Result<()> {
        let Some((&pit, later_pits)) = pits.split_first() else { return Ok(()) };
        let by_pit = self.by_pit(&limits.less(counts.heap_bytes()))?;
        let occurring = &by_pit.0[pit];
        if occurring.len() > MOST_RESTRICTIONS && !later_pits.is_empty() {
            for run in occurring.chunks(occurring.len().div_ceil(MOST_RESTRICTIONS)) {
                let within_the_run =
                    Scope::all().pit_range(pit, run[0].0.clone()..=run[run.len() - 1].0.clone());
                self.restrict(&within_the_run, limits)?.add_combinations(chosen, pits, counts, limits)?;
            }
            return Ok(());
        }
        for (stones, boards) in occurring {
            let found = counts.len();
            limits.poll_for(counts.heap_bytes(), progress!(found; "counted {found} combinations"))?;
            let combination = [chosen, std::slice::from_ref(stones)].concat();
            if later_pits.is_empty() {
                counts.push((combination, boards.clone()));
            } else {
                let with_these_stones = self.restrict(&Scope::all().pit(pit, stones.clone()), limits)?;
                with_these_stones.add_combinations(&combination, later_pits, counts, limits)?;
            }
        }
        Ok(())
    }

    /// The least and the most stones that a pit may hold. If its walks have no bound, the scope has one.
    fn bounds_of(&self, pit: usize) -> (BigUint, BigUint) {
        let pit_range = self.scope.pit_range_on(&self.shape, pit);
        let most = pit_range.most().into_iter().chain(&self.scope.max_stones).min();
        (pit_range.least().clone(), most.cloned().unwrap_or_default())
    }
}

pub(in crate::count) fn check_joint_pits(shape: &Shape, pits: &[usize]) -> Result<()> {
    if pits.is_empty() {
        return Err(Error::invalid("a joint count needs at least one pit"));
    }
    if pits.len() > MOST_PITS {
        return Err(Error::too_large(format!("a joint count may have up to {MOST_PITS} pits")));
    }
    for (index, &pit) in pits.iter().enumerate() {
        shape.check_has_pit(pit)?;
        if pits[..index].contains(&pit) {
            return Err(Error::invalid(format!("pit {} is given twice", quoted(shape.name_of(pit)))));
        }
    }
    Ok(())
}
