//! An adjacency list: a row for each vertex, with its name and then those that it has edges to.
//!
//! networkx writes `1 2 3`, and the House of Graphs `1: 2 3`.

use hashbrown::HashSet;

use super::super::graph::Runs;
use super::super::graph_list::GraphList;
use super::super::{Delimiter, FileFormat, MarkedGraph, Settings};
use super::cells::{CellRow, CellTable};
use crate::error::Result;
use crate::messages::quoted;
use crate::shape::normalise;
use crate::shape::size::Allowance;

/// Whether every row starts with a name and a colon, and has no other.
pub(super) fn has_colons(table: &CellTable<'_>) -> bool {
    let has_one_colon = |row: CellRow<'_>| {
        before_colon(row).is_some_and(|(_, cells)| !row.cells().skip(cells).any(|cell| cell.ends_with(':')))
    };
    table.delimiter == Delimiter::SPACE
        && !table.is_printed
        && table.row_count() > 0
        && table.rows().all(has_one_colon)
}

/// The name before the colon in a row that starts `1:` or `1 :`, and the number of cells that the name and colon
/// take.
fn before_colon(row: CellRow<'_>) -> Option<(&str, usize)> {
    match row.cell(0).strip_suffix(':') {
        _ if row.cell(1) == ":" => Some((row.cell(0), 2)),
        Some(name) if name.starts_with(['(', '[', '{']) || !name.contains([',', ';']) => Some((name, 1)),
        _ => None,
    }
}

/// Whether a table without colons looks like networkx's adjacency list, in which each vertex starts exactly one row.
pub(super) fn fits(table: &CellTable<'_>) -> bool {
    if table.rows().all(|row| row.len() == 2) {
        return false;
    }
    let mut heads = HashSet::new();
    if !table.rows().all(|row| !row.cell(0).is_empty() && heads.insert(normalise(row.cell(0)))) {
        return false;
    }
    // With a name twice in a row, as in `2 1 1`, three columns are edges and their weights.
    let has_weights =
        table.rows().all(|row| row.len() == 3) && table.rows().any(|row| row.cell(1) == row.cell(2));
    !has_weights && table.rows().all(|row| row.cells().all(|cell| heads.contains(&normalise(cell))))
}

/// Reads one or more adjacency lists. A new graph starts where an empty line is followed by another row for the
/// first vertex.
pub(super) fn read(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    let has_colons = has_colons(table);
    let header_rows = usize::from(settings.has_header == Some(true));
    let rows = table.rows_in(header_rows..table.row_count());
    let first_head = rows.clone().next().map(|row| row.cell(0));
    let mut starts = vec![header_rows];
    for (number, row) in table.rows().enumerate().skip(header_rows + 1) {
        if row.is_after_gap() && Some(row.cell(0)) == first_head {
            starts.push(number);
        }
    }
    starts.push(table.row_count());

    let mut graphs = GraphList::new(allowance);
    for &[start, end] in starts.array_windows() {
        let mut graph = read_graph(table.rows_in(start..end), has_colons, allowance)?;
        graph.skip((header_rows > 0).then(|| "the header".to_owned()));
        if has_colons || table.is_printed {
            graph.state_direction();
        }
        graphs.push(graph)?;
    }
    Ok(graphs.finish())
}

/// The vertices come in the order of their rows.
fn read_graph<'t>(
    rows: impl Iterator<Item = CellRow<'t>> + Clone,
    has_colons: bool,
    allowance: &Allowance,
) -> Result<MarkedGraph> {
    let mut graph = MarkedGraph::read_from(FileFormat::Adjacency);
    let head_of = |row: CellRow<'t>| before_colon(row).filter(|_| has_colons).unwrap_or((row.cell(0), 1));
    for row in rows.clone() {
        let (head, _) = head_of(row);
        if head.is_empty() {
            return Err(row.mistake("this row names no vertex first", "if it is a header, say --header yes"));
        }
        let known = graph.vertex_count();
        if graph.vertex(row.name(head)?, allowance)? < known {
            let cause = format!("{} has a row already", quoted(head));
            return Err(row.mistake(
                cause,
                "an adjacency list has one row for each vertex; for a list of edges, say --from edges",
            ));
        }
    }
    for (vertex, row) in rows.enumerate() {
        let (_, head_cells) = head_of(row);
        for cell in row.cells().skip(head_cells) {
            for name in names_in(cell, has_colons) {
                let neighbour = graph.vertex(row.name(name)?, allowance)?;
                graph.edge(vertex, neighbour, Runs::OneWay, allowance)?;
            }
        }
    }
    graph.join_opposite_edges();
    Ok(graph)
}

/// The names in one cell. In a list with colons, commas and semicolons separate names too, as in `1: 2,3;`.
fn names_in(cell: &str, has_colons: bool) -> impl Iterator<Item = &str> {
    let is_mark = move |character| has_colons && (character == ',' || character == ';');
    let is_whole = cell.starts_with(['(', '[', '{']);
    let names = cell.trim_end_matches(is_mark).split(move |character| !is_whole && is_mark(character));
    names.filter(|name| !name.is_empty())
}
