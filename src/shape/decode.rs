//! Decodes the bytes of a file as text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Warning;
use crate::error::{Error, Result};

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and failing those Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Option<Warning>)> {
    if bytes.starts_with(&[0xFF, 0xFE, 0, 0]) || bytes.starts_with(&[0, 0, 0xFE, 0xFF]) {
        return Err(Error::invalid("the file is in UTF-32; save it as UTF-8"));
    }
    // A shape file opens with an ASCII character, so UTF-16 shows as a zero in its first two bytes.
    let marked = Encoding::for_bom(bytes).or(match bytes {
        [1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    let marked = marked.or(declared_by_xml(bytes).map(|encoding| (encoding, 0)));
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        Some(text) => Ok((text.into_owned(), None)),
        None if marked.is_some() => Err(Error::invalid(format!(
            "the file starts as {} but is damaged further on, or is not text",
            encoding.name()
        ))),
        None => Ok((
            WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(),
            Some(Warning::LegacyEncoding),
        )),
    }
}

/// The encoding that `<?xml … encoding="…"?>` names, unless that is UTF-8. A claim of UTF-16 is ignored, since a
/// file whose declaration reads as ASCII cannot be in UTF-16.
fn declared_by_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration =
        String::from_utf8_lossy(bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?);
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding).filter(|&encoding| encoding != UTF_8)
}

/// Drops byte-order marks and a DOS end-of-file mark, and ends every line in LF.
pub(crate) fn tidy(text: &str) -> std::borrow::Cow<'_, str> {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}
