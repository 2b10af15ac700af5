//! Places the vertices of a graph so that distances in the picture are close to distances in the graph.
//!
//! The *stress* of a layout is the sum over pairs of vertices of `(drawn / d - 1)²`, where `d` is their distance in the
//! graph. It is minimised first by the stochastic gradient descent of Zheng, Pawar and Goodman, "Graph drawing by
//! stochastic gradient descent" (IEEE TVCG 25, 2019). The result is then polished by moving one vertex at a time to its
//! [`best_location`]. Each pass takes time quadratic in the vertices, and so does the memory.

use std::collections::VecDeque;

use super::geometry::{Point, point};
use crate::hash::mix;

const DESCENTS: usize = 24;
/// Small graphs get several random starts and more passes of polishing, until about this many pairs of vertices have
/// been visited.
const PAIRS_VISITED: usize = 4_000_000;

/// Returns a point for each vertex, with edges about 1 long. `neighbours` must be symmetric.
pub(crate) fn lay_out(neighbours: &[Vec<usize>]) -> Vec<Point> {
    let distances = distances(neighbours);
    let count = neighbours.len();
    let rounds = PAIRS_VISITED / count.pow(2).max(1);
    let attempt = |seed: usize| {
        let mut locations = descend(&distances, seed as u64);
        (0..rounds.min(150)).for_each(|_| polish(&distances, &mut locations));
        (if rounds > 150 { badness(neighbours, &distances, &locations) } else { 0.0 }, locations)
    };
    let from_ring = (rounds > 150).then(|| from_a_ring(neighbours, &distances)).flatten();
    (0..(rounds / 150).clamp(1, 30))
        .map(attempt)
        .chain(from_ring.map(|locations| (badness(neighbours, &distances, &locations), locations)))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Vec::new(), |(_, locations)| locations)
}

/// Puts a shortest cycle through the first vertex on a circle, and each other vertex at the mean of its neighbours, as
/// in Tutte's drawing. A few passes then lower the stress. The result keeps the cycle's symmetry, which random starts
/// seldom find.
fn from_a_ring(neighbours: &[Vec<usize>], distances: &[Vec<u16>]) -> Option<Vec<Point>> {
    let steps = distances.first()?;
    let way_back = |vertex: usize| -> Vec<usize> {
        let nearer = |&from: &usize| neighbours[from].iter().copied().find(|&to| steps[to] < steps[from]);
        std::iter::successors(Some(vertex), nearer).collect()
    };
    let edges = neighbours.iter().enumerate().flat_map(|(a, others)| others.iter().map(move |&b| (a, b)));
    let ring = edges.filter_map(|(a, b)| {
        let out = way_back(a);
        let mut back = way_back(b);
        let is_ring = back.pop() == Some(0)
            && out.len() > 1
            && !back.is_empty()
            && back.iter().all(|vertex| !out.contains(vertex));
        is_ring.then(|| out.into_iter().rev().chain(back).collect::<Vec<_>>())
    });
    let ring = ring.min_by_key(Vec::len)?;
    let mut locations = vec![Point::default(); neighbours.len()];
    for (index, &vertex) in ring.iter().enumerate() {
        let (sine, cosine) = (std::f64::consts::TAU * index as f64 / ring.len() as f64).sin_cos();
        locations[vertex] = point(sine, -cosine) * 1.4;
    }
    for inner in (0..100).flat_map(|_| 0..neighbours.len()).filter(|vertex| !ring.contains(vertex)) {
        let sum = neighbours[inner].iter().fold(Point::default(), |sum, &other| sum + locations[other]);
        locations[inner] = sum * (1.0 / neighbours[inner].len().max(1) as f64);
    }
    // All vertices move at once, since moving one at a time would break the symmetry.
    for _ in 0..12 {
        locations = (0..locations.len())
            .map(|vertex| best_location(vertex, &distances[vertex], &locations))
            .collect();
    }
    Some(locations)
}

