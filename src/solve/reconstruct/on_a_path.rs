//! Reconstructs a board of a path, which has one winning board for each total, by the searches in [`path`].

use num_bigint::BigUint;

use super::{Found, Obstacle, Outcome, Question};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::game::Board;
use crate::limits::Limits;
use crate::path;
use crate::shape::Chain;

/// The search among ranges keeps its numbers in words, so it looks only at the totals below this.
const END_OF_THE_TOTALS: u64 = 1 << 62;

impl Question {
    /// Calls [`path::reconstruct`]. Returns `None` if that does not apply, because a pit is known only within a range, or
    /// if what it finds settles nothing about the totals that are allowed here.
    pub(super) fn with_exact_bins(&self, line: &Chain, limits: &Limits) -> Result<Option<Outcome>> {
        let mut bins = Vec::new();
        for (bin, &pit) in (1..).zip(&line.pits) {
            let pit_range = &self.pit_ranges[pit];
            match pit_range.only_value() {
                Some(stones) => bins.push((bin, saturating_u64(stones))),
                None if pit_range.allows_an_empty_pit() && pit_range.allows(&bin.into()) => {}
                None => return Ok(None),
            }
        }
        let most = self.most_on_the_path(line, limits)?;
        let mut search = path::Search::default();
        if let Some(steps) = self.search.effort {
            search = search.effort(steps);
        }
        let found = match path::reconstruct(&bins, &search, limits) {
            Err(error) if error.can_try_another_method() && most.is_some() => return Ok(None),
            found => found?,
        };
        let Some(stones) = found.solutions().first().cloned() else {
            return Ok(Some(Err(Obstacle::Incompatible)));
        };
        let is_allowed = most.is_none_or(|most| stones <= most);
        Ok(match (is_allowed, found.is_least_proven()) {
            (true, true) => Some(Ok(self.board_of(line, stones))),
            (true, false) => {
                Some(Ok(Found { lower_bound: self.fewest_stones(limits)?, ..self.board_of(line, stones) }))
            }
            (false, true) if self.scope.max_stones.is_none() => Some(Err(Obstacle::PathTooShort { stones })),
            (false, true) => Some(Err(self.exhausted())),
            (false, false) => None,
        })
    }

    /// Takes the first total that the search among ranges finds.
    pub(super) fn with_ranges_of_bins(&self, line: &Chain, limits: &Limits) -> Result<Outcome> {
        let by_position = line.by_position(&self.scope.pit_ranges);
        let known =
            by_position.iter().map(|(&position, pit_range)| (position as u64 + 1, pit_range.to_word_range()));
        let end =
            self.most_on_the_path(line, limits)?.map_or(u64::MAX, |most| saturating_u64(&(most + 1u32)));
        let mut least = None;
        path::totals_with(
            &Vec::from_iter(known),
            end.min(END_OF_THE_TOTALS),
            self.search.steps(),
            limits,
            |totals| {
                least = Some(totals.start);
                Ok(false)
            },
        )?;
        match least {
            Some(stones) => Ok(Ok(self.board_of(line, stones.into()))),
            None if end <= END_OF_THE_TOTALS => Ok(Err(self.exhausted())),
            None => Err(Error::too_large(
                "a board would need 2^62 stones or more, which is too many for ranges of bins",
            )),
        }
    }

    /// The greatest total that is allowed, by the scope and by the length of the path.
    fn most_on_the_path(&self, line: &Chain, limits: &Limits) -> Result<Option<BigUint>> {
        let mut bounds = Vec::from_iter(self.most_stones());
        if !self.search.endless {
            bounds.push(path::min_stones(line.pits.len() as u64 + 1, limits)? - 1u32);
        }
        Ok(bounds.into_iter().min())
    }

    fn board_of(&self, line: &Chain, stones: BigUint) -> Found {
        let board = Board::scattered(&self.shape, &line.pits, path::bins(&stones));
        Found { board, lower_bound: stones.clone(), stones }
    }
}
