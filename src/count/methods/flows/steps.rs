//! The steps that take the states of one row to those of the next, along the row from one end.
//!
//! A step reads the two lowest fields of a key: what an edge's *target* has so far, and then its *source*. It shares
//! what the source sends out between that edge and a *remainder*. A target that has all its flow is *finished*.

use std::ops::Range;

use super::bounds::{FlowEdge, FlowRow};
use super::capacity::Capacity;
use super::states::{Field, MOST_KEY_BITS};
use super::turns::{EdgeRule, Marks};
use crate::error::{Error, Result};
use crate::planar::Side;

/// Each is a level of recursion.
const MOST_EDGES: usize = 200;

pub(super) struct Step {
    pub(super) target: Field,
    pub(super) source: Field,
    /// The source's distance, if its field holds what it took in. Otherwise that holds what it has left to send.
    pub(super) distance: Option<usize>,
    /// The flow on the edge from which it carries a whole turn.
    pub(super) turn: usize,
    /// For the larger remainders first.
    pub(super) phases: Vec<Phase>,
    pub(super) target_after: Capacity,
    pub(super) remainder_after: Capacity,
    /// If so, the target leaves the key, and the remainder takes its place. Otherwise there is no remainder.
    pub(super) finishes_target: bool,
}

/// The marks of the two lowest fields as a number: 1 for the target's, and 2 for the other's.
pub(super) type MarkPair = u8;

/// What becomes of each pair of marks, for some remainders. `None` where a face would carry a whole turn.
pub(super) struct Phase {
    pub(super) remainders: Range<usize>,
    pub(super) under_a_turn: [Option<MarkPair>; 4],
    pub(super) with_a_turn: [Option<MarkPair>; 4],
}

/// Where the flow goes that does not take the edge.
#[derive(Clone, Copy)]
enum Remainder<'a> {
    /// The edge is the source's only one.
    None,
    /// It waits in the source, which has two more edges or more.
    Stays,
    /// It takes the source's last edge, which is the first into its own target.
    Takes(&'a FlowEdge),
}

pub(super) struct RowSteps {
    pub(super) distance: usize,
    /// The number of pits in the row.
    pub(super) width: usize,
    /// The most flow that can leave the row.
    pub(super) room: usize,
    /// In rough nanoseconds.
    pub(super) work: f64,
    pub(super) steps: Vec<Step>,
    /// The last pit of the next row, which stays in the key.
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
            let later_exits =
                edges[number + 1..].iter().take(2).filter(|later| later.from == edge.from).count();
            let is_first_exit = before.is_none_or(|before| before.from != edge.from);
            let is_last_entry = edges.get(number + 1).is_some_and(|next| next.to != edge.to);
            let capacity = row.below.pits[edge.to];
            let remainder = match later_exits {
                // The step before has sent the remainder this way.
                0 if !is_first_exit => {
                    steps.extend(is_last_entry.then(|| Step::only_finishing(capacity)));
                    continue;
                }
                0 => Remainder::None,
                1 => Remainder::Takes(edges[number + 1]),
                _ => Remainder::Stays,
            };
            let is_begun = before.is_some_and(|before| before.to == edge.to);
            let source = if is_first_exit { &row.entering } else { &row.leaving }.pits[edge.from];
            steps.push(Step {
                target: if is_begun { Field::holding(capacity) } else { Field::NONE },
                source: Field::holding(source),
                distance: is_first_exit.then_some(row.distance),
                turn: edge.rule.turn,
                phases: phases(edge.rule, remainder),
                target_after: if is_last_entry { capacity } else { capacity.on_the_way() },
                remainder_after: match remainder {
                    Remainder::None => Capacity::NOTHING,
                    Remainder::Stays => row.leaving.pits[edge.from].on_the_way(),
                    Remainder::Takes(last) => row.below.pits[last.to].on_the_way(),
                },
                finishes_target: is_last_entry,
            });
        }
        let row_steps = Self {
            distance: row.distance,
            width: row.entering.pits.len(),
            room: row.below.most_total(),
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
    /// A step with an empty source.
    fn only_finishing(capacity: Capacity) -> Self {
        Self {
            target: Field::holding(capacity),
            source: Field::NONE,
            distance: None,
            turn: EdgeRule::NO_FACE.turn,
            phases: phases(EdgeRule::NO_FACE, Remainder::None),
            target_after: capacity,
            remainder_after: Capacity::NOTHING,
            finishes_target: true,
        }
    }

    pub(super) fn bits_read(&self) -> u32 {
        self.target.bits + self.source.bits
    }

    /// The field that takes the place of the two that are read.
    pub(super) fn new_field(&self) -> Field {
        Field::holding(if self.finishes_target { self.remainder_after } else { self.target_after })
    }
}

fn phases(rule: EdgeRule, remainder: Remainder) -> Vec<Phase> {
    let phase = |remainders: Range<usize>| {
        let outcomes = |on_edge| {
            [0, 1, 2, 3].map(|marks| marks_after(rule, remainder, marks, on_edge, remainders.start))
        };
        Phase { under_a_turn: outcomes(0), with_a_turn: outcomes(rule.turn), remainders }
    };
    match remainder {
        Remainder::Takes(last) => vec![phase(last.rule.turn..usize::MAX), phase(0..last.rule.turn)],
        _ => vec![phase(0..usize::MAX)],
    }
}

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
