//! Applies one step to a sorted list of states, by running sums.
//!
//! A step, as `steps` explains, shares the outflow of one pit, the *source*, between an edge to a *target* and a
//! *remainder* for the source's later edges. The lowest two fields of each key hold the target and the source.
//!
//! States that agree in all but the two lowest fields are a *group*, and are adjacent in the list. Take an old
//! state whose target has `t` so far and whose source sends out `c`. For each remainder `r` from 0 to `c`, it adds
//! its count to the new state `(t + c - r, r)`. So the count of the new state `(s - r, r)` is the sum over the old
//! states with `t + c = s` and `c ≥ r`.
//!
//! We therefore let `r` fall, and keep a *running count* for each sum `s`. An old state joins its running count
//! when `r` comes down to its `c`. Here is a group of three old states:
//!
//! | Old state | `t` | `c` | `s` | Count |
//! | --- | --- | --- | --- | --- |
//! | A | 0 | 2 | 2 | 5 |
//! | B | 1 | 1 | 2 | 7 |
//! | C | 0 | 1 | 1 | 3 |
//!
//! | `r` | Joins | Running count for `s = 2` | For `s = 1` | New states, with their counts |
//! | --- | --- | --- | --- | --- |
//! | 2 | A | 5 | 0 | `(0, 2)`: 5 |
//! | 1 | B, C | 12 | 3 | `(1, 1)`: 12, `(0, 1)`: 3 |
//! | 0 | | 12 | 3 | `(2, 0)`: 12, `(1, 0)`: 3 |
//!
//! Marks add one more event. Each sum really has four running counts, one for each pair of new marks. As `r` falls,
//! the flow `c - r` on the edge rises, and at some point it meets the edge's threshold. The old state then moves to
//! the running count for its new marks, or leaves if a watched side now carries its circulation. Suppose that the
//! edge above ends a side, with the threshold 2, and that the source is marked in A. Then A leaves at `r = 0`, and
//! the new state `(2, 0)` gets only 7.
//!
//! A step may have two *phases*, which are ranges of `r` with different rules for the marks, because a large
//! remainder meets the threshold of the next edge. Each phase starts from running counts of 0, and at its first `r`
//! catches up on all the events that are due.
//!
//! So a phase costs a few additions for each old state, and a look at each pair of `s` and `r`. If the step
//! finishes its target, each new state goes to the *bucket* for the target's value. Within a bucket the states come
//! out in decreasing order, with no sorting or hashing.

use std::ops::Range;

use super::capacity::Capacity;
use super::states::{Counter, Field, State, States};
use super::steps::{MarkPair, Phase, Step};
use crate::error::Result;
use crate::limits::{Charge, Limits, Meter, Progress};

/// The time to write the new states of one sum, and to pass one outflow, in rough nanoseconds.
const WORK_PER_SUM: u64 = 20;
const WORK_PER_OUTFLOW: u64 = 10;

/// A list this short is copied without a look at the memory limit.
const FEW_STATES: usize = 1 << 10;

/// The new states of a step, in a list for each value of the finished target's field. If the step finishes no target,
/// they are all in bucket 0.
pub(super) struct Buckets<T> {
    pub(super) lists: Vec<States<T>>,
    /// The numbers of the lists that are not empty.
    pub(super) used: Vec<usize>,
    charge: Charge,
}

impl<T: Counter> Buckets<T> {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { lists: Vec::new(), used: Vec::new(), charge: limits.charge(0) }
    }

    /// Makes sure that there is a list for each value that a group with this largest sum can give the target.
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

/// An old state, with one of the outflows that its source may have.
struct Outflow {
    /// The outflow, which is `c` above.
    sent: usize,
    /// The outflow plus what the target has so far, which is `s` above.
    sum: usize,
    /// The old state's marks.
    marks: MarkPair,
    /// The old state's index in its group.
    state: usize,
}

/// The working space of one thread.
pub(super) struct Splitter<'a, T> {
    /// The outflows of the present group, the largest first.
    outflows: Vec<Outflow>,
    /// The running counts, by sum and by new marks. They are all 0 between phases.
    running: Vec<[T; 4]>,
    charge: Charge,
    meter: Meter,
    progress: &'a (dyn Fn() -> Progress + Sync),
}

