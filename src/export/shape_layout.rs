//! Where a shape's vertices go: on a ring, on a grid, or in columns by distance from the Rumas.

use std::collections::{HashSet, VecDeque};
use std::f64::consts::{PI, TAU};

use petgraph::algo::toposort;
use petgraph::graph::NodeIndex;
use petgraph::{Incoming, Outgoing};

use super::layers;
use super::svg::{Point, point};
use crate::shape::Shape;

/// Room for an arrow between two vertices.
const GAP: f64 = 46.0;

pub(super) struct ShapeLayout {
    pub(super) centres: Vec<Point>,
    /// The points that each edge passes through on its way, in the order of [`Shape::edges`].
    pub(super) bends: Vec<Vec<Point>>,
}

/// Lays out vertices that each fit in a box of `size`.
pub(super) fn lay_out(shape: &Shape, size: Point) -> ShapeLayout {
    match ring(shape, size).or_else(|| grid(shape, size)) {
        Some(centres) => ShapeLayout { centres, bends: vec![Vec::new(); shape.graph().edge_count()] },
        None => columns(shape, size),
    }
}

fn neighbours(shape: &Shape, vertex: usize, direction: petgraph::Direction) -> Vec<usize> {
    let mut found: Vec<usize> =
        shape.graph().neighbors_directed(NodeIndex::new(vertex), direction).map(NodeIndex::index).collect();
    found.sort_unstable();
    found
}

fn ring(shape: &Shape, size: Point) -> Option<Vec<Point>> {
    let (count, ruma) = (shape.vertex_count(), shape.pit_count());
    let behind = |&vertex: &usize| match neighbours(shape, vertex, Incoming)[..] {
        [only] => Some(only),
        _ => None,
    };
    let round: Vec<usize> = std::iter::successors(Some(ruma), behind).take(count + 1).collect();
    if count < 3
        || round.iter().rposition(|&vertex| vertex == ruma) != Some(count)
        || round[1..count].contains(&ruma)
    {
        return None;
    }
    let radius = (size.x.max(size.y) + 1.3 * GAP) / (2.0 * (PI / count as f64).sin());
    let mut centres = vec![Point::default(); count];
    for (place, &vertex) in round[..count].iter().enumerate() {
        let angle = PI + TAU * place as f64 / count as f64;
        centres[vertex] = point(angle.cos(), angle.sin()) * radius;
    }
    Some(centres)
}

/// Gives each vertex the cell that its edges imply, and then checks that they really make a grid.
fn grid(shape: &Shape, size: Point) -> Option<Vec<Point>> {
    let order = toposort(shape.graph(), None).ok()?;
    let corner = order.last()?.index();
    let first_across = *neighbours(shape, corner, Incoming).first()?;
    let mut cells = vec![(0, 0); shape.vertex_count()];
    for vertex in order.iter().rev().skip(1).map(|vertex| vertex.index()) {
        cells[vertex] = match neighbours(shape, vertex, Outgoing)[..] {
            [next] if vertex == first_across || cells[next].0 > 0 => (cells[next].0 + 1, cells[next].1),
            [next] => (0, cells[next].1 + 1),
            [a, b] => (cells[a].0.max(cells[b].0), cells[a].1.max(cells[b].1)),
            _ => return None,
        };
    }
    let is_one_step =
        |(from, to): (usize, usize)| cells[from].0 + cells[from].1 == cells[to].0 + cells[to].1 + 1;
    let &(last_column, last_row) = cells.iter().max()?;
    let is_full =
        (last_column + 1) * (last_row + 1) == cells.len() && cells.iter().all(|&(_, row)| row <= last_row);
    let is_grid = is_full
        && shape.edges().all(is_one_step)
        && cells.iter().collect::<HashSet<_>>().len() == cells.len();
    is_grid.then(|| {
        cells
            .iter()
            .map(|&(column, row)| point(column as f64 * (size.x + GAP), row as f64 * (size.y + GAP)))
            .collect()
    })
}

fn columns(shape: &Shape, size: Point) -> ShapeLayout {
    // Each vertex lies beyond all its neighbours that come earlier, so no edge stays within a column.
    let mut column_of: Vec<Option<usize>> = vec![None; shape.vertex_count()];
    for vertex in outward_order(shape) {
        let around =
            [Incoming, Outgoing].into_iter().flat_map(|direction| neighbours(shape, vertex, direction));
        column_of[vertex] =
            Some(around.filter_map(|other| column_of[other]).max().map_or(0, |column| column + 1));
    }
    let has_loop = shape.edges().any(|(from, to)| from == to);
    let breadth = size.y + if has_loop { GAP } else { GAP / 2.0 };
    let nodes: Vec<(usize, f64)> = column_of.into_iter().flatten().map(|column| (column, breadth)).collect();
    let edges: Vec<(usize, usize)> = shape.edges().collect();
    let placement = layers::place(&nodes, &edges, GAP / 2.0);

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
    ShapeLayout {
        centres: nodes
            .iter()
            .zip(&placement.nodes)
            .map(|(&(column, _), &along)| at((column, along)))
            .collect(),
        bends: placement.bends.iter().map(|bends| bends.iter().copied().map(at).collect()).collect(),
    }
}

/// Against the edges if there is no cycle, and otherwise breadth first from a Ruma.
fn outward_order(shape: &Shape) -> Vec<usize> {
    if let Ok(order) = toposort(shape.graph(), None) {
        return order.iter().rev().map(|vertex| vertex.index()).collect();
    }
    let mut order = indexmap::IndexSet::new();
    for start in (shape.pit_count()..shape.vertex_count()).chain(0..shape.pit_count()) {
        let mut queue = VecDeque::from([start]);
        while let Some(vertex) = queue.pop_front() {
            if order.insert(vertex) {
                queue.extend(neighbours(shape, vertex, Incoming));
            }
        }
    }
    order.into_iter().collect()
}
