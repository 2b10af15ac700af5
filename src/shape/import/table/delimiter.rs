//! Finds what stands between a table's cells.

use super::super::Delimiter;
use super::adjacency;
use super::cells::{CellRow, CellTable};
use super::marks::Marks;
use super::split::{bracketed_length, sample};
use crate::shape::size::Allowance;

/// The first of tab, semicolon and comma that splits the opening rows, and failing those, white space.
pub(super) fn choose(text: &str, marks: Marks, allowance: &Allowance) -> Delimiter {
    if let Some(stated) = stated_by_excel(text) {
        return stated;
    }
    if adjacency::has_colons(&sample(text, Delimiter::SPACE, marks, allowance)) {
        return Delimiter::SPACE;
    }
    let candidates = [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA];
    let votes =
        candidates.map(|delimiter| (delimiter, Votes::of(&sample(text, delimiter, marks, allowance))));
    for (delimiter, votes) in &votes {
        if votes.unsplit_below == 0 && votes.split > votes.unsplit_above.min(1) {
            return *delimiter;
        }
    }
    // No delimiter splits every row, so accept one that splits at least half, and let the other rows get an error.
    // Tab is left out, since a file that mixes tabs with spaces should be split at white space.
    for (delimiter, votes) in &votes[1..] {
        if votes.split >= (votes.unsplit_above + votes.unsplit_below).max(1) {
            return *delimiter;
        }
    }
    Delimiter::SPACE
}

/// The delimiter that a first line such as `sep=;` states, in Excel's convention.
fn stated_by_excel(text: &str) -> Option<Delimiter> {
    text.lines().next()?.strip_prefix("sep=")?.parse().ok()
}

/// Counts the rows that a delimiter splits, and those that it leaves with several words in one cell.
#[derive(Default)]
struct Votes {
    split: usize,
    /// The unsplit rows above the first row that is split, which may be titles.
    unsplit_above: usize,
    unsplit_below: usize,
}

impl Votes {
    fn of(sample: &CellTable<'_>) -> Self {
        let mut votes = Self::default();
        for row in sample.rows() {
            let cell = row.cell(0);
            let is_bracketed =
                cell.starts_with(['(', '[', '{']) && bracketed_length(cell) == Some(cell.len());
            let is_one_word = is_bracketed || !cell.contains([' ', '\t', ';', ',']);
            if is_split(row, char::from(sample.delimiter.0)) {
                votes.split += 1;
            } else if !is_one_word && votes.split == 0 {
                votes.unsplit_above += 1;
            } else if !is_one_word {
                votes.unsplit_below += 1;
            }
        }
        votes
    }
}

/// A delimiter does not count within quotes, as in `1 "a, b"`, or within a comment, as in `1 0 # first, and last`.
fn is_split(row: CellRow<'_>, delimiter: char) -> bool {
    let line = row.line().trim_end();
    let is_outside_quotes = line.split('"').step_by(2).any(|stretch| stretch.contains(delimiter));
    let has_cells = row.len() > 1 || line.ends_with(delimiter);
    let runs_past_its_line = row.cell(0).contains('\n');
    has_cells && (is_outside_quotes || runs_past_its_line) && !row.cell(0).contains(" # ")
}
