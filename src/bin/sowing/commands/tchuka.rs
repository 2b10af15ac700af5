//! `sowing tchuka`

use std::io::Write;

use clap::{Args, Subcommand};
use serde_json::json;
use sowing::{Board, tchuka};

use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, SequenceWriter, Table, counted, write_json};
use crate::values;

const RULES: &str = "\
A turn lifts any occupied pit and sows round the cycle. A last stone in the Ruma ends the turn, one in an
occupied pit lifts that pit too, and one in an empty pit loses.

Examples:
  sowing tchuka solve 2,2,2,2
  sowing tchuka losers 2 --up-to 1000";

/// Tchuka Ruma, the game that the paper's cycle simplifies
#[derive(Subcommand)]
#[command(after_help = RULES)]
pub(crate) enum TchukaCommand {
    Solve(TchukaSolveCommand),
    Losers(TchukaLosersCommand),
}

impl TchukaCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        match self {
            Self::Solve(command) => command.run(context),
            Self::Losers(command) => command.run(context),
        }
    }
}

/// Win a board turn by turn, or show that every choice loses
#[derive(Args)]
#[command(after_help = "Example:\n  sowing tchuka solve 2,2,2,2")]
pub(crate) struct TchukaSolveCommand {
    /// The stones in each pit, from the Ruma outwards, or - for standard input
    #[arg(allow_hyphen_values = true)]
    board: String,
}

impl TchukaSolveCommand {
    fn run(self, context: &mut Context) -> Outcome {
        let board: Board = context.board_text(&self.board)?.parse()?;
        let (format, mut out) = context.open(Format::ANSWER)?;
        let win = tchuka::solve(&board, &context.limits)?;
        if format == Format::Json {
            let turns = win.as_deref().unwrap_or_default();
            return write_json(out, &json!({ "board": board, "winning": win.is_some(), "turns": turns }));
        }
        let Some(turns) = win else { return out.finish_with("not winning: every choice of turns loses\n") };
        writeln!(out, "winning in {}", counted(turns.len(), "turn"))?;
        if turns.is_empty() {
            return out.finish();
        }
        let mut table = Table::new(out, format, ["turn", "pit", "leaves"])?;
        for (number, turn) in (1..).zip(&turns) {
            table.row(json!([number, turn.pit(), turn.board().to_string()]))?;
        }
        table.finish()
    }
}

/// Each k for which k stones in every pit lose; with 2 pits, OEIS A007780
#[derive(Args)]
#[command(after_help = "Example:\n  sowing tchuka losers 2 --up-to 1000 --format bfile")]
pub(crate) struct TchukaLosersCommand {
    /// The number of pits, without the Ruma
    #[arg(value_parser = values::positive, allow_negative_numbers = true)]
    pits: u64,
    /// The largest k to try
    #[arg(long, value_name = "K", value_parser = values::word, allow_negative_numbers = true)]
    up_to: u64,
}

impl TchukaLosersCommand {
    fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::SEQUENCE)?;
        let losers = tchuka::losers(self.pits.try_into().unwrap_or(usize::MAX), self.up_to, &context.limits)?;
        let head = json!({ "pits": self.pits, "up_to": self.up_to.to_string() });
        SequenceWriter { head, key: "stones", columns: ["index", "stones"], first_index: 1, context }
            .write(out, format, losers)
    }
}
