//! All the unplays of a batch of boards at once.
//!
//! An unplay walks back from a Ruma, takes a stone from each pit that it enters, and ends at the first that is empty.
//! Which walks the rule allows does not depend on the board, so one depth-first search over the walks serves a whole
//! batch. At each pit the batch splits into the boards that are empty there, whose unplay ends, and the rest, which
//! give up a stone and go on. A walk is left once no board goes on.
//!
//! Time is the steps of all the unplays, and memory a batch for each step of the longest.

mod repeats;
mod tally;
mod workers;

use std::ops::Range;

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
    /// These boards, with `stones` each, come from unplays along one walk.
    fn accept(&mut self, stones: u64, boards: &[(P, T)], walk: impl FnOnce() -> Walk);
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
    /// The batch, and after it the boards that went on from each pit of the walk.
    stack: Metered<Vec<(P, T)>>,
    ended: Metered<Vec<(P, T)>>,
    walk: Metered<Vec<Stop>>,
    /// The greatest depth at which the walk is at each vertex.
    depth_of: Vec<Option<usize>>,
    /// Absent where no two walks take the same stones.
    repeats: Option<Repeats<P>>,
    empty: P,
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
            stack: limits.hold(Vec::new()),
            ended: limits.hold(Vec::new()),
            walk: limits.hold(Vec::new()),
            depth_of: vec![None; shape.vertex_count()],
            repeats: (!shape.playable().is_plain()).then(|| Repeats::new(empty.clone(), limits)),
            tally: Tally::new(packing.words, !shape.playable().is_plain(), limits),
            empty,
        }
    }

    /// Where the caller puts the boards to unplay, which have `stones` each.
    fn new_batch(&mut self, length: usize, stones: u64) -> &mut [(P, T)] {
        self.stones = stones;
        if let Some(repeats) = &mut self.repeats {
            repeats.forget();
        }
        self.make_room(length, length);
        &mut self.stack.items_mut()[..length]
    }

    fn unplay_batch(
        &mut self,
        length: usize,
        sink: &mut impl Sink<P, T>,
        meter: &mut Meter,
        progress: &impl Fn() -> Progress,
    ) -> Result<()> {
        let shape = self.shape.clone();
        let playable = shape.playable();
        let work_per_board = 2 * (self.empty.as_ref().len() + 1);
        for ruma in playable.rumas() {
            self.go_on(Stop::new(ruma, 0..length, 1, 0));
            while let Some(stop) = self.walk.items_mut().last_mut() {
                let work = 64 + stop.boards.len() * work_per_board;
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

        let ended = self.split(boards.clone(), self.fields[next]);
        // Whether walks past the bound are followed depends on what this thread has seen.
        if !self.passes_the_bound(rumas) {
            self.tally.add_step(boards.len());
        }
        if ended > 0 {
            self.end_at(next, ended, rumas, sink);
        }
        let kept = boards.len() - ended;
        if kept > 0 {
            self.go_on(Stop::new(next, boards.end..boards.end + kept, rumas, barred_from));
        }
    }

    fn first_ruma_after(&self, pit: usize) -> Option<usize> {
        self.shape.playable().after(pit).find(|&vertex| self.shape.is_ruma(vertex))
    }

    /// Copies the boards that are empty at `field` to `ended`, and the rest, less a stone, to the top of the stack.
    ///
    /// Returns how many ended. Each board is written to both places and kept in one, since a branch would be mispredicted.
    #[inline(never)]
    fn split(&mut self, boards: Range<usize>, field: BitField) -> usize {
        self.make_room(boards.end + boards.len(), boards.len());
        let (below, above) = self.stack.items_mut().split_at_mut(boards.end);
        let kept = &mut above[..boards.len()];
        let ended = &mut self.ended.items_mut()[..boards.len()];
        let mut ended_count = 0usize;
        for (seen, (board, tag)) in below[boards.start..].iter().enumerate() {
            let if_ended = &mut ended[ended_count];
            if_ended.0.clone_from(board);
            if_ended.1 = *tag;
            let if_kept = &mut kept[seen.wrapping_sub(ended_count)];
            if_kept.0.clone_from(board);
            if_kept.0.take_one(field);
            if_kept.1 = *tag;
            ended_count = ended_count.wrapping_add(usize::from(board.is_empty_at(field)));
        }
        ended_count
    }

    /// Puts a stone for each step into `pit`, on the first `count` boards of `ended`, and hands them on.
    fn end_at(&mut self, pit: usize, count: usize, rumas: u64, sink: &mut impl Sink<P, T>) {
        let steps = self.walk.len();
        if self.repeats.as_mut().is_some_and(|repeats| !repeats.is_new_end(pit, steps)) {
            return;
        }
        if self.passes_the_bound(rumas) {
            self.is_cut_short = true;
            return;
        }
        self.tally.add_results(count);
        let field = self.fields[pit];
        let boards = &mut self.ended.items_mut()[..count];
        for (board, _) in boards.iter_mut() {
            board.add(field, steps as u64);
        }
        let onwards = self.walk.iter().rev().map(|stop| stop.vertex);
        sink.accept(self.stones + rumas, boards, || Walk::through([pit].into_iter().chain(onwards)));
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

        let Some(repeats) = &mut self.repeats else { return };
        if let Some(&field) = self.fields.get(vertex) {
            repeats.taken.add(field, 1);
        }
        // Two walks can only meet at a vertex with two edges out.
        if playable.after(vertex).len() > 1 {
            let barred = self.walk[barred_from..depth].iter().map(|stop| stop.vertex).collect();
            if !repeats.is_new_start(vertex, depth, barred) {
                self.step_back();
            }
        }
    }

    fn step_back(&mut self) {
        let Some(stop) = self.walk.pop() else { return };
        self.depth_of[stop.vertex] = stop.earlier_depth;
        if let Some(repeats) = &mut self.repeats
            && let Some(&field) = self.fields.get(stop.vertex)
        {
            repeats.taken.take_one(field);
        }
    }

    fn make_room(&mut self, stack: usize, ended: usize) {
        for (buffer, length) in [(&mut self.stack, stack), (&mut self.ended, ended)] {
            if buffer.len() < length {
                let missing = length - buffer.len();
                buffer.extend(std::iter::repeat_n((self.empty.clone(), T::of(0)), missing));
            }
        }
    }
}
