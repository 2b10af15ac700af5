//! `sowing count`

use std::borrow::Cow;
use std::io::Write;

use clap::Args;
use serde_json::{Value, json};
use sowing::count::{ByPit, Joint};
use sowing::export::{Drawing, pit_columns};
use sowing::{BigUint, Board, Limits, Shape, count, plot};

use super::draw;
use crate::args::{EndlessArgs, ExtraCountArgs, MethodArgs, PlotArgs, ScopeArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::{Failure, LIMIT_REACHED, MOST_ITEMS, Outcome};
use crate::output::{BFile, Format, Output, Table, fields, listed, write_facts, write_json, write_json_list};
use crate::values;

const EXAMPLES: &str = "\
Formats: text, json, csv, with --by-stones a bfile, and with --by-pit a picture of the means as svg or tikz

Examples:
  sowing count grid:6x6
  sowing count tree:2x3 --by-stones --plot stones.svg
  sowing count mancala:2 --max-stones 30 --by-stones --format bfile
  sowing count grid:5x5 --where r4c4=8 --where r0c1=0
  sowing count grid:4x4 --where r3c3=1..6 --edges --up-to-symmetry
  sowing count grid:4x4 --by-pit --output means.svg
  sowing count grid:4x4 --joint r2c3,r3c3
  sowing count staircase:10 --endless
  sowing count grid:3x3 --undirected --rule paths --verify
  sowing count grid:4x4 --sample 3 --seed 1";

const BY_PIT_FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv, Format::Svg, Format::Tikz];

