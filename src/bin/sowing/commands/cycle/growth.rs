//! `sowing cycle growth`

use clap::Args;
use serde_json::json;

use super::CycleArg;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, fields, write_facts};

const EXAMPLE: &str = "\
It is computed from the invariant density, and rounded to the last place on which the highest degrees
agree. The digits are numerical, not proved. The lower bound is (1 + 1/m)^(1/m) for m pits.

Example:
  sowing cycle growth 4";

/// The factor by which a step multiplies the total of a typical board
#[derive(Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct CycleGrowthCommand {
    #[command(flatten)]
    of: CycleArg,
}

impl CycleGrowthCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::TABLE)?;
        let growth = self.of.cycle.growth(&context.limits)?;
        let mut facts = fields(&growth);
        if format == Format::Text {
            let decimal_places = growth.digits().len() - "1.".len();
            facts["lower_bound"] = json!(format!("{:.decimal_places$}", growth.lower_bound()));
        }
        write_facts(out, format, &facts)
    }
}
