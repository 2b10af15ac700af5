//! `sowing path reconstruct`

use clap::Args;
use serde_json::json;
use sowing::path::{self, Search};
use sowing::{BigUint, Board};

use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, write_facts, write_json};
use crate::values;

/// A board is shown whole up to this length, and otherwise as far as the given bins.
const LONGEST_IN_TEXT: usize = 1000;

/// The least winning board with given bins, or a proof that there is none (Remark 4.6)
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path reconstruct 3=1 6=0 --count 3\n  sowing path reconstruct --beta 3=1 7=2 9=3"
)]
pub(crate) struct PathReconstructCommand {
    /// The stones in some bins, numbered from 1
    #[arg(required = true, value_name = "BIN=N", value_parser = values::pair)]
    bins: Vec<(u64, u64)>,
    /// Number the bins from 2, as Section 4 does
    #[arg(long)]
    beta: bool,
    /// How many of the first solutions to give
    #[arg(long, value_name = "K", value_parser = values::positive, default_value = "1")]
    count: u64,
    /// Steps to search for [default: 2^30, or 2^26 once a board is found and a proof that it is least is hopeless]
    #[arg(long, value_name = "STEPS", value_parser = values::positive)]
    effort: Option<u64>,
}

impl PathReconstructCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::ANSWER)?;
        if self.beta && self.bins.iter().any(|&(index, _)| index < 2) {
            return Err(Failure::bad_input("with --beta, bins are numbered from 2"));
        }
        let bins: Vec<(u64, u64)> =
            self.bins.iter().map(|&(bin, stones)| (bin - u64::from(self.beta), stones)).collect();
        let search = self
            .effort
            .into_iter()
            .fold(Search::default().count(values::item_count(self.count)), Search::effort);
        let found = path::reconstruct(&bins, &search, &context.limits)?;

        if !found.are_solutions_proven() {
            let doubt = if found.is_least_proven() {
                "it found fewer solutions than were asked for"
            } else {
                "a smaller board may exist"
            };
            context.tell("note", &format!("the search met its limit, so {doubt}; --effort raises it"));
        }
        if format == Format::Json {
            return write_json(out, &found);
        }
        if let Some(obstacle) = found.obstacle() {
            return out.finish_with(&format!("There is no such board: {obstacle}.\n"));
        }
        let solutions: Vec<String> = found.solutions().iter().map(BigUint::to_string).collect();
        let (board, is_whole) = found.board(LONGEST_IN_TEXT).unzip();
        let board = Board::from_iter(board.unwrap_or_default()).to_string();
        let facts = json!({
            "stones": solutions.first(),
            "least": if found.is_least_proven() { "proved" } else { "not proved" },
            "board": if is_whole == Some(true) { board } else { board.replace(')', ", …)") },
            "solutions": (self.count > 1).then(|| solutions.join(", ")),
        });
        write_facts(out, format, &facts)
    }
}
