//! Decides whether a table is a list of edges, an adjacency list or a matrix, unless the user has said.
//!
//! The first two columns of almost any table could be the ends of some edges. So a table is taken for a list of edges
//! only on the evidence that [`has_credible_ends`] asks for, and only if no other reading gives a different graph.

use hashbrown::HashSet;

use super::super::graph::Runs;
use super::super::{FileFormat, MarkedGraph, Settings};
use super::cells::{CellTable, number};
use super::layout::Layout;
use super::{adjacency, edges, matrix, other_formats};
use crate::error::{Error, Result};
use crate::shape::size::Allowance;

/// The two ends, a weight and a time.
const MOST_USUAL_COLUMNS: usize = 4;

pub(super) fn read(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    if let Some(format) = stated_format(settings) {
        return read_as(format, table, settings, allowance);
    }
    if adjacency::has_colons(table) {
        return adjacency::read(table, settings, allowance);
    }
    if matrix::has_words_for_rows_and_columns(table, settings) {
        return matrix::read(table, settings, allowance);
    }
    other_formats::refuse_by_rows(table)?;
    if matrix::is_unmistakable(table, settings) || matrix::fits(table, settings) {
        compare_with_edges(FileFormat::Matrix, table, settings, allowance)
    } else if !table.is_printed && adjacency::fits(table) {
        // A symmetric matrix often has the values of its first column in all the others, as an adjacency list does.
        if let Ok(list) = edges::read(table, settings, allowance) {
            refuse_other_matrices(&list, table, settings)?;
        }
        compare_with_edges(FileFormat::Adjacency, table, settings, allowance)
    } else {
        read_edges_on_evidence(table, settings, allowance)
    }
}

/// The format that the user has stated. `--columns` implies a list of edges, since no other format has columns to
/// choose.
pub(super) fn stated_format(settings: &Settings) -> Option<FileFormat> {
    settings.format.or(settings.columns.as_ref().map(|_| FileFormat::Edges))
}

pub(super) fn read_as(
    format: FileFormat,
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    match format {
        FileFormat::Adjacency => adjacency::read(table, settings, allowance),
        FileFormat::Matrix => matrix::read(table, settings, allowance),
        _ => Ok(vec![edges::read(table, settings, allowance)?]),
    }
}

/// Reads a table that fits neither of the other two formats as a list of edges, unless it looks like some other
/// matrix.
fn read_edges_on_evidence(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    other_formats::refuse_by_numbers(table, settings)?;
    let list = edges::read(table, settings, allowance)?;
    refuse_other_matrices(&list, table, settings)?;
    Ok(vec![list])
}

/// Refuses a block of numbers whose first two columns, read as this list of edges, look like the entries of a matrix.
fn refuse_other_matrices(list: &MarkedGraph, table: &CellTable<'_>, settings: &Settings) -> Result<()> {
    if has_credible_ends(list) || !could_be_any_matrix(list, table, &Layout::of(table, settings)?) {
        return Ok(());
    }
    Err(table.mistake(
        0,
        "this seems to be a matrix, but not an adjacency matrix, and its first two columns are unlike \
         the ends of edges",
        "if it is one of those after all, say which with --from matrix, --from edges or --from adjacency",
    ))
}

/// Reads a table that fits the `rival` format. If it is also a credible list of edges, the two readings must give
/// the same graph.
fn compare_with_edges(
    rival: FileFormat,
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    let as_rival = read_as(rival, table, settings, allowance);
    let Some(list) = credible_edges(table, settings, allowance)? else { return as_rival };
    match as_rival {
        Err(Error::File(_)) if !matrix::is_unmistakable(table, settings) => {
            read_edges_on_evidence(table, settings, allowance)
        }
        Err(error) => Err(error),
        Ok(graphs) if matches!(&graphs[..], [only] if are_alike(only, &list)) => Ok(vec![list]),
        Ok(_) => Err(Error::invalid(format!(
            "this can be read as {} or as a list of edges, and the two graphs differ; \
             say which with --from {rival} or --from edges",
            rival.description()
        ))),
    }
}

