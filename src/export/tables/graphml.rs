//! A game graph as GraphML, streamed.

use std::io::Write;

use super::rows::{BoardRow, RowFormat, emit, put};
use super::writer::write_rows;
use crate::error::Result;
use crate::explore::{Listing, Summary};
use crate::export::escape::xml;
use crate::game::{Scope, Walk};
use crate::limits::Limits;
use crate::shape::Shape;

pub(crate) const OPENING: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#;

pub(crate) fn write(
    out: &mut impl Write,
    shape: &Shape,
    scope: &Scope,
    listing: Listing,
    limits: &Limits,
) -> Result<Summary> {
    let mut line = |text: &str| emit(out, format!("{text}\n"));
    let totals_fit_a_long = !shape.is_infinite() || i64::try_from(scope.word_bound()).is_ok();

    line(OPENING)?;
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
    let summary = write_rows(listing, &mut Elements(shape), limits, |text| emit(out, text))?;
    emit(out, data("complete", &summary.is_complete().to_string()) + "\n</graph>\n</graphml>\n")?;
    Ok(summary)
}

fn data(key: &str, value: &str) -> String {
    format!(r#"<data key="{key}">{}</data>"#, xml(value))
}

struct Elements<'a>(&'a Shape);

impl RowFormat for Elements<'_> {
    fn describe(&self, walk: &Walk) -> String {
        format!(
            "\">{}{}</edge>\n",
            data("pit", self.0.name_of(walk.pit())),
            data("walk", &walk.describe(self.0))
        )
    }

    fn write_row(&self, row: &BoardRow<'_>, out: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        let id = digits.format(row.id());
        put!(out, r#"<node id=""#, id, r#""><data key="label">"#);
        row.write_pits(b" ", out);
        put!(out, r#"</data><data key="stones">"#, row.stones(), r#"</data><data key="moves">"#, row.moves());
        put!(out, "</data></node>\n");
        row.plays(self).for_each(|(to, walk)| put!(out, r#"<edge source=""#, id, r#"" target=""#, to, walk));
    }
}
