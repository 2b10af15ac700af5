//! `sowing cycle stats`

use std::io::Write;
use std::ops::RangeInclusive;

use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use sowing::cycle::{self, Cycle};

use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, JsonObject, Output, Table, write_json};
use crate::plot::{self, Axis, Panel, PlotArgs};
use crate::values::{self, Parsed};

const COLUMNS: [&str; 7] =
    ["vertices", "terms", "first_gap", "growth", "growth_min", "growth_max", "growth_deviation"];
const MOST_POWERS_IN_TEXT: usize = 12;

const EXAMPLES: &str = "\
Growth is the geometric mean of the ratio of successive totals, over the last four fifths of the
terms. Its least and greatest value and its standard deviation are over eight equal blocks of those.

Examples:
  sowing cycle stats 4 --terms 10000 --mod 4 --plot growth.svg
  sowing cycle stats 3..20";

/// Measure a cycle's totals: first gap, growth, density, residues and the pits played
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Stats {
    /// The number of vertices, or a range like 3..20 for a row each
    #[arg(value_name = "V", value_parser = cycles, allow_negative_numbers = true)]
    vertices: Cycles,
    /// How many totals to measure, from step 0
    #[arg(long, value_name = "K", value_parser = values::word, default_value = "10000", allow_negative_numbers = true)]
    terms: u64,
    /// Count the totals in each residue class modulo M
    #[arg(long = "mod", value_name = "M", value_parser = values::positive, allow_negative_numbers = true)]
    modulus: Option<u64>,
    #[command(flatten)]
    plot: PlotArgs,
}

#[derive(Clone)]
struct Cycles {
    cycles: Vec<Cycle>,
    is_range: bool,
}

fn cycles(text: &str) -> Parsed<Cycles> {
    let range: RangeInclusive<u64> = values::range(text)?;
    Ok(Cycles { cycles: range.map(Cycle::new).collect::<Result<_, _>>()?, is_range: text.contains("..") })
}

impl Stats {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = self.plot.open(context)?;
        if self.vertices.is_range {
            return self.write_range(out, format, plot_out, context);
        }
        let cycle = self.vertices.cycles[0];
        let stats = cycle.stats(self.terms, self.modulus, &context.limits)?;
        warn_if_early(cycle, &stats, context);
        if let Some(plot_out) = plot_out {
            plot::write(plot_out, &panels_by_step(cycle, &stats))?;
        }
        let record = self.record(cycle, &stats);
        if format == Format::Json {
            return write_json(out, &record);
        }
        let table = self.table(out, format, format == Format::Csv, [Ok(record)])?;
        if format == Format::Text { self.write_details(table.end()?, &stats) } else { table.finish() }
    }

    /// Measures a few cycles at a time, so that rows appear as they are finished.
    fn write_range(
        &self,
        out: Output,
        format: Format,
        plot_out: Option<Output>,
        context: &Context,
    ) -> Outcome {
        let measure = |&cycle: &Cycle| Ok((cycle, cycle.stats(self.terms, self.modulus, &context.limits)?));
        let groups = self.vertices.cycles.chunks(rayon::current_num_threads());
        let (mut growths, mut has_warned) = (Vec::new(), false);
        let records = groups
            .flat_map(|group| group.par_iter().map(measure).collect::<Vec<Outcome<_>>>())
            .map(|measured| {
                let (cycle, stats) = measured?;
                has_warned = has_warned || warn_if_early(cycle, &stats, context);
                growths.push((cycle, stats.growth()));
                Ok(self.record(cycle, &stats))
            });
        if format == Format::Json {
            let mut object = JsonObject::new(out, &Value::Null)?;
            object.list("rows", records)?;
            object.finish(&Value::Null)?;
        } else {
            self.table(out, format, true, records)?.finish()?;
        }
        plot_out.map_or(Ok(()), |plot_out| plot::write(plot_out, &panels_by_size(&growths)))
    }

    fn table(
        &self,
        out: Output,
        format: Format,
        has_residues: bool,
        records: impl IntoIterator<Item = Outcome<Value>>,
    ) -> Outcome<Table> {
        let columns = COLUMNS.into_iter().chain(self.modulus.filter(|_| has_residues).map(|_| "residues"));
        let mut table = Table::new(out, format, columns.clone())?;
        for record in records {
            let record = record?;
            table.row(columns.clone().map(|column| record[column].clone()).collect())?;
            table.flush()?;
        }
        Ok(table)
    }

    fn record(&self, cycle: Cycle, stats: &cycle::Stats) -> Value {
        let blocks = stats.block_growths();
        let mean = blocks.iter().sum::<f64>() / blocks.len() as f64;
        let variance = blocks.iter().map(|growth| (growth - mean).powi(2)).sum::<f64>()
            / (blocks.len() - 1).max(1) as f64;
        json!({
            "vertices": cycle.vertices(),
            "terms": self.terms,
            "first_gap": cycle.first_gap(),
            "growth": stats.growth(),
            "growth_min": blocks.iter().copied().reduce(f64::min),
            "growth_max": blocks.iter().copied().reduce(f64::max),
            "growth_deviation": variance.sqrt(),
            "growth_by_block": blocks,
            "past_first_gap": stats.is_past_first_gap(),
            "below_powers_of_ten": stats.below_powers_of_ten(),
            "modulus": self.modulus,
            "residues": stats.residues(),
            "plays": stats.plays(),
        })
    }

    fn write_details(&self, mut out: Output, stats: &cycle::Stats) -> Outcome {
        // The first few powers, and then only 10^10, 10^100 and so on.
        let is_shown = |power: usize| power <= MOST_POWERS_IN_TEXT || power == 10usize.pow(power.ilog10());
        let below =
            stats.below_powers_of_ten().iter().enumerate().skip(1).filter(|&(power, _)| is_shown(power));
        let shares = |first: u64, counts: &[u64]| {
            let all = counts.iter().sum::<u64>() as f64;
            (first..)
                .zip(counts)
                .map(|(label, &count)| json!([label, count, count as f64 / all]))
                .collect::<Vec<_>>()
        };
        let residue = format!("mod {}", self.modulus.unwrap_or(1));
        let tables = [
            (
                vec!["below", "totals"],
                below.map(|(power, count)| json!([format!("10^{power}"), count])).collect(),
            ),
            (vec![&residue, "totals", "share"], shares(0, stats.residues().unwrap_or_default())),
            (vec!["pit", "plays", "share"], shares(1, stats.plays())),
        ];
        for (columns, rows) in tables.into_iter().filter(|(_, rows)| !rows.is_empty()) {
            writeln!(out)?;
            let mut table = Table::new(out, Format::Text, columns)?;
            rows.into_iter().try_for_each(|row| table.row(row))?;
            out = table.end()?;
        }
        out.finish()
    }
}

