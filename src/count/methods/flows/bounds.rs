//! Upper bounds on the flows that the rule allows, which size the states, drop those with no future, and give the cost.
//!
//! A pass out from the Rumas finds the most that each pit can be rid of. A pass back finds the most that can reach it,
//! and likewise for the stretches at each end of a row. Every flow that is counted keeps them all.

use super::capacity::{Capacity, RowBounds};
use super::turns::EdgeRule;
use crate::planar::Drawing;

/// In rough nanoseconds, for one state and one edge.
const WORK_PER_STATE: f64 = 12.0;
/// Estimating a row's states takes a step for each pit and total, and is given up after so many in all.
const MOST_STEPS_TO_ESTIMATE: usize = 1 << 24;

/// What a pit at this distance takes in, if it sends out this much.
fn taken_in(sent: usize, distance: usize) -> usize {
    sent - sent.div_ceil(distance + 1)
}

/// The most that some pits at this distance can send out, if they take in this much between them.
fn most_sent(taken: usize, pits: usize, distance: usize) -> usize {
    taken + taken / distance + pits
}

pub(super) struct FlowRow {
    pub(super) distance: usize,
    /// On what its pits take in.
    pub(super) entering: RowBounds,
    /// On what they send out.
    pub(super) leaving: RowBounds,
    /// From left to right.
    pub(super) edges: Vec<FlowEdge>,
    /// On what the pits of the next row take in.
    pub(super) below: RowBounds,
    /// In rough nanoseconds.
    pub(super) work: f64,
}

/// Its ends are numbered within their rows.
pub(super) struct FlowEdge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) rule: EdgeRule,
    most: usize,
    /// What its target can have from this edge and those to its left.
    filled: Capacity,
}

/// The most that a pit can be rid of, if it is unmarked and if it is marked.
type Room = [usize; 2];

/// What the pass out from the Rumas finds.
struct Rooms {
    /// By place, as flow that enters it.
    of_pits: Vec<Room>,
    /// By distance, up to the first row that no flow enters.
    of_rows: Vec<usize>,
}

/// The rows that any flow reaches, the farthest first.
pub(super) fn of_each_row(
    drawing: &Drawing,
    rules: &[EdgeRule],
    most_stones: usize,
) -> impl Iterator<Item = FlowRow> {
    let rooms = Rooms::new(drawing, rules, most_stones);
    let farthest = rooms.of_rows.len() - 1;
    let mut next_entering = RowBounds::nothing(drawing.row(farthest).len());
    let mut steps_to_estimate = 0usize;
    (1..=farthest).rev().map(move |distance| {
        let leaving = leaving_row(&next_entering, distance, rooms.of_rows[distance - 1]);
        let edges = edges_of_row(drawing, rules, &rooms, &leaving, distance);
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

impl Rooms {
    fn new(drawing: &Drawing, rules: &[EdgeRule], most_stones: usize) -> Self {
        let mut of_pits = vec![[most_stones; 2]];
        let mut of_rows = vec![most_stones];
        for distance in 1..=drawing.depth() {
            let room_below = of_rows[distance - 1];
            if room_below == 0 {
                break;
            }
            for place in drawing.row(distance) {
                let room = [false, true].map(|is_marked| {
                    let mut sent = 0usize;
                    for exit in drawing.exits(place) {
                        let room = of_pits[drawing.edges()[exit].to];
                        let flows = EdgeFlows::new(rules[exit], is_marked, usize::MAX, room);
                        sent = sent.saturating_add(flows.most());
                    }
                    taken_in(sent.min(room_below), distance)
                });
                of_pits.push(room);
            }
            of_rows.push(taken_in(room_below, distance));
        }
        Self { of_pits, of_rows }
    }
}

/// The most that an edge can take without carrying a whole turn on, and the most if it does.
#[derive(Clone, Copy, Default)]
struct EdgeFlows {
    quiet: usize,
    carrying: Option<usize>,
}

impl EdgeFlows {
    fn new(rule: EdgeRule, is_source_marked: bool, most_sent: usize, [unmarked, marked]: Room) -> Self {
        if !rule.is_watched(is_source_marked) {
            return Self { quiet: most_sent.min(unmarked), carrying: None };
        }
        let carrying = most_sent.min(marked);
        Self {
            quiet: most_sent.min(unmarked).min(rule.turn - 1),
            carrying: (carrying >= rule.turn && !rule.ends_side).then_some(carrying),
        }
    }

    fn either(self, other: Self) -> Self {
        Self { quiet: self.quiet.max(other.quiet), carrying: self.carrying.max(other.carrying) }
    }

    fn most(self) -> usize {
        self.quiet.max(self.carrying.unwrap_or(0))
    }
}

fn leaving_row(entering: &RowBounds, distance: usize, room_below: usize) -> RowBounds {
    let sent = |taken: usize, pits: usize| most_sent(taken, pits, distance).min(room_below);
    let mut pits = Vec::new();
    for pit in &entering.pits {
        let marked = pit.marked.map(|(least, most)| (least + least.div_ceil(distance), sent(most, 1)));
        pits.push(Capacity::new(sent(pit.most_unmarked, 1), marked));
    }
    let of_stretches =
        |most: &[usize]| most.iter().enumerate().map(|(pits, &taken)| sent(taken, pits)).collect();
    RowBounds::new(pits, of_stretches(&entering.most_on_left), of_stretches(&entering.most_on_right))
}

fn edges_of_row(
    drawing: &Drawing,
    rules: &[EdgeRule],
    rooms: &Rooms,
    leaving: &RowBounds,
    distance: usize,
) -> Vec<FlowEdge> {
    let mut edges: Vec<FlowEdge> = Vec::new();
    for number in drawing.exits_of_row(distance) {
        let edge = drawing.edges()[number];
        let from = edge.from - drawing.row(distance).start;
        let to = edge.to - drawing.row(distance - 1).start;
        let rule = rules[number];
        let room = rooms.of_pits[edge.to];

        let source = leaving.pits[from];
        let mut flows = EdgeFlows::new(rule, false, source.most_unmarked, room);
        if let Some((_, most)) = source.marked {
            flows = flows.either(EdgeFlows::new(rule, true, most, room));
        }
        let before = edges.last().filter(|last| last.to == to).map_or(Capacity::NOTHING, |last| last.filled);
        edges.push(FlowEdge {
            from,
            to,
            rule,
            most: flows.most(),
            filled: filled(before, flows, rule, room),
        });
    }
    edges
}

/// A pit's capacity with one more edge. Only one of its edges can mark it.
fn filled(
    before: Capacity,
    flows: EdgeFlows,
    rule: EdgeRule,
    [unmarked_room, marked_room]: Room,
) -> Capacity {
    let marked_before = before.marked.map(|(least, most)| (least, most + flows.quiet));
    let marked_now = flows.carrying.map(|most| (rule.turn, before.most_unmarked + most));
    let marked = marked_before.or(marked_now).map(|(least, most)| (least, most.min(marked_room)));
    Capacity::new((before.most_unmarked + flows.quiet).min(unmarked_room), marked)
}

fn entering_row(edges: &[FlowEdge], above: &RowBounds, width: usize) -> RowBounds {
    let mut pits = vec![Capacity::NOTHING; width];
    let mut most_on_left = vec![0; width + 1];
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
    // A pit with no edge adds nothing to a stretch.
    for length in 1..=width {
        most_on_left[length] = most_on_left[length].max(most_on_left[length - 1]);
        most_on_right[length] = most_on_right[length].max(most_on_right[length - 1]);
    }
    RowBounds::new(pits, most_on_left, most_on_right)
}
