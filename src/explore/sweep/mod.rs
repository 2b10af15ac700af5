//! All the unplays of a batch of boards at once.
//!
//! An unplay walks back from a Ruma, takes a stone from each pit that it enters, and ends at the first that is empty.
//! Which walks the rule allows does not depend on the board, so one depth-first search over the walks serves a whole
//! batch. At each pit the batch splits into the boards that are empty there, whose unplay ends, and the rest, which
//! give up a stone and go on. A walk is left once no board goes on.
//!
//! Time is the results, and the steps of all the unplays, of which up to 64 are taken at once.

mod batch;
mod repeats;
mod tally;
mod workers;

use std::ops::Range;

use self::batch::{Batch, Members, Split};
use self::repeats::Repeats;
use self::tally::Tally;
pub(super) use self::workers::Workers;
use super::packed::{BitField, Packed, Packing};
use crate::error::Result;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits, Meter, Metered, Progress};
use crate::shape::Shape;

/// What travels with a board to say where it came from.
pub(crate) trait Tag: Copy + HeapSize + Send + Sync {
    fn of(position_in_layer: usize) -> Self;
}

impl Tag for () {
    fn of(_: usize) {}
}

impl Tag for usize {
    fn of(position_in_layer: usize) -> Self {
        position_in_layer
    }
}

/// Receives the results of unplays. Each pair of a board and its result comes once.
pub(crate) trait Sink<P, T>: Send + Sync {
    /// These boards, with `stones` each, come from unplays along one walk, back to `pit`.
    fn accept(&mut self, stones: u64, pit: usize, boards: &[(P, T)], walk: impl FnOnce() -> Walk);
}

/// One vertex of the walk so far.
struct Stop {
    vertex: usize,
    /// The boards that got this far, in [`Sweep::stack`].
    boards: Range<usize>,
    /// The Rumas entered so far, which is the stones that an unplay would add.
    rumas: u64,
    /// The vertices of the walk from this depth on may not be entered again.
    barred_from: usize,
    /// How many of the ways on have been tried.
    tried: usize,
    /// The depth at which the walk was last at this vertex.
    earlier_depth: Option<usize>,
}

impl HeapSize for Stop {}

impl Stop {
    fn new(vertex: usize, boards: Range<usize>, rumas: u64, barred_from: usize) -> Self {
        Self { vertex, boards, rumas, barred_from, tried: 0, earlier_depth: None }
    }
}

/// One thread's working space.
struct Sweep<P, T> {
    shape: Shape,
    fields: Vec<BitField>,
    bound: u64,
    /// The stones on each board of the batch.
    stones: u64,
    /// Whether an unplay is known to pass the bound. Until then, walks are followed past it to see.
    is_cut_short: bool,
    batch: Batch<P>,
    /// The place of the batch's first board in its layer.
    first_position: usize,
    /// The whole batch, and after it the boards that went on from each pit of the walk.
    stack: Metered<Vec<Members>>,
    /// The boards whose unplay ends at the latest step, and what it makes of them.
    ended: Metered<Vec<Members>>,
    results: Metered<Vec<(P, T)>>,
    walk: Metered<Vec<Stop>>,
    /// The stones that the walk so far has taken from each pit.
    taken: P,
    /// The greatest depth at which the walk is at each vertex.
    depth_of: Vec<Option<usize>>,
    /// Absent where no two walks take the same stones.
    repeats: Option<Repeats<P>>,
    tally: Tally,
}

impl<P: Packed, T: Tag> Sweep<P, T> {
    fn new(shape: &Shape, packing: &Packing, bound: u64, limits: &Limits) -> Self {
        let empty = P::empty(packing.words);
        Self {
            shape: shape.clone(),
            fields: packing.fields.clone(),
            bound,
            stones: 0,
            is_cut_short: shape.is_infinite(),
            batch: Batch::new(empty.clone(), limits),
            first_position: 0,
            stack: limits.hold(Vec::new()),
            results: limits.hold(Vec::new()),
            ended: limits.hold(Vec::new()),
            walk: limits.hold(Vec::new()),
            depth_of: vec![None; shape.vertex_count()],
            repeats: (!shape.playable().is_acyclic_with_sink_rumas()).then(|| Repeats::new(limits)),
            tally: Tally::new(shape, &empty, limits),
            taken: empty,
        }
    }

    /// Where the caller puts the boards to unplay, which have `stones` each.
    fn new_batch(&mut self, positions: Range<usize>, stones: u64) -> &mut [P] {
        self.stones = stones;
        self.first_position = positions.start;
        if let Some(repeats) = &mut self.repeats {
            repeats.forget();
        }
        self.batch.start_again(positions.len())
    }

    fn unplay_batch(
        &mut self,
        sink: &mut impl Sink<P, T>,
        meter: &mut Meter,
        progress: &impl Fn() -> Progress,
    ) -> Result<()> {
        let shape = self.shape.clone();
        let playable = shape.playable();
        self.stack.clear();
        self.stack.extend(self.batch.all());
        let whole_batch = 0..self.stack.len();
        for ruma in playable.rumas() {
            self.go_on(Stop::new(ruma, whole_batch.clone(), 1, 0));
            while let Some(stop) = self.walk.items_mut().last_mut() {
                let work = 64 + 16 * (stop.boards.len() + self.taken.as_ref().len());
                let next = playable.before(stop.vertex).nth(stop.tried);
                stop.tried += 1;
                match next {
                    Some(next) => self.step_to(next, sink),
                    None => self.step_back(),
                }
                meter.tick((work + self.walk.len()) as u64, progress)?;
                self.tally.report_if_due(progress)?;
            }
        }
        self.tally.report();
        Ok(())
    }

