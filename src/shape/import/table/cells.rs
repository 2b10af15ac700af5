//! A table as rows of cells. Each row keeps its location in the file, for error messages.

use std::ops::Range;

use super::super::Delimiter;
use crate::error::{Error, Result};
use crate::shape::location::located;
use crate::shape::size::Allowance;

/// The cells of a table. Empty rows, empty cells at the end of a row and empty columns on the left are left out.
///
/// A file has under 2^32 bytes, so offsets are `u32`.
pub(super) struct CellTable<'t> {
    source: &'t str,
    pub(super) delimiter: Delimiter,
    /// Whether the table came from a list in brackets, as Python and Mathematica print them.
    pub(super) is_printed: bool,
    /// Whether each row of that list was a tuple, as Python and Sage print edges.
    pub(super) has_only_tuples: bool,
    /// The text of all the cells, joined. Cell `i` is `contents[cell_starts[i]..cell_starts[i + 1]]`, so the cells
    /// `ab` and `c` are stored as `"abc"` and `[0, 2, 3]`.
    contents: String,
    cell_starts: Vec<u32>,
    rows: Vec<RowSpan>,
    comments: Vec<CommentSpan>,
    /// The number of columns on the left that are empty in every row.
    margin: usize,
    /// The number of cells in the widest row, counting the margin.
    widest: usize,
    is_after_gap: bool,
}

struct RowSpan {
    at: u32,
    cells: Range<u32>,
    is_after_gap: bool,
}

struct CommentSpan {
    text: Range<u32>,
    rows_above: u32,
}

/// A comment, which is a whole line or the end of one.
#[derive(Clone, Copy)]
pub(super) struct Comment<'t> {
    pub(super) at: usize,
    /// The comment's text, including the `#` or other mark that starts it.
    pub(super) text: &'t str,
    pub(super) rows_above: usize,
}

#[derive(Clone, Copy)]
pub(super) struct CellRow<'t> {
    table: &'t CellTable<'t>,
    span: &'t RowSpan,
}

impl<'t> CellTable<'t> {
    pub(super) fn new(source: &'t str, delimiter: Delimiter) -> Self {
        Self {
            source,
            delimiter,
            is_printed: false,
            has_only_tuples: false,
            contents: String::new(),
            cell_starts: vec![0],
            rows: Vec::new(),
            comments: Vec::new(),
            margin: usize::MAX,
            widest: 0,
            is_after_gap: false,
        }
    }

    pub(super) fn push_cell(&mut self, cell: &str, allowance: &Allowance) -> Result<()> {
        self.contents += cell;
        self.cell_starts.push(self.contents.len() as u32);
        if self.cell_starts.len().is_multiple_of(1024) {
            allowance.check_bytes(self.bytes())?;
        }
        Ok(())
    }

    /// Makes a row of the cells that have been pushed since the last row. `at` is the byte of the file at which it
    /// starts.
    pub(super) fn end_row(&mut self, at: usize) {
        let first = self.rows.last().map_or(0, |row| row.cells.end as usize);
        let is_filled = |cell: &usize| !self.cell_text(*cell).is_empty();
        let mut filled = (first..self.cell_starts.len() - 1).filter(is_filled);
        let Some(leftmost) = filled.next() else {
            self.cell_starts.truncate(first + 1);
            self.is_after_gap = true;
            return;
        };
        let end = filled.next_back().unwrap_or(leftmost) + 1;
        self.cell_starts.truncate(end + 1);
        self.margin = self.margin.min(leftmost - first);
        self.widest = self.widest.max(end - first);
        let is_after_gap = std::mem::take(&mut self.is_after_gap);
        self.rows.push(RowSpan { at: at as u32, cells: first as u32..end as u32, is_after_gap });
    }