impl<'a, T: Counter> Splitter<'a, T> {
    pub(super) fn new(limits: &Limits, progress: &'a (dyn Fn() -> Progress + Sync)) -> Self {
        Self {
            outflows: Vec::new(),
            running: Vec::new(),
            charge: limits.charge(0),
            meter: limits.meter(),
            progress,
        }
    }

    /// Adds the new states to `buckets`. It leaves out those whose target and remainder together have more than
    /// `most_inflow`.
    pub(super) fn apply(
        &mut self,
        step: &Step,
        states: &[State<T>],
        most_inflow: usize,
        buckets: &mut Buckets<T>,
    ) -> Result<()> {
        let bits_read = step.bits_read();
        let new_bits = step.new_field().bits;
        let most_inflow = most_inflow.min(step.target_after.most() + step.remainder_after.most());
        let allowed = Allowed::after(step);
        for group in states.chunk_by(|first, second| first.key >> bits_read == second.key >> bits_read) {
            self.reserve(2 * group.len(), 0)?;
            let Some(largest_sum) = self.list_outflows(step, group, most_inflow) else { continue };
            self.reserve(0, largest_sum + 1)?;
            buckets.prepare(step, largest_sum, self.meter.limits());
            let mut output =
                Output { step, allowed: &allowed, others: group[0].key >> bits_read << new_bits, buckets };
            for phase in &step.phases {
                self.meter.tick(WORK_PER_OUTFLOW * self.outflows.len() as u64, self.progress)?;
                self.run_phase(phase, group, &mut output)?;
            }
        }
        Ok(())
    }

    /// Moves the states of a list to a new one with no spare capacity. Both lists take memory for a moment.
    pub(super) fn take_all(&self, list: &mut States<T>) -> Result<States<T>> {
        self.check_memory_to_copy(list)?;
        Ok(self.meter.limits().hold(list.take_first(list.len())))
    }

    #[inline]
    pub(super) fn check_memory_to_copy(&self, states: &[State<T>]) -> Result<()> {
        if states.len() <= FEW_STATES {
            return Ok(());
        }
        self.meter.limits().poll_for(size_of_val(states), self.progress)
    }

    /// Fills `self.outflows` for a group, and returns the largest sum, unless all are over `most_inflow`.
    ///
    /// The group is in decreasing order of the source, and a larger inflow has larger outflows, so no sorting is
    /// needed.
    #[inline]
    fn list_outflows(&mut self, step: &Step, group: &[State<T>], most_inflow: usize) -> Option<usize> {
        let source_of = |state: &State<T>| step.source.unpack(state.key >> step.target.bits);
        self.outflows.clear();
        let mut largest_sum = None;
        let mut first = 0;
        for alike in group.chunk_by(|first, second| source_of(first).0 == source_of(second).0) {
            for sent in may_send(source_of(&alike[0]).0, step.distance).rev() {
                for (offset, state) in alike.iter().enumerate() {
                    let (in_target, is_target_marked) = step.target.unpack(state.key);
                    let marks = u8::from(is_target_marked) + 2 * u8::from(source_of(state).1);
                    let sum = in_target + sent;
                    if sum <= most_inflow {
                        largest_sum = largest_sum.max(Some(sum));
                        self.outflows.push(Outflow { sent, sum, marks, state: first + offset });
                    }
                }
            }
            first += alike.len();
        }
        largest_sum
    }

    /// Enlarges the working space. On a narrow row one group can take most of the memory, so this checks the limit
    /// first.
    #[inline]
    fn reserve(&mut self, outflows: usize, sums: usize) -> Result<()> {
        if outflows <= self.outflows.capacity() && sums <= self.running.len() {
            return Ok(());
        }
        let outflows = outflows.max(self.outflows.capacity());
        let sums = sums.max(self.running.len());
        self.charge.set(outflows * size_of::<Outflow>() + 2 * sums * size_of::<[T; 4]>());
        self.meter.limits().poll(self.progress)?;
        self.outflows.reserve_exact(outflows - self.outflows.len());
        self.running.resize_with(sums, Default::default);
        Ok(())
    }

