//! An adjacency matrix: row `i` has the edges from vertex `i`, and any entry but 0 is an edge.
//!
//! The rows, the columns or both may have names. Otherwise the vertices are numbered from 0.

use std::ops::Range;

use hashbrown::HashSet;

use super::super::graph::Runs;
use super::super::graph_list::GraphList;
use super::super::{FileFormat, MarkedGraph, Settings};
use super::cells::number;
use super::layout::known_ends;
use super::{CellRow, CellTable, is_whole_number};
use crate::error::Result;
use crate::messages::{counted, quoted};
use crate::shape::normalise;
use crate::shape::size::Allowance;

/// Where a matrix lies in a table.
struct Frame<'t> {
    /// The row of the columns' names. It may have a cell above the rows' names.
    header: Option<CellRow<'t>>,
    /// The numbers of the rows with entries.
    body: Range<usize>,
    has_row_names: bool,
}

impl<'t> Frame<'t> {
    fn size(&self) -> usize {
        self.body.len()
    }

    /// The sizes tell which names there are, since a matrix is square.
    fn of(table: &'t CellTable<'t>, rows: Range<usize>, settings: &Settings) -> Option<Self> {
        let first = table.row(rows.start)?;
        let last = table.row(rows.end.checked_sub(1)?)?;
        let has_header = settings.has_header.unwrap_or_else(|| {
            let is_words = first.cells().skip(1).any(|cell| entry(cell).is_none());
            first.cell(0).is_empty()
                || is_words
                || first.len() + 1 == last.len()
                || rows.len() == last.len() + 1
        });
        let body = rows.start + usize::from(has_header)..rows.end;
        let frame =
            Self { header: has_header.then_some(first), has_row_names: last.len() == body.len() + 1, body };
        let is_square = table.rows_in(frame.body.clone()).all(|row| row.len() == frame.width());
        (frame.size() > 0 && is_square).then_some(frame)
    }

    fn width(&self) -> usize {
        self.size() + usize::from(self.has_row_names)
    }

    fn entries(&self, row: CellRow<'t>) -> impl Iterator<Item = &'t str> + Clone + use<'t> {
        row.cells().skip(usize::from(self.has_row_names))
    }

    /// Whether a table that has this frame is likely to be meant as a matrix.
    fn is_convincing(&self, table: &'t CellTable<'t>) -> bool {
        let mut entries = table.rows_in(self.body.clone()).flat_map(|row| self.entries(row));
        if self.size() < 2 || !self.has_fitting_header() {
            return false;
        }
        if entries.clone().all(is_bit) {
            return self.size() > 2 || self.header.is_some() == self.has_row_names;
        }
        if !entries.all(|cell| entry(cell).is_some()) {
            return false;
        }
        match self.size() {
            2 => false,
            // Three edges with their weights are square too.
            3 => self.has_no_loops(table) || self.names_rows_as_columns(table),
            _ => self.has_no_loops(table) || self.header.is_some() == self.has_row_names,
        }
    }

    fn has_no_loops(&self, table: &'t CellTable<'t>) -> bool {
        let diagonal = usize::from(self.has_row_names)..;
        table.rows_in(self.body.clone()).zip(diagonal).all(|(row, column)| is_zero(row.cell(column)))
    }

    /// Any header must name each column, or else give the sizes.
    fn has_fitting_header(&self) -> bool {
        let Some(header) = self.header else { return true };
        match column_names(self) {
            Some(names) => !names.contains(&"") && known_ends(header.cells()).is_none(),
            None => header.cells().all(is_whole_number),
        }
    }

    fn names_rows_as_columns(&self, table: &'t CellTable<'t>) -> bool {
        let names: HashSet<&str> = column_names(self).into_iter().flatten().collect();
        self.has_row_names && table.rows_in(self.body.clone()).all(|row| names.contains(row.cell(0)))
    }
}

/// A number, or a truth value as R and pandas write it.
fn entry(cell: &str) -> Option<f64> {
    match cell {
        "0" | "False" | "FALSE" | "false" => Some(0.0),
        "1" | "True" | "TRUE" | "true" => Some(1.0),
        _ => number(cell).filter(|number| number.is_finite()),
    }
}

pub(super) fn is_zero(cell: &str) -> bool {
    entry(cell) == Some(0.0)
}

fn is_bit(cell: &str) -> bool {
    matches!(entry(cell), Some(0.0 | 1.0))
}

/// The whole table as one matrix, or else each stretch between empty lines, as the House of Graphs has several.
fn frames<'t>(table: &'t CellTable<'t>, settings: &Settings) -> Option<Vec<Frame<'t>>> {
    if let Some(whole) = Frame::of(table, 0..table.row_count(), settings) {
        return Some(vec![whole]);
    }
    let mut frames = Vec::new();
    let mut start = 0;
    for end in 1..=table.row_count() {
        if table.row(end).is_none_or(CellRow::is_after_gap) {
            frames.push(Frame::of(table, start..end, settings)?);
            start = end;
        }
    }
    Some(frames)
}

/// Whether the table is square, with entries of 0 and 1, or with weights and other signs of a matrix.
pub(super) fn fits(table: &CellTable<'_>, settings: &Settings) -> bool {
    frames(table, settings)
        .is_some_and(|frames| !frames.is_empty() && frames.iter().all(|frame| frame.is_convincing(table)))
}

