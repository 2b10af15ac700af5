//! Many large boards played down to small ones side by side, always starting a turn at the fullest pit.
//!
//! Vector units divide no integers, so the stones are doubles. All are whole numbers far below 2^53, so exact.

use std::array::from_fn;
use std::hint::select_unpredictable as select;

use fearless_simd::{Level, dispatch};

pub(super) const LANES: usize = 32;
pub(super) const MOST_STONES: u64 = 100_000_000_000_000;
/// A board whose fullest pit holds less than this is small.
const SMALL: f64 = 400.0;
/// Adding this and taking it away rounds to the nearest whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// For each of the next numbers of stones in every pit, a small board that whole turns lead to, unless one lost.
pub(super) fn descend<const PITS: usize>(first: u64) -> [Option<[u64; PITS]>; LANES] {
    let mut pits = [from_fn(|lane| (first + lane as u64) as f64); PITS];
    // The position `PITS` is the Ruma, where every turn ends.
    let mut landings = [PITS as f64; LANES];
    dispatch!(Level::new(), _simd => while sow(&mut pits, &mut landings) {});
    from_fn(|lane| (landings[lane] == PITS as f64).then(|| from_fn(|pit| pits[pit][lane] as u64)))
}

/// Sows once on each board that is neither small nor lost, and says whether there was one.
#[inline(always)]
fn sow<const PITS: usize>(pits: &mut [[f64; LANES]; PITS], landings: &mut [f64; LANES]) -> bool {
    let ruma = PITS as f64;
    let vertices = PITS as f64 + 1.0;
    let mut sown = 0u64;
    for (lane, landing) in landings.iter_mut().enumerate() {
        let is_new_turn = *landing == ruma;
        let mut from = 0.0;
        let mut lifted = 0.0;
        for (pit, stones) in pits.iter().enumerate() {
            let is_chosen = is_new_turn & (stones[lane] > lifted) | (*landing == pit as f64);
            (from, lifted) = (select(is_chosen, pit as f64, from), select(is_chosen, stones[lane], lifted));
        }
        let goes_on = lifted >= select(is_new_turn, SMALL, 2.0);
        // The shift leaves the quotient at least `1/(2·vertices)` from a tie, far more than the product's error.
        let laps = ((lifted - ruma / 2.0) * vertices.recip() + ROUNDER) - ROUNDER;
        let rest = lifted - laps * vertices;
        for (pit, stones) in pits.iter_mut().enumerate() {
            let distance = from - pit as f64 + select(from > pit as f64, 0.0, vertices);
            let kept = select(from == pit as f64, 0.0, stones[lane]);
            stones[lane] = select(goes_on, kept + laps + select(distance <= rest, 1.0, 0.0), stones[lane]);
        }
        *landing = select(goes_on, from - rest + select(rest > from, vertices, 0.0), *landing);
        sown |= u64::from(goes_on);
    }
    sown != 0
}
