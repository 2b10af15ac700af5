//! Cuts the passage from one row to the next into *steps*, which take the edges in order from one end of the row.
//!
//! A step is about one edge, from a *source* in the upper row to a *target* in the lower. Midway along the row, a
//! key has these fields, from the lowest bits up: what the target has received so far, the source, and the sources
//! still to come. The step reads the lowest two. It shares the source's outflow in every way between the edge and a
//! *remainder*, which is for the source's later edges. One field then replaces the two:
//!
//! - If the target has more edges in, then this was the source's last edge, since no edges cross. There is no remainder,
//!   and the new field is the target's.
//! - Otherwise the target is *finished*. Its field leaves the key, as `worker` describes, and the new field is the remainder.
//!
//! If the source has just one more edge, the whole remainder must take it. The same step then deals with that edge
//! too, and the new field is already that of the next target. So a grid needs only one step for each pit. In all,
//! an edge gets:
//!
//! | Among its source's edges, it is | Its step |
//! | --- | --- |
//! | the only one | has no remainder |
//! | followed by two or more | keeps the remainder in the source's field |
//! | followed by just one | sends the remainder along that next edge |
//! | the last of several | is not needed, unless the target is now finished and must be taken out of the key |
//!
//! The last target of the row is an exception. It is never finished, and so it is what remains in the key at the end.

use std::ops::Range;

use super::bounds::{FlowEdge, FlowRow};
use super::capacity::Capacity;
use super::circulation::{EdgeRule, Marks};
use super::states::{Field, MOST_KEY_BITS};
use crate::error::{Error, Result};
use crate::planar::Side;

/// The most edges between two rows. Each step is a recursive call, so this bounds the stack.
const MOST_EDGES: usize = 200;

pub(super) struct Step {
    pub(super) target: Field,
    pub(super) source: Field,
    /// At a source's first edge its field holds its inflow, and this is its distance, from which the outflow follows.
    /// At a later edge this is `None`, and the field holds the remainder of the outflow.
    pub(super) distance: Option<usize>,
    /// The edge's threshold.
    pub(super) threshold: usize,
    /// The ranges of remainders, the larger first.
    pub(super) phases: Vec<Phase>,
    /// The bounds on the target and on the remainder after the step. A state outside them is dropped.
    pub(super) target_after: Capacity,
    pub(super) remainder_after: Capacity,
    /// Whether the next edge of the row has another target.
    pub(super) finishes_target: bool,
}

/// Two marks as a number from 0 to 3. The target's counts 1. The source's, or after the step the remainder's, counts 2.
pub(super) type MarkPair = u8;

/// A range of remainders over which the marks change in the same way.
///
/// A step that deals with a second edge has two phases, as the remainder meets that edge's threshold or does not.
/// Any other step has one. Each table gives the new marks by the old, or `None` if a watched side would carry its
/// circulation.
pub(super) struct Phase {
    pub(super) remainders: Range<usize>,
    /// The table for a flow on the step's own edge that is below its threshold.
    pub(super) below_threshold: [Option<MarkPair>; 4],
    /// The table for a flow that is at the threshold or above it.
    pub(super) at_threshold: [Option<MarkPair>; 4],
}

/// Where the flow goes that does not take the edge.
#[derive(Clone, Copy)]
enum Remainder<'a> {
    /// There is none, because the edge is the source's only one.
    None,
    /// The remainder stays in the source, which has at least two more edges.
    Stays,
    /// The remainder takes the source's last edge, which is the first edge into the next target.
    Takes(&'a FlowEdge),
}

/// The steps that lead from one row to the next.
pub(super) struct RowSteps {
    pub(super) distance: usize,
    /// The number of pits in the row.
    pub(super) width: usize,
    /// A bound on the sum of the inflows of the next row.
    pub(super) most_inflow: usize,
    /// The estimated time for all the steps, in rough nanoseconds.
    pub(super) work: f64,
    pub(super) steps: Vec<Step>,
    /// The field of the last target. No step finishes it, so it is all that is left in the key at the end.
    pub(super) last: Field,
}

