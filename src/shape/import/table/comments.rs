//! Which lines of a table are comments, and what those say about the graph.

use hashbrown::HashSet;

use super::super::{Delimiter, MarkedGraph, Settings};
use super::cells::{CellTable, Comment};
use super::delimiter;
use super::marks::{Marks, could_be_a_name};
use super::split::split;
use crate::error::Result;
use crate::messages::{counted, quoted};
use crate::shape::size::Allowance;

/// How many comments at the top of a file are read for what they say.
const MOST_OPENING_COMMENTS: usize = 50;

/// Splits text into a table. `#`, `%` and `//` start comments, unless the user says otherwise or the file uses them
/// in names.
pub(super) fn split_around_comments<'t>(
    text: &'t str,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<CellTable<'t>> {
    let split_with = |marks| {
        let delimiter = settings.delimiter.unwrap_or_else(|| delimiter::choose(text, marks, allowance));
        split(text, delimiter, marks, allowance)
    };
    if settings.has_comments == Some(false) {
        return split_with(Marks::Names);
    }
    if settings.has_comments.is_none()
        && text.lines().any(|line| could_be_a_name(line.trim_start()))
        && let Ok(table) = split_with(Marks::NamesIfJoined)
        && has_a_marked_name(&table)
    {
        return Ok(table);
    }
    split_with(Marks::Comments)
}

/// Whether a word that starts a line with a mark also stands further on in a row.
fn has_a_marked_name(table: &CellTable<'_>) -> bool {
    let marked: HashSet<&str> =
        table.rows().map(|row| row.cell(0)).filter(|cell| could_be_a_name(cell)).collect();
    table.rows().any(|row| row.cells().skip(1).any(|cell| marked.contains(cell)))
}

/// Applies what the opening comments say about direction, and warns of a comment that may really be a row.
pub(super) fn account_for(table: &CellTable<'_>, settings: &Settings, graph: &mut MarkedGraph) -> Result<()> {
    let opening = table.comments().take_while(|comment| comment.rows_above == 0);
    for comment in opening.take(MOST_OPENING_COMMENTS) {
        heed_direction(table, comment, settings, graph)?;
    }
    if settings.has_comments.is_none()
        && let Some(comment) = table.comments().find(|&comment| could_be_cells(table, comment))
    {
        let line = table.line_number(comment.at);
        let text = quoted(comment.text);
        graph.note(format!(
            "{text} in line {line} is skipped as a comment; if it holds names, say --comments no"
        ));
    }
    if table.comments().len() > 0 {
        graph.skip(counted(table.comments().len() as u64, "comment"));
    }
    Ok(())
}

/// Applies a comment that gives the direction of the edges. KONECT's files open with `% sym`, `% asym` or `% bip`,
/// and SNAP's with `# Undirected graph: NAME`.
fn heed_direction(
    table: &CellTable<'_>,
    comment: Comment<'_>,
    settings: &Settings,
    graph: &mut MarkedGraph,
) -> Result<()> {
    let said = comment.text.trim_end().to_lowercase();
    let konect_kind = said.strip_prefix("% ").and_then(|words| words.split(' ').next());
    if konect_kind == Some("bip") {
        let cause = "this is a bipartite graph from KONECT, in which each side numbers its vertices from 1";
        let help = "give the vertices of the two sides different names, and take out this comment";
        return Err(table.mistake(comment.at, cause, help));
    }
    match (konect_kind, said.split(':').next()) {
        (Some("sym"), _) | (_, Some("# undirected graph")) => graph.make_undirected(),
        (Some("asym"), _) | (_, Some("# directed graph")) => graph.state_direction(),
        _ if said.contains("undirected") && !settings.is_undirected && !graph.is_undirected => {
            graph.note(format!(
                "a comment says {}, but each edge is read as running one way; --undirected makes it run both ways",
                quoted(comment.text)
            ));
            graph.state_direction();
        }
        _ => {}
    }
    Ok(())
}

/// Whether a comment would fit into the table, if its mark were the start of a name.
fn could_be_cells(table: &CellTable<'_>, comment: Comment<'_>) -> bool {
    let cells = match table.delimiter {
        Delimiter::SPACE => comment.text.split_whitespace().count(),
        Delimiter(byte) => comment.text.split(char::from(byte)).count(),
    };
    let row_before = comment.rows_above.checked_sub(1).and_then(|number| table.row(number));
    let ends_a_short_row = row_before.is_some_and(|row| row.len() == 1 && row.line().ends_with(comment.text));
    could_be_a_name(comment.text)
        && (ends_a_short_row || (2..=table.widest_row() + table.margin()).contains(&cells))
}
