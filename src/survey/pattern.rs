//! Text with braces that stands for many names, as in bash.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::number::{parse_range, parse_word};

/// Text with braces in it, which stands for every way to fill them in. The last pair of braces varies fastest.
///
/// A pair of braces holds a range like `{1..10}`, a range with a step like `{10..2..4}`, a list like `{2,4}`, or
/// `{i}`, which repeats the value of the first pair. `{i+1}` and `{i-2}` add to that value and subtract from it.
///
/// ```
/// let pattern: sowing::survey::Pattern = "{grid,star}:{2..6..4}x3".parse()?;
/// assert_eq!(pattern.names().collect::<Vec<_>>(), ["grid:2x3", "grid:6x3", "star:2x3", "star:6x3"]);
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pattern {
    start: String,
    /// Each pair of braces, with the text that follows it.
    braces: Vec<(Brace, String)>,
}

#[derive(Debug, Clone)]
enum Brace {
    Range { first: u64, last: u64, step: u64, digits: usize },
    List(Vec<String>),
    FromFirst(Offset),
}

/// What stands in braces such as `{i}` or `{i-1}`: a number to add to a pattern's first value.
#[derive(Debug, Clone, Copy)]
struct Offset(i128);

impl Offset {
    fn parse(inside: &str) -> Option<Self> {
        match inside.replace(' ', "").strip_prefix('i')? {
            "" => Some(Self(0)),
            signed if signed.starts_with(['+', '-']) => {
                signed.parse::<i64>().ok().map(|offset| Self(offset.into()))
            }
            _ => None,
        }
    }

    /// The sum, with as many digits as `value` if that has zeros in front.
    fn added_to(self, value: &str) -> Result<String> {
        if self.0 == 0 {
            return Ok(value.to_owned());
        }
        let sum = value.parse::<u64>().ok().map(|number| i128::from(number) + self.0).filter(|&sum| sum >= 0);
        let Some(sum) = sum else {
            return Err(Error::invalid(format!(
                "{{i{:+}}} is not a whole number of 0 or more when i is {}",
                self.0,
                quoted(value)
            )));
        };
        Ok(padded(sum, if value.starts_with('0') { value.len() } else { 0 }))
    }
}

/// `format!` could pad a number too, but it panics at a width of over 65,535.
fn padded(number: impl ToString, digits: usize) -> String {
    let number = number.to_string();
    "0".repeat(digits.saturating_sub(number.len())) + &number
}

/// The text with each `{i}`, `{i+1}` and so on filled in from a pattern's first value. Other braces stay as they are.
pub(super) fn filled_in(text: &str, first_value: &str) -> Result<String> {
    let mut pieces = text.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('}').and_then(|(inside, after)| Some((Offset::parse(inside)?, after))) {
            Some((offset, after)) => filled.extend([&offset.added_to(first_value)?, after]),
            None => filled.extend(["{", piece]),
        }
    }
    Ok(filled)
}

impl Brace {
    fn parse(inside: &str) -> Result<Self> {
        if inside.contains(',') {
            return Ok(Self::List(inside.split(',').map(String::from).collect()));
        }
        let (first, last, step) = match inside.replace("..=", "..").split("..").collect::<Vec<_>>()[..] {
            [first, last] => (first.to_owned(), last.to_owned(), 1),
            [first, last, step] => {
                (first.to_owned(), last.to_owned(), parse_word(step.trim_start_matches('-'))?.max(1))
            }
            _ => parse_range(inside).map(|only| (only.start().to_string(), only.end().to_string(), 1))?,
        };
        let is_padded = [&first, &last]
            .iter()
            .any(|end| end.len() > 1 && end.starts_with('0') && end.parse::<u64>().is_ok());
        let digits = if is_padded { first.len().max(last.len()) } else { 0 };
        Ok(Self::Range { first: parse_word(&first)?, last: parse_word(&last)?, step, digits })
    }

    fn values(self, earlier: &[String]) -> Box<dyn Iterator<Item = String> + Send> {
        match self {
            Self::Range { first, last, step, digits } => {
                Box::new((0..=first.abs_diff(last) / step).map(move |steps| {
                    let value = if first <= last { first + steps * step } else { first - steps * step };
                    padded(value, digits)
                }))
            }
            Self::List(values) => Box::new(values.into_iter()),
            Self::FromFirst(offset) => {
                Box::new(earlier.first().and_then(|first| offset.added_to(first).ok()).into_iter())
            }
        }
    }

    /// Fails unless the offset can be added to each of these values.
    fn check_takes(&self, offset: Offset) -> Result<()> {
        match self {
            Self::Range { first, last, step, .. } => {
                let lowest = if first <= last { *first } else { last + (first - last) % step };
                offset.added_to(&lowest.to_string()).map(drop)
            }
            Self::List(values) => values.iter().try_for_each(|value| offset.added_to(value).map(drop)),
            Self::FromFirst(_) => Ok(()),
        }
    }
}

impl FromStr for Pattern {
    type Err = Error;

    /// # Errors
    ///
    /// [`Error::Invalid`] if a brace is not closed, if braces are nested or hold something that is not a range or a
    /// list, if `{i-1}` or the like would not be a whole number, or if there are more than 64 pairs.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = |why: &str| Error::invalid(format!("in {text}, {why}"));
        let mut pieces = text.split('{');
        let mut pattern = Self { start: pieces.next().unwrap_or_default().into(), braces: Vec::new() };
        for piece in pieces {
            let (inside, after) = piece
                .split_once('}')
                .ok_or_else(|| malformed("a brace is not closed, or is inside another"))?;
            let brace = match (Offset::parse(inside), pattern.braces.first()) {
                (Some(offset), Some((first, _))) => {
                    first.check_takes(offset).map_err(|error| malformed(&error.to_string()))?;
                    Brace::FromFirst(offset)
                }
                _ => Brace::parse(inside).map_err(|error| {
                    malformed(&format!("braces should look like {{1..10}} or {{2,4}}: {error}"))
                })?,
            };
            pattern.braces.push((brace, after.into()));
        }
        if pattern.braces.len() > 64 { Err(malformed("there are more than 64 braces")) } else { Ok(pattern) }
    }
}

impl Pattern {
    /// Every name that the pattern stands for, lazily.
    pub fn names(&self) -> impl Iterator<Item = String> + Send + use<> {
        self.names_with_first_values().map(|(name, _)| name)
    }

    pub(super) fn names_with_first_values(
        &self,
    ) -> impl Iterator<Item = (String, Option<String>)> + Send + use<> {
        let none: Box<dyn Iterator<Item = Vec<String>> + Send> = Box::new(std::iter::once(Vec::new()));
        let choices = self.braces.iter().cloned().fold(none, |earlier, (brace, _)| {
            Box::new(earlier.flat_map(move |values: Vec<String>| {
                brace.clone().values(&values).map(move |value| [&values[..], &[value]].concat())
            }))
        });
        let Self { start, braces } = self.clone();
        choices.map(move |values| {
            let name = values
                .iter()
                .zip(&braces)
                .fold(start.clone(), |name, (value, (_, after))| name + value + after);
            (name, values.into_iter().next())
        })
    }

    /// The first value, if the pattern has one range that counts up by 1 and no other braces except those like `{i}`.
    pub(super) fn first_index(&self) -> Option<u64> {
        let mut free = self.braces.iter().filter(|(brace, _)| !matches!(brace, Brace::FromFirst(_)));
        match (free.next()?, free.next()) {
            (&(Brace::Range { first, last, step: 1, .. }, _), None) if first <= last => Some(first),
            _ => None,
        }
    }
}
