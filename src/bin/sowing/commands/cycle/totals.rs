//! `sowing cycle totals` and `cycle common`

use clap::{ArgGroup, Args};
use serde_json::{Value, json};
use sowing::BigUint;
use sowing::cycle::{self, Cycle};

use super::CycleArg;
use crate::context::Context;
use crate::failure::{Failure, MOST_ITEMS, Outcome};
use crate::output::{Format, Output, SequenceWriter, Table, write_json_list};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  sowing cycle totals 4 --terms 20
  sowing cycle totals 3 --up-to 10^6 --format bfile
  sowing cycle totals 4 --up-to 100 --missing --runs";

/// The totals of the winning boards, from step 0
#[derive(Args)]
#[command(after_help = EXAMPLES, group = ArgGroup::new("extent").required(true).multiple(true))]
pub(crate) struct CycleTotalsCommand {
    #[command(flatten)]
    of: CycleArg,
    /// Stop after this many terms
    #[arg(long, value_name = "K", value_parser = values::word, group = "extent", allow_negative_numbers = true)]
    terms: Option<u64>,
    /// Stop at this number
    #[arg(long, value_name = "N", value_parser = values::big, group = "extent", allow_negative_numbers = true)]
    up_to: Option<BigUint>,
    /// List the numbers that are not totals
    #[arg(long)]
    missing: bool,
    /// Give each gap by its first and last number
    #[arg(long, requires = "missing")]
    runs: bool,
}

impl CycleTotalsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(if self.runs { Format::TABLE } else { Format::SEQUENCE })?;
        let cycle = self.of.cycle;
        let head = json!({ "vertices": cycle.vertices() });
        if self.runs {
            return self.write_gaps(out, format, &head, context);
        }
        if !self.missing {
            let totals =
                SequenceWriter { head, key: "totals", columns: ["step", "total"], first_index: 0, context };
            return totals.write(out, format, self.within(cycle.totals()));
        }
        if self.terms.is_none() && self.up_to > Some(MOST_ITEMS.into()) {
            return Err(Failure::endless("numbers", "add --runs or --terms K"));
        }
        let missing =
            SequenceWriter { head, key: "missing", columns: ["index", "missing"], first_index: 1, context };
        missing.write(out, format, self.within(cycle.missing()))
    }

    fn within(
        &self,
        numbers: impl Iterator<Item = BigUint>,
    ) -> impl Iterator<Item = sowing::Result<BigUint>> {
        let numbers = numbers.take(values::item_count(self.terms.unwrap_or(u64::MAX)));
        numbers.take_while(|number| self.up_to.as_ref().is_none_or(|most| number <= most)).map(Ok)
    }

    fn write_gaps(&self, out: Output, format: Format, head: &Value, context: &Context) -> Outcome {
        let gaps: Box<dyn Iterator<Item = _>> = match &self.up_to {
            Some(most) => Box::new(self.of.cycle.gaps_up_to(most)),
            None => Box::new(self.of.cycle.gaps()),
        };
        let mut gaps =
            (0..self.terms.unwrap_or(u64::MAX)).zip(gaps).map(|(written, gap)| -> Outcome<Value> {
                context.limits.check(0, || format!("wrote {written} gaps"))?;
                Ok(json!([gap.start().to_string(), gap.end().to_string()]))
            });
        if format == Format::Json {
            return write_json_list(out, head, "gaps", gaps);
        }
        let mut table = Table::new(out, format, ["first", "last"])?;
        gaps.try_for_each(|gap| table.row(gap?))?;
        table.finish()
    }
}

/// The totals that several cycles share
#[derive(Args)]
#[command(after_help = "Example:\n  sowing cycle common 4 5 --up-to 10^100")]
pub(crate) struct CycleCommonCommand {
    /// The number of vertices of each cycle
    #[arg(value_name = "V", value_parser = super::cycle, required = true, num_args = 2.., allow_negative_numbers = true)]
    cycles: Vec<Cycle>,
    /// Stop at this number
    #[arg(long, value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    up_to: BigUint,
}

impl CycleCommonCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::SEQUENCE)?;
        let head = json!({ "vertices": self.cycles.iter().map(|cycle| cycle.vertices()).collect::<Value>(), "up_to": self.up_to.to_string() });
        let totals =
            SequenceWriter { head, key: "totals", columns: ["index", "total"], first_index: 1, context };
        totals.write(out, format, cycle::common(&self.cycles, &self.up_to, &context.limits))
    }
}
