//! A game graph as one web page. Its markup, styles and scripts are in `page/`.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::svg::pit_colour;
use crate::error::Result;
use crate::export::Drawing;
use crate::export::escape::xml;
use crate::export::layout::game_layout::{GameLayout, LABEL_SIZE};
use crate::export::layout::geometry::Point;
use crate::export::small_game::SmallGame;
use crate::game::Board;
use crate::messages::printable;

pub(crate) fn page(game: &SmallGame<'_>, layout: &GameLayout) -> Result<String> {
    // The shape is drawn with the most stones that each pit ever holds, so that its pits are wide enough for every
    // board.
    let most = |pit: usize| {
        game.boards.iter().map(|found| &found.board().stones()[pit]).max().cloned().unwrap_or_default()
    };
    let fullest: Board = (0..game.shape.pit_count()).map(most).collect();
    let caption = xml(&game.caption());
    let shape = Drawing::of(game.shape).board(&fullest).to_svg()?;
    // Every `<` is escaped, so that no name can close the script element that holds the data.
    let data = data(game, layout).to_string().replace('<', "\\u003c");

    // One pass over the template, so that nothing in a name is ever taken for a placeholder.
    let fill = |(index, piece): (usize, &'static str)| match (index % 2, piece) {
        (1, "caption") => caption.as_str(),
        (1, "shape") => shape.as_str(),
        (1, "data") => data.as_str(),
        (1, "style") => include_str!("../page/style.css"),
        (1, "graph") => include_str!("../page/graph.js"),
        (1, "panel") => include_str!("../page/panel.js"),
        _ => piece,
    };
    Ok(include_str!("../page/page.html").split("@@").enumerate().map(fill).collect())
}

fn data(game: &SmallGame<'_>, layout: &GameLayout) -> Value {
    let pair = |point: &Point| [point.x.round() as i64, point.y.round() as i64];
    let boards = game.boards.iter().zip(&layout.centres).zip(&layout.boxes).map(|((found, centre), size)| {
        let stones: Vec<String> = found.board().stones().iter().map(ToString::to_string).collect();
        json!({ "stones": stones, "total": found.board().total().to_string(), "moves": found.moves(), "at": pair(centre), "size": pair(size) })
    });
    let mut walks = IndexSet::new();
    let plays = game.boards.iter().flat_map(|found| found.plays().map(|(to, walk)| (found.id(), to, walk)));
    let edges = plays.zip(&layout.routes).map(|((from, to, walk), route)| {
        let laps = walk.laps().map_or(&[][..], |(_, lap)| lap);
        let vertices: Vec<usize> = walk.head().iter().chain(laps).map(|vertex| vertex.index()).collect();
        let (walk, _) = walks.insert_full((walk.describe(game.shape), vertices));
        json!({ "from": from, "to": to, "walk": walk, "route": route.iter().map(pair).collect::<Vec<_>>() })
    });
    let edges: Vec<Value> = edges.collect();
    let walks = walks.iter().map(|(text, vertices)| json!({ "text": printable(text), "vertices": vertices, "colour": pit_colour(vertices[0]) }));
    json!({
        "size": pair(&layout.size),
        "fontSize": LABEL_SIZE,
        "rows": layout.rows,
        "boards": boards.collect::<Vec<_>>(),
        "edges": edges,
        "walks": walks.collect::<Vec<_>>(),
    })
}
