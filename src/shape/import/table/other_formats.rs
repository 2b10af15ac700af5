//! Recognises formats that we do not read, and that differ from a list of edges only in the pattern of their rows.

use hashbrown::HashSet;

use super::super::Settings;
use super::super::foreign::not_read;
use super::cells::{CellRow, CellTable, is_number};
use crate::error::{Error, Result};

/// Refuses the formats that could be mistaken for a list of edges, an adjacency list or a matrix.
pub(super) fn refuse_by_rows(table: &CellTable<'_>) -> Result<()> {
    if table.is_printed {
        Ok(())
    } else if is_tgf(table) {
        refusal("in TGF")
    } else if is_lgl(table) {
        refusal("in LGL")
    } else if is_sif(table) {
        refusal("in SIF")
    } else if is_multiline_adjacency(table) {
        refusal("in networkx's multiline adjacency format")
    } else {
        Ok(())
    }
}

/// Refuses the tables of whole numbers that could pass for a list of edges.
pub(super) fn refuse_by_numbers(table: &CellTable<'_>, settings: &Settings) -> Result<()> {
    if table.has_only_tuples || settings.has_header == Some(true) {
        Ok(())
    } else if !table.is_printed && settings.has_header.is_none() && has_matrix_market_sizes(table) {
        refusal("in Matrix Market format, without its first line")
    } else if [0, 1].into_iter().any(|first_vertex| lists_neighbours(table, first_vertex)) {
        Err(Error::invalid(
            "this may list the neighbours of each vertex in turn, as GAP does, or it may be a list of edges; \
             for the first, name each vertex before its neighbours, as in {1: [2, 3], 2: [1], 3: [1]}, \
             and for the second, say --from edges",
        ))
    } else {
        Ok(())
    }
}

fn refusal(what: &str) -> Result<()> {
    Err(Error::invalid(format!(
        "{}, or if it is a list of edges after all, say --from edges",
        not_read(what)
    )))
}

/// Whether the table is Matrix Market without its banner: a row `n n m`, and then `m` rows that start with two
/// numbers from 1 to `n`.
fn has_matrix_market_sizes(table: &CellTable<'_>) -> bool {
    let Some(&[rows, columns, entries]) = table.row(0).and_then(whole_numbers).as_deref() else {
        return false;
    };
    let is_index = |cell: &str| cell.parse().is_ok_and(|index| (1..=rows).contains(&index));
    rows == columns
        && entries == table.row_count() - 1
        && table.rows().skip(1).all(|row| is_index(row.cell(0)) && is_index(row.cell(1)))
}

/// Whether row `i` reads well as the neighbours of vertex `i`, which it does not name.
///
/// Many lists of edges also hold only valid vertex numbers, so more evidence is needed. Each row must be sorted, or
/// the rows must describe an undirected graph. If no row has more than two cells, they must describe an undirected
/// graph and be in brackets.
fn lists_neighbours(table: &CellTable<'_>, first_vertex: usize) -> bool {
    let vertices = first_vertex..first_vertex + table.row_count();
    let mut arcs = HashSet::new();
    let mut are_sorted = true;
    for (vertex, row) in vertices.clone().zip(table.rows()) {
        let Some(neighbours) = whole_numbers(row) else { return false };
        are_sorted &= neighbours.is_sorted();
        for neighbour in neighbours {
            if !vertices.contains(&neighbour) || neighbour == vertex || !arcs.insert((vertex, neighbour)) {
                return false;
            }
        }
    }
    let is_undirected = arcs.iter().all(|&(from, to)| arcs.contains(&(to, from)));
    if table.widest_row() > 2 { is_undirected || are_sorted } else { is_undirected && table.is_printed }
}

fn whole_numbers(row: CellRow<'_>) -> Option<Vec<usize>> {
    row.cells().map(|cell| cell.parse::<u32>().ok().map(|number| number as usize)).collect()
}

/// Whether the table is TGF: rows of an id and a label, then a lone `#`, and then edges between those ids.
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

/// Whether the table is LGL: lines like `# vertex`, each followed by a row for each neighbour, perhaps with a
/// weight.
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

/// Whether the table is SIF: each row has a vertex, a kind of relation, and the vertices that it has that relation
/// to.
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

/// Whether the table is networkx's multiline format: a vertex and its degree, and then a row for each neighbour with
/// a dictionary.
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
