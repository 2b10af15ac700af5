//! A one-line summary of how a file was read, so that a user can notice a misreading.

use std::fmt;

use super::FileFormat;
use crate::messages::counted;
use crate::shape::Shape;

/// The format that a graph came from, and what was left out of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Origin {
    pub(super) format: FileFormat,
    pub(super) description: &'static str,
    pub(super) skipped: Vec<String>,
    /// Whether a table says which way its edges run. If it does not, the user is warned that we assumed a direction.
    pub(super) states_direction: bool,
}

impl Origin {
    pub(super) fn new(format: FileFormat) -> Self {
        Self { format, description: format.description(), skipped: Vec::new(), states_direction: false }
    }
}

/// How a file that is not RON was read. It prints as one line.
///
/// ```
/// use sowing::shape::{Loader, RumaChoice};
///
/// let table = "from,to,weight\nb,a,1\na,R,2\n";
/// let shape = Loader::default().rumas(RumaChoice::Sinks).read(table.as_bytes(), "table")?;
/// assert_eq!(
///     shape.reading().unwrap().to_string(),
///     r#"a list of edges: directed, 2 pits, 1 Ruma, 2 edges; skipped the header, column "weight""#,
/// );
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reading {
    origin: Origin,
    is_undirected: bool,
    pits: usize,
    rumas: usize,
    edges: usize,
}

impl Reading {
    /// The format that the file was taken to be in.
    pub fn format(&self) -> FileFormat {
        self.origin.format
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.is_undirected { "undirected" } else { "directed" };
        let pits = counted(self.pits as u64, "pit");
        let rumas = counted(self.rumas as u64, "Ruma");
        let edges = counted(self.edges as u64, "edge");
        let skipped = match &self.origin.skipped[..] {
            [] => "nothing".to_owned(),
            skipped => skipped.join(", "),
        };
        write!(f, "{}: {direction}, {pits}, {rumas}, {edges}; skipped {skipped}", self.origin.description)
    }
}

impl Shape {
    /// How the shape was read, if it came from a file that is not RON.
    pub fn reading(&self) -> Option<Reading> {
        Some(Reading {
            origin: Origin::clone(self.origin.as_ref()?),
            is_undirected: self.is_undirected,
            pits: self.pit_count,
            rumas: self.vertex_count() - self.pit_count,
            edges: self.edges_as_written().count(),
        })
    }
}
