//! Numbers of boards by their stones, and how independent games combine them.

mod distribution;
mod paths;
mod polynomial;

pub(super) use self::distribution::{Distribution, Factor, Locator};
pub(super) use self::paths::{LONGEST_PATH_LISTED, count_with_paths};
pub(super) use self::polynomial::Polynomial;
