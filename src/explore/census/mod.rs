//! A *census* visits every winning board, one layer at a time. It counts the edges, but does not keep them.
//!
//! Each layer is recorded and then unplayed. The results wait in [`Pending`] until theirs is the least total left, and
//! then their repeats are removed to make the next layer. [`crate::explore`] says why that is right, and what it costs.

mod distinct;
mod forecast;
mod full_pits;
mod multiset;
mod pending;

use std::sync::Arc;

use self::forecast::Forecast;
use self::multiset::Multiset;
use self::pending::{KeyLayer, Pending};
use super::packed::{BoardList, Codec, Packed, PackedRanges, Packing, with_codec};
use super::sweep::Workers;
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::{HeapSize, Limits, Metered, Progress};
use crate::messages::boards_found;
use crate::shape::Shape;

/// To save memory, repeats are also removed while a layer is being unplayed. That happens whenever the pending boards
/// have grown, since the last time, both by `SLACK_BYTES` and by the fraction `1 / SLACK_SHARE`.
const SLACK_BYTES: usize = 7 << 20;
const SLACK_SHARE: usize = 5;

/// What a search must keep: only the numbers of boards, or the boards themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keep {
    Numbers,
    Boards,
}

pub(crate) struct Census {
    /// The number of boards in the scope for each total that has any.
    pub(crate) by_stones: Metered<Vec<(u64, u64)>>,
    /// With [`Keep::Boards`], those boards in order.
    pub(crate) kept: Metered<Vec<(u64, BoardList)>>,
    /// A board in the scope with the fewest stones.
    pub(crate) least: Option<Board>,
    /// The number of edges among all boards within the bound on stones, ignoring the conditions on pits.
    pub(crate) edges: u64,
    /// The most stones on any board within the bound, again ignoring the conditions on pits.
    pub(crate) last_total: u64,
    pub(crate) is_complete: bool,
    /// Whether [`census_until_a_match`] stopped at `last_total`, without looking for larger boards.
    pub(crate) ended_early: bool,
    /// An estimate of the work that was done, as a [`Meter`](crate::Meter) counts it.
    pub(crate) work: u64,
}

/// Explores any shape, with no formula. The scope must leave finitely many boards.
pub(crate) fn census(shape: &Shape, scope: &Scope, keep: Keep, limits: &Limits) -> Result<Census> {
    let packing = Arc::new(Packing::new(shape, scope.word_bound()));
    with_codec!(packing, C => CensusTaker::<C>::new(shape, scope, keep, packing, limits).run(None))
}

/// A census that ends early: at the first total that has a board in the scope, or once it has done `effort` work.
pub(crate) fn census_until_a_match(
    shape: &Shape,
    scope: &Scope,
    effort: u64,
    limits: &Limits,
) -> Result<Census> {
    let packing = Arc::new(Packing::new(shape, scope.word_bound()));
    with_codec!(packing, C => CensusTaker::<C>::new(shape, scope, Keep::Numbers, packing, limits).run(Some(effort)))
}

struct CensusTaker<'a, C: Codec> {
    workers: Workers<C, (), Pending<C>>,
    packing: Arc<Packing>,
    pit_ranges: PackedRanges,
    bound: u64,
    keep: Keep,
    limits: &'a Limits,
    census: Census,
}

impl<'a, C: Codec> CensusTaker<'a, C> {
    fn new(shape: &Shape, scope: &Scope, keep: Keep, packing: Arc<Packing>, limits: &'a Limits) -> Self {
        let workers = Workers::new(shape, &packing, scope.word_bound(), limits, || {
            Pending::new(shape, &packing, limits)
        });
        let census = Census {
            by_stones: limits.hold(Vec::new()),
            kept: limits.hold(Vec::new()),
            least: None,
            edges: 0,
            last_total: 0,
            is_complete: false,
            ended_early: false,
            work: 0,
        };
        Self {
            workers,
            pit_ranges: packing.pit_ranges(&scope.word_ranges(shape)),
            packing,
            bound: scope.word_bound(),
            keep,
            limits,
            census,
        }
    }

