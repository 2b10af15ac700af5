//! Layouts for shapes with cycles: a ring, a wheel, a mancala board, or else by stress.

use std::f64::consts::{PI, TAU};

use super::geometry::{Point, point};
use super::stress;
use crate::shape::Shape;

/// Positions in any unit, with a Ruma on the left where there is a choice.
pub(crate) fn place(shape: &Shape) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); shape.vertex_count()];
    for (from, to) in shape.edges().filter(|(from, to)| from != to) {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    for around in &mut neighbours {
        around.sort_unstable();
        around.dedup();
    }
    let mut places = vec![Point::default(); neighbours.len()];
    let hub = (0..neighbours.len()).rev().find(|&vertex| neighbours[vertex].len() + 1 == neighbours.len());
    let Some(round) = ring(shape, &neighbours, None).or_else(|| ring(shape, &neighbours, hub)) else {
        return upright(shape, stress::place(&neighbours));
    };
    let side = round.len() / 2;
    let is_board = side > 1
        && round.len() == places.len()
        && shape.ruma_names().len() == 2
        && round.len() % 2 == 0
        && shape.is_ruma(round[side]);
    for (place, &vertex) in round.iter().enumerate() {
        let angle = PI + TAU * place as f64 / round.len() as f64;
        let row = if place % side == 0 {
            0.0
        } else if place < side {
            -0.55
        } else {
            0.55
        };
        places[vertex] = if is_board {
            point(place.min(2 * side - place) as f64, row)
        } else {
            point(angle.cos(), angle.sin())
        };
    }
    places
}

/// All the vertices but the hub, from a Ruma and against the edges, if they form one ring.
fn ring(shape: &Shape, neighbours: &[Vec<usize>], hub: Option<usize>) -> Option<Vec<usize>> {
    let count = neighbours.len() - usize::from(hub.is_some());
    let start = (shape.pit_count()..neighbours.len())
        .chain(0..shape.pit_count())
        .find(|&vertex| Some(vertex) != hub)?;
    let mut round = vec![start];
    loop {
        let here = round[round.len() - 1];
        let [a, b] =
            neighbours[here].iter().copied().filter(|&other| Some(other) != hub).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let next = match round[..] {
            [.., before, _] => a + b - before,
            _ => {
                if shape.has_edge(a, here) {
                    a
                } else {
                    b
                }
            }
        };
        if next == start {
            return (round.len() == count).then_some(round);
        }
        round.push(next);
    }
}

/// Turns a layout so that as many edges as can be are level or upright, and then the first Ruma to the left.
fn upright(shape: &Shape, places: Vec<Point>) -> Vec<Point> {
    let direction =
        |(from, to): (usize, usize)| point(1.0, 0.0).turned(4.0 * (places[to] - places[from]).angle());
    let mean = shape
        .edges()
        .filter(|(from, to)| from != to)
        .map(direction)
        .fold(Point::default(), |sum, next| sum + next);
    let centre =
        places.iter().fold(Point::default(), |sum, &place| sum + place) * (1.0 / places.len() as f64);
    let to_ruma = places[shape.pit_count()] - centre;
    let is_like_a_grid = mean.length() > 0.5 * shape.graph().edge_count() as f64;
    let turned = |angle: f64| places.iter().map(|&place| (place - centre).turned(angle)).collect::<Vec<_>>();
    if !is_like_a_grid {
        return turned(PI - to_ruma.angle());
    }
    let mut places = turned(-mean.angle() / 4.0);
    let reach = |of: fn(&Point) -> f64, places: &[Point]| places.iter().map(of).fold(0.0, f64::max);
    if reach(|place| place.y.abs(), &places) > 1.01 * reach(|place| place.x.abs(), &places) {
        places = places.iter().map(|place| point(place.y, place.x)).collect();
    }
    let ruma = places[shape.pit_count()];
    places.iter().map(|place| point(-place.x * ruma.x.signum(), -place.y * ruma.y.signum())).collect()
}
