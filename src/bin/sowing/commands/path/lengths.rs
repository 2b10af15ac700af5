//! `sowing path boards`, `path length`, `path min-stones` and `path bounds`

use clap::Args;
use serde_json::json;
use sowing::{BigUint, Board, path};

use super::answer;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Table, fields, write_facts, write_json_list};
use crate::values;

/// Every winning board of one length (Section 3)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path boards --length 6")]
pub(crate) struct PathBoardsCommand {
    /// The farthest bin that holds a stone
    #[arg(long, value_name = "L", value_parser = values::word, allow_negative_numbers = true)]
    length: u64,
}

impl PathBoardsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let mut boards = path::boards_of_length(self.length, &context.limits)?.enumerate().map(
            |(written, bins)| -> Outcome<_> {
                context.limits.check(0, || format!("wrote {written} boards"))?;
                Ok((bins.iter().map(|&stones| u128::from(stones)).sum::<u128>().to_string(), bins))
            },
        );
        if format == Format::Json {
            let boards =
                boards.map(|found| found.map(|(stones, bins)| json!({ "stones": stones, "board": bins })));
            return write_json_list(out, &json!({ "length": self.length }), "boards", boards);
        }
        let mut table = Table::new(out, format, ["stones", "board"])?;
        boards.try_for_each(|found| {
            found.and_then(|(stones, bins)| table.row(json!([stones, Board::from_iter(bins).to_string()])))
        })?;
        table.finish()
    }
}

/// L(n): the length of the winning board with N stones, in about N^(1/3) steps
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path length 10^18")]
pub(crate) struct PathLengthCommand {
    /// The number of stones, up to 10^36
    #[arg(value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    stones: BigUint,
}

impl PathLengthCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        answer(context, |limits| {
            let length = path::length(&self.stones, limits)?.to_string();
            Ok((length.clone(), json!({ "stones": self.stones.to_string(), "length": length })))
        })
    }
}

#[derive(Args)]
struct LengthArg {
    /// The length of the board, up to 10^18
    #[arg(value_name = "L", value_parser = values::word, allow_negative_numbers = true)]
    length: u64,
}

/// N(l): the fewest stones on a winning board of length L, in about L^(2/3) steps (Theorem 3.5)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path min-stones 10^9")]
pub(crate) struct PathMinStonesCommand {
    #[command(flatten)]
    of: LengthArg,
}

impl PathMinStonesCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        answer(context, |limits| {
            let stones = path::min_stones(self.of.length, limits)?.to_string();
            Ok((stones.clone(), json!({ "length": self.of.length.to_string(), "stones": stones })))
        })
    }
}

/// N(l) between its bounds (Theorem 3.6), and the estimate of π that it gives
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path bounds 10^6")]
pub(crate) struct PathBoundsCommand {
    #[command(flatten)]
    of: LengthArg,
}

impl PathBoundsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let growth = path::growth(self.of.length, &context.limits)?;
        let bounds = path::min_stones_bounds(self.of.length);
        let facts = json!({
            "length": self.of.length.to_string(),
            "lower_bound": bounds.start().to_string(),
            "stones": growth.min_stones().to_string(),
            "upper_bound": bounds.end().to_string(),
            "pi_estimate": fields(&growth)["pi_estimate"],
        });
        write_facts(out, format, &facts)
    }
}