/// The distances between all pairs, by breadth-first search. A pair that no path joins gets one more than the greatest
/// distance.
fn distances(neighbours: &[Vec<usize>]) -> Vec<Vec<u16>> {
    let from = |start: usize| {
        let (mut row, mut queue) = (vec![u16::MAX; neighbours.len()], VecDeque::from([start]));
        row[start] = 0;
        while let Some(vertex) = queue.pop_front() {
            for &next in &neighbours[vertex] {
                if row[next] == u16::MAX {
                    row[next] = row[vertex] + 1;
                    queue.push_back(next);
                }
            }
        }
        row
    };
    let mut rows: Vec<Vec<u16>> = (0..neighbours.len()).map(from).collect();
    let apart =
        rows.iter().flatten().filter(|&&steps| steps < u16::MAX).max().map_or(1, |farthest| farthest + 1);
    rows.iter_mut().flatten().for_each(|steps| *steps = apart.min(*steps));
    rows
}

fn descend(distances: &[Vec<u16>], seed: u64) -> Vec<Point> {
    let count = distances.len();
    let mut state = seed << 32;
    let mut random = |below: usize| {
        state += 1;
        (mix(mix(state)) % below as u64) as usize
    };
    let mut locations: Vec<Point> =
        (0..count).map(|_| point(random(1 << 20) as f64, random(1 << 20) as f64) * 1e-6).collect();
    let first_rate = f64::from(distances.iter().flatten().copied().max().unwrap_or(1)).powi(2);
    for descent in 0..DESCENTS {
        let rate = first_rate * (0.05 / first_rate).powf(descent as f64 / (DESCENTS - 1) as f64);
        for _ in 0..count * count / 2 {
            let a = random(count);
            let b = random(count);
            let wanted = f64::from(distances[a][b]);
            let apart = locations[a] - locations[b];
            if a != b {
                let shift = apart
                    * ((rate / (wanted * wanted)).min(1.0) * (1.0 - wanted / apart.length().max(1e-9)) / 2.0);
                (locations[a], locations[b]) = (locations[a] - shift, locations[b] + shift);
            }
        }
    }
    locations
}

fn polish(distances: &[Vec<u16>], locations: &mut [Point]) {
    for (vertex, row) in distances.iter().enumerate() {
        locations[vertex] = best_location(vertex, row, locations);
    }
}

/// Each other vertex proposes the point at the right distance from itself, in the present direction of `vertex`.
/// Returns the mean of those points, weighted by `1 / d²`.
fn best_location(vertex: usize, distances: &[u16], locations: &[Point]) -> Point {
    let mut sum = Point::default();
    let mut weights = 0.0;
    for (&other, wanted) in
        locations.iter().zip(distances.iter().copied().map(f64::from)).filter(|&(_, wanted)| wanted > 0.0)
    {
        let apart = locations[vertex] - other;
        let weight = wanted.powi(-2);
        (sum, weights) =
            (sum + (other + apart * (wanted / apart.length().max(1e-9))) * weight, weights + weight);
    }
    if weights > 0.0 { sum * (1.0 / weights) } else { locations[vertex] }
}

/// A score by which to choose among layouts: the stress, plus a penalty for each edge that passes close to a vertex
/// other than its ends.
///
/// The score is multiplied by a factor from 1 to 2 that grows with the number of different edge lengths. This favours
/// symmetric pictures, which have few.
fn badness(neighbours: &[Vec<usize>], distances: &[Vec<u16>], locations: &[Point]) -> f64 {
    let mut badness = 0.0;
    let mut lengths = Vec::new();
    for (a, row) in distances.iter().enumerate() {
        lengths.extend(
            neighbours[a].iter().map(|&b| ((locations[a] - locations[b]).length() * 1e4).round() as u64),
        );
        for (other, &wanted) in row.iter().enumerate().filter(|&(other, _)| other != a) {
            badness += ((locations[a] - locations[other]).length() / f64::from(wanted) - 1.0).powi(2);
            let clearance = |&b: &usize| locations[other].distance_to_segment(locations[a], locations[b]);
            badness += neighbours[a]
                .iter()
                .filter(|&&b| b != other)
                .map(|b| 4.0 * (0.25 - clearance(b)).max(0.0))
                .sum::<f64>();
        }
    }
    let edges = lengths.len() as f64 / 2.0;
    lengths.sort_unstable();
    lengths.dedup();
    badness * (1.0 + lengths.len() as f64 / edges.max(1.0))
}
