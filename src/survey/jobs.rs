//! Turns a survey's arguments into its shapes, lazily.

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use super::Pattern;
use crate::error::{Error, Result};

const LONGEST_LINE: u64 = 64 << 20;

/// One shape to survey.
pub(super) enum Job {
    /// A file or a family.
    Named(PathBuf),
    Digraph6(String),
    Unreadable(Error),
}

/// One argument.
#[derive(Debug, Clone)]
pub(super) enum Source {
    Named(PathBuf),
    Pattern(Pattern),
}

impl Source {
    pub(super) fn parse(argument: &Path) -> Result<Self> {
        match argument.to_str().filter(|text| text.contains('{') && !argument.exists()) {
            Some(pattern) => pattern.parse().map(Self::Pattern),
            None => Ok(Self::Named(argument.into())),
        }
    }

    pub(super) fn names(&self) -> Box<dyn Iterator<Item = PathBuf> + Send> {
        match self {
            Self::Named(path) => Box::new(std::iter::once(path.clone())),
            Self::Pattern(pattern) => Box::new(pattern.names().map(PathBuf::from)),
        }
    }
}

pub(super) fn jobs_in(name: PathBuf) -> Box<dyn Iterator<Item = Job> + Send> {
    if name == Path::new("-") { Box::new(lines()) } else { Box::new(std::iter::once(Job::Named(name))) }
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
                    return Some(Job::Unreadable(Error::too_large(format!(
                        "a line may have up to {} MiB",
                        LONGEST_LINE >> 20
                    ))));
                }
                Ok(_) => match String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim() {
                    "" | ">>digraph6<<" => {}
                    text => return Some(Job::Digraph6(text.into())),
                },
                Err(source) => {
                    has_failed = true;
                    return Some(Job::Unreadable(Error::Read { path: "<stdin>".into(), source }));
                }
            }
        }
        None
    })
}
