//! `sowing survey`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use sowing::shape::{FileFormat, RumaChoice, Warning};
use sowing::survey::{self, Row, Rows, Status};

use crate::args::{EndlessArgs, ExtraCountArgs, LoadingArgs, MethodArgs, ScopeArgs};
use crate::context::Context;
use crate::failure::{BAD_INPUT, Failure, LIMIT_REACHED, NO_RUMA, Outcome, code_of, say};
use crate::guard;
use crate::input::display_name;
use crate::output::{
    BFile, Claims, Flags, Format, Journal, Output, Record, Table, cannot_resume, counted, fields,
};
use crate::values::{self, Parsed};

/// How many names from a pattern of families are compared with the output file. Such a pattern may be practically
/// endless, and a family is very seldom the name of a file too.
const MOST_FAMILIES_COMPARED: usize = 100_000;

const EXAMPLES: &str = "\
Formats: text, csv, jsonl, json, bfile

--timeout applies to each shape, and the threads share --max-memory equally. A shape that fails
marks its row, and the exit code at the end is 2 if any input was bad, or else 3 if a limit was met.
With --output, rows go to FILE.partial until the survey is whole, and --resume goes on from there.
A b-file lists the boards, or with --edges the edges, with --up-to-symmetry the classes, or with --least the least totals.

Examples:
  sowing survey 'grid:3x{1..10}'
  sowing survey 'grid:{1..5}x{i}' --format bfile
  sowing survey 'staircase:{1..6}' --edges --up-to-symmetry
  sowing survey 'staircase:{1..6}' --endless --format bfile
  sowing survey 'mancala:{1..3}' --max-stones 6 --by-stones --format csv
  sowing survey 'grid:{2..8}x{i}' --where 'r{i-1}c{i-1}=1..' --least --format bfile
  nauty-geng -c 5 | nauty-directg -a | sowing survey - --ruma sinks --shard 0/4 --format jsonl";

/// Count the winning boards of many shapes, in parallel
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct SurveyCommand {
    /// Files of one graph or many, families, either with braces like 'grid:3x{1..10}' ({i} repeats the first value, and {i+1} or {i-1} shifts it, in --where too), or -
    #[arg(required = true, value_name = "SHAPES")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    scope: ScopeArgs,
    /// Count the boards of each total too
    #[arg(long)]
    by_stones: bool,
    /// Give the least total under --where, as `reconstruct` finds it, in place of the count
    #[arg(long, requires = "known", conflicts_with_all = ["by_stones", "edges", "up_to_symmetry", "method", "verify"])]
    least: bool,
    #[command(flatten)]
    endless: EndlessArgs,
    #[command(flatten)]
    extra: ExtraCountArgs,
    #[command(flatten)]
    method: MethodArgs,
    /// Take only the shapes whose index, from 0, is I modulo N, as nauty's res/mod does
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "0/1")]
    shard: (u64, u64),
    /// Go on from FILE.partial, if a survey with the same shapes and flags left one
    #[arg(long)]
    resume: bool,
}

fn shard(text: &str) -> Parsed<(u64, u64)> {
    let (residue, modulus) = text.split_once('/').ok_or("write it like 0/4")?;
    Ok((values::word(residue)?, values::word(modulus)?))
}

