//! Upper bounds on the flows that are counted.
//!
//! The bounds say how many bits each pit needs in a key, let the sweep drop states that cannot be completed, and
//! give an estimate of the cost. A bound that is too high costs time, or bits in the keys. One that is too low
//! would lose flows, so each is derived from a fact that holds for every flow that is counted:
//!
//! - A pit's inflow grows with its outflow, by the formula for a proper flow.
//! - The last edge of a watched side stays below its threshold if all the earlier ones have met theirs.
//! - No more than `most_stones` enters the Ruma.
//!
//! There are two passes. The first goes out from the Ruma, and finds the largest inflow that each pit can pass on.
//! The second goes from the farthest row in, and finds the largest inflow that can reach each pit. It also bounds
//! the sum over the leftmost or rightmost `k` pits of each row: no edges cross, so those are fed only by pits at
//! the same end of the row above.

use super::capacity::{Capacity, RowBounds};
use super::circulation::EdgeRule;
use crate::planar::Drawing;

/// The time that one state takes to cross one edge, in rough nanoseconds.
const WORK_PER_STATE: f64 = 12.0;
/// Estimating a row's states takes a step for each pit and total, and is given up after so many in all.
const MOST_STEPS_TO_ESTIMATE: usize = 1 << 24;

/// The inflow of a pit at this distance whose outflow is `sent`.
fn taken_in(sent: usize, distance: usize) -> usize {
    sent - sent.div_ceil(distance + 1)
}

/// The largest outflow of some pits at this distance whose inflows add up to `taken`. Each may have started full,
/// which gives it one more play.
fn most_sent(taken: usize, pits: usize, distance: usize) -> usize {
    taken + taken / distance + pits
}

/// A row, the edges that leave it, and the bounds on both.
pub(super) struct FlowRow {
    pub(super) distance: usize,
    /// Bounds on its pits' inflows.
    pub(super) entering: RowBounds,
    /// Bounds on their outflows.
    pub(super) leaving: RowBounds,
    /// The edges to the next row, from left to right.
    pub(super) edges: Vec<FlowEdge>,
    /// Bounds on the inflows of the next row.
    pub(super) below: RowBounds,
    /// The estimated time to cross these edges, in rough nanoseconds.
    pub(super) work: f64,
}

/// An edge whose two ends are numbered from the left within their own rows.
pub(super) struct FlowEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) rule: EdgeRule,
    /// The largest flow on the edge.
    most: usize,
    /// The inflow that its target can get from this edge and those to its left.
    filled: Capacity,
}

/// The largest inflow that a pit can pass on to the Ruma: first if it is unmarked, and then if it is marked.
type MostInflow = [usize; 2];

/// The result of the first pass.
struct InflowLimits {
    /// For each pit, by its place in the drawing.
    of_pits: Vec<MostInflow>,
    /// The same for each whole row, by distance, as far as the first row that can have no inflow.
    of_rows: Vec<usize>,
}

/// Makes both passes, and gives each row that can have an outflow, the farthest first.
pub(super) fn of_each_row(
    drawing: &Drawing,
    rules: &[EdgeRule],
    most_stones: usize,
) -> impl Iterator<Item = FlowRow> {
    let inflow_limits = InflowLimits::new(drawing, rules, most_stones);
    let farthest = inflow_limits.of_rows.len() - 1;
    let mut next_entering = RowBounds::nothing(drawing.row(farthest).len());
    let mut steps_to_estimate = 0usize;
    (1..=farthest).rev().map(move |distance| {
        let leaving = leaving_row(&next_entering, distance, inflow_limits.of_rows[distance - 1]);
        let edges = edges_of_row(drawing, rules, &inflow_limits, &leaving, distance);
        let below = entering_row(&edges, &leaving, drawing.row(distance - 1).len());
        let entering = std::mem::replace(&mut next_entering, below.clone());

        steps_to_estimate =
            steps_to_estimate.saturating_add(below.most_total().saturating_mul(below.pits.len()));
        let states =
            if steps_to_estimate > MOST_STEPS_TO_ESTIMATE { f64::INFINITY } else { below.estimate_states() };
        let work = WORK_PER_STATE * states * edges.len() as f64;
        FlowRow { distance, entering, leaving, edges, below, work }
    })
}

impl InflowLimits {
    fn new(drawing: &Drawing, rules: &[EdgeRule], most_stones: usize) -> Self {
        let mut of_pits = vec![[most_stones; 2]];
        let mut of_rows = vec![most_stones];
        for distance in 1..=drawing.depth() {
            let most_below = of_rows[distance - 1];
            if most_below == 0 {
                break;
            }
            for place in drawing.row(distance) {
                // Each edge takes no more than its target can pass on, and the pit sends no more than the row below
                // can.
                let most_inflow = [false, true].map(|is_marked| {
                    let mut sent = 0usize;
                    for exit in drawing.exits(place) {
                        let most_inflow = of_pits[drawing.edges()[exit].to];
                        let flows = EdgeFlows::new(rules[exit], is_marked, usize::MAX, most_inflow);
                        sent = sent.saturating_add(flows.most());
                    }
                    taken_in(sent.min(most_below), distance)
                });
                of_pits.push(most_inflow);
            }
            // Ceilings add up to at least the ceiling of the sum, so a row takes in no more than one pit with its
            // outflow would.
            of_rows.push(taken_in(most_below, distance));
        }
        Self { of_pits, of_rows }
    }
}

