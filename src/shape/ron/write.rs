//! Writes shape files.

use crate::shape::Shape;

const LINE_WIDTH: usize = 96;

impl Shape {
    /// The shape as the text of a RON file that [`Shape::from_ron`] reads back whole.
    pub fn to_ron(&self) -> String {
        // Write the oldest version that can express the shape, so that older releases can read the file where
        // possible.
        let version = if self.is_undirected || !self.positions.is_empty() { 2 } else { 1 };
        let mut text = format!("SowingGraph(\n    version: {version},\n");
        for (field, value) in [("name", self.name()), ("description", self.description())] {
            if let Some(value) = value {
                text += &format!("    {field}: {},\n", literal(value));
            }
        }
        text += &format!("    rule: {},\n", self.rule);
        if self.is_undirected {
            text += "    undirected: true,\n";
        }
        text += &list("rumas", self.ruma_names().map(literal));
        text += &list("pits", self.pit_names().map(literal));
        let edge = |(from, to)| format!("({}, {})", literal(self.name_of(from)), literal(self.name_of(to)));
        text += &list("edges", self.edges_as_written().map(edge));
        if !self.positions.is_empty() {
            let position = |vertex| {
                self.position_of(vertex)
                    .map(|(x, y)| format!("        {}: ({x:?}, {y:?}),\n", literal(self.name_of(vertex))))
            };
            text += &format!(
                "    positions: {{\n{}    }},\n",
                (0..self.vertex_count()).filter_map(position).collect::<String>()
            );
        }
        text + ")\n"
    }
}

fn literal(text: &str) -> String {
    let escaped: String =
        text.chars().map(|c| if c == '\'' { c.to_string() } else { c.escape_debug().to_string() }).collect();
    format!("\"{escaped}\"")
}

/// A field whose items fill as many lines as they need.
fn list(field: &str, items: impl Iterator<Item = String>) -> String {
    let mut lines = vec![String::new()];
    for item in items {
        match lines.last_mut() {
            Some(line) if line.is_empty() => *line = item,
            Some(line) if line.len() + item.len() + 12 <= LINE_WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item),
        }
    }
    match lines.as_slice() {
        [only] => format!("    {field}: [{only}],\n"),
        _ => format!("    {field}: [\n        {},\n    ],\n", lines.join(",\n        ")),
    }
}
