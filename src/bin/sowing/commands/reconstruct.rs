//! `sowing reconstruct`

use clap::Args;
use serde_json::json;
use sowing::export::printable;
use sowing::solve::{Search, reconstruct};
use sowing::{BigUint, Scope, format_number};

use crate::args::{EndlessArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, write_facts, write_json};
use crate::values;

const EXAMPLES: &str = "\
Examples:
  sowing reconstruct grid:10x10 --where r9c9=18
  sowing reconstruct staircase:6 --endless --where r3c3=1 --where r0c2=1..2
  sowing reconstruct mancala:2 --where a1=7 --where b2=0";

/// Find the winning board with the fewest stones that fits some known pits, or a proof that there is none
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct ReconstructCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    /// A pit that holds N stones, or A..B, A.. or ..B, ends included; may be repeated
    #[arg(long = "where", value_name = "PIT=N", allow_hyphen_values = true, required = true)]
    known: Vec<String>,
    /// Look only at boards with at most this many stones
    #[arg(long, value_name = "K", value_parser = values::big, allow_negative_numbers = true)]
    max_stones: Option<BigUint>,
    #[command(flatten)]
    endless: EndlessArgs,
    /// Steps to search for, of a few nanoseconds at most [default: 10^10, or on a path that of `path reconstruct`]
    #[arg(long, value_name = "STEPS", value_parser = values::positive)]
    effort: Option<u64>,
}

impl ReconstructCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let scope = Scope::parse(&shape, self.max_stones.as_ref(), &self.known)?;
        let (format, out) = context.open(Format::ANSWER)?;
        let search =
            self.effort.into_iter().fold(Search::default().endless(self.endless.endless), Search::effort);
        let found = reconstruct(&shape, &scope, &search, &context.limits)?;

        let is_in_doubt = found.board().is_some() && !found.is_least_proven();
        if is_in_doubt {
            context.tell(
                "note",
                "the search met a limit, so a smaller board may exist; raise --effort or --timeout",
            );
        }
        if format == Format::Json {
            return write_json(out, &found);
        }
        if let Some(obstacle) = found.obstacle() {
            return out
                .finish_with(&format!("There is no such board: {}.\n", printable(&obstacle.to_string())));
        }
        let outside = found.stones().zip(found.board()).map(|(stones, board)| stones - board.total());
        let facts = json!({
            "stones": found.stones().map(format_number),
            "least": if is_in_doubt { "not proved" } else { "proved" },
            "at_least": found.lower_bound().filter(|_| is_in_doubt).map(format_number),
            "board": found.board().map(|board| board.by_name(&shape)),
            "outside": outside.filter(|_| self.endless.endless).as_ref().map(format_number),
        });
        write_facts(out, format, &facts)
    }
}
