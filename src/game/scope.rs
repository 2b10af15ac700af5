//! Which winning boards a question is about.

use std::ops::RangeBounds;

use num_bigint::BigUint;

use super::board::split_entry;
use super::{Board, PitRange, RangesByPit, WordRange};
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::finiteness::require_finite;
use crate::messages::quoted;
use crate::shape::Shape;

/// A bound on stones, and pits whose stones are known, exactly or within a range.
///
/// ```
/// // Boards of at most ten stones with two in the first pit, and one to three in the last.
/// let scope = sowing::Scope::all().max_stones(10u32).pit(0, 2u32).pit_range(2, 1u32..=3);
/// assert!(scope.contains(&[2, 0, 3].into()));
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Scope {
    pub(crate) max_stones: Option<BigUint>,
    pub(crate) pit_ranges: RangesByPit,
}

impl Scope {
    /// Every winning board.
    pub fn all() -> Self {
        Self::default()
    }

    /// Keeps the boards with at most this many stones.
    pub fn max_stones(mut self, stones: impl Into<BigUint>) -> Self {
        self.max_stones = Some(stones.into());
        self
    }

    /// Keeps the boards with exactly this many stones in the pit at this position.
    pub fn pit(self, pit: usize, stones: impl Into<BigUint>) -> Self {
        let stones = stones.into();
        self.pit_range(pit, stones.clone()..=stones)
    }

    /// Keeps the boards whose stones in the pit at this position are within a range.
    ///
    /// All the conditions on one pit must hold, and a question fails if no number meets them.
    pub fn pit_range<Stones: Into<BigUint> + Clone>(
        self,
        pit: usize,
        stones: impl RangeBounds<Stones>,
    ) -> Self {
        self.narrowed(pit, PitRange::of_range(stones))
    }

    fn narrowed(mut self, pit: usize, pit_range: PitRange) -> Self {
        self.pit_ranges.entry(pit).and_modify(|earlier| earlier.narrow_to(&pit_range)).or_insert(pit_range);
        self
    }

    /// Adds a condition that is written as `NAME=N`, or as `NAME=A..B` with both ends included. One end may be left
    /// out.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the text has neither form, names no pit of the shape, or has a range that runs
    /// backwards. A number that cannot be read fails as in [`parse_number`](crate::parse_number).
    pub fn parse_pit(self, shape: &Shape, text: &str) -> Result<Self> {
        let entry = split_entry(shape, text);
        if entry.is_err() && text.contains("..=") {
            return Err(Error::invalid(format!(
                "{} should look like PIT=A..B, which includes B",
                quoted(text)
            )));
        }
        let (pit, stones) = entry?;
        Ok(self.narrowed(pit, PitRange::parse(stones)?))
    }

    /// The scope with this bound, if any, and with each condition as [`Scope::parse_pit`] reads it.
    ///
    /// # Errors
    ///
    /// Fails at the first condition that [`Scope::parse_pit`] refuses, with its error.
    pub fn parse(shape: &Shape, max_stones: Option<&BigUint>, known: &[impl AsRef<str>]) -> Result<Self> {
        let bounded = Self { max_stones: max_stones.cloned(), pit_ranges: RangesByPit::new() };
        known.iter().try_fold(bounded, |scope, text| scope.parse_pit(shape, text.as_ref()))
    }

    /// Whether a board has the known pits and is within the bound, winning or not.
    pub fn contains(&self, board: &Board) -> bool {
        self.pit_ranges
            .iter()
            .all(|(pit, pit_range)| board.0.get(*pit).is_some_and(|stones| pit_range.allows(stones)))
            && self.max_stones.as_ref().is_none_or(|most| board.total() <= *most)
    }

    /// Each known pit as it is typed, such as `a=3` or `b=1..2`.
    pub(crate) fn describe_conditions(&self, shape: &Shape) -> Vec<String> {
        self.pit_ranges
            .iter()
            .map(|(&pit, pit_range)| format!("{}={pit_range}", shape.name_of(pit)))
            .collect()
    }

    /// The scope of the boards that are in both this scope and the other.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let max_stones = self.max_stones.iter().chain(&other.max_stones).min().cloned();
        let mut both = Self { max_stones, pit_ranges: self.pit_ranges.clone() };
        for (&pit, pit_range) in &other.pit_ranges {
            both = both.narrowed(pit, pit_range.clone());
        }
        both
    }

    /// Fails unless this scope names pits of the shape and leaves finitely many of its boards.
    pub(crate) fn check(&self, shape: &Shape) -> Result<()> {
        self.check_conditions(shape)?;
        if shape.is_infinite() && self.max_stones.is_none() { require_finite(shape) } else { Ok(()) }
    }

    /// Fails unless each condition is on a pit of the shape, and allows some number of stones.
    pub(crate) fn check_conditions(&self, shape: &Shape) -> Result<()> {
        for (&pit, pit_range) in &self.pit_ranges {
            shape.check_has_pit(pit)?;
            if pit_range.allows_nothing() {
                let name = quoted(shape.name_of(pit));
                return Err(Error::invalid(format!(
                    "no number of stones meets all that is asked of pit {name}"
                )));
            }
        }
        Ok(())
    }

    /// The stones that a pit may hold, by its condition and by the length of its longest walk. The range may be empty.
    pub(crate) fn pit_range_on(&self, shape: &Shape, pit: usize) -> PitRange {
        let mut pit_range = PitRange::up_to(shape.playable().longest_walk(pit));
        if let Some(condition) = self.pit_ranges.get(&pit) {
            pit_range.narrow_to(condition);
        }
        pit_range
    }

    /// The scope of an independent part that has these pits. Each is renumbered by its index in the list.
    pub(crate) fn within(&self, pits: &[usize]) -> Self {
        let mut pit_ranges = RangesByPit::new();
        for (index, pit) in pits.iter().enumerate() {
            if let Some(pit_range) = self.pit_ranges.get(pit) {
                pit_ranges.insert(index, pit_range.clone());
            }
        }
        Self { max_stones: self.max_stones.clone(), pit_ranges }
    }

    /// Whether the scope asks for stones in a pit that reaches no Ruma. No winning board has any there.
    pub(crate) fn fills_a_dead_pit(&self, shape: &Shape) -> bool {
        self.pit_ranges
            .iter()
            .any(|(&pit, pit_range)| !pit_range.allows_an_empty_pit() && !shape.playable().is_live(pit))
    }

    /// The bound on stones for a method that counts them in a word. No bound, or a larger one, becomes `u64::MAX`,
    /// which such a method cannot pass.
    pub(crate) fn word_bound(&self) -> u64 {
        self.max_stones.as_ref().map_or(u64::MAX, saturating_u64)
    }

    /// The range of every pit, for a method that counts stones in a word.
    pub(crate) fn word_ranges(&self, shape: &Shape) -> Vec<WordRange> {
        let mut pit_ranges = vec![WordRange::ANY; shape.pit_count()];
        for (&pit, pit_range) in &self.pit_ranges {
            pit_ranges[pit] = pit_range.to_word_range();
        }
        pit_ranges
    }
}
