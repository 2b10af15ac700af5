//! `sowing path`

mod board;
mod congruences;
mod error;
mod lengths;
mod reconstruct;
mod sequences;

use clap::Subcommand;
use serde_json::Value;

use crate::context::Context;
use crate::failure::{MOST_ITEMS, Outcome};
use crate::output::{Format, write_json};

/// The game on an endless path: Sections 1 to 4 of the paper
#[derive(Subcommand)]
#[command(
    after_help = "Examples:\n  sowing path board 15\n  sowing path min-stones 10^9\n  sowing path reconstruct 3=1 6=0"
)]
pub(crate) enum PathCommand {
    Board(board::PathBoardCommand),
    Winning(board::PathWinningCommand),
    Moves(sequences::PathMovesCommand),
    Period(congruences::PathPeriodCommand),
    Boards(lengths::PathBoardsCommand),
    Length(lengths::PathLengthCommand),
    MinStones(lengths::PathMinStonesCommand),
    Bounds(lengths::PathBoundsCommand),
    Error(error::PathErrorCommand),
    Sieve(sequences::PathSieveCommand),
    Array(sequences::PathArrayCommand),
    Locate(sequences::PathLocateCommand),
    Remainders(congruences::PathRemaindersCommand),
    Crt(congruences::PathCrtCommand),
    Conditions(congruences::PathConditionsCommand),
    Reconstruct(reconstruct::PathReconstructCommand),
    Sequence(sequences::PathSequenceCommand),
}

impl PathCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        match self {
            Self::Board(command) => command.run(context),
            Self::Winning(command) => command.run(context),
            Self::Moves(command) => command.run(context),
            Self::Period(command) => command.run(context),
            Self::Boards(command) => command.run(context),
            Self::Length(command) => command.run(context),
            Self::MinStones(command) => command.run(context),
            Self::Bounds(command) => command.run(context),
            Self::Error(command) => command.run(context),
            Self::Sieve(command) => command.run(context),
            Self::Array(command) => command.run(context),
            Self::Locate(command) => command.run(context),
            Self::Remainders(command) => command.run(context),
            Self::Crt(command) => command.run(context),
            Self::Conditions(command) => command.run(context),
            Self::Reconstruct(command) => command.run(context),
            Self::Sequence(command) => command.run(context),
        }
    }
}

/// Writes an answer that is one line for people, or an object as JSON.
fn answer(context: &mut Context, work: impl FnOnce(&sowing::Limits) -> Outcome<(String, Value)>) -> Outcome {
    let (format, out) = context.open(Format::ANSWER)?;
    let (line, object) = work(&context.limits)?;
    if format == Format::Json { write_json(out, &object) } else { out.finish_with(&format!("{line}\n")) }
}

/// Whether the board of this many stones has more than [`MOST_ITEMS`] bins, of which there are about `sqrt(πn)`.
fn is_endless(stones: &sowing::BigUint) -> bool {
    stones * 22u32 > sowing::BigUint::from(MOST_ITEMS).pow(2) * 7u32
}
