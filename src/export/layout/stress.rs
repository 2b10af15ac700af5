//! Places the vertices of a graph so that distances on the page are close to distances in the graph.
//!
//! This is stress minimisation, by the stochastic gradient descent of Zheng, Pawar and Goodman, "Graph drawing by
//! stochastic gradient descent" (IEEE TVCG 25, 2019), and then by moving each vertex to where its pairs want it.

use std::collections::VecDeque;

use super::geometry::{Point, point};
use crate::hash::mix;

const DESCENTS: usize = 24;
/// Small graphs get several starts and a long polish, up to about this many visits to pairs.
const PAIRS_VISITED: usize = 4_000_000;

/// Positions with edges about 1 long. `neighbours` must be symmetric.
pub(crate) fn place(neighbours: &[Vec<usize>]) -> Vec<Point> {
    let distances = distances(neighbours);
    let count = neighbours.len();
    let rounds = PAIRS_VISITED / count.pow(2).max(1);
    let attempt = |seed: usize| {
        let mut places = descend(&distances, seed as u64);
        (0..rounds.min(150)).for_each(|_| polish(&distances, &mut places));
        (if rounds > 150 { badness(neighbours, &distances, &places) } else { 0.0 }, places)
    };
    let round = (rounds > 150).then(|| from_a_ring(neighbours, &distances)).flatten();
    (0..(rounds / 150).clamp(1, 30))
        .map(attempt)
        .chain(round.map(|places| (badness(neighbours, &distances, &places), places)))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Vec::new(), |(_, places)| places)
}

/// Tutte's drawing inside a shortest cycle through the first vertex, then relaxed. It keeps the cycle's symmetry,
/// which random starts seldom find.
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
    let mut places = vec![Point::default(); neighbours.len()];
    for (index, &vertex) in ring.iter().enumerate() {
        let (sine, cosine) = (std::f64::consts::TAU * index as f64 / ring.len() as f64).sin_cos();
        places[vertex] = point(sine, -cosine) * 1.4;
    }
    for inner in (0..100).flat_map(|_| 0..neighbours.len()).filter(|vertex| !ring.contains(vertex)) {
        let sum = neighbours[inner].iter().fold(Point::default(), |sum, &other| sum + places[other]);
        places[inner] = sum * (1.0 / neighbours[inner].len().max(1) as f64);
    }
    // All move at once, since moving in turn would break the symmetry.
    for _ in 0..12 {
        places = (0..places.len()).map(|vertex| wanted_place(vertex, &distances[vertex], &places)).collect();
    }
    Some(places)
}

/// Breadth first from each vertex. Vertices that are not joined at all count as just beyond the farthest that are.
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
    let mut places: Vec<Point> =
        (0..count).map(|_| point(random(1 << 20) as f64, random(1 << 20) as f64) * 1e-6).collect();
    let first_rate = f64::from(distances.iter().flatten().copied().max().unwrap_or(1)).powi(2);
    for descent in 0..DESCENTS {
        let rate = first_rate * (0.05 / first_rate).powf(descent as f64 / (DESCENTS - 1) as f64);
        for _ in 0..count * count / 2 {
            let a = random(count);
            let b = random(count);
            let wanted = f64::from(distances[a][b]);
            let apart = places[a] - places[b];
            if a != b {
                let shift = apart
                    * ((rate / (wanted * wanted)).min(1.0) * (1.0 - wanted / apart.length().max(1e-9)) / 2.0);
                (places[a], places[b]) = (places[a] - shift, places[b] + shift);
            }
        }
    }
    places
}

fn polish(distances: &[Vec<u16>], places: &mut [Point]) {
    for (vertex, row) in distances.iter().enumerate() {
        places[vertex] = wanted_place(vertex, row, places);
    }
}

fn wanted_place(vertex: usize, distances: &[u16], places: &[Point]) -> Point {
    let mut sum = Point::default();
    let mut weights = 0.0;
    for (&other, wanted) in
        places.iter().zip(distances.iter().copied().map(f64::from)).filter(|&(_, wanted)| wanted > 0.0)
    {
        let apart = places[vertex] - other;
        let weight = wanted.powi(-2);
        (sum, weights) =
            (sum + (other + apart * (wanted / apart.length().max(1e-9))) * weight, weights + weight);
    }
    if weights > 0.0 { sum * (1.0 / weights) } else { places[vertex] }
}

/// The stress, and more for each edge that passes close to a vertex that is not its own.
///
/// A symmetric picture, which has few lengths of edge, is forgiven up to half.
fn badness(neighbours: &[Vec<usize>], distances: &[Vec<u16>], places: &[Point]) -> f64 {
    let mut badness = 0.0;
    let mut lengths = Vec::new();
    for (a, row) in distances.iter().enumerate() {
        lengths
            .extend(neighbours[a].iter().map(|&b| ((places[a] - places[b]).length() * 1e4).round() as u64));
        for (other, &wanted) in row.iter().enumerate().filter(|&(other, _)| other != a) {
            badness += ((places[a] - places[other]).length() / f64::from(wanted) - 1.0).powi(2);
            let clearance = |&b: &usize| places[other].distance_to_segment(places[a], places[b]);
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