/// Whether the table starts with columns of 0 and 1, as a matrix does even if it has a mistake.
pub(super) fn has_columns_of_bits(table: &CellTable<'_>) -> bool {
    let mut rows = table.rows().filter(|row| row.len() >= 3);
    let Some(first) = rows.next() else { return false };
    let starts_with_bits = |row: CellRow<'_>| {
        let may_have_a_name = row.len() > 3;
        (may_have_a_name || is_bit(row.cell(0))) && is_bit(row.cell(1)) && is_bit(row.cell(2))
    };
    known_ends(first.cells()).is_none()
        && rows.clone().count() >= 2
        && rows.clone().all(starts_with_bits)
        && rows.any(|row| row.cells().skip(2).any(is_zero))
}

pub(super) fn read(
    table: &CellTable<'_>,
    settings: &Settings,
    allowance: &Allowance,
) -> Result<Vec<MarkedGraph>> {
    let Some(frames) = frames(table, settings) else { return Err(not_square(table)) };
    let mut graphs = GraphList::new(allowance);
    for frame in frames {
        graphs.push(read_graph(table, &frame, allowance)?)?;
    }
    Ok(graphs.finish())
}

fn not_square(table: &CellTable<'_>) -> crate::Error {
    let help = "an adjacency matrix has as many entries in each row as it has rows; \
                skip a first row of sizes with --header yes, or for a list of edges say --from edges";
    let width = table.row(table.row_count() / 2).map_or(0, CellRow::len);
    let cells = |count: usize| counted(count as u64, "cell");
    match table.rows().find(|row| row.len() != width) {
        Some(row) => row.mistake(
            format!("this row of a matrix has {}, where another has {width}", cells(row.len())),
            help,
        ),
        None => {
            let rows = counted(table.row_count() as u64, "row");
            table.mistake(0, format!("this matrix has {rows} of {}", cells(width)), help)
        }
    }
}

fn read_graph<'t>(table: &'t CellTable<'t>, frame: &Frame<'t>, allowance: &Allowance) -> Result<MarkedGraph> {
    let mut graph = MarkedGraph::read_from(FileFormat::Matrix);
    graph.state_direction();
    let column_names = column_names(frame);
    for (vertex, row) in table.rows_in(frame.body.clone()).enumerate() {
        let name = match &column_names {
            _ if frame.has_row_names => without_r_brackets(row.name(row.cell(0))?).to_owned(),
            Some(names) => row.name(names[vertex])?.to_owned(),
            None => vertex.to_string(),
        };
        if name.is_empty() || graph.vertex(&name, allowance)? != vertex {
            let cause = format!("this row has no name of its own: {}", quoted(&name));
            return Err(row.mistake(cause, "a matrix is square, with a name for each row or for none"));
        }
    }
    let vertex_of_column = match (frame.header, &column_names) {
        (Some(header), Some(names)) if frame.has_row_names => match_columns(header, names, &graph)?,
        _ => (0..frame.size()).collect(),
    };
    if frame.header.is_some() && column_names.is_none() {
        graph.skip("the header".to_owned());
    }

    let mut first_weighted = None;
    for (from, row) in table.rows_in(frame.body.clone()).enumerate() {
        for (cell, &to) in frame.entries(row).zip(&vertex_of_column) {
            let Some(value) = entry(cell).filter(|&value| value >= 0.0) else {
                let cause = format!("{} is no entry of an adjacency matrix", quoted(cell));
                return Err(row.mistake(cause, "write 0 for no edge, and 1 or a positive weight for an edge"));
            };
            if value != 0.0 {
                graph.edge(from, to, Runs::OneWay, allowance)?;
            }
            if value != 0.0 && value != 1.0 {
                first_weighted.get_or_insert(cell);
            }
        }
    }
    if let Some(cell) = first_weighted {
        graph.note(format!("every entry but 0, such as {}, is read as one edge", quoted(cell)));
        graph.skip("the weights".to_owned());
    }
    graph.join_opposite_edges();
    Ok(graph)
}

/// `None` if there is no header, or one that does not have a cell for each column, such as a row of sizes.
fn column_names<'t>(frame: &Frame<'t>) -> Option<Vec<&'t str>> {
    let header = frame.header?;
    let corner = header
        .len()
        .checked_sub(frame.size())
        .filter(|&corner| corner <= usize::from(frame.has_row_names))?;
    Some(header.cells().skip(corner).collect())
}

/// R prints `[1,]` for row 1, and `[,1]` for column 1.
fn without_r_brackets(name: &str) -> &str {
    let inside = name.strip_prefix('[').and_then(|name| name.strip_suffix(']'));
    inside.and_then(|inside| inside.strip_prefix(',').or(inside.strip_suffix(','))).unwrap_or(name)
}

/// Columns are found by their names, in whatever order they come.
fn match_columns(header: CellRow<'_>, names: &[&str], graph: &MarkedGraph) -> Result<Vec<usize>> {
    // R makes up V1 or X1 where a column has no name, and puts an X before a number.
    let is_made_up = |(column, name): (usize, &&str)| {
        let bare = name.strip_prefix(['V', 'X']).unwrap_or(without_r_brackets(name));
        !graph.has_vertex(name) && (bare == graph.name_of(column) || bare == (column + 1).to_string())
    };
    if names.iter().enumerate().all(is_made_up) {
        return Ok((0..names.len()).collect());
    }
    let mut is_taken = vec![false; names.len()];
    let mut vertices = Vec::new();
    for name in names {
        match graph.vertices.get_index_of(&normalise(name)) {
            Some(vertex) if !is_taken[vertex] => {
                is_taken[vertex] = true;
                vertices.push(vertex);
            }
            _ => {
                let help =
                    "give the rows and the columns the same names, or for a list of edges say --from edges";
                return Err(
                    header.mistake(format!("the column {} has no row of its own", quoted(name)), help)
                );
            }
        }
    }
    Ok(vertices)
}
