//! The cells of a list of edges that are not the ends of an edge.
//!
//! A column is skipped if the header names it, if the user has chosen others, or if it holds weights or
//! dictionaries. Any other cell is an error, since it may be a vertex.

use hashbrown::HashSet;

use super::super::detect::is_whole_number;
use super::super::{Delimiter, MarkedGraph, Settings};
use super::cells::{CellRow, CellTable, is_number, number};
use super::layout::{Header, Layout, count_up, has_quoted_row_name};
use crate::error::Result;
use crate::messages::quoted;

const WEIGHT_HEADERS: [&str; 3] = ["weight", "value", "freq"];
const MOST_COLUMNS_NAMED: usize = 8;

/// Checks that the other columns can be skipped, and records that they were. `type_column` was read, so it is not
/// among them.
pub(super) fn account_for(
    table: &CellTable<'_>,
    layout: &Layout<'_>,
    type_column: Option<usize>,
    settings: &Settings,
    graph: &mut MarkedGraph,
) -> Result<()> {
    if settings.columns.is_none() {
        check_unnamed_columns(table, layout, graph)?;
        note_if_other_columns_may_be_meant(layout, table, graph);
    }
    note_zero_weight(table, layout, graph);
    graph.skip(describe_skipped_columns(table, layout, type_column));
    Ok(())
}

/// The number of leading columns whose meaning is known: those under the header, and those up to the two ends.
fn named_width(layout: &Layout<'_>) -> usize {
    let header_width = layout.header.map_or(0, |header| header.width());
    header_width.max(layout.ends[0].max(layout.ends[1]) + 1)
}

/// Refuses a table with several edges in a row, like the `1 0  2 1  3 2` that nauty's `listg -e` writes.
pub(super) fn check_not_pairs(table: &CellTable<'_>, layout: &Layout<'_>) -> Result<()> {
    let rows = layout.edge_rows(table);
    let is_all_pairs = |row: CellRow<'_>| {
        let is_spaced_so = || row.line().trim().split("  ").all(|group| group.split(' ').count() == 2);
        row.len().is_multiple_of(2) && row.cells().all(is_whole_number) && (rows.len() == 1 || is_spaced_so())
    };
    match rows.clone().find(|row| row.len() > named_width(layout).max(3)) {
        Some(row) if !table.is_printed && rows.clone().all(is_all_pairs) => Err(row.mistake(
            "this row seems to hold several edges",
            "give each edge a row of its own, or keep just the first of each row with --columns 1,2",
        )),
        _ => Ok(()),
    }
}

/// Whether a cell is like networkx's `{'weight': 2}` or Sage's `None`, which are surely not vertices.
fn is_empty_label_or_dictionary(cell: &str) -> bool {
    cell == "None" || (cell.starts_with('{') && (cell == "{}" || cell.contains(':')))
}

/// Checks that the first cell past the named columns is a weight. A number counts as a weight if all the rows are
/// equally long, or if it cannot be a vertex, because it is not a whole number or no vertex is named by one.
fn check_unnamed_columns(table: &CellTable<'_>, layout: &Layout<'_>, graph: &mut MarkedGraph) -> Result<()> {
    let column = named_width(layout);
    let rows = layout.edge_rows(table);
    let mut long_rows =
        rows.clone().filter(|row| row.len() > column && !is_empty_label_or_dictionary(row.cell(column)));
    let Some(first) = long_rows.clone().next() else { return Ok(()) };

    if let Some(header) = layout.header.filter(|&header| may_lack_a_cell_for_row_names(header, table, layout))
    {
        let [from, to] = layout.ends.map(|column| table.margin() + column + 1);
        return Err(header.row.mistake(
            "each row has one cell more than this header, so the first may name the row, as R writes it",
            format!("if so, say --columns {},{}, and if not, --columns {from},{to}", from + 1, to + 1),
        ));
    }
    let last_named = column - 1;
    if layout.header.is_some() && layout.are_ends_named && !layout.ends.contains(&last_named) {
        let line = first.line_number();
        graph.note(format!(
            "line {line} has more cells than the header, and they are skipped with its last column; \
             if the first column names the rows, choose the ends by number with --columns A,B"
        ));
        return Ok(());
    }
    let is_rectangular = rows.clone().all(|row| row.len() == first.len());
    let has_numbered_vertices = graph.names().any(is_whole_number);
    let is_weight =
        |cell: &str| is_number(cell) && (is_rectangular || !has_numbered_vertices || !is_whole_number(cell));
    if let Some(row) = long_rows.find(|row| !is_weight(row.cell(column))) {
        return Err(unaccounted(row, column, table, layout));
    }
    let may_have_row_names = layout.header.is_some() || count_up(rows.map(|row| row.cell(0)));
    let instead = if may_have_row_names {
        "if the first column names the rows, say --columns 2,3, and if they are vertices, --from adjacency"
    } else {
        "if they are vertices, say --columns A,B, --from adjacency or --from matrix"
    };
    let number = table.margin() + column + 1;
    let line = first.line_number();
    graph.note(format!(
        "the cells from column {number} on, as in line {line}, are skipped as weights; {instead}"
    ));
    Ok(())
}

