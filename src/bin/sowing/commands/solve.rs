//! `sowing solve`

use std::io::Write;

use clap::Args;
use serde_json::json;
use sowing::game::Move;
use sowing::solve::{BriefVerdict, Win, best, brief_verdict, decide, wins};
use sowing::{BigUint, Board, Shape, format_number};

use super::moves::row;
use crate::args::{BOARD_HELP, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output, Table, counted, fields, write_facts, write_json};

const EXAMPLES: &str = "\
Examples:
  sowing solve path:3 0,1,3
  sowing solve grid:2x3 1,2,1,1,3 --verdict
  sowing solve grid:2x3 1,2,1,1,3 --wins
  sowing solve path:4 1,3,3,4 --best";

/// Say whether a board wins, and win it in the fewest moves
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct SolveCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[arg(help = BOARD_HELP, allow_hyphen_values = true)]
    board: String,
    /// Give the number of moves, and not their list
    #[arg(long, group = "question")]
    verdict: bool,
    /// Count the ways to win
    #[arg(long, group = "question")]
    wins: bool,
    /// Bank as many stones as can be banked, whether or not the board wins
    #[arg(long, group = "question")]
    best: bool,
}

impl SolveCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = context.board(&shape, &self.board)?;
        let (format, mut out) = context.open(Format::TABLE)?;
        if self.verdict {
            return write_brief(out, format, &brief_verdict(&shape, &board, &context.limits)?);
        }
        if self.wins {
            let wins = wins(&shape, &board, &context.limits)?;
            let facts = json!({"winning": wins != BigUint::ZERO, "wins": format_number(&wins)});
            return write_facts(out, format, &facts);
        }
        if self.best {
            return write_best(out, format, &shape, &board, context);
        }
        let verdict = decide(&shape, &board, &context.limits)?;
        let moves = verdict.win().into_iter().flat_map(Win::moves);
        match (format, verdict.win()) {
            (Format::Json, _) => return write_json(out, &verdict),
            (Format::Text, None) => {
                let reason = verdict.loss().map_or(String::new(), |loss| format!(": {loss}"));
                return out.finish_with(&format!(
                    "{board} is not winning{}.\n",
                    sowing::export::printable(&reason)
                ));
            }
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
        write_moves(out, format, &shape, moves)
    }
}

fn write_moves(out: Output, format: Format, shape: &Shape, moves: impl Iterator<Item = Move>) -> Outcome {
    let mut table = Table::new(out, format, ["move", "pit", "walk", "leaves"])?;
    (1u64..).zip(moves).try_for_each(|(number, made)| table.row(row(number.into(), shape, &made)))?;
    table.finish()
}

fn write_best(mut out: Output, format: Format, shape: &Shape, board: &Board, context: &Context) -> Outcome {
    let best = best(shape, board, &context.limits)?;
    let stones = counted(board.total(), "stone");
    let sentence = if best.left().is_cleared() {
        format!("{board} is winning, and so banks its {stones}.")
    } else {
        format!("{board} can bank {} of its {stones}, and no more.", best.banked())
    };
    match format {
        Format::Json => return write_json(out, &best),
        Format::Text if best.walks().is_empty() => return out.finish_with(&format!("{sentence}\n")),
        Format::Text => writeln!(out, "{sentence}\n")?,
        _ => context.tell("note", &sentence),
    }
    write_moves(out, format, shape, best.moves())
}

fn write_brief(out: Output, format: Format, verdict: &BriefVerdict) -> Outcome {
    let mut facts = fields(verdict);
    // The reason already names the first few pits that are to blame, and the full list may have thousands.
    if format == Format::Text {
        facts["blamed"].take();
    }
    write_facts(out, format, &facts)
}
