//! Lists of edges, adjacency lists and adjacency matrices.
//!
//! Text is first cut into a [`CellTable`](cells::CellTable), by `split` or, if Python or Mathematica printed it, by
//! `printed`. `choice` decides what the table is. Then one of `edges`, `adjacency` and `matrix` must account for every
//! cell: as a vertex, an entry, a header, a comment, or part of a column that it says it has skipped.

mod adjacency;
mod cells;
mod choice;
mod comments;
mod delimiter;
mod edges;
mod layout;
mod literal;
mod marks;
mod matrix;
mod other_formats;
mod printed;
mod spare_columns;
mod split;

use super::{MarkedGraph, Settings};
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
    let mut graphs = choice::read(&table, settings, allowance)?;
    if let Some(first) = graphs.first_mut() {
        comments::account_for(&table, settings, first)?;
        choice::note_if_direction_is_assumed(first, settings);
    }
    Ok(graphs)
}
