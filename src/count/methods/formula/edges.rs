//! Counts the edges of a chain's game graph. An edge joins each step to the next, and counts if both steps match.

use std::ops::{ControlFlow, Range};

use super::ChainBoards;
use crate::count::totals::{Distribution, Totals};
use crate::error::Result;
use crate::limits::Limits;

impl ChainBoards {
    pub(super) fn count_edges(&self, totals: Totals, limits: &Limits) -> Result<Distribution> {
        if totals == Totals::Apart {
            return self.totals_of(limits, |visit| self.for_each_larger_end(self.steps, limits, visit));
        }
        let period = self.period()?;
        let mut edges = 0;
        self.for_each_larger_end(self.steps.min(period + 1), limits, |larger| {
            edges += super::repeats(larger.start - 1..larger.end - 1, period, self.steps - 1);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(Distribution::together(edges))
    }

    /// Hands `visit` the runs of matching steps below `end` that follow a matching step.
    fn for_each_larger_end(
        &self,
        end: u64,
        limits: &Limits,
        mut visit: impl FnMut(Range<u64>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let mut last_end = None;
        self.for_each_match(end, limits, |steps| {
            let follows_the_last = last_end.replace(steps.end) == Some(steps.start);
            visit(if follows_the_last { steps } else { steps.start + 1..steps.end })
        })
    }
}