impl RowSteps {
    pub(super) fn new(row: &FlowRow, start: Side) -> Result<Self> {
        if row.edges.len() > MOST_EDGES {
            return Err(Error::too_large(format!(
                "the flows method takes up to {MOST_EDGES} edges between two rows"
            )));
        }
        let mut edges: Vec<&FlowEdge> = row.edges.iter().collect();
        if start == Side::Right {
            edges.reverse();
        }
        let last_target = edges[edges.len() - 1].to;
        let mut steps = Vec::new();
        for (number, &edge) in edges.iter().enumerate() {
            let before = number.checked_sub(1).map(|before| edges[before]);
            // How many more edges the source has: 0, 1, or 2 for any larger number.
            let later_exits =
                edges[number + 1..].iter().take(2).filter(|later| later.from == edge.from).count();
            let is_first_exit = before.is_none_or(|before| before.from != edge.from);
            let finishes_target = edges.get(number + 1).is_some_and(|next| next.to != edge.to);
            let capacity = row.below.pits[edge.to];
            let remainder = match later_exits {
                // The step before has dealt with this edge. If no other edge enters its target, that has yet to be
                // finished.
                0 if !is_first_exit => {
                    steps.extend(finishes_target.then(|| Step::only_finishing(capacity)));
                    continue;
                }
                0 => Remainder::None,
                1 => Remainder::Takes(edges[number + 1]),
                _ => Remainder::Stays,
            };
            let target_has_a_field = before.is_some_and(|before| before.to == edge.to);
            // After its first edge, the source's field holds the remainder, so its width comes from the bound on
            // outflows.
            let source = if is_first_exit { &row.entering } else { &row.leaving }.pits[edge.from];
            steps.push(Step {
                target: if target_has_a_field { Field::holding(capacity) } else { Field::NONE },
                source: Field::holding(source),
                distance: is_first_exit.then_some(row.distance),
                threshold: edge.rule.threshold,
                phases: phases(edge.rule, remainder),
                target_after: if finishes_target { capacity } else { capacity.while_unfinished() },
                remainder_after: match remainder {
                    Remainder::None => Capacity::NOTHING,
                    Remainder::Stays => row.leaving.pits[edge.from].while_unfinished(),
                    Remainder::Takes(last) => row.below.pits[last.to].while_unfinished(),
                },
                finishes_target,
            });
        }
        let row_steps = Self {
            distance: row.distance,
            width: row.entering.pits.len(),
            most_inflow: row.below.most_total(),
            work: row.work,
            steps,
            last: Field::holding(row.below.pits[last_target]),
        };
        row_steps.check_keys_fit(row)?;
        Ok(row_steps)
    }

    fn check_keys_fit(&self, row: &FlowRow) -> Result<()> {
        let bits_of = |pits: &[Capacity]| pits.iter().map(|&pit| Field::holding(pit).bits).sum::<u32>();
        let mut bits = bits_of(&row.entering.pits);
        let mut most_bits = bits_of(&row.below.pits);
        for step in &self.steps {
            bits = bits - step.bits_read() + step.new_field().bits;
            most_bits = most_bits.max(bits);
        }
        if most_bits <= MOST_KEY_BITS {
            return Ok(());
        }
        Err(Error::too_large(format!(
            "the flows from distance {} have states of {most_bits} bits, and the flows method takes up to {MOST_KEY_BITS}",
            row.distance
        )))
    }
}

impl Step {
    /// A step that moves no flow, and only takes a finished target out of the key.
    fn only_finishing(capacity: Capacity) -> Self {
        Self {
            target: Field::holding(capacity),
            source: Field::NONE,
            distance: None,
            threshold: EdgeRule::NO_FACE.threshold,
            phases: phases(EdgeRule::NO_FACE, Remainder::None),
            target_after: capacity,
            remainder_after: Capacity::NOTHING,
            finishes_target: true,
        }
    }

    pub(super) fn bits_read(&self) -> u32 {
        self.target.bits + self.source.bits
    }

    /// The field that replaces the two that are read.
    pub(super) fn new_field(&self) -> Field {
        Field::holding(if self.finishes_target { self.remainder_after } else { self.target_after })
    }
}

fn phases(rule: EdgeRule, remainder: Remainder) -> Vec<Phase> {
    let phase = |remainders: Range<usize>| {
        let outcomes = |on_edge| {
            [0, 1, 2, 3].map(|marks| marks_after(rule, remainder, marks, on_edge, remainders.start))
        };
        Phase { below_threshold: outcomes(0), at_threshold: outcomes(rule.threshold), remainders }
    };
    match remainder {
        Remainder::Takes(last) => vec![phase(last.rule.threshold..usize::MAX), phase(0..last.rule.threshold)],
        _ => vec![phase(0..usize::MAX)],
    }
}

/// The new marks, if `on_edge` takes the step's edge and `left_over` is the remainder.
fn marks_after(
    rule: EdgeRule,
    remainder: Remainder,
    marks: MarkPair,
    on_edge: usize,
    left_over: usize,
) -> Option<MarkPair> {
    let marks = rule.pass(Marks { target: marks & 1 != 0, source: marks & 2 != 0 }, on_edge)?;
    let is_remainder_marked = match remainder {
        Remainder::None => false,
        Remainder::Stays => marks.source,
        Remainder::Takes(last) => {
            last.rule.pass(Marks { source: marks.source, target: false }, left_over)?.target
        }
    };
    Some(u8::from(marks.target) + 2 * u8::from(is_remainder_marked))
}
