//! Finds the least flow, by raising lower bounds on the numbers of plays until they meet every condition or
//! prove a loss.
//!
//! The *stretch* of a pit is that pit and the pits to its left in its row. If a stretch at distance `d` holds
//! `S` stones and is played `k` times in all, then `d·k - S` walks enter it and `(d+1)·k - S` leave it. Since
//! no edges cross, Theorem 1 of `docs/planar.md` gives three conditions on the stretch of each pit `v`.
//!
//! 1. At least as many walks enter the stretch of `v`'s right neighbour as enter that of `v`, and exactly as
//!    many if no edge enters that neighbour.
//! 2. At least as many walks enter the stretch of `v`'s rightmost target as leave that of `v`.
//! 3. At least as many walks leave the stretch of `v`'s rightmost source as enter that of `v`.
//!
//! Each condition bounds the plays of one stretch from below by an increasing function of the plays of another.
//! So raising a bound just enough to meet a condition never takes it past its value in any solution. If a bound
//! passes the most plays that its stretch can have, the board loses. Otherwise the raising ends at the least
//! solution.
//!
//! For example, take `c → a → R` and `c → b → R`, with `a` left of `b`, and with 1 stone in `a`, 1 in `b` and 2
//! in `c`. The stretches of `a`, `b` and `c` start with 1, 2 and 1 plays. One walk leaves `c`, so condition 2
//! raises the stretch of `b` to 3 plays, and then every condition holds. No walk enters `a`, so the walk from
//! `c` goes by `b`.
//!
//! The conditions form a directed graph on the stretches. Its strongly connected components are settled one at
//! a time, in topological order, so that if it has no cycle each stretch is looked at once.

use std::collections::BinaryHeap;

use super::components::{Components, NO_VERTEX, Successors};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Metered, progress};
use crate::planar::Drawing;
use crate::shape::Shape;
use crate::solve::Loss;

/// Roughly the bytes that the drawing, the conditions and their components take for each place.
const OTHER_BYTES_PER_PLACE: usize = 100;

struct Stretch {
    distance: u64,
    stones: u64,
    /// A lower bound on the plays from the pits of the stretch.
    plays: u64,
    /// An upper bound on those plays, which the board fixes.
    most_plays: u64,
    /// The index of the [`Raise`] that gave `plays` its value.
    last_raise: usize,
}

/// A record that one bound raised another, kept so that a loss can be explained. Index 0 is a placeholder,
/// which stands for the bound that a stretch's own stones give.
struct Raise {
    /// The place whose bound raised another.
    by_place: usize,
    /// The raise that had given that bound.
    before: usize,
}

impl HeapSize for Stretch {}
impl HeapSize for Raise {}

impl Stretch {
    fn entering(&self) -> u64 {
        self.distance * self.plays - self.stones
    }

    fn leaving(&self) -> u64 {
        self.entering() + self.plays
    }

    /// The fewest plays with which this stretch meets the condition that `other` puts on it.
    fn plays_to_match(&self, other: &Self) -> u64 {
        if other.distance < self.distance {
            // This stretch is in the farther row, and must send out every walk that enters the other.
            (other.entering() + self.stones).div_ceil(self.distance + 1)
        } else if other.distance > self.distance {
            // This stretch is in the nearer row, and must take in every walk that leaves the other.
            (other.leaving() + self.stones).div_ceil(self.distance)
        } else {
            // The stretches are in one row, and this one must take in at least as many walks as the other.
            (other.entering() + self.stones).div_ceil(self.distance)
        }
    }
}

pub(super) struct PlayBounds<'a> {
    drawing: &'a Drawing,
    /// The stretch of each place. Place 0 is the Rumas, and its entry is not used.
    stretches: Metered<Vec<Stretch>>,
    raises: Metered<Vec<Raise>>,
}

impl<'a> PlayBounds<'a> {
    /// Each stretch starts with the plays that its own stones need.
    pub(super) fn new(drawing: &'a Drawing, board: &[u64], limits: &Limits) -> Result<Self> {
        let places = drawing.place_count();
        limits.poll_for(
            places * size_of::<Stretch>(),
            progress!(places; "drew the shape's {places} vertices in rows"),
        )?;
        let mut stretches = Vec::with_capacity(places);
        stretches.push(Stretch { distance: 0, stones: 0, plays: 0, most_plays: 0, last_raise: 0 });
        for distance in 1..=drawing.depth() as u64 {
            let mut stones = 0;
            for place in drawing.row(distance as usize) {
                stones += board[drawing.vertex(place)];
                let plays = stones.div_ceil(distance);
                stretches.push(Stretch { distance, stones, plays, most_plays: 0, last_raise: 0 });
            }
        }
        let raises = limits.hold(vec![Raise { by_place: 0, before: 0 }]);
        let mut bounds = Self { drawing, stretches: limits.hold(stretches), raises };
        bounds.set_most_plays();
        Ok(bounds)
    }

