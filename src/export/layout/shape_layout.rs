//! Lays out a shape. Coordinates that come with the shape are used if every vertex has them. Otherwise a shape with
//! cycles goes to [`round_layouts`], a grid is drawn as a grid, and any other shape is drawn in columns by distance
//! from the Rumas.

use std::collections::{HashMap, HashSet};

use petgraph::algo::toposort;
use petgraph::graph::NodeIndex;
use petgraph::{Incoming, Outgoing};

use super::crossings;
use super::geometry::{Point, point};
use super::round_layouts;
use crate::export::Drawing;
use crate::shape::Shape;

/// The space left between two vertices for an arrow.
pub(crate) const GAP: f64 = 46.0;

pub(crate) struct ShapeLayout {
    pub(crate) centres: Vec<Point>,
    pub(crate) lines: Vec<Line>,
}

/// An edge, or two opposite ones.
pub(crate) struct Line {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// The points that it passes through on its way.
    pub(crate) bends: Vec<Point>,
    /// The number of arrowheads: 1 for a single edge, and 2 for a pair of opposite edges. If every edge of the shape
    /// has an opposite, it is 0.
    pub(crate) heads: usize,
    pub(crate) is_marked: bool,
}

/// The lines of a drawing, with no bends yet.
pub(crate) fn lines(drawing: &Drawing<'_>) -> Vec<Line> {
    let numbers: HashMap<(usize, usize), usize> = drawing.shape.edges().zip(0..).collect();
    let is_symmetric = numbers.keys().all(|&(from, to)| numbers.contains_key(&(to, from)));
    let line = |((from, to), number)| {
        let [forth, back] = [(from, to), (to, from)].map(|edge| drawing.marked.contains(&edge));
        let opposite = numbers.get(&(to, from)).filter(|_| from != to);
        let heads = if is_symmetric { 0 } else { 1 + usize::from(opposite.is_some()) };
        opposite.is_none_or(|&opposite| opposite > number).then_some(Line {
            from,
            to,
            bends: Vec::new(),
            heads,
            is_marked: forth || back,
        })
    };
    drawing.shape.edges().zip(0..).filter_map(line).collect()
}

/// Lays out vertices that each fit in a box of `size`.
pub(crate) fn lay_out(drawing: &Drawing<'_>, size: Point) -> ShapeLayout {
    let shape = drawing.shape;
    let mut lines = lines(drawing);
    // If only one of two opposite edges is marked, the line shows that one, and so the way that the stones go.
    for line in &mut lines {
        let is_marked = |from, to| drawing.marked.contains(&(from, to));
        if is_marked(line.from, line.to) != is_marked(line.to, line.from) {
            if is_marked(line.to, line.from) {
                std::mem::swap(&mut line.from, &mut line.to);
            }
            line.heads = 1;
        }
    }
    let given: Option<Vec<Point>> = (0..shape.vertex_count())
        .map(|vertex| shape.position_of(vertex).map(|(x, y)| point(x, -y)))
        .collect();
    let centres = match (given, toposort(shape.graph(), None)) {
        (Some(given), _) => spread(given, size),
        (None, Err(_)) => spread(round_layouts::lay_out(shape), size),
        (None, Ok(order)) => match grid(shape, &order, size) {
            Some(centres) => centres,
            None => return columns(shape, &order, lines, size),
        },
    };
    for line in lines.iter_mut().filter(|line| line.from != line.to) {
        let start = centres[line.from];
        let end = centres[line.to];
        let is_in_the_way = |vertex: usize| {
            ![line.from, line.to].contains(&vertex)
                && centres[vertex].distance_to_segment(start, end) < 0.6 * size.y
        };
        if (0..centres.len()).any(is_in_the_way) {
            let aside = (end - start).rotated(-std::f64::consts::FRAC_PI_2)
                * (size.y / (end - start).length().max(1e-9));
            line.bends = [0.25, 0.75].map(|share| start + (end - start) * share + aside).into();
        }
    }
    ShapeLayout { centres, lines }
}

/// Scales a layout so that the closest two vertices have space for an arrow between them.
fn spread(locations: Vec<Point>, size: Point) -> Vec<Point> {
    let reach = locations
        .iter()
        .map(|location| location.x.abs().max(location.y.abs()))
        .fold(f64::MIN_POSITIVE, f64::max);
    let locations: Vec<Point> =
        locations.iter().map(|&location| point(location.x / reach, location.y / reach)).collect();
    let pairs = || {
        locations
            .iter()
            .enumerate()
            .flat_map(|(number, &a)| locations[..number].iter().map(move |&b| (a - b).length()))
    };
    // Vertices that all but coincide cannot be told apart at any sensible size.
    let least = pairs().fold(0.0, f64::max) / (4.0 * locations.len() as f64);
    let closest =
        pairs().filter(|&apart| apart > 0.0).reduce(f64::min).map_or(1.0, |closest| closest.max(least));
    locations
        .iter()
        .map(|&location| (location - locations[0]) * ((size.x.max(size.y) + GAP) / closest))
        .collect()
}

