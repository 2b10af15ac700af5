//! Keeps names as text.

use crate::messages::printable;

/// For the content of an element, or an attribute in double quotes.
pub(crate) fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// For a label in double quotes, where Graphviz reads both backslashes and entities.
pub(crate) fn dot(text: &str) -> String {
    dot_with(text, r"\\")
}

/// For a tooltip, whose backslashes Graphviz reads twice.
pub(crate) fn dot_tooltip(text: &str) -> String {
    dot_with(text, r"\\\\")
}

/// Graphviz refuses a string of over 16,384 bytes, but joins shorter ones.
fn dot_with(text: &str, backslash: &str) -> String {
    let escape = |piece: &[char]| {
        String::from_iter(piece).replace('\\', backslash).replace('"', "\\\"").replace('&', "&amp;")
    };
    Vec::from_iter(printable(text).chars()).chunks(2000).map(escape).collect::<Vec<_>>().join("\" + \"")
}
