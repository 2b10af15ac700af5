//! `sowing path reconstruct`

use clap::Args;
use serde_json::json;
use sowing::path::{self, Obstacle, Search};
use sowing::{BigUint, Board};

use super::congruences::condition_json;
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::output::{Format, write_facts, write_json};
use crate::values;

/// A board is shown whole up to this length, and otherwise as far as the given bins.
const LONGEST_IN_TEXT: usize = 1000;
const LONGEST_IN_JSON: usize = 100_000;

/// The least winning board with given bins, or a proof that there is none (Remark 4.6)
#[derive(Args)]
#[command(
    after_help = "Examples:\n  sowing path reconstruct 3=1 6=0 --count 3\n  sowing path reconstruct --beta 3=1 7=2 9=3"
)]
pub(crate) struct Reconstruct {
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

impl Reconstruct {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::ANSWER)?;
        if self.beta && self.bins.iter().any(|&(index, _)| index < 2) {
            return Err(Failure::bad_input("with --beta, bins are numbered from 2"));
        }
        let bins: Vec<(u64, u64)> =
            self.bins.iter().map(|&(bin, stones)| (bin - u64::from(self.beta), stones)).collect();
        let search =
            self.effort.into_iter().fold(Search::default().count(self.count as usize), Search::effort);
        let found = path::reconstruct(&bins, &search, &context.limits)?;

        let solutions: Vec<String> = found.solutions().iter().map(BigUint::to_string).collect();
        let are_all_first =
            found.obstacle().is_some() || (found.is_least_proven() && solutions.len() as u64 == self.count);
        if !are_all_first {
            let doubt = if found.is_least_proven() {
                "it found fewer solutions than were asked for"
            } else {
                "a smaller board may exist"
            };
            context.tell("note", &format!("the search met its limit, so {doubt}; --effort raises it"));
        }
        let farthest = bins.iter().map(|&(bin, _)| bin as usize).max().unwrap_or(0);
        let longest = if format == Format::Json { LONGEST_IN_JSON } else { LONGEST_IN_TEXT };
        let (board, is_whole) =
            found.solutions().first().map(|stones| shown_board(stones, farthest, longest)).unzip();
        if format == Format::Json {
            let broken = found.obstacle().and_then(|obstacle| {
                if let Obstacle::Broken { condition, .. } = obstacle { Some(condition) } else { None }
            });
            let answer = json!({
                "feasible": found.obstacle().is_none(),
                "stones": solutions.first(),
                "least_proven": found.is_least_proven(),
                "solutions": solutions,
                "solutions_proven": are_all_first,
                "reason": found.obstacle().map(Obstacle::to_string),
                "broken": broken.map(condition_json),
                "board_complete": is_whole,
                "board": board,
            });
            return write_json(out, &answer);
        }
        if let Some(obstacle) = found.obstacle() {
            return out.finish_with(&format!("There is no such board: {obstacle}.\n"));
        }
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

/// The bins to show, at least to the farthest given, and whether they are the whole board.
fn shown_board(stones: &BigUint, farthest: usize, longest: usize) -> (Vec<u64>, bool) {
    // A board has more than `sqrt(n)` bins, so a long one is known without working it out.
    let wanted = if *stones < BigUint::from(longest).pow(2) { longest.max(farthest) } else { farthest };
    let mut bins: Vec<u64> = path::bins(stones).take(wanted + 1).collect();
    let is_whole = bins.len() <= wanted;
    bins.resize(if is_whole { bins.len().max(farthest) } else { farthest }, 0);
    (bins, is_whole)
}
