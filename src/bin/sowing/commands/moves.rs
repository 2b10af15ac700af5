//! `sowing moves`

use clap::Args;
use serde_json::{Value, json};
use sowing::game::{self, Move, Moves};
use sowing::solve::{BriefVerdict, outcomes};
use sowing::{BigUint, Shape};

use crate::args::{BOARD_HELP, GoalArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output, Table, write_json};
use crate::values;

/// Show the plays and the unplays from a board
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing moves cycle:4 5,0,2\n  sowing moves mancala:2 1,2,1,2 --outcomes"
)]
#[command(mut_arg("any", |any| any.requires("outcomes")))]
pub(crate) struct MovesCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[arg(help = BOARD_HELP, allow_hyphen_values = true)]
    board: String,
    /// Only unplays that leave at most this many stones; a board with infinitely many needs it
    #[arg(long, value_name = "K", value_parser = values::big, allow_negative_numbers = true)]
    max_stones: Option<BigUint>,
    /// Say whether each play leaves a winning board, and in how few moves that one wins
    #[arg(long)]
    outcomes: bool,
    #[command(flatten)]
    goal: GoalArgs,
}

impl MovesCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = context.board(&shape, &self.board)?;
        let (format, out) = context.open(Format::TABLE)?;
        let max_stones = self.max_stones.as_ref();
        if !self.outcomes {
            let found = game::moves(&shape, &board, max_stones, &context.limits)?;
            return if format == Format::Json {
                write_json(out, &found)
            } else {
                write_table(out, format, &shape, &found, None)
            };
        }
        let found = outcomes(&shape, &board, max_stones, self.goal.goal(), &context.limits)?;
        if format == Format::Json {
            return write_json(out, &found);
        }
        write_table(out, format, &shape, found.moves(), Some(found.verdicts()))
    }
}

/// If there are `verdicts` on the plays, the table has two more columns.
fn write_table(
    out: Output,
    format: Format,
    shape: &Shape,
    found: &Moves,
    verdicts: Option<&[BriefVerdict]>,
) -> Outcome {
    let all_columns = ["move", "pit", "walk", "leaves", "winning", "fewest_moves"];
    let columns = if verdicts.is_some() { &all_columns[..] } else { &all_columns[..4] };
    let mut table = Table::new(out, format, columns.iter().copied())?;
    let mut add_row = |mut cells: Vec<Value>| {
        cells.resize(columns.len(), Value::Null);
        table.row(cells.into())
    };
    for (direction, moves, verdicts) in [("play", found.plays(), verdicts), ("unplay", found.unplays(), None)]
    {
        if moves.is_empty() && format == Format::Text {
            add_row(vec![format!("no {direction}").into()])?;
        }
        for (index, made) in moves.iter().enumerate() {
            let mut cells = row(direction.into(), shape, made);
            if let Some(verdicts) = verdicts {
                cells.extend([json!(verdicts[index].is_winning()), json!(verdicts[index].fewest_moves())]);
            }
            add_row(cells)?;
        }
    }
    table.finish()
}

/// A row of a table of moves.
pub(super) fn row(label: Value, shape: &Shape, made: &Move) -> Vec<Value> {
    let pit = shape.graph()[made.walk().head()[0]].name();
    vec![label, pit.into(), made.walk().describe(shape).into(), made.board().to_string().into()]
}
