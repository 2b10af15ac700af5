//! The `sowing` command line: arguments in, answers out. The mathematics is all in the library.

mod args;
mod commands;
mod context;
mod failure;
mod guard;
mod input;
mod output;
mod values;

use std::process::ExitCode;

use clap::Parser;

use crate::args::GlobalArgs;
use crate::commands::Command;
use crate::context::Context;
use crate::failure::Outcome;

const AFTER_HELP: &str = "\
Examples:
  sowing play grid:3x3
  sowing new grid:3x3 --output mine.ron
  sowing check mine.ron
  sowing enumerate mine.ron --summary
  sowing cycle totals 4 --terms 20

Exit codes: 0 answered, 1 the system failed, 2 bad input, 3 a limit was reached.";

/// Solitaire mancala (Tchoukaillon) on any directed graph
#[derive(Parser)]
#[command(name = "sowing", version, after_help = AFTER_HELP, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: GlobalArgs,
}

fn run() -> Outcome {
    let Cli { command, global } = Cli::try_parse()?;
    command.run(&mut Context::start(global)?)
}

fn main() -> ExitCode {
    guard::prepare();
    let outcome = run();
    guard::stand_down();
    ExitCode::from(outcome.map_or_else(|failure| failure.report(), |()| 0))
}
