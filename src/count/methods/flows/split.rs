//! One step, for a list of states.
//!
//! States that agree in all but the two lowest fields are a *group*, and stand together. A step keeps the sum of what
//! the target has and the source sends out. So a group needs one running count for each such sum, as the remainder
//! falls: an old state joins when the remainder comes down to what its source sends, and moves or leaves when the edge
//! comes to carry a turn. Each old state and each new one thus costs a few additions, and nothing is sorted or hashed.

use std::ops::Range;

use super::capacity::Capacity;
use super::states::{Field, State, States, Tally};
use super::steps::{MarkPair, Phase, Step};
use crate::error::Result;
use crate::limits::{Charge, Limits, Meter, Progress};

/// In rough nanoseconds.
const WORK_PER_SUM: u64 = 20;
const WORK_PER_SENDING: u64 = 10;

const FEW_STATES: usize = 1 << 10;

/// New states, by the packed amount and mark of the pit that was finished. If none was, they are all in bucket 0.
pub(super) struct Buckets<T> {
    pub(super) lists: Vec<States<T>>,
    /// Those that are not empty.
    pub(super) used: Vec<usize>,
    charge: Charge,
}

impl<T: Tally> Buckets<T> {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { lists: Vec::new(), used: Vec::new(), charge: limits.charge(0) }
    }

    /// Makes sure of the buckets for this step, if no sum is larger than this.
    #[inline]
    fn prepare(&mut self, step: &Step, largest_sum: usize, limits: &Limits) {
        let largest_amount = if step.finishes_target { largest_sum.min(step.target_after.most()) } else { 0 };
        let last_bucket = Field::pack(largest_amount, true) as usize;
        if last_bucket >= self.lists.len() {
            self.lists.resize_with(last_bucket + 1, || limits.hold(Vec::new()));
            self.charge.set(self.lists.capacity() * size_of::<States<T>>());
        }
    }

    #[inline]
    fn push(&mut self, bucket: usize, state: State<T>) {
        let list = &mut self.lists[bucket];
        if list.is_empty() {
            self.used.push(bucket);
        }
        list.push(state);
    }
}

/// An old state, with one amount that its source may send out.
struct Sending {
    sent: usize,
    /// With what the target has.
    sum: usize,
    marks: MarkPair,
    /// Its number in the group.
    state: usize,
}

/// The working space of one thread.
pub(super) struct Splitter<'a, T> {
    /// Of the present group, the most that is sent first.
    sendings: Vec<Sending>,
    /// The running counts, by sum and by new marks. They are all 0 between phases.
    running: Vec<[T; 4]>,
    charge: Charge,
    meter: Meter,
    progress: &'a (dyn Fn() -> Progress + Sync),
}

impl<'a, T: Tally> Splitter<'a, T> {
    pub(super) fn new(limits: &Limits, progress: &'a (dyn Fn() -> Progress + Sync)) -> Self {
        Self {
            sendings: Vec::new(),
            running: Vec::new(),
            charge: limits.charge(0),
            meter: limits.meter(),
            progress,
        }
    }

    /// Adds the new states to `buckets`, but for those that put more than `room` into the next row.
    pub(super) fn apply(
        &mut self,
        step: &Step,
        states: &[State<T>],
        room: usize,
        buckets: &mut Buckets<T>,
    ) -> Result<()> {
        let bits_read = step.bits_read();
        let new_bits = step.new_field().bits;
        let room = room.min(step.target_after.most() + step.remainder_after.most());
        let allowed = Allowed::after(step);
        for group in states.chunk_by(|first, second| first.key >> bits_read == second.key >> bits_read) {
            self.make_room(2 * group.len(), 0)?;
            let Some(largest_sum) = self.list_sendings(step, group, room) else { continue };
            self.make_room(0, largest_sum + 1)?;
            buckets.prepare(step, largest_sum, self.meter.limits());
            let mut output =
                Output { step, allowed: &allowed, others: group[0].key >> bits_read << new_bits, buckets };
            for phase in &step.phases {
                self.meter.tick(WORK_PER_SENDING * self.sendings.len() as u64, self.progress)?;
                self.run_phase(phase, group, &mut output)?;
            }
        }
        Ok(())
    }

    /// Moves the states of a list to a new one that has no room to spare. Both are held for a moment.
    pub(super) fn take_all(&self, list: &mut States<T>) -> Result<States<T>> {
        self.ask_for_a_copy_of(list)?;
        Ok(self.meter.limits().hold(list.take_first(list.len())))
    }

    #[inline]
    pub(super) fn ask_for_a_copy_of(&self, states: &[State<T>]) -> Result<()> {
        if states.len() <= FEW_STATES {
            return Ok(());
        }
        self.meter.limits().poll_for(size_of_val(states), self.progress)
    }

