//! Knuth's Tchoukaillon array, OEIS A344009.

use num_bigint::BigUint;
use num_integer::Integer;

use super::min_stones;
use crate::error::{Error, Result};
use crate::limits::{Limits, progress};

/// The entries are below the square of the order, and the work is in proportion to it.
const HIGHEST_ORDER: u64 = 1_000_000_000_000;

/// The entry of the Tchoukaillon array in this row and column, both from 0.
///
/// Every positive integer is in the array once, and row 0 is `N(l)`. Other rows take `row + column` steps.
///
/// ```
/// assert_eq!(sowing::path::array(1, 2, &Default::default())?, 8u32.into());
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn array(row: u64, column: u64, limits: &Limits) -> Result<BigUint> {
    if row == 0 {
        return min_stones(column.saturating_add(1), limits);
    }
    let order = row.saturating_add(column);
    if order > HIGHEST_ORDER {
        return Err(Error::too_large(format!("the row and the column may add up to {HIGHEST_ORDER}")));
    }
    // The row is `blocks·width + rest`, where `width` falls by one with each order of the recurrence.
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
        // The next row is `blocks·(width + 1) + rest + moves_left`, and the next width is two less than that factor.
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
pub fn locate(number: u64, limits: &Limits) -> Result<(u64, u64)> {
    let Some(mut row) = number.checked_sub(1) else {
        return Err(Error::invalid("the array holds the integers from 1 on, and so not 0"));
    };
    let mut column = 0;
    let mut width = 1;
    let mut meter = limits.meter();
    // Once the entry is within `width` of the corner, no higher order moves it.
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
