//! The board `b(n)` as arithmetic runs, and so its length `L(n)`, in about `1.9 n^(1/3)` steps and constant memory.
//!
//! With `s = ceil(q_i/(i+1))`, bin `i` holds `b_i = s(i+1) - q_i`, and `q_(i+1) = q_i - s`. So while `s` stays the
//! same, each bin holds `2s` more than the one before. That lasts as long as `b_i ≤ i`, so one division finds where
//! the run ends. For example, `b(15) = (1, 2, 0, 2, 4, 6)` ends with the run 0, 2, 4, 6, in which `s = 1`.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::error::{Error, Result};
use crate::limits::{Limits, progress};
use crate::serialize::{Decimal, object};

/// Beyond this there are more than 10^12 runs.
const MOST_STONES: u128 = 10u128.pow(36);

/// Neighbouring bins whose stones form an arithmetic progression.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Run {
    first_bin: u64,
    length: u64,
    first_stones: u64,
    difference: u64,
}

impl Serialize for Run {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "first_bin" => Decimal(self.first_bin),
            "length" => Decimal(self.length),
            "first_stones" => Decimal(self.first_stones),
            "difference" => Decimal(self.difference),
        })
    }
}

impl Run {
    /// The bin of the run that is nearest the Ruma.
    pub fn first_bin(&self) -> u64 {
        self.first_bin
    }

    /// The number of bins in the run, which is at least one.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// The stones in the first bin of the run.
    pub fn first_stones(&self) -> u64 {
        self.first_stones
    }

    /// How many more stones each bin has than the one before, or 0 in a run of one bin.
    pub fn difference(&self) -> u64 {
        self.difference
    }
}

/// `b(n)` as runs, lazily and in constant memory, for `n` up to 10^36.
///
/// ```
/// let last = sowing::path::runs(&15u32.into())?.last().unwrap();
/// assert_eq!((last.first_bin(), last.length(), last.first_stones(), last.difference()), (3, 4, 0, 2));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`] if there are more than 10^36 stones.
pub fn runs(stones: &BigUint) -> Result<impl Iterator<Item = Run> + use<>> {
    let mut quotient = u128::try_from(stones)
        .ok()
        .filter(|&stones| stones <= MOST_STONES)
        .ok_or_else(|| Error::too_large("the far end of a board is within reach for up to 10^36 stones"))?;
    let mut bin = 1u64;
    Ok(std::iter::from_fn(move || {
        // With `q - 1 = (s - 1)(i + 1) + spare`, bin `i` holds `i - spare`. Each further bin of the run has `2s - 1`
        // less to spare.
        let below = quotient.checked_sub(1)?;
        let (step, spare) = match u64::try_from(below) {
            Ok(word) => (u128::from(word / (bin + 1)) + 1, word % (bin + 1)),
            Err(_) => (below / u128::from(bin + 1) + 1, (below % u128::from(bin + 1)) as u64),
        };
        let mut run = Run { first_bin: bin, length: 1, first_stones: bin - spare, difference: 0 };
        if 2 * step - 1 > u128::from(spare) {
            quotient -= step;
        } else {
            run.difference = 2 * step as u64;
            run.length += spare / (run.difference - 1);
            quotient -= u128::from(step as u64) * u128::from(run.length);
        }
        bin += run.length;
        Some(run)
    }))
}

/// `L(n)`, the farthest bin of `b(n)` that holds a stone. About `1.9 n^(1/3)` steps, for `n` up to 10^36.
///
/// # Errors
///
/// [`Error::Limit`] if there are more than 10^36 stones. [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop
/// the work.
pub fn length(stones: &BigUint, limits: &Limits) -> Result<u64> {
    let mut length = 0;
    let mut meter = limits.meter();
    for run in runs(stones)? {
        meter.tick(8, progress!(length; "reached bin {length}"))?;
        length += run.length;
    }
    Ok(length)
}
