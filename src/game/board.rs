//! The stones in each pit.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::decimal;
use crate::error::{Error, Result};
use crate::limits::HeapSize;
use crate::messages::quoted;
use crate::number::parse_number;
use crate::shape::Shape;

/// The board with no occupied pit, by name.
const EMPTY: &str = "empty";

/// The number of stones in each pit, in the order of [`Shape::pit_names`].
///
/// Boards compare in lexicographic order.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Board(pub(crate) Vec<BigUint>);

impl Board {
    /// The board of this shape with no stones.
    pub fn empty(shape: &Shape) -> Self {
        Self(vec![BigUint::ZERO; shape.pit_count()])
    }

    /// Reads `0,1,3`, `(0, 1, 3)`, `[0 1 3]` or, by name and with other pits empty, `b=1,c=3` or `empty`.
    ///
    /// ```
    /// use sowing::{Board, Shape};
    ///
    /// let path = Shape::family("path:3")?;
    /// assert_eq!(Board::parse(&path, "b2=1, b3=3")?, Board::from([0, 1, 3]));
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if a list has the wrong length, a name is not a pit's, or a pit is given two different
    /// numbers. A number that cannot be read fails as in [`parse_number`].
    pub fn parse(shape: &Shape, text: &str) -> Result<Self> {
        let board = if text.trim() == EMPTY {
            Self::empty(shape)
        } else if text.contains('=') {
            Self::parse_named(shape, without_brackets(text))?
        } else {
            text.parse()?
        };
        board.check_fits(shape)?;
        Ok(board)
    }

    fn parse_named(shape: &Shape, text: &str) -> Result<Self> {
        let mut entries = Vec::new();
        let mut start = 0;
        let ends = text.match_indices(',').map(|(comma, _)| comma).chain([text.len()]);
        // A name may hold a comma, so an entry runs on until it names a pit.
        for end in ends {
            if named_entry(shape, &text[start..end]).is_some() {
                entries.push(&text[start..end]);
                start = end + 1;
            }
        }
        entries.extend(text.get(start..).and_then(|unread| unread.split(',').next()));

        let mut given = vec![None; shape.pit_count()];
        for entry in entries {
            let (pit, stones) = split_entry(shape, entry)?;
            let stones = parse_number(stones)?;
            if given[pit].replace(stones.clone()).is_some_and(|earlier| earlier != stones) {
                let name = quoted(shape.name_of(pit));
                return Err(Error::invalid(format!("pit {name} is given two different numbers")));
            }
        }
        Ok(given.into_iter().map(Option::unwrap_or_default).collect())
    }

    /// The stones in each pit.
    pub fn stones(&self) -> &[BigUint] {
        &self.0
    }

    /// The stones in all the pits.
    pub fn total(&self) -> BigUint {
        self.0.iter().sum()
    }

    /// Whether every pit is empty, so that the game is won.
    pub fn is_cleared(&self) -> bool {
        self.0.iter().all(Zero::is_zero)
    }

    /// The occupied pits by name, as in `b2=1, b3=3`, which [`Board::parse`] reads. It is `empty` if there are none.
    pub fn by_name(&self, shape: &Shape) -> String {
        let occupied = shape.pit_names().zip(&self.0).filter(|(_, stones)| !stones.is_zero());
        let entries = Vec::from_iter(occupied.map(|(name, stones)| format!("{name}={}", decimal(stones))));
        if entries.is_empty() { EMPTY.to_owned() } else { entries.join(", ") }
    }

    /// Whether the board is long and mostly zeros, so that people read it more easily [by name](Board::by_name).
    #[doc(hidden)]
    pub fn is_sparse(&self) -> bool {
        const LONGEST_READ_AT_A_GLANCE: usize = 12;
        let occupied = self.0.iter().filter(|stones| !stones.is_zero()).count();
        self.0.len() > LONGEST_READ_AT_A_GLANCE && 2 * occupied < self.0.len()
    }

    pub(crate) fn check_fits(&self, shape: &Shape) -> Result<()> {
        if self.0.len() == shape.pit_count() {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the board has length {}, but the shape needs length {}: a number for each pit ({})",
            self.0.len(),
            shape.pit_count(),
            shape.first_pits()
        )))
    }

    /// A board of `shape` with `stones` in `pits`, and nothing elsewhere.
    pub(crate) fn scattered(
        shape: &Shape,
        pits: &[usize],
        stones: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Self {
        Self::empty(shape).with(pits, stones)
    }

    /// This board restricted to `pits`, in that order, which is the board of the part that has those pits.
    pub(crate) fn within(&self, pits: &[usize]) -> Self {
        Self(pits.iter().map(|&pit| self.0[pit].clone()).collect())
    }

    /// This board with `stones` in `pits`.
    pub(crate) fn with(
        mut self,
        pits: &[usize],
        stones: impl IntoIterator<Item = impl Into<BigUint>>,
    ) -> Self {
        for (&pit, stones) in pits.iter().zip(stones) {
            self.0[pit] = stones.into();
        }
        self
    }
}

impl HeapSize for Board {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

/// Reads a list of any length: `0,1,3`, `(0, 1, 3)` or `[0 1 3]`.
impl FromStr for Board {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = without_brackets(text);
        if text.contains(',') {
            text.split(',').map(parse_number).collect()
        } else {
            text.split_whitespace().map(parse_number).collect()
        }
    }
}

/// The text without the brackets around it, if any, and without a trailing comma.
fn without_brackets(text: &str) -> &str {
    let unwrapped = |(open, close)| text.trim().strip_prefix(open)?.strip_suffix(close);
    let text = [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find_map(unwrapped).unwrap_or(text);
    text.trim_end().strip_suffix(',').unwrap_or(text)
}

/// Splits `NAME=N` as [`named_entry`] does, but fails with a message that says what is wrong with the entry.
pub(super) fn split_entry<'a>(shape: &Shape, entry: &'a str) -> Result<(usize, &'a str)> {
    match (named_entry(shape, entry), entry.rsplit_once('=')) {
        (Some(named), _) => Ok(named),
        (None, Some((name, stones))) => Ok((shape.pit(name.trim())?, stones)),
        (None, None) => Err(Error::invalid(format!("{} should look like PIT=N", quoted(entry)))),
    }
}

/// The pit and the text of the number in `NAME=N`.
fn named_entry<'a>(shape: &Shape, entry: &'a str) -> Option<(usize, &'a str)> {
    let (name, stones) = entry.rsplit_once('=')?;
    Some((shape.find_pit(name).or_else(|| shape.find_pit(name.trim()))?, stones))
}

impl<const PITS: usize> From<[u64; PITS]> for Board {
    fn from(stones: [u64; PITS]) -> Self {
        stones.into_iter().collect()
    }
}

impl<Stones: Into<BigUint>> FromIterator<Stones> for Board {
    fn from_iter<I: IntoIterator<Item = Stones>>(stones: I) -> Self {
        Self(stones.into_iter().map(Into::into).collect())
    }
}

/// Writes `(0, 1, 3)`, as the paper does.
impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        for (pit, stones) in self.0.iter().enumerate() {
            f.write_str(if pit == 0 { "" } else { ", " })?;
            match u64::try_from(stones) {
                Ok(word) => write!(f, "{word}")?,
                Err(_) => f.write_str(&decimal(stones))?,
            }
        }
        f.write_str(")")
    }
}
