//! Plays many large boards down to small ones side by side, always starting a turn at the fullest pit.
//!
//! The loop has no branches, so that the compiler can give each board one element of a vector register. Vector units
//! cannot divide integers, so the stones are held as doubles. They are whole numbers far below 2^53, so the
//! arithmetic is exact.

use std::array::from_fn;
use std::hint::select_unpredictable as select;

use fearless_simd::{Level, dispatch};

pub(super) const BOARDS_AT_ONCE: usize = 32;
pub(super) const MOST_STONES: u64 = 100_000_000_000_000;
/// A board whose fullest pit holds less than this is small.
const SMALL: f64 = 400.0;
/// Adding this and taking it away rounds to the nearest whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Plays the boards with `first`, `first + 1`, … stones in every pit. Returns for each the small board that whole
/// turns led to, or `None` if a turn lost.
pub(super) fn descend<const PITS: usize>(first: u64) -> [Option<[u64; PITS]>; BOARDS_AT_ONCE] {
    let mut pits = [from_fn(|board| (first + board as u64) as f64); PITS];
    // Where the last stone fell on each board. The position `PITS` is the Ruma, where every turn ends.
    let mut landings = [PITS as f64; BOARDS_AT_ONCE];
    dispatch!(Level::new(), _simd => while sow(&mut pits, &mut landings) {});
    from_fn(|board| (landings[board] == PITS as f64).then(|| from_fn(|pit| pits[pit][board] as u64)))
}

/// Lifts one pit and sows it on each board that is neither small nor lost. Returns whether there was any such board.
#[inline(always)]
fn sow<const PITS: usize>(
    pits: &mut [[f64; BOARDS_AT_ONCE]; PITS],
    landings: &mut [f64; BOARDS_AT_ONCE],
) -> bool {
    let ruma = PITS as f64;
    let vertices = PITS as f64 + 1.0;
    let mut sown = 0u64;
    for (board, landing) in landings.iter_mut().enumerate() {
        let is_new_turn = *landing == ruma;
        let mut from = 0.0;
        let mut lifted = 0.0;
        for (pit, stones) in pits.iter().enumerate() {
            let is_chosen = is_new_turn & (stones[board] > lifted) | (*landing == pit as f64);
            (from, lifted) = (select(is_chosen, pit as f64, from), select(is_chosen, stones[board], lifted));
        }
        let goes_on = lifted >= select(is_new_turn, SMALL, 2.0);
        // This is `floor(lifted / vertices)`. Subtracting `PITS / 2` first leaves the quotient at least
        // `1/(2·vertices)` from a tie in rounding, which is far more than the error of the product.
        let laps = ((lifted - ruma / 2.0) * vertices.recip() + ROUNDER) - ROUNDER;
        let rest = lifted - laps * vertices;
        for (pit, stones) in pits.iter_mut().enumerate() {
            let distance = from - pit as f64 + select(from > pit as f64, 0.0, vertices);
            let kept = select(from == pit as f64, 0.0, stones[board]);
            stones[board] = select(goes_on, kept + laps + select(distance <= rest, 1.0, 0.0), stones[board]);
        }
        *landing = select(goes_on, from - rest + select(rest > from, vertices, 0.0), *landing);
        sown |= u64::from(goes_on);
    }
    sown != 0
}
