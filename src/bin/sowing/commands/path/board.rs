//! `sowing path board` and `path winning`

use std::io::Write;

use clap::Args;
use serde_json::json;
use sowing::{BigUint, path};

use super::{answer, is_endless};
use crate::context::Context;
use crate::failure::{Failure, MOST_ITEMS, Outcome};
use crate::output::{Format, Output, SequenceWriter, Table, write_json_list};
use crate::values;

/// The winning board with N stones (Theorem 2.1)
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path board 15\n  sowing path board 10^1000 --bins 20\n  sowing path board 10^6 --runs"
)]
pub(crate) struct PathBoardCommand {
    /// The number of stones
    #[arg(value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    stones: BigUint,
    /// Only the first K bins, which is quick for any N
    #[arg(long, value_name = "K", value_parser = values::positive)]
    bins: Option<u64>,
    /// Write the board as runs of bins in arithmetic progression
    #[arg(long, conflicts_with = "bins")]
    runs: bool,
}

impl PathBoardCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, mut out) = context.open(if self.runs { Format::TABLE } else { Format::SEQUENCE })?;
        if self.runs {
            return self.write_runs(out, format, context);
        }
        if self.bins.map_or(is_endless(&self.stones), |bins| bins > MOST_ITEMS) {
            return Err(Failure::endless("bins", "ask for the first K with --bins K"));
        }
        let bins: Box<dyn Iterator<Item = u64>> = match self.bins {
            Some(count) => {
                Box::new(path::bins(&self.stones).chain(std::iter::repeat(0)).take(values::item_count(count)))
            }
            None => Box::new(path::bins(&self.stones)),
        };
        if format != Format::Text {
            let head = json!({ "stones": self.stones.to_string(), "bins": self.bins });
            let board =
                SequenceWriter { head, key: "board", columns: ["bin", "stones"], first_index: 1, context };
            return board.write_as(out, format, bins.map(Ok), |stones| stones);
        }
        let mut shown = 0u128;
        let mut meter = context.limits.meter();
        out.write_all(b"(")?;
        for (written, stones) in (0u64..).zip(bins) {
            meter.spend(64 + self.stones.bits(), 0, || format!("wrote {written} bins"))?;
            write!(out, "{}{stones}", if written == 0 { "" } else { ", " })?;
            shown += u128::from(stones);
        }
        out.finish_with(if self.stones == shown.into() { ")\n" } else { ", …)\n" })
    }

    fn write_runs(&self, out: Output, format: Format, context: &Context) -> Outcome {
        const COLUMNS: [&str; 4] = ["first_bin", "length", "first_stones", "difference"];
        let runs = path::runs(&self.stones)
            .map_err(|_| Failure::endless("runs", "ask for the first K bins with --bins K"))?;
        let runs = runs.map(|run| -> Outcome<path::Run> {
            Ok(context.limits.check(0, || format!("reached bin {}", run.first_bin())).map(|()| run)?)
        });
        if format == Format::Json {
            return write_json_list(out, &json!({ "stones": self.stones.to_string() }), "runs", runs);
        }
        let mut table = Table::new(out, format, COLUMNS)?;
        for run in runs {
            table.row(
                run.map(|run| json!([run.first_bin(), run.length(), run.first_stones(), run.difference()]))?,
            )?;
        }
        table.finish()
    }
}

/// Say whether some bins, with nothing beyond them, are a winning board (Theorem 3.2)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path winning 1,2,0,2,4,6")]
pub(crate) struct PathWinningCommand {
    /// The stones in each bin, from the Ruma outwards; - reads standard input
    #[arg(allow_hyphen_values = true)]
    board: String,
}

impl PathWinningCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let board: sowing::Board = context.board_text(&self.board)?.parse()?;
        let bins: Result<Vec<u64>, _> = board.stones().iter().map(u64::try_from).collect();
        let is_winning = bins.is_ok_and(|bins| path::is_winning(&bins));
        let line = format!("{} is {}.", board, if is_winning { "winning" } else { "not winning" });
        answer(context, |_| Ok((line, json!({ "winning": is_winning, "stones": board.total().to_string() }))))
    }
}