/// The largest flow on an edge that does not mark its target, and the largest that does, if any can.
#[derive(Clone, Copy, Default)]
struct EdgeFlows {
    not_carrying: usize,
    carrying: Option<usize>,
}

impl EdgeFlows {
    fn new(rule: EdgeRule, is_source_marked: bool, most_sent: usize, [unmarked, marked]: MostInflow) -> Self {
        if !rule.is_watched(is_source_marked) {
            return Self { not_carrying: most_sent.min(unmarked), carrying: None };
        }
        // A flow below the threshold leaves the target unmarked. A larger one marks it, or is forbidden on the last
        // edge of a side.
        let carrying = most_sent.min(marked);
        Self {
            not_carrying: most_sent.min(unmarked).min(rule.threshold - 1),
            carrying: (carrying >= rule.threshold && !rule.ends_side).then_some(carrying),
        }
    }

    fn either(self, other: Self) -> Self {
        Self {
            not_carrying: self.not_carrying.max(other.not_carrying),
            carrying: self.carrying.max(other.carrying),
        }
    }

    fn most(self) -> usize {
        self.not_carrying.max(self.carrying.unwrap_or(0))
    }
}

/// Bounds on the outflows of a row, from those on its inflows. The next row can pass on `most_below` in all.
fn leaving_row(entering: &RowBounds, distance: usize, most_below: usize) -> RowBounds {
    let sent = |taken: usize, pits: usize| most_sent(taken, pits, distance).min(most_below);
    let mut pits = Vec::new();
    for pit in &entering.pits {
        // The outflow is the inflow plus the plays, which are at least the inflow divided by the distance.
        let marked = pit.marked.map(|(least, most)| (least + least.div_ceil(distance), sent(most, 1)));
        pits.push(Capacity::new(sent(pit.most_unmarked, 1), marked));
    }
    let of_end_groups =
        |most: &[usize]| most.iter().enumerate().map(|(pits, &taken)| sent(taken, pits)).collect();
    RowBounds::new(pits, of_end_groups(&entering.most_on_left), of_end_groups(&entering.most_on_right))
}

fn edges_of_row(
    drawing: &Drawing,
    rules: &[EdgeRule],
    inflow_limits: &InflowLimits,
    leaving: &RowBounds,
    distance: usize,
) -> Vec<FlowEdge> {
    let mut edges: Vec<FlowEdge> = Vec::new();
    for number in drawing.exits_of_row(distance) {
        let edge = drawing.edges()[number];
        let from = edge.from - drawing.row(distance).start;
        let to = edge.to - drawing.row(distance - 1).start;
        let rule = rules[number];
        let most_inflow = inflow_limits.of_pits[edge.to];

        let source = leaving.pits[from];
        let mut flows = EdgeFlows::new(rule, false, source.most_unmarked, most_inflow);
        if let Some((_, most)) = source.marked {
            flows = flows.either(EdgeFlows::new(rule, true, most, most_inflow));
        }
        let before = edges.last().filter(|last| last.to == to).map_or(Capacity::NOTHING, |last| last.filled);
        edges.push(FlowEdge {
            from,
            to,
            rule,
            most: flows.most(),
            filled: filled(before, flows, rule, most_inflow),
        });
    }
    edges
}

/// The inflow that a pit can get, when one more edge is added to those that gave `before`. Only one of its edges
/// can mark it.
fn filled(
    before: Capacity,
    flows: EdgeFlows,
    rule: EdgeRule,
    [most_if_unmarked, most_if_marked]: MostInflow,
) -> Capacity {
    // Either an earlier edge has marked the pit and this one adds to it, or this edge marks it with at least its
    // threshold.
    let marked_before = before.marked.map(|(least, most)| (least, most + flows.not_carrying));
    let marked_now = flows.carrying.map(|most| (rule.threshold, before.most_unmarked + most));
    let marked = marked_before.or(marked_now).map(|(least, most)| (least, most.min(most_if_marked)));
    Capacity::new((before.most_unmarked + flows.not_carrying).min(most_if_unmarked), marked)
}

/// Bounds on the inflows of the row that these edges enter, from those on the outflows of the row `above`.
fn entering_row(edges: &[FlowEdge], above: &RowBounds, width: usize) -> RowBounds {
    let mut pits = vec![Capacity::NOTHING; width];
    let mut most_on_left = vec![0; width + 1];
    // The edges up to this one carry no more than their own bounds allow, and no more than their sources can send.
    let mut so_far = 0;
    for edge in edges {
        pits[edge.to] = edge.filled;
        so_far = above.most_on_left[edge.from + 1].min(so_far + edge.most);
        most_on_left[edge.to + 1] = so_far;
    }
    let mut most_on_right = vec![0; width + 1];
    so_far = 0;
    for edge in edges.iter().rev() {
        so_far = above.most_on_right[above.pits.len() - edge.from].min(so_far + edge.most);
        most_on_right[width - edge.to] = so_far;
    }
    // The loops above skip each pit with no edge in. It adds nothing, so the sum up to it is the sum up to its
    // neighbour.
    for length in 1..=width {
        most_on_left[length] = most_on_left[length].max(most_on_left[length - 1]);
        most_on_right[length] = most_on_right[length].max(most_on_right[length - 1]);
    }
    RowBounds::new(pits, most_on_left, most_on_right)
}