    /// If there is an `effort`, the census ends early, as [`census_until_a_match`] says.
    fn run(mut self, effort: Option<u64>) -> Result<Census> {
        let has_conditions = !self.pit_ranges.is_empty();
        let mut visited = 0;
        let mut forecast = Forecast::new(self.bound);
        let mut next = Some(self.first_layer());
        while let Some(KeyLayer { stones, mut keys }) = next {
            let boards = keys.len();
            visited += boards as u64;
            let progress = || Progress::new(visited, boards_found(visited, stones, has_conditions));
            let poll = &|| self.limits.poll(progress);

            self.limits.expect_work(forecast.work_from(stones, boards));
            poll()?;
            // In a race, sort even if the boards are not kept. The work of a batch depends on which boards share it,
            // and without sorting that would depend on the timing of the threads. A layer at the bound is often the
            // largest by far, and needs no sorting, since a race counts no work for unplaying it.
            if self.keep == Keep::Boards || (self.limits.is_in_a_race() && stones < self.bound) {
                keys.sort(poll)?;
            }
            self.record(stones, &keys, progress)?;
            if effort.is_some_and(|effort| self.census.least.is_some() || self.workers.work() > effort) {
                self.census.ended_early = true;
                break;
            }
            self.unplay(stones, keys, progress)?;
            forecast.add_layer(stones, boards, self.workers.work());
            next = Pending::next_layer(&mut self.workers.sinks, poll)?;
        }
        self.census.edges = self.workers.sinks.iter().map(|sink| sink.edges).sum();
        self.census.is_complete = self.workers.is_complete() && !self.census.ended_early;
        self.census.work = self.workers.work();
        Ok(self.census)
    }

    fn first_layer(&self) -> KeyLayer<C::Key> {
        let empty = self.workers.empty_key.clone();
        let mut keys = Multiset::new(empty.bytes(), self.limits);
        keys.add(1, std::iter::once(empty));
        KeyLayer { stones: 0, keys }
    }

    /// Adds to the census the boards of a layer that meet the conditions on pits.
    fn record(
        &mut self,
        stones: u64,
        keys: &Multiset<C::Key>,
        progress: impl Fn() -> Progress,
    ) -> Result<()> {
        self.census.last_total = stones;
        let mut board = C::Board::empty(self.packing.words);
        if self.pit_ranges.is_empty() && self.keep == Keep::Numbers {
            self.census.by_stones.push((stones, keys.len() as u64));
            self.census.least.get_or_insert_with(|| self.packing.unpack(board.as_ref()));
            return Ok(());
        }
        let mut meter = self.limits.meter();
        let mut count = 0;
        let mut least: Option<&C::Key> = None;
        let mut words = self.limits.hold(Vec::new());
        for key in keys.iter() {
            meter.tick(8, &progress)?;
            self.workers.codec.decode(key, &mut board);
            if self.pit_ranges.allow(board.as_ref()) {
                count += 1;
                least = Some(least.map_or(key, |least| least.min(key)));
                if self.keep == Keep::Boards {
                    words.extend(board.as_ref()[..self.packing.words].iter().copied());
                }
            }
        }
        let Some(least) = least else { return Ok(()) };
        self.census.by_stones.push((stones, count));
        self.workers.codec.decode(least, &mut board);
        self.census.least.get_or_insert_with(|| self.packing.unpack(board.as_ref()));
        if self.keep == Keep::Boards {
            let mut words = words.into_inner();
            words.shrink_to_fit();
            self.census.kept.push((stones, BoardList::Packed { packing: Arc::clone(&self.packing), words }));
        }
        Ok(())
    }

    fn unplay(
        &mut self,
        stones: u64,
        mut keys: Multiset<C::Key>,
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<()> {
        let key_bytes = self.workers.empty_key.bytes();
        let slack = SLACK_BYTES / key_bytes;
        let mut after_last_removal = self.pending();
        let mut round = Vec::new();
        while keys.len() > 0 {
            if self.pending() > after_last_removal + slack.max(after_last_removal / SLACK_SHARE) {
                Pending::remove_repeats(&mut self.workers.sinks, &|| self.limits.poll(&progress))?;
                after_last_removal = self.pending();
            }
            keys.take_some(self.workers.boards_per_round(), &mut round);
            let _round = self.limits.charge(round.len() * key_bytes);
            self.workers.unplay(&round, stones, &progress)?;
        }
        Ok(())
    }

    fn pending(&self) -> usize {
        self.workers.sinks.iter().map(|sink| sink.length).sum()
    }
}

/// Checks the limits between pieces of work. An error ends the work.
type Poll<'a> = &'a (dyn Fn() -> Result<()> + Sync);
