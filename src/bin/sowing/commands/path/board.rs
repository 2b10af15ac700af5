//! `sowing path board` and `path winning`

use std::io::Write;

use clap::Args;
use serde_json::{Value, json};
use sowing::{BigUint, path};

use super::{answer, is_endless};
use crate::context::Context;
use crate::failure::{Failure, MOST_ITEMS, Outcome};
use crate::output::{Format, JsonObject, Output, Sequence, Table};
use crate::values;

const BINS_BETWEEN_CHECKS: u64 = 1 << 12;

/// The winning board with N stones (Theorem 2.1)
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path board 15\n  sowing path board 10^1000 --bins 20\n  sowing path board 10^6 --runs"
)]
pub(crate) struct Board {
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

impl Board {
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
                Box::new(path::bins(&self.stones).chain(std::iter::repeat(0)).take(count as usize))
            }
            None => Box::new(path::bins(&self.stones)),
        };
        if format != Format::Text {
            let head = json!({ "stones": self.stones.to_string(), "bins": self.bins });
            let board = Sequence {
                head,
                key: "board",
                columns: ["bin", "stones"],
                first_index: 1,
                limits: &context.limits,
            };
            return board.write_as(out, format, bins.map(Ok), |stones| stones);
        }
        let mut shown = 0u128;
        out.write_all(b"(")?;
        for (written, stones) in (0u64..).zip(bins) {
            if written.is_multiple_of(BINS_BETWEEN_CHECKS) {
                context.limits.check(0, || format!("wrote {written} bins"))?;
            }
            write!(out, "{}{stones}", if written == 0 { "" } else { ", " })?;
            shown += u128::from(stones);
        }
        out.finish_with(if self.stones == shown.into() { ")\n" } else { ", …)\n" })
    }

    fn write_runs(&self, out: Output, format: Format, context: &Context) -> Outcome {
        const COLUMNS: [&str; 4] = ["first_bin", "length", "first_stones", "difference"];
        let runs = path::runs(&self.stones)
            .map_err(|_| Failure::endless("runs", "ask for the first K bins with --bins K"))?;
        let mut runs = runs.map(|run| -> Outcome<[u64; 4]> {
            context.limits.check(0, || format!("reached bin {}", run.first_bin()))?;
            Ok([run.first_bin(), run.length(), run.first_stones(), run.difference()])
        });
        if format == Format::Json {
            let mut object = JsonObject::new(out, &json!({ "stones": self.stones.to_string() }))?;
            object.list(
                "runs",
                runs.map(|run| {
                    Ok(COLUMNS.into_iter().zip(run?.map(|number| number.to_string())).collect::<Value>())
                }),
            )?;
            return object.finish(&Value::Null);
        }
        let mut table = Table::new(out, format, COLUMNS)?;
        runs.try_for_each(|run| table.row(json!(run?)))?;
        table.finish()
    }
}

/// Say whether some bins, with nothing beyond them, are a winning board (Theorem 3.2)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path winning 1,2,0,2,4,6")]
pub(crate) struct Winning {
    /// The stones in each bin, from the Ruma outwards
    #[arg(allow_hyphen_values = true)]
    board: sowing::Board,
}

impl Winning {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let bins: Result<Vec<u64>, _> = self.board.stones().iter().map(u64::try_from).collect();
        let is_winning = bins.is_ok_and(|bins| path::is_winning(&bins));
        let line = format!("{} is {}.", self.board, if is_winning { "winning" } else { "not winning" });
        answer(context, |_| {
            Ok((line, json!({ "winning": is_winning, "stones": self.board.total().to_string() })))
        })
    }
}
