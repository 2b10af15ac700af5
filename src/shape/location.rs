//! Errors that point at a line and a column of a file, in any format.

use crate::error::{Error, FileError};

/// An error at the byte `at` of the text.
pub(super) fn located(text: &str, at: usize, cause: String, help: Option<String>) -> Error {
    let line_start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    Error::File(Box::new(FileError {
        path: None,
        line: text[..at].matches('\n').count() + 1,
        column: text[line_start..at].chars().count() + 1,
        line_text: text[line_start..].lines().next().unwrap_or_default().into(),
        cause,
        help,
    }))
}

/// Gives an [`Error::Invalid`] the line and column of the byte `at`. Any other error is returned as it is.
pub(super) fn with_location(error: Error, text: &str, at: usize) -> Error {
    match error {
        Error::Invalid { message } => located(text, at, message, None),
        other => other,
    }
}
