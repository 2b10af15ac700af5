//! Pictures of shapes and game graphs, and files that other tools open.
//!
//! Names are escaped in every format, so that none is ever read as markup. Control characters, which XML cannot hold,
//! are written out, as in `\u{1b}`.

mod drawing;
mod escape;
mod layout;
pub(crate) mod page;
mod pictures;
mod plays;
mod safe_json;
mod shading;
mod shape_files;
pub(crate) mod small_game;
mod tables;

use std::io::Write;

pub use self::drawing::Drawing;
pub use self::plays::PlaysDrawing;
pub use self::safe_json::write_json;
pub use self::tables::csv::{csv_cell, pit_columns};
pub use crate::messages::printable;

use self::layout::game_layout::GameLayout;
use self::pictures::{dot, game_svg, tikz};
use self::small_game::SmallGame;
use self::tables::rows::emit;
use self::tables::text::RowFor;
use self::tables::{csv, graphml, json, text};
use crate::error::Result;
use crate::explore::{Listing, Summary};
use crate::game::Scope;
use crate::limits::Limits;
use crate::shape::Shape;

/// A file format for game graphs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GameFormat {
    /// A picture of up to 2,000 boards, with a row for each total of stones.
    Svg,
    /// A file for Graphviz of up to 20,000 boards, with a rank for each total.
    Dot,
    /// For networkx, Sage or Gephi. It is streamed, so any size will do.
    GraphMl,
    /// A web page in which to explore a game of up to 20,000 boards. It needs no network.
    Html,
    /// A table for people, with a row for each board. The text, CSV and JSON formats are all streamed.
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
/// # Errors
///
/// Fails as [`explore::summary`](crate::explore::summary()) does, and with [`Error::Write`](crate::Error::Write) if
/// `out` fails. Before anything is written, a picture fails with
/// [`Error::TooLargeToDraw`](crate::Error::TooLargeToDraw) if the graph is past the format's limit, or with
/// [`Error::Limit`](crate::Error::Limit) if the shape is too large for the HTML page or the picture is too large for
/// TeX.
pub fn write_game(
    mut out: impl Write,
    format: GameFormat,
    shape: &Shape,
    scope: &Scope,
    limits: &Limits,
) -> Result<Summary> {
    let out = &mut out;
    let limits = &limits.for_call();
    let listing = || Listing::new(shape, scope, limits);
    let most_boards = match format {
        GameFormat::Text => return text::write(out, shape, RowFor::Board, listing()?, limits),
        GameFormat::TextEdges => return text::write(out, shape, RowFor::Edge, listing()?, limits),
        GameFormat::Csv => return csv::write_boards(out, shape, listing()?, limits),
        GameFormat::CsvEdges => return csv::write_edges(out, shape, listing()?, limits),
        GameFormat::Json => return json::write(out, shape, scope, listing()?, limits),
        GameFormat::GraphMl => return graphml::write(out, shape, scope, listing()?, limits),
        GameFormat::Tikz => 200,
        GameFormat::Svg => 2_000,
        GameFormat::Dot | GameFormat::Html => 20_000,
    };
    let game = SmallGame::collect(shape, scope, most_boards, limits)?;
    let text = match format {
        GameFormat::Svg => game_svg::draw(&game, &GameLayout::of(&game)),
        GameFormat::Html => page::game_page(&game)?,
        GameFormat::Tikz => tikz::game(&game, &GameLayout::of(&game))?,
        _ => dot::game(&game),
    };
    emit(out, text)?;
    Ok(game.summary)
}