impl SurveyCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        guard::leave_untimed();
        let format =
            context.format(&[Format::Text, Format::Csv, Format::Jsonl, Format::Json, Format::Bfile])?;
        let survey = self.survey(format, context)?;
        self.check_inputs_are_not_the_output(&survey, context)?;
        let first_index = survey.first_index().filter(|_| format == Format::Bfile);

        let mut journal = self.journal(format, context)?;
        let done = journal.as_ref().map_or(0, Journal::rows);
        let known = Vec::from_iter(older_records(journal.as_ref())?.map(|record| record.holds_for()));
        let finished = done.max(known.len() as u64);
        let mut older = older_records(journal.as_ref())?.skip(values::item_count(done));
        let mut rows = survey.skip(done).skip_known(known).run(&context.untimed_limits)?;
        if let Some(journal) = journal.as_ref().filter(|_| self.resume) {
            check_same_input(journal, &mut rows)?;
            context.tell("note", &format!("going on after {}", counted(finished, "row")));
        }
        let out = match (context.output_file(), &journal) {
            (Some(target), Some(journal)) => journal.open_draft(&target)?,
            _ => context.open_output()?,
        };

        let mut writer = self.row_writer(out, format, first_index)?;
        let mut tally = Tally::default();
        if let Some(journal) = &journal {
            for record in journal.records()? {
                writer.write(&record, context)?;
                tally.add(&record);
            }
            if tally.written != done {
                return Err(cannot_resume(journal.draft(), "its record changed while it was being read"));
            }
        }
        let mut last_source = PathBuf::new();
        loop {
            if tally.written > 0 && !rows.is_ready() {
                journal.iter_mut().try_for_each(Journal::flush)?;
                writer.flush()?;
            }
            let Some(row) = rows.next().transpose()? else { break };
            let still_right = older.next().and_then(|record| still_right(record, &row, context));
            tell_how_it_was_read(&row, &mut last_source, context);
            let record = still_right.map_or_else(|| record_of(&row), Ok)?;
            writer.write(&record, context)?;
            journal.iter_mut().try_for_each(|journal| journal.add(&record))?;
            tally.add(&record);
        }
        writer.finish()?;
        journal.into_iter().try_for_each(Journal::finish)?;
        tally.outcome()
    }

    fn survey(&self, format: Format, context: &Context) -> Outcome<survey::Survey> {
        let mut survey = survey::Survey::new(&self.sources)?
            .loader(self.loading.loader())
            .scope(self.scope.max_stones.clone(), self.scope.known.clone())
            .options(
                self.extra
                    .added_to(self.method.options())
                    .endless(self.endless.endless)
                    .by_stones(self.by_stones),
            )
            .least(self.least)
            .shard(self.shard.0, self.shard.1)?;
        if let Some(timeout) = context.global.timeout {
            survey = survey.timeout_each(timeout);
        }
        if format != Format::Bfile {
            return Ok(survey);
        }
        if survey.first_index().is_none() {
            return Err(Failure::bad_input(
                "a b-file needs one family with one range that counts up by 1, in quotes like 'grid:3x{1..10}', and no --shard",
            ));
        }
        if self.by_stones {
            return Err(Failure::bad_input(
                "a survey's b-file has one term for each shape; for one by stones, use `count --by-stones --format bfile`",
            ));
        }
        if self.extra.edges && self.extra.up_to_symmetry {
            return Err(Failure::bad_input(
                "a b-file has one sequence, so it takes --edges or --up-to-symmetry, and not both",
            ));
        }
        Ok(survey.one_graph_each())
    }

    fn check_inputs_are_not_the_output(&self, survey: &survey::Survey, context: &Context) -> Outcome {
        for (source, names) in self.sources.iter().zip(survey.inputs()) {
            let is_family = source.to_string_lossy().contains(':') && source.components().count() == 1;
            let compared = if is_family { MOST_FAMILIES_COMPARED } else { usize::MAX };
            Claims::check_apart(context.output_path(), names.take(compared))?;
        }
        Ok(())
    }

    /// Starts or resumes the survey's journal. There is none if the output is not a file.
    fn journal(&self, format: Format, context: &Context) -> Outcome<Option<Journal>> {
        let mut flags = Flags::default();
        flags.set("format", format);
        flags.set("shapes", &self.sources);
        flags.set("shard", self.shard);
        flags.set("by-stones", self.by_stones);
        flags.set("least", self.least);
        flags.set("endless", self.endless.endless);
        flags.set("timeout", context.global.timeout);
        flags.set("max-memory", context.global.max_memory);
        self.loading.record_in(&mut flags);
        self.scope.record_in(&mut flags);
        self.method.record_in(&mut flags);
        self.extra.record_in(&mut flags);
        match context.output_file() {
            Some(target) if self.resume => {
                Journal::resume(&target, &flags, |note| context.tell("note", &note)).map(Some)
            }
            Some(target) => Journal::start(&target, &flags).map(Some),
            None if self.resume => Err(Failure::bad_input("--resume needs --output FILE")),
            None => Ok(None),
        }
    }

    /// Starts writing the rows: as a b-file that starts at `first_index` if that is given, and otherwise as a table.
    fn row_writer(&self, out: Output, format: Format, first_index: Option<u64>) -> Outcome<RowWriter> {
        if let Some(first_index) = first_index {
            let term = match self.extra {
                _ if self.least => "least_stones",
                ExtraCountArgs { edges: true, .. } => "edges",
                ExtraCountArgs { up_to_symmetry: true, .. } => "classes",
                _ => "boards",
            };
            return Ok(RowWriter::BFile { out, bfile: BFile::default(), next_index: first_index, term });
        }
        let mut columns = vec!["index", "shape", "pits", "finite"];
        columns.extend(if self.least { &["feasible", "least_stones"][..] } else { &["boards"] });
        columns.extend(self.extra.edges.then_some("edges"));
        if self.extra.up_to_symmetry {
            columns.extend(["classes", "symmetries"]);
        }
        if !self.least {
            columns.extend(["complete", "method"]);
        }
        columns.extend(["status", "error"]);
        columns.extend((self.loading.ruma == Some(RumaChoice::Each)).then_some("ruma"));
        columns.extend(self.method.verify.then_some("confirmed_by"));
        columns.extend(self.endless.endless.then_some("endless"));
        columns.extend(self.by_stones.then_some("by_stones"));
        let table = Table::new(out, format, columns.iter().copied())?;
        let widths = Vec::from_iter(columns.iter().map(|column| least_width(column)));
        Ok(RowWriter::Table(table.with_least_widths(&widths), columns))
    }
}

