//! `sowing survey`

mod jobs;
mod ordered;

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use sowing::count::{self, Count};
use sowing::shape::RumaChoice;
use sowing::{Error, Limits, Rule, Shape, finiteness};

use self::jobs::{Job, Source};
use self::ordered::Ordered;
use super::count::{MethodArg, method_names};
use crate::context::{Context, ScopeArgs, read_shape};
use crate::failure::{Failure, LIMIT_REACHED, Outcome, say};
use crate::guard;
use crate::output::{Format, Output, Table, counted};
use crate::values::{self, Parsed};

const COLUMNS: [&str; 9] =
    ["index", "shape", "pits", "finite", "boards", "complete", "method", "status", "error"];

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
    /// Files, families, families with ranges like 'grid:3x{1..10}' ({i} repeats the first value), or - for digraph6 lines
    #[arg(required = true, value_name = "SHAPES")]
    sources: Vec<PathBuf>,
    /// The Rumas of each digraph6 line: sinks, or vertex numbers like 0 or 0,3
    #[arg(long)]
    ruma: Option<RumaChoice>,
    /// Which walks are allowed, in place of each shape's own rule: laps, walks or paths
    #[arg(long)]
    rule: Option<Rule>,
    #[command(flatten)]
    scope: ScopeArgs,
    /// Force one method of counting
    #[arg(long, value_enum, default_value_t)]
    method: MethodArg,
    /// Take only the shapes whose index, from 0, is I modulo N, as nauty's res/mod does
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "0/1")]
    shard: (u64, u64),
}

fn shard(text: &str) -> Parsed<(u64, u64)> {
    let (residue, modulus) = text.split_once('/').ok_or("write it like 0/4")?;
    let shard = (values::word(residue)?, values::word(modulus)?);
    if shard.0 < shard.1 {
        Ok(shard)
    } else {
        Err("shards are numbered from 0, so I must be less than N".into())
    }
}

struct Row {
    index: u64,
    shape: String,
    pits_and_finite: Option<(usize, bool)>,
    /// `None` for an infinite game with no bound, which is an answer.
    count: Outcome<Option<Count>>,
}

impl Survey {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        guard::leave_untimed();
        let sources =
            self.sources.iter().map(|argument| Source::parse(argument)).collect::<Outcome<Vec<_>>>()?;
        match (sources.iter().any(|source| matches!(source, Source::Lines)), &self.ruma) {
            (true, None) => {
                return Err(Failure::bad_input(
                    "digraph6 does not mark Rumas; give --ruma sinks or --ruma 0",
                ));
            }
            (false, Some(_)) => {
                return Err(Failure::bad_input(
                    "--ruma is for digraph6 lines on standard input: sowing survey - --ruma sinks < FILE",
                ));
            }
            _ => {}
        }
        let format =
            context.format(&[Format::Text, Format::Csv, Format::Jsonl, Format::Json, Format::Bfile])?;
        let first_index = sources[0].first_index().filter(|_| sources.len() == 1 && self.shard.1 == 1);
        if format == Format::Bfile && first_index.is_none() {
            return Err(Failure::bad_input(
                "a b-file needs one family with one range, in quotes like 'grid:3x{1..10}', and no --shard",
            ));
        }
        self.sources.iter().for_each(|path| context.will_read(path));
        let out = context.open_with(Output::keeping_part)?;

        let (residue, modulus) = self.shard;
        let jobs = (0u64..)
            .zip(sources.into_iter().flat_map(Source::into_jobs))
            .filter(move |(index, _)| index % modulus == residue);
        let workers = rayon::current_num_threads();
        let limits = context.shared_limits(workers);
        let rows = Ordered::start(jobs, workers, move |(index, job)| self.row(index, job, &limits()))?;
        match first_index.filter(|_| format == Format::Bfile) {
            Some(first_index) => write_bfile(out, &rows, first_index),
            None => write_table(
                Table::new(out, format, COLUMNS)?.with_least_widths(&[0, 16, 0, 0, 24, 0, 7, 8]),
                &rows,
            ),
        }
    }

    fn row(&self, index: u64, job: Job, limits: &Limits) -> Row {
        let (name, shape) = match job {
            Job::Named(source) => {
                (source.to_string_lossy().into(), read_shape(&source, self.rule).map_err(Failure::from))
            }
            Job::Digraph6(line) => {
                let shape = Shape::from_digraph6(&line, self.ruma.as_ref().unwrap_or(&RumaChoice::Sinks));
                (
                    line,
                    shape.map(|shape| shape.with_rule(self.rule.unwrap_or_default())).map_err(Failure::from),
                )
            }
            Job::Unreadable(failure) => ("-".into(), Err(failure)),
        };
        let pits_and_finite =
            shape.as_ref().ok().map(|shape| (shape.pit_count(), finiteness::check(shape).is_finite()));
        let count = shape.and_then(|shape| {
            match count::count(&shape, &self.scope.scope(&shape)?, &self.method.options(), limits) {
                Err(Error::Infinite { .. }) => Ok(None),
                outcome => Ok(Some(outcome?)),
            }
        });
        Row { index, shape: name, pits_and_finite, count }
    }
}

impl Row {
    fn cells(&self) -> Value {
        let (count, status) = match &self.count {
            Ok(Some(count)) => (Some(count), "ok"),
            Ok(None) => (None, "infinite"),
            Err(failure) if failure.code() == LIMIT_REACHED => (None, "limit"),
            Err(_) => (None, "error"),
        };
        let (pits, is_finite) = self.pits_and_finite.unzip();
        let (boards, error) = (
            count.map(|count| count.boards().to_string()),
            self.count.as_ref().err().map(Failure::to_string),
        );
        json!([
            self.index,
            self.shape,
            pits,
            is_finite,
            boards,
            count.map(Count::is_complete),
            count.map(method_names),
            status,
            error
        ])
    }
}

fn write_table(mut table: Table, rows: &Ordered<Row>) -> Outcome {
    let (mut written, mut failed, mut code) = (0u64, 0u64, LIMIT_REACHED);
    let progress = Limits::default().with_progress(guard::progress::report);
    // The first row shows which way each column is aligned, so the header waits for it.
    while let Some(row) = rows.next(|| if written > 0 { table.flush() } else { Ok(()) })? {
        table.row(row.cells())?;
        written += 1;
        if let Err(failure) = &row.count {
            (failed, code) = (failed + 1, code.min(failure.code()));
        }
        progress.check(0, || format!("surveyed {}", counted(written, "shape")))?;
    }
    table.finish()?;
    let why = if code == LIMIT_REACHED {
        "met a limit, which --timeout or --max-memory may raise"
    } else {
        "failed"
    };
    if failed > 0 {
        Err(Failure::Other {
            code,
            message: format!("{failed} of {written} shapes {why}; their rows say why"),
        })
    } else {
        Ok(())
    }
}

/// A b-file has no gaps, so it ends at the first shape without a count.
fn write_bfile(mut out: Output, rows: &Ordered<Row>, first_index: u64) -> Outcome {
    while let Some(Row { index, shape, count, .. }) = rows.next(|| out.flush())? {
        let count = count.and_then(|count| {
            count.ok_or_else(|| Failure::bad_input("the game is infinite; bound it with --max-stones K"))
        });
        let count = count.inspect_err(|_| say("note", &format!("the b-file ends before {shape}")))?;
        writeln!(out, "{} {}", first_index + index, count.boards())?;
    }
    out.finish()
}
