//! A *sweep* finds all the unplays of a batch of boards at once.
//!
//! An unplay walks back from a Ruma, takes a stone from each pit that it enters, and ends at the first that is empty.
//! Which walks the rule allows does not depend on the board, so one depth-first search over the walks serves a whole
//! batch. At each pit the batch splits into the boards that are empty there, whose unplay ends, and the rest, which
//! give up a stone and go on. The search backtracks once no board goes on.
//!
//! The boards themselves are never changed. The search records the stones that the walk has taken from each pit, and a
//! board is empty at a pit if it began with exactly that many there.
//!
//! Time is linear in the number of results plus the steps of all the unplays, but up to 64 boards take a step in one
//! operation. Memory is the batch, a bit set of it for each pit of the walk, and the walks in [`SeenWalks`].

mod batch;
mod ring;
mod seen_walks;
mod work_counter;
mod workers;

use std::ops::Range;

use self::batch::{Batch, Members, Split};
use self::seen_walks::SeenWalks;
use self::work_counter::WorkCounter;
pub(super) use self::workers::Workers;
use super::packed::{BitField, Packed, Packing};
use crate::error::Result;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits, Meter, Metered, Progress};
use crate::shape::Shape;

/// On a ring, laps are skipped once the mean pit holds this many stones. Before that, a step for 64 boards at once is
/// quicker.
const FEWEST_LAPS_TO_SKIP: u64 = 64;

/// Says which board an unplay started from. A listing uses that board's index in its layer, and a census needs only
/// `()`.
pub(crate) trait Tag: Copy + HeapSize + Send + Sync {
    fn of(index_in_layer: usize) -> Self;
}

impl Tag for () {
    fn of(_: usize) {}
}

impl Tag for usize {
    fn of(index_in_layer: usize) -> Self {
        index_in_layer
    }
}

/// Receives the results of unplays. Each pair of a board and its result comes once.
pub(crate) trait Sink<P, T>: Send + Sync {
    /// Takes `boards`, which have `stones` each. They all come from unplays along one walk, which ended in `pit`.
    fn accept(&mut self, stones: u64, pit: usize, boards: &[(P, T)], walk: impl FnOnce() -> Walk);
}

/// A frame of the depth-first search: one vertex of the walk so far. Its *depth* is its index in the walk.
struct Frame {
    vertex: usize,
    /// The range of [`Sweep::stack`] that lists the boards whose unplays got this far.
    boards: Range<usize>,
    /// The number of Rumas entered so far, which is the number of stones that an unplay would add.
    rumas: u64,
    /// The rule forbids the walk to return to any vertex that it visited at the depth `barred_from` or later.
    barred_from: usize,
    /// How many of the edges into this vertex the search has tried.
    tried: usize,
    /// The depth of the walk's previous visit to this vertex, to restore on backtracking.
    earlier_depth: Option<usize>,
    /// The value of [`Sweep::endings`] when the walk got here.
    endings_before: u64,
}

impl HeapSize for Frame {}

impl Frame {
    fn new(vertex: usize, boards: Range<usize>, rumas: u64, barred_from: usize) -> Self {
        Self { vertex, boards, rumas, barred_from, tried: 0, earlier_depth: None, endings_before: 0 }
    }
}

