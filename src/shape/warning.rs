//! Warnings about things in a shape that are legal, but may be mistakes.

use std::fmt;

use petgraph::graph::NodeIndex;

use super::Shape;
use crate::messages::{closest, quoted};

/// Only this many dead pits get a suggested spelling, since each suggestion takes a pass over all the names.
const MOST_SUGGESTIONS: usize = 3;

/// Something legal in a shape that its author may not have meant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// An edge was given more than once, and counts once.
    #[non_exhaustive]
    RepeatedEdge {
        /// The name of its start.
        from: String,
        /// The name of its end.
        to: String,
    },
    /// A pit reaches no Ruma, so it is empty on every winning board.
    #[non_exhaustive]
    DeadPit {
        /// The pit's name.
        pit: String,
        /// A vertex of whose name the pit's name may be a misspelling.
        similar: Option<String>,
    },
    /// The file was not Unicode, and was read as Windows-1252.
    LegacyEncoding,
    /// A name was typed as a bare number that RON spells another way, like `001` or `1_1`.
    #[non_exhaustive]
    RespelledNumber {
        /// What was typed.
        typed: String,
        /// The name that it stands for.
        read: String,
    },
    /// Something in a file could be taken in more than one way.
    #[non_exhaustive]
    Interpreted {
        /// A sentence that says what was doubtful, and how it was read.
        text: String,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RepeatedEdge { from, to } => {
                write!(f, "the edge {} → {} is repeated, and counts once", quoted(from), quoted(to))
            }
            Self::DeadPit { pit, similar } => {
                write!(f, "pit {} reaches no Ruma, so it is empty on every winning board", quoted(pit))?;
                similar.iter().try_for_each(|similar| write!(f, "; did you mean {}?", quoted(similar)))
            }
            Self::RespelledNumber { typed, read } => {
                write!(
                    f,
                    "{typed} is read as the number {read}; to keep it as a name, write {}",
                    quoted(typed)
                )
            }
            Self::Interpreted { text } => f.write_str(text),
            Self::LegacyEncoding => f.write_str("the file is not UTF-8, and was read as Windows-1252"),
        }
    }
}

impl Shape {
    /// Warnings about things in this shape that are legal but perhaps not meant. This takes linear time.
    pub fn warnings(&self) -> Vec<Warning> {
        let dead = (0..self.pit_count).filter(|&pit| !self.playable().is_live(pit));
        let warn = |(count, pit)| Warning::DeadPit {
            pit: self.name_of(pit).into(),
            similar: if count < MOST_SUGGESTIONS {
                self.likely_spelling(pit).map(String::from)
            } else {
                None
            },
        };
        self.source_warnings.iter().cloned().chain(dead.enumerate().map(warn)).collect()
    }

    pub(crate) fn add_warnings(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        std::sync::Arc::make_mut(&mut self.source_warnings).extend(warnings);
    }

    /// The name that was probably meant for a dead pit. A misspelled name at the end of an edge makes a new pit with
    /// no edge out, so only such a pit gets a suggestion.
    fn likely_spelling(&self, pit: usize) -> Option<&str> {
        if self.graph.neighbors(NodeIndex::new(pit)).next().is_some() {
            return None;
        }
        let others =
            (0..self.vertex_count()).filter(|&other| self.is_ruma(other) || self.playable().is_live(other));
        closest(self.name_of(pit), others.map(|other| self.name_of(other)))
    }
}
