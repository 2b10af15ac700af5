//! Layouts for shapes with cycles. A ring, a wheel and a mancala board are recognised and drawn as such. Any other
//! shape is laid out by stress minimisation.

use std::f64::consts::{PI, TAU};

use super::geometry::{Point, point};
use super::stress;
use crate::shape::Shape;

/// Returns a point for each vertex, at no particular scale, with a Ruma on the left where there is a choice.
pub(crate) fn lay_out(shape: &Shape) -> Vec<Point> {
    let mut neighbours = vec![Vec::new(); shape.vertex_count()];
    for (from, to) in shape.edges().filter(|(from, to)| from != to) {
        neighbours[from].push(to);
        neighbours[to].push(from);
    }
    for around in &mut neighbours {
        around.sort_unstable();
        around.dedup();
    }
    let mut locations = vec![Point::default(); neighbours.len()];
    let hub = (0..neighbours.len()).rev().find(|&vertex| neighbours[vertex].len() + 1 == neighbours.len());
    let Some(ring_order) = ring(shape, &neighbours, None).or_else(|| ring(shape, &neighbours, hub)) else {
        return upright(shape, stress::lay_out(&neighbours));
    };
    let side = ring_order.len() / 2;
    let is_board = side > 1
        && ring_order.len() == locations.len()
        && shape.ruma_names().len() == 2
        && ring_order.len() % 2 == 0
        && shape.is_ruma(ring_order[side]);
    for (index, &vertex) in ring_order.iter().enumerate() {
        let angle = PI + TAU * index as f64 / ring_order.len() as f64;
        let row = if index % side == 0 {
            0.0
        } else if index < side {
            -0.55
        } else {
            0.55
        };
        locations[vertex] = if is_board {
            point(index.min(2 * side - index) as f64, row)
        } else {
            point(angle.cos(), angle.sin())
        };
    }
    locations
}

/// If the vertices other than `hub` form one ring, returns them in order round it. The order starts at a Ruma if the
/// ring has one, and goes against the direction of the edges.
fn ring(shape: &Shape, neighbours: &[Vec<usize>], hub: Option<usize>) -> Option<Vec<usize>> {
    let count = neighbours.len() - usize::from(hub.is_some());
    let start = (shape.pit_count()..neighbours.len())
        .chain(0..shape.pit_count())
        .find(|&vertex| Some(vertex) != hub)?;
    let mut ring_order = vec![start];
    loop {
        let here = ring_order[ring_order.len() - 1];
        let [a, b] =
            neighbours[here].iter().copied().filter(|&other| Some(other) != hub).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let next = match ring_order[..] {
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
            return (ring_order.len() == count).then_some(ring_order);
        }
        ring_order.push(next);
    }
}

/// Rotates a layout so that the first Ruma is on the left. If the layout is like a grid, its edges are made horizontal
/// and vertical first, and it is then reflected to bring that Ruma to the top left.
fn upright(shape: &Shape, locations: Vec<Point>) -> Vec<Point> {
    // Multiplying angles by 4 makes edges at right angles point the same way, so for a grid these unit vectors have a
    // long sum.
    let direction =
        |(from, to): (usize, usize)| point(1.0, 0.0).rotated(4.0 * (locations[to] - locations[from]).angle());
    let mean = shape
        .edges()
        .filter(|(from, to)| from != to)
        .map(direction)
        .fold(Point::default(), |sum, next| sum + next);
    let centre = locations.iter().fold(Point::default(), |sum, &location| sum + location)
        * (1.0 / locations.len() as f64);
    let to_ruma = locations[shape.pit_count()] - centre;
    let is_like_a_grid = mean.length() > 0.5 * shape.graph().edge_count() as f64;
    let rotated =
        |angle: f64| locations.iter().map(|&location| (location - centre).rotated(angle)).collect::<Vec<_>>();
    if !is_like_a_grid {
        return rotated(PI - to_ruma.angle());
    }
    let mut locations = rotated(-mean.angle() / 4.0);
    let reach = |of: fn(&Point) -> f64, locations: &[Point]| locations.iter().map(of).fold(0.0, f64::max);
    if reach(|location| location.y.abs(), &locations) > 1.01 * reach(|location| location.x.abs(), &locations)
    {
        locations = locations.iter().map(|location| point(location.y, location.x)).collect();
    }
    let ruma = locations[shape.pit_count()];
    locations
        .iter()
        .map(|location| point(-location.x * ruma.x.signum(), -location.y * ruma.y.signum()))
        .collect()
}
