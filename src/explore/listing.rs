//! The explorer with its edges kept, long enough to hand out each layer in order.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::boards::BoardList;
use super::codec::{Codec, with_codec};
use super::layer::{Layer, Page, Play, Source};
use super::packing::{Packed, Packing, Pins};
use super::runs::{Cut, Runs};
use super::sweep::Sink;
use super::workers::Workers;
use crate::diagram::saturate;
use crate::error::{Error, Result};
use crate::game::Scope;
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// Every winning board within a bound.
pub(super) fn of_all(shape: &Shape, bound: u64, limits: &Limits) -> Box<dyn Source> {
    let packing = Arc::new(Packing::new(shape, bound));
    with_codec!(packing, C => {
        let mut listing = Listing::<C>::new(shape, &packing, bound, &Pins::default(), limits);
        let empty = listing.workers.empty_key();
        listing.workers.sinks[0].add_boards(0, vec![empty]);
        Box::new(listing)
    })
}

/// The boards with known pits, read off a decision diagram, so that no others are visited.
///
/// An unplay of a winning board wins, so the edges between two matches are the unplays of matches that match.
/// The shape must be acyclic and its Rumas sinks, so that a board's total is its number of moves.
pub(super) fn of_matches(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Box<dyn Source>> {
    let (bound, pins) = (scope.word_bound(), scope.word_pins(shape));
    let (all, most_stones) = saturate(shape, bound, limits)?;
    let matches = all.restrict(&pins, limits)?;
    drop(all);
    let (packing, count) = (Arc::new(Packing::new(shape, bound)), matches.count(limits)?);
    with_codec!(packing, C => {
        let mut listing = Listing::<C>::new(shape, &packing, bound, &packing.pins(&pins), limits);
        listing.is_known_complete = Some(most_stones.is_some_and(|most| most <= bound));
        let bytes = usize::try_from(&count * 2u32 * packing.footprint::<<C as Codec>::Key>()).unwrap_or(usize::MAX);
        let (mut by_stones, mut found, mut meter) = (BTreeMap::<u64, Vec<_>>::new(), 0u64, limits.meter());
        matches.for_each(limits, |stones, total| {
            meter.spend(16 * stones.len() as u64, bytes, progress!(found, &count; "found {found} of {count} matching boards"))?;
            found += 1;
            by_stones.entry(total).or_default().push(listing.key_of(stones));
            Ok(())
        })?;
        for (stones, keys) in by_stones {
            for run in keys.chunks(LONGEST_SORTED_AT_ONCE) {
                meter.spend(32 * run.len() as u64, bytes, || format!("sorting {count} matching boards"))?;
                let mut run = run.to_vec();
                run.sort_unstable_by(Packed::order);
                listing.workers.sinks[0].add_boards(stones, run);
            }
        }
        Ok(Box::new(listing))
    })
}

const LONGEST_SORTED_AT_ONCE: usize = 1 << 18;

struct Listing<C: Codec> {
    packing: Arc<Packing>,
    workers: Workers<C, usize, Runs<C>>,
    limits: Limits,
    /// The total and the boards of the layer last handed out.
    last: (u64, Vec<C::Key>),
    /// The fewest moves of each board so far, unless that is always its total.
    moves: Option<Vec<u32>>,
    listed: u64,
    is_known_complete: Option<bool>,
}

impl<C: Codec> Listing<C> {
    fn new(shape: &Shape, packing: &Arc<Packing>, bound: u64, pins: &Pins, limits: &Limits) -> Self {
        Self {
            workers: Workers::new(shape, packing, bound, || Runs::new(packing, pins.clone())),
            packing: Arc::clone(packing),
            limits: limits.clone(),
            last: (0, Vec::new()),
            moves: (!shape.playable().rumas_are_sinks()).then(Vec::new),
            listed: 0,
            is_known_complete: None,
        }
    }

    fn key_of(&self, stones: &[u64]) -> C::Key {
        let mut board = C::Board::empty(self.packing.words);
        self.packing.fields.iter().zip(stones).for_each(|(&field, &stones)| board.add(field, stones));
        self.workers.codec.encode(board)
    }

    /// The page for some sorted edges, and its boards as keys.
    fn page(&self, stones: u64, edges: &[(C::Key, Play)]) -> (Page, Vec<C::Key>) {
        let (mut keys, mut starts, mut plays) = (Vec::new(), vec![0], Vec::with_capacity(edges.len()));
        let (mut board, mut words, mut moves) = (C::Board::empty(self.packing.words), Vec::new(), Vec::new());
        for of_board in edges.chunk_by(|a, b| a.0 == b.0) {
            let start = plays.len();
            plays.extend(of_board.iter().map(|&(_, play)| play));
            plays.pop_if(|last| *last == Play::NONE);
            starts.push(plays.len());
            moves.push(self.moves.as_ref().map_or(stones, |known| {
                plays[start..].iter().map(|play| u64::from(known[play.to() as usize]) + 1).min().unwrap_or(0)
            }));
            self.workers.codec.decode(&of_board[0].0, &mut board);
            words.extend_from_slice(&board.as_ref()[..self.packing.words]);
            keys.push(of_board[0].0.clone());
        }
        let boards = BoardList::Packed { packing: Arc::clone(&self.packing), words };
        (Page { first_id: 0, boards, moves, starts, plays }, keys)
    }
}

impl<C: Codec> Source for Listing<C> {
    fn next_layer(&mut self, held: usize) -> Result<Option<Layer>> {
        let ((last_total, last), listed) = (std::mem::take(&mut self.last), self.listed);
        let key_bytes = self.packing.footprint::<C::Key>();
        let limits = self.limits.less(held + self.moves.as_ref().map_or(0, |moves| 4 * moves.capacity()));
        let found =
            progress!(listed; "found {listed} boards, which are all those of up to {last_total} stones");
        self.workers.sinks.iter_mut().for_each(|sink| sink.first_id = listed - last.len() as u64);
        self.workers.unplay(&last, last_total, &limits.less(last.len() * key_bytes), found)?;
        drop(last);

        let pending: usize = self.workers.sinks.iter().map(Sink::footprint).sum();
        let Some((stones, runs)) = Runs::take_least(&mut self.workers.sinks) else { return Ok(None) };
        let mut meter = limits.meter();
        let (cut, walks) = Cut::new(runs, |work| meter.spend(work, pending, found))?;
        Play::check_room(listed, walks.len())?;
        // A board has a play or more, and most have several.
        let bytes = pending + cut.edge_count() * (16 + key_bytes);
        let sort = |edges: &mut Vec<_>, pieces: &Vec<_>| {
            limits.poll(bytes, found)?;
            cut.sort_page(pieces, edges);
            Ok(self.page(stones, edges))
        };
        let sorted: Vec<_> = match &cut.pages[..] {
            [only] => vec![sort(&mut Vec::new(), only)?],
            pages => pages.par_iter().map_init(Vec::new, sort).collect::<Result<_>>()?,
        };
        drop(cut);

        self.last = (stones, Vec::with_capacity(sorted.iter().map(|(_, keys)| keys.len()).sum()));
        let mut pages = Vec::new();
        for (page, keys) in sorted {
            self.last.1.extend(keys);
            if let Some(moves) = &mut self.moves {
                for &fewest in &page.moves {
                    moves.push(
                        fewest
                            .try_into()
                            .map_err(|_| Error::too_large("a listed win may have up to 2^32 - 1 moves"))?,
                    );
                }
            }
            pages.push(Page { first_id: self.listed, ..page });
            self.listed += pages[pages.len() - 1].len() as u64;
        }
        Ok(Some(Layer { stones: stones.into(), walks, pages }))
    }

    fn is_complete(&self) -> bool {
        self.is_known_complete.unwrap_or_else(|| self.workers.is_complete())
    }
}
