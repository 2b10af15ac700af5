//! Where a list of edges has its header, and which columns hold the ends of the edges.

use hashbrown::HashSet;

use super::super::detect::is_whole_number;
use super::super::{Columns, Settings};
use super::cells::{CellRow, CellTable, is_number};
use crate::error::Result;
use crate::messages::{first_few, quoted};
use crate::shape::normalise;

/// The pairs of column names that are recognised as a header without `--header yes`.
const KNOWN_HEADERS: [[&str; 2]; 10] = [
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["tail", "head"],
    ["start", "end"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["nodea", "nodeb"],
];
/// A title may stand above a header, but not far above.
const MOST_TITLE_ROWS: usize = 7;

pub(super) struct Layout<'t> {
    /// The number of title rows, which are rows of one cell above the header.
    pub(super) titles: usize,
    pub(super) header: Option<Header<'t>>,
    /// The columns of an edge's start and its end.
    pub(super) ends: [usize; 2],
    /// Whether the user or the header says that those are the ends. Otherwise they are just the first two.
    pub(super) are_ends_named: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Header<'t> {
    pub(super) row: CellRow<'t>,
    /// Whether the header has one cell fewer than the rows. R's `write.table` writes no header cell for the column
    /// of row names, so header cell `i` then names column `i + 1`.
    pub(super) is_short: bool,
}

impl<'t> Header<'t> {
    /// The name of each column, which may be empty.
    pub(super) fn names(self) -> impl Iterator<Item = &'t str> + Clone {
        self.is_short.then_some("").into_iter().chain(self.row.cells())
    }

    pub(super) fn name(self, column: usize) -> &'t str {
        column.checked_sub(usize::from(self.is_short)).map_or("", |cell| self.row.cell(cell))
    }

    pub(super) fn width(self) -> usize {
        self.row.len() + usize::from(self.is_short)
    }

    fn column(self, name: &str) -> Option<usize> {
        let exact = self.names().position(|header| normalise(header) == normalise(name));
        exact.or_else(|| self.names().position(|header| header.eq_ignore_ascii_case(name)))
    }
}

impl<'t> Layout<'t> {
    pub(super) fn of(table: &'t CellTable<'t>, settings: &Settings) -> Result<Self> {
        let titles = table.rows().take(MOST_TITLE_ROWS).take_while(|&row| is_title(row, settings)).count();
        let header = find_header(table, titles, settings);
        let known = header.and_then(|header| known_ends(header.names()));
        let ends = match (&settings.columns, known, header) {
            (Some(columns), ..) => chosen_ends(columns, table, header)?,
            (None, Some(ends), _) => ends,
            (None, None, Some(header)) => first_named_columns(header),
            (None, None, None) => [0, 1],
        };
        let titles = if header.is_some() { titles } else { 0 };
        Ok(Self { titles, header, ends, are_ends_named: settings.columns.is_some() || known.is_some() })
    }

    /// The rows below the header.
    pub(super) fn edge_rows(
        &self,
        table: &'t CellTable<'t>,
    ) -> impl ExactSizeIterator<Item = CellRow<'t>> + Clone + use<'t> {
        table.rows_in(self.titles + usize::from(self.header.is_some())..table.row_count())
    }
}

/// Whether a row is a title. Under `--header yes`, a lone number is not a title but the header, which gives the
/// graph's size.
fn is_title(row: CellRow<'_>, settings: &Settings) -> bool {
    row.len() == 1 && !(settings.has_header == Some(true) && is_whole_number(row.cell(0)))
}

/// The columns of the two ends, if these are the cells of a header that we know.
pub(super) fn known_ends<'t>(cells: impl Iterator<Item = &'t str>) -> Option<[usize; 2]> {
    let names: Vec<String> = cells.map(|cell| cell.to_lowercase().replace([' ', '_', '-'], "")).collect();
    let column = |wanted: &str| names.iter().position(|name| name == wanted);
    KNOWN_HEADERS.iter().find_map(|[from, to]| Some([column(from)?, column(to)?]))
}

/// A row is a header if the user says so, if its words do, or if it has no name for a first column of row names.
fn find_header<'t>(table: &'t CellTable<'t>, titles: usize, settings: &Settings) -> Option<Header<'t>> {
    let row = table.row(titles)?;
    let below = table.rows_in(titles + 1..table.row_count());
    let is_first_column_an_end =
        settings.columns.as_ref().and_then(by_numbers).is_some_and(|ends| ends.contains(&1));
    let header = Header { row, is_short: !is_first_column_an_end && is_one_cell_short(row, below.clone()) };
    let is_header = settings.has_header.unwrap_or_else(|| {
        let has_empty_corner = row.cell(0).is_empty();
        let is_above_row_numbers = header.is_short && below.clone().all(|row| is_whole_number(row.cell(0)));
        let is_needed = settings.columns.as_ref().is_some_and(|columns| by_numbers(columns).is_none());
        known_ends(row.cells()).is_some() || has_empty_corner || is_above_row_numbers || is_needed
    });
    is_header.then_some(header)
}

