//! The search that keeps edges. It unplays the last layer, and then sorts the edges from the boards of the next total.
//! Sorting brings together all the edges from one board, which both removes the repeats and gives each board its plays.

use std::sync::Arc;

use rayon::prelude::*;

use super::LayerSource;
use super::edge_runs::{EdgeRun, PendingRuns};
use super::layer::{Layer, Play, Segment};
use super::segments::{RunPiece, cut_into_segments, number_walks, sort_segment};
use crate::error::{Error, Result};
use crate::explore::packed::{BoardList, Codec, Packed, PackedRanges, Packing, with_codec};
use crate::explore::sweep::Workers;
use crate::game::{Scope, Walk};
use crate::limits::{HeapSize, Limits, Metered, Progress};
use crate::messages::boards_found;
use crate::shape::Shape;

/// Lists every winning board within the scope's bound on stones, ignoring the conditions on pits.
pub(super) fn from_empty_board(shape: &Shape, scope: &Scope, limits: &Limits) -> Box<dyn LayerSource> {
    let bound = scope.word_bound();
    let packing = Arc::new(Packing::new(shape, bound));
    with_codec!(packing, C => {
        let mut search = EdgeSearch::<C>::new(shape, &packing, bound, &PackedRanges::default(), limits);
        search.is_filtered_later = !scope.pit_ranges.is_empty();
        search.add_boards(0, vec![search.key_of(&[])]);
        Box::new(search)
    })
}

pub(super) struct EdgeSearch<C: Codec> {
    packing: Arc<Packing>,
    workers: Workers<C, usize, PendingRuns<C>>,
    /// The total and the keys of the layer that was last handed out, which has yet to be unplayed.
    last_total: u64,
    last_keys: Metered<Vec<C::Key>>,
    /// The fewest moves that win each board so far, by id. `None` if the Rumas are sinks, when that is always its
    /// total.
    moves: Option<Metered<Vec<u32>>>,
    listed: u64,
    /// Whether `listed` counts boards that the user will not see.
    is_filtered_later: bool,
    /// Whether the listing is complete, if the caller knows. A search that visits only some boards cannot tell by
    /// itself.
    pub(super) is_known_complete: Option<bool>,
    limits: Limits,
}

struct SortedLayer<K> {
    segments: Vec<SortedSegment<K>>,
    walks: Vec<Walk>,
}

/// A segment whose boards have no ids yet.
struct SortedSegment<K> {
    segment: Segment,
    keys: Vec<K>,
}

impl<C: Codec> EdgeSearch<C> {
    /// Makes a search with no boards, which [`EdgeSearch::add_boards`] must start off. The results of unplays are kept
    /// only if they are within the `pit_ranges`.
    pub(super) fn new(
        shape: &Shape,
        packing: &Arc<Packing>,
        bound: u64,
        pit_ranges: &PackedRanges,
        limits: &Limits,
    ) -> Self {
        Self {
            packing: Arc::clone(packing),
            workers: Workers::new(shape, packing, bound, limits, || {
                PendingRuns::new(packing, pit_ranges.clone(), limits)
            }),
            last_total: 0,
            last_keys: limits.hold(Vec::new()),
            moves: (!shape.playable().rumas_are_sinks()).then(|| limits.hold(Vec::new())),
            listed: 0,
            is_filtered_later: false,
            is_known_complete: None,
            limits: limits.clone(),
        }
    }

    pub(super) fn key_of(&self, stones: &[u64]) -> C::Key {
        let mut board = C::Board::empty(self.packing.words);
        for (&field, &stones) in self.packing.fields.iter().zip(stones) {
            board.add(field, stones);
        }
        self.workers.codec.encode(board)
    }

    /// Adds boards with `stones` each to the listing. The keys must be sorted.
    pub(super) fn add_boards(&mut self, stones: u64, keys: Vec<C::Key>) {
        self.workers.sinks[0].add_boards(stones, keys);
    }

    fn unplay_last_layer(&mut self, progress: impl Fn() -> Progress + Sync) -> Result<()> {
        for sink in &mut self.workers.sinks {
            sink.first_id = self.listed - self.last_keys.len() as u64;
        }
        self.workers.unplay(&self.last_keys, self.last_total, progress)?;
        self.last_keys.change(|keys| *keys = Vec::new());
        Ok(())
    }

