//! `sowing solve`

use std::io::Write;

use clap::Args;
use serde_json::{Value, json};
use sowing::Board;
use sowing::solve::{Win, solve};

use super::moves::{BOARD_HELP, row};
use crate::context::{Context, ShapeArgs};
use crate::failure::Outcome;
use crate::output::{Format, JsonObject, MoveJson, Table, counted, decimals};

/// Say whether a board wins, and win it in the fewest moves
#[derive(Args)]
#[command(after_help = "Example:\n  sowing solve path:3 0,1,3")]
pub(crate) struct Solve {
    #[command(flatten)]
    shape: ShapeArgs,
    #[arg(help = BOARD_HELP, allow_hyphen_values = true)]
    board: String,
}

impl Solve {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = Board::parse(&shape, &self.board)?;
        let (format, mut out) = context.open(Format::TABLE)?;
        let win = solve(&shape, &board, &context.limits)?;
        let moves = win.iter().flat_map(Win::moves);
        match (format, &win) {
            (Format::Json, _) => {
                let head = json!({ "pits": shape.pit_names().collect::<Value>(), "board": decimals(&board), "winning": win.is_some() });
                let mut object = JsonObject::new(out, &head)?;
                object.list("moves", moves.map(|made| Ok(MoveJson::new(&shape, &made))))?;
                return object.finish(&Value::Null);
            }
            (Format::Text, None) => return out.finish_with(&format!("{board} is not winning.\n")),
            (Format::Text, Some(_)) if board.is_cleared() => {
                return out.finish_with(&format!("{board} is winning: it is empty already.\n"));
            }
            (Format::Text, Some(win)) => writeln!(
                out,
                "{board} is winning, in {} and no fewer.\n",
                counted(win.walks().len(), "move")
            )?,
            (_, None) => context.tell("note", "the board is not winning, so there are no moves"),
            _ => {}
        }
        let mut table = Table::new(out, format, ["move", "pit", "walk", "leaves"])?;
        (1u64..).zip(moves).try_for_each(|(number, made)| table.row(row(number.into(), &shape, &made)))?;
        table.finish()
    }
}
