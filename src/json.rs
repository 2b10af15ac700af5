//! The pieces of the JSON that results serialise to, which `docs/commands.md` describes.

use std::fmt::Display;
use std::io::{self, Write};

use petgraph::graph::NodeIndex;
use serde::{Serialize, Serializer};

use crate::game::{Board, Move, Walk};
use crate::messages::printable;
use crate::shape::Shape;

/// Serialises an object with these keys in this order. A key marked `if condition` may be left out.
macro_rules! object {
    ($serializer:expr, { $($key:literal $(if $condition:expr)? => $value:expr),* $(,)? }) => {{
        use serde::ser::SerializeMap;
        let mut map = $serializer.serialize_map(None)?;
        $(if true $(&& $condition)? {
            map.serialize_entry($key, &$value)?;
        })*
        map.end()
    }};
}
pub(crate) use object;

/// A number that can pass 2^53, and so is written as a string.
pub(crate) struct Decimal<Number>(pub(crate) Number);

impl<Number: Display> Serialize for Decimal<Number> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A list whose items are made as they are written.
pub(crate) struct Sequence<Items>(pub(crate) Items);

impl<I: IntoIterator<Item: Serialize>, Items: Fn() -> I> Serialize for Sequence<Items> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// The names of a shape's pits.
pub(crate) struct Pits<'a>(pub(crate) &'a Shape);

impl Serialize for Pits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.pit_names())
    }
}

/// A list of decimal strings, since on a cycle the pits can pass 2^53.
impl Serialize for Board {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.stones().iter().map(crate::big::decimal))
    }
}

#[derive(Serialize)]
pub(crate) struct WalkForm<'a> {
    pit: &'a str,
    walk: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    laps: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lap: Option<Vec<&'a str>>,
}

impl<'a> WalkForm<'a> {
    pub(crate) fn new(shape: &'a Shape, walk: &Walk) -> Self {
        let names = |vertices: &[NodeIndex]| {
            vertices.iter().map(|vertex| shape.name_of(vertex.index())).collect::<Vec<_>>()
        };
        let (laps, lap) = walk.laps().map(|(count, lap)| (count.to_string(), names(lap))).unzip();
        Self { pit: shape.name_of(walk.pit()), walk: names(walk.head()), laps, lap }
    }
}

#[derive(Serialize)]
pub(crate) struct MoveForm<'a> {
    #[serde(flatten)]
    walk: WalkForm<'a>,
    board: Board,
}

impl<'a> MoveForm<'a> {
    pub(crate) fn new(shape: &'a Shape, made: Move) -> Self {
        Self { walk: WalkForm::new(shape, &made.walk), board: made.board }
    }
}

/// Writes a result as JSON on one line, with any character escaped that a terminal would act on.
///
/// ```
/// let mut line = Vec::new();
/// sowing::export::write_json(&mut line, &sowing::Board::from([5, 0, 2]))?;
/// assert_eq!(line, br#"["5","0","2"]"#);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_json(out: impl Write, result: &impl Serialize) -> io::Result<()> {
    Ok(result.serialize(&mut serde_json::Serializer::with_formatter(out, TerminalSafe))?)
}

struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if printable(fragment).len() == fragment.len() {
            return out.write_all(fragment.as_bytes());
        }
        fragment.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))
    }
}
