//! Collects the edges that unplays find, and sorts those of one total into pages.
//!
//! An unplay along one walk adds the same number to every packed board, so a sorted batch gives a sorted
//! *run*. As in a sample sort, a few keys cut the runs into pieces, and each page is sorted by itself.

use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::HashMap;

use super::codec::Codec;
use super::layer::Play;
use super::packing::{Packed, Packing, Pins};
use super::sweep::Sink;
use crate::game::Walk;

/// One edge in this many is sampled.
const SAMPLE_STRIDE: usize = 128;
const SAMPLES_PER_PAGE: usize = 64;

/// Boards in increasing order that all have a play along one walk.
pub(super) struct Run<K> {
    keys: Vec<K>,
    /// The ids of the boards that the plays leave.
    targets: Vec<u64>,
    /// `None` for boards that are listed in their own right.
    walk: Option<Walk>,
}

type RunsAndBytes<K> = (Vec<Run<K>>, usize);

/// One thread's runs, by the total of their boards.
pub(super) struct Runs<C: Codec> {
    by_stones: BTreeMap<u64, RunsAndBytes<C::Key>>,
    /// The id of the first board in the layer being unplayed.
    pub(super) first_id: u64,
    /// Results without these are dropped.
    pins: Pins,
    codec: C,
    key_bytes: usize,
    bytes: usize,
}

impl<C: Codec> Runs<C> {
    pub(super) fn new(packing: &Packing, pins: Pins) -> Self {
        let (codec, key_bytes) = (C::new(packing), packing.footprint::<C::Key>());
        Self { by_stones: BTreeMap::new(), first_id: 0, pins, codec, key_bytes, bytes: 0 }
    }

    /// Lists these boards, which are sorted, whether or not an unplay gives them.
    pub(super) fn add_boards(&mut self, stones: u64, keys: Vec<C::Key>) {
        self.add(stones, Run { keys, targets: Vec::new(), walk: None });
    }

    fn add(&mut self, stones: u64, run: Run<C::Key>) {
        let added =
            128 + run.keys.len() * (self.key_bytes + 8) + run.walk.as_ref().map_or(0, Walk::footprint);
        let (runs, bytes) = self.by_stones.entry(stones).or_default();
        runs.push(run);
        *bytes += added;
        self.bytes += added;
    }

    /// Takes out the runs of the least total that any thread holds.
    pub(super) fn take_least(threads: &mut [Self]) -> Option<(u64, Vec<Run<C::Key>>)> {
        let stones = *threads.iter().filter_map(|runs| runs.by_stones.keys().next()).min()?;
        let take = |thread: &mut Self| {
            let (runs, bytes) = thread.by_stones.remove(&stones).unwrap_or_default();
            thread.bytes -= bytes;
            runs
        };
        Some((stones, threads.iter_mut().flat_map(take).collect()))
    }
}

impl<C: Codec> Sink<C::Board, usize> for Runs<C> {
    fn accept(&mut self, stones: u64, boards: &[(C::Board, usize)], walk: impl FnOnce() -> Walk) {
        let matching: Vec<_>;
        let boards = match self.pins.is_empty() {
            true => boards,
            false => {
                matching =
                    boards.iter().filter(|(board, _)| self.pins.are_on(board.as_ref())).cloned().collect();
                &matching
            }
        };
        let keys: Vec<_> = self.codec.encode_all(boards, &mut Vec::new()).collect();
        let targets = boards.iter().map(|&(_, position)| self.first_id + position as u64).collect();
        if !keys.is_empty() {
            self.add(stones, Run { keys, targets, walk: Some(walk()) });
        }
    }

    fn footprint(&self) -> usize {
        self.bytes
    }
}

/// The runs of one total, with their walks numbered.
pub(super) struct Cut<K> {
    runs: Vec<(Run<K>, usize)>,
    /// For each page, the runs that have a piece in it.
    pub(super) pages: Vec<Vec<(usize, Range<usize>)>>,
}

impl<K: Packed> Cut<K> {
    /// Also returns the walks. `spend` is told of work as it is done.
    pub(super) fn new(
        runs: Vec<Run<K>>,
        mut spend: impl FnMut(u64) -> crate::Result<()>,
    ) -> crate::Result<(Self, Vec<Walk>)> {
        let (mut samples, mut skip, mut walks) = (Vec::new(), 0, Vec::new());
        let (mut numbers, mut number_of) = (Vec::new(), HashMap::new());
        for run in &runs {
            spend(100 + run.keys.len() as u64)?;
            samples.extend(run.keys.iter().skip(skip).step_by(SAMPLE_STRIDE).cloned());
            skip = (skip + SAMPLE_STRIDE - run.keys.len() % SAMPLE_STRIDE) % SAMPLE_STRIDE;
            numbers.push(run.walk.as_ref().map_or(0, |walk| {
                *number_of.entry(walk.head()).or_insert_with(|| {
                    walks.push(walk.clone());
                    walks.len() - 1
                })
            }));
        }
        drop(number_of);
        samples.sort_unstable();
        // Each page but the last ends with one of these, so none of those is empty.
        let mut ends: Vec<K> = samples.into_iter().skip(SAMPLES_PER_PAGE).step_by(SAMPLES_PER_PAGE).collect();
        ends.dedup();

        let mut pages = vec![Vec::new(); ends.len() + 1];
        for (number, run) in runs.iter().enumerate() {
            let mut start = 0;
            while let Some(first) = run.keys.get(start) {
                spend(200)?;
                let page = ends.partition_point(|end| end < first);
                let length =
                    run.keys[start..].partition_point(|key| ends.get(page).is_none_or(|end| key <= end));
                pages[page].push((number, start..start + length));
                start += length;
            }
        }
        pages.retain(|pieces| !pieces.is_empty());
        Ok((Self { runs: runs.into_iter().zip(numbers).collect(), pages }, walks))
    }

    pub(super) fn edge_count(&self) -> usize {
        self.runs.iter().map(|(run, _)| run.keys.len()).sum()
    }

    /// Puts the edges of these pieces in `edges`, by board and then by the board that they lead to.
    pub(super) fn sort_page(&self, pieces: &[(usize, Range<usize>)], edges: &mut Vec<(K, Play)>) {
        edges.clear();
        for (run, piece) in pieces {
            let (run, walk) = &self.runs[*run];
            let keys = run.keys[piece.clone()].iter().cloned();
            match run.walk {
                Some(_) => {
                    edges.extend(keys.zip(run.targets[piece.clone()].iter().map(|&to| Play::new(to, *walk))))
                }
                None => edges.extend(keys.zip(std::iter::repeat(Play::NONE))),
            }
        }
        edges.sort_unstable_by(|a, b| a.0.order(&b.0));
        edges.chunk_by_mut(|a, b| a.0 == b.0).for_each(|plays| plays.sort_unstable_by_key(|&(_, play)| play));
    }
}
