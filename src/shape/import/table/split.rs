//! Cuts text into rows and cells.
//!
//! Within quotes, a quote is written `""` as in CSV, or `\"` as by R. Besides, networkx's `(0, 1)` and `{'weight': 2}` stay whole without quotes.

use super::super::Delimiter;
use super::cells::CellTable;
use super::marks::Marks;
use crate::error::Result;
use crate::shape::size::Allowance;

const ROWS_SAMPLED: usize = 20;
const DOUBLED_QUOTE: &str = r#""""#;
const ESCAPED_QUOTE: &str = r#"\""#;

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
    /// False once a bracket is left open. The rest of that line's brackets are then ordinary characters, which keeps
    /// the time linear.
    heeds_brackets: bool,
    table: CellTable<'t>,
}

impl<'t, 'a> Splitter<'t, 'a> {
    fn new(text: &'t str, delimiter: Delimiter, marks: Marks, allowance: &'a Allowance) -> Self {
        Self {
            text,
            rest: text,
            marks,
            allowance,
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

    /// Reads a comment or a row, and the new line after it.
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
                self.unquoted_cell()?;
            }
            match self.rest.strip_prefix(|c| self.is_delimiter(c)) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.table.end_row(start);
        Ok(())
    }

    /// Reads a cell up to the delimiter or the end of the line.
    fn unquoted_cell(&mut self) -> Result<()> {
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

    /// Reads a cell in quotes, and any text between the closing quote and the next delimiter or the end of the line.
    fn quoted_cell(&mut self) -> Result<()> {
        const HELP: &str = "write a quote within a cell as \"\"";
        let inside = &self.rest[1..];
        let Some((length, inner_quote)) = self.quoted_length(inside) else {
            return Err(self.table.mistake(self.at(), "this quote is never closed", HELP));
        };
        let (quoted, after) = (&inside[..length], &inside[length + 1..]);
        let (tail, rest) = after.split_at(self.unquoted_length(after));
        // Otherwise a stray quote would swallow all the rows as far as the next.
        if quoted.contains('\n') && !tail.trim().is_empty() {
            return Err(self.table.mistake(self.at(), "this quote is not closed where a cell ends", HELP));
        }
        self.rest = rest;
        let cell = quoted.replace(inner_quote, "\"") + tail;
        self.table.push_cell(cell.trim(), self.allowance)
    }

    /// How far it is to the closing quote, and how the quotes before that are written.
    ///
    /// `\"` is ambiguous, since in CSV it may be a backslash and then the closing quote. So it is read as R's escape
    /// only if the cell then ends cleanly and the reading as CSV is doubtful.
    fn quoted_length(&self, inside: &str) -> Option<(usize, &'static str)> {
        let ends_the_cell = |length: usize| {
            let after = &inside[length + 1..];
            after[..self.unquoted_length(after)].trim().is_empty()
        };
        let first_quote = inside.find('"')?;
        let as_csv = closing_quote(inside, DOUBLED_QUOTE);
        let is_plainly_csv =
            as_csv.is_some_and(|length| !inside[..length].ends_with('\\') && ends_the_cell(length));
        if inside[..first_quote].ends_with('\\')
            && !is_plainly_csv
            && let Some(length) = closing_quote(inside, ESCAPED_QUOTE)
            && !inside[..length].contains('\n')
            && ends_the_cell(length)
        {
            return Some((length, ESCAPED_QUOTE));
        }
        as_csv.map(|length| (length, DOUBLED_QUOTE))
    }

    fn unquoted_length(&self, text: &str) -> usize {
        text.find(|character| character == '\n' || self.is_delimiter(character)).unwrap_or(text.len())
    }
}

/// Where the first quote is that is not part of an `inner_quote`.
fn closing_quote(text: &str, inner_quote: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at..].starts_with(inner_quote.as_bytes()) {
            at += inner_quote.len();
        } else if bytes[at] == b'"' {
            return Some(at);
        } else {
            at += 1;
        }
    }
    None
}

/// The length in bytes from an opening bracket through the one that closes it, if that is on the same line.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 1 => return Some(offset + 1),
            b')' | b']' | b'}' => depth -= 1,
            b'\n' => break,
            _ => {}
        }
    }
    None
}
