//! A game graph as a table for people. Columns are as wide as the layers so far need.

use std::io::Write;

use rayon::prelude::*;
use unicode_width::UnicodeWidthStr;

use super::csv::write_plays;
use super::rows::{BoardRow, RowFormat, emit, put};
use super::writer::write_rows;
use crate::big::decimal;
use crate::error::Result;
use crate::explore::{Layer, Listing, Segment, Summary};
use crate::game::Walk;
use crate::limits::{Limits, Metered};
use crate::messages::counted;
use crate::messages::printable;
use crate::shape::Shape;

/// A cell wider than this does not widen its column.
const WIDEST_COLUMN: usize = 72;
const MOST_PITS_NAMED: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RowFor {
    Board,
    Edge,
}

pub(crate) fn write(
    out: &mut impl Write,
    shape: &Shape,
    row_for: RowFor,
    listing: Listing,
    limits: &Limits,
) -> Result<Summary> {
    let more = shape.pit_count().checked_sub(MOST_PITS_NAMED + 1);
    let more = more.map(|more| format!("… {} more, which --format json shows", more + 1));
    let pits: Vec<&str> = shape.pit_names().take(MOST_PITS_NAMED).chain(more.as_deref()).collect();
    emit(out, format!("pits: {}\n\n", printable(&pits.join(", "))))?;

    let pit_widths = shape.pit_names().map(|name| printable(name).width());
    let pit = pit_widths.filter(|&width| width <= WIDEST_COLUMN).fold("pit".len(), usize::max);
    let mut table =
        TextTable { shape, row_for, has_header: false, id: 2, stones: 6, moves: 5, board: 5, pit };
    let summary = write_rows(listing, &mut table, limits, |text| emit(out, text))?;
    let cut = if summary.is_complete() { "" } else { "; not complete: --max-stones left winning boards out" };
    emit(
        out,
        format!(
            "\n{}, {}{cut}\n",
            counted(summary.boards(), "winning board"),
            counted(summary.edges(), "edge")
        ),
    )?;
    Ok(summary)
}

/// The state of a table. The fields from `id` to `pit` are the widths of those columns.
struct TextTable<'a> {
    shape: &'a Shape,
    row_for: RowFor,
    has_header: bool,
    id: usize,
    stones: usize,
    moves: usize,
    board: usize,
    pit: usize,
}

impl RowFormat for TextTable<'_> {
    fn describe(&self, walk: &Walk) -> String {
        let pit = printable(self.shape.name_of(walk.pit()));
        let walk = walk.describe(self.shape);
        if self.row_for == RowFor::Edge {
            format!("{pit}{}  {}\n", " ".repeat(self.pit.saturating_sub(pit.width())), printable(&walk))
        } else {
            format!(" by {}", printable(&walk))
        }
    }

    fn prepare(&mut self, layers: &[Metered<Layer>], out: &mut Vec<u8>) {
        let digits = |number: u64| number.max(1).ilog10() as usize + 1;
        let segments: Vec<&Segment> = layers.iter().flat_map(|layer| &layer.segments).collect();
        if let (Some(layer), Some(segment)) = (layers.last(), segments.last()) {
            self.id = self.id.max(digits(segment.first_id + segment.len() as u64 - 1));
            self.stones =
                self.stones.max(if layer.stones.bits() < 240 { decimal(&layer.stones).len() } else { 0 });
            self.moves = segments
                .iter()
                .flat_map(|segment| segment.moves.iter().max())
                .map(|&moves| digits(moves))
                .fold(self.moves, usize::max);
        }
        if self.row_for == RowFor::Board && 3 * self.shape.pit_count() <= WIDEST_COLUMN {
            self.board =
                segments.par_iter().map(|segment| widest_board(segment)).max().unwrap_or(0).max(self.board);
        }
        if !std::mem::replace(&mut self.has_header, true) {
            let Self { id, stones, moves, board, pit, .. } = *self;
            let header = match self.row_for {
                RowFor::Edge => format!("{:>id$}  {:>id$}  {:pit$}  walk\n", "from", "to", "pit"),
                RowFor::Board => format!(
                    "{:>id$}  {:>stones$}  {:>moves$}  {:board$}  plays\n",
                    "id", "stones", "moves", "board"
                ),
            };
            put!(out, header.as_str());
        }
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        let mut id = itoa::Buffer::new();
        let mut other = itoa::Buffer::new();
        let id = id.format(row.id());
        if self.row_for == RowFor::Edge {
            for (to, walk) in row.plays(self) {
                write_right_aligned(id, self.id.max("from".len()), out);
                write_right_aligned(other.format(to), self.id, out);
                put!(out, walk);
            }
            return;
        }
        write_right_aligned(id, self.id, out);
        write_right_aligned(row.stones(), self.stones, out);
        write_right_aligned(other.format(row.moves()), self.moves, out);
        let start = out.len();
        put!(out, "(");
        row.write_pits(b", ", out);
        put!(out, ")");
        if row.plays(self).next().is_some() {
            out.resize(out.len().max(start + self.board) + 2, b' ');
            write_plays(row, self, out);
        }
        put!(out, "\n");
    }
}

#[inline]
fn write_right_aligned(digits: &str, width: usize, out: &mut Vec<u8>) {
    (digits.len()..width).for_each(|_| out.push(b' '));
    put!(out, digits, "  ");
}

fn widest_board(segment: &Segment) -> usize {
    let mut text = Vec::new();
    let width = |index| {
        text.clear();
        segment.boards.write(index, b", ", &mut text);
        text.len() + 2
    };
    (0..segment.len()).map(width).filter(|&width| width <= WIDEST_COLUMN).max().unwrap_or(0)
}
