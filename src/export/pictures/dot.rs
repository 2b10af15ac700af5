//! Shapes and game graphs for Graphviz.
//!
//! petgraph's writer has no ranks and does not escape attributes, so these are written directly.

use super::svg::{INK, MARK, PIT_FILL, SUMMED_FILL, pit_colour};
use crate::export::Drawing;
use crate::export::escape::{dot, dot_tooltip};
use crate::export::layout::shape_layout::{Line, lines};
use crate::export::shape_files::{graph_attributes, vertex_attributes};
use crate::export::small_game::SmallGame;
use crate::export::small_game::label;

pub(crate) fn shape(drawing: &Drawing<'_>) -> String {
    let shape = drawing.shape;
    let engine = match shape.as_chain() {
        _ if shape.position_of(0).is_some() => "layout=neato",
        Some(chain) if chain.wraps => "layout=circo",
        _ if petgraph::algo::toposort(shape.graph(), None).is_err() => "layout=neato; edge [len=1.3]",
        _ => "rankdir=RL",
    };
    let pair = |(key, value): (&str, String)| format!(r#"{key}="{}""#, dot(&value));
    let mut statements = vec![engine.into(), format!(r#"node [style=filled, fillcolor="{PIT_FILL}"]"#)];
    statements.extend(graph_attributes(shape).map(pair));
    statements.extend(drawing.caption().map(|caption| pair(("label", caption))));
    for vertex in 0..shape.vertex_count() {
        let stones = drawing.stones(vertex).map_or(String::new(), |stones| format!("\\n{}", dot(&stones)));
        let mut attributes = vec![format!(r#"label="{}{stones}""#, dot(shape.name_of(vertex)))];
        attributes.extend(vertex_attributes(shape, vertex).map(pair));
        attributes.extend(shape.position_of(vertex).map(|(x, y)| format!(r#"pos="{x},{y}!""#)));
        attributes.extend(
            shape.is_ruma(vertex).then(|| format!(r#"shape=box, fillcolor="{INK}", fontcolor=white"#)),
        );
        attributes.extend(drawing.is_summed(vertex).then(|| format!(r#"fillcolor="{SUMMED_FILL}""#)));
        statements.push(format!("{vertex} [{}]", attributes.join(", ")));
    }
    let (kind, arrow) = if shape.is_undirected() { ("graph", "--") } else { ("digraph", "->") };
    for Line { from, to, heads, is_marked, .. } in lines(drawing) {
        let both = (heads != 1 && !shape.is_undirected()).then(|| "dir=both".to_owned());
        let attributes: Vec<String> =
            both.into_iter().chain(is_marked.then(|| format!(r#"color="{MARK}", penwidth=2.5"#))).collect();
        let attributes =
            if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
        statements.push(format!("{from} {arrow} {to}{attributes}"));
    }
    graph(&format!("{kind} shape"), &statements)
}

pub(crate) fn game(game: &SmallGame<'_>) -> String {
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
    for found in game.boards.iter() {
        for (to, walk) in found.plays() {
            let from = found.id();
            let colour = pit_colour(walk.pit());
            let rows = row_of[from as usize] - row_of[to as usize];
            lines.push(format!(
                r#"{from} -> {to} [color="{colour}", minlen={rows}, tooltip="{}"]"#,
                dot_tooltip(&walk.describe(game.shape))
            ));
        }
    }
    graph("digraph game", &lines)
}

fn graph(header: &str, statements: &[String]) -> String {
    format!("{header} {{\n    {};\n}}\n", statements.join(";\n    "))
}
