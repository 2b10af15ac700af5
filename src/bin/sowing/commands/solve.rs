//! `sowing solve`

use std::io::Write;

use clap::Args;
use serde_json::json;
use sowing::export::PlaysDrawing;
use sowing::game::{Move, Walk};
use sowing::solve::{BriefVerdict, Goal, Win, best, brief_verdict_for, decide_for, wins};
use sowing::{BigUint, Board, Shape, format_number};

use super::moves::row;
use crate::args::{BOARD_HELP, GoalArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, Output, Table, counted, fields, write_facts, write_json};

const EXAMPLES: &str = "\
Formats: text, json, csv, and for a list of moves a picture as svg or tikz

Examples:
  sowing solve path:3 0,1,3
  sowing solve grid:2x3 1,2,1,1,3 --verdict
  sowing solve mancala:2 8225,4394,588,449 --any
  sowing solve path:3 0,1,3 --output win.svg
  sowing solve grid:2x3 1,2,1,1,3 --wins
  sowing solve path:4 1,3,3,4 --best";

const MOVE_FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Csv, Format::Svg, Format::Tikz];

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
    #[command(flatten)]
    goal: GoalArgs,
    /// Count the ways to win
    #[arg(long, group = "question", conflicts_with = "any")]
    wins: bool,
    /// Bank as many stones as can be banked, whether or not the board wins
    #[arg(long, group = "question", conflicts_with = "any")]
    best: bool,
}

impl SolveCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = context.board(&shape, &self.board)?;
        let (format, mut out) =
            context.open(if self.verdict || self.wins { Format::TABLE } else { MOVE_FORMATS })?;
        let goal = self.goal.goal();
        if self.verdict {
            return write_brief(
                out,
                format,
                goal,
                &brief_verdict_for(&shape, &board, goal, &context.limits)?,
            );
        }
        if self.wins {
            let wins = wins(&shape, &board, &context.limits)?;
            let facts = json!({"winning": wins != BigUint::ZERO, "wins": format_number(&wins)});
            return write_facts(out, format, &facts);
        }
        if self.best {
            return write_best(out, format, &shape, &board, context);
        }
        let verdict = decide_for(&shape, &board, goal, &context.limits)?;
        let moves = verdict.win().into_iter().flat_map(Win::moves);
        match (format, verdict.win()) {
            (Format::Json, _) => return write_json(out, &verdict),
            (Format::Svg | Format::Tikz, Some(win)) => return draw(out, format, &shape, &board, win.walks()),
            (Format::Svg | Format::Tikz, None) => {
                return Err(Failure::bad_input(
                    "the board is not winning, so there is no win to draw; --best draws its best plays",
                ));
            }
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
            (Format::Text, Some(win)) => {
                let fewer = if win.is_shortest() { " and no fewer" } else { ", but fewer may do" };
                writeln!(out, "{board} is winning, in {}{fewer}.\n", counted(win.walks().len(), "move"))?;
            }
            (_, Some(win)) if !win.is_shortest() => context.tell("note", "this win may not be the shortest"),
            (_, None) => context.tell("note", "the board is not winning, so there are no moves"),
            _ => {}
        }
        write_moves(out, format, &shape, moves)
    }
}

fn write_moves(out: Output, format: Format, shape: &Shape, moves: impl Iterator<Item = Move>) -> Outcome {
    let mut table = Table::new(out, format, ["move", "pit", "walk", "leaves"])?;
    (1u64..).zip(moves).try_for_each(|(number, made)| table.row(row(number.into(), shape, &made).into()))?;
    table.finish()
}

fn draw(out: Output, format: Format, shape: &Shape, board: &Board, walks: &[Walk]) -> Outcome {
    let drawing = PlaysDrawing::new(shape, board, walks)?;
    out.finish_with(&if format == Format::Tikz { drawing.to_tikz()? } else { drawing.to_svg()? })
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
        Format::Svg | Format::Tikz => return draw(out, format, shape, board, best.walks()),
        Format::Text if best.walks().is_empty() => return out.finish_with(&format!("{sentence}\n")),
        Format::Text => writeln!(out, "{sentence}\n")?,
        _ => context.tell("note", &sentence),
    }
    write_moves(out, format, shape, best.moves())
}

fn write_brief(out: Output, format: Format, goal: Goal, verdict: &BriefVerdict) -> Outcome {
    let mut facts = fields(verdict);
    // The columns must not depend on the answer.
    if format == Format::Csv && goal == Goal::Any {
        facts.as_object_mut().and_then(|facts| facts.shift_remove("moves_found"));
        facts["moves_found"] = verdict.moves_found().into();
    }
    // The reason already names the first few pits that are to blame, and the full list may have thousands.
    if format == Format::Text {
        facts["blamed"].take();
    }
    write_facts(out, format, &facts)
}