/// One thread's working space.
struct Sweep<P, T> {
    shape: Shape,
    fields: Vec<BitField>,
    bound: u64,
    /// The stones on each board of the batch.
    stones: u64,
    /// Whether some unplay is known to pass the bound on stones. Until one is found, walks are followed beyond the
    /// bound to look for one.
    is_cut_short: bool,
    batch: Batch<P>,
    /// The index of the batch's first board in its layer.
    first_index: usize,
    /// Subsets of the batch, one after another: first the whole batch, and then the boards that went on from each pit
    /// of the walk.
    stack: Metered<Vec<Members>>,
    /// The boards whose unplay ends at the latest step.
    ended: Metered<Vec<Members>>,
    /// The boards that those unplays produce.
    results: Metered<Vec<(P, T)>>,
    walk: Metered<Vec<Frame>>,
    /// The stones that the walk so far has taken from each pit.
    taken: P,
    /// For each vertex, the depth of the walk's latest visit to it.
    depth_of: Vec<Option<usize>>,
    /// `None` if the shape is acyclic and its Rumas are sinks. There, two walks that take the same stones can differ
    /// only in their Ruma, which `step_to` checks directly.
    seen_walks: Option<SeenWalks<P>>,
    /// How many times a walk has found some board empty, or has been dropped for an equal one that may have.
    endings: u64,
    work_counter: WorkCounter,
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
            first_index: 0,
            stack: limits.hold(Vec::new()),
            results: limits.hold(Vec::new()),
            ended: limits.hold(Vec::new()),
            walk: limits.hold(Vec::new()),
            depth_of: vec![None; shape.vertex_count()],
            seen_walks: (!shape.playable().is_acyclic_with_sink_rumas()).then(|| SeenWalks::new(limits)),
            endings: 0,
            work_counter: WorkCounter::new(shape, &empty, limits),
            taken: empty,
        }
    }

    /// Starts a batch of the boards at these indices of a layer, which have `stones` each. Returns the slots that the
    /// caller must fill with them.
    fn new_batch(&mut self, indices: Range<usize>, stones: u64) -> &mut [P] {
        self.stones = stones;
        self.first_index = indices.start;
        if let Some(seen_walks) = &mut self.seen_walks {
            seen_walks.clear();
        }
        self.batch.reset(indices.len())
    }

    fn unplay_batch(
        &mut self,
        sink: &mut impl Sink<P, T>,
        meter: &mut Meter,
        progress: &impl Fn() -> Progress,
    ) -> Result<()> {
        let shape = self.shape.clone();
        let playable = shape.playable();
        if let Some(ring) = shape.as_ring()
            && self.stones / shape.pit_count() as u64 >= FEWEST_LAPS_TO_SKIP
        {
            return self.unplay_on_a_ring(ring, sink, meter, progress);
        }
        self.stack.clear();
        self.stack.extend(self.batch.all());
        let whole_batch = 0..self.stack.len();
        for ruma in playable.rumas() {
            self.push_frame(Frame::new(ruma, whole_batch.clone(), 1, 0));
            while let Some(frame) = self.walk.items_mut().last_mut() {
                let work = 64 + 16 * (frame.boards.len() + self.taken.as_ref().len());
                let next = playable.before(frame.vertex).nth(frame.tried);
                frame.tried += 1;
                match next {
                    Some(next) => self.step_to(next, sink),
                    None => self.backtrack(),
                }
                meter.tick((work + self.walk.len()) as u64, progress)?;
                self.work_counter.report_if_due(progress)?;
            }
        }
        self.work_counter.report();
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
            if !self.circles_in_vain(next) {
                self.push_frame(Frame::new(next, boards, rumas + 1, barred_from));
            }
            return;
        }
        // If a pit has edges to several sink Rumas, unplays from any of them have the same results. So follow only the
        // first.
        if steps == 1 && self.seen_walks.is_none() && self.first_ruma_after(next) != Some(from.vertex) {
            return;
        }

        let Split { equal: ended, others: kept } = self.split(boards.clone(), self.fields[next]);
        // A race must not count steps beyond the bound, since whether they are taken depends on which batches this
        // thread has had.
        if !self.passes_the_bound(rumas) {
            self.work_counter.add_step(boards.len());
        }
        if ended > 0 {
            self.endings += 1;
            self.end_at(next, ended, rumas, sink);
        }
        if kept > 0 {
            self.push_frame(Frame::new(next, boards.end..boards.end + kept, rumas, barred_from));
        }
    }

    /// Whether a step to this Ruma closes a loop of Rumas alone, every other way out of which has been tried and has ended
    /// no unplay. Another turn round it would take no stone from any pit, and so would fare no better. A loop whose
    /// edge is not the last to be tried is simply followed.
    fn circles_in_vain(&self, ruma: usize) -> bool {
        let Some(depth) = self.depth_of[ruma] else { return false };
        let has_no_way_out = |frame: &Frame| {
            self.shape.is_ruma(frame.vertex)
                && frame.tried == self.shape.playable().before(frame.vertex).len()
        };
        self.walk[depth].endings_before == self.endings && self.walk[depth..].iter().all(has_no_way_out)
    }

    fn first_ruma_after(&self, pit: usize) -> Option<usize> {
        self.shape.playable().after(pit).find(|&vertex| self.shape.is_ruma(vertex))
    }

    /// Splits a subset of the batch at the pit with this `field`. The boards that the walk finds empty there go to
    /// `ended`, and the rest go on top of the stack.
    fn split(&mut self, boards: Range<usize>, field: BitField) -> Split {
        grow_to(&mut self.stack, boards.end + boards.len(), Members::default);
        grow_to(&mut self.ended, boards.len(), Members::default);
        let (below, above) = self.stack.items_mut().split_at_mut(boards.end);
        let taken = field.stones(self.taken.as_ref());
        self.batch.split(&below[boards], field, taken, self.ended.items_mut(), above)
    }

    /// Ends the unplay in `pit` for the boards in `ended[..entries]`, and passes the results to the sink.
    fn end_at(&mut self, pit: usize, entries: usize, rumas: u64, sink: &mut impl Sink<P, T>) {
        let steps = self.walk.len();
        if self.seen_walks.as_mut().is_some_and(|seen_walks| !seen_walks.is_new_end(pit, steps, &self.taken))
        {
            return;
        }
        if self.passes_the_bound(rumas) {
            self.is_cut_short = true;
            return;
        }
        let count = self.make_results(entries, self.fields[pit], steps as u64);
        self.work_counter.add_results(count);
        let onwards = self.walk.iter().rev().map(|frame| frame.vertex);
        sink.accept(self.stones + rumas, pit, &self.results[..count], || {
            Walk::through([pit].into_iter().chain(onwards))
        });
    }

    /// Writes the results for the boards in `ended[..entries]` to `results`, and returns how many there are.
    ///
    /// The unplay makes the same change to every board: it puts `steps` stones in `field`, and removes those in
    /// `taken`. Every field of a result is within its capacity, so the change can be added a whole word at a time.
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
        let first_index = self.first_index;
        let mut slots = self.results.items_mut().iter_mut();
        for members in ended {
            members.for_each(|index| {
                if let Some((result, tag)) = slots.next() {
                    result.set_to_sum(&boards[index], &change);
                    *tag = T::of(first_index.wrapping_add(index));
                }
            });
        }
        count
    }

    fn passes_the_bound(&self, rumas: u64) -> bool {
        rumas > self.bound - self.stones
    }

    /// Extends the walk by one vertex, unless going on from there could give no new result.
    fn push_frame(&mut self, mut frame: Frame) {
        let playable = self.shape.playable();
        let Frame { vertex, barred_from, rumas, .. } = frame;
        if playable.before(vertex).len() == 0 || (self.is_cut_short && self.passes_the_bound(rumas)) {
            return;
        }
        let depth = self.walk.len();
        frame.earlier_depth = self.depth_of[vertex].replace(depth);
        frame.endings_before = self.endings;
        self.walk.push(frame);
        if let Some(&field) = self.fields.get(vertex) {
            self.taken.add(field, 1);
        }

        let Some(seen_walks) = &mut self.seen_walks else { return };
        // Walks are followed backwards, so two different ones can only merge at a vertex with at least two edges out.
        if playable.after(vertex).len() > 1 {
            let barred = self.walk[barred_from..depth].iter().map(|frame| frame.vertex).collect();
            if !seen_walks.is_new_start(vertex, depth, &self.taken, barred) {
                self.endings += 1;
                self.backtrack();
            }
        }
    }

    fn backtrack(&mut self) {
        let Some(frame) = self.walk.pop() else { return };
        self.depth_of[frame.vertex] = frame.earlier_depth;
        if let Some(&field) = self.fields.get(frame.vertex) {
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
