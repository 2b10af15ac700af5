//! Lists of edges, adjacency lists and adjacency matrices.
//!
//! Text is first cut into a [`CellTable`] of cells, by `split` or, if Python or Mathematica printed it, by `printed`.
//! Then one of `edges`, `adjacency` and `matrix` must account for every cell: as a vertex, an entry, a header, a
//! comment, or part of a column that it says it has skipped. If two of them can, and the graphs differ, the user
//! is asked which is meant.

mod adjacency;
mod cells;
mod comments;
mod delimiter;
mod edges;
mod layout;
mod literal;
mod matrix;
mod other_formats;
mod printed;
mod spare_columns;
mod split;

use hashbrown::HashSet;

use self::cells::{CellRow, CellTable, is_number};
use self::layout::Layout;
use super::detect::is_whole_number;
use super::graph::Runs;
use super::{FileFormat, MarkedGraph, Settings};
use crate::error::{Error, Result};
use crate::shape::size::Allowance;

pub(super) fn read(text: &str, settings: &Settings, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let mut graphs = if settings.delimiter.is_none() && printed::starts(text) {
        printed::read(text, settings, allowance)?
    } else {
        read_rows(text, settings, allowance)?
    };
    if graphs.iter().all(|graph| graph.edges.is_empty()) {
        return Err(Error::invalid(
            "no edge can be read from the file; --from and --delimiter say how it is written",
        ));
    }
    for graph in &mut graphs {
        graph.note_lookalikes();
    }
    Ok(graphs)
}

fn read_rows(text: &str, settings: &Settings, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let table = comments::split_around_comments(text, settings, allowance)?;
    let allowance = &allowance.less(table.bytes());
    if table.row_count() == 0 {
        return Err(Error::invalid(
            "the file has only comments; if its names start with # or %, say --comments no",
        ));
    }
    let mut graphs = match stated_format(settings) {
        Some(format) => read_as(format, &table, settings, allowance)?,
        None => {
            other_formats::refuse(&table)?;
            read_as_what_fits(&table, settings, allowance)?
        }
    };
    if let Some(first) = graphs.first_mut() {
        comments::account_for(&table, settings, first)?;
        note_if_direction_is_assumed(first, settings);
    }
    Ok(graphs)
}

/// Only a list of edges has columns to choose.
fn stated_format(settings: &Settings) -> Option<FileFormat> {
    settings.format.or(settings.columns.as_ref().map(|_| FileFormat::Edges))
}

fn read_as(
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

/// A table is a list of edges, unless it also fits one of the other two readings. Then the two are compared.
fn read_as_what_fits(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    if adjacency::has_colons(table) {
        return adjacency::read(table, settings, allowance);
    }
    let rival = if matrix::has_columns_of_bits(table) || matrix::fits(table, settings) {
        FileFormat::Matrix
    } else if !table.is_printed && adjacency::fits(table) {
        FileFormat::Adjacency
    } else {
        return read_as(FileFormat::Edges, table, settings, allowance);
    };
    let as_rival = read_as(rival, table, settings, allowance);
    let as_edges = read_as_plausible_edges(table, settings, allowance)?;
    match (as_rival, as_edges) {
        (as_rival, None) => as_rival,
        (Err(Error::File(_)), Some(_)) if !matrix::has_columns_of_bits(table) => {
            read_as(FileFormat::Edges, table, settings, allowance)
        }
        (Err(error), Some(_)) => Err(error),
        (Ok(graphs), Some(list)) if matches!(&graphs[..], [only] if are_alike(only, &list)) => Ok(vec![list]),
        (Ok(_), Some(_)) => Err(Error::invalid(format!(
            "this can be read as {} or as a list of edges, and the two graphs differ; \
             say which with --from {rival} or --from edges",
            rival.in_words()
        ))),
    }
}

/// `None` if the table is no list of edges, or only one that nobody would write: with weights, and yet with an edge
/// twice, or with several columns of them and a 0 there. The first columns of a matrix are like that.
fn read_as_plausible_edges(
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
    let distinct: HashSet<(u32, u32)> = list.edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let repeats_an_edge = distinct.len() < list.edges.len();
    let mut weights = layout.edge_rows(table).flat_map(|row| row.cells().skip(layout.ends[1] + 1));
    let has_zero_weight = weights.any(matrix::is_zero);
    let is_far_fetched = match table.widest_row() {
        ..=2 => false,
        3 => repeats_an_edge,
        _ => repeats_an_edge || has_zero_weight,
    };
    Ok((!is_far_fetched).then_some(list))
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

/// networkx writes an undirected graph just as it does a directed one.
fn note_if_direction_is_assumed(graph: &mut MarkedGraph, settings: &Settings) {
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
