//! Computes the growth constant `g`, the factor by which a step multiplies the total of a typical large board.
//!
//! A step maps the pits' *shares* of the total, a point of the simplex, to new shares. We assume that this map has a
//! smooth, ergodic invariant density. Then `log g` is the mean, under that density, of the logarithm of the ratio of
//! successive totals. `docs/cycle.md` has the argument.
//!
//! The density is a symmetric function of the shares. So it is fitted by polynomials in their elementary symmetric
//! functions, and the number of those up to a given degree is bounded however many pits there are. The result is
//! numerical, and takes about a second and some tens of megabytes at most.

mod basis;
mod transfer;

use serde::{Serialize, Serializer};

use self::basis::basis;
use self::transfer::TransferOperator;
use super::Cycle;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::serialize::object;

const MOST_VERTICES: u64 = 200;
/// The most decimal places that survive the rounding errors of doubles.
const MOST_PLACES: usize = 14;
/// How many of the highest degrees must agree.
const AGREEING_DEGREES: usize = 4;

/// A cycle's growth constant. See [`Cycle::growth`].
#[derive(Debug, Clone, PartialEq)]
pub struct Growth {
    vertices: u64,
    digits: String,
    value: f64,
    degree: usize,
}

impl Growth {
    /// The constant in decimal, rounded to the last decimal place on which the fits of the highest degrees agree.
    pub fn digits(&self) -> &str {
        &self.digits
    }

    /// The estimate from the fit of the highest degree, including the digits that cannot be trusted.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The highest degree of the polynomials.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// `(1 + 1/m)^(1/m)` for `m` pits. An entropy argument, in `docs/cycle.md`, shows that the constant is at least
    /// this.
    pub fn lower_bound(&self) -> f64 {
        let share = 1.0 / (self.vertices - 1) as f64;
        (share * share.ln_1p()).exp()
    }
}

impl Serialize for Growth {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, {
            "vertices" => self.vertices,
            "growth" => self.digits,
            "lower_bound" => self.lower_bound(),
            "degree" => self.degree,
        })
    }
}

impl Cycle {
    /// The factor by which a step multiplies the total of a typical large board, for up to 200 vertices.
    ///
    /// The digits are numerical, not proved, and it is a conjecture that the empty board's orbit is typical.
    ///
    /// ```
    /// let growth = sowing::cycle::Cycle::new(3)?.growth(&Default::default())?;
    /// assert_eq!(growth.digits(), "1.23663569178746");
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] for more than 200 vertices, or if the fits agree on no digit. [`Error::Limit`] or
    /// [`Error::Cancelled`] if `limits` stop the work.
    pub fn growth(self, limits: &Limits) -> Result<Growth> {
        let vertices = self.vertices();
        let out_of_reach = || {
            let instead = format!("`cycle stats {vertices}` measures the growth on the orbit");
            Error::too_large(format!(
                "collocation reaches cycles of up to {MOST_VERTICES} vertices; {instead}"
            ))
        };
        if vertices > MOST_VERTICES {
            return Err(out_of_reach());
        }
        let basis = basis(self.pits);
        let operator = TransferOperator::new(self.pits, &basis, &limits.for_call())?;
        // Estimates of `g - 1`: first from the whole basis, and then with one degree fewer each time.
        let mut excesses = Vec::new();
        let mut size = basis.len();
        for of_degree in basis.chunk_by(|a, b| a.degree == b.degree).rev().take(AGREEING_DEGREES) {
            excesses.push(operator.mean_log_ratio(size).ok_or_else(out_of_reach)?.exp_m1());
            size -= of_degree.len();
        }
        let digits = agreed_digits(&excesses).ok_or_else(out_of_reach)?;
        let degree = basis.last().map_or(0, |last| last.degree);
        Ok(Growth { vertices, digits, value: 1.0 + excesses[0], degree })
    }
}

/// Rounds `1 + excesses[0]` to the most decimal places that stay the same when it is moved either way by twice the
/// spread of the estimates.
fn agreed_digits(excesses: &[f64]) -> Option<String> {
    let spread = excesses.iter().map(|other| (other - excesses[0]).abs()).fold(f64::EPSILON / 2.0, f64::max);
    for places in (1..=MOST_PLACES).rev() {
        let scale = 10u64.pow(places as u32);
        let rounded = |excess: f64| (excess * scale as f64).round() as u64;
        let low = rounded(excesses[0] - 2.0 * spread);
        let high = rounded(excesses[0] + 2.0 * spread);
        if low == high && low > 0 {
            return Some(format!("{}.{:0places$}", 1 + low / scale, low % scale));
        }
    }
    None
}
