//! Plots of results, as SVG. This needs the `plot` feature.
//!
//! A plot of more than 4,000 points draws only every `n`th point, so as to keep within that number.

mod panel;

use num_bigint::BigUint;

use self::panel::{Axis, Panel, draw};
use crate::big::{log10, saturating_u64};
use crate::count::Count;
use crate::cycle::{Cycle, Sample, Stats};
use crate::error::{Error, Result};

/// Lengths that span more than this factor are plotted on a log axis.
const WIDEST_LINEAR_SPAN: f64 = 1e4;

/// Plots the number of winning boards against their total of stones.
///
/// # Errors
///
/// [`Error::Invalid`] if the boards were not counted by stones, and [`Error::Write`] if the plotting library fails.
pub fn by_stones(count: &Count) -> Result<String> {
    let by_stones =
        count.by_stones().ok_or_else(|| Error::invalid("the boards were not counted by stones"))?;
    // A cycle's totals grow exponentially, so totals that are far apart get a log axis.
    let is_sparse =
        by_stones.last().is_some_and(|(stones, _)| *stones > BigUint::from(1000 * by_stones.len()));
    let across = |stones: &BigUint| if is_sparse { log10(stones) } else { saturating_u64(stones) as f64 };
    let name = count.shape.name().map_or(String::new(), |name| format!(" of {name}"));
    let known = count.scope.describe_conditions(&count.shape);
    let known = if known.is_empty() { String::new() } else { format!(" with {}", known.join(", ")) };
    let cut = if count.is_complete() { "" } else { ", up to a bound" };
    let none = if by_stones.is_empty() { ": there are none" } else { "" };
    draw(&[Panel {
        title: format!("Winning boards{name}{known} by stones{cut}{none}"),
        x: if is_sparse { Axis::Log("stones") } else { Axis::Linear("stones") },
        y: Axis::Log("winning boards"),
        points: by_stones.iter().map(|(stones, boards)| (across(stones), log10(boards))).collect(),
        is_joined: false,
    }])
}

/// Plots one cycle's totals by step, and the gaps between them.
///
/// # Errors
///
/// [`Error::Write`] if the plotting library fails.
pub fn cycle_totals(stats: &Stats) -> Result<String> {
    let points = |height: fn(&Sample) -> f64| {
        stats.samples().iter().map(|sample| (sample.step() as f64, height(sample))).collect()
    };
    draw(&[
        Panel {
            title: format!("Growth on the {}-cycle: {:.4} a step", stats.cycle().vertices(), stats.growth()),
            x: Axis::Linear("step"),
            y: Axis::Log("total"),
            points: points(Sample::log10_total),
            is_joined: true,
        },
        Panel {
            title: "Gaps: the distance from the total before, as a share of the total".into(),
            x: Axis::Linear("step"),
            y: Axis::Log("gap / total"),
            points: points(|sample| sample.log10_rise() - sample.log10_total()),
            is_joined: false,
        },
    ])
}

/// Plots the [growth](Stats::growth) and the first gap of several cycles against their number of vertices.
///
/// # Errors
///
/// [`Error::Write`] if the plotting library fails.
pub fn cycle_growths(measured: &[(Cycle, f64)]) -> Result<String> {
    let panel = |title: &str, y, height: fn(&(Cycle, f64)) -> f64| Panel {
        title: title.into(),
        x: Axis::Linear("vertices"),
        y,
        points: measured.iter().map(|row| (row.0.vertices() as f64, height(row))).collect(),
        is_joined: true,
    };
    draw(&[
        panel("Growth of the totals by size of cycle", Axis::Log("growth per step − 1"), |(_, growth)| {
            (growth - 1.0).log10()
        }),
        panel("The first gap", Axis::Linear("least number that is not a total"), |(cycle, _)| {
            cycle.first_gap() as f64
        }),
    ])
}

/// Plots pairs of a length and its [error over its length](crate::path::Growth::error_over_length), a ratio that is
/// claimed to be bounded.
///
/// # Errors
///
/// [`Error::Write`] if the plotting library fails.
pub fn path_errors(errors: &[(u64, f64)]) -> Result<String> {
    let mut points: Vec<(f64, f64)> = errors.iter().map(|&(length, error)| (length as f64, error)).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_wide =
        points.first().zip(points.last()).is_some_and(|(first, last)| last.0 > first.0 * WIDEST_LINEAR_SPAN);
    draw(&[Panel {
        title: "The error of l²/π as an estimate of N(l)".into(),
        x: if is_wide { Axis::Log("length l") } else { Axis::Linear("length l") },
        y: Axis::Linear("(N(l) − l²/π) / l"),
        points: points
            .into_iter()
            .map(|(length, error)| (if is_wide { length.log10() } else { length }, error))
            .collect(),
        is_joined: false,
    }])
}
