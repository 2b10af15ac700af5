//! Shapes and game graphs for Graphviz.
//!
//! petgraph's writer has no ranks and does not escape attributes, so these are written directly.

use super::escape::{dot, dot_tooltip};
use super::svg::{INK, MARK, PIT_FILL, pit_colour};
use super::{Drawing, Game, label};

pub(super) fn shape(drawing: &Drawing<'_>) -> String {
    let shape = drawing.shape;
    let is_cycle = shape.as_chain().is_some_and(|chain| chain.wraps);
    let mut lines = vec![
        if is_cycle { "layout=circo".into() } else { "rankdir=RL".into() },
        format!(r#"node [style=filled, fillcolor="{PIT_FILL}"]"#),
    ];
    for vertex in 0..shape.vertex_count() {
        let stones = drawing.stones(vertex).map_or(String::new(), |stones| format!("\\n{}", dot(&stones)));
        let style = if shape.is_ruma(vertex) {
            format!(r#", shape=box, fillcolor="{INK}", fontcolor=white"#)
        } else {
            String::new()
        };
        lines.push(format!(r#"{vertex} [label="{}{stones}"{style}]"#, dot(shape.name_of(vertex))));
    }
    for (from, to) in shape.edges() {
        let style = if drawing.marked.contains(&(from, to)) {
            format!(r#" [color="{MARK}", penwidth=2.5]"#)
        } else {
            String::new()
        };
        lines.push(format!("{from} -> {to}{style}"));
    }
    digraph("shape", &lines)
}

pub(super) fn game(game: &Game<'_>) -> String {
    let pits: Vec<&str> = game.shape.pit_names().collect();
    let mut lines = vec![
        format!(r#"label="{}\npits: {}""#, dot(&game.caption()), dot(&pits.join(", "))),
        format!(r#"node [shape=box, style="rounded,filled", fillcolor="{PIT_FILL}", height=0.3]"#),
    ];
    for layer in game.layers() {
        let nodes =
            layer.iter().map(|found| format!(r#"{} [label="{}"];"#, found.id(), dot(&label(found.board()))));
        lines.push(format!("{{ rank=same; {} }}", nodes.collect::<Vec<_>>().join(" ")));
    }
    let row_of: Vec<usize> =
        game.layers().enumerate().flat_map(|(row, layer)| std::iter::repeat_n(row, layer.len())).collect();
    for found in &game.boards {
        for (to, walk) in found.plays() {
            let (from, colour) = (found.id(), pit_colour(walk.pit()));
            let rows = row_of[from as usize] - row_of[to as usize];
            lines.push(format!(
                r#"{from} -> {to} [color="{colour}", minlen={rows}, tooltip="{}"]"#,
                dot_tooltip(&walk.describe(game.shape))
            ));
        }
    }
    digraph("game", &lines)
}

fn digraph(name: &str, statements: &[String]) -> String {
    format!("digraph {name} {{\n    {};\n}}\n", statements.join(";\n    "))
}