fn neighbours(shape: &Shape, vertex: usize, direction: petgraph::Direction) -> Vec<usize> {
    let mut found: Vec<usize> =
        shape.graph().neighbors_directed(NodeIndex::new(vertex), direction).map(NodeIndex::index).collect();
    found.sort_unstable();
    found
}

/// Lays out the shape as a grid, or returns `None` if it is not one. Each vertex gets the column and row that its edges
/// would imply in a grid, and the result is then checked.
fn grid(shape: &Shape, order: &[NodeIndex], size: Point) -> Option<Vec<Point>> {
    let corner = order.last()?.index();
    let first_across = *neighbours(shape, corner, Incoming).first()?;
    let mut grid_points = vec![(0, 0); shape.vertex_count()];
    for vertex in order.iter().rev().skip(1).map(|vertex| vertex.index()) {
        grid_points[vertex] = match neighbours(shape, vertex, Outgoing)[..] {
            [next] if vertex == first_across || grid_points[next].0 > 0 => {
                (grid_points[next].0 + 1, grid_points[next].1)
            }
            [next] => (0, grid_points[next].1 + 1),
            [a, b] => (grid_points[a].0.max(grid_points[b].0), grid_points[a].1.max(grid_points[b].1)),
            _ => return None,
        };
    }
    let is_one_step = |(from, to): (usize, usize)| {
        grid_points[from].0 + grid_points[from].1 == grid_points[to].0 + grid_points[to].1 + 1
    };
    let &(last_column, last_row) = grid_points.iter().max()?;
    let is_full = (last_column + 1) * (last_row + 1) == grid_points.len()
        && grid_points.iter().all(|&(_, row)| row <= last_row);
    let is_grid = is_full
        && shape.edges().all(is_one_step)
        && grid_points.iter().collect::<HashSet<_>>().len() == grid_points.len();
    is_grid.then(|| {
        grid_points
            .iter()
            .map(|&(column, row)| point(column as f64 * (size.x + GAP), row as f64 * (size.y + GAP)))
            .collect()
    })
}

fn columns(shape: &Shape, order: &[NodeIndex], mut lines: Vec<Line>, size: Point) -> ShapeLayout {
    // Each vertex goes one column beyond all its neighbours that have a column already, so no edge stays within a
    // column.
    let mut column_of: Vec<Option<usize>> = vec![None; shape.vertex_count()];
    for vertex in order.iter().rev().map(|vertex| vertex.index()) {
        let around =
            [Incoming, Outgoing].into_iter().flat_map(|direction| neighbours(shape, vertex, direction));
        column_of[vertex] =
            Some(around.filter_map(|other| column_of[other]).max().map_or(0, |column| column + 1));
    }
    let breadth = size.y + GAP / 2.0;
    let nodes: Vec<(usize, f64)> = column_of.into_iter().flatten().map(|column| (column, breadth)).collect();
    let edges: Vec<(usize, usize)> = shape.edges().collect();
    let placement = crossings::arrange(&nodes, &edges, GAP / 2.0);

    // Steep edges need wider gaps to clear the vertices beside their ends.
    let first_and_last_rise = |(&(from, to), bends): (&(usize, usize), &Vec<(usize, f64)>)| {
        let rise = |end: usize, bend: Option<&(usize, f64)>, other: usize| {
            (placement.nodes[end] - bend.map_or(placement.nodes[other], |bend| bend.1)).abs()
        };
        rise(from, bends.first(), to).max(rise(to, bends.last(), from))
    };
    let steepest = edges.iter().zip(&placement.bends).map(first_and_last_rise).fold(0.0, f64::max);
    let pitch = (size.x + GAP).max(steepest * size.x / breadth * 0.9);
    let at = |(column, along): (usize, f64)| point(column as f64 * pitch, along);
    for (line, bends) in lines.iter_mut().zip(&placement.bends) {
        line.bends = bends.iter().copied().map(at).collect();
    }
    ShapeLayout {
        centres: nodes
            .iter()
            .zip(&placement.nodes)
            .map(|(&(column, _), &along)| at((column, along)))
            .collect(),
        lines,
    }
}
