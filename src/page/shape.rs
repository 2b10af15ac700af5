//! Requests that read a shape, and say what can be seen of it at once.

use serde_json::{Value, json};

use crate::error::Result;
use crate::export::Drawing;
use crate::export::page::forms;
use crate::finiteness;
use crate::game::Board;
use crate::messages::printable;
use crate::shape::decode::{decode, tidy};
use crate::shape::{Loader, Shape, import};

const MOST_WARNINGS: usize = 10;

/// A RON file keeps its own text, even with a mistake, at which the page can then point. Any other file is converted.
pub(super) fn open(loader: Loader, name: &str, bytes: &[u8], rumas: &str) -> Result<Value> {
    if let Some(text) = text_of_ron_file(bytes) {
        return Ok(text.into());
    }
    let loader = if rumas.trim().is_empty() { loader } else { loader.rumas(rumas.parse()?) };
    Ok(text_to_draw(&loader.read(bytes, name)?)?.into())
}

/// The shape's text, unless the shape is too large to draw.
pub fn text_to_draw(shape: &Shape) -> Result<String> {
    forms::check_size(shape)?;
    Ok(shape.to_ron())
}

/// The text of a file, with every line ending in LF, if the file is in RON or is meant to be.
pub fn text_of_ron_file(bytes: &[u8]) -> Option<String> {
    let text = tidy(&decode(bytes).ok()?.0).into_owned();
    (import::is_meant_as_ron(&text) || Shape::from_ron(&text).is_ok()).then_some(text)
}

pub(super) fn describe(shape: &Shape, text: &str) -> Result<Value> {
    let finiteness = finiteness::check(shape);
    let witness = finiteness.witness().map(|cycle| Vec::from_iter(cycle.iter().map(|vertex| vertex.index())));
    let warnings = shape.warnings();
    let mut shown = Vec::from_iter(warnings.iter().take(MOST_WARNINGS).map(ToString::to_string));
    if warnings.len() > MOST_WARNINGS {
        shown.push(format!("and {} more", warnings.len() - MOST_WARNINGS));
    }
    Ok(json!({
        "text": text,
        "name": shape.name().map(printable),
        "rule": shape.rule().to_string(),
        "drawing": forms::shape(shape)?,
        "warnings": Vec::from_iter(shown.iter().map(|warning| printable(warning))),
        "witness": witness,
        "dependenceOnRule": finiteness.dependence_on_rule(),
        "isCycle": shape.as_chain().is_some_and(|chain| chain.wraps),
    }))
}

/// A picture of the board if there is one, and otherwise of the shape with its witness.
pub(super) fn drawing<'a>(shape: &'a Shape, board: Option<&Board>) -> Drawing<'a> {
    match board {
        Some(board) => Drawing::of(shape).board(board),
        None => Drawing::of(shape).cycle(finiteness::check(shape).witness().unwrap_or_default()),
    }
}
