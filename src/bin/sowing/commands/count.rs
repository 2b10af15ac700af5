//! `sowing count`

use std::io::Write;

use clap::Args;
use serde_json::{Value, json};
use sowing::export::pit_columns;
use sowing::{Board, Shape, count, plot};

use crate::args::{MethodArgs, PlotArgs, ScopeArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::{Failure, LIMIT_REACHED, Outcome};
use crate::output::{Format, Output, Table, fields, listed, write_facts, write_json, write_json_list};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  sowing count grid:6x6
  sowing count tree:2x3 --by-stones --plot stones.svg
  sowing count grid:5x5 --where r4c4=8 --where r0c1=0
  sowing count grid:3x3 --undirected --rule paths --verify
  sowing count grid:4x4 --sample 3 --seed 1";

/// Count the winning boards without listing them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct CountCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    scope: ScopeArgs,
    /// Count the boards of each total too
    #[arg(long)]
    by_stones: bool,
    #[command(flatten)]
    method: MethodArgs,
    /// Draw this many boards uniformly, with replacement
    #[arg(long, value_name = "K", value_parser = values::word, conflicts_with = "by_stones")]
    sample: Option<u64>,
    /// The seed for --sample
    #[arg(long, value_name = "S", value_parser = values::word, requires = "sample", default_value = "0")]
    seed: u64,
    #[command(flatten)]
    plot: PlotArgs,
}

impl CountCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let scope = self.scope.scope(&shape)?;
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = context.open_plot(&self.plot)?;
        let options = self.method.options().by_stones(self.by_stones || plot_out.is_some());
        let limits = &context.limits;
        let (samples, counted) = match self.sample {
            Some(wanted) => {
                let boards = count::winning_boards(&shape, &scope, &options, limits)?;
                (
                    Some(boards.sample(self.seed, limits)?.take(wanted as usize)),
                    boards.to_count(&options, limits)?,
                )
            }
            None => (None, count::count(&shape, &scope, &options, limits)?),
        };
        if let Some(plot_out) = plot_out {
            plot_out.finish_with(&plot::by_stones(&counted)?)?;
        }

        // A second count may have used up the time, and the first is still to be shown.
        let limits = if counted.why_unconfirmed().is_some() { &context.untimed_limits } else { limits };
        let check =
            |(drawn, board)| Ok(limits.check(0, || format!("drew {drawn} boards")).map(|()| json!(board))?);
        let samples = samples.map(|boards| boards.enumerate().map(check));
        let by_stones = counted.by_stones().filter(|_| self.by_stones);
        let counted = if by_stones.is_some() && format == Format::Json {
            counted.clone()
        } else {
            counted.without_totals()
        };
        let report = Report { shape: &shape, counted: &counted, format, context };
        match (samples, by_stones) {
            (Some(samples), _) if format == Format::Json => {
                write_json_list(out, &counted, "samples", samples)
            }
            _ if format == Format::Json => write_json(out, &counted),
            (Some(samples), _) => report.with_rows(out, pit_columns(&shape, &[]), samples),
            (_, Some(totals)) => {
                let rows =
                    totals.iter().map(|(stones, boards)| Ok(json!([stones.to_string(), boards.to_string()])));
                report.with_rows(out, vec!["stones".into(), "boards".into()], rows)
            }
            _ => report.alone(out),
        }?;
        match counted.why_unconfirmed() {
            Some(why) => Err(Failure::Other {
                code: LIMIT_REACHED,
                message: format!("the count is unconfirmed, since no independent method finished: {why}"),
            }),
            None => Ok(()),
        }
    }
}

/// A count as text or CSV.
struct Report<'a> {
    shape: &'a Shape,
    counted: &'a count::Count,
    format: Format,
    context: &'a Context,
}

impl Report<'_> {
    fn alone(&self, out: Output) -> Outcome {
        let mut facts = fields(self.counted);
        let is_for_people = self.format == Format::Text;
        facts.as_object_mut().and_then(|facts| facts.shift_remove("pits"));
        if facts.get("least").is_some() {
            facts["least"] = self.counted.least().map_or("none".into(), Board::to_string).into();
            if is_for_people {
                facts["pits"] = listed(self.shape.pit_names(), ", ").into();
            }
        }
        if is_for_people && self.counted.why_unconfirmed().is_some() {
            facts["confirmed_by"] = "nothing: unconfirmed".into();
        }
        write_facts(out, self.format, &facts)
    }

    fn with_rows(
        &self,
        out: Output,
        columns: Vec<String>,
        mut rows: impl Iterator<Item = Outcome<Value>>,
    ) -> Outcome {
        let mut table = Table::new(out, self.format, columns)?;
        rows.try_for_each(|row| table.row(row?))?;
        if self.format == Format::Csv {
            self.context.note_if_cut_short(self.counted.is_complete());
            return table.finish();
        }
        let mut out = table.end()?;
        writeln!(out)?;
        self.alone(out)
    }
}
