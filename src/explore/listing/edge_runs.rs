//! Collects the edges that unplays find.
//!
//! An unplay along one walk adds the same number to every packed board. So the results from a sorted batch along one
//! walk are sorted too, and are stored together as a *run*.

use std::collections::BTreeMap;

use crate::explore::packed::{Codec, PackedRanges, Packing};
use crate::explore::sweep::Sink;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits, Metered};

/// Boards in increasing order that all have a play along one walk.
pub(super) struct EdgeRun<K> {
    pub(super) keys: Vec<K>,
    /// For each board, the id of the board that its play results in.
    pub(super) targets: Vec<u64>,
    /// `None` for boards that were added directly and not found by an unplay. Such a run has no targets.
    pub(super) walk: Option<Walk>,
}

impl<K: HeapSize> HeapSize for EdgeRun<K> {
    fn heap_bytes(&self) -> usize {
        self.keys.heap_bytes() + self.targets.heap_bytes() + self.walk.heap_bytes()
    }
}

pub(super) type EdgeRuns<K> = Metered<Vec<EdgeRun<K>>>;

/// One thread's runs, by the total of their boards.
pub(super) struct PendingRuns<C: Codec> {
    by_stones: BTreeMap<u64, EdgeRuns<C::Key>>,
    /// The id of the first board in the layer being unplayed.
    pub(super) first_id: u64,
    /// Results that fail these conditions on pits are dropped.
    pit_ranges: PackedRanges,
    codec: C,
    limits: Limits,
}

impl<C: Codec> PendingRuns<C> {
    pub(super) fn new(packing: &Packing, pit_ranges: PackedRanges, limits: &Limits) -> Self {
        Self {
            by_stones: BTreeMap::new(),
            first_id: 0,
            pit_ranges,
            codec: C::new(packing),
            limits: limits.clone(),
        }
    }

    /// Adds boards to the listing, whether or not an unplay finds them. The keys must be sorted.
    pub(super) fn add_boards(&mut self, stones: u64, keys: Vec<C::Key>) {
        self.add(stones, EdgeRun { keys, targets: Vec::new(), walk: None });
    }

    fn add(&mut self, stones: u64, run: EdgeRun<C::Key>) {
        self.by_stones.entry(stones).or_insert_with(|| self.limits.hold(Vec::new())).push(run);
    }

    fn add_edges(&mut self, stones: u64, boards: &[(C::Board, usize)], walk: Walk) {
        let keys = self.codec.encode_all(boards, &mut Vec::new()).collect();
        let targets = boards.iter().map(|&(_, index)| self.first_id + index as u64).collect();
        self.add(stones, EdgeRun { keys, targets, walk: Some(walk) });
    }

    /// Removes the runs with the least total that any thread holds, and returns that total with them.
    pub(super) fn take_least(threads: &mut [Self]) -> Option<(u64, EdgeRuns<C::Key>)> {
        let stones = *threads.iter().filter_map(|runs| runs.by_stones.keys().next()).min()?;
        let mut by_thread = threads.iter_mut().filter_map(|thread| thread.by_stones.remove(&stones));
        let mut runs = by_thread.next()?;
        for more in by_thread {
            runs.extend(more.into_inner());
        }
        Some((stones, runs))
    }
}

impl<C: Codec> Sink<C::Board, usize> for PendingRuns<C> {
    fn accept(&mut self, stones: u64, _: usize, boards: &[(C::Board, usize)], walk: impl FnOnce() -> Walk) {
        if self.pit_ranges.is_empty() {
            return self.add_edges(stones, boards, walk());
        }
        let matching: Vec<_> =
            boards.iter().filter(|(board, _)| self.pit_ranges.allow(board.as_ref())).cloned().collect();
        if !matching.is_empty() {
            self.add_edges(stones, &matching, walk());
        }
    }
}
