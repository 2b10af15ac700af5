//! A game graph as JSON. It is explored twice, for the boards and for the edges, so that neither has to be kept.

use std::io::Write;

use serde::Serialize;

use super::rows::{BoardRow, RowFormat, emit, put};
use super::writer::write_rows;
use crate::error::Result;
use crate::explore::{Listing, Summary};
use crate::export::write_json;
use crate::game::WalkForm;
use crate::game::{Scope, Walk};
use crate::limits::Limits;
use crate::serialize::LazyList;
use crate::shape::Shape;

pub(crate) fn write(
    out: &mut impl Write,
    shape: &Shape,
    scope: &Scope,
    listing: Listing,
    limits: &Limits,
) -> Result<Summary> {
    emit(
        out,
        format!(
            "{{\n  \"pits\": {},\n  \"rule\": \"{}\",\n  \"boards\": [",
            line(&LazyList(|| shape.pit_names())),
            shape.rule()
        ),
    )?;
    let summary = write_list(out, listing, JsonBoards { has_pits: shape.pit_count() > 0 }, limits)?;
    emit(out, ",\n  \"edges\": [")?;
    write_list(out, Listing::new(shape, scope, limits)?, JsonEdges(shape), limits)?;
    emit(out, format!(",\n  \"complete\": {}\n}}\n", summary.is_complete()))?;
    Ok(summary)
}

/// Writes the items of a JSON list and its closing bracket. Every row starts with a comma, which is dropped here from
/// the first.
fn write_list(
    out: &mut impl Write,
    listing: Listing,
    mut format: impl RowFormat,
    limits: &Limits,
) -> Result<Summary> {
    let mut is_empty = true;
    let summary = write_rows(listing, &mut format, limits, |text| {
        emit(out, &text[usize::from(std::mem::take(&mut is_empty))..])
    })?;
    emit(out, if is_empty { "]" } else { "\n  ]" })?;
    Ok(summary)
}

fn line(value: &impl Serialize) -> String {
    let mut text = Vec::new();
    // This cannot fail: the values here always serialize, and writing to a `Vec` always succeeds.
    write_json(&mut text, value).ok();
    String::from_utf8_lossy(&text).into()
}

struct JsonBoards {
    has_pits: bool,
}

impl RowFormat for JsonBoards {
    fn describe(&self, _: &Walk) -> String {
        String::new()
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        let quote = if self.has_pits { "\"" } else { "" };
        put!(out, ",\n    {\"id\":", row.id(), ",\"board\":[", quote);
        row.write_pits(b"\",\"", out);
        put!(out, quote, "],\"stones\":\"", row.stones(), "\",\"moves\":", row.moves(), "}");
    }
}

struct JsonEdges<'a>(&'a Shape);

impl RowFormat for JsonEdges<'_> {
    fn describe(&self, walk: &Walk) -> String {
        line(&WalkForm::new(self.0, walk)).replacen('{', ",", 1)
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        let from = digits.format(row.id());
        row.plays(self).for_each(|(to, walk)| put!(out, ",\n    {\"from\":", from, ",\"to\":", to, walk));
    }
}
