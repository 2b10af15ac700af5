//! Keeps names as text.

use crate::messages::printable;

/// For the content of an element, or an attribute in double quotes.
pub(super) fn xml(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// For a label in double quotes, where Graphviz reads both backslashes and entities.
pub(super) fn dot(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
