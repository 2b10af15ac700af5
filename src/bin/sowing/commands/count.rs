//! `sowing count`

use std::borrow::Cow;
use std::io::Write;

use clap::Args;
use serde_json::{Value, json};
use sowing::count::ByPit;
use sowing::export::{Drawing, pit_columns};
use sowing::{BigUint, Board, Shape, count, plot};

use crate::args::{ExtraCountArgs, MethodArgs, PlotArgs, ScopeArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::{Failure, LIMIT_REACHED, Outcome};
use crate::output::{Format, Output, Table, fields, listed, write_facts, write_json, write_json_list};
use crate::values;

const EXAMPLES: &str = "\
Formats: text, json, csv, and with --by-pit a picture of the means as svg or tikz

Examples:
  sowing count grid:6x6
  sowing count tree:2x3 --by-stones --plot stones.svg
  sowing count grid:5x5 --where r4c4=8 --where r0c1=0
  sowing count grid:4x4 --where r3c3=1..6 --edges --up-to-symmetry
  sowing count grid:4x4 --by-pit --output means.svg
  sowing count grid:3x3 --undirected --rule paths --verify
  sowing count grid:4x4 --sample 3 --seed 1";

const BY_PIT_FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv, Format::Svg, Format::Tikz];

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
    /// Count, for each pit, the boards that hold each number of stones there
    #[arg(long)]
    by_pit: bool,
    #[command(flatten)]
    extra: ExtraCountArgs,
    #[command(flatten)]
    method: MethodArgs,
    /// Draw this many boards uniformly, with replacement
    #[arg(long, value_name = "K", value_parser = values::word, conflicts_with_all = ["by_stones", "by_pit"])]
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
        let format = self.format(context)?;
        let out = context.open_output()?;
        let plot_out = context.open_plot(&self.plot)?;
        let options = self
            .extra
            .added_to(self.method.options())
            .by_pit(self.by_pit)
            .by_stones(self.by_stones || plot_out.is_some());
        let limits = &context.limits;
        let (samples, counted) = match self.sample {
            Some(wanted) => {
                let boards = count::winning_boards(&shape, &scope, &options, limits)?;
                (
                    Some(boards.sample(self.seed, limits)?.take(values::item_count(wanted))),
                    boards.to_count(&options, limits)?,
                )
            }
            None => (None, count::count(&shape, &scope, &options, limits)?),
        };
        if let Some(plot_out) = plot_out {
            plot_out.finish_with(&plot::by_stones(&counted)?)?;
        }

        // The second count of `--verify` may have used up the time, and the first count must still be shown.
        let limits = if counted.why_unconfirmed().is_some() { &context.untimed_limits } else { limits };
        let check =
            |(drawn, board)| Ok(limits.check(0, || format!("drew {drawn} boards")).map(|()| json!(board))?);
        let samples = samples.map(|boards| boards.enumerate().map(check));
        let report = Report { shape: &shape, counted: &counted, has_totals: self.by_stones, format, context };
        match (samples, format) {
            (Some(samples), Format::Json) => write_json_list(out, &report.for_json(), "samples", samples),
            (None, Format::Json) => write_json(out, &report.for_json()),
            (_, Format::Svg | Format::Tikz) => report.picture(out),
            (Some(samples), _) => report.finish(report.table(out, pit_columns(&shape, &[]), samples)?),
            (None, _) => report.tables(out),
        }?;
        match counted.why_unconfirmed() {
            Some(why) => Err(Failure::Other {
                code: LIMIT_REACHED,
                message: format!("the count is unconfirmed, since no independent method finished: {why}"),
            }),
            None => Ok(()),
        }
    }

    fn format(&self, context: &Context) -> Outcome<Format> {
        let has_table = self.by_stones || self.by_pit || self.sample.is_some();
        let has_two_tables = self.by_stones && self.by_pit;
        // A table in CSV, or a picture, would leave out the rest of what was asked for.
        if has_two_tables || (has_table && (self.extra.edges || self.extra.up_to_symmetry)) {
            return context.format(Format::ANSWER);
        }
        context.format(if self.by_pit { BY_PIT_FORMATS } else { Format::TABLE })
    }
}

/// A count, and how it is to be written.
struct Report<'a> {
    shape: &'a Shape,
    counted: &'a count::Count,
    /// Whether to write the counts by total. They may have been computed only for a plot.
    has_totals: bool,
    format: Format,
    context: &'a Context,
}

impl Report<'_> {
    fn summary(&self, out: Output) -> Outcome {
        let mut facts = fields(&self.counted.without_totals().without_by_pit());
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

    fn for_json(&self) -> Cow<'_, count::Count> {
        if self.has_totals { Cow::Borrowed(self.counted) } else { Cow::Owned(self.counted.without_totals()) }
    }

    fn picture(&self, out: Output) -> Outcome {
        if *self.counted.boards() == BigUint::ZERO {
            return Err(Failure::bad_input(
                "no winning board meets the conditions, so there are no means to draw",
            ));
        }
        let Some(means) = self.counted.by_pit().and_then(ByPit::means) else {
            return Err(Failure::too_large("a mean to be drawn may be up to 10^308"));
        };
        self.context.note_if_cut_short(self.counted.is_complete());
        let drawing = Drawing::of(self.shape).means(&means);
        out.finish_with(&if self.format == Format::Tikz { drawing.to_tikz()? } else { drawing.to_svg()? })
    }

    fn tables(&self, mut out: Output) -> Outcome {
        let totals = self.counted.by_stones().filter(|_| self.has_totals);
        if let Some(totals) = totals {
            let rows =
                totals.iter().map(|(stones, boards)| Ok(json!([stones.to_string(), boards.to_string()])));
            out = self.table(out, ["stones", "boards"], rows)?;
        }
        match self.counted.by_pit() {
            Some(by_pit) => self.finish(self.pit_tables(out, by_pit)?),
            None if totals.is_some() => self.finish(out),
            None => self.summary(out),
        }
    }

    /// Writes the counts by pit, and in the text format a table of the means too.
    fn pit_tables(&self, out: Output, by_pit: &ByPit) -> Outcome<Output> {
        let rows = self.shape.pit_names().zip(by_pit.counts()).flat_map(|(pit, counts)| {
            counts
                .iter()
                .map(move |(stones, boards)| Ok(json!([pit, stones.to_string(), boards.to_string()])))
        });
        let out = self.table(out, ["pit", "stones", "boards"], rows)?;
        match by_pit.means().filter(|_| self.format == Format::Text) {
            Some(means) => {
                self.table(out, ["pit", "mean"], self.shape.pit_names().zip(means).map(|row| Ok(json!(row))))
            }
            None => Ok(out),
        }
    }

    fn table(
        &self,
        out: Output,
        columns: impl IntoIterator<Item = impl Into<String>>,
        mut rows: impl Iterator<Item = Outcome<Value>>,
    ) -> Outcome<Output> {
        let mut table = Table::new(out, self.format, columns)?;
        rows.try_for_each(|row| table.row(row?))?;
        let mut out = table.end()?;
        if self.format == Format::Text {
            writeln!(out)?;
        }
        Ok(out)
    }

    /// Writes the summary after the tables, except in CSV, which can hold only one table.
    fn finish(&self, out: Output) -> Outcome {
        if self.format == Format::Csv {
            self.context.note_if_cut_short(self.counted.is_complete());
            return out.finish();
        }
        self.summary(out)
    }
}
