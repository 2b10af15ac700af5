//! The marks `#`, `%` and `//`, which may start a comment or a name.

use super::super::Delimiter;
use super::layout::known_ends;

const MARKS: [&str; 3] = ["#", "%", "//"];

/// Whether the [`MARKS`] are taken to start comments or names.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marks {
    Comments,
    /// `#1` is a name, but `# note` is a comment.
    NamesIfJoined,
    Names,
}

impl Marks {
    pub(super) fn start_a_comment(self, text: &str, delimiter: Delimiter) -> bool {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        if text.starts_with("sep=") {
            return true;
        }
        let has_mark = MARKS.iter().any(|mark| text.starts_with(mark));
        match self {
            Self::Comments => has_mark && !heads_a_column(text, delimiter),
            Self::NamesIfJoined => has_mark && !heads_a_column(text, delimiter) && !could_be_a_name(text),
            Self::Names => false,
        }
    }
}

/// Whether a line is a header like `#,source,target`, in which `#` names the column of row numbers.
fn heads_a_column(text: &str, delimiter: Delimiter) -> bool {
    let mut cells = text.lines().next().unwrap_or_default().split(char::from(delimiter.0));
    [Delimiter::COMMA, Delimiter::SEMICOLON].contains(&delimiter)
        && cells.next() == Some("#")
        && known_ends(cells).is_some()
}

/// Whether text starts with a mark that is joined to a word, as in `#1`.
pub(super) fn could_be_a_name(text: &str) -> bool {
    let after_mark = MARKS.iter().find_map(|mark| text.strip_prefix(mark));
    after_mark.is_some_and(|rest| rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
