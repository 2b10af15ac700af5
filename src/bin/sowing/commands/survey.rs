//! `sowing survey`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use sowing::shape::RumaChoice;
use sowing::survey::{self, Row, Rows, Status};

use crate::args::{LoadingArgs, MethodArgs, ScopeArgs};
use crate::context::Context;
use crate::failure::{BAD_INPUT, Failure, LIMIT_REACHED, NO_RUMA, Outcome, code_of, say};
use crate::guard::{self, Unfinished};
use crate::output::{BFile, Claims, Format, Journal, Output, Record, Table, fields};
use crate::values::{self, Parsed};

const COLUMNS: [&str; 9] =
    ["index", "shape", "pits", "finite", "boards", "complete", "method", "status", "error"];
/// A family's name is a file's only by a rare chance, and a pattern of families may be endless.
const MOST_FAMILIES_COMPARED: usize = 100_000;

const EXAMPLES: &str = "\
Formats: text, csv, jsonl, json, bfile

--timeout applies to each shape, and the threads share --max-memory equally. A shape that fails
marks its row, and the exit code at the end is 2 if any input was bad, or else 3 if a limit was met.
With --output, rows go to FILE.partial until the survey is whole, and --resume goes on from there.

Examples:
  sowing survey 'grid:3x{1..10}'
  sowing survey 'grid:{1..5}x{i}' --format bfile
  nauty-geng -c 5 | nauty-directg -a | sowing survey - --ruma sinks --shard 0/4 --format jsonl";

/// Count the winning boards of many shapes, in parallel
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Survey {
    /// Files of one graph or many, families, either with braces like 'grid:3x{1..10}' ({i} repeats the first value), or -
    #[arg(required = true, value_name = "SHAPES")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    scope: ScopeArgs,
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

impl Survey {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        guard::leave_untimed();
        let survey = survey::Survey::new(&self.sources)?
            .loader(self.loading.loader())
            .scope(self.scope.max_stones.clone(), self.scope.known.clone())
            .options(self.method.options())
            .shard(self.shard.0, self.shard.1)?;
        let survey = context.global.timeout.into_iter().fold(survey, survey::Survey::timeout_each);
        let format =
            context.format(&[Format::Text, Format::Csv, Format::Jsonl, Format::Json, Format::Bfile])?;
        let first_index = survey.first_index().filter(|_| format == Format::Bfile);
        if format == Format::Bfile && first_index.is_none() {
            return Err(Failure::bad_input(
                "a b-file needs one family with one range that counts up by 1, in quotes like 'grid:3x{1..10}', and no --shard",
            ));
        }
        for (source, names) in self.sources.iter().zip(survey.inputs()) {
            let is_family = source.to_string_lossy().contains(':') && source.components().count() == 1;
            Claims::check_apart(
                context.output_path(),
                names.take(if is_family { MOST_FAMILIES_COMPARED } else { usize::MAX }),
            )?;
        }
        let Self { sources, loading, scope, method, shard, .. } = &self;
        let limits = (context.global.timeout, context.global.max_memory);
        let flags = format!(
            "{} {:?}",
            env!("CARGO_PKG_VERSION"),
            (format, sources, loading, scope, method, shard, limits)
        );
        let (mut rows, mut journal, done) = self.take_up(survey, &flags, context)?;

        let out = context.open_output(Unfinished::Keep)?;
        journal = journal.or_else(|| out.draft().map(|draft| Journal::beside(draft, &flags)));
        let mut sheet = match first_index {
            Some(first_index) => Sheet::BFile(out, BFile::default(), first_index),
            None => {
                let mut columns = Vec::from(COLUMNS);
                columns.extend((self.loading.ruma == Some(RumaChoice::Each)).then_some("ruma"));
                columns.extend(self.method.verify.then_some("confirmed_by"));
                Sheet::Table(
                    Table::new(out, format, columns.iter().copied())?
                        .with_least_widths(&[0, 16, 0, 0, 24, 0, 7, 8]),
                    columns,
                )
            }
        };
        let (mut written, mut failed, mut code) = (0u64, 0u64, LIMIT_REACHED);
        let mut earlier = journal.as_ref().map(Journal::records).into_iter().flatten().take(done as usize);
        loop {
            let (record, is_new) = match earlier.next() {
                Some(record) => (record, false),
                None => match rows.next().transpose()? {
                    Some(row) => (record_of(&row, context)?, true),
                    None => break,
                },
            };
            sheet.write(&record, context)?;
            journal.iter_mut().filter(|_| is_new).try_for_each(|journal| journal.add(&record))?;
            written += 1;
            if record.code > 0 {
                (failed, code) = (failed + 1, code.min(record.code));
            }
            if written >= done && !rows.is_ready() {
                journal.iter_mut().try_for_each(Journal::flush)?;
                sheet.flush()?;
            }
        }
        sheet.finish()?;
        journal.into_iter().for_each(Journal::remove);
        let why = if code == LIMIT_REACHED {
            "met a limit, which --timeout or --max-memory may raise"
        } else {
            "failed"
        };
        if failed > 0 {
            return Err(Failure::Other {
                code,
                message: format!("{failed} of {written} shapes {why}; their rows say why"),
            });
        }
        Ok(())
    }

    /// The rows that are still to come, and the journal and the number of those that an earlier run finished.
    fn take_up(
        &self,
        survey: survey::Survey,
        flags: &str,
        context: &Context,
    ) -> Outcome<(Rows, Option<Journal>, u64)> {
        if !self.resume {
            return Ok((survey.run(&context.untimed_limits)?, None, 0));
        }
        let partial =
            context.partial_path().ok_or_else(|| Failure::bad_input("--resume needs --output FILE"))?;
        let mut journal = Journal::beside(&partial, flags);
        let done = journal.resume(&partial)?;
        let mut rows = survey.skip(done).run(&context.untimed_limits)?;
        for (number, record) in (0..done).zip(journal.records()) {
            if rows.next().transpose()?.is_none_or(|row| row.fingerprint() != record.fingerprint) {
                let problem = format!("the input differs from what it was, at row {number}");
                return Err(Failure::bad_input(format!(
                    "cannot resume from {}: {problem}",
                    partial.display()
                )));
            }
        }
        context.tell("note", &format!("going on after {}", crate::output::counted(done, "row")));
        // The journal has every row of it, and it is written again from there.
        std::fs::remove_file(partial).ok();
        Ok((rows, Some(journal), done))
    }
}

