//! Text with braces that stands for many names, as in bash.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::number::{parse_range, parse_word};

/// Text with braces in it, which stands for every way to fill them in. The last pair of braces varies fastest.
///
/// A pair of braces holds a range like `{1..10}`, a range with a step like `{10..2..4}`, a list like `{2,4}`, or
/// `{i}`, which repeats the value of the first pair.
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
    SameAsFirst,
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
                    let value = value.to_string();
                    // `format!` panics at a width of over 65,535.
                    "0".repeat(digits.saturating_sub(value.len())) + &value
                }))
            }
            Self::List(values) => Box::new(values.into_iter()),
            Self::SameAsFirst => Box::new(earlier.first().cloned().into_iter()),
        }
    }
}

impl FromStr for Pattern {
    type Err = Error;

    /// # Errors
    ///
    /// [`Error::Invalid`] if a brace is not closed, if braces are nested or hold something that is not a range or a
    /// list, or if there are more than 64 pairs.
    fn from_str(text: &str) -> Result<Self> {
        let malformed = |why: &str| Error::invalid(format!("in {text}, {why}"));
        let mut pieces = text.split('{');
        let mut pattern = Self { start: pieces.next().unwrap_or_default().into(), braces: Vec::new() };
        for piece in pieces {
            let (inside, after) = piece
                .split_once('}')
                .ok_or_else(|| malformed("a brace is not closed, or is inside another"))?;
            let brace = match inside {
                "i" if !pattern.braces.is_empty() => Brace::SameAsFirst,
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
        let none: Box<dyn Iterator<Item = Vec<String>> + Send> = Box::new(std::iter::once(Vec::new()));
        let choices = self.braces.iter().cloned().fold(none, |earlier, (brace, _)| {
            Box::new(earlier.flat_map(move |values: Vec<String>| {
                brace.clone().values(&values).map(move |value| [&values[..], &[value]].concat())
            }))
        });
        let Self { start, braces } = self.clone();
        choices.map(move |values| {
            values.iter().zip(&braces).fold(start.clone(), |name, (value, (_, after))| name + value + after)
        })
    }

    /// The first value, if the pattern has one range that counts up by 1 and no other braces except `{i}`.
    pub(super) fn first_index(&self) -> Option<u64> {
        let mut free = self.braces.iter().filter(|(brace, _)| !matches!(brace, Brace::SameAsFirst));
        match (free.next()?, free.next()) {
            (&(Brace::Range { first, last, step: 1, .. }, _), None) if first <= last => Some(first),
            _ => None,
        }
    }
}
