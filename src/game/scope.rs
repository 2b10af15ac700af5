//! Which winning boards a question is about.

use num_bigint::BigUint;

use super::Board;
use super::board::named_entry;
use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::finiteness::require_finite;
use crate::messages::quoted;
use crate::number::parse_number;
use crate::shape::Shape;

/// A bound on stones, and pits whose stones are known.
///
/// ```
/// // Boards of at most ten stones with two in the first pit.
/// let scope = sowing::Scope::all().max_stones(10u32).pit(0, 2u32);
/// assert!(scope.contains(&[2, 0, 3].into()));
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Scope {
    pub(crate) max_stones: Option<BigUint>,
    pub(crate) pins: Vec<(usize, BigUint)>,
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
    pub fn pit(mut self, pit: usize, stones: impl Into<BigUint>) -> Self {
        self.pins.push((pit, stones.into()));
        self
    }

    /// As [`Scope::pit`], from `NAME=N`.
    pub fn parse_pit(self, shape: &Shape, text: &str) -> Result<Self> {
        let (pit, stones) = match (named_entry(shape, text), text.rsplit_once('=')) {
            (Some(entry), _) => entry,
            (None, Some((name, stones))) => (shape.pit(name.trim())?, stones),
            (None, None) => return Err(Error::invalid(format!("{} should look like PIT=N", quoted(text)))),
        };
        Ok(self.pit(pit, parse_number(stones)?))
    }

    /// The scope with this bound, if any, and with a known pit for each `NAME=N`.
    pub fn parse(shape: &Shape, max_stones: Option<&BigUint>, known: &[impl AsRef<str>]) -> Result<Self> {
        let bounded = Self { max_stones: max_stones.cloned(), pins: Vec::new() };
        known.iter().try_fold(bounded, |scope, text| scope.parse_pit(shape, text.as_ref()))
    }

    /// Whether a board has the known pits and is within the bound, winning or not.
    pub fn contains(&self, board: &Board) -> bool {
        self.pins.iter().all(|(pit, stones)| board.0.get(*pit) == Some(stones))
            && self.max_stones.as_ref().is_none_or(|most| board.total() <= *most)
    }

    /// Fails unless this scope names pits of the shape and leaves finitely many of its boards.
    pub(crate) fn check(&self, shape: &Shape) -> Result<()> {
        self.checked_pins(shape)?;
        if shape.is_infinite() && self.max_stones.is_none() { require_finite(shape) } else { Ok(()) }
    }

    pub(super) fn checked_pins(&self, shape: &Shape) -> Result<&[(usize, BigUint)]> {
        let mut known = std::collections::HashMap::new();
        for (pit, stones) in &self.pins {
            if *pit >= shape.pit_count() {
                return Err(Error::invalid(format!(
                    "there is no pit {pit} among {} numbered from 0",
                    shape.pit_count()
                )));
            }
            if known.insert(pit, stones).is_some_and(|earlier| earlier != stones) {
                return Err(Error::invalid(format!(
                    "pit {} is given two different numbers",
                    quoted(shape.name_of(*pit))
                )));
            }
        }
        Ok(&self.pins)
    }

    pub(crate) fn pins_by_pit(&self) -> hashbrown::HashMap<usize, &BigUint> {
        self.pins.iter().map(|(pit, stones)| (*pit, stones)).collect()
    }

    /// The bound for a method that counts stones in a word, and so could never get past `u64::MAX`.
    pub(crate) fn word_bound(&self) -> u64 {
        self.max_stones.as_ref().map_or(u64::MAX, saturating_u64)
    }

    /// The known stones by pit, for such a method.
    pub(crate) fn word_pins(&self, shape: &Shape) -> Vec<Option<u64>> {
        let mut pins = vec![None; shape.pit_count()];
        for (pit, stones) in &self.pins {
            pins[*pit] = Some(saturating_u64(stones));
        }
        pins
    }
}
