//! Turns a solution of the balance into a sequence of moves, as the proof in `docs/solving-methods.md` does.
//!
//! Each pit has a queue of the lengths of its walks, the longest first. A pit is *due* when it holds as many
//! stones as the next length. We always play the due pit that is nearest the Rumas in topological order. Its
//! walk enters no other due pit, so no pit ever holds more than its next length.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::network::Network;
use crate::error::Result;
use crate::game::Walk;
use crate::limits::{HeapSize, Limits, progress};
use crate::shape::Shape;
use crate::solve::integer::{Solver, Variable};

/// The moves of the flow that `solver` has found, on an acyclic shape.
pub(super) fn moves(
    shape: &Shape,
    start: &[u64],
    network: &Network,
    solver: &Solver,
    limits: &Limits,
) -> Result<Vec<Walk>> {
    let nearest_first: Vec<usize> = shape.playable().pits().collect();
    let mut index_of = vec![0; shape.pit_count()];
    for (number, &pit) in nearest_first.iter().enumerate() {
        index_of[pit] = number;
    }
    let mut flow = UnusedFlow { network, solver, used: HashMap::new() };
    let mut queues: Vec<Vec<u64>> = (0..shape.pit_count()).map(|pit| flow.lengths_from(pit)).collect();
    let mut stones = start.to_vec();
    let is_due = |&&pit: &&usize| queues[pit].last() == Some(&stones[pit]);
    let mut due: BTreeSet<usize> = nearest_first.iter().filter(is_due).map(|&pit| index_of[pit]).collect();

    let mut meter = limits.meter();
    let mut walks = limits.hold(Vec::new());
    while let Some(nearest) = due.pop_first() {
        let pit = nearest_first[nearest];
        queues[pit].pop();
        let vertices = flow.take_walk(pit, std::mem::take(&mut stones[pit]));
        for &entered in vertices[1..].iter().filter(|&&vertex| !shape.is_ruma(vertex)) {
            stones[entered] += 1;
            if queues[entered].last() == Some(&stones[entered]) {
                due.insert(index_of[entered]);
            }
        }
        let walk = Walk::through(vertices);
        let made = walks.len();
        meter.tick(8 * walk.bytes() as u64, progress!(made; "put {made} moves of a balance in order"))?;
        walks.push(walk);
    }
    Ok(walks.into_inner())
}

/// The solver's flow, less the walks that have been taken from it so far.
struct UnusedFlow<'a> {
    network: &'a Network,
    solver: &'a Solver,
    used: HashMap<Variable, i64>,
}

impl UnusedFlow<'_> {
    /// The length of each walk from a pit, the longest last.
    fn lengths_from(&self, pit: usize) -> Vec<u64> {
        let mut lengths = Vec::new();
        for (steps, plays) in self.network.plays_from(pit) {
            lengths.extend(std::iter::repeat_n(steps, self.solver.value(plays) as usize));
        }
        lengths
    }

    /// Takes a walk of `steps` steps from `pit` out of the flow, and returns its vertices. Flow is conserved,
    /// so the walk can always go on. If a fault cut it short, replaying the moves would show that.
    fn take_walk(&mut self, pit: usize, steps: u64) -> Vec<usize> {
        let mut vertices = vec![pit];
        let mut at = pit;
        for left in (1..=steps).rev() {
            let is_unused = |flow: &Variable| self.used.get(flow).unwrap_or(&0) < &self.solver.value(*flow);
            let flows = &self.network.departures[at][&left].flows;
            let Some(&(next, flow)) = flows.iter().find(|(_, flow)| is_unused(flow)) else { break };
            *self.used.entry(flow).or_insert(0) += 1;
            vertices.push(next);
            at = next;
        }
        vertices
    }
}
