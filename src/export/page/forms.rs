//! The JSON from which a page draws shapes, walks and game graphs. `shared/forms.d.ts` gives its types.

use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::error::Result;
use crate::export::Drawing;
use crate::export::layout::game_layout::{GameLayout, LABEL_SIZE};
use crate::export::layout::geometry::{Point, point};
use crate::export::layout::shape_layout::{GAP, lay_out};
pub(crate) use crate::export::pictures::shape_svg::check_size;
use crate::export::pictures::svg::pit_colour;
use crate::export::small_game::{SmallGame, label};
use crate::game::{Board, Walk};
use crate::messages::printable;
use crate::shape::Shape;

/// A walk is given by at most this many vertices.
const LONGEST_WALK: usize = 1000;
/// The width and height that the layout allows each vertex.
const VERTEX_SIZE: f64 = 56.0;

pub(crate) fn shape(shape: &Shape) -> Result<Value> {
    let names = Vec::from_iter((0..shape.vertex_count()).map(|vertex| printable(shape.name_of(vertex))));
    Ok(json!({
        "names": names,
        "pitCount": shape.pit_count(),
        "positions": positions(shape)?,
        "edges": Vec::from_iter(shape.edges_as_written()),
        "isUndirected": shape.is_undirected(),
    }))
}

/// The shape's own positions if it has any, or else those of our layout, with neighbours about 1 apart.
pub(crate) fn positions(shape: &Shape) -> Result<Vec<(f64, f64)>> {
    check_size(shape)?;
    let given = Vec::from_iter((0..shape.vertex_count()).map(|vertex| shape.position_of(vertex)));
    if given.iter().any(Option::is_some) {
        return Ok(completed(&given));
    }
    // Adding zero turns -0.0 into 0.0, which looks better in a file.
    let rounded = |coordinate: f64| (coordinate / (VERTEX_SIZE + GAP) * 100.0).round() / 100.0 + 0.0;
    let layout = lay_out(&Drawing::of(shape), point(VERTEX_SIZE, VERTEX_SIZE));
    Ok(layout.centres.iter().map(|centre| (rounded(centre.x), rounded(-centre.y))).collect())
}

/// Keeps the given positions, and puts the vertices that have none in a row below them.
fn completed(given: &[Option<(f64, f64)>]) -> Vec<(f64, f64)> {
    let placed = Vec::from_iter(given.iter().flatten().map(|&(x, y)| point(x, y)));
    let left = placed.iter().map(|at| at.x).fold(f64::INFINITY, f64::min);
    let bottom = placed.iter().map(|at| at.y).fold(f64::INFINITY, f64::min);
    let distances = placed.iter().map(|&at| (at - placed[0]).length());
    let spacing = distances.filter(|distance| distance.is_normal()).reduce(f64::min).unwrap_or(1.0);
    let spacing = spacing.log2().round().exp2();

    let mut free_spots = (0..).map(|column| (left + f64::from(column) * spacing, bottom - spacing));
    given.iter().filter_map(|position| position.or_else(|| free_spots.next())).collect()
}

pub(crate) fn walk(shape: &Shape, walk: &Walk) -> Value {
    let vertices = Vec::from_iter(walk.with_one_lap().take(LONGEST_WALK));
    let text = if walk.head().len() > LONGEST_WALK {
        format!("a walk of {} steps from {}", walk.steps(), shape.name_of(walk.pit()))
    } else {
        walk.describe(shape)
    };
    json!({ "text": printable(&text), "vertices": vertices, "colour": pit_colour(walk.pit()) })
}

/// A whole game graph. Each board has the fewest moves in which it wins.
pub(crate) fn game(game: &SmallGame<'_>) -> Value {
    let boards = Vec::from_iter(game.boards.iter().map(|found| found.board()));
    let mut plays = Vec::new();
    for found in game.boards.iter() {
        plays.extend(found.plays().map(|(to, walk)| (found.id() as usize, to as usize, walk)));
    }
    let labels = Vec::from_iter(boards.iter().map(|board| label(board)));
    let mut form = graph(game.shape, &boards, &labels, &plays);
    for (index, found) in game.boards.iter().enumerate() {
        form["boards"][index]["moves"] = found.moves().into();
    }
    form["caption"] = printable(&game.caption()).into();
    form
}

/// Any boards, in order of their totals, with plays between them. A play has the indices of its two boards.
pub(crate) fn graph(
    shape: &Shape,
    boards: &[&Board],
    labels: &[String],
    plays: &[(usize, usize, &Walk)],
) -> Value {
    let layout =
        GameLayout::new(boards, labels, &Vec::from_iter(plays.iter().map(|&(from, to, _)| (from, to))));
    let pair = |point: &Point| [point.x.round() as i64, point.y.round() as i64];

    let mut nodes = Vec::new();
    for (index, board) in boards.iter().enumerate() {
        let (at, size) = (pair(&layout.centres[index]), pair(&layout.boxes[index]));
        let mut node = json!({ "stones": board, "total": board.total().to_string(), "at": at, "size": size });
        if labels[index] != label(board) {
            node["label"] = printable(&labels[index]).into();
        }
        nodes.push(node);
    }
    // Many plays have the same walk, which is given once.
    let mut walks = IndexSet::new();
    let mut edges = Vec::new();
    for (&(from, to, along), route) in plays.iter().zip(&layout.routes) {
        let (number, _) = walks.insert_full(walk(shape, along));
        edges.push(json!({ "from": from, "to": to, "walk": number, "route": Vec::from_iter(route.iter().map(pair)) }));
    }
    json!({
        "size": pair(&layout.size),
        "fontSize": LABEL_SIZE,
        "rows": layout.rows,
        "boards": nodes,
        "edges": edges,
        "walks": Vec::from_iter(walks),
    })
}
