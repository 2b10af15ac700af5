//! Holds the results of unplays until the search reaches their total.

use std::collections::{BTreeMap, BTreeSet};

use super::Poll;
use super::full_pits::FullPits;
use super::multiset::Multiset;
use crate::error::Result;
use crate::explore::packed::{Codec, Packed, Packing};
use crate::explore::sweep::Sink;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits};
use crate::shape::Shape;

/// A layer as keys, with no repeats. It is never empty.
pub(super) struct KeyLayer<K> {
    pub(super) stones: u64,
    pub(super) keys: Multiset<K>,
}

/// One thread's results, by total.
pub(super) struct Pending<C: Codec> {
    sets: BTreeMap<u64, Multiset<C::Key>>,
    /// The number of boards in all the sets, repeats included.
    pub(super) length: usize,
    /// The number of results that this thread has ever received. Each is one edge of the game graph.
    pub(super) edges: u64,
    full_pits: FullPits<C::Board>,
    codec: C,
    encoded: Vec<C::Key>,
    key_bytes: usize,
    limits: Limits,
}

impl<C: Codec> Sink<C::Board, ()> for Pending<C> {
    fn accept(&mut self, stones: u64, pit: usize, boards: &[(C::Board, ())], _: impl FnOnce() -> Walk) {
        self.edges += boards.len() as u64;
        let boards = self.full_pits.without_known_repeats(pit, boards);
        if boards.is_empty() {
            return;
        }
        self.length += boards.len();
        let set = self.sets.entry(stones).or_insert_with(|| Multiset::new(self.key_bytes, &self.limits));
        set.add(boards.len(), self.codec.encode_all(boards, &mut self.encoded));
    }
}

impl<C: Codec> Pending<C> {
    pub(super) fn new(shape: &Shape, packing: &Packing, limits: &Limits) -> Self {
        Self {
            sets: BTreeMap::new(),
            length: 0,
            edges: 0,
            full_pits: FullPits::new(shape, packing),
            codec: C::new(packing),
            encoded: Vec::new(),
            key_bytes: C::Key::empty(packing.words).bytes(),
            limits: limits.clone(),
        }
    }

    /// Removes the boards with the least total that any thread holds, and returns them without repeats.
    pub(super) fn next_layer(threads: &mut [Self], poll: Poll<'_>) -> Result<Option<KeyLayer<C::Key>>> {
        let least = threads.iter().filter_map(|pending| pending.sets.keys().next()).min();
        let Some(&stones) = least else { return Ok(None) };
        Ok(Self::take_distinct(threads, stones, poll)?.map(|keys| KeyLayer { stones, keys }))
    }

    /// Keeps one copy of each pending board, and gives all of them to the first thread.
    pub(super) fn remove_repeats(threads: &mut [Self], poll: Poll<'_>) -> Result<()> {
        let totals: BTreeSet<u64> = threads.iter().flat_map(|pending| pending.sets.keys()).copied().collect();
        for stones in totals {
            if let Some(set) = Self::take_distinct(threads, stones, poll)? {
                threads[0].length += set.len();
                threads[0].sets.insert(stones, set);
            }
        }
        Ok(())
    }

    fn take_distinct(threads: &mut [Self], stones: u64, poll: Poll<'_>) -> Result<Option<Multiset<C::Key>>> {
        let mut sets = threads.iter_mut().filter_map(|pending| pending.take(stones));
        let Some(mut first) = sets.next() else { return Ok(None) };
        first.merge_without_repeats(sets.collect(), poll)?;
        Ok(Some(first))
    }

    fn take(&mut self, stones: u64) -> Option<Multiset<C::Key>> {
        let set = self.sets.remove(&stones)?;
        self.length -= set.len();
        Some(set)
    }
}
