//! Formats that are not read, and that only the pattern of their rows tells from a list of edges.

use hashbrown::HashSet;

use super::super::detect::is_whole_number;
use super::super::foreign::not_read;
use super::cells::{CellRow, CellTable, is_number};
use crate::error::{Error, Result};

pub(super) fn refuse(table: &CellTable<'_>) -> Result<()> {
    let what = if is_tgf(table) {
        "in TGF"
    } else if is_lgl(table) {
        "in LGL"
    } else if is_sif(table) {
        "in SIF"
    } else if is_multiline_adjacency(table) {
        "in networkx's multiline adjacency format"
    } else {
        return Ok(());
    };
    Err(Error::invalid(format!(
        "{}, or if it is a list of edges after all, say --from edges",
        not_read(what)
    )))
}

/// Rows of an id and a label, then a lone `#`, then edges between those ids.
fn is_tgf(table: &CellTable<'_>) -> bool {
    let Some(mark) = table.comments().find(|comment| comment.text.trim() == "#" && comment.rows_above > 0)
    else {
        return false;
    };
    let vertices = table.rows().take(mark.rows_above);
    let edges = table.rows().skip(mark.rows_above);
    let ids: HashSet<&str> = vertices.clone().map(|row| row.cell(0)).collect();
    let joins_ids = |row: CellRow<'_>| ids.contains(row.cell(0)) && ids.contains(row.cell(1));
    if ids.len() < vertices.len() || edges.len() == 0 || !edges.clone().all(joins_ids) {
        return false;
    }
    // In a list of edges, the rows above the mark would lead to each other, or all to one Ruma.
    let leads_to_another = |row: CellRow<'_>| row.cell(1) != row.cell(0) && ids.contains(row.cell(1));
    let labels: HashSet<&str> = vertices.clone().map(|row| row.cell(1)).collect();
    !vertices.clone().any(leads_to_another) && (labels.len() > 1 || labels.contains(""))
}

/// `# vertex`, and below it a row for each neighbour, perhaps with a weight.
fn is_lgl(table: &CellTable<'_>) -> bool {
    let mut headings = HashSet::new();
    for comment in table.comments() {
        let (Some(vertex), first_below) = (comment.text.strip_prefix("# "), table.row(comment.rows_above))
        else {
            return false;
        };
        let vertex = vertex.trim();
        if vertex.contains(' ') || first_below.is_some_and(|row| row.cell(0) == vertex) {
            return false;
        }
        headings.insert(vertex);
    }
    let is_neighbour = |row: CellRow<'_>| row.len() == 1 || (row.len() == 2 && is_number(row.cell(1)));
    let has_no_weights = table.rows().all(|row| row.len() == 1);
    table.comments().next().is_some_and(|first| first.rows_above == 0)
        && table.rows().all(is_neighbour)
        && (has_no_weights || table.rows().any(|row| headings.contains(row.cell(0))))
}

/// Rows of a vertex, a kind of relation, and the vertices that it has that relation to.
fn is_sif(table: &CellTable<'_>) -> bool {
    const USUAL: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
    let related = table.rows().filter(|row| row.len() > 1);
    let Some(first) = related.clone().next() else { return false };
    let relation = first.cell(1);
    let is_a_vertex =
        |row: CellRow<'_>| row.cell(0) == relation || row.cells().skip(2).any(|cell| cell == relation);
    if related.clone().any(|row| row.len() < 3) || table.rows().any(is_a_vertex) {
        return false;
    }
    let has_one_relation = relation.chars().count() > 1
        && relation.starts_with(char::is_alphabetic)
        && related.clone().count() > 1
        && related.clone().all(|row| row.cell(1) == relation && row.cell(2).starts_with(char::is_alphabetic));
    has_one_relation || related.clone().all(|row| USUAL.contains(&row.cell(1)))
}

/// A vertex and its degree, and then a row for each neighbour with a dictionary.
fn is_multiline_adjacency(table: &CellTable<'_>) -> bool {
    let mut neighbours_left = 0;
    for row in table.rows() {
        match row.cell(1).parse::<usize>() {
            Ok(degree) if neighbours_left == 0 => neighbours_left = degree,
            Err(_) if neighbours_left > 0 && row.cell(1).starts_with('{') => neighbours_left -= 1,
            _ => return false,
        }
    }
    table.rows().any(|row| row.cell(1).starts_with('{'))
}
