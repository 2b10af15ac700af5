//! Raises lower bounds on the plays until they are a flow, or pass what a row allows.
//!
//! The *stretch* of a pit is that pit and those to its left in its row. If a stretch at distance `d` holds `S` stones
//! and is played `k` times, then `d·k - S` walks enter it and `(d+1)·k - S` leave it. Each condition of the theorem
//! bounds the plays of one stretch from below by those of another. Conditions that depend on each other in a cycle
//! are settled together, and those groups are taken in order, so that with no cycle each stretch is looked at once.

use std::collections::BinaryHeap;

use super::groups::{Groups, NO_VERTEX, Successors};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Metered, progress};
use crate::planar::Drawing;
use crate::shape::Shape;
use crate::solve::Loss;

/// Roughly what the drawing, the conditions and their groups take.
const OTHER_BYTES_PER_PLACE: usize = 100;

struct Stretch {
    distance: u64,
    stones: u64,
    /// A lower bound.
    plays: u64,
    most_plays: u64,
    /// The raise that gave `plays`.
    last_raise: usize,
}

/// One step of a proof. Raise 0 is none, and stands for a bound that a stretch's own stones give.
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

    /// The plays that this one needs beside another that has a condition on it.
    fn plays_to_match(&self, other: &Self) -> u64 {
        if other.distance < self.distance {
            // It must send out all that enter the other.
            (other.entering() + self.stones).div_ceil(self.distance + 1)
        } else if other.distance > self.distance {
            // It must take in all that leave the other.
            (other.leaving() + self.stones).div_ceil(self.distance)
        } else {
            // It must take in as many as the other does.
            (other.entering() + self.stones).div_ceil(self.distance)
        }
    }
}

pub(super) struct PlayBounds<'a> {
    drawing: &'a Drawing,
    /// By place. That of the Rumas is not used.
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

    /// What enters a row is what leaves the one beyond it, and nothing enters a stretch that has no edge in.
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

    /// For each place, those that it has a condition on.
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
                // What enters the stretch of a pit with no edge in must all enter its left neighbour's.
                let supplier = if last_sources[place] == NO_VERTEX { left } else { last_sources[place] };
                conditions[place] = [right, last_target, supplier];
            }
        }
        conditions
    }

    /// Ends at the least solution, or else gives a place whose stretch needs more plays than it can have.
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
        for group in Groups::of(&conditions).sources_first() {
            for &place in group {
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
            settled += group.len();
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

    /// Edges do not cross, so the walks along an edge and those to its left are all that leave its stretch or all that
    /// enter its target's, whichever are fewer.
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

    /// The proof for a place whose stretch needs more plays than it can have.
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
