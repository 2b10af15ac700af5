//! A game graph as GraphML, streamed.

use std::io::Write;

use super::escape::xml;
use super::label;
use crate::error::{Error, Result};
use crate::explore::{Summary, stream};
use crate::game::Scope;
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn write(out: &mut impl Write, shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Summary> {
    let boards = stream(shape, scope, limits)?;
    let mut line = |text: &str| writeln!(out, "{text}").map_err(|source| Error::Write { source });
    let data = |key: &str, value: &str| format!(r#"<data key="{key}">{}</data>"#, xml(value));
    let totals_fit_a_long =
        shape.playable().most_rumas_per_walk().is_some() || i64::try_from(scope.word_bound()).is_ok();

    line(r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    line(r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (owner, key, kind) in [
        ("graph", "pits", "string"),
        ("graph", "complete", "boolean"),
        ("node", "label", "string"),
        ("node", "stones", if totals_fit_a_long { "long" } else { "string" }),
        ("node", "moves", "long"),
        ("edge", "pit", "string"),
        ("edge", "walk", "string"),
    ] {
        line(&format!(r#"<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>"#))?;
    }
    line(r#"<graph edgedefault="directed">"#)?;
    line(&data("pits", &shape.pit_names().collect::<Vec<_>>().join(", ")))?;
    let summary = boards.visit(|found| {
        let (id, board) = (found.id(), found.board());
        let fields = [
            data("label", &label(board)),
            data("stones", &board.total().to_string()),
            data("moves", &found.moves().to_string()),
        ];
        line(&format!(r#"<node id="{id}">{}</node>"#, fields.concat()))?;
        found.plays().try_for_each(|(to, walk)| {
            let fields = data("pit", shape.name_of(walk.pit())) + &data("walk", &walk.describe(shape));
            line(&format!(r#"<edge source="{id}" target="{to}">{fields}</edge>"#))
        })
    })?;
    line(&data("complete", &summary.is_complete().to_string()))?;
    line("</graph>\n</graphml>")?;
    Ok(summary)
}
