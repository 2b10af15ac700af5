//! `sowing moves`

use clap::Args;
use serde_json::{Value, json};
use sowing::BigUint;
use sowing::game::{self, Move};

use crate::args::{BOARD_HELP, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Table, write_json};
use crate::values;

/// Show the plays and the unplays from a board
#[derive(Args)]
#[command(after_help = "Example:\n  sowing moves cycle:4 5,0,2")]
pub(crate) struct MovesCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[arg(help = BOARD_HELP, allow_hyphen_values = true)]
    board: String,
    /// Only unplays that leave at most this many stones; a board with infinitely many needs it
    #[arg(long, value_name = "K", value_parser = values::big, allow_negative_numbers = true)]
    max_stones: Option<BigUint>,
}

impl MovesCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = context.board(&shape, &self.board)?;
        let (format, out) = context.open(Format::TABLE)?;
        let found = game::moves(&shape, &board, self.max_stones.as_ref(), &context.limits)?;
        if format == Format::Json {
            return write_json(out, &found);
        }
        let mut table = Table::new(out, format, ["move", "pit", "walk", "leaves"])?;
        for (direction, moves) in [("play", found.plays()), ("unplay", found.unplays())] {
            if moves.is_empty() && format == Format::Text {
                table.row(json!([format!("no {direction}"), "", "", ""]))?;
            }
            moves.iter().try_for_each(|made| table.row(row(direction.into(), &shape, made)))?;
        }
        table.finish()
    }
}

/// A row of a table of moves.
pub(super) fn row(label: Value, shape: &sowing::Shape, made: &Move) -> Value {
    json!([
        label,
        shape.graph()[made.walk().head()[0]].name(),
        made.walk().describe(shape),
        made.board().to_string()
    ])
}
