//! Rows under named columns, streamed as text, CSV, JSON or JSON lines.

use std::borrow::Cow;
use std::io::Write;

use serde_json::{Map, Value};
use sowing::export::{csv_cell, printable, write_json};
use unicode_width::UnicodeWidthStr;

use super::{Format, Output};
use crate::failure::Outcome;

/// Text columns are as wide as these first rows need, and widen later if they must.
const ROWS_MEASURED: usize = 1000;
/// A cell wider than this does not widen its column.
const WIDEST_COLUMN: usize = 72;

pub(crate) struct Table {
    out: Output,
    format: Format,
    columns: Vec<String>,
    widths: Vec<usize>,
    /// For each column, whether it has a cell that is not a number. Such columns are aligned left, and the others
    /// right.
    is_left_aligned: Vec<bool>,
    /// Text rows that wait to be measured, the header first.
    waiting: Vec<Vec<String>>,
    rows: usize,
    rows_measured: usize,
}

impl Table {
    /// Starts a table with these columns. In JSON the table is `{"rows": […]}`.
    pub(crate) fn new(
        out: Output,
        format: Format,
        columns: impl IntoIterator<Item = impl Into<String>>,
    ) -> Outcome<Self> {
        let columns: Vec<String> = columns.into_iter().map(Into::into).collect();
        let header: Vec<String> = columns.iter().map(|column| printable(column).into_owned()).collect();
        let widths = header.iter().map(|column| column.width()).collect();
        let mut table = Self {
            out,
            format,
            is_left_aligned: vec![false; columns.len()],
            columns,
            widths,
            waiting: Vec::new(),
            rows: 0,
            rows_measured: ROWS_MEASURED,
        };
        match format {
            Format::Csv => table.write_csv(header.iter().map(|column| column.into()))?,
            Format::Json => table.out.write_all(b"{\n  \"rows\": [")?,
            Format::Jsonl => {}
            _ => table.waiting.push(header),
        }
        Ok(table)
    }

    /// Sets minimum widths, and writes each row as it comes instead of measuring many first. The layout then does
    /// not depend on when the table is flushed.
    pub(crate) fn with_least_widths(mut self, widths: &[usize]) -> Self {
        self.widths.iter_mut().zip(widths).for_each(|(width, &least)| *width = least.max(*width));
        self.rows_measured = 1;
        self
    }

    /// Adds a row. `cells` is an array with a value for each column.
    pub(crate) fn row(&mut self, cells: Value) -> Outcome {
        let Value::Array(cells) = cells else { return Ok(()) };
        self.rows += 1;
        match self.format {
            Format::Csv => self.write_csv(cells.iter().map(cell_text))?,
            Format::Json | Format::Jsonl => {
                let (before, after) = match (self.format, self.rows) {
                    (Format::Jsonl, _) => ("", "\n"),
                    (_, 1) => ("\n    ", ""),
                    _ => (",\n    ", ""),
                };
                self.out.write_all(before.as_bytes())?;
                write_json(&mut self.out, &self.columns.iter().cloned().zip(cells).collect::<Map<_, _>>())?;
                self.out.write_all(after.as_bytes())?;
            }
            _ => {
                let texts: Vec<String> = cells.iter().map(for_people).collect();
                for (column, text) in texts.iter().enumerate() {
                    self.widths[column] = self.widths[column]
                        .max(Some(text.width()).filter(|&width| width <= WIDEST_COLUMN).unwrap_or(0));
                    self.is_left_aligned[column] |= !text.is_empty() && !is_number(text);
                }
                self.waiting.push(texts);
                if self.rows >= self.rows_measured {
                    self.write_waiting()?;
                }
            }
        }
        Ok(())
    }

    /// Adds a row that holds these fields of an object.
    pub(crate) fn record(&mut self, keys: &[&str], object: &Value) -> Outcome {
        self.row(keys.iter().map(|&key| object[key].clone()).collect())
    }

    pub(crate) fn flush(&mut self) -> Outcome {
        self.write_waiting()?;
        Ok(self.out.flush()?)
    }

    /// Ends the table, and leaves the output open for more.
    pub(crate) fn end(mut self) -> Outcome<Output> {
        self.write_waiting()?;
        if self.format == Format::Json {
            self.out.write_all(b"\n  ]\n}\n")?;
        }
        Ok(self.out)
    }

    pub(crate) fn finish(self) -> Outcome {
        self.end()?.finish()
    }

    fn write_waiting(&mut self) -> Outcome {
        for row in self.waiting.drain(..) {
            let mut line = String::new();
            for ((text, width), is_left_aligned) in row.iter().zip(&self.widths).zip(&self.is_left_aligned) {
                let padding = " ".repeat(width.saturating_sub(text.width()));
                line.extend(if *is_left_aligned { [text, &padding, "  "] } else { [&padding, text, "  "] });
            }
            writeln!(self.out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    fn write_csv<'a>(&mut self, cells: impl Iterator<Item = Cow<'a, str>>) -> Outcome {
        let line = cells.map(|cell| csv_cell(&cell).into_owned()).collect::<Vec<_>>().join(",");
        // A row of one empty cell is written as `""`, since CSV readers skip an empty line.
        Ok(writeln!(self.out, "{}", if line.is_empty() { "\"\"" } else { &line })?)
    }
}

/// An answer that is one object: as JSON, as one row of CSV, or as `key: value` lines for people.
pub(crate) fn write_facts(mut out: Output, format: Format, facts: &Value) -> Outcome {
    let entries = || facts.as_object().into_iter().flatten();
    match format {
        Format::Json => super::write_json(out, facts),
        Format::Csv => {
            let mut table = Table::new(out, format, entries().map(|(key, _)| key))?;
            table.row(entries().map(|(_, value)| value.clone()).collect())?;
            table.finish()
        }
        _ => {
            let width = entries().map(|(key, _)| key.len() + 2).max().unwrap_or(0);
            for (key, value) in entries().filter(|(_, value)| !value.is_null()) {
                writeln!(out, "{:width$}{}", format!("{}:", key.replace('_', " ")), for_people(value))?;
            }
            out.finish()
        }
    }
}

/// A cell for the text format, which is the only format that rounds fractions.
fn for_people(cell: &Value) -> String {
    match cell.as_f64().filter(|_| cell.is_f64()) {
        Some(fraction) => format!("{fraction:.6}"),
        None => printable(&cell_text(cell)).into(),
    }
}

fn cell_text(cell: &Value) -> Cow<'_, str> {
    match cell {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        // A list of pairs is written like `0:1 1:2`.
        Value::Array(pairs) if pairs.iter().all(Value::is_array) => {
            pairs.iter().map(|pair| cell_text(pair).replace(' ', ":")).collect::<Vec<_>>().join(" ").into()
        }
        Value::Array(items) => items.iter().map(cell_text).collect::<Vec<_>>().join(" ").into(),
        other => other.to_string().into(),
    }
}

fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}
