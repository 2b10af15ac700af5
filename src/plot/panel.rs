//! Draws panels of points with plotters.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::prelude::*;

use crate::error::Error;
use crate::messages::printable;

const PANEL_SIZE: (u32, u32) = (820, 400);
const LINE: RGBColor = RGBColor(0x1f, 0x6f, 0xb2);
const MOST_TICKS: usize = 11;
const LONG_LABEL: f64 = 1e7;
const MOST_POINTS: usize = 4000;
const MOST_DOTS_ON_A_LINE: usize = 150;

/// An axis, with its title. For a log axis the caller gives logarithms to base 10, so the values that they stand for
/// may lie far beyond the range of an `f64`.
#[derive(Clone, Copy)]
pub(super) enum Axis<'a> {
    Linear(&'a str),
    Log(&'a str),
}

pub(super) struct Panel<'a> {
    pub(super) title: String,
    pub(super) x: Axis<'a>,
    pub(super) y: Axis<'a>,
    pub(super) points: Vec<(f64, f64)>,
    pub(super) is_joined: bool,
}

/// Draws the panels one above another.
pub(super) fn draw(panels: &[Panel<'_>]) -> crate::Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (PANEL_SIZE.0, PANEL_SIZE.1 * panels.len() as u32))
        .into_drawing_area();
    let drawn = area
        .split_evenly((panels.len(), 1))
        .iter()
        .zip(panels)
        .try_for_each(|(area, panel)| panel.draw(area));
    let drawn = drawn.and_then(|()| area.present());
    drawn.map_err(|error| Error::Write { source: std::io::Error::other(error.to_string()) })?;
    drop(area);
    Ok(svg)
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

    /// The range to show, and the most ticks to put on it. A log axis has ticks only at powers of ten.
    fn extent(self, values: impl Iterator<Item = f64> + Clone) -> (Range<f64>, usize) {
        let mut low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let mut high = values.reduce(f64::max).unwrap_or(0.0);
        let mut ticks = MOST_TICKS;
        if matches!(self, Self::Log(_)) || low == high {
            (low, high) = (low.floor(), high.ceil().max(low.floor() + 1.0));
            ticks = ticks.min((high - low) as usize + 1);
        }
        if matches!(self, Self::Linear(_)) && high.abs() >= LONG_LABEL {
            // Use fewer ticks, so that long labels fit and no tick falls between whole numbers.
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
                let short = format!("{:e}", value.round());
                let whole = format!("{value:.0}");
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
