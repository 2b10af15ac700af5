//! `sowing survey`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use sowing::shape::RumaChoice;
use sowing::survey::{self, Row, Rows, Status};

use crate::args::{LoadingArgs, MethodArgs, ScopeArgs};
use crate::context::Context;
use crate::failure::{Failure, LIMIT_REACHED, Outcome, code_of, say};
use crate::guard::{self, Unfinished};
use crate::output::{BFile, Claims, Format, Output, Table, fields};
use crate::values::{self, Parsed};

const COLUMNS: [&str; 9] =
    ["index", "shape", "pits", "finite", "boards", "complete", "method", "status", "error"];
/// A family's name is a file's only by a rare chance, and a pattern of families may be endless.
const MOST_FAMILIES_COMPARED: usize = 100_000;

const EXAMPLES: &str = "\
Formats: text, csv, jsonl, json, bfile

--timeout applies to each shape, and the threads share --max-memory equally. A shape that fails
marks its row, and the exit code at the end is 2 if any input was bad, or else 3 if a limit was met.
With --output, rows go to FILE.partial until the survey is whole.

Examples:
  sowing survey 'grid:3x{1..10}'
  sowing survey 'grid:{1..5}x{i}' --format bfile
  nauty-geng -c 5 | nauty-directg -a | sowing survey - --ruma sinks --shard 0/4 --format jsonl";

/// Count the winning boards of many shapes, in parallel
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Survey {
    /// Files, families, either with braces like 'grid:3x{1..10}' ({i} repeats the first value), or - for digraph6 lines
    #[arg(required = true, value_name = "SHAPES")]
    sources: Vec<PathBuf>,
    /// The Rumas of each digraph6 line: sinks, or vertex numbers like 0 or 0,3
    #[arg(long)]
    ruma: Option<RumaChoice>,
    #[command(flatten)]
    loading: LoadingArgs,
    #[command(flatten)]
    scope: ScopeArgs,
    #[command(flatten)]
    method: MethodArgs,
    /// Take only the shapes whose index, from 0, is I modulo N, as nauty's res/mod does
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "0/1")]
    shard: (u64, u64),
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
            .scope(self.scope.max_stones, self.scope.known)
            .options(self.method.options())
            .shard(self.shard.0, self.shard.1)?;
        let survey = context.global.timeout.into_iter().fold(survey, survey::Survey::timeout_each);
        match (self.sources.iter().any(|source| source == "-"), &self.ruma) {
            (true, None) => {
                return Err(Failure::bad_input(
                    "digraph6 does not mark Rumas; give --ruma sinks or --ruma 0",
                ));
            }
            (false, Some(_)) => {
                return Err(Failure::bad_input("--ruma is for digraph6 lines on standard input"));
            }
            _ => {}
        }
        let survey = self.ruma.into_iter().fold(survey, survey::Survey::rumas);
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
        let out = context.open_output(Unfinished::Keep)?;
        let rows = survey.run(&context.untimed_limits)?;
        match first_index {
            Some(first_index) => write_bfile(out, rows, first_index, context),
            None => {
                let columns: Vec<&str> =
                    COLUMNS.into_iter().chain(self.method.verify.then_some("confirmed_by")).collect();
                let table = Table::new(out, format, columns.iter().copied())?
                    .with_least_widths(&[0, 16, 0, 0, 24, 0, 7, 8]);
                write_table(table, &columns, rows, context)
            }
        }
    }
}

/// A graph from a generator is no slip of anyone's, so only files are warned of.
fn warn_of(row: &Row, context: &Context) {
    if !row.warnings().is_empty() && std::path::Path::new(row.name()).exists() {
        context.warn(&format!("{}: ", row.name()), row.warnings());
    }
}

fn write_table(mut table: Table, columns: &[&str], mut rows: Rows, context: &Context) -> Outcome {
    let (mut written, mut failed, mut code) = (0u64, 0u64, LIMIT_REACHED);
    while let Some(row) = rows.next().transpose()? {
        warn_of(&row, context);
        table.record(columns, &fields(&row))?;
        written += 1;
        if !matches!(row.status(), Status::Ok | Status::Infinite) {
            (failed, code) = (failed + 1, code.min(row.error().map_or(LIMIT_REACHED, code_of)));
        }
        if let Some(error @ sowing::Error::Disagreement { .. }) = row.error() {
            say("error", &format!("{}: {error}", row.name()));
        }
        if !rows.is_ready() {
            table.flush()?;
        }
    }
    table.finish()?;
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

/// A b-file has no gaps, so it ends at the first shape without a count.
fn write_bfile(mut out: Output, mut rows: Rows, first_index: u64, context: &Context) -> Outcome {
    let mut bfile = BFile::default();
    while let Some(row) = rows.next().transpose()? {
        warn_of(&row, context);
        let (index, status) = (first_index + row.index(), row.status());
        let Some(boards) = row.boards().filter(|_| status == Status::Ok) else {
            say("note", &format!("the b-file ends before {}", row.name()));
            return Err(row.into_error().map_or_else(
                || match status {
                    Status::Infinite => Failure::bad_input(
                        "the game is infinite; bound it with --max-stones K, or use --rule paths",
                    ),
                    _ => Failure::Other {
                        code: LIMIT_REACHED,
                        message: "its count is unconfirmed, since no second method finished".into(),
                    },
                },
                Failure::from,
            ));
        };
        if row.is_complete() == Some(false) {
            writeln!(out, "# term {index} is not complete: --max-stones left winning boards out")?;
            context
                .tell("note", &format!("{}: not complete: --max-stones left winning boards out", row.name()));
        }
        bfile.write(&mut out, index, boards, context)?;
        if !rows.is_ready() {
            out.flush()?;
        }
    }
    out.finish()
}
