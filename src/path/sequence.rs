//! The path's sequences in the On-Line Encyclopedia of Integer Sequences, with its offsets.

use std::str::FromStr;

use num_bigint::BigUint;

use super::{array, bins, first_empty_bin, length, min_stones};
use crate::error::{Error, Result, until_error};
use crate::limits::{Limits, progress};
use crate::messages::quoted;

/// An OEIS sequence that the path game gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sequence {
    /// A002491: `N(l)`, the fewest stones on a board of length `l`.
    MinStones,
    /// A007952: the most stones on a board of length `l`.
    MaxStones,
    /// A028920: `p(n)`, the bin played first on `b(n+1)`.
    Moves,
    /// A028932: the boards one after another, each from its far end.
    ReversedBoards,
    /// A028933: the boards one after another, each from the Ruma.
    Boards,
    /// A082447: `L(n)`, the length of `b(n)`.
    Lengths,
    /// A344009: Knuth's Tchoukaillon array by antidiagonals, each from row 0.
    Array,
}

impl Sequence {
    /// Every sequence.
    pub const ALL: &'static [Sequence] = &[
        Self::MinStones,
        Self::MaxStones,
        Self::Moves,
        Self::ReversedBoards,
        Self::Boards,
        Self::Lengths,
        Self::Array,
    ];

    /// The sequence's A-number, such as `A002491`.
    pub fn id(self) -> &'static str {
        self.entry().0
    }

    /// The sequence's short name, such as `min-stones`.
    pub fn name(self) -> &'static str {
        self.entry().1
    }

    /// The index of the first term.
    pub fn offset(self) -> u64 {
        self.entry().2
    }

    fn entry(self) -> (&'static str, &'static str, u64) {
        match self {
            Self::MinStones => ("A002491", "min-stones", 1),
            Self::MaxStones => ("A007952", "max-stones", 0),
            Self::Moves => ("A028920", "moves", 0),
            Self::ReversedBoards => ("A028932", "reversed-boards", 0),
            Self::Boards => ("A028933", "boards", 0),
            Self::Lengths => ("A082447", "lengths", 1),
            Self::Array => ("A344009", "array", 1),
        }
    }

    /// The terms from the offset on. They end only after an error.
    ///
    /// # Errors
    ///
    /// An item is [`Error::Limit`] or [`Error::Cancelled`] if `limits` stop the work.
    pub fn terms(self, limits: &Limits) -> impl Iterator<Item = Result<BigUint>> + use<> {
        let limits = limits.clone();
        until_error((self.offset()..).flat_map(move |index| match self.row(index, &limits) {
            Ok(row) => row.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        }))
    }

    /// The terms that one index gives: a single term, a whole board, or an antidiagonal of the array.
    fn row(self, index: u64, limits: &Limits) -> Result<Vec<BigUint>> {
        limits.poll(progress!(index; "reached row {index} of {}", self.id()))?;
        let stones = BigUint::from(index);
        let board = || bins(&stones).map(BigUint::from).collect::<Vec<_>>();
        Ok(match self {
            Self::MinStones => vec![min_stones(index, limits)?],
            Self::MaxStones => vec![min_stones(index + 1, limits)? - 1u32],
            Self::Moves => vec![first_empty_bin(&stones).into()],
            Self::Lengths => vec![length(&stones, limits)?.into()],
            Self::Array => {
                (0..index).map(|row| array(row, index - 1 - row, limits)).collect::<Result<_>>()?
            }
            // The OEIS writes the empty board as one 0.
            Self::Boards | Self::ReversedBoards if index == 0 => vec![BigUint::ZERO],
            Self::Boards => board(),
            Self::ReversedBoards => board().into_iter().rev().collect(),
        })
    }
}

impl FromStr for Sequence {
    type Err = Error;

    /// Reads an A-number or a short name, in upper or lower case. Any other text is [`Error::Invalid`].
    fn from_str(text: &str) -> Result<Self> {
        let is_called = |sequence: &&Self| {
            [sequence.id(), sequence.name()].iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        Self::ALL.iter().find(is_called).copied().ok_or_else(|| {
            let known: Vec<String> =
                Self::ALL.iter().map(|sequence| format!("{} ({})", sequence.id(), sequence.name())).collect();
            Error::invalid(format!("there is no sequence {}; there are {}", quoted(text), known.join(", ")))
        })
    }
}
