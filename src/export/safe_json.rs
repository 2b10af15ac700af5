//! JSON that is safe to print: no name in it can send control sequences to a terminal.

use std::io::{self, Write};

use serde::Serialize;

use crate::messages::printable;

/// Writes a result as JSON on one line, with any character escaped that a terminal would act on.
///
/// ```
/// let mut line = Vec::new();
/// sowing::export::write_json(&mut line, &sowing::Board::from([5, 0, 2]))?;
/// assert_eq!(line, br#"["5","0","2"]"#);
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
///
/// An [`io::Error`] if `out` fails, or if `result` cannot be serialized as JSON.
#[doc(hidden)]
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