/// The table as a list of edges, or `None` if it cannot be read so, or if nobody would write a list of edges that
/// way.
fn credible_edges(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Option<MarkedGraph>> {
    // A doubt about its header does not rule a list of edges out.
    let layout = Layout::of(table, settings)?;
    let settings = Settings { has_header: Some(layout.header.is_some()), ..settings.clone() };
    let list = match edges::read(table, &settings, allowance) {
        Err(Error::File(_)) => return Ok(None),
        outcome => outcome?,
    };
    // The entries of a matrix are often 0, and several columns of weights seldom have one.
    let mut weights = layout.edge_rows(table).flat_map(|row| row.cells().skip(layout.ends[1] + 1));
    let is_credible = match table.widest_row() {
        ..=2 => true,
        3 => has_credible_ends(&list),
        _ => has_credible_ends(&list) && !weights.any(matrix::is_zero),
    };
    Ok(is_credible.then_some(list))
}

/// Whether the table could be a matrix of some other kind, such as a Laplacian or a matrix of probabilities.
///
/// Such a table has only numbers, no header that names the ends, and no more rows than columns. It also has one of
/// three signs. It is wider than lists of edges usually are. Or an end would be a missing value. Or its other
/// columns are mostly like the two that would be the ends, in holding the same values or in holding fractions too.
fn could_be_any_matrix(list: &MarkedGraph, table: &CellTable<'_>, layout: &Layout<'_>) -> bool {
    let columns = table.widest_row().saturating_sub(layout.ends[0]);
    let rows = layout.edge_rows(table);
    let is_block_of_numbers = columns > 2
        && (2..=columns).contains(&rows.len())
        && rows.clone().all(|row| row.cells().skip(layout.ends[0]).all(matrix::may_be_an_entry));
    if layout.are_ends_named || table.has_only_tuples || !is_block_of_numbers {
        return false;
    }
    let other_cells = rows.flat_map(|row| row.cells().skip(layout.ends[1] + 1));
    let is_fraction = |cell: &str| number(cell).is_some_and(|value| value.fract() != 0.0);
    let has_fractions_for_ends = list.names().any(is_fraction);
    let is_like_an_end = |cell: &&str| list.has_vertex(cell) || (has_fractions_for_ends && is_fraction(cell));
    let like_the_ends = other_cells.clone().filter(is_like_an_end).count();
    columns > MOST_USUAL_COLUMNS
        || list.names().any(matrix::is_blank_or_missing)
        || 2 * like_the_ends > other_cells.count()
}

/// Whether the ends of the edges in a list with weights look like ends, and not like the entries of a matrix.
///
/// Entries repeat, and may be negative, fractions or missing. Ends are words or whole numbers, and each edge comes
/// once.
fn has_credible_ends(list: &MarkedGraph) -> bool {
    let is_whole = |name: &str| number(name).is_some_and(|value| value >= 0.0 && value.fract() == 0.0);
    let has_words = !list.names().all(matrix::may_be_an_entry);
    let distinct: HashSet<(u32, u32)> = list.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    (has_words || list.names().all(is_whole)) && distinct.len() == list.edges.len()
}

fn are_alike(first: &MarkedGraph, second: &MarkedGraph) -> bool {
    first.vertex_count() == second.vertex_count() && arcs(first) == arcs(second)
}

fn arcs(graph: &MarkedGraph) -> HashSet<(&str, &str)> {
    let mut arcs = HashSet::new();
    for edge in &graph.edges {
        let from = graph.name_of(edge.from as usize);
        let to = graph.name_of(edge.to as usize);
        arcs.insert((from, to));
        if edge.runs == Runs::BothWays {
            arcs.insert((to, from));
        }
    }
    arcs
}

/// Warns that we assumed the edges run one way, unless the file or the user has said which way they run. The warning
/// is needed because networkx writes an undirected graph just as it writes a directed one.
pub(super) fn note_if_direction_is_assumed(graph: &mut MarkedGraph, settings: &Settings) {
    let Some(origin) = &graph.origin else { return };
    if origin.states_direction || graph.is_undirected || settings.is_undirected {
        return;
    }
    graph.note(match origin.format {
        FileFormat::Adjacency => {
            "an adjacency list does not say which way its edges run, so they run from the first name of each row; \
             --undirected makes them run both ways"
        }
        _ => {
            "a list of edges does not say which way they run, so each runs from its first name to its second; \
             --undirected makes them run both ways"
        }
    });
}
