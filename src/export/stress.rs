//! Places the vertices of a graph so that distances on the page are close to distances in the graph.
//!
//! This is stress minimisation, by the stochastic gradient descent of Zheng, Pawar and Goodman, "Graph drawing by
//! stochastic gradient descent" (IEEE TVCG 25, 2019), and then by moving each vertex to where its pairs want it.

use std::collections::VecDeque;

use super::svg::{Point, point};
use crate::hash::mix;

const DESCENTS: usize = 24;
/// Small graphs get several starts and a long polish, up to about this many visits to pairs.
const PAIRS_VISITED: usize = 4_000_000;

/// Positions with edges about 1 long. `neighbours` must be symmetric.
pub(super) fn place(neighbours: &[Vec<usize>]) -> Vec<Point> {
    let (distances, count) = (distances(neighbours), neighbours.len());
    let rounds = PAIRS_VISITED / count.pow(2).max(1);
    let attempt = |seed: usize| {
        let mut places = descend(&distances, seed as u64);
        (0..rounds.min(150)).for_each(|_| polish(&distances, &mut places));
        (if rounds > 150 { badness(neighbours, &distances, &places) } else { 0.0 }, places)
    };
    (0..(rounds / 150).clamp(1, 30))
        .map(attempt)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Vec::new(), |(_, places)| places)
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
    let (count, mut state) = (distances.len(), seed << 32);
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
            let (a, b) = (random(count), random(count));
            let (wanted, apart) = (f64::from(distances[a][b]), places[a] - places[b]);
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
        let (mut sum, mut weights) = (Point::default(), 0.0);
        for (&other, wanted) in
            places.iter().zip(row.iter().copied().map(f64::from)).filter(|&(_, wanted)| wanted > 0.0)
        {
            let (apart, weight) = (places[vertex] - other, wanted.powi(-2));
            (sum, weights) =
                (sum + (other + apart * (wanted / apart.length().max(1e-9))) * weight, weights + weight);
        }
        if weights > 0.0 {
            places[vertex] = sum * (1.0 / weights);
        }
    }
}

/// The stress, and more for each edge that passes close to a vertex that is not its own.
fn badness(neighbours: &[Vec<usize>], distances: &[Vec<u16>], places: &[Point]) -> f64 {
    let mut badness = 0.0;
    for (a, row) in distances.iter().enumerate() {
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
    badness
}
