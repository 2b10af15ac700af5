//! `sowing path period`, `path remainders`, `path crt` and `path conditions`

use clap::Args;
use serde_json::json;
use sowing::{BigUint, path};

use super::{answer, is_endless};
use crate::context::Context;
use crate::failure::{Failure, MOST_ITEMS, Outcome};
use crate::output::{Format, JsonObject, Table, fields, write_json_list};
use crate::values;

/// The period of the first I bins as stones are added (Corollary 2.3)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path period 6")]
pub(crate) struct PathPeriodCommand {
    /// How many bins, up to a million
    #[arg(value_name = "I", value_parser = values::word, allow_negative_numbers = true)]
    bins: u64,
}

impl PathPeriodCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        answer(context, |_| {
            let period = path::period(self.bins)?.to_string();
            Ok((period.clone(), json!({ "bins": self.bins, "period": period })))
        })
    }
}

/// The remainder board of N, its increasing form, and the winning board, which is the differences of that form
/// (Theorem 4.2)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path remainders 29")]
pub(crate) struct PathRemaindersCommand {
    /// The number of stones
    #[arg(value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    stones: BigUint,
    /// How many entries, from index 2 [default: the length of the board]
    #[arg(long, value_name = "K", value_parser = values::word)]
    bins: Option<u64>,
}

impl PathRemaindersCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        if self.bins.map_or(is_endless(&self.stones), |bins| bins > MOST_ITEMS) {
            return Err(Failure::endless("entries", "ask for the first K with --bins K"));
        }
        let count = self.bins.map_or_else(|| path::length(&self.stones, &context.limits), Ok)? as usize;
        let remainders = path::remainders(&self.stones).take(count);
        let increasing = path::increasing_remainders(&self.stones).take(count).map(|sum| sum.to_string());
        let bins = path::bins(&self.stones).chain(std::iter::repeat(0)).take(count);
        if format == Format::Json {
            let mut object =
                JsonObject::new(out, &json!({ "stones": self.stones.to_string(), "first_index": 2 }))?;
            object.list("remainders", remainders.map(Ok))?;
            object.list("increasing", increasing.map(Ok))?;
            object.list("board", bins.map(Ok))?;
            return object.finish();
        }
        let mut table = Table::new(out, format, ["index", "remainder", "increasing", "beta"])?;
        for (((index, remainder), sum), stones) in (2u64..).zip(remainders).zip(increasing).zip(bins) {
            context.limits.check(0, || format!("reached index {index}"))?;
            table.row(json!([index, remainder, sum, stones]))?;
        }
        table.finish()
    }
}

/// The least number with given remainders, where moduli may share factors (Theorem 4.3)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path crt 4=2 6=4")]
pub(crate) struct PathCrtCommand {
    /// Entries of a remainder board: 4=2 asks for the remainder 2 on division by 4
    #[arg(required = true, value_name = "MODULUS=REMAINDER", value_parser = values::pair)]
    entries: Vec<(u64, u64)>,
}

impl PathCrtCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        answer(context, |_| {
            let solution = path::chinese_remainder(
                self.entries.iter().map(|&(modulus, remainder)| (remainder, modulus)),
            )?;
            let solution = solution.map(|(least, period)| (least.to_string(), period.to_string()));
            let line =
                solution.as_ref().map_or("No number has these remainders.".into(), |(least, period)| {
                    format!("{least} (mod {period})")
                });
            let (least, period) = solution.unzip();
            Ok((line, json!({ "feasible": least.is_some(), "least": least, "period": period })))
        })
    }
}

/// The congruences that m_2, …, m_K must obey to start a winning board, where m_i is bin i-1 (Theorem 4.5)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path conditions 12")]
pub(crate) struct PathConditionsCommand {
    /// The last index, counting bins from 2 as Section 4 does
    #[arg(value_name = "K", value_parser = values::word, allow_negative_numbers = true)]
    last_index: u64,
}

impl PathConditionsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let mut conditions = path::conditions(self.last_index)?;
        if format == Format::Json {
            return write_json_list(
                out,
                &json!({ "last_index": self.last_index }),
                "conditions",
                conditions.map(Ok),
            );
        }
        let columns = ["first", "last", "modulus", "condition"];
        let mut table = Table::new(out, format, columns)?;
        conditions.try_for_each(|condition| table.record(&columns, &fields(&condition)))?;
        table.finish()
    }
}
