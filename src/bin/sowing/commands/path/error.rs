//! `sowing path error`

use std::ops::RangeInclusive;

use clap::Args;
use sowing::{path, plot};

use crate::args::PlotArgs;
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, Table, fields};
use crate::values;

const COLUMNS: [&str; 5] = ["length", "stones", "error", "error_over_length", "pi_estimate"];
const MOST_ROWS: u64 = 10_000_000;

/// Tabulate N(l) - l²/π, accurately at any length
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path error 1..20\n  sowing path error 10^3..10^9 --points 7 --plot error.svg"
)]
pub(crate) struct PathErrorCommand {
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

impl PathErrorCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = context.open_plot(&self.plot)?;
        let lengths = self.ranges.iter().map(|range| self.lengths(range)).collect::<Outcome<Vec<_>>>()?;
        let mut table = Table::new(out, format, COLUMNS)?;
        let mut points = Vec::new();
        for length in lengths.into_iter().flatten() {
            let growth = path::growth(length, &context.limits)?;
            table.record(&COLUMNS, &fields(&growth))?;
            points.extend(plot_out.is_some().then_some((length, growth.error_over_length())));
        }
        if let Some(plot_out) = plot_out {
            plot_out.finish_with(&plot::path_errors(&points)?)?;
        }
        table.finish()
    }

    fn lengths(&self, range: &RangeInclusive<u64>) -> Outcome<Vec<u64>> {
        let first = *range.start();
        let last = *range.end();
        if first == 0 {
            return Err(Failure::bad_input("lengths start at 1"));
        }
        if self.points.unwrap_or((last - first) / self.step) >= MOST_ROWS {
            return Err(Failure::too_large(format!(
                "a range may give up to {MOST_ROWS} rows; thin it out with --points K or --step D"
            )));
        }
        Ok(match self.points {
            Some(points) => path::log_spaced(range.clone(), points as u32),
            None => range.clone().step_by(self.step as usize).collect(),
        })
    }
}
