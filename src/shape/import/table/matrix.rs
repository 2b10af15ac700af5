//! An adjacency matrix: row `i` has the edges from vertex `i`, and any positive entry is an edge.
//!
//! The rows, the columns or both may have names. Otherwise the vertices are numbered from 0.

use std::ops::Range;

use hashbrown::HashSet;

use super::super::detect::is_whole_number;
use super::super::graph::Runs;
use super::super::graph_list::GraphList;
use super::super::{Delimiter, FileFormat, MarkedGraph, Settings};
use super::cells::{CellRow, CellTable, MISSING_VALUES, is_number, number};
use super::layout::known_ends;
use crate::error::Result;
use crate::messages::{counted, quoted};
use crate::shape::normalise;
use crate::shape::size::Allowance;

/// Which rows and columns of a table hold a matrix's entries, and which hold its names.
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

    /// Finds a square matrix in these rows. Since it is square, the numbers of rows and of cells show whether there
    /// is a header and whether the rows have names.
    fn of(table: &'t CellTable<'t>, rows: Range<usize>, settings: &Settings) -> Option<Self> {
        let first = table.row(rows.start)?;
        let last = table.row(rows.end.checked_sub(1)?)?;
        let has_header = settings.has_header.unwrap_or_else(|| {
            let is_words = first.cells().skip(1).any(|cell| cell.is_empty() || !may_be_an_entry(cell));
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

    /// The whole table as a matrix, if its header has exactly the names that start its rows.
    fn by_names(table: &'t CellTable<'t>, settings: &Settings) -> Option<Self> {
        let header = table.row(0).filter(|_| settings.has_header != Some(false))?;
        let frame = Self { header: Some(header), body: 1..table.row_count(), has_row_names: true };
        // With a number in the corner, the first row and column may be entries that agree by chance.
        let has_corner_entry = header.len() == frame.width() && entry(header.cell(0)).is_some();
        (frame.size() >= 2 && !has_corner_entry && frame.names_rows_as_columns(table)).then_some(frame)
    }

    /// Whether each row has a cell for each column. The table keeps no blank cells at the end of a row, but its line does.
    fn has_every_cell(&self, table: &'t CellTable<'t>) -> bool {
        table.rows_in(self.body.clone()).all(|row| match table.delimiter {
            _ if row.len() >= self.width() => row.len() == self.width(),
            Delimiter::SPACE => false,
            Delimiter(mark) => {
                !table.is_printed && row.line().split(char::from(mark)).count() >= self.width()
            }
        })
    }

    /// Whether every row has all its cells, and each cell may be an entry of a matrix.
    fn is_filled_in(&self, table: &'t CellTable<'t>) -> bool {
        let mut entries = table.rows_in(self.body.clone()).flat_map(|row| self.entries(row));
        self.has_every_cell(table) && entries.all(may_be_an_entry)
    }

    fn width(&self) -> usize {
        self.size() + usize::from(self.has_row_names)
    }

    fn entries(&self, row: CellRow<'t>) -> impl Iterator<Item = &'t str> + Clone + use<'t> {
        (usize::from(self.has_row_names)..self.width()).map(move |column| row.cell(column))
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
        if !entries.all(may_be_an_entry) {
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

    /// Whether the header, if there is one, names each column or gives the sizes.
    fn has_fitting_header(&self) -> bool {
        let Some(header) = self.header else { return true };
        match column_names(self) {
            Some(names) => !names.contains(&"") && known_ends(header.cells()).is_none(),
            None => header.cells().all(is_whole_number),
        }
    }

    fn names_rows_as_columns(&self, table: &'t CellTable<'t>) -> bool {
        let names: HashSet<&str> = column_names(self).into_iter().flatten().collect();
        self.has_row_names
            && names.len() == self.size()
            && names == table.rows_in(self.body.clone()).map(|row| row.cell(0)).collect()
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

/// Whether a cell has no usable value. Infinity counts, since a matrix of distances has it where there is no edge.
pub(super) fn is_blank_or_missing(cell: &str) -> bool {
    cell.is_empty() || MISSING_VALUES.contains(&cell) || number(cell).is_some_and(f64::is_infinite)
}

/// Whether a cell is of a kind that is found in matrices, even if [`read`] would refuse it.
pub(super) fn may_be_an_entry(cell: &str) -> bool {
    entry(cell).is_some() || is_blank_or_missing(cell)
}

/// Whether a cell could be in a matrix without weights: 0, 1, a missing value, or the -1 of a signed matrix.
fn is_bit(cell: &str) -> bool {
    matches!(entry(cell), Some(-1.0 | 0.0 | 1.0)) || is_blank_or_missing(cell)
}

/// The whole table as one matrix, or else a matrix for each run of rows between empty lines, as the House of Graphs
/// writes them.
fn frames<'t>(table: &'t CellTable<'t>, settings: &Settings) -> Option<Vec<Frame<'t>>> {
    let with_blanks = Frame::by_names(table, settings).filter(|frame| frame.has_every_cell(table));
    if let Some(whole) = with_blanks.or_else(|| Frame::of(table, 0..table.row_count(), settings)) {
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

/// Whether the same words name the rows and the columns. Numbers prove less, since pandas gives them to any table.
pub(super) fn has_words_for_rows_and_columns(table: &CellTable<'_>, settings: &Settings) -> bool {
    let Some(frame) = Frame::by_names(table, settings) else { return false };
    let has_empty_corner = frame.header.is_some_and(|header| header.cell(0).is_empty());
    let has_words = !table.rows().skip(1).all(|row| is_number(row.cell(0)));
    has_words && (has_empty_corner || frame.is_filled_in(table))
}

/// Whether the table is meant as a matrix even if it has a mistake.
pub(super) fn is_unmistakable<'t>(table: &'t CellTable<'t>, settings: &Settings) -> bool {
    let is_square_with_gaps = |frame: Frame<'t>| {
        let mut cells = table.rows().skip(1).flat_map(|row| frame.entries(row));
        frame.size() > 2 && frame.is_filled_in(table) && cells.any(is_blank_or_missing)
    };
    has_columns_of_bits(table) || Frame::by_names(table, settings).is_some_and(is_square_with_gaps)
}

fn has_columns_of_bits(table: &CellTable<'_>) -> bool {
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
    let mut widths = Vec::from_iter(table.rows().map(CellRow::len));
    widths.sort_unstable();
    let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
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
            let help = "an adjacency matrix is square, with a name for each row or for none; \
                        for a list of edges, say --from edges";
            let cause = format!("this row has no name of its own: {}", quoted(&name));
            return Err(row.mistake(cause, help));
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
    // A blank is read as 0 only if the rows and columns have the same names. Otherwise it may mean that the rows
    // were split wrongly.
    let may_have_blanks = frame.names_rows_as_columns(table);
    let mut has_blanks = false;
    for (from, row) in table.rows_in(frame.body.clone()).enumerate() {
        for (cell, &to) in frame.entries(row).zip(&vertex_of_column) {
            if cell.is_empty() && may_have_blanks {
                has_blanks = true;
                continue;
            }
            let Some(value) = entry(cell).filter(|&value| value >= 0.0) else {
                return Err(no_entry(row, cell));
            };
            if value != 0.0 {
                graph.edge(from, to, Runs::OneWay, allowance)?;
            }
            if value != 0.0 && value != 1.0 {
                first_weighted.get_or_insert(cell);
            }
        }
    }
    if has_blanks {
        graph.note("each blank cell of the matrix is read as 0");
    }
    if let Some(cell) = first_weighted {
        graph.note(format!("every entry but 0, such as {}, is read as one edge", quoted(cell)));
        graph.skip("the weights".to_owned());
    }
    graph.join_opposite_edges();
    Ok(graph)
}

fn no_entry(row: CellRow<'_>, cell: &str) -> crate::Error {
    let hint = if is_blank_or_missing(cell) {
        ", so this matrix has a missing cell"
    } else if entry(cell).is_some() {
        ", though it may be one of a Laplacian or an incidence matrix"
    } else {
        ""
    };
    row.mistake(
        format!("{} is no entry of an adjacency matrix{hint}", quoted(cell)),
        "write 0 for no edge, and 1 or a positive weight for an edge; for a list of edges, say --from edges",
    )
}

/// The names of the columns. `None` if there is no header, or if it lacks a cell for each column, as a row of sizes
/// does.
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

/// The vertex of each column. Columns are matched to rows by name, so they may come in any order.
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
