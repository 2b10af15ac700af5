//! Parsers for the values of arguments.

use std::ops::RangeInclusive;
use std::time::Duration;

use sowing::{BigUint, parse_number};

/// The result of parsing an argument. The error is boxed, so that a limit from the library keeps its type on its way
/// through clap.
pub(crate) type Parsed<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub(crate) fn big(text: &str) -> Parsed<BigUint> {
    Ok(parse_number(text)?)
}

/// Reads a number that fits in 64 bits. A larger one is reported as a limit, with exit code 3, and not as bad input.
pub(crate) fn word(text: &str) -> Parsed<u64> {
    u64::try_from(big(text)?).map_err(|_| PastLimit(format!("{text} is more than 2^64 - 1")).into())
}

pub(crate) fn positive(text: &str) -> Parsed<u64> {
    Some(word(text)?).filter(|&value| value > 0).ok_or_else(|| "it must be at least 1".into())
}

#[derive(Debug, thiserror::Error)]
#[error("size limit reached: {0}")]
pub(crate) struct PastLimit(String);

/// Reads `A..B`, with both ends included, or one number.
pub(crate) fn range(text: &str) -> Parsed<RangeInclusive<u64>> {
    Ok(sowing::parse_range(text)?)
}

/// Reads two numbers in the form `A=B`.
pub(crate) fn pair(text: &str) -> Parsed<(u64, u64)> {
    let (left, right) = text.split_once('=').ok_or("write two numbers with = between them, as in 3=1")?;
    Ok((word(left)?, word(right)?))
}

// The bytesize and humantime crates refuse some of what these take, such as `1e9` bytes and a time with no unit.
pub(crate) fn bytes(text: &str) -> Parsed<u64> {
    let (amount, unit) = with_unit(text).ok_or("write a size like 500MB or 2GiB")?;
    let (prefix, base) = match unit.strip_suffix("ib") {
        Some(prefix) => (prefix, 1024f64),
        None => unit.strip_suffix('b').map_or((unit.as_str(), 1024.0), |prefix| (prefix, 1000.0)),
    };
    let power = ["", "k", "m", "g", "t"]
        .iter()
        .position(|&known| known == prefix)
        .ok_or("the units are B, kB, MB, GB, TB and KiB to TiB")?;
    Ok((amount * base.powi(power as i32)) as u64)
}

pub(crate) fn duration(text: &str) -> Parsed<Duration> {
    let (amount, unit) = with_unit(text).ok_or("write a time like 30, 30s, 5m or 2h")?;
    let seconds = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" | "sec" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        "d" => 86400.0,
        _ => return Err("the units are ms, s, m, h and d".into()),
    };
    Duration::try_from_secs_f64(amount * seconds)
        .map_err(|_| "that is too long; leave the flag out for no limit".into())
}

fn with_unit(text: &str) -> Option<(f64, String)> {
    let amount = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = text.trim()[amount.len()..].to_lowercase();
    let whole = || parse_number(amount).ok()?.to_string().parse().ok();
    let amount: f64 = amount.trim().parse().ok().or_else(whole)?;
    (amount > 0.0 && amount.is_finite()).then_some((amount, unit))
}

/// Converts a count to the `usize` that iterators take. It saturates, since on a 32-bit machine a cast would wrap
/// round.
pub(crate) fn item_count(count: u64) -> usize {
    usize::try_from(count).unwrap_or(usize::MAX)
}
