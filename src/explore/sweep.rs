//! All the unplays of a batch of boards at once.
//!
//! The rule depends on the walk alone, so one depth-first search over walks serves the whole batch.
//! At each pit the batch splits, without a branch, into the boards that are empty there, whose
//! unplay ends, and the rest, which give up a stone and go on.

use hashbrown::HashSet;

use super::packing::{Field, Packed, Packing};
use crate::error::Result;
use crate::game::Walk;
use crate::limits::Meter;
use crate::shape::Shape;

/// What travels with a board to say where it came from.
pub(super) trait Tag: Copy + Send + Sync {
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
pub(super) trait Sink<P, T>: Send + Sync {
    /// These boards, with `stones` each, come from unplays along one walk.
    fn accept(&mut self, stones: u64, boards: &[(P, T)], walk: impl FnOnce() -> Walk);
    fn footprint(&self) -> usize;
}

/// One vertex of the walk so far.
struct Frame {
    vertex: usize,
    /// The boards that got this far, in [`Sweep::stack`].
    boards: std::ops::Range<usize>,
    /// How many of the ways on have been tried.
    tried: usize,
    rumas: u64,
    /// The vertices of the frames from this one on may not be entered again.
    barred_from: usize,
    earlier_depth: Option<usize>,
}

/// One thread's working space.
pub(super) struct Sweep<P, T> {
    shape: Shape,
    fields: Vec<Field>,
    bound: u64,
    /// Whether an unplay is known to pass the bound. Until then, walks are followed past it to see.
    pub(super) is_cut_short: bool,
    stack: Vec<(P, T)>,
    ended: Vec<(P, T)>,
    frames: Vec<Frame>,
    /// The depth of the latest frame at each vertex.
    depth_of: Vec<Option<usize>>,
    /// Absent where no two walks take the same stones.
    repeats: Option<Repeats<P>>,
    empty: P,
    board_bytes: usize,
}

/// Recognises walks that take the same stones as earlier ones did.
struct Repeats<P> {
    taken: P,
    /// The last vertex, the steps and the stones taken, of each unplay so far.
    ended: HashSet<(usize, usize, P)>,
    /// The same and the barred vertices, of each walk that went on.
    continued: HashSet<(usize, usize, P, Vec<usize>)>,
    bytes: usize,
}

impl<P: Packed, T: Tag> Sweep<P, T> {
    pub(super) fn new(shape: &Shape, packing: &Packing, bound: u64) -> Self {
        let playable = shape.playable();
        let empty = P::empty(packing.words);
        let repeats =
            || Repeats { taken: empty.clone(), ended: HashSet::new(), continued: HashSet::new(), bytes: 0 };
        Self {
            shape: shape.clone(),
            fields: packing.fields.clone(),
            bound,
            is_cut_short: shape.is_infinite(),
            stack: Vec::new(),
            ended: Vec::new(),
            frames: Vec::new(),
            depth_of: vec![None; shape.vertex_count()],
            repeats: (!playable.is_plain()).then(repeats),
            board_bytes: packing.footprint::<P>() + size_of::<T>(),
            empty,
        }
    }

    /// Where the caller puts the boards to unplay.
    pub(super) fn batch(&mut self, length: usize) -> &mut [(P, T)] {
        self.make_room(length, length);
        &mut self.stack[..length]
    }

    /// Unplays the batch, whose boards have `stones` each. When the meter is due, `look` is told the bytes in use.
    pub(super) fn run(
        &mut self,
        length: usize,
        stones: u64,
        sink: &mut impl Sink<P, T>,
        meter: &mut Meter,
        look: impl Fn(usize) -> Result<()>,
    ) -> Result<()> {
        if let Some(repeats) = &mut self.repeats {
            repeats.ended.clear();
            repeats.continued.clear();
            repeats.bytes = 0;
        }
        let shape = self.shape.clone();
        let playable = shape.playable();
        for ruma in playable.rumas() {
            self.push(ruma, 0..length, 1, 0, stones);
            while let Some(frame) = self.frames.last_mut() {
                frame.tried += 1;
                let work = 64 + frame.boards.len() * self.board_bytes / 4;
                match playable.before(frame.vertex).nth(frame.tried - 1) {
                    Some(next) => self.step(&shape, next, stones, sink),
                    None => self.pop(),
                }
                if meter.is_due((work + self.frames.len()) as u64) {
                    look(self.footprint() + sink.footprint())?;
                }
            }
        }
        look(self.footprint() + sink.footprint())
    }

