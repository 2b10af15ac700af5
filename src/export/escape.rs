//! Escapes names, so that XML and Graphviz show them as they are and never read them as markup.

use crate::messages::printable;

/// Escapes text for the content of an XML element, or for an attribute in double quotes.
pub(crate) fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Escapes text for a label in double quotes, where Graphviz interprets both backslashes and entities.
pub(crate) fn dot(text: &str) -> String {
    dot_with(text, r"\\")
}

/// Escapes text for a tooltip, whose backslashes Graphviz interprets twice.
pub(crate) fn dot_tooltip(text: &str) -> String {
    dot_with(text, r"\\\\")
}

/// Graphviz refuses a string of over 16,384 bytes, so long text is written as shorter strings joined by `+`.
fn dot_with(text: &str, backslash: &str) -> String {
    let escape = |piece: &[char]| {
        String::from_iter(piece).replace('\\', backslash).replace('"', "\\\"").replace('&', "&amp;")
    };
    Vec::from_iter(printable(text).chars()).chunks(2000).map(escape).collect::<Vec<_>>().join("\" + \"")
}