    /// Lets the remainder fall through one phase, as in the second table above, and writes the new states.
    #[inline]
    fn run_phase(&mut self, phase: &Phase, group: &[State<T>], output: &mut Output<T>) -> Result<()> {
        let Self { outflows, running, meter, progress, .. } = self;
        let step = output.step;
        // `remainders[0]` is the bound without a mark. By `Capacity::while_unfinished`, the bound with a mark is no
        // larger. If the step has no remainder, it allows only 0.
        let end = phase.remainders.end.min(outflows[0].sent + 1).min(output.allowed.remainders[0]);
        // Both events come in order of decreasing outflow. These are the outflows that still wait for each.
        let mut joining = &outflows[..];
        let mut reaching_threshold = &outflows[..];
        // The running counts outside `least_sum..end_of_sums` are 0.
        let mut least_sum = usize::MAX;
        let mut end_of_sums = 0;
        for remainder in (phase.remainders.start..end).rev() {
            // 1. The old states that can leave this remainder join. Each joins as if its flow were below the threshold.
            while let [old, later @ ..] = joining
                && old.sent >= remainder
            {
                joining = later;
                if let Some(marks) = phase.below_threshold[usize::from(old.marks)] {
                    running[old.sum][usize::from(marks)].add(&group[old.state].count);
                    least_sum = least_sum.min(old.sum);
                    end_of_sums = end_of_sums.max(old.sum + 1);
                }
            }
            // 2. Those whose flow on the edge has met the threshold change their marks, or leave.
            while let [old, later @ ..] = reaching_threshold
                && old.sent >= remainder.saturating_add(step.threshold)
            {
                reaching_threshold = later;
                let before = phase.below_threshold[usize::from(old.marks)];
                let after = phase.at_threshold[usize::from(old.marks)];
                // More flow never makes a forbidden state allowed. So if `before` is `None`, then `after` is too.
                if let Some(marks) = before.filter(|_| after != before) {
                    running[old.sum][usize::from(marks)].subtract(&group[old.state].count);
                    if let Some(marks) = after {
                        running[old.sum][usize::from(marks)].add(&group[old.state].count);
                    }
                }
            }
            // 3. Each running count is now that of a new state. The target gets all of the sum but the remainder.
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

/// The outflows of a source whose field holds `amount`. See [`Step::distance`].
///
/// The inflow fixes the outflow, unless it is a multiple of the distance `d`. Then the pit may have started with 0
/// stones or with `d`, and in the second case it is played once more.
#[inline]
fn may_send(amount: usize, distance: Option<usize>) -> Range<usize> {
    match distance {
        Some(distance) => amount + amount.div_ceil(distance)..amount + amount / distance + 2,
        None => amount..amount + 1,
    }
}

/// The bounds after a step. An amount must be less than entry 0 of its pair if it is unmarked, or than entry 1 if
/// it is marked.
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
    /// The fields that the whole group shares, shifted to where they stand in the new keys.
    others: u64,
    buckets: &'a mut Buckets<T>,
}

impl<T: Counter> Output<'_, T> {
    /// Writes up to four new states, one for each pair of marks, in decreasing order.
    #[inline]
    fn put(&mut self, in_target: usize, remainder: usize, by_marks: &[T; 4]) {
        for remainder_mark in [1, 0] {
            if remainder >= self.allowed.remainders[remainder_mark] {
                continue;
            }
            for target_mark in [1, 0] {
                let count = &by_marks[target_mark + 2 * remainder_mark];
                if count.is_zero() || in_target >= self.allowed.targets[target_mark] {
                    continue;
                }
                let target = Field::pack(in_target, target_mark == 1);
                let (bucket, new_field) = match self.step.finishes_target {
                    true => (target as usize, Field::pack(remainder, remainder_mark == 1)),
                    false => (0, target),
                };
                self.buckets.push(bucket, State { key: self.others | new_field, count: count.clone() });
            }
        }
    }
}
