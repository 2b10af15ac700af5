//! Sorts the edges of one layer by sample sort. A sample of the keys gives splitters, the splitters cut every run into
//! pieces, and the pieces between two splitters make one segment. Each segment is then sorted by itself.

use std::ops::Range;

use hashbrown::HashMap;

use super::edge_runs::EdgeRun;
use super::layer::Play;
use crate::error::Result;
use crate::explore::packed::Packed;
use crate::game::Walk;
use crate::limits::{Meter, Progress};

/// One edge in this many is sampled.
const SAMPLE_STRIDE: usize = 128;
const SAMPLES_PER_SEGMENT: usize = 64;

/// The piece of one run that falls in one segment.
#[derive(Clone)]
pub(super) struct RunPiece {
    run: usize,
    edges: Range<usize>,
}

/// The walks of some runs, each once.
pub(super) struct NumberedWalks {
    pub(super) walks: Vec<Walk>,
    /// For each run, the index of its walk in `walks`.
    numbers: Vec<Option<usize>>,
}

pub(super) fn number_walks<K>(
    runs: &[EdgeRun<K>],
    meter: &mut Meter,
    progress: &dyn Fn() -> Progress,
) -> Result<NumberedWalks> {
    let mut walks = Vec::new();
    let mut numbers = Vec::new();
    let mut number_of = HashMap::new();
    for run in runs {
        meter.tick(100, progress)?;
        let Some(walk) = &run.walk else {
            numbers.push(None);
            continue;
        };
        let number = *number_of.entry(walk.head()).or_insert(walks.len());
        if number == walks.len() {
            walks.push(walk.clone());
        }
        numbers.push(Some(number));
    }
    Ok(NumberedWalks { walks, numbers })
}

/// Returns the pieces that make up each segment. Equal boards fall in the same segment, and no segment is empty.
pub(super) fn cut_into_segments<K: Packed>(
    runs: &[EdgeRun<K>],
    meter: &mut Meter,
    progress: &dyn Fn() -> Progress,
) -> Result<Vec<Vec<RunPiece>>> {
    let ends = segment_ends(runs);
    let mut segments = vec![Vec::new(); ends.len() + 1];
    for (number, run) in runs.iter().enumerate() {
        let mut start = 0;
        while let Some(first) = run.keys.get(start) {
            meter.tick(200, progress)?;
            let segment = ends.partition_point(|end| end < first);
            let length =
                run.keys[start..].partition_point(|key| ends.get(segment).is_none_or(|end| key <= end));
            segments[segment].push(RunPiece { run: number, edges: start..start + length });
            start += length;
        }
    }
    segments.retain(|pieces| !pieces.is_empty());
    Ok(segments)
}

/// The splitters: the greatest board of each segment but the last.
fn segment_ends<K: Packed>(runs: &[EdgeRun<K>]) -> Vec<K> {
    let mut samples = Vec::new();
    let mut skip = 0;
    for run in runs {
        samples.extend(run.keys.iter().skip(skip).step_by(SAMPLE_STRIDE).cloned());
        skip = (skip + SAMPLE_STRIDE - run.keys.len() % SAMPLE_STRIDE) % SAMPLE_STRIDE;
    }
    samples.sort_unstable();
    let mut ends: Vec<K> =
        samples.into_iter().skip(SAMPLES_PER_SEGMENT).step_by(SAMPLES_PER_SEGMENT).collect();
    ends.dedup();
    ends
}

/// Fills `edges` with a segment's edges, sorted by the board that they come from and then by the board that they lead
/// to.
pub(super) fn sort_segment<K: Packed>(
    runs: &[EdgeRun<K>],
    walks: &NumberedWalks,
    pieces: &[RunPiece],
    edges: &mut Vec<(K, Play)>,
) {
    edges.clear();
    for piece in pieces {
        let run = &runs[piece.run];
        let keys = run.keys[piece.edges.clone()].iter().cloned();
        match walks.numbers[piece.run] {
            Some(walk) => {
                let plays = run.targets[piece.edges.clone()].iter().map(|&to| Play::new(to, walk));
                edges.extend(keys.zip(plays));
            }
            None => edges.extend(keys.map(|key| (key, Play::NONE))),
        }
    }
    edges.sort_unstable_by(|a, b| a.0.compare(&b.0));
    for of_board in edges.chunk_by_mut(|a, b| a.0 == b.0) {
        of_board.sort_unstable_by_key(|&(_, play)| play);
    }
}
