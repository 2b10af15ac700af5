//! Counts by pit, and counts of edges. Each part is counted separately, with each of its boards weighted by the
//! number of ways to fill the other parts.

use num_bigint::BigUint;
use num_traits::Zero;

use super::WinningSet;
use crate::count::ByPit;
use crate::count::totals::{Distribution, Factor, Locator, Weights};
use crate::error::Result;
use crate::limits::{HeapSize, Limits};

impl WinningSet {
    /// For each pit, how many of the boards hold each number of stones there. It takes a few passes over the store.
    ///
    /// ```
    /// use sowing::{Limits, Scope, Shape, count};
    ///
    /// let limits = Limits::default();
    /// let boards = count::winning_boards(&Shape::family("path:2")?, &Scope::all(), &Default::default(), &limits)?;
    /// assert_eq!(boards.by_pit(&limits)?.means(), Some(vec![0.5, 1.0]));
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn by_pit(&self, limits: &Limits) -> Result<ByPit> {
        let pits = self.shape.pit_count();
        if self.count.is_zero() {
            return Ok(ByPit(vec![Vec::new(); pits].into()));
        }
        let limits = &self.remaining_limits(limits);
        let mut of_parts = limits.hold(Vec::new());
        for (number, part) in self.parts.distinct.iter().enumerate() {
            of_parts.push(part.boards.by_pit(&part.question, &self.weights(number, limits)?, limits)?);
        }

        let mut of_each_pit = vec![None; pits];
        for copy in self.parts.copies.iter() {
            for (&pit, counts) in copy.pits.iter().zip(&of_parts[copy.part]) {
                of_each_pit[pit] = Some(counts).filter(|counts| !counts.0.is_empty());
            }
        }
        let always_empty = Distribution(vec![(BigUint::ZERO, self.count.clone())]);
        let of_each_pit = of_each_pit.iter().map(|counts| counts.unwrap_or(&always_empty));
        let bytes = of_each_pit.clone().map(Distribution::heap_bytes).sum();
        limits.poll_for(bytes, || format!("listing the counts of {pits} pits"))?;
        Ok(ByPit(of_each_pit.map(|counts| counts.0.clone()).collect()))
    }

    /// The edges of the game graph that join two of the boards, as [`explore::summary`](crate::explore::summary()) counts them.
    ///
    /// ```
    /// use sowing::{Limits, Scope, Shape, count};
    ///
    /// let limits = Limits::default();
    /// let boards = count::winning_boards(&Shape::family("grid:3x7")?, &Scope::all(), &Default::default(), &limits)?;
    /// assert_eq!(boards.edges(&limits)?, 55_159_816u32.into());
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
    pub fn edges(&self, limits: &Limits) -> Result<BigUint> {
        let mut edges = BigUint::ZERO;
        if self.count.is_zero() {
            return Ok(edges);
        }
        let limits = &self.remaining_limits(limits);
        // A play changes one part, and leaves the others as they are.
        for (number, (part, copies)) in self.parts.with_copies().enumerate() {
            let weights = self.weights(number, limits)?;
            edges += weights.of_all(&part.boards.edges(&part.question, weights.totals(), limits)?) * copies;
        }
        Ok(edges)
    }

    /// The weights for one copy of a distinct part. The set must have a board.
    fn weights(&self, number: usize, limits: &Limits) -> Result<Weights> {
        let Some(bound) = self.shared_bound() else {
            return Ok(Weights::Equal(&self.count / &self.parts.distinct[number].count));
        };
        let mut others = limits.hold(Vec::new());
        for (other, (part, copies)) in self.parts.with_copies().enumerate() {
            let copies = copies - usize::from(other == number);
            if copies > 0 {
                others.push(Factor { distribution: part.boards.by_stones(limits)?, copies });
            }
        }
        let others = Distribution::product(others.into_inner(), Some(bound), limits)?;
        Ok(Weights::ByTotal { others: Locator::new(&others), bound: bound.clone() })
    }
}
