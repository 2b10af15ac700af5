//! `sowing cycle`

mod growth;
mod lookup;
mod stats;
mod totals;

use clap::{Args, Subcommand};

use crate::context::Context;
use crate::failure::Outcome;
use crate::values::{self, Parsed};

/// Which totals a cycle with one Ruma reaches: the paper's open Example 5.4
#[derive(Subcommand)]
#[command(
    after_help = "Examples:\n  sowing cycle totals 4 --terms 20\n  sowing cycle contains 4 10^100\n  sowing cycle stats 3..8"
)]
pub(crate) enum CycleCommand {
    Totals(totals::CycleTotalsCommand),
    Board(lookup::CycleBoardCommand),
    Contains(lookup::CycleContainsCommand),
    Stats(stats::CycleStatsCommand),
    Growth(growth::CycleGrowthCommand),
    Common(totals::CycleCommonCommand),
}

impl CycleCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        match self {
            Self::Totals(command) => command.run(context),
            Self::Board(command) => command.run(context),
            Self::Contains(command) => command.run(context),
            Self::Stats(command) => command.run(context),
            Self::Growth(command) => command.run(context),
            Self::Common(command) => command.run(context),
        }
    }
}

#[derive(Args)]
struct CycleArg {
    /// The number of vertices, the Ruma among them: 2 to 100000
    #[arg(value_name = "V", value_parser = cycle, allow_negative_numbers = true)]
    cycle: sowing::cycle::Cycle,
}

fn cycle(text: &str) -> Parsed<sowing::cycle::Cycle> {
    Ok(sowing::cycle::Cycle::new(values::word(text)?)?)
}
