//! `sowing cycle stats`

use std::io::Write;
use std::ops::RangeInclusive;

use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use sowing::cycle::{self, Cycle};
use sowing::plot;

use crate::args::PlotArgs;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output, Table, fields, write_json, write_json_list};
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
pub(crate) struct CycleStatsCommand {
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

impl CycleStatsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = context.open_plot(&self.plot)?;
        if self.vertices.is_range {
            return self.write_range(out, format, plot_out, context);
        }
        let cycle = self.vertices.cycles[0];
        let stats = cycle.stats(self.terms, self.modulus, &context.limits)?;
        warn_if_early(cycle, &stats, context);
        if let Some(plot_out) = plot_out {
            plot_out.finish_with(&plot::cycle_totals(&stats)?)?;
        }
        let record = fields(&stats);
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
        let mut growths = Vec::new();
        let mut has_warned = false;
        let records = groups
            .flat_map(|group| group.par_iter().map(measure).collect::<Vec<Outcome<_>>>())
            .map(|measured| {
                let (cycle, stats) = measured?;
                has_warned = has_warned || warn_if_early(cycle, &stats, context);
                growths.push((cycle, stats.growth()));
                Ok(fields(&stats))
            });
        if format == Format::Json {
            write_json_list(out, &Value::Null, "rows", records)?;
        } else {
            self.table(out, format, true, records)?.finish()?;
        }
        plot_out.map_or(Ok(()), |plot_out| plot_out.finish_with(&plot::cycle_growths(&growths)?))
    }

    fn table(
        &self,
        out: Output,
        format: Format,
        has_residues: bool,
        records: impl IntoIterator<Item = Outcome<Value>>,
    ) -> Outcome<Table> {
        let columns: Vec<&str> =
            COLUMNS.into_iter().chain(self.modulus.filter(|_| has_residues).map(|_| "residues")).collect();
        let mut table = Table::new(out, format, columns.iter().copied())?;
        for record in records {
            table.record(&columns, &record?)?;
            table.flush()?;
        }
        Ok(table)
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

/// Warns if the measured steps start before the cycle's first gap, and returns whether it did.
fn warn_if_early(cycle: Cycle, stats: &cycle::Stats, context: &Context) -> bool {
    if !stats.is_past_first_gap() {
        let vertices = cycle.vertices();
        let needed = 5 * cycle.first_gap();
        let problem = format!("the {vertices}-cycle still follows the path game in the steps measured");
        context.tell(
            "warning",
            &format!("{problem}, so its growth means little; give --terms well over {needed}"),
        );
    }
    !stats.is_past_first_gap()
}