/// Whether the table could just as well be from R's `write.table`, with names for its rows that are not in quotes.
///
/// Those names are all different. Either they are numbers from 1, or the header's ends would be words if they were skipped.
fn may_lack_a_cell_for_row_names(header: Header<'_>, table: &CellTable<'_>, layout: &Layout<'_>) -> bool {
    let mut row_names = HashSet::new();
    let could_be_named = |row: CellRow<'_>| {
        let is_numbered = row.cell(0).parse().is_ok_and(|name: u64| name > 0);
        let has_words_for_ends = layout.ends.iter().all(|column| !is_number(row.cell(column + 1)));
        row.len() == header.width() + 1
            && (is_numbered || has_words_for_ends)
            && row_names.insert(row.cell(0).to_owned())
    };
    let has_white_space = [Delimiter::SPACE, Delimiter::TAB].contains(&table.delimiter);
    has_white_space && header.width() > 2 && layout.edge_rows(table).all(could_be_named)
}

fn unaccounted(row: CellRow<'_>, column: usize, table: &CellTable<'_>, layout: &Layout<'_>) -> crate::Error {
    let extra = quoted(row.cells().skip(column).find(|cell| !cell.is_empty()).unwrap_or_default());
    let [from, to] = layout.ends.map(|column| table.margin() + column + 1);
    if layout.header.is_some() {
        return row.mistake(
            format!("the header has no column for {extra}"),
            format!("put a name that holds the delimiter in double quotes, or skip such cells with --columns {from},{to}"),
        );
    }
    row.mistake(
        format!("this row has more than two names, as in an adjacency list: {extra} is left over"),
        "say --from adjacency if it is one; for a list of edges, choose the columns with --columns A,B, \
         and skip a first row of headers or sizes with --header yes",
    )
}

/// Warns when the columns of the ends were only guessed, as they are under a header that we do not know.
fn note_if_other_columns_may_be_meant(layout: &Layout<'_>, table: &CellTable<'_>, graph: &mut MarkedGraph) {
    let Some(header) = layout.header else { return };
    let [from, to] = layout.ends.map(|column| quoted(header.name(column)));
    if !layout.are_ends_named && header.width() > layout.ends[1] + 1 {
        graph.note(format!(
            "the columns {from} and {to} are read as the ends of the edges; --columns A,B chooses others"
        ));
    }
    // pandas indents the header when it prints a table.
    let is_sure = header.row.line().starts_with(' ') || layout.edge_rows(table).all(has_quoted_row_name);
    if header.is_short && !is_sure {
        graph.note("the header is one cell short, so the first column is skipped as row names; --columns 1,2 reads it");
    }
}

/// Warns of an edge of weight 0. A matrix that was reshaped into rows has a row for every pair of vertices, joined
/// or not.
fn note_zero_weight(table: &CellTable<'_>, layout: &Layout<'_>, graph: &mut MarkedGraph) {
    let column = match layout.header {
        Some(header) => {
            header.names().position(|name| WEIGHT_HEADERS.contains(&name.to_lowercase().as_str()))
        }
        None => (layout.ends == [0, 1] && !table.is_printed).then_some(2),
    };
    let Some(column) = column.filter(|column| !layout.ends.contains(column)) else { return };
    if let Some(row) = layout.edge_rows(table).find(|row| number(row.cell(column)) == Some(0.0)) {
        graph.note(format!("line {} has the weight 0, but counts as an edge", row.line_number()));
    }
}

/// Describes the skipped columns, as in `column "weight"` or `columns 3, 4`.
fn describe_skipped_columns(
    table: &CellTable<'_>,
    layout: &Layout<'_>,
    type_column: Option<usize>,
) -> Option<String> {
    let width = layout.edge_rows(table).map(CellRow::len).max()?;
    let is_skipped = |column: &usize| !layout.ends.contains(column) && type_column != Some(*column);
    let mut names = Vec::new();
    for column in (0..width).filter(is_skipped).take(MOST_COLUMNS_NAMED + 1) {
        names.push(match layout.header.map_or("", |header| header.name(column)) {
            _ if names.len() == MOST_COLUMNS_NAMED => "…".to_owned(),
            "" => (table.margin() + column + 1).to_string(),
            name => quoted(name),
        });
    }
    match &names[..] {
        [] => None,
        [only] => Some(format!("column {only}")),
        _ => Some(format!("columns {}", names.join(", "))),
    }
}
