//! Collects the edges that unplays find.
//!
//! An unplay along one walk adds the same number to every packed board, so a sorted batch gives a sorted *run*.

use std::collections::BTreeMap;

use crate::explore::packed::{Codec, PackedRanges, Packing};
use crate::explore::sweep::Sink;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits, Metered};

/// Boards in increasing order that all have a play along one walk.
pub(super) struct EdgeRun<K> {
    pub(super) keys: Vec<K>,
    /// The ids of the boards that the plays leave.
    pub(super) targets: Vec<u64>,
    /// `None` for boards that are listed in their own right.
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
    /// Results without these are dropped.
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

    /// Lists these boards, which are sorted, whether or not an unplay gives them.
    pub(super) fn add_boards(&mut self, stones: u64, keys: Vec<C::Key>) {
        self.add(stones, EdgeRun { keys, targets: Vec::new(), walk: None });
    }

    fn add(&mut self, stones: u64, run: EdgeRun<C::Key>) {
        self.by_stones.entry(stones).or_insert_with(|| self.limits.hold(Vec::new())).push(run);
    }

    fn add_edges(&mut self, stones: u64, boards: &[(C::Board, usize)], walk: Walk) {
        let keys = self.codec.encode_all(boards, &mut Vec::new()).collect();
        let targets = boards.iter().map(|&(_, position)| self.first_id + position as u64).collect();
        self.add(stones, EdgeRun { keys, targets, walk: Some(walk) });
    }

    /// Takes out the least total that any thread holds, with its runs.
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
            boards.iter().filter(|(board, _)| self.pit_ranges.are_on(board.as_ref())).cloned().collect();
        if !matching.is_empty() {
            self.add_edges(stones, &matching, walk());
        }
    }
}
