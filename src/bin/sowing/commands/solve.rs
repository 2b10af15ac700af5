//! `sowing solve`

use std::io::Write;

use clap::Args;
use sowing::solve::{BriefVerdict, Win, decide, verdict};

use super::moves::row;
use crate::args::{BOARD_HELP, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output, Table, counted, fields, write_facts, write_json};

/// Say whether a board wins, and win it in the fewest moves
#[derive(Args)]
#[command(after_help = "Examples:\n  sowing solve path:3 0,1,3\n  sowing solve grid:2x3 1,2,1,1,3 --verdict")]
pub(crate) struct SolveCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[arg(help = BOARD_HELP, allow_hyphen_values = true)]
    board: String,
    /// Give the number of moves, and not their list
    #[arg(long)]
    verdict: bool,
}

impl SolveCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = context.board(&shape, &self.board)?;
        let (format, mut out) = context.open(Format::TABLE)?;
        if self.verdict {
            return write_brief(out, format, &verdict(&shape, &board, &context.limits)?);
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
        let mut table = Table::new(out, format, ["move", "pit", "walk", "leaves"])?;
        (1u64..).zip(moves).try_for_each(|(number, made)| table.row(row(number.into(), &shape, &made)))?;
        table.finish()
    }
}

fn write_brief(out: Output, format: Format, verdict: &BriefVerdict) -> Outcome {
    let mut facts = fields(verdict);
    // The reason names the first few, and there may be thousands.
    if format == Format::Text {
        facts["blamed"].take();
    }
    write_facts(out, format, &facts)
}
