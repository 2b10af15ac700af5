//! Builds the affine map of the steps that many leading bits decide, by composing maps that are built from about
//! half as many bits.
//!
//! This recursion speeds up Lehmer's method in the way that the half-gcd does: see Schönhage, "Schnelle Berechnung
//! von Kettenbruchentwicklungen" (Acta Informatica 1, 1971).

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use super::words::{LEADING_BITS, WordAffineMap};
use crate::big::Multiplier;
use crate::error::Result;
use crate::limits::{Limits, Progress};

/// A value's *trusted* bits are those above its possible error. Fewer than this are not worth building another map
/// from.
const FEWEST_USEFUL_BITS: u64 = 48;
/// Values with fewer bits than this are not halved. Their map is composed directly from [`WordAffineMap`]s.
const BITS_TO_HALVE: u64 = 12 * LEADING_BITS;

/// An affine map on the pits. Each row has a coefficient for each pit and then a constant.
struct BigAffineMap {
    rows: Vec<Vec<BigInt>>,
    steps: u64,
}

impl From<WordAffineMap> for BigAffineMap {
    fn from(map: WordAffineMap) -> Self {
        let rows = map.rows().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
        Self { rows, steps: map.steps }
    }
}

impl BigAffineMap {
    /// After this map, each approximate value is wrong by less than two to this power.
    fn error_bits(&self) -> u64 {
        let norm = |row: &Vec<BigInt>| row.iter().map(BigInt::abs).sum::<BigInt>();
        self.rows.iter().map(|row| norm(row).bits()).max().unwrap_or(0) + 1
    }
}

/// Builds and applies the affine maps of many steps, within limits.
pub(crate) struct MapBuilder<'a> {
    pub(crate) multiplier: &'a mut Multiplier,
    pub(crate) limits: &'a Limits,
    pub(crate) progress: &'a dyn Fn() -> Progress,
}

impl MapBuilder<'_> {
    /// Takes the steps that the bits above `shift` decide, up to `most_steps`.
    pub(super) fn advance(&mut self, pits: &mut [BigUint], shift: u64, most_steps: u64) -> Result<u64> {
        let leading = pits.iter().map(|stones| (stones >> shift).into()).collect();
        let Some(map) = self.build(leading, most_steps)? else { return Ok(0) };
        let whole = pits.iter_mut().map(|stones| std::mem::take(stones).into()).collect();
        let constant = pits.len();
        for ((pit, row), linear) in pits.iter_mut().zip(&map.rows).zip(self.linear_part(&map, whole)) {
            (_, *pit) = (linear + &row[constant]).into_parts();
        }
        Ok(map.steps)
    }

    /// The map of the steps that these leading bits decide, if they decide any.
    fn build(&mut self, mut values: Vec<BigInt>, most_steps: u64) -> Result<Option<BigAffineMap>> {
        let given_bits = longest(&values);
        if given_bits <= LEADING_BITS {
            let values = values.iter().filter_map(BigInt::to_i128).collect();
            return Ok(WordAffineMap::from_leading_bits(values, most_steps).map(BigAffineMap::from));
        }
        // Two matrices are transformed at once, and a transform takes up to 16 bytes for each byte of a number.
        self.limits.poll_for(values.len().pow(2) * (64 + 4 * given_bits as usize), self.progress)?;

        let is_halved = given_bits >= BITS_TO_HALVE;
        let piece_bits = if is_halved { given_bits / 2 } else { LEADING_BITS };
        let mut whole: Option<BigAffineMap> = None;
        loop {
            let error_bits = whole.as_ref().map_or(2, BigAffineMap::error_bits);
            let steps_left = most_steps - whole.as_ref().map_or(0, |map| map.steps);
            let trusted_bits = longest(&values).saturating_sub(error_bits);
            if steps_left == 0 || trusted_bits < FEWEST_USEFUL_BITS || error_bits > 2 * given_bits {
                return Ok(whole);
            }
            let is_last = is_halved && trusted_bits < given_bits / 4 * 3;
            // Shifting out at least the error bits leaves an error of at most 1 from them, and 1 more from rounding.
            // So the leading bits are again within 2 of the truth.
            let shift = error_bits + if is_last { 0 } else { trusted_bits.saturating_sub(piece_bits) };
            let leading = values.iter().map(|value| value >> shift).collect();
            let Some(piece) = self.build(leading, steps_left)? else { return Ok(whole) };
            if is_last {
                return Ok(Some(self.compose(whole, piece)));
            }
            values = self.linear_part(&piece, values);
            whole = Some(self.compose(whole, piece));
        }
    }

    /// Applies a map to some values, leaving out its constants.
    fn linear_part(&mut self, map: &BigAffineMap, values: Vec<BigInt>) -> Vec<BigInt> {
        let column: Vec<Vec<BigInt>> = values.into_iter().map(|value| vec![value]).collect();
        self.multiplier.multiply(&map.rows, &column).into_iter().flatten().collect()
    }

    fn compose(&mut self, earlier: Option<BigAffineMap>, later: BigAffineMap) -> BigAffineMap {
        let Some(earlier) = earlier else { return later };
        let constant = earlier.rows.len();
        let mut rows = self.multiplier.multiply(&later.rows, &earlier.rows);
        for (row, later_row) in rows.iter_mut().zip(&later.rows) {
            row[constant] += &later_row[constant];
        }
        BigAffineMap { rows, steps: earlier.steps + later.steps }
    }
}

fn longest(values: &[BigInt]) -> u64 {
    values.iter().map(BigInt::bits).max().unwrap_or(0)
}
