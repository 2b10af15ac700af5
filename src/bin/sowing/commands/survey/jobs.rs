//! Turns a survey's arguments into its shapes, lazily.

use std::io::{BufRead, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Outcome};
use crate::values;

const LONGEST_LINE: u64 = 64 << 20;

/// One shape to survey.
pub(super) enum Job {
    /// A file or a family.
    Named(PathBuf),
    Digraph6(String),
    Unreadable(Failure),
}

/// One argument.
pub(super) enum Source {
    Named(PathBuf),
    Lines,
    /// Text with ranges between the pieces. `None` stands for `{i}`, the first range's value again.
    Pattern {
        pieces: Vec<String>,
        ranges: Vec<Option<RangeInclusive<u64>>>,
    },
}

impl Source {
    pub(super) fn parse(argument: &Path) -> Outcome<Self> {
        let Some(text) = argument.to_str().filter(|text| text.contains('{') && !argument.exists()) else {
            return Ok(if argument == "-" { Self::Lines } else { Self::Named(argument.into()) });
        };
        let misshapen = |why: &str| Failure::bad_input(format!("in {text}, {why}"));
        let mut parts = text.split('{');
        let (mut pieces, mut ranges) = (Vec::from_iter(parts.next().map(String::from)), Vec::new());
        for part in parts {
            let (inside, after) = part.split_once('}').ok_or_else(|| misshapen("a brace is not closed"))?;
            let range = (inside != "i" || ranges.is_empty()).then(|| values::range(inside));
            ranges.push(
                range
                    .transpose()
                    .map_err(|error| misshapen(&format!("a range should look like {{1..10}}: {error}")))?,
            );
            pieces.push(after.into());
        }
        Ok(Self::Pattern { pieces, ranges })
    }

    /// Where the values start, if this is a family with exactly one range.
    pub(super) fn first_index(&self) -> Option<u64> {
        let Self::Pattern { ranges, .. } = self else { return None };
        let mut free = ranges.iter().flatten();
        free.next().filter(|_| free.next().is_none()).map(|range| *range.start())
    }

    pub(super) fn into_jobs(self) -> Box<dyn Iterator<Item = Job> + Send> {
        match self {
            Self::Named(path) => Box::new(std::iter::once(Job::Named(path))),
            Self::Lines => Box::new(lines()),
            Self::Pattern { pieces, ranges } => Box::new(combinations(ranges).map(move |values| {
                let filled = values.iter().zip(&pieces[1..]).map(|(value, piece)| format!("{value}{piece}"));
                Job::Named(format!("{}{}", pieces[0], filled.collect::<String>()).into())
            })),
        }
    }
}

/// Every choice of values, with the last range running fastest.
fn combinations(ranges: Vec<Option<RangeInclusive<u64>>>) -> Box<dyn Iterator<Item = Vec<u64>> + Send> {
    ranges.into_iter().fold(Box::new(std::iter::once(Vec::new())), |earlier, range| {
        Box::new(earlier.flat_map(move |values: Vec<u64>| {
            let range = range.clone().unwrap_or_else(|| values[0]..=values[0]);
            range.map(move |value| [&values[..], &[value]].concat())
        }))
    })
}

fn lines() -> impl Iterator<Item = Job> + Send {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        while !has_failed {
            let (mut input, mut line) = (std::io::stdin().lock(), Vec::new());
            match input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line) {
                Ok(0) => break,
                Ok(length) if length as u64 == LONGEST_LINE => {
                    has_failed = input.skip_until(b'\n').is_err();
                    return Some(Job::Unreadable(Failure::too_large(format!(
                        "a line may have up to {} MiB",
                        LONGEST_LINE >> 20
                    ))));
                }
                Ok(_) => match String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim() {
                    "" | ">>digraph6<<" => {}
                    text => return Some(Job::Digraph6(text.into())),
                },
                Err(error) => {
                    has_failed = true;
                    let code = crate::failure::code_of_file_error(&error);
                    return Some(Job::Unreadable(Failure::Other {
                        code,
                        message: format!("cannot read standard input: {error}"),
                    }));
                }
            }
        }
        None
    })
}