/// Says whether it warned.
fn warn_if_early(cycle: Cycle, stats: &cycle::Stats, context: &Context) -> bool {
    if !stats.is_past_first_gap() {
        let (vertices, needed) = (cycle.vertices(), 5 * cycle.first_gap());
        let problem = format!("the {vertices}-cycle still follows the path game in the steps measured");
        context.tell(
            "warning",
            &format!("{problem}, so its growth means little; give --terms well over {needed}"),
        );
    }
    !stats.is_past_first_gap()
}

fn panels_by_step(cycle: Cycle, stats: &cycle::Stats) -> [Panel<'static>; 2] {
    let points = |height: fn(&cycle::Sample) -> f64| {
        stats.samples().iter().map(|sample| (sample.step() as f64, height(sample))).collect()
    };
    [
        Panel {
            title: format!("Growth on the {}-cycle: {:.4} a step", cycle.vertices(), stats.growth()),
            x: Axis::Linear("step"),
            y: Axis::Log("total"),
            points: points(cycle::Sample::log10_total),
            is_joined: true,
        },
        Panel {
            title: "Gaps: the distance from the total before, as a share of the total".into(),
            x: Axis::Linear("step"),
            y: Axis::Log("gap / total"),
            points: points(|sample| sample.log10_rise() - sample.log10_total()),
            is_joined: false,
        },
    ]
}

fn panels_by_size(measured: &[(Cycle, f64)]) -> [Panel<'static>; 2] {
    let panel = |title: &str, y, height: fn(&(Cycle, f64)) -> f64| Panel {
        title: title.into(),
        x: Axis::Linear("vertices"),
        y,
        points: measured.iter().map(|row| (row.0.vertices() as f64, height(row))).collect(),
        is_joined: true,
    };
    [
        panel("Growth of the totals by size of cycle", Axis::Log("growth per step − 1"), |(_, growth)| {
            (growth - 1.0).log10()
        }),
        panel("The first gap", Axis::Linear("least number that is not a total"), |(cycle, _)| {
            cycle.first_gap() as f64
        }),
    ]
}
