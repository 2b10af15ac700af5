//! Reconstructs a board of a path, by the searches of [`path::reconstruct`].

use super::{Found, Obstacle, Outcome, Question};
use crate::big::saturating_u64;
use crate::error::Result;
use crate::game::Board;
use crate::limits::Limits;
use crate::path;
use crate::shape::Chain;

impl Question {
    /// Returns `None` if those searches do not apply, because a pit is known only within a range, or if what they find
    /// settles nothing about the boards within the bounds.
    pub(super) fn on_a_path(
        &self,
        line: &Chain,
        effort: Option<u64>,
        limits: &Limits,
    ) -> Result<Option<Outcome>> {
        let mut bins = Vec::new();
        for (bin, &pit) in (1..).zip(&line.pits) {
            let pit_range = &self.pit_ranges[pit];
            match pit_range.only_value() {
                Some(stones) => bins.push((bin, saturating_u64(stones))),
                None if pit_range.allows_an_empty_pit() && pit_range.allows(&bin.into()) => {}
                None => return Ok(None),
            }
        }
        let search = effort.into_iter().fold(path::Search::default(), path::Search::effort);
        let found = match path::reconstruct(&bins, &search, limits) {
            Err(error) if error.can_try_another_method() && !self.is_endless => return Ok(None),
            found => found?,
        };
        let Some(stones) = found.solutions().first().cloned() else {
            return Ok(Some(Err(Obstacle::Incompatible)));
        };

        let length = line.pits.len() as u64;
        let is_too_long = !self.is_endless && stones >= path::min_stones(length + 1, limits)?;
        let is_over_the_bound = self.scope.max_stones.as_ref().is_some_and(|most| stones > *most);
        let lower_bound = match (found.is_least_proven(), is_too_long || is_over_the_bound) {
            (true, true) if is_too_long => return Ok(Some(Err(Obstacle::Exhausted))),
            (true, true) => return Ok(Some(Err(self.exhausted()))),
            (true, false) => stones.clone(),
            (false, true) => return Ok(None),
            // A board that has stones in a bin has at least as many as the least board of that length.
            (false, false) => {
                let farthest = bins.iter().rfind(|&&(_, stones)| stones > 0).map_or(1, |&(bin, _)| bin);
                path::min_stones(farthest, limits)?
            }
        };
        let board = Board::scattered(&self.shape, &line.pits, path::bins(&stones));
        Ok(Some(Ok(Found { board, stones, lower_bound })))
    }
}
