//! `sowing path error`

use std::ops::RangeInclusive;

use clap::Args;
use serde_json::json;
use sowing::path;

use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, Table};
use crate::plot::{self, Axis, Panel, PlotArgs};
use crate::values;

pub(super) const PI_PLACES: u8 = 20;
const MOST_ROWS: u64 = 10_000_000;
/// Lengths that span more than this factor are plotted on a log axis.
const WIDEST_LINEAR_SPAN: f64 = 1e4;

/// Tabulate N(l) - l²/π, accurately at any length
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path error 1..20\n  sowing path error 10^3..10^9 --points 7 --plot error.svg"
)]
pub(crate) struct Error {
    /// Lengths, or ranges like 1..1000 with both ends included
    #[arg(required = true, value_name = "RANGE", value_parser = values::range, allow_negative_numbers = true)]
    ranges: Vec<RangeInclusive<u64>>,
    /// Take every D-th length of a range
    #[arg(long, value_name = "D", value_parser = values::positive, default_value = "1")]
    step: u64,
    /// Take this many lengths from a range, evenly spaced on a log scale
    #[arg(long, value_name = "K", value_parser = values::positive, conflicts_with = "step")]
    points: Option<u64>,
    #[command(flatten)]
    plot: PlotArgs,
}

impl Error {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = self.plot.open(context)?;
        let lengths = self.ranges.iter().map(|range| self.lengths(range)).collect::<Outcome<Vec<_>>>()?;
        let mut table =
            Table::new(out, format, ["length", "stones", "error", "error_over_length", "pi_estimate"])?;
        let mut points = Vec::new();
        for length in lengths.into_iter().flatten() {
            let growth = path::growth(length, &context.limits)?;
            let relative = growth.error() / length as f64;
            table.row(json!([
                length.to_string(),
                growth.min_stones().to_string(),
                growth.error_decimal(6),
                relative,
                growth.pi_estimate(PI_PLACES)
            ]))?;
            points.extend(plot_out.is_some().then_some((length as f64, relative)));
        }
        if let Some(plot_out) = plot_out {
            plot::write(plot_out, &[panel(points)])?;
        }
        table.finish()
    }

    fn lengths(&self, range: &RangeInclusive<u64>) -> Outcome<Vec<u64>> {
        let (first, last) = (*range.start(), *range.end());
        if first == 0 {
            return Err(Failure::bad_input("lengths start at 1"));
        }
        if self.points.unwrap_or((last - first) / self.step) >= MOST_ROWS {
            return Err(Failure::too_large(format!(
                "a range may give up to {MOST_ROWS} rows; thin it out with --points K or --step D"
            )));
        }
        let Some(points) = self.points else {
            return Ok(range.clone().step_by(self.step as usize).collect());
        };
        let (low, high) = ((first as f64).log10(), (last as f64).log10());
        let inner =
            |point: u64| 10f64.powf(low + (high - low) * point as f64 / (points - 1) as f64).round() as u64;
        let mut lengths: Vec<u64> = (1..points - 1)
            .map(|point| inner(point).clamp(first, last))
            .chain((points > 1).then_some(first))
            .chain([last])
            .collect();
        lengths.sort_unstable();
        lengths.dedup();
        Ok(lengths)
    }
}

/// The error is claimed to be `O(l)`, so it is shown over `l`.
fn panel(mut points: Vec<(f64, f64)>) -> Panel<'static> {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_wide =
        points.first().zip(points.last()).is_some_and(|(first, last)| last.0 > first.0 * WIDEST_LINEAR_SPAN);
    Panel {
        title: "The error of l²/π as an estimate of N(l)".into(),
        x: if is_wide { Axis::Log("length l") } else { Axis::Linear("length l") },
        y: Axis::Linear("(N(l) − l²/π) / l"),
        points: points
            .into_iter()
            .map(|(length, error)| (if is_wide { length.log10() } else { length }, error))
            .collect(),
        is_joined: false,
    }
}
