//! The explorer again, keeping each layer's edges long enough to hand them out in order.

use std::collections::BTreeMap;
use std::iter::Peekable;

use rayon::prelude::*;

use super::crew::Crew;
use super::packing::{Packed, Packing, with_narrowest};
use super::stream::{Source, WinningBoard};
use super::sweep::Sink;
use crate::error::Result;
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn source<'a>(shape: &'a Shape, bound: u64, limits: &Limits) -> Box<dyn Source + 'a> {
    let packing = Packing::new(shape, bound);
    with_narrowest!(packing.words, P => Box::new(Listing::<P>::new(shape, packing, bound, limits)))
}

/// A play from `board` to the board with the id `to`.
struct Edge<P> {
    board: P,
    to: u64,
    walk: Walk,
}

/// One thread's edges, by the total of the board that they start from.
struct Edges<P> {
    /// Each with the bytes that it takes.
    by_stones: BTreeMap<u64, (Vec<Edge<P>>, usize)>,
    /// The id of the first board in the layer being unplayed.
    first_id: u64,
    edge_bytes: usize,
    bytes: usize,
}

impl<P: Packed> Sink<P, usize> for Edges<P> {
    fn accept(&mut self, stones: u64, boards: &[(P, usize)], walk: impl FnOnce() -> Walk) {
        let walk = walk();
        let edge = |(board, position): &(P, usize)| Edge {
            board: board.clone(),
            to: self.first_id + *position as u64,
            walk: walk.clone(),
        };
        // Sorting needs all of a layer's edges in one list, which copies them.
        let added = 2 * boards.len() * self.edge_bytes + walk.footprint();
        let (edges, bytes) = self.by_stones.entry(stones).or_default();
        edges.extend(boards.iter().map(edge));
        *bytes += added;
        self.bytes += added;
    }

    fn footprint(&self) -> usize {
        self.bytes
    }
}

struct Listing<'a, P> {
    packing: Packing,
    crew: Crew<'a, P, usize, Edges<P>>,
    limits: Limits,
    stones: u64,
    /// The boards of this total that have been handed out.
    layer: Vec<P>,
    /// The edges from the rest, in order.
    edges: Peekable<std::vec::IntoIter<Edge<P>>>,
    /// The fewest moves of each board so far, unless that is always its total.
    moves: Option<Vec<u32>>,
    next_id: u64,
}

impl<'a, P: Packed> Listing<'a, P> {
    fn new(shape: &'a Shape, packing: Packing, bound: u64, limits: &Limits) -> Self {
        let edge_bytes = size_of::<Edge<P>>() - size_of::<P>() + packing.footprint::<P>();
        let sink = || Edges { by_stones: BTreeMap::new(), first_id: 0, edge_bytes, bytes: 0 };
        Self {
            crew: Crew::new(shape, &packing, bound, sink),
            packing,
            limits: limits.clone(),
            stones: 0,
            layer: Vec::new(),
            edges: Vec::new().into_iter().peekable(),
            moves: (!shape.playable().rumas_are_sinks()).then(Vec::new),
            next_id: 0,
        }
    }

    /// Unplays the layer just handed out, and sorts the edges of the next.
    fn start_next_layer(&mut self) -> Result<()> {
        self.edges = Vec::new().into_iter().peekable();
        let (layer, stones, listed) = (std::mem::take(&mut self.layer), self.stones, self.next_id);
        self.crew.sinks.iter_mut().for_each(|sink| sink.first_id = listed - layer.len() as u64);
        let held = layer.len() * self.packing.footprint::<P>() + self.moves.as_deref().map_or(0, size_of_val);
        let progress = || format!("found {listed} boards, which are all those of up to {stones} stones");
        self.crew.unplay(&layer, stones, &self.limits.less(held), progress)?;

        let sinks = &mut self.crew.sinks;
        self.stones =
            sinks.iter().filter_map(|sink| sink.by_stones.keys().next()).min().copied().unwrap_or(stones);
        let mut edges = Vec::new();
        for sink in sinks {
            let (mut found, bytes) = sink.by_stones.remove(&self.stones).unwrap_or_default();
            sink.bytes -= bytes;
            edges.append(&mut found);
        }
        edges.par_sort_unstable_by(|a, b| (&a.board, a.to).cmp(&(&b.board, b.to)));
        self.edges = edges.into_iter().peekable();
        Ok(())
    }
}

impl<P: Packed> Source for Listing<'_, P> {
    fn next_board(&mut self) -> Result<Option<WinningBoard>> {
        let board = if self.next_id == 0 {
            P::empty(self.packing.words)
        } else {
            if self.edges.peek().is_none() {
                self.start_next_layer()?;
            }
            let Some(edge) = self.edges.peek() else { return Ok(None) };
            edge.board.clone()
        };
        let from_here = std::iter::from_fn(|| self.edges.next_if(|edge| edge.board == board));
        let plays: Vec<(u64, Walk)> = from_here.map(|edge| (edge.to, edge.walk)).collect();
        let moves = self.moves.as_mut().map_or(self.stones, |known| {
            let fewest = plays.iter().map(|&(to, _)| known[to as usize] + 1).min().unwrap_or(0);
            known.push(fewest);
            fewest.into()
        });
        let found = WinningBoard { id: self.next_id, board: self.packing.unpack(&board), moves, plays };
        self.layer.push(board);
        self.next_id += 1;
        Ok(Some(found))
    }

    fn is_complete(&self) -> bool {
        self.crew.is_complete()
    }
}