fn least_width(column: &str) -> usize {
    match column {
        "shape" => 16,
        "boards" | "edges" | "classes" => 24,
        "method" => 7,
        "status" => 8,
        _ => 0,
    }
}

/// Takes from `rows` as many as the journal has, and checks that each has the same fingerprint as before.
fn check_same_input(journal: &Journal, rows: &mut Rows) -> Outcome {
    for (number, record) in journal.records()?.enumerate() {
        if rows.next().transpose()?.is_none_or(|row| row.fingerprint() != record.fingerprint) {
            let why = format!("the input differs from what it was, at row {number}");
            return Err(cannot_resume(journal.draft(), &why));
        }
    }
    Ok(())
}

fn older_records(journal: Option<&Journal>) -> Outcome<impl Iterator<Item = Record> + use<>> {
    Ok(journal.map(Journal::older_records).transpose()?.into_iter().flatten())
}

/// An earlier release's record of a row, unless the row has had to be counted again.
fn still_right(older: Record, row: &Row, context: &Context) -> Option<Record> {
    if older.holds_for() == Some(row.fingerprint()) {
        return Some(older);
    }
    context
        .tell("note", &format!("{} is counted again, since the earlier row may not hold for it", row.name()));
    None
}

/// Tells the user how the first graph of each file that is not RON was read, and shows the row's warnings.
fn tell_how_it_was_read(row: &Row, last_source: &mut PathBuf, context: &Context) {
    let source = row.source();
    if let Some(reading) = row.reading().filter(|_| source != last_source) {
        let which = if source == row.name() { "" } else { "the first graph of " };
        context.tell("note", &format!("read {which}{} as {reading}", display_name(source)));
        *last_source = source.into();
    }
    if row.warnings().is_empty() {
        return;
    }
    // A pit that reaches no Ruma is not a typing mistake if the shape is a family or comes from a generator.
    let is_generated =
        row.reading().is_some_and(|reading| reading.format() == FileFormat::Graph6) || is_family(source);
    let mut warnings = row.warnings().to_vec();
    warnings.retain(|warning| !is_generated || matches!(warning, Warning::Interpreted { .. }));
    context.warn(&format!("{}: ", row.name()), &warnings);
}

