//! JSON, streamed a field at a time.

use std::fmt::Display;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::Value;
use sowing::export::printable;
use sowing::game::{Move, Walk};
use sowing::petgraph::graph::NodeIndex;
use sowing::{BigUint, Board, Shape};

use super::Output;
use crate::failure::Outcome;

/// An object with each field on a line, and each item of a list too.
pub(crate) struct JsonObject {
    out: Output,
    is_empty: bool,
}

impl JsonObject {
    /// Starts with the fields of `head`, which is an object.
    pub(crate) fn new(out: Output, head: &Value) -> Outcome<Self> {
        let mut object = Self { out, is_empty: true };
        object.fields(head)?;
        Ok(object)
    }

    fn fields(&mut self, fields: &Value) -> Outcome {
        for (key, value) in fields.as_object().into_iter().flatten() {
            self.key(key)?;
            write_compact(&mut self.out, value)?;
        }
        Ok(())
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let opening = if std::mem::take(&mut self.is_empty) { "{" } else { "," };
        write!(self.out, "{opening}\n  \"{key}\": ")
    }

    pub(crate) fn list(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = Outcome<impl Serialize>>,
    ) -> Outcome {
        self.key(key)?;
        let mut opening = "[";
        for item in items {
            let item = item?;
            write!(self.out, "{}\n    ", std::mem::replace(&mut opening, ","))?;
            write_compact(&mut self.out, &item)?;
        }
        Ok(self.out.write_all(if opening == "[" { b"[]" } else { b"\n  ]" })?)
    }

    /// Ends with the fields of `tail`.
    pub(crate) fn finish(mut self, tail: &Value) -> Outcome {
        self.fields(tail)?;
        self.out.finish_with("\n}\n")
    }
}

pub(crate) fn write_json(out: Output, object: &Value) -> Outcome {
    JsonObject::new(out, object)?.finish(&Value::Null)
}

pub(super) fn write_compact(out: &mut Output, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, TerminalSafe))?)
}

/// JSON lets some characters stand that a terminal would act on.
struct TerminalSafe;

impl serde_json::ser::Formatter for TerminalSafe {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if printable(fragment).len() == fragment.len() {
            return out.write_all(fragment.as_bytes());
        }
        fragment.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))
    }
}

/// A number that can pass 2^53, and so is written as a string.
pub(crate) struct Decimal<Number>(pub(crate) Number);

impl<Number: Display> Serialize for Decimal<Number> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// A board's pits. On a cycle they can pass 2^53, so they are strings on every shape.
pub(crate) fn decimals(board: &Board) -> Vec<String> {
    let written =
        |stones: &BigUint| u64::try_from(stones).map_or_else(|_| stones.to_string(), |word| word.to_string());
    board.stones().iter().map(written).collect()
}

#[derive(Serialize)]
pub(crate) struct WalkJson<'a> {
    pub(crate) pit: &'a str,
    walk: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    laps: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lap: Option<Vec<&'a str>>,
}

impl<'a> WalkJson<'a> {
    pub(crate) fn new(shape: &'a Shape, walk: &Walk) -> Self {
        let names = |vertices: &[NodeIndex]| {
            vertices.iter().map(|&vertex| shape.graph()[vertex].name()).collect::<Vec<_>>()
        };
        let (laps, lap) = walk.laps().map(|(count, lap)| (count.to_string(), names(lap))).unzip();
        let walk = names(walk.head());
        Self { pit: walk[0], walk, laps, lap }
    }
}

#[derive(Serialize)]
pub(crate) struct MoveJson<'a> {
    #[serde(flatten)]
    walk: WalkJson<'a>,
    board: Vec<String>,
}

impl<'a> MoveJson<'a> {
    pub(crate) fn new(shape: &'a Shape, made: &Move) -> Self {
        Self { walk: WalkJson::new(shape, made.walk()), board: decimals(made.board()) }
    }
}
