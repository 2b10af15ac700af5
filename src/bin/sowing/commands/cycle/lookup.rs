//! `sowing cycle board` and `cycle contains`

use clap::Args;
use serde_json::json;
use sowing::BigUint;

use super::CycleArg;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, fields, write_facts};
use crate::values;

/// The winning board at a step
#[derive(Args)]
#[command(after_help = "Example:\n  sowing cycle board 4 --step 1000")]
pub(crate) struct CycleBoardCommand {
    #[command(flatten)]
    of: CycleArg,
    /// The number of unplays from the empty board
    #[arg(long, value_name = "T", value_parser = values::word, allow_negative_numbers = true)]
    step: u64,
}

impl CycleBoardCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let board = self.of.cycle.board_at(self.step, &context.limits)?;
        let pits = if format == Format::Json { json!(board) } else { json!(board.to_string()) };
        write_facts(
            out,
            format,
            &json!({ "step": self.step, "stones": sowing::format_number(&board.total()), "board": pits }),
        )
    }
}

/// Say whether a number is a total, with its step or the totals on either side
#[derive(Args)]
#[command(after_help = "Example:\n  sowing cycle contains 4 10^100")]
pub(crate) struct CycleContainsCommand {
    #[command(flatten)]
    of: CycleArg,
    /// The number of stones
    #[arg(value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    stones: BigUint,
}

impl CycleContainsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        write_facts(out, format, &fields(&self.of.cycle.locate(&self.stones, &context.limits)?))
    }
}
