//! `sowing enumerate`

use clap::Args;
use sowing::explore;
use sowing::export::{self, GameFormat};

use crate::args::{ScopeArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, fields, write_facts};

const EXAMPLES: &str = "\
Formats: text, json, csv, svg, dot, graphml, html, tikz

Examples:
  sowing enumerate path:3
  sowing enumerate grid:4x4 --summary
  sowing enumerate cycle:4 --max-stones 12 --format json
  sowing enumerate star:2x3 --output game.html";

/// List the winning boards and the plays between them, or draw them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct EnumerateCommand {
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

impl EnumerateCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        use Format::{Csv, Dot, Graphml, Html, Json, Svg, Text, Tikz};
        let shape = context.shape(&self.shape)?;
        let scope = self.scope.scope(&shape)?;
        let (format, mut out) = context.open(if self.summary {
            Format::TABLE
        } else {
            &[Text, Json, Csv, Svg, Dot, Graphml, Html, Tikz]
        })?;
        if self.summary {
            return write_facts(out, format, &fields(&explore::summary(&shape, &scope, &context.limits)?));
        }
        let game_format = match format {
            Svg => GameFormat::Svg,
            Dot => GameFormat::Dot,
            Graphml => GameFormat::GraphMl,
            Html => GameFormat::Html,
            Tikz => GameFormat::Tikz,
            Json => GameFormat::Json,
            Csv if self.edges => GameFormat::CsvEdges,
            Csv => GameFormat::Csv,
            _ if self.edges => GameFormat::TextEdges,
            _ => GameFormat::Text,
        };
        let summary = export::write_game(&mut out, game_format, &shape, &scope, &context.limits)?;
        context.note_if_cut_short(summary.is_complete() || matches!(format, Text | Json));
        out.finish()
    }
}
