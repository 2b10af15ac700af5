//! Shades for the pits, from pale at the least mean to deep at the greatest.

use crate::error::{Error, Result};
use crate::shape::Shape;

/// The two ends of the scale, as red, green and blue. Dark text can be read on both.
pub(super) const PALEST: [u8; 3] = [255, 249, 232];
pub(super) const DEEPEST: [u8; 3] = [232, 110, 38];
pub(super) const LEGEND_TITLE: &str = "mean stones";
/// The number of sample shades in a legend, which are at equal steps.
const SWATCHES: u32 = 5;

#[derive(Debug, Clone)]
pub(super) struct Shading {
    /// The mean stones in each pit.
    means: Vec<f64>,
    least: f64,
    greatest: f64,
}

/// How a mean is shown.
pub(super) struct Shade {
    pub(super) label: String,
    /// How much of [`DEEPEST`] is mixed with [`PALEST`].
    pub(super) percent: u32,
}

impl Shading {
    pub(super) fn new(means: &[f64]) -> Self {
        let least = means.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let greatest = means.iter().copied().reduce(f64::max).unwrap_or(0.0);
        Self { means: means.to_vec(), least, greatest }
    }

    pub(super) fn check_fits(&self, shape: &Shape) -> Result<()> {
        let given = self.means.len();
        let pits = shape.pit_count();
        if given != pits {
            return Err(Error::invalid(format!(
                "a mean is needed for each of {pits} pits, and there are {given}"
            )));
        }
        if !self.means.iter().all(|mean| (0.0..f64::INFINITY).contains(mean)) {
            return Err(Error::invalid("a mean to be drawn must be finite, and not negative"));
        }
        Ok(())
    }

    /// The shade of a pit, or `None` for a Ruma.
    pub(super) fn of_vertex(&self, vertex: usize) -> Option<Shade> {
        self.means.get(vertex).map(|&mean| self.shade(mean))
    }

    /// The shades of the legend, from the least mean to the greatest.
    pub(super) fn legend(&self) -> Vec<Shade> {
        let swatches = if self.least < self.greatest { SWATCHES } else { 1 };
        let step = (self.greatest - self.least) / f64::from(SWATCHES - 1);
        (0..swatches).map(|swatch| self.shade(self.least + step * f64::from(swatch))).collect()
    }

    fn shade(&self, mean: f64) -> Shade {
        let span = self.greatest - self.least;
        let share = if span > 0.0 { (mean - self.least) / span } else { 0.0 };
        let label = if mean < 1e4 { format!("{mean:.2}") } else { format!("{mean:.2e}") };
        Shade { label, percent: (100.0 * share).round() as u32 }
    }
}

impl Shade {
    /// The colour in hexadecimal, as in `#fff9e8`.
    pub(super) fn colour(&self) -> String {
        let mix = |channel: usize| {
            (u32::from(PALEST[channel]) * (100 - self.percent) + u32::from(DEEPEST[channel]) * self.percent)
                / 100
        };
        format!("#{:02x}{:02x}{:02x}", mix(0), mix(1), mix(2))
    }
}
