//! Writes a shape as GraphML, and gives the attributes that let a DOT or GraphML file be read back as the same shape.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::shape::Shape;
use crate::shape::import::{NAME, RUMA};

use super::escape::xml;

/// Neither format can quote every character, so names are percent-encoded to keep them exact.
fn escaped(text: &str) -> String {
    const UNSAFE: &AsciiSet =
        &CONTROLS.add(b'%').add(b'"').add(b'\\').add(b'&').add(b'<').add(b'>').add(b' ');
    utf8_percent_encode(text, UNSAFE).to_string()
}

pub(crate) fn graph_attributes(shape: &Shape) -> impl Iterator<Item = (&'static str, String)> {
    let texts = [(NAME, shape.name()), ("sowing_description", shape.description())];
    texts
        .into_iter()
        .filter_map(|(key, text)| Some((key, escaped(text?))))
        .chain([("sowing_rule", shape.rule().to_string())])
}

pub(crate) fn vertex_attributes(shape: &Shape, vertex: usize) -> [(&'static str, String); 2] {
    [(NAME, escaped(shape.name_of(vertex))), (RUMA, shape.is_ruma(vertex).to_string())]
}

pub(crate) fn graphml(shape: &Shape) -> String {
    let data =
        |owner: &str, (key, value): (&str, String)| format!(r#"<data key="{owner}{key}">{value}</data>"#);
    let mut lines = vec![super::tables::graphml::OPENING.to_owned()];
    let of_graph = graph_attributes(shape).map(|(key, _)| ("graph", "graph_", key, "string"));
    let of_nodes =
        [("label", "string"), (NAME, "string"), (RUMA, "boolean"), ("x", "double"), ("y", "double")];
    for (owner, prefix, key, kind) in of_graph.chain(of_nodes.map(|(key, kind)| ("node", "", key, kind))) {
        lines
            .push(format!(r#"<key id="{prefix}{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>"#));
    }
    lines.push(format!(r#"<graph edgedefault="{}directed">"#, if shape.is_undirected() { "un" } else { "" }));
    lines.extend(graph_attributes(shape).map(|attribute| data("graph_", attribute)));
    for vertex in 0..shape.vertex_count() {
        let position = shape
            .position_of(vertex)
            .into_iter()
            .flat_map(|(x, y)| [("x", x.to_string()), ("y", y.to_string())]);
        let all = [("label", xml(shape.name_of(vertex)))]
            .into_iter()
            .chain(vertex_attributes(shape, vertex))
            .chain(position);
        lines.push(format!(
            r#"<node id="{vertex}">{}</node>"#,
            all.map(|attribute| data("", attribute)).collect::<String>()
        ));
    }
    lines.extend(
        shape.edges_as_written().map(|(from, to)| format!(r#"<edge source="{from}" target="{to}"/>"#)),
    );
    lines.join("\n") + "\n</graph>\n</graphml>\n"
}
