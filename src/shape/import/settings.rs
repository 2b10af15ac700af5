//! What a user can say about a file, so that nothing has to be guessed.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::messages::quoted;

/// The user's statements about a file. Any that is `None` is detected from the file's content.
#[derive(Debug, Clone, Default)]
pub(crate) struct Settings {
    pub(crate) format: Option<FileFormat>,
    pub(crate) has_header: Option<bool>,
    pub(crate) has_comments: Option<bool>,
    pub(crate) columns: Option<Columns>,
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) is_undirected: bool,
}

/// A format that shapes are read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// This crate's own shape files.
    Ron,
    /// Graphviz's DOT.
    Dot,
    /// GraphML.
    Graphml,
    /// nauty's graph6, digraph6 and sparse6.
    Graph6,
    /// A row for each edge.
    Edges,
    /// A row for each vertex: its name, and then those that it has edges to.
    Adjacency,
    /// An adjacency matrix, whose row `i` has the edges from vertex `i`.
    Matrix,
}

impl FileFormat {
    /// Every format.
    pub const ALL: &'static [Self] =
        &[Self::Ron, Self::Dot, Self::Graphml, Self::Graph6, Self::Edges, Self::Adjacency, Self::Matrix];

    /// The format's name, as `--from` and [`FromStr`] take it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ron => "ron",
            Self::Dot => "dot",
            Self::Graphml => "graphml",
            Self::Graph6 => "graph6",
            Self::Edges => "edges",
            Self::Adjacency => "adjacency",
            Self::Matrix => "matrix",
        }
    }

    /// The format as a message names it.
    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Ron => "RON",
            Self::Dot => "DOT",
            Self::Graphml => "GraphML",
            Self::Graph6 => "graph6",
            Self::Edges => "a list of edges",
            Self::Adjacency => "an adjacency list",
            Self::Matrix => "an adjacency matrix",
        }
    }
}

impl fmt::Display for FileFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for FileFormat {
    type Err = Error;

    /// Reads a format's name in any case. `digraph6` and `sparse6` stand for `graph6`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if no format has that name.
    fn from_str(text: &str) -> Result<Self> {
        let typed = text.trim().to_lowercase();
        let name = if typed == "digraph6" || typed == "sparse6" { "graph6" } else { &typed };
        if let Some(&format) = Self::ALL.iter().find(|format| format.name() == name) {
            return Ok(format);
        }
        let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
        Err(Error::invalid(format!(
            "there is no format {}; the formats are {}",
            quoted(text),
            names.join(", ")
        )))
    }
}

/// The columns of a table that hold the two ends of each edge.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Columns(pub(super) [String; 2]);

impl Columns {
    /// Names the two columns, each by its header or by its number from 1.
    pub fn new(from: impl ToString, to: impl ToString) -> Self {
        Self([from.to_string().trim().into(), to.to_string().trim().into()])
    }
}

impl FromStr for Columns {
    type Err = Error;

    /// Reads `source,target` or `2,3`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless the text is two names or numbers with a comma between them.
    fn from_str(text: &str) -> Result<Self> {
        match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [from, to] if !from.is_empty() && !to.is_empty() => Ok(Self::new(from, to)),
            _ => Err(Error::invalid(
                "give two columns, by header or by number from 1, as in source,target or 2,3",
            )),
        }
    }
}

/// What stands between the cells of a table's row.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delimiter(pub(super) u8);

impl Delimiter {
    /// Any run of white space.
    pub(super) const SPACE: Self = Self(b' ');
    pub(super) const TAB: Self = Self(b'\t');
    pub(super) const SEMICOLON: Self = Self(b';');
    pub(super) const COMMA: Self = Self(b',');
}

impl FromStr for Delimiter {
    type Err = Error;

    /// Reads `space`, which is any run of white space, `tab`, `comma`, `semicolon`, or one mark such as `|`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for any other text. A mark must be ASCII punctuation, and not a double quote or a bracket.
    fn from_str(text: &str) -> Result<Self> {
        match text.to_lowercase().as_bytes() {
            b"space" | b" " => Ok(Self::SPACE),
            b"tab" | b"\t" | b"\\t" => Ok(Self::TAB),
            b"semicolon" => Ok(Self::SEMICOLON),
            b"comma" => Ok(Self::COMMA),
            &[mark] if mark.is_ascii_punctuation() && !b"\"()[]{}".contains(&mark) => Ok(Self(mark)),
            _ => Err(Error::invalid("a delimiter is space, tab, comma, semicolon, or one mark such as |")),
        }
    }
}