    pub(super) fn push_comment(&mut self, text: Range<usize>, allowance: &Allowance) -> Result<()> {
        let text = text.start as u32..text.end as u32;
        self.comments.push(CommentSpan { text, rows_above: self.rows.len() as u32 });
        if self.comments.len().is_multiple_of(1024) {
            allowance.check_bytes(self.bytes())?;
        }
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        self.contents.capacity()
            + self.cell_starts.capacity() * size_of::<u32>()
            + self.rows.capacity() * size_of::<RowSpan>()
            + self.comments.capacity() * size_of::<CommentSpan>()
    }

    fn cell_text(&self, cell: usize) -> &str {
        &self.contents[self.cell_starts[cell] as usize..self.cell_starts[cell + 1] as usize]
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, number: usize) -> Option<CellRow<'_>> {
        self.rows.get(number).map(|span| CellRow { table: self, span })
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = CellRow<'_>> + Clone {
        self.rows_in(0..self.rows.len())
    }

    pub(super) fn rows_in(
        &self,
        numbers: Range<usize>,
    ) -> impl ExactSizeIterator<Item = CellRow<'_>> + Clone {
        self.rows.get(numbers).unwrap_or_default().iter().map(|span| CellRow { table: self, span })
    }

    pub(super) fn margin(&self) -> usize {
        if self.rows.is_empty() { 0 } else { self.margin }
    }

    pub(super) fn widest_row(&self) -> usize {
        self.widest - self.margin()
    }

    pub(super) fn comments(&self) -> impl ExactSizeIterator<Item = Comment<'t>> {
        self.comments.iter().map(|span| Comment {
            at: span.text.start as usize,
            text: &self.source[span.text.start as usize..span.text.end as usize],
            rows_above: span.rows_above as usize,
        })
    }

    /// The number of the line that this byte is in, from 1. It takes a pass over the file.
    pub(super) fn line_number(&self, at: usize) -> usize {
        self.source[..at].matches('\n').count() + 1
    }

    pub(super) fn mistake(&self, at: usize, cause: impl Into<String>, help: impl Into<String>) -> Error {
        located(self.source, at, cause.into(), Some(help.into()))
    }
}

impl<'t> CellRow<'t> {
    pub(super) fn len(self) -> usize {
        self.span.cells.len() - self.table.margin
    }

    /// A cell past the end of the row is empty.
    pub(super) fn cell(self, column: usize) -> &'t str {
        if column >= self.len() {
            return "";
        }
        self.table.cell_text(self.span.cells.start as usize + self.table.margin + column)
    }

    pub(super) fn cells(self) -> impl ExactSizeIterator<Item = &'t str> + Clone {
        (0..self.len()).map(move |column| self.cell(column))
    }

    /// Whether an empty line comes before it.
    pub(super) fn is_after_gap(self) -> bool {
        self.span.is_after_gap
    }

    /// The row as the file has it, to the end of its first line.
    pub(super) fn line(self) -> &'t str {
        self.table.source[self.span.at as usize..].lines().next().unwrap_or_default()
    }

    pub(super) fn line_number(self) -> usize {
        self.table.line_number(self.span.at as usize)
    }

    pub(super) fn mistake(self, cause: impl Into<String>, help: impl Into<String>) -> Error {
        self.table.mistake(self.span.at as usize, cause, help)
    }

    /// Refuses a cell of this row that cannot be a vertex's name.
    pub(super) fn name(self, cell: &'t str) -> Result<&'t str> {
        if cell.contains('\n') {
            return Err(
                self.mistake("a name in this row runs on to the next line", "close its double quotes")
            );
        }
        Ok(cell)
    }
}

/// How R, pandas and databases write a value that is not known.
pub(super) const MISSING_VALUES: [&str; 7] = ["NA", "<NA>", "NaN", "nan", "None", "NULL", "null"];

pub(super) fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}

/// The value of a cell, with a decimal point or a decimal comma.
pub(super) fn number(cell: &str) -> Option<f64> {
    cell.parse().ok().or_else(|| cell.contains(',').then(|| cell.replace(',', ".").parse().ok())?)
}
