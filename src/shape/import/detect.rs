//! Tells the formats apart by how a file opens.

use super::{FileFormat, dot, is_line};

/// The text from its first word on, past comments in the style of any format.
pub(super) fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#' | b'%', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

/// As much of a text as is needed to recognise it.
pub(super) fn opening(text: &str) -> &str {
    &text[..text.floor_char_boundary(4096)]
}

pub(super) fn is_whole_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether text is meant as RON, even if it has a mistake.
pub(crate) fn is_meant_as_ron(text: &str) -> bool {
    let start = past_comments(text);
    if start.is_empty() {
        // The text is all comments. If it starts with `#` or `%`, it may be a table whose names start with that
        // mark.
        return !text.trim_start().starts_with(['#', '%']);
    }
    start.starts_with("SowingGraph") || opens_with_a_field(start) || has_our_fields_in_braces(start)
}

/// Whether the text opens like a struct with a named field, as `(rumas: …` and `Shape("rumas" = …` do.
fn opens_with_a_field(start: &str) -> bool {
    let Some(inside) = start.trim_start_matches(char::is_alphabetic).trim_start().strip_prefix('(') else {
        return false;
    };
    let after_field =
        past_comments(inside).trim_start_matches(|c: char| c.is_alphabetic() || "\"_#".contains(c));
    let rest = past_comments(after_field);
    rest.is_empty() || rest.starts_with([':', '='])
}

/// Whether the text is a shape that was written as JSON. The RON reader has a helpful message for that mistake.
fn has_our_fields_in_braces(start: &str) -> bool {
    let opening = opening(start);
    let has_field = |field: &str| {
        opening.split(field).skip(1).any(|after| after.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
    };
    opening.starts_with(['{', '[']) && (has_field("rumas") || (has_field("edges") && !has_field("nodes")))
}

/// The format of text that is not RON. `None` means a table, whose own reader decides between a list of edges, an
/// adjacency list and a matrix.
pub(super) fn format_of(text: &str) -> Option<FileFormat> {
    let start = past_comments(text);
    if start.starts_with('<') {
        Some(FileFormat::Graphml)
    } else if dot::starts(start) {
        Some(FileFormat::Dot)
    } else if is_line(start.lines().next()?) {
        Some(FileFormat::Graph6)
    } else {
        None
    }
}
