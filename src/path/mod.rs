//! Tchoukaillon, the game on an endless path: Sections 1 to 4 of the paper.
//!
//! There is one winning board `b(n)` for each total `n`. Bins are numbered from 1, nearest the Ruma first, except
//! where Section 4's `β_i = b_(i-1)` is named.
//!
//! Most methods here work with the *quotient* `q_i`: the number of stones in bins `i` and beyond, divided by `i`. On
//! a winning board it is a whole number (Theorem 3.2), and `q_1 = n`, `b_i = (-q_i) mod (i+1)` and
//! `q_(i+1) = q_i - ceil(q_i/(i+1))`. For `n = 15` the quotients are 15, 7, 4, 3, 2, 1, and so the bins hold 1, 2,
//! 0, 2, 4, 6.
//!
//! ```
//! use sowing::{Limits, path};
//!
//! assert_eq!(path::bins(&15u32.into()).collect::<Vec<_>>(), [1, 2, 0, 2, 4, 6]);
//! assert_eq!(path::min_stones(1_000_000, &Limits::default())?, 318_310_503_562u64.into());
//! # Ok::<(), sowing::Error>(())
//! ```

mod array;
mod board;
mod conditions;
mod growth;
mod known_bins;
mod min_stones;
mod reconstruct;
mod remainders;
mod runs;
mod sequence;

pub use array::{array, locate};
pub(crate) use board::first_empty_bin;
pub use board::{bins, boards_of_length, is_winning, period, winning_moves};
pub use conditions::{Condition, conditions};
pub use growth::{MinStonesGrowth as Growth, growth, log_spaced};
pub(crate) use known_bins::totals_with;
use min_stones::least_total;
pub use min_stones::{min_stones, min_stones_bounds, sieve};
pub use reconstruct::{Obstacle, Reconstruction, Search, reconstruct};
pub use remainders::{chinese_remainder, increasing_remainders, remainders};
pub use runs::{Run, length, runs};
pub use sequence::Sequence;

/// The farthest bin that a question about periods or congruences may name.
const FARTHEST_BIN: u64 = 1_000_000;

fn check_bin(bin: u64) -> crate::Result<()> {
    if bin == 0 {
        return Err(crate::Error::invalid("bins are numbered from 1"));
    }
    if bin > FARTHEST_BIN {
        return Err(crate::Error::too_large(format!(
            "the farthest bin that may be named here is {FARTHEST_BIN}"
        )));
    }
    Ok(())
}