    fn step_to(&mut self, next: usize, sink: &mut impl Sink<P, T>) {
        let steps = self.walk.len();
        let from = &self.walk[steps - 1];
        let boards = from.boards.clone();
        let rumas = from.rumas;
        let barred_from = if self.shape.forgets(from.vertex, next) { steps } else { from.barred_from };
        if self.depth_of[next].is_some_and(|depth| depth >= barred_from) {
            return;
        }
        if self.shape.is_ruma(next) {
            return self.go_on(Stop::new(next, boards, rumas + 1, barred_from));
        }
        // Steps from one pit to several sink Rumas all do the same, so the first stands for them.
        if steps == 1 && self.repeats.is_none() && self.first_ruma_after(next) != Some(from.vertex) {
            return;
        }

        let Split { equal: ended, others: kept } = self.split(boards.clone(), self.fields[next]);
        // Whether walks past the bound are followed depends on what this thread has seen.
        if !self.passes_the_bound(rumas) {
            self.tally.add_step(boards.len());
        }
        if ended > 0 {
            self.end_at(next, ended, rumas, sink);
        }
        if kept > 0 {
            self.go_on(Stop::new(next, boards.end..boards.end + kept, rumas, barred_from));
        }
    }

    fn first_ruma_after(&self, pit: usize) -> Option<usize> {
        self.shape.playable().after(pit).find(|&vertex| self.shape.is_ruma(vertex))
    }

    /// Lists the boards that the walk finds empty at `field` in `ended`, and the rest on top of the stack.
    fn split(&mut self, boards: Range<usize>, field: BitField) -> Split {
        grow_to(&mut self.stack, boards.end + boards.len(), Members::default);
        grow_to(&mut self.ended, boards.len(), Members::default);
        let (below, above) = self.stack.items_mut().split_at_mut(boards.end);
        let taken = field.stones(self.taken.as_ref());
        self.batch.split(&below[boards], field, taken, self.ended.items_mut(), above)
    }

    /// Ends the unplay in `pit` for the first entries of `ended`, and hands on the results.
    fn end_at(&mut self, pit: usize, entries: usize, rumas: u64, sink: &mut impl Sink<P, T>) {
        let steps = self.walk.len();
        if self.repeats.as_mut().is_some_and(|repeats| !repeats.is_new_end(pit, steps, &self.taken)) {
            return;
        }
        if self.passes_the_bound(rumas) {
            self.is_cut_short = true;
            return;
        }
        let count = self.make_results(entries, self.fields[pit], steps as u64);
        self.tally.add_results(count);
        let onwards = self.walk.iter().rev().map(|stop| stop.vertex);
        sink.accept(self.stones + rumas, pit, &self.results[..count], || {
            Walk::through([pit].into_iter().chain(onwards))
        });
    }

    /// Returns how many there are. An unplay adds the same to every board, and no field of a result is out of range.
    #[inline(never)]
    fn make_results(&mut self, entries: usize, field: BitField, steps: u64) -> usize {
        let ended = &self.ended[..entries];
        let count = ended.iter().map(|members| members.len()).sum();
        grow_to(&mut self.results, count, || (self.taken.clone(), T::of(0)));
        let mut change = P::empty(self.taken.as_ref().len());
        change.add(field, steps);
        for (word, &taken) in change.as_mut().iter_mut().zip(self.taken.as_ref()) {
            *word = word.wrapping_sub(taken);
        }

        let boards = self.batch.boards();
        let first_position = self.first_position;
        let mut slots = self.results.items_mut().iter_mut();
        for members in ended {
            members.for_each(|place| {
                if let Some((result, tag)) = slots.next() {
                    result.set_to_sum(&boards[place], &change);
                    *tag = T::of(first_position.wrapping_add(place));
                }
            });
        }
        count
    }

    fn passes_the_bound(&self, rumas: u64) -> bool {
        rumas > self.bound - self.stones
    }

    /// Adds a stop to the walk, unless nothing new can come of it.
    fn go_on(&mut self, mut stop: Stop) {
        let playable = self.shape.playable();
        let Stop { vertex, barred_from, rumas, .. } = stop;
        if playable.before(vertex).len() == 0 || (self.is_cut_short && self.passes_the_bound(rumas)) {
            return;
        }
        let depth = self.walk.len();
        stop.earlier_depth = self.depth_of[vertex].replace(depth);
        self.walk.push(stop);
        if let Some(&field) = self.fields.get(vertex) {
            self.taken.add(field, 1);
        }

        let Some(repeats) = &mut self.repeats else { return };
        // Two walks can only meet at a vertex with two edges out.
        if playable.after(vertex).len() > 1 {
            let barred = self.walk[barred_from..depth].iter().map(|stop| stop.vertex).collect();
            if !repeats.is_new_start(vertex, depth, &self.taken, barred) {
                self.step_back();
            }
        }
    }

    fn step_back(&mut self) {
        let Some(stop) = self.walk.pop() else { return };
        self.depth_of[stop.vertex] = stop.earlier_depth;
        if let Some(&field) = self.fields.get(stop.vertex) {
            self.taken.take_one(field);
        }
    }
}

fn grow_to<T: HeapSize>(buffer: &mut Metered<Vec<T>>, length: usize, filler: impl FnMut() -> T) {
    if buffer.len() < length {
        let missing = length - buffer.len();
        buffer.extend(std::iter::repeat_with(filler).take(missing));
    }
}