/// How many of the combinations that never occur are listed, and about how long their lines are.
const MOST_MISSING_SHOWN: usize = 1000;
const LINE_WIDTH: usize = 80;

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
    /// Count the boards that hold each combination of stones in these pits
    #[arg(long, value_name = "PIT,PIT,…", allow_hyphen_values = true)]
    joint: Option<String>,
    #[command(flatten)]
    endless: EndlessArgs,
    #[command(flatten)]
    extra: ExtraCountArgs,
    #[command(flatten)]
    method: MethodArgs,
    /// Draw this many boards uniformly, with replacement
    #[arg(long, value_name = "K", value_parser = values::word, conflicts_with_all = ["by_stones", "by_pit", "joint", "endless"])]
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
        let mut options = self
            .extra
            .added_to(self.method.options())
            .by_pit(self.by_pit)
            .by_stones(self.by_stones || plot_out.is_some())
            .endless(self.endless.endless);
        if let Some(pits) = &self.joint {
            options = options.joint(&shape.parse_pits(pits)?);
        }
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
            |(drawn, board)| Ok(limits.check(0, || format!("drew {drawn} boards")).map(|()| board)?);
        let samples = samples.map(|boards| boards.enumerate().map(check));
        let report = Report { shape: &shape, counted: &counted, has_totals: self.by_stones, format, context };
        match (samples, format) {
            (Some(samples), Format::Json) => write_json_list(out, &report.for_json(), "samples", samples),
            (None, Format::Json) => write_json(out, &report.for_json()),
            (_, Format::Bfile) => report.bfile(out, self.scope.max_stones.as_ref(), limits),
            (_, Format::Svg | Format::Tikz) => report.picture(out),
            (Some(samples), _) => report.finish(report.samples(out, samples)?),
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
        let tables = [self.by_stones, self.by_pit, self.joint.is_some(), self.sample.is_some()];
        let tables = tables.into_iter().filter(|&is_wanted| is_wanted).count();
        // A table in CSV, or a picture, would leave out the rest of what was asked for.
        if tables > 1 || (tables == 1 && (self.extra.edges || self.extra.up_to_symmetry)) {
            return context.format(Format::ANSWER);
        }
        if self.by_stones {
            return context.format(Format::SEQUENCE);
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
            match self.counted.least() {
                None => facts["least"] = "none".into(),
                Some(least) if is_for_people && least.is_sparse() => {
                    facts["least"] = least.by_name(self.shape).into();
                }
                Some(least) => {
                    facts["least"] = least.to_string().into();
                    if is_for_people {
                        facts["pits"] = listed(self.shape.pit_names(), ", ").into();
                    }
                }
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
        draw::write(out, self.format, &Drawing::of(self.shape).means(&means))
    }

    /// Writes a term for each total from 0 to the bound on stones, or if there is none, to the last that has boards.
    fn bfile(&self, mut out: Output, bound: Option<&BigUint>, limits: &Limits) -> Outcome {
        let totals = self.counted.by_stones().unwrap_or_default();
        let last = bound.or(totals.last().map(|(stones, _)| stones)).unwrap_or(&BigUint::ZERO);
        let Some(last) = u64::try_from(last).ok().filter(|&last| last < MOST_ITEMS) else {
            return Err(Failure::endless(
                "terms",
                "lower --max-stones, or use --format csv, which leaves out the zeros",
            ));
        };
        let mut bfile = BFile::default();
        let mut totals = totals.iter().peekable();
        for total in 0..=last {
            limits.check(0, || format!("wrote {total} terms"))?;
            let boards = totals
                .next_if(|(stones, _)| *stones == total.into())
                .map_or(&BigUint::ZERO, |(_, boards)| boards);
            bfile.write(&mut out, total, boards, self.context)?;
        }
        out.finish()
    }

    fn tables(&self, mut out: Output) -> Outcome {
        let totals = self.counted.by_stones().filter(|_| self.has_totals);
        if let Some(totals) = totals {
            let rows =
                totals.iter().map(|(stones, boards)| Ok(json!([stones.to_string(), boards.to_string()])));
            out = self.table(out, ["stones", "boards"], rows)?;
        }
        if let Some(by_pit) = self.counted.by_pit() {
            out = self.pit_tables(out, by_pit)?;
        }
        if let Some(joint) = self.counted.joint() {
            out = self.joint_table(out, joint)?;
        }
        let has_table = totals.is_some() || self.counted.by_pit().is_some() || self.counted.joint().is_some();
        if has_table { self.finish(out) } else { self.summary(out) }
    }

    /// Writes a column for each pit. For people, if the first board is long and mostly zeros, it names the occupied
    /// pits instead.
    fn samples(&self, out: Output, boards: impl Iterator<Item = Outcome<Board>>) -> Outcome<Output> {
        let mut boards = boards.peekable();
        if self.format == Format::Text && matches!(boards.peek(), Some(Ok(first)) if first.is_sparse()) {
            return self.table(out, ["board"], boards.map(|board| Ok(json!([board?.by_name(self.shape)]))));
        }
        self.table(out, pit_columns(self.shape, &[]), boards.map(|board| Ok(json!(board?))))
    }

    /// Writes the joint counts, and in the text format the combinations that never occur too.
    fn joint_table(&self, out: Output, joint: &Joint) -> Outcome<Output> {
        let of_all_pits = Vec::from_iter(pit_columns(self.shape, &["boards"]));
        let mut columns = Vec::from_iter(joint.pits().iter().map(|&pit| of_all_pits[pit].clone()));
        columns.push("boards".into());
        let rows = joint.counts().iter().map(|(combination, boards)| {
            Ok(combination.iter().chain([boards]).map(BigUint::to_string).collect())
        });
        let mut out = self.table(out, columns, rows)?;
        if self.format != Format::Text || joint.counts().is_empty() {
            return Ok(out);
        }
        let mut missing = joint.missing().map(|combination| Board::from_iter(combination).to_string());
        let shown = Vec::from_iter(missing.by_ref().take(MOST_MISSING_SHOWN));
        if shown.is_empty() {
            writeln!(out, "Every combination within the pits' bounds occurs.\n")?;
            return Ok(out);
        }
        let which =
            if missing.next().is_some() { format!("The first {} of the", shown.len()) } else { "The".into() };
        writeln!(out, "{which} combinations within the pits' bounds that never occur:")?;
        let per_line = (LINE_WIDTH / (shown[shown.len() - 1].len() + 2)).max(1);
        for line in shown.chunks(per_line) {
            writeln!(out, "  {}", line.join("  "))?;
        }
        writeln!(out)?;
        Ok(out)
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