    fn sort(
        &self,
        stones: u64,
        runs: &[EdgeRun<C::Key>],
        progress: impl Fn() -> Progress + Sync,
    ) -> Result<SortedLayer<C::Key>> {
        let mut meter = self.limits.meter();
        let walks = number_walks(runs, &mut meter, &progress)?;
        Play::check_fits(self.listed, walks.walks.len())?;
        let segments = cut_into_segments(runs, &mut meter, &progress)?;

        // Charge for the worst case, in which each edge comes from a different board.
        let edge_count: usize = runs.iter().map(|run| run.keys.len()).sum();
        let _sorted_segments =
            self.limits.charge(edge_count * (2 * size_of::<Play>() + self.workers.empty_key.bytes()));
        let sort = |edges: &mut Vec<_>, pieces: &Vec<RunPiece>| {
            self.limits.poll(&progress)?;
            sort_segment(runs, &walks, pieces, edges);
            Ok(self.segment_of(stones, edges))
        };
        let segments = segments.par_iter().map_init(Vec::new, sort).collect::<Result<_>>()?;
        Ok(SortedLayer { segments, walks: walks.walks })
    }

    /// Makes a segment from sorted edges, by grouping them under the boards that they come from.
    fn segment_of(&self, stones: u64, edges: &[(C::Key, Play)]) -> SortedSegment<C::Key> {
        let mut keys = Vec::new();
        let mut words = Vec::new();
        let mut moves = Vec::new();
        let mut starts = vec![0];
        let mut plays = Vec::with_capacity(edges.len());
        let mut board = C::Board::empty(self.packing.words);
        for of_board in edges.chunk_by(|a, b| a.0 == b.0) {
            let start = plays.len();
            plays.extend(of_board.iter().map(|&(_, play)| play));
            plays.pop_if(|last| *last == Play::NONE);
            starts.push(plays.len());
            moves.push(self.fewest_moves(stones, &plays[start..]));

            let (key, _) = &of_board[0];
            self.workers.codec.decode(key, &mut board);
            words.extend_from_slice(&board.as_ref()[..self.packing.words]);
            keys.push(key.clone());
        }
        let boards = BoardList::Packed { packing: Arc::clone(&self.packing), words };
        SortedSegment { segment: Segment { first_id: 0, boards, moves, starts, plays }, keys }
    }

    #[inline]
    fn fewest_moves(&self, stones: u64, plays: &[Play]) -> u64 {
        let Some(known) = &self.moves else { return stones };
        plays.iter().map(|play| u64::from(known[play.to() as usize]) + 1).min().unwrap_or(0)
    }

    /// Gives the boards of a layer their ids, and keeps the keys and the fewest moves, which later layers need.
    fn number(&mut self, stones: u64, sorted: Vec<SortedSegment<C::Key>>) -> Result<Vec<Segment>> {
        let boards = sorted.iter().map(|sorted| sorted.keys.len()).sum();
        self.last_total = stones;
        self.last_keys.change(|keys| keys.reserve_exact(boards));
        let mut segments = Vec::with_capacity(sorted.len());
        for SortedSegment { mut segment, keys } in sorted {
            self.last_keys.extend(keys);
            if let Some(moves) = &mut self.moves {
                if segment.moves.iter().any(|&fewest| fewest > u32::MAX.into()) {
                    return Err(Error::too_large("a listed win may have up to 2^32 - 1 moves"));
                }
                moves.extend(segment.moves.iter().map(|&fewest| fewest as u32));
            }
            segment.first_id = self.listed;
            self.listed += segment.len() as u64;
            segments.push(segment);
        }
        Ok(segments)
    }
}

impl<C: Codec> LayerSource for EdgeSearch<C> {
    fn next_layer(&mut self) -> Result<Option<Layer>> {
        let Self { listed, last_total, is_filtered_later, .. } = *self;
        let progress = || Progress::new(listed, boards_found(listed, last_total, is_filtered_later));
        self.unplay_last_layer(progress)?;
        let Some((stones, runs)) = PendingRuns::take_least(&mut self.workers.sinks) else { return Ok(None) };
        let SortedLayer { segments, walks } = self.sort(stones, &runs, progress)?;
        drop(runs);
        let segments = self.number(stones, segments)?;
        Ok(Some(Layer { stones: stones.into(), walks, segments }))
    }

    fn is_complete(&self) -> bool {
        self.is_known_complete.unwrap_or_else(|| self.workers.is_complete())
    }
}