    /// Sets the upper bounds. The walks that enter a row are those that leave the row beyond it, which fixes
    /// the plays of each whole row, and no stretch can have more. A stretch that no edge enters can play only
    /// its own stones.
    fn set_most_plays(&mut self) {
        let stretches = self.stretches.items_mut();
        let mut entering_row = 0;
        let mut first_entered = usize::MAX;
        for distance in (1..=self.drawing.depth()).rev() {
            let row = self.drawing.row(distance);
            let plays_of_row = (entering_row + stretches[row.end - 1].stones) / distance as u64;
            for place in row.clone() {
                let stretch = &mut stretches[place];
                stretch.most_plays =
                    if place >= first_entered { plays_of_row } else { stretch.stones / stretch.distance };
            }
            entering_row += plays_of_row;
            first_entered = self.drawing.edges()[self.drawing.exits(row.start).start].to;
        }
    }

    /// For each place, the places whose bounds its own bound can raise.
    fn conditions(&self) -> Vec<Successors> {
        let edges = self.drawing.edges();
        let mut last_sources = vec![NO_VERTEX; self.drawing.place_count()];
        for edge in edges {
            last_sources[edge.to] = edge.from as u32;
        }
        let mut conditions = vec![[NO_VERTEX; 3]; self.drawing.place_count()];
        for distance in 1..=self.drawing.depth() {
            let row = self.drawing.row(distance);
            for place in row.clone() {
                let right = if place + 1 < row.end { place as u32 + 1 } else { NO_VERTEX };
                let left = if place > row.start { place as u32 - 1 } else { NO_VERTEX };
                let last_target = edges[self.drawing.exits(place).end - 1].to as u32;
                // If no edge enters this pit, every walk that enters its stretch must enter its left
                // neighbour's.
                let supplier = if last_sources[place] == NO_VERTEX { left } else { last_sources[place] };
                conditions[place] = [right, last_target, supplier];
            }
        }
        conditions
    }

    /// Raises the bounds to the least solution and returns `None`, or else returns a place whose stretch needs
    /// more plays than it can have.
    pub(super) fn raise_until_settled(&mut self, limits: &Limits) -> Result<Option<usize>> {
        let places = self.drawing.place_count();
        let _others =
            limits.reserve(places * OTHER_BYTES_PER_PLACE, || "set up the least flow".to_owned())?;
        let conditions = self.conditions();
        let mut meter = limits.meter();
        let mut is_waiting = vec![true; places];
        // The farthest pit goes first, since one more play there can mean many more nearer the Rumas.
        let mut waiting = BinaryHeap::new();
        let mut settled = 0;
        for component in Components::of(&conditions).sources_first() {
            for &place in component {
                waiting.push(place as usize);
            }
            while let Some(place) = waiting.pop() {
                meter.tick(100, progress!(settled, places; "found the least flow through {settled} pits"))?;
                if self.stretches[place].plays > self.stretches[place].most_plays {
                    return Ok(Some(place));
                }
                is_waiting[place] = false;
                for other in conditions[place].map(|other| other as usize) {
                    if other != NO_VERTEX as usize && self.raise(place, other) && !is_waiting[other] {
                        is_waiting[other] = true;
                        waiting.push(other);
                    }
                }
            }
            settled += component.len();
        }
        Ok(None)
    }

    /// Makes `other` meet the condition that `place` has on it, and says whether that took a raise.
    fn raise(&mut self, place: usize, other: usize) -> bool {
        let stretches = self.stretches.items_mut();
        let needed = stretches[other].plays_to_match(&stretches[place]);
        if needed <= stretches[other].plays {
            return false;
        }
        stretches[other].plays = needed;
        stretches[other].last_raise = self.raises.len();
        self.raises.push(Raise { by_place: place, before: stretches[place].last_raise });
        true
    }

    /// The flow on each edge, once the bounds are a solution.
    ///
    /// Edges do not cross. So the total flow on an edge and on the edges to its left is the smaller of two
    /// numbers: the walks that leave the stretch of its source, and the walks that enter the stretch of its
    /// target. The flow on one edge is the difference of two such totals.
    pub(super) fn flow_on_edges(&self) -> Vec<u64> {
        let mut on_edges = Vec::with_capacity(self.drawing.edges().len());
        for distance in 1..=self.drawing.depth() {
            let mut to_the_left = 0;
            for edge in &self.drawing.edges()[self.drawing.exits_of_row(distance)] {
                let mut so_far = self.stretches[edge.from].leaving();
                if distance > 1 {
                    so_far = so_far.min(self.stretches[edge.to].entering());
                }
                on_edges.push(so_far.saturating_sub(to_the_left));
                to_the_left = so_far;
            }
        }
        on_edges
    }

    /// Explains the loss at a place whose stretch needs more plays than it can have, by tracing back the raises
    /// that led to its bound.
    pub(super) fn loss_at(&self, place: usize, shape: &Shape) -> Loss {
        let name = |place: usize| shape.name_of(self.drawing.vertex(place)).to_owned();
        let stretch = &self.stretches[place];
        let mut backwards = indexmap::IndexSet::from([place]);
        let mut raise = stretch.last_raise;
        while raise != 0 {
            backwards.insert(self.raises[raise].by_place);
            raise = self.raises[raise].before;
        }
        let row = self.drawing.row(stretch.distance as usize);
        Loss::Overplayed {
            distance: stretch.distance,
            stretch: (row.start..=place).map(name).collect(),
            needed: stretch.plays,
            most: stretch.most_plays,
            chain: backwards.into_iter().rev().map(name).collect(),
        }
    }
}
