//! Pictures of shapes and game graphs, and files that other tools open.
//!
//! Names stay text in every format. Control characters, which XML cannot hold, are written as
//! [`printable`] writes them.

mod csv;
mod dot;
mod escape;
mod game_json;
mod game_layout;
mod game_svg;
mod graphml;
mod html;
mod layers;
mod round_layouts;
mod rows;
mod shape_files;
mod shape_layout;
mod shape_svg;
mod stress;
mod svg;
mod text;
mod tikz;

use std::io::Write;

use petgraph::graph::NodeIndex;

pub use self::csv::{csv_cell, pit_columns};
pub use crate::json::write_json;
pub use crate::messages::printable;

use self::game_layout::GameLayout;
use crate::error::{Error, Result};
use crate::explore::{Layers, Summary, WinningBoard, stream};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::messages::counted;
use crate::shape::Shape;

/// A picture of a shape, with the Ruma on the left as in the paper.
///
/// ```
/// use sowing::{Shape, export::Drawing};
///
/// let svg = Drawing::of(&Shape::family("cycle:4")?).board(&[5, 0, 2].into()).to_svg()?;
/// assert!(svg.starts_with("<svg"));
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Drawing<'a> {
    shape: &'a Shape,
    board: Option<Board>,
    marked: std::collections::HashSet<(usize, usize)>,
}

impl<'a> Drawing<'a> {
    /// The bare shape.
    pub fn of(shape: &'a Shape) -> Self {
        Self { shape, board: None, marked: Default::default() }
    }

    /// Shows these stones in the pits.
    pub fn board(mut self, board: &Board) -> Self {
        self.board = Some(board.clone());
        self
    }

    /// Marks the edges round a cycle, such as a [`witness`](crate::finiteness::Finiteness::witness).
    pub fn cycle(mut self, cycle: &[NodeIndex]) -> Self {
        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
        self.marked = steps.map(|(from, to)| (from.index(), to.index())).collect();
        self
    }

    /// The picture as SVG, for up to 2,500 vertices and 10,000 edges.
    pub fn to_svg(&self) -> Result<String> {
        self.check_board()?;
        shape_svg::draw(self)
    }

    /// The picture in TikZ, to paste into LaTeX, for as many vertices and edges as SVG takes.
    pub fn to_tikz(&self) -> Result<String> {
        self.check_board()?;
        tikz::shape(self, &shape_svg::layout(self)?.0)
    }

    /// The bare shape as GraphML, which a [`Loader`](crate::shape::Loader) reads back whole.
    pub fn to_graphml(&self) -> String {
        shape_files::graphml(self.shape)
    }

    /// The picture for Graphviz to lay out, which a [`Loader`](crate::shape::Loader) reads back whole.
    pub fn to_dot(&self) -> Result<String> {
        self.check_board()?;
        Ok(dot::shape(self))
    }

    fn check_board(&self) -> Result<()> {
        self.board.as_ref().map_or(Ok(()), |board| board.check_fits(self.shape))
    }

    fn stones(&self, vertex: usize) -> Option<String> {
        Some(self.board.as_ref()?.stones().get(vertex)?.to_string())
    }
}

/// A file format for game graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GameFormat {
    /// A picture in layers by stones, of up to 2,000 boards.
    Svg,
    /// For Graphviz, with a rank for each total, of up to 20,000 boards.
    Dot,
    /// For networkx, Sage or Gephi. It is streamed, so any size will do.
    GraphMl,
    /// One page to explore the game in, which needs no network, of up to 20,000 boards.
    Html,
    /// A table for people, with a row for each board. This and those that follow are streamed.
    Text,
    /// A table for people, with a row for each edge.
    TextEdges,
    /// CSV with a row for each board, and a column for each pit.
    Csv,
    /// CSV with a row for each edge.
    CsvEdges,
    /// One JSON object, with a list of the boards and a list of the edges.
    Json,
    /// A picture in TikZ, to paste into LaTeX, of up to 200 boards.
    Tikz,
}

/// Writes the game graph within a scope, and says how large it was.
///
/// A graph past the format's limit gives [`Error::TooLargeToDraw`] before anything is written.
pub fn write_game(
    mut out: impl Write,
    format: GameFormat,
    shape: &Shape,
    scope: &Scope,
    limits: &Limits,
) -> Result<Summary> {
    let (out, layers) = (&mut out, || Layers::new(shape, scope, limits));
    let most_boards = match format {
        GameFormat::Text => return text::write(out, shape, false, layers()?, limits),
        GameFormat::TextEdges => return text::write(out, shape, true, layers()?, limits),
        GameFormat::Csv => return csv::write_boards(out, shape, layers()?, limits),
        GameFormat::CsvEdges => return csv::write_edges(out, shape, layers()?, limits),
        GameFormat::Json => return game_json::write(out, shape, scope, layers()?, limits),
        GameFormat::GraphMl => return graphml::write(out, shape, scope, layers()?, limits),
        GameFormat::Tikz => 200,
        GameFormat::Svg => 2_000,
        GameFormat::Dot | GameFormat::Html => 20_000,
    };
    let game = Game::collect(shape, scope, most_boards, limits)?;
    let text = match format {
        GameFormat::Svg => game_svg::draw(&game, &GameLayout::of(&game)),
        GameFormat::Html => html::page(&game, &GameLayout::of(&game))?,
        GameFormat::Tikz => tikz::game(&game, &GameLayout::of(&game))?,
        _ => dot::game(&game),
    };
    rows::emit(out, text)?;
    Ok(game.summary)
}

/// A game graph small enough to draw.
struct Game<'a> {
    shape: &'a Shape,
    boards: Vec<WinningBoard>,
    summary: Summary,
}

impl<'a> Game<'a> {
    fn collect(shape: &'a Shape, scope: &Scope, most_boards: usize, limits: &Limits) -> Result<Self> {
        let most_edges = 10 * most_boards;
        let (mut boards, mut edges, mut bytes) = (Vec::new(), 0, 0);
        let summary = stream(shape, scope, limits)?.visit(|found| {
            edges += found.plays().len();
            if boards.len() == most_boards || edges > most_edges {
                return Err(Error::TooLargeToDraw {
                    most_boards,
                    most_edges,
                    max_stones: found.board().total() - 1u32,
                });
            }
            bytes += 2 * found.footprint();
            boards.push(found);
            limits.check(bytes, || format!("kept {} boards to draw", boards.len()))
        })?;
        Ok(Self { shape, boards, summary })
    }

    /// The boards of each total.
    fn layers(&self) -> impl Iterator<Item = &[WinningBoard]> {
        self.boards.chunk_by(|a, b| a.board().total() == b.board().total())
    }

    /// The shape's name and the graph's size, and a word if it was cut short.
    fn caption(&self) -> String {
        let name = self.shape.name().map_or(String::new(), |name| format!("{name}: "));
        let cut = if self.summary.is_complete() { "" } else { ", cut short by a bound on stones" };
        let (boards, edges) =
            (counted(self.summary.boards(), "winning board"), counted(self.summary.edges(), "edge"));
        format!("{name}{boards}, {edges}{cut}")
    }
}

/// A board as short as it can be read: `0 1 3`.
fn label(board: &Board) -> String {
    board.stones().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