    fn step(&mut self, shape: &Shape, next: usize, stones: u64, sink: &mut impl Sink<P, T>) {
        let steps = self.frames.len();
        let from = &self.frames[steps - 1];
        let (boards, rumas) = (from.boards.clone(), from.rumas);
        let forgets = shape.forgets(from.vertex, next);
        let barred_from = if forgets { steps } else { from.barred_from };
        if self.depth_of[next].is_some_and(|depth| depth >= barred_from) {
            return;
        }
        if shape.is_ruma(next) {
            return self.push(next, boards, rumas + 1, barred_from, stones);
        }
        // Steps from one pit to several sink Rumas all do the same, so the first stands for them.
        let first_ruma = || shape.playable().after(next).find(|&vertex| shape.is_ruma(vertex));
        if steps == 1 && self.repeats.is_none() && first_ruma() != Some(from.vertex) {
            return;
        }

        let field = self.fields[next];
        let (ended, kept) = self.split(boards.clone(), field);
        if ended > 0
            && self.repeats.as_mut().is_none_or(|repeats| repeats.is_new_end(next, steps, self.board_bytes))
        {
            if rumas > self.bound - stones {
                self.is_cut_short = true;
            } else {
                self.ended[..ended].iter_mut().for_each(|(board, _)| board.add(field, steps as u64));
                let walk = || {
                    Walk::through(
                        [next].into_iter().chain(self.frames.iter().rev().map(|frame| frame.vertex)),
                    )
                };
                sink.accept(stones + rumas, &self.ended[..ended], walk);
            }
        }
        if kept > 0 {
            self.push(next, boards.end..boards.end + kept, rumas, barred_from, stones);
        }
    }

    /// Copies the boards that are empty at `field` to `ended`, and the rest, less a stone, to the top of the stack.
    #[inline(never)]
    fn split(&mut self, boards: std::ops::Range<usize>, field: Field) -> (usize, usize) {
        self.make_room(boards.end + boards.len(), boards.len());
        let (below, above) = self.stack.split_at_mut(boards.end);
        let (kept, ended) = (&mut above[..boards.len()], &mut self.ended[..boards.len()]);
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
        (ended_count, boards.len() - ended_count)
    }

    fn push(
        &mut self,
        vertex: usize,
        boards: std::ops::Range<usize>,
        rumas: u64,
        barred_from: usize,
        stones: u64,
    ) {
        let playable = self.shape.playable();
        if playable.before(vertex).len() == 0 || (self.is_cut_short && rumas > self.bound - stones) {
            return;
        }
        let depth = self.frames.len();
        let earlier_depth = self.depth_of[vertex].replace(depth);
        self.frames.push(Frame { vertex, boards, tried: 0, rumas, barred_from, earlier_depth });
        let Some(repeats) = &mut self.repeats else { return };
        if let Some(&field) = self.fields.get(vertex) {
            repeats.taken.add(field, 1);
        }
        // Two walks can only meet at a vertex with two edges out.
        if playable.after(vertex).len() > 1 {
            let mut barred: Vec<usize> =
                self.frames[barred_from..depth].iter().map(|frame| frame.vertex).collect();
            barred.sort_unstable();
            let bytes = 2 * (64 + self.board_bytes) + size_of_val(barred.as_slice());
            if repeats.continued.insert((vertex, depth, repeats.taken.clone(), barred)) {
                repeats.bytes += bytes;
            } else {
                self.pop();
            }
        }
    }

    fn pop(&mut self) {
        let Some(frame) = self.frames.pop() else { return };
        self.depth_of[frame.vertex] = frame.earlier_depth;
        if let (Some(repeats), Some(&field)) = (&mut self.repeats, self.fields.get(frame.vertex)) {
            repeats.taken.take_one(field);
        }
    }

    fn make_room(&mut self, stack: usize, ended: usize) {
        for (buffer, length) in [(&mut self.stack, stack), (&mut self.ended, ended)] {
            if buffer.len() < length {
                buffer.resize(length, (self.empty.clone(), T::of(0)));
            }
        }
    }

    fn footprint(&self) -> usize {
        let boards = (self.stack.capacity() + self.ended.capacity()) * self.board_bytes;
        boards
            + self.frames.capacity() * size_of::<Frame>()
            + self.repeats.as_ref().map_or(0, |repeats| repeats.bytes)
    }
}

impl<P: Packed> Repeats<P> {
    fn is_new_end(&mut self, pit: usize, steps: usize, board_bytes: usize) -> bool {
        let is_new = self.ended.insert((pit, steps, self.taken.clone()));
        self.bytes += usize::from(is_new) * 2 * (16 + board_bytes);
        is_new
    }
}
