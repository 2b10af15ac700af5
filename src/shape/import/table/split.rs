//! Cuts text into rows and cells.
//!
//! Quoted cells are as in CSV. Besides, networkx's `(0, 1)` and `{'weight': 2}` stay whole without quotes.

use csv_core::ReadFieldResult;

use super::super::Delimiter;
use super::CellTable;
use super::comments::Marks;
use crate::error::Result;
use crate::shape::size::Allowance;

const ROWS_SAMPLED: usize = 20;

pub(super) fn split<'t>(
    text: &'t str,
    delimiter: Delimiter,
    marks: Marks,
    allowance: &Allowance,
) -> Result<CellTable<'t>> {
    let mut splitter = Splitter::new(text, delimiter, marks, allowance);
    while !splitter.rest.is_empty() {
        splitter.line()?;
    }
    Ok(splitter.table)
}

/// The opening rows. A mistake in them is found again when the whole text is split.
pub(super) fn sample<'t>(
    text: &'t str,
    delimiter: Delimiter,
    marks: Marks,
    allowance: &Allowance,
) -> CellTable<'t> {
    let mut splitter = Splitter::new(text, delimiter, marks, allowance);
    while !splitter.rest.is_empty() && splitter.table.row_count() < ROWS_SAMPLED && splitter.line().is_ok() {}
    splitter.table
}

struct Splitter<'t, 'a> {
    text: &'t str,
    /// The end of the text, which is still to be split.
    rest: &'t str,
    marks: Marks,
    allowance: &'a Allowance,
    csv: csv_core::Reader,
    /// Once a bracket is left open, the rest of its line has none, so that no stretch is searched twice.
    heeds_brackets: bool,
    table: CellTable<'t>,
}

impl<'t, 'a> Splitter<'t, 'a> {
    fn new(text: &'t str, delimiter: Delimiter, marks: Marks, allowance: &'a Allowance) -> Self {
        let csv = csv_core::ReaderBuilder::new().delimiter(delimiter.0).build();
        Self {
            text,
            rest: text,
            marks,
            allowance,
            csv,
            heeds_brackets: true,
            table: CellTable::new(text, delimiter),
        }
    }

    fn at(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn is_delimiter(&self, character: char) -> bool {
        match self.table.delimiter {
            Delimiter::SPACE => character.is_whitespace() && character != '\n',
            Delimiter(byte) => character == char::from(byte),
        }
    }

    /// A comment or a row, with its new line.
    fn line(&mut self) -> Result<()> {
        if self.marks.start_a_comment(self.rest, self.table.delimiter) {
            self.comment()?;
        } else {
            self.row()?;
        }
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        Ok(())
    }

    fn comment(&mut self) -> Result<()> {
        self.rest = self.rest.trim_start();
        let start = self.at();
        self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
        self.table.push_comment(start..self.at(), self.allowance)
    }

    fn row(&mut self) -> Result<()> {
        let start = self.at();
        let is_spaced = self.table.delimiter == Delimiter::SPACE;
        self.heeds_brackets = true;
        loop {
            self.rest = self.rest.trim_start_matches(|c: char| {
                c.is_whitespace() && c != '\n' && (is_spaced || !self.is_delimiter(c))
            });
            if is_spaced
                && self.rest.starts_with('#')
                && self.marks.start_a_comment(self.rest, Delimiter::SPACE)
            {
                self.table.end_row(start);
                return self.comment();
            }
            if self.rest.starts_with('"') {
                self.quoted_cell()?;
            } else {
                self.plain_cell()?;
            }
            match self.rest.strip_prefix(|c| self.is_delimiter(c)) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.table.end_row(start);
        Ok(())
    }

    /// Goes up to the delimiter or the end of the line.
    fn plain_cell(&mut self) -> Result<()> {
        let mut length = 0;
        while let Some(character) = self.rest[length..].chars().next() {
            if character == '\n' || self.is_delimiter(character) {
                break;
            }
            if self.heeds_brackets && matches!(character, '(' | '[' | '{') {
                match bracketed_length(&self.rest[length..]) {
                    Some(bracketed) => length += bracketed,
                    None => self.heeds_brackets = false,
                }
            } else {
                length += character.len_utf8();
            }
        }
        let (cell, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.table.push_cell(cell.trim_end(), self.allowance)
    }

    /// Goes up to the delimiter or the end of the line that follows the closing quote.
    fn quoted_cell(&mut self) -> Result<()> {
        let Some((cell, length)) = read_csv_field(&mut self.csv, self.rest.as_bytes()) else {
            return Err(self.table.mistake(
                self.at(),
                "this quote is never closed",
                "write a quote within a cell as \"\"",
            ));
        };
        let (written, rest) = self.rest.split_at(length);
        // Otherwise a stray quote would swallow all the rows as far as the next.
        if written.contains('\n') && !written.trim_end().ends_with('"') {
            let cause = "this quote is not closed where a cell ends";
            return Err(self.table.mistake(self.at(), cause, "write a quote within a cell as \"\""));
        }
        self.rest = rest;
        self.table.push_cell(String::from_utf8_lossy(&cell).trim(), self.allowance)
    }
}

/// The content of the first field, and its length as written. `None` if the input ends within its quotes.
fn read_csv_field(csv: &mut csv_core::Reader, input: &[u8]) -> Option<(Vec<u8>, usize)> {
    let mut content = Vec::new();
    let mut buffer = [0; 256];
    let mut length = 0;
    csv.reset();
    // A new line ends the last field of a file that has none.
    for mut piece in [input, b"\n"] {
        while !piece.is_empty() {
            let (result, read, written) = csv.read_field(piece, &mut buffer);
            content.extend_from_slice(&buffer[..written]);
            length += read;
            piece = &piece[read..];
            if let ReadFieldResult::Field { .. } = result {
                return Some((content, length - 1));
            }
        }
    }
    None
}

/// From an opening bracket to the one that closes it, if that is on the same line.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 1 => return Some(place + 1),
            b')' | b']' | b'}' => depth -= 1,
            b'\n' => break,
            _ => {}
        }
    }
    None
}
