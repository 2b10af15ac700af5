//! Knuth's Tchoukaillon array, OEIS A344009: the entry at a row and column, and the row and column of a number.
//!
//! The array is the limit of arrays `A_n` with `n` columns, where `n` is called the *order*. `A_1(r, 0) = r + 1`,
//! and `A_(n+1)(qn + s, c) = A_n(q(n+1) + s + d, c - d)`, where `0 ≤ s < n`, and `d` is 1 if `s + c ≥ n` and
//! otherwise 0. An entry no longer changes once the order exceeds `row + column`, so we start there and follow the
//! recurrence down to order 1. For example, `A_4(1, 2) = A_3(2, 1) = A_2(3, 1) = A_1(7, 0) = 8`.
//!
//! Both directions take about `row + column` steps and constant memory.

use num_bigint::BigUint;
use num_integer::Integer;

use super::min_stones;
use crate::error::{Error, Result};
use crate::limits::{Limits, progress};

/// The largest `row + column` that is accepted, since the work is in proportion to that sum.
const HIGHEST_ORDER: u64 = 1_000_000_000_000;

/// The entry of the Tchoukaillon array in this row and column, both from 0.
///
/// Every positive integer is in the array once, and row 0 is `N(l)`. Other rows take `row + column` steps.
///
/// ```
/// assert_eq!(sowing::path::array(1, 2, &Default::default())?, 8u32.into());
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`] in row 0 if the column is 10^18 or more, and in any other row if `row + column` is over 10^12.
/// [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn array(row: u64, column: u64, limits: &Limits) -> Result<BigUint> {
    if row == 0 {
        return min_stones(column.saturating_add(1), limits);
    }
    let order = row.saturating_add(column);
    if order > HIGHEST_ORDER {
        return Err(Error::too_large(format!("the row and the column may add up to {HIGHEST_ORDER}")));
    }
    // The row is held as `blocks·width + rest`. In the recurrence, `width` is `n`, `blocks` is `q`, `rest` is `s`
    // and `moves_left` is `d`.
    let mut blocks = 0;
    let mut rest = row;
    let mut column = column;
    let mut meter = limits.meter();
    for width in (1..=order).rev() {
        let done = order - width;
        meter.tick(4, progress!(done, order; "went down {done} of the array's {order} orders"))?;
        (blocks, rest) = (blocks + rest / width, rest % width);
        let moves_left = u64::from(column + rest >= width);
        column -= moves_left;
        // The next row is `blocks·(width + 1) + rest + moves_left`. The next width is `width - 1`, so each block
        // leaves 2 over.
        rest += 2 * blocks + moves_left;
    }
    Ok((rest + 1).into())
}

/// The row and the column of a positive integer in the [`array()`], both from 0.
///
/// It undoes the recurrence an order at a time, in about `row + column` steps. That is of the order of `sqrt(number)`.
///
/// ```
/// assert_eq!(sowing::path::locate(8, &Default::default())?, (1, 2));
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Invalid`] if the number is 0. [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
pub fn locate(number: u64, limits: &Limits) -> Result<(u64, u64)> {
    let Some(mut row) = number.checked_sub(1) else {
        return Err(Error::invalid("the array holds the integers from 1 on, and so not 0"));
    };
    let mut column = 0;
    let mut width = 1;
    let mut meter = limits.meter();
    // Once `row + column < width`, the entry has the same row and column in every higher order.
    while row + column >= width {
        meter.tick(8, progress!(width; "went up {width} of the array's orders"))?;
        let (blocks, rest) = row.div_rem(&(width + 1));
        let moved_left = u64::from(column + rest >= width);
        row -= blocks + moved_left;
        column += moved_left;
        width += 1;
    }
    Ok((row, column))
}