/// Whether each row has one cell more than the header, and the extra cell is a row name at its start and not a
/// weight at its end.
fn is_one_cell_short<'t>(
    header: CellRow<'t>,
    rows: impl ExactSizeIterator<Item = CellRow<'t>> + Clone,
) -> bool {
    let is_words = !header.cell(0).is_empty() && !header.cells().any(is_number);
    let has_one_more = |row: CellRow<'_>| row.len() == header.len() + 1;
    if rows.len() == 0 || !is_words || !rows.clone().all(has_one_more) {
        return false;
    }
    let first_cells = rows.clone().map(|row| row.cell(0));
    let mut last_cells = rows.clone().map(|row| row.cell(header.len()));
    let are_distinct = first_cells.clone().collect::<HashSet<_>>().len() == rows.len();
    if !are_distinct || last_cells.clone().any(|cell| cell.starts_with('{')) {
        return false;
    }
    let cannot_be_weights = !last_cells.clone().all(is_number);
    let are_row_numbers = count_up(first_cells) && (header.len() > 2 || last_cells.all(is_whole_number));
    // Under two names a third column is often weights. Under more, a header would have named its weights too.
    let [from, to] = known_ends(header.cells()).unwrap_or([0, 1]);
    let has_number_and_words = |row: CellRow<'_>| {
        is_whole_number(row.cell(0)) && !is_number(row.cell(from + 1)) && !is_number(row.cell(to + 1))
    };
    let are_numbered_words = header.len() > 2 && rows.clone().all(has_number_and_words);
    cannot_be_weights || are_row_numbers || are_numbered_words || rows.clone().all(has_quoted_row_name)
}

/// Whether a row starts with a number in quotes, as in `"1" 2 3`, which is how R writes the name of a row.
pub(super) fn has_quoted_row_name(row: CellRow<'_>) -> bool {
    row.line().starts_with('"') && is_whole_number(row.cell(0))
}

/// Whether these are 0, 1, 2 and so on, or the same from 1.
pub(super) fn count_up<'t>(cells: impl Iterator<Item = &'t str> + Clone) -> bool {
    [0usize, 1]
        .into_iter()
        .any(|first| cells.clone().zip(first..).all(|(cell, number)| cell.parse() == Ok(number)))
}

/// The first two columns after any that have no name. pandas and R put the names of the rows in such columns.
fn first_named_columns(header: Header<'_>) -> [usize; 2] {
    let first = header.names().take_while(|name| name.is_empty()).count();
    [first, first + 1]
}

fn by_number(column: &str) -> Option<usize> {
    column.parse().ok().filter(|&number| number > 0)
}

fn by_numbers(Columns([from, to]): &Columns) -> Option<[usize; 2]> {
    Some([by_number(from)?, by_number(to)?])
}

/// The columns that `--columns` chooses. Two positive numbers are column numbers. Otherwise the header is searched
/// first, so that `0,1` finds the headers that pandas makes up.
fn chosen_ends(columns: &Columns, table: &CellTable<'_>, header: Option<Header<'_>>) -> Result<[usize; 2]> {
    let header_to_search = header.filter(|_| by_numbers(columns).is_none());
    let mut ends = [0; 2];
    for (end, wanted) in ends.iter_mut().zip(&columns.0) {
        let named = header_to_search.and_then(|header| header.column(wanted));
        let numbered = by_number(wanted).and_then(|number| number.checked_sub(1 + table.margin()));
        *end = match named.or(numbered) {
            Some(column) if column < table.widest_row() => column,
            _ => return Err(no_such_column(wanted, table, header)),
        };
    }
    if ends[0] == ends[1] {
        return Err(table.mistake(
            0,
            "--columns gives one column twice",
            "an edge has a column for each end",
        ));
    }
    Ok(ends)
}

fn no_such_column(wanted: &str, table: &CellTable<'_>, header: Option<Header<'_>>) -> crate::Error {
    let cause = format!("there is no column {}", quoted(wanted));
    let first = table.margin() + 1;
    let numbers = format!("--columns takes numbers from {first} to {}", table.margin() + table.widest_row());
    match header {
        Some(header) => {
            header.row.mistake(cause, format!("{numbers}, or the headers {}", first_few(header.row.cells())))
        }
        None => table.mistake(0, cause, numbers),
    }
}
