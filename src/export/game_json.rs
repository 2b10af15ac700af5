//! A game graph as JSON. It is explored twice, for the boards and for the edges, so that neither has to be kept.

use std::io::Write;

use serde::Serialize;

use super::rows::{Row, RowFormat, emit, put, write_rows};
use crate::error::Result;
use crate::explore::{Layers, Summary};
use crate::game::{Scope, Walk};
use crate::json::{Pits, WalkForm, write_json};
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn write(
    out: &mut impl Write,
    shape: &Shape,
    scope: &Scope,
    layers: Layers,
    limits: &Limits,
) -> Result<Summary> {
    emit(
        out,
        format!(
            "{{\n  \"pits\": {},\n  \"rule\": \"{}\",\n  \"boards\": [",
            line(&Pits(shape)),
            shape.rule()
        ),
    )?;
    let summary = write_list(out, layers, Boards { has_pits: shape.pit_count() > 0 }, limits)?;
    emit(out, ",\n  \"edges\": [")?;
    write_list(out, Layers::new(shape, scope, limits)?, Edges(shape), limits)?;
    emit(out, format!(",\n  \"complete\": {}\n}}\n", summary.is_complete()))?;
    Ok(summary)
}

/// Every item starts with a comma, and the first loses it here.
fn write_list(
    out: &mut impl Write,
    layers: Layers,
    mut format: impl RowFormat,
    limits: &Limits,
) -> Result<Summary> {
    let mut is_empty = true;
    let summary = write_rows(layers, &mut format, limits, |text| {
        emit(out, &text[usize::from(std::mem::take(&mut is_empty))..])
    })?;
    emit(out, if is_empty { "]" } else { "\n  ]" })?;
    Ok(summary)
}

fn line(value: &impl Serialize) -> String {
    let mut text = Vec::new();
    // Neither names nor a `Vec` can fail to be written.
    write_json(&mut text, value).ok();
    String::from_utf8_lossy(&text).into()
}

struct Boards {
    has_pits: bool,
}

impl RowFormat for Boards {
    fn describe(&self, _: &Walk) -> String {
        String::new()
    }

    fn write_row(&self, row: &Row<'_>, out: &mut Vec<u8>) {
        let quote = if self.has_pits { "\"" } else { "" };
        put!(out, ",\n    {\"id\":", row.id(), ",\"board\":[", quote);
        row.write_pits(b"\",\"", out);
        put!(out, quote, "],\"stones\":\"", row.stones(), "\",\"moves\":", row.moves(), "}");
    }
}

struct Edges<'a>(&'a Shape);

impl RowFormat for Edges<'_> {
    fn describe(&self, walk: &Walk) -> String {
        line(&WalkForm::new(self.0, walk)).replacen('{', ",", 1)
    }

    fn write_row(&self, row: &Row<'_>, out: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        let from = digits.format(row.id());
        row.plays(self).for_each(|(to, walk)| put!(out, ",\n    {\"from\":", from, ",\"to\":", to, walk));
    }
}