/// Also tells the user what the row alone would not make plain.
fn record_of(row: &Row, context: &Context) -> Outcome<Record> {
    // A graph from a generator is no slip of anyone's, so only files are warned of.
    if !row.warnings().is_empty() && (row.name() == "-" || std::path::Path::new(row.name()).exists()) {
        context.warn(&format!("{}: ", row.name()), row.warnings());
    }
    match row.error() {
        Some(error @ sowing::Error::NoRuma { .. }) => {
            return Err(Failure::bad_input(format!("{}: {error}; {NO_RUMA}", row.name())));
        }
        Some(error @ sowing::Error::Disagreement { .. }) => say("error", &format!("{}: {error}", row.name())),
        _ => {}
    }
    let code = if matches!(row.status(), Status::Ok | Status::Infinite) {
        0
    } else {
        row.error().map_or(LIMIT_REACHED, code_of)
    };
    Ok(Record { fingerprint: row.fingerprint(), code, fields: fields(row) })
}

enum Sheet {
    Table(Table, Vec<&'static str>),
    /// With the index of its next term.
    BFile(Output, BFile, u64),
}

impl Sheet {
    fn write(&mut self, Record { code, fields, .. }: &Record, context: &Context) -> Outcome {
        let (out, bfile, index) = match self {
            Self::Table(table, columns) => return table.record(columns, fields),
            Self::BFile(out, bfile, next) => (out, bfile, std::mem::replace(next, next.saturating_add(1))),
        };
        let name = fields["shape"].as_str().unwrap_or_default();
        // A b-file has no gaps, so it ends at the first shape without a count.
        let Some(boards) = fields["boards"].as_str().filter(|_| *code == 0) else {
            say("note", &format!("the b-file ends before {name}"));
            let infinite = "the game is infinite; bound it with --max-stones K, or use --rule paths";
            let message = fields["error"].as_str().unwrap_or(infinite).into();
            return Err(Failure::Other { code: if *code == 0 { BAD_INPUT } else { *code }, message });
        };
        if fields["complete"] == false {
            writeln!(out, "# term {index} is not complete: --max-stones left winning boards out")?;
            context.tell("note", &format!("{name}: not complete: --max-stones left winning boards out"));
        }
        bfile.write(out, index, boards, context)
    }

    fn flush(&mut self) -> Outcome {
        match self {
            Self::Table(table, _) => table.flush(),
            Self::BFile(out, ..) => Ok(out.flush()?),
        }
    }

    fn finish(self) -> Outcome {
        match self {
            Self::Table(table, _) => table.finish(),
            Self::BFile(out, ..) => out.finish(),
        }
    }
}
