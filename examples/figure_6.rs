//! Writes the paper's Figure 6 as a LaTeX document: the 4-cycle, and the start of its game graph.
//!
//! `cargo run --example figure_6 > figure.tex && pdflatex figure.tex`

use sowing::export::{Drawing, GameFormat, write_game};
use sowing::{Limits, Scope, Shape};

const SQUARE: &str = r#"SowingGraph(
    rumas: ["R"],
    pits: ["b1", "b2", "b3"],
    edges: [("R", "b3", "b2", "b1", "R")],
    positions: {"b2": (0, 1), "b3": (1, 1), "b1": (0, 0), "R": (1, 0)},
)"#;

fn main() -> sowing::Result<()> {
    let square = Shape::from_ron(SQUARE)?;
    let mut game = Vec::new();
    write_game(&mut game, GameFormat::Tikz, &square, &Scope::all().max_stones(11u32), &Limits::default())?;
    let game = String::from_utf8_lossy(&game);
    assert!(game.contains("(5, 0, 2)") && game.contains("(1, 10, 0)"));

    println!(r"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}");
    println!("{}\\qquad\n{game}", Drawing::of(&square).to_tikz()?);
    println!(r"\end{{document}}");
    Ok(())
}
