//! Plots as SVG, for `--plot`.

use std::ops::Range;
use std::path::PathBuf;

use clap::Args;
use plotters::coord::Shift;
use plotters::prelude::*;
use sowing::BigUint;
use sowing::export::printable;

use crate::context::Context;
use crate::failure::{Failure, Outcome, SYSTEM_FAILED};
use crate::output::Output;

const PANEL_SIZE: (u32, u32) = (820, 400);
const LINE: RGBColor = RGBColor(0x1f, 0x6f, 0xb2);
const MOST_TICKS: usize = 11;
const LONG_LABEL: f64 = 1e7;
const MOST_POINTS: usize = 4000;
const MOST_DOTS_ON_A_LINE: usize = 150;

#[derive(Args)]
pub(crate) struct PlotArgs {
    /// Also draw a plot, as SVG, in this file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
}

impl PlotArgs {
    pub(crate) fn open(&self, context: &mut Context) -> Outcome<Option<Output>> {
        let is_other_format =
            |path: &&PathBuf| path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg"));
        if let Some(path) = self.plot.as_ref().filter(is_other_format) {
            return Err(Failure::bad_input(format!(
                "a plot is SVG, so {} should end in .svg",
                path.display()
            )));
        }
        self.plot.as_deref().map(|path| context.open_file(path, Output::replacing)).transpose()
    }
}

/// On a log axis the points are logarithms, so their values may lie far beyond a double's range.
#[derive(Clone, Copy)]
pub(crate) enum Axis<'a> {
    Linear(&'a str),
    Log(&'a str),
}

pub(crate) struct Panel<'a> {
    pub(crate) title: String,
    pub(crate) x: Axis<'a>,
    pub(crate) y: Axis<'a>,
    pub(crate) points: Vec<(f64, f64)>,
    pub(crate) is_joined: bool,
}

/// The logarithm of a number of any size.
pub(crate) fn log10(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    (u64::try_from(value >> dropped).unwrap_or(u64::MAX) as f64).log10()
        + dropped as f64 * std::f64::consts::LOG10_2
}

/// Draws the panels one above another.
pub(crate) fn write(out: Output, panels: &[Panel<'_>]) -> Outcome {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (PANEL_SIZE.0, PANEL_SIZE.1 * panels.len() as u32))
        .into_drawing_area();
    let drawn = area
        .split_evenly((panels.len(), 1))
        .iter()
        .zip(panels)
        .try_for_each(|(area, panel)| panel.draw(area));
    let drawn = drawn.and_then(|()| area.present());
    drawn.map_err(|error| Failure::Other {
        code: SYSTEM_FAILED,
        message: format!("cannot draw the plot: {error}"),
    })?;
    drop(area);
    out.finish_with(&svg)
}

impl Panel<'_> {
    fn draw(
        &self,
        area: &DrawingArea<SVGBackend<'_>, Shift>,
    ) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let finite = self.points.iter().copied().filter(|(x, y)| x.is_finite() && y.is_finite());
        let points: Vec<(f64, f64)> =
            finite.step_by(self.points.len().div_ceil(MOST_POINTS).max(1)).collect();
        let (across, ticks_across) = self.x.extent(points.iter().map(|point| point.0));
        let (up, ticks_up) = self.y.extent(points.iter().map(|point| point.1));
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(area)
            .caption(shortened(&self.title), ("sans-serif", 20))
            .margin(14)
            .margin_right(40)
            .x_label_area_size(46)
            .y_label_area_size(96)
            .build_cartesian_2d(across, up)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.12))
            .label_style(("sans-serif", 16))
            .x_desc(self.x.title())
            .y_desc(self.y.title())
            .x_labels(ticks_across)
            .y_labels(ticks_up)
            .x_label_formatter(&|value| self.x.tick(*value))
            .y_label_formatter(&|value| self.y.tick(*value))
            .draw()?;
        if self.is_joined {
            chart.draw_series(LineSeries::new(points.iter().copied(), LINE.stroke_width(2)))?;
        }
        if !self.is_joined || points.len() <= MOST_DOTS_ON_A_LINE {
            let radius = if points.len() <= MOST_DOTS_ON_A_LINE { 3 } else { 1 };
            chart.draw_series(points.iter().map(|&point| Circle::new(point, radius, LINE.filled())))?;
        }
        Ok(())
    }
}

impl Axis<'_> {
    fn title(self) -> String {
        match self {
            Self::Linear(title) => title.into(),
            Self::Log(title) => format!("{title} (log scale)"),
        }
    }

    /// The range to show, and the most ticks on it. A log axis gets no more than its powers of ten.
    fn extent(self, values: impl Iterator<Item = f64> + Clone) -> (Range<f64>, usize) {
        let (mut low, mut high) =
            (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(0.0));
        let mut ticks = MOST_TICKS;
        if matches!(self, Self::Log(_)) || low == high {
            (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
            ticks = ticks.min((high - low) as usize + 1);
        }
        if matches!(self, Self::Linear(_)) && high.abs() >= LONG_LABEL {
            // Fewer leave room for every digit, and none falls between whole numbers.
            ticks = (MOST_TICKS / 2).min((high - low) as usize + 1);
        }
        let margin = (high - low) * 0.03;
        (low - margin..high + margin, ticks)
    }

    fn tick(self, value: f64) -> String {
        match self {
            Self::Log(_) if value.round() == 0.0 => "1".into(),
            Self::Log(_) => format!("10{}", superscript(value.round() as i64)),
            Self::Linear(_) if value.abs() >= LONG_LABEL => {
                let (short, whole) = (format!("{:e}", value.round()), format!("{value:.0}"));
                if short.len() < whole.len() { short } else { whole }
            }
            Self::Linear(_) => format!("{}", (value * 1e6).round() / 1e6 + 0.0),
        }
    }
}

fn superscript(exponent: i64) -> String {
    let raised =
        |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    exponent.to_string().chars().map(raised).collect()
}

fn shortened(title: &str) -> String {
    let title = printable(title);
    title.char_indices().nth(80).map_or(title.to_string(), |(end, _)| format!("{}…", &title[..end]))
}
