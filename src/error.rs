//! The one error type of the library.

use std::fmt;
use std::path::{Path, PathBuf};

use num_bigint::BigUint;

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a question got no answer.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number, board, family or other argument is not valid.
    #[error("{message}")]
    #[non_exhaustive]
    Invalid {
        /// What is wrong with it.
        message: String,
    },
    /// A shape file has a mistake in it.
    #[error(transparent)]
    File(Box<FileError>),
    /// The game has infinitely many winning boards, and no bound on stones was given.
    #[error("the game has infinitely many winning boards, because of the cycle {}", describe_cycle(witness))]
    #[non_exhaustive]
    Infinite {
        /// The names of the vertices, in order, on a cycle that makes the game infinite.
        witness: Vec<String>,
    },
    /// A board has infinitely many unplays, and no bound on stones was given.
    #[error("this board has infinitely many unplays, because of the cycle {}", describe_cycle(witness))]
    #[non_exhaustive]
    InfiniteUnplays {
        /// The names of the vertices, in order, on a cycle of Rumas.
        witness: Vec<String>,
    },
    /// A graph was read that marks no vertex as a Ruma, and none was chosen.
    #[error("the graph marks no Ruma among its vertices {vertices}")]
    #[non_exhaustive]
    NoRuma {
        /// The names of the graph's first few vertices.
        vertices: String,
    },
    /// A method was asked for that cannot handle this shape.
    #[error("{reason}")]
    #[non_exhaustive]
    NotApplicable {
        /// What the method needs and the shape lacks.
        reason: String,
    },
    /// The work stopped at a limit, before it had the answer.
    #[error("{limit} limit reached: {detail}")]
    #[non_exhaustive]
    Limit {
        /// Which limit it was.
        limit: Limit,
        /// How far the work got, or what was too large.
        detail: String,
        /// Whether a win had been found, and only the proof that none is shorter was missing.
        /// [`Goal::Any`](crate::solve::Goal::Any) stops at such a win.
        has_a_win: bool,
    },
    /// Two methods gave different answers, so one of them has a fault.
    #[error(
        "TWO METHODS DISAGREE, so neither can be trusted: {first}, but {second}; please report this shape"
    )]
    #[non_exhaustive]
    Disagreement {
        /// The first answer, and its method.
        first: String,
        /// The second answer, and its method.
        second: String,
    },
    /// The work was stopped through a [`Cancel`](crate::Cancel).
    #[error("cancelled: {detail}")]
    #[non_exhaustive]
    Cancelled {
        /// How far the work got.
        detail: String,
    },
    /// A game graph has too many boards or edges for a picture.
    #[error("size limit reached: this format draws up to {most_boards} boards and {most_edges} edges")]
    #[non_exhaustive]
    TooLargeToDraw {
        /// The most boards that the format takes.
        most_boards: usize,
        /// The most edges that the format takes.
        most_edges: usize,
        /// The largest bound on stones that keeps within both.
        max_stones: BigUint,
    },
    /// The writer that an export was given failed.
    #[error("cannot write: {source}")]
    #[non_exhaustive]
    Write {
        /// What the writer said.
        source: std::io::Error,
    },
    /// A file could not be read.
    #[error("cannot read {}: {source}", path.display())]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
}

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid { message: message.into() }
    }

    pub(crate) fn limit(limit: Limit, detail: impl Into<String>) -> Self {
        Self::Limit { limit, detail: detail.into(), has_a_win: false }
    }

    /// Says of a limit that it was met on the board that some move leaves.
    pub(crate) fn after(mut self, step: &str) -> Self {
        if let Self::Limit { detail, .. } = &mut self {
            *detail = format!("after {step}, {detail}");
        }
        self
    }

    /// Marks a limit as met after a win was found.
    pub(crate) fn with_a_win(mut self) -> Self {
        if let Self::Limit { has_a_win, .. } = &mut self {
            *has_a_win = true;
        }
        self
    }

    pub(crate) fn too_large(detail: impl Into<String>) -> Self {
        Self::limit(Limit::Size, detail)
    }

    pub(crate) fn no_thread() -> Self {
        Self::limit(Limit::Memory, "no memory for another thread")
    }

    /// Ends a trial run, which is a search that was given a small effort limit to see whether it would be quick.
    pub(crate) fn trial_over() -> Self {
        Self::limit(Limit::Effort, "the trial is over")
    }

    pub(crate) fn not_applicable(reason: impl Into<String>) -> Self {
        Self::NotApplicable { reason: reason.into() }
    }

    /// Adds the file's path to an error about its contents.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::File(mistake) => Self::File(Box::new(FileError { path: Some(path.into()), ..*mistake })),
            Self::Invalid { message } => Self::invalid(format!("{}: {message}", path.display())),
            other => other,
        }
    }

    /// Whether another method might answer where this one failed.
    pub(crate) fn can_try_another_method(&self) -> bool {
        matches!(
            self,
            Self::NotApplicable { .. }
                | Self::Limit { limit: Limit::Memory | Limit::Size | Limit::Effort, .. }
        )
    }
}

/// Passes items on up to and including the first error, so that skipping errors cannot loop for ever.
pub(crate) fn until_error<T>(mut items: impl Iterator<Item = Result<T>>) -> impl Iterator<Item = Result<T>> {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        if has_failed { None } else { items.next().inspect(|item| has_failed = item.is_err()) }
    })
}

fn describe_cycle(names: &[String]) -> String {
    const SHOWN: usize = 20;
    let mut shown: Vec<&str> = names.iter().take(SHOWN).map(String::as_str).collect();
    if names.len() > SHOWN {
        shown.push("…");
    }
    shown.extend(names.first().map(String::as_str));
    shown.join(" → ")
}

/// A kind of limit that work can meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::with_max_memory`](crate::Limits::with_max_memory).
    Memory,
    /// [`Limits::with_deadline`](crate::Limits::with_deadline).
    Time,
    /// A fixed limit on the size of an input or a result.
    Size,
    /// The number of steps that a search was allowed.
    Effort,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Memory => "memory",
            Self::Time => "time",
            Self::Size => "size",
            Self::Effort => "effort",
        })
    }
}

/// A mistake in a shape file, with its line and column.
#[derive(Debug, Clone)]
pub struct FileError {
    pub(crate) path: Option<PathBuf>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) line_text: String,
    pub(crate) cause: String,
    pub(crate) help: Option<String>,
}

impl FileError {
    /// The file, if the text came from one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The text of the line.
    pub fn line_text(&self) -> &str {
        &self.line_text
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// A likely fix.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}:", path.display())?;
        }
        write!(f, "{}:{}: {}", self.line, self.column, self.cause)?;
        match &self.help {
            Some(help) => write!(f, "; {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for FileError {}
