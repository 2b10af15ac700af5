//! A condition on one pit: the least and the most stones that it may hold.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{Bound, RangeBounds};

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::limits::HeapSize;
use crate::messages::quoted;
use crate::number::parse_number;

/// The range of each pit that has a condition, keyed by the pit's position.
pub(crate) type RangesByPit = BTreeMap<usize, PitRange>;

/// The numbers of stones that a pit may hold, with both ends included. If `most` is `None`, there is no upper bound.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PitRange {
    least: BigUint,
    most: Option<BigUint>,
}

impl PitRange {
    pub(super) fn of_range<Stones: Into<BigUint> + Clone>(range: impl RangeBounds<Stones>) -> Self {
        let big = |stones: &Stones| -> BigUint { stones.clone().into() };
        let least = match range.start_bound().map(big) {
            Bound::Included(least) => least,
            Bound::Excluded(below) => below + 1u32,
            Bound::Unbounded => BigUint::ZERO,
        };
        match range.end_bound().map(big) {
            Bound::Included(most) => Self { least, most: Some(most) },
            Bound::Excluded(end) if end.is_zero() => Self { least: least + 1u32, most: Some(end) },
            Bound::Excluded(end) => Self { least, most: Some(end - 1u32) },
            Bound::Unbounded => Self { least, most: None },
        }
    }

    /// Reads `N`, `A..B`, `A..` or `..B`.
    pub(super) fn parse(text: &str) -> Result<Self> {
        let Some((first, last)) = text.split_once("..") else {
            let stones = parse_number(text).map_err(|error| as_dashed_range(text).unwrap_or(error))?;
            return Ok(Self { least: stones.clone(), most: Some(stones) });
        };
        let end = |end: &str| if end.trim().is_empty() { Ok(None) } else { parse_number(end).map(Some) };
        let least = end(first)?;
        let most = end(last)?;
        if least.is_none() && most.is_none() {
            return Err(Error::invalid("a range needs at least one end, as in 1..3, 1.. or ..3"));
        }
        let pit_range = Self { least: least.unwrap_or_default(), most };
        if pit_range.allows_nothing() {
            return Err(Error::invalid(format!("the range {} must start at its lower end", quoted(text))));
        }
        Ok(pit_range)
    }

    /// The numbers from 0 to `most`, or all of them if that is `None`.
    pub(super) fn up_to(most: Option<u64>) -> Self {
        Self { least: BigUint::ZERO, most: most.map(Into::into) }
    }

    pub(crate) fn least(&self) -> &BigUint {
        &self.least
    }

    pub(crate) fn most(&self) -> Option<&BigUint> {
        self.most.as_ref()
    }

    /// The number of stones, if the range allows only one.
    pub(crate) fn only_value(&self) -> Option<&BigUint> {
        self.most().filter(|&most| *most == self.least)
    }

    /// Narrows this range to its intersection with another.
    pub(super) fn narrow_to(&mut self, other: &Self) {
        self.least = (&self.least).max(&other.least).clone();
        self.most = self.most.iter().chain(&other.most).min().cloned();
    }

    pub(crate) fn allows(&self, stones: &BigUint) -> bool {
        self.least <= *stones && self.most.as_ref().is_none_or(|most| stones <= most)
    }

    pub(crate) fn allows_an_empty_pit(&self) -> bool {
        self.least.is_zero()
    }

    pub(crate) fn allows_nothing(&self) -> bool {
        !self.allows(&self.least)
    }

    /// This range with its ends cut to `u64::MAX`. That changes nothing for a pit that holds fewer stones than that.
    pub(crate) fn to_word_range(&self) -> WordRange {
        WordRange {
            least: saturating_u64(&self.least),
            most: self.most.as_ref().map_or(u64::MAX, saturating_u64),
        }
    }
}

/// The error for `1-3`, which is read as a difference but was surely meant as a range.
fn as_dashed_range(text: &str) -> Option<Error> {
    let (first, last) = text.split_once(['-', '–'])?;
    let least: u64 = first.trim().parse().ok()?;
    let most: u64 = last.trim().parse().ok()?;
    Some(Error::invalid(format!("{} is no number of stones; write a range as {least}..{most}", quoted(text))))
}

/// Writes the range in the form that [`PitRange::parse`] reads.
impl fmt::Display for PitRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.most {
            Some(most) if *most == self.least => write!(f, "{most}"),
            Some(most) => write!(f, "{}..{most}", self.least),
            None => write!(f, "{}..", self.least),
        }
    }
}

/// A [`PitRange`] for a method that counts stones in a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct WordRange {
    pub(crate) least: u64,
    pub(crate) most: u64,
}

impl HeapSize for WordRange {}

impl WordRange {
    pub(crate) const ANY: Self = Self { least: 0, most: u64::MAX };

    pub(crate) fn exactly(stones: u64) -> Self {
        Self { least: stones, most: stones }
    }

    #[inline]
    pub(crate) fn allows(self, stones: u64) -> bool {
        self.least <= stones && stones <= self.most
    }
}
