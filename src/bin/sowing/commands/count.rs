//! `sowing count`

use std::io::Write;

use clap::{Args, ValueEnum};
use serde_json::{Value, json};
use sowing::count::{self, Method, Options};
use sowing::{BigUint, Board, Scope, Shape};

use crate::context::{Context, ScopeArgs, ShapeArgs};
use crate::failure::{Failure, Outcome};
use crate::output::{Format, JsonObject, Output, Table, decimals, listed, write_facts};
use crate::plot::{self, Axis, Panel, PlotArgs, log10};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  sowing count grid:6x6
  sowing count tree:2x3 --by-stones --plot stones.svg
  sowing count grid:5x5 --where r4c4=8 --where r0c1=0
  sowing count grid:4x4 --sample 3 --seed 1";

/// Count the winning boards without listing them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Count {
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    scope: ScopeArgs,
    /// Count the boards of each total too
    #[arg(long)]
    by_stones: bool,
    /// Force one method, to check it against another
    #[arg(long, value_enum, default_value_t)]
    method: MethodArg,
    /// Draw this many boards uniformly, with replacement, from an acyclic shape
    #[arg(long, value_name = "K", value_parser = values::word, conflicts_with = "by_stones")]
    sample: Option<u64>,
    /// The seed for --sample
    #[arg(long, value_name = "S", value_parser = values::word, requires = "sample", default_value = "0")]
    seed: u64,
    #[command(flatten)]
    plot: PlotArgs,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum MethodArg {
    #[default]
    Auto,
    Explore,
    Tree,
    Diagram,
    Formula,
}

impl MethodArg {
    pub(super) fn options(self) -> Options {
        Options::default().method(match self {
            Self::Auto => return Options::default(),
            Self::Explore => Method::Explore,
            Self::Tree => Method::Tree,
            Self::Diagram => Method::Diagram,
            Self::Formula => Method::Formula,
        })
    }
}

/// `diagram`, or `formula+tree` where the parts differ.
pub(super) fn method_names(counted: &count::Count) -> String {
    counted.methods().iter().map(Method::to_string).collect::<Vec<_>>().join("+")
}

impl Count {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let scope = self.scope.scope(&shape)?;
        let (format, out) = context.open(Format::TABLE)?;
        let plot_out = self.plot.open(context)?;
        let samples =
            self.sample.map(|count| samples(&shape, &scope, self.seed, count, context)).transpose()?;
        let options = self.method.options().by_stones(self.by_stones || plot_out.is_some());
        let counted = count::count(&shape, &scope, &options, &context.limits)?;
        let by_stones = counted.by_stones().unwrap_or_default();
        if let Some(plot_out) = plot_out {
            plot::write(plot_out, &[panel(&shape, &self.scope.known, by_stones, counted.is_complete())])?;
        }

        let mut facts = json!({ "boards": counted.boards().to_string(), "complete": counted.is_complete(), "method": method_names(&counted) });
        if !self.scope.known.is_empty() {
            facts["least"] = match format {
                Format::Json => json!(counted.least().map(decimals)),
                _ => json!(counted.least().map_or("none".into(), Board::to_string)),
            };
            facts["least_stones"] = json!(counted.least().map(|board| board.total().to_string()));
        }
        let pairs = by_stones.iter().map(|(stones, boards)| Ok(vec![stones.to_string(), boards.to_string()]));
        let report = Report { shape: &shape, facts, format, context };
        match samples {
            Some(samples) => report.with_rows(out, "samples", shape.pit_names().collect(), samples),
            None if self.by_stones => report.with_rows(out, "by_stones", vec!["stones", "boards"], pairs),
            None => report.alone(out),
        }
    }
}

fn samples(
    shape: &Shape,
    scope: &Scope,
    seed: u64,
    count: u64,
    context: &Context,
) -> Outcome<impl Iterator<Item = Outcome<Vec<String>>> + use<>> {
    let boards = count::sample(shape, scope, seed, &context.limits).map_err(|error| match error {
        sowing::Error::NotApplicable { .. } => {
            Failure::bad_input("--sample needs an acyclic shape, and this one has a cycle")
        }
        other => other.into(),
    })?;
    let limits = context.limits.clone();
    Ok((0..count).zip(boards).map(move |(drawn, board)| {
        limits.check(0, || format!("drew {drawn} boards"))?;
        Ok(decimals(&board))
    }))
}

struct Report<'a> {
    shape: &'a Shape,
    facts: Value,
    format: Format,
    context: &'a Context,
}

impl Report<'_> {
    fn alone(mut self, out: Output) -> Outcome {
        match self.format {
            Format::Json => self.facts["pits"] = self.shape.pit_names().collect(),
            Format::Text if self.facts.get("least").is_some() => {
                self.facts["pits"] = listed(self.shape.pit_names(), ", ").into()
            }
            _ => {}
        }
        write_facts(out, self.format, &self.facts)
    }

    fn with_rows(
        mut self,
        out: Output,
        key: &str,
        columns: Vec<&str>,
        mut rows: impl Iterator<Item = Outcome<Vec<String>>>,
    ) -> Outcome {
        if self.format == Format::Json {
            self.facts["pits"] = self.shape.pit_names().collect();
            let mut object = JsonObject::new(out, &self.facts)?;
            object.list(key, rows)?;
            return object.finish(&Value::Null);
        }
        let mut table = Table::new(out, self.format, columns)?;
        rows.try_for_each(|row| table.row(row?.into()))?;
        if self.format == Format::Csv {
            self.context.note_if_cut_short(self.facts["complete"] == true);
            return table.finish();
        }
        let mut out = table.end()?;
        writeln!(out)?;
        self.alone(out)
    }
}

fn panel(
    shape: &Shape,
    known: &[String],
    by_stones: &[(BigUint, BigUint)],
    is_complete: bool,
) -> Panel<'static> {
    // A cycle's totals grow exponentially.
    let is_sparse =
        by_stones.last().is_some_and(|(stones, _)| *stones > BigUint::from(1000 * by_stones.len()));
    let across = |stones: &BigUint| {
        if is_sparse { log10(stones) } else { u64::try_from(stones).unwrap_or(u64::MAX) as f64 }
    };
    let name = shape.name().map_or(String::new(), |name| format!(" of {name}"));
    let known = if known.is_empty() { String::new() } else { format!(" with {}", known.join(", ")) };
    let cut = if is_complete { "" } else { ", up to a bound" };
    let none = if by_stones.is_empty() { ": there are none" } else { "" };
    Panel {
        title: format!("Winning boards{name}{known} by stones{cut}{none}"),
        x: if is_sparse { Axis::Log("stones") } else { Axis::Linear("stones") },
        y: Axis::Log("winning boards"),
        points: by_stones.iter().map(|(stones, boards)| (across(stones), log10(boards))).collect(),
        is_joined: false,
    }
}
