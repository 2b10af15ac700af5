//! `sowing path moves`, `path sieve`, `path array`, `path locate` and `path sequence`

use clap::Args;
use serde_json::json;
use sowing::{BigUint, path};

use crate::context::Context;
use crate::failure::{Failure, MOST_ITEMS, Outcome};
use crate::output::{Format, SequenceWriter};
use crate::values;

/// The bins to play, in order, to win the board with N stones (Section 1.1)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path moves 4")]
pub(crate) struct PathMovesCommand {
    /// The number of stones, which is the number of moves
    #[arg(value_name = "N", value_parser = values::big, allow_negative_numbers = true)]
    stones: BigUint,
    /// Only the first K moves
    #[arg(long, value_name = "K", value_parser = values::word)]
    terms: Option<u64>,
}

impl PathMovesCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::SEQUENCE)?;
        if self.terms.is_none() && self.stones > MOST_ITEMS.into() {
            return Err(Failure::endless("moves", "ask for the first K with --terms K"));
        }
        let head = json!({ "stones": self.stones.to_string(), "terms": self.terms });
        let moves = SequenceWriter { head, key: "moves", columns: ["move", "bin"], first_index: 1, context };
        let bins =
            path::winning_moves(&self.stones).take(values::item_count(self.terms.unwrap_or(MOST_ITEMS)));
        moves.write_as(out, format, bins.map(Ok), |bin| bin)
    }
}

#[derive(Args)]
struct TermsArg {
    /// How many terms to write
    #[arg(long, value_name = "T", value_parser = values::word, default_value = "20", allow_negative_numbers = true)]
    terms: u64,
}

/// Stage K of the sieve: the totals whose first play is in bin K or beyond (Theorem 3.7)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path sieve 4 --terms 9")]
pub(crate) struct PathSieveCommand {
    /// The stage, from 1
    #[arg(value_name = "K", value_parser = values::word, allow_negative_numbers = true)]
    stage: u64,
    #[command(flatten)]
    how_many: TermsArg,
}

impl PathSieveCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::SEQUENCE)?;
        let head = json!({ "stage": self.stage.to_string() });
        let sieve =
            SequenceWriter { head, key: "terms", columns: ["index", "stones"], first_index: 1, context };
        sieve.write(
            out,
            format,
            path::sieve(self.stage, &context.limits)?.take(values::item_count(self.how_many.terms)),
        )
    }
}

/// An entry of Knuth's Tchoukaillon array, whose row 0 is N(l)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path array 3 5")]
pub(crate) struct PathArrayCommand {
    /// The row, from 0
    #[arg(value_parser = values::word, allow_negative_numbers = true)]
    row: u64,
    /// The column, from 0
    #[arg(value_parser = values::word, allow_negative_numbers = true)]
    column: u64,
}

impl PathArrayCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        super::answer(context, |limits| {
            let value = path::array(self.row, self.column, limits)?.to_string();
            let object =
                json!({ "row": self.row.to_string(), "column": self.column.to_string(), "value": value });
            Ok((value, object))
        })
    }
}

/// The row and the column of a number in Knuth's Tchoukaillon array, both from 0
#[derive(Args)]
#[command(after_help = "Example:\n  sowing path locate 10^12")]
pub(crate) struct PathLocateCommand {
    /// The number, from 1
    #[arg(value_name = "N", value_parser = values::word, allow_negative_numbers = true)]
    number: u64,
}

impl PathLocateCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        super::answer(context, |limits| {
            let (row, column) = path::locate(self.number, limits)?;
            let object = json!({ "row": row.to_string(), "column": column.to_string(), "value": self.number.to_string() });
            Ok((format!("row {row}, column {column}"), object))
        })
    }
}

const SEQUENCES: &str = "\
Sequences:
  A002491  min-stones       N(l), the fewest stones on a board of length l
  A007952  max-stones       the most stones on a board of length l
  A028920  moves            the bin played first on each board
  A028932  reversed-boards  the boards one after another, each from its far end
  A028933  boards           the boards one after another, each from the Ruma
  A082447  lengths          L(n), the length of the board with n stones
  A344009  array            Knuth's Tchoukaillon array, by antidiagonals

Example:
  sowing path sequence A002491 --terms 10";

/// Write an OEIS sequence as a b-file, with the OEIS's offset
#[derive(Args)]
#[command(after_help = SEQUENCES)]
pub(crate) struct PathSequenceCommand {
    /// The sequence's A-number, or its name in the list below
    sequence: path::Sequence,
    #[command(flatten)]
    how_many: TermsArg,
}

impl PathSequenceCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (format, out) = context.open(Format::SEQUENCE)?;
        let sequence = self.sequence;
        let first_index = self.sequence.offset();
        let head = json!({ "id": sequence.id(), "name": sequence.name(), "offset": first_index });
        let terms = SequenceWriter { head, key: "terms", columns: ["index", "value"], first_index, context };
        let format = if format == Format::Text { Format::Bfile } else { format };
        terms.write(
            out,
            format,
            sequence.terms(&context.limits).take(values::item_count(self.how_many.terms)),
        )
    }
}
