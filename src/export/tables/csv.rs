//! A game graph as CSV, with a row for each board or for each edge.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Write;

use super::rows::{BoardRow, RowFormat, emit, put};
use super::writer::write_rows;
use crate::error::Result;
use crate::explore::{Listing, Summary};
use crate::game::Walk;
use crate::limits::Limits;
use crate::messages::printable;
use crate::shape::Shape;

/// One cell of CSV: [`printable`], in quotes if need be, and after a `'` if a spreadsheet would run it.
///
/// ```
/// assert_eq!(sowing::export::csv_cell("=SUM(1,2)"), r#""'=SUM(1,2)""#);
/// assert_eq!(sowing::export::csv_cell("-1.5"), "-1.5");
/// ```
#[doc(hidden)]
pub fn csv_cell(text: &str) -> Cow<'_, str> {
    let mut cell = printable(text);
    let is_negative_number = cell.strip_prefix('-').is_some_and(|digits| {
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.bytes().all(|byte| b"0123456789.".contains(&byte))
    });
    if cell.trim_start().starts_with(['=', '+', '-', '@']) && !is_negative_number {
        cell = format!("'{cell}").into();
    }
    if cell.contains([',', '"']) { format!("\"{}\"", cell.replace('"', "\"\"")).into() } else { cell }
}

/// The names of the pits' columns, in a table that also has the columns `others`. If a pit's name is taken, `pit ` is
/// put in front of it until it is unique.
#[doc(hidden)]
pub fn pit_columns(shape: &Shape, others: &[&str]) -> Vec<String> {
    let mut taken: HashSet<String> = others.iter().map(|&name| name.into()).collect();
    let is_free: Vec<bool> = shape.pit_names().map(|name| taken.insert(csv_cell(name).into())).collect();
    let column = |(name, is_free): (&str, bool)| {
        let mut column = if is_free { name.to_owned() } else { format!("pit {name}") };
        while !is_free && !taken.insert(csv_cell(&column).into()) {
            column.insert_str(0, "pit ");
        }
        column
    };
    shape.pit_names().zip(is_free).map(column).collect()
}

pub(crate) fn write_boards(
    out: &mut impl Write,
    shape: &Shape,
    listing: Listing,
    limits: &Limits,
) -> Result<Summary> {
    let pits = pit_columns(shape, &["id", "stones", "moves", "plays"]);
    let pits: String = pits.iter().map(|column| format!("{},", csv_cell(column))).collect();
    emit(out, format!("id,stones,moves,{pits}plays\n"))?;
    let may_need_quotes = shape.graph().node_weights().any(|vertex| vertex.name().contains([',', '"']));
    write_rows(listing, &mut CsvBoards { shape, may_need_quotes }, limits, |text| emit(out, text))
}

struct CsvBoards<'a> {
    shape: &'a Shape,
    may_need_quotes: bool,
}

impl RowFormat for CsvBoards<'_> {
    fn describe(&self, walk: &Walk) -> String {
        format!(" by {}", printable(&walk.describe(self.shape)))
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        put!(out, row.id(), ",", row.stones(), ",", row.moves(), ",");
        row.write_pits(b",", out);
        if self.shape.pit_count() > 0 {
            put!(out, ",");
        }
        let start = out.len();
        write_plays(row, self, out);
        if self.may_need_quotes {
            let plays = out.split_off(start);
            put!(out, &*csv_cell(&String::from_utf8_lossy(&plays)));
        }
        put!(out, "\n");
    }
}

/// Writes a board's plays, as in `to 1 by a → R; to 2 by b → R`. `format` must describe each walk with ` by ` in front.
#[inline]
pub(crate) fn write_plays(row: &BoardRow<'_>, format: &impl RowFormat, out: &mut Vec<u8>) {
    let mut plays = row.plays(format);
    if let Some((to, walk)) = plays.next() {
        put!(out, "to ", to, walk);
    }
    plays.for_each(|(to, walk)| put!(out, "; to ", to, walk));
}

pub(crate) fn write_edges(
    out: &mut impl Write,
    shape: &Shape,
    listing: Listing,
    limits: &Limits,
) -> Result<Summary> {
    emit(out, "from,to,pit,walk\n")?;
    write_rows(listing, &mut CsvEdges(shape), limits, |text| emit(out, text))
}

struct CsvEdges<'a>(&'a Shape);

impl RowFormat for CsvEdges<'_> {
    fn describe(&self, walk: &Walk) -> String {
        format!(",{},{}\n", csv_cell(self.0.name_of(walk.pit())), csv_cell(&walk.describe(self.0)))
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        let from = digits.format(row.id());
        row.plays(self).for_each(|(to, walk)| put!(out, from, ",", to, walk));
    }
}