fn is_family(source: &Path) -> bool {
    source != "-" && !source.exists()
}

/// The journal's record of a row. A graph with no Ruma ends the survey, and a disagreement between methods is
/// reported at once.
fn record_of(row: &Row) -> Outcome<Record> {
    match row.error() {
        Some(error @ sowing::Error::NoRuma { .. }) => {
            return Err(Failure::bad_input(format!("{}: {error}; {NO_RUMA}", row.name())));
        }
        Some(error @ sowing::Error::Disagreement { .. }) => say("error", &format!("{}: {error}", row.name())),
        _ => {}
    }
    let code = match row.status() {
        Status::Ok | Status::Infinite => 0,
        _ => row.error().map_or(LIMIT_REACHED, code_of),
    };
    Ok(Record { fingerprint: row.fingerprint(), code, fields: fields(row) })
}

#[derive(Default)]
struct Tally {
    written: u64,
    failed: u64,
    /// The lowest exit code of a row that failed, which is the gravest.
    code: Option<u8>,
}

impl Tally {
    fn add(&mut self, record: &Record) {
        self.written += 1;
        if record.code > 0 {
            self.failed += 1;
            self.code = Some(self.code.map_or(record.code, |code| code.min(record.code)));
        }
    }

    fn outcome(self) -> Outcome {
        let Self { written, failed, code: Some(code) } = self else { return Ok(()) };
        let why = match code {
            LIMIT_REACHED => "met a limit, which --timeout or --max-memory may raise",
            _ => "failed",
        };
        Err(Failure::Other {
            code,
            message: format!("{failed} of {written} shapes {why}; their rows say why"),
        })
    }
}

enum RowWriter {
    Table(Table, Vec<&'static str>),
    BFile {
        out: Output,
        bfile: BFile,
        next_index: u64,
        /// The column whose values are the terms of the b-file.
        term: &'static str,
    },
}

impl RowWriter {
    fn write(&mut self, Record { code, fields, .. }: &Record, context: &Context) -> Outcome {
        let (out, bfile, next_index, term) = match self {
            Self::Table(table, columns) => return table.record(columns, fields),
            Self::BFile { out, bfile, next_index, term } => (out, bfile, next_index, *term),
        };
        let index = std::mem::replace(next_index, next_index.saturating_add(1));
        let name = fields["shape"].as_str().unwrap_or_default();
        // A b-file has no gaps, so it ends at the first shape without a count.
        let Some(value) = fields[term].as_str().filter(|_| *code == 0) else {
            say("note", &format!("the b-file ends before {name}"));
            let infinite = "the game is infinite; bound it with --max-stones K, or use --rule paths";
            let no_term =
                if term == "least_stones" { "no winning board fits the known pits" } else { infinite };
            let message = fields["error"].as_str().unwrap_or(no_term).into();
            return Err(Failure::Other { code: if *code == 0 { BAD_INPUT } else { *code }, message });
        };
        if fields["complete"] == false {
            writeln!(out, "# term {index} is not complete: --max-stones left winning boards out")?;
            context.tell("note", &format!("{name}: not complete: --max-stones left winning boards out"));
        }
        bfile.write(out, index, value, context)
    }

    fn flush(&mut self) -> Outcome {
        match self {
            Self::Table(table, _) => table.flush(),
            Self::BFile { out, .. } => Ok(out.flush()?),
        }
    }

    fn finish(self) -> Outcome {
        match self {
            Self::Table(table, _) => table.finish(),
            Self::BFile { out, .. } => out.finish(),
        }
    }
}