    /// Gives the largest sum, if any is within `room`.
    #[inline]
    fn list_sendings(&mut self, step: &Step, group: &[State<T>], room: usize) -> Option<usize> {
        let source_of = |state: &State<T>| step.source.unpack(state.key >> step.target.bits);
        self.sendings.clear();
        let mut largest_sum = None;
        let mut first = 0;
        for alike in group.chunk_by(|first, second| source_of(first).0 == source_of(second).0) {
            for sent in may_send(source_of(&alike[0]).0, step.distance).rev() {
                for (offset, state) in alike.iter().enumerate() {
                    let (in_target, is_target_marked) = step.target.unpack(state.key);
                    let marks = u8::from(is_target_marked) + 2 * u8::from(source_of(state).1);
                    let sum = in_target + sent;
                    if sum <= room {
                        largest_sum = largest_sum.max(Some(sum));
                        self.sendings.push(Sending { sent, sum, marks, state: first + offset });
                    }
                }
            }
            first += alike.len();
        }
        largest_sum
    }

    /// A narrow row is one group, which can be most of the memory. So the limits are asked first.
    #[inline]
    fn make_room(&mut self, sendings: usize, sums: usize) -> Result<()> {
        if sendings <= self.sendings.capacity() && sums <= self.running.len() {
            return Ok(());
        }
        let sendings = sendings.max(self.sendings.capacity());
        let sums = sums.max(self.running.len());
        self.charge.set(sendings * size_of::<Sending>() + 2 * sums * size_of::<[T; 4]>());
        self.meter.limits().poll(self.progress)?;
        self.sendings.reserve_exact(sendings - self.sendings.len());
        self.running.resize_with(sums, Default::default);
        Ok(())
    }

    #[inline]
    fn run_phase(&mut self, phase: &Phase, group: &[State<T>], output: &mut Output<T>) -> Result<()> {
        let Self { sendings, running, meter, progress, .. } = self;
        let step = output.step;
        let end = phase.remainders.end.min(sendings[0].sent + 1).min(output.allowed.remainders[0]);
        let mut joining = &sendings[..];
        let mut turning = &sendings[..];
        let mut least_sum = usize::MAX;
        let mut end_of_sums = 0;
        for remainder in (phase.remainders.start..end).rev() {
            while let [old, later @ ..] = joining
                && old.sent >= remainder
            {
                joining = later;
                if let Some(marks) = phase.under_a_turn[usize::from(old.marks)] {
                    running[old.sum][usize::from(marks)].add(&group[old.state].flows);
                    least_sum = least_sum.min(old.sum);
                    end_of_sums = end_of_sums.max(old.sum + 1);
                }
            }
            while let [old, later @ ..] = turning
                && old.sent >= remainder.saturating_add(step.turn)
            {
                turning = later;
                let before = phase.under_a_turn[usize::from(old.marks)];
                let after = phase.with_a_turn[usize::from(old.marks)];
                if let Some(marks) = before.filter(|_| after != before) {
                    running[old.sum][usize::from(marks)].subtract(&group[old.state].flows);
                    if let Some(marks) = after {
                        running[old.sum][usize::from(marks)].add(&group[old.state].flows);
                    }
                }
            }
            let sums = least_sum..end_of_sums.min(remainder + output.allowed.most_in_target + 1);
            meter.tick(WORK_PER_SUM * (sums.len() as u64 + 1), *progress)?;
            for sum in sums.rev() {
                output.put(sum - remainder, remainder, &running[sum]);
            }
        }
        if least_sum < end_of_sums {
            running[least_sum..end_of_sums].fill_with(Default::default);
        }
        Ok(())
    }
}

/// A pit that takes in a multiple of its distance may be empty or full, and a full one sends out one more.
#[inline]
fn may_send(amount: usize, distance: Option<usize>) -> Range<usize> {
    match distance {
        Some(distance) => amount + amount.div_ceil(distance)..amount + amount / distance + 2,
        None => amount..amount + 1,
    }
}

/// The capacities after a step, as the first amounts that are too large, unmarked and marked.
struct Allowed {
    targets: [usize; 2],
    remainders: [usize; 2],
    most_in_target: usize,
}

impl Allowed {
    fn after(step: &Step) -> Self {
        let ends = |capacity: Capacity| [false, true].map(|is_marked| capacity.amounts(is_marked).end);
        Self {
            targets: ends(step.target_after),
            remainders: ends(step.remainder_after),
            most_in_target: step.target_after.most(),
        }
    }
}

/// Where the new states of one group go.
struct Output<'a, T> {
    step: &'a Step,
    allowed: &'a Allowed,
    /// The fields that the group shares, in their new places.
    others: u64,
    buckets: &'a mut Buckets<T>,
}

impl<T: Tally> Output<'_, T> {
    #[inline]
    fn put(&mut self, in_target: usize, remainder: usize, by_marks: &[T; 4]) {
        for remainder_mark in [1, 0] {
            if remainder >= self.allowed.remainders[remainder_mark] {
                continue;
            }
            for target_mark in [1, 0] {
                let flows = &by_marks[target_mark + 2 * remainder_mark];
                if flows.is_zero() || in_target >= self.allowed.targets[target_mark] {
                    continue;
                }
                let target = Field::pack(in_target, target_mark == 1);
                let (bucket, new_field) = match self.step.finishes_target {
                    true => (target as usize, Field::pack(remainder, remainder_mark == 1)),
                    false => (0, target),
                };
                self.buckets.push(bucket, State { key: self.others | new_field, flows: flows.clone() });
            }
        }
    }
}
