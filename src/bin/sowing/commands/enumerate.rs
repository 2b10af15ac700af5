//! `sowing enumerate`

use std::io::Write;

use clap::Args;
use serde::Serialize;
use serde_json::{Value, json};
use sowing::explore::{self, Stream, WinningBoard};
use sowing::export::{self, GameFormat, printable};
use sowing::{Scope, Shape};

use crate::context::{Context, ScopeArgs, ShapeArgs};
use crate::failure::Outcome;
use crate::output::{Format, JsonObject, Output, Table, WalkJson, counted, decimals, listed, write_facts};

const EXAMPLES: &str = "\
Formats: text, json, csv, svg, dot, graphml, html

Examples:
  sowing enumerate path:3
  sowing enumerate grid:4x4 --summary
  sowing enumerate cycle:4 --max-stones 12 --format json
  sowing enumerate star:2x3 --output game.html";

/// List the winning boards and the plays between them, or draw them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Enumerate {
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    scope: ScopeArgs,
    /// Only count the boards and edges, visiting every board and keeping none
    #[arg(long)]
    summary: bool,
    /// In a table, give a row to each edge in place of each board
    #[arg(long, conflicts_with = "summary")]
    edges: bool,
}

#[derive(Serialize)]
struct BoardJson {
    id: u64,
    board: Vec<String>,
    stones: String,
    moves: u64,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: u64,
    to: u64,
    #[serde(flatten)]
    walk: WalkJson<'a>,
}

impl Enumerate {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        use Format::{Csv, Dot, Graphml, Html, Json, Svg, Text};
        let shape = context.shape(&self.shape)?;
        let scope = self.scope.scope(&shape)?;
        let (format, mut out) = context.open(if self.summary {
            Format::TABLE
        } else {
            &[Text, Json, Csv, Svg, Dot, Graphml, Html]
        })?;
        if self.summary {
            let summary = explore::summary(&shape, &scope, &context.limits)?;
            let facts = json!({
                "boards": summary.boards().to_string(),
                "edges": summary.edges().to_string(),
                "max_stones": summary.max_stones().map(ToString::to_string),
                "complete": summary.is_complete(),
            });
            return write_facts(out, format, &facts);
        }
        let game_format = match format {
            Svg => GameFormat::Svg,
            Dot => GameFormat::Dot,
            Graphml => GameFormat::GraphMl,
            Html => GameFormat::Html,
            Json => return write_json(out, &shape, &scope, context),
            _ => {
                return self.write_table(
                    out,
                    format,
                    &shape,
                    explore::stream(&shape, &scope, &context.limits)?,
                    context,
                );
            }
        };
        let summary = export::write_game(&mut out, game_format, &shape, &scope, &context.limits)?;
        context.note_if_cut_short(summary.is_complete());
        out.finish()
    }

    fn write_table(
        &self,
        mut out: Output,
        format: Format,
        shape: &Shape,
        mut boards: Stream<'_>,
        context: &Context,
    ) -> Outcome {
        let columns: Vec<&str> = match format {
            _ if self.edges => vec!["from", "to", "pit", "walk"],
            Format::Csv => {
                ["id", "stones", "moves"].into_iter().chain(shape.pit_names()).chain(["plays"]).collect()
            }
            _ => vec!["id", "stones", "moves", "board", "plays"],
        };
        if format == Format::Text {
            writeln!(out, "pits: {}\n", printable(&listed(shape.pit_names(), ", ")))?;
        }
        let mut table = Table::new(out, format, columns)?;
        let (mut board_count, mut edge_count) = (0u64, 0);
        for found in &mut boards {
            let found = found?;
            (board_count, edge_count) = (board_count + 1, edge_count + found.plays().len());
            if self.edges {
                for (to, walk) in found.plays() {
                    table.row(json!([
                        found.id(),
                        to,
                        WalkJson::new(shape, walk).pit,
                        walk.describe(shape)
                    ]))?;
                }
            } else {
                table.row(board_row(&found, shape, format))?;
            }
        }
        if format == Format::Csv {
            context.note_if_cut_short(boards.is_complete());
            return table.finish();
        }
        let cut =
            if boards.is_complete() { "" } else { "; not complete: --max-stones left winning boards out" };
        table.end()?.finish_with(&format!(
            "\n{}, {}{cut}\n",
            counted(board_count, "winning board"),
            counted(edge_count, "edge")
        ))
    }
}

fn board_row(found: &WinningBoard, shape: &Shape, format: Format) -> Value {
    let board = if format == Format::Csv { decimals(found.board()) } else { vec![found.board().to_string()] };
    let plays: Vec<String> =
        found.plays().map(|(to, walk)| format!("to {to} by {}", walk.describe(shape))).collect();
    let numbers = [found.id().into(), found.board().total().to_string().into(), found.moves().into()];
    numbers.into_iter().chain(board.into_iter().chain([plays.join("; ")]).map(Value::from)).collect::<Value>()
}

/// Explores twice, for the boards and for the edges, so that neither has to be kept.
fn write_json(out: Output, shape: &Shape, scope: &Scope, context: &Context) -> Outcome {
    let mut boards = explore::stream(shape, scope, &context.limits)?;
    let mut object = JsonObject::new(
        out,
        &json!({ "pits": shape.pit_names().collect::<Value>(), "rule": shape.rule().to_string() }),
    )?;
    let as_json = |found: WinningBoard| BoardJson {
        id: found.id(),
        board: decimals(found.board()),
        stones: found.board().total().to_string(),
        moves: found.moves(),
    };
    object.list("boards", boards.by_ref().map(|found| Ok(as_json(found?))))?;

    let edges = explore::stream(shape, scope, &context.limits)?.flat_map(|found| match found {
        Ok(found) => found
            .plays()
            .map(|(to, walk)| Ok(EdgeJson { from: found.id(), to, walk: WalkJson::new(shape, walk) }))
            .collect(),
        Err(error) => vec![Err(error.into())],
    });
    object.list("edges", edges)?;
    object.finish(&json!({ "complete": boards.is_complete() }))
}
