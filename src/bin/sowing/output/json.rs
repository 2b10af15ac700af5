//! Writes JSON with a line for each field. If a field is a list of lists or objects, each of its items gets a line
//! too.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Value;
use sowing::export::write_json as write_line;

use super::Output;
use crate::failure::Outcome;

/// An object that is streamed a field at a time.
pub(crate) struct JsonObject {
    out: Output,
    is_empty: bool,
}

impl JsonObject {
    /// Starts with the fields of `head`, which is an object or null.
    pub(crate) fn new(mut out: Output, head: &impl Serialize) -> Outcome<Self> {
        let mut fields = LineBreaker {
            out: &mut out,
            depth: 0,
            is_in_string: false,
            is_escaped: false,
            last: 0,
            has_broken_list: false,
            is_empty: true,
        };
        write_line(&mut fields, head)?;
        let is_empty = fields.is_empty;
        Ok(Self { out, is_empty })
    }

    pub(crate) fn list(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = Outcome<impl Serialize>>,
    ) -> Outcome {
        write!(self.out, "{}\n  \"{key}\": ", if std::mem::take(&mut self.is_empty) { "{" } else { "," })?;
        let mut opening = "[";
        for item in items {
            let item = item?;
            write!(self.out, "{}\n    ", std::mem::replace(&mut opening, ","))?;
            write_line(&mut self.out, &item)?;
        }
        Ok(self.out.write_all(if opening == "[" { b"[]" } else { b"\n  ]" })?)
    }

    pub(crate) fn finish(self) -> Outcome {
        self.out.finish_with("\n}\n")
    }
}

pub(crate) fn write_json(out: Output, object: &impl Serialize) -> Outcome {
    JsonObject::new(out, object)?.finish()
}

/// An object with the fields of `head`, and then one list that is made as it is written.
pub(crate) fn write_json_list(
    out: Output,
    head: &impl Serialize,
    key: &str,
    items: impl IntoIterator<Item = Outcome<impl Serialize>>,
) -> Outcome {
    let mut object = JsonObject::new(out, head)?;
    object.list(key, items)?;
    object.finish()
}

/// A result as a JSON value, from which a command can pick fields.
pub(crate) fn fields(result: &impl Serialize) -> Value {
    serde_json::to_value(result).unwrap_or_default()
}

/// A writer that adds line breaks to compact JSON. It leaves out the final `}`, so that more fields can follow.
struct LineBreaker<'a> {
    out: &'a mut Output,
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    /// The byte before this one.
    last: u8,
    has_broken_list: bool,
    is_empty: bool,
}

impl Write for LineBreaker<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for &byte in bytes {
            let was_in_string = self.is_in_string;
            let last = std::mem::replace(&mut self.last, byte);
            self.is_in_string ^= byte == b'"' && !self.is_escaped;
            self.is_escaped = byte == b'\\' && !self.is_escaped;
            let same = [byte];
            let text: &[&[u8]] = match (self.depth, byte) {
                _ if was_in_string => &[&same],
                (0, b'{') | (1, b',') => &[&same, b"\n  "],
                (0, _) | (1, b'}') => &[],
                (1, b':') => &[b": "],
                (2, b'{' | b'[') if last != b':' => &[b"\n    ", &same],
                (2, b']') if self.has_broken_list => &[b"\n  ]"],
                _ => &[&same],
            };
            text.iter().try_for_each(|piece| self.out.write_all(piece))?;
            if !was_in_string {
                self.is_empty &= self.depth == 0;
                self.has_broken_list = self.depth > 2 || (self.has_broken_list && self.depth == 2);
                self.depth =
                    self.depth + usize::from(b"{[".contains(&byte)) - usize::from(b"}]".contains(&byte));
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
