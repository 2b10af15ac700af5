//! Numbers of boards by their stones, and how independent games combine them.

mod distribution;
mod multisets;
mod paths;
mod pit_tally;
mod polynomial;
mod weights;

pub(super) use self::distribution::{Distribution, Factor, Locator};
pub(super) use self::multisets::multisets;
pub(super) use self::paths::{LONGEST_PATH_LISTED, count_with_paths};
pub(super) use self::pit_tally::PitTally;
pub(super) use self::polynomial::Polynomial;
pub(super) use self::weights::{Totals, Weights};
