//! The wins on a shape where all the walks from a pit are equally long, by a sum over flows.
//!
//! Read a win backwards, as unplays from the empty board. At a pit `d` steps from a Ruma, the first unplay to arrive ends
//! there, the next `d` go on, and so on in turn. So a win is just a choice, at each vertex, of the edge that each unplay
//! goes on by. If `f_1, f_2, …` of them take its edges, those choices number `(f_1 + f_2 + …)! / (f_1! f_2! …)`. The wins are the
//! sum, over the flows that give the board, of the product of these multinomials.
//!
//! The sum is taken an edge at a time from the far pits inwards, and flows that agree on all that is unfinished go
//! on as one. Time and memory are exponential in the shape's width. An in-tree has only one flow.

use num_bigint::BigUint;

use crate::big::binomial;
use crate::error::Result;
use crate::limits::{Limits, Map, Metered, progress};
use crate::shape::Shape;

/// The walks that have come into each vertex and not yet gone on, if there are any, in order of the vertices.
type Waiting = Vec<(usize, u64)>;

struct Sum<'a> {
    shape: &'a Shape,
    stones: &'a [u64],
    /// For each state, the sum of the products so far.
    states: Metered<Map<Waiting, BigUint>>,
    binomials: Metered<Map<(u64, u64), BigUint>>,
    limits: &'a Limits,
}

/// One edge, with what it is the last of.
struct Edge {
    from: usize,
    to: usize,
    is_last_out: bool,
    is_last_in: bool,
}

pub(super) fn count(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<BigUint> {
    let playable = shape.playable();
    let states = limits.hold(Map::from_iter([(Waiting::new(), 1u32.into())]));
    let mut sum = Sum { shape, stones, states, binomials: limits.hold(Map::default()), limits };
    // All the Rumas are one vertex, since a play to one leaves the same board as a play to another.
    let ruma = shape.pit_count();
    let mut edges_to_come = Vec::from_iter((0..ruma).map(|pit| playable.before(pit).len()));
    let mut ready = Vec::from_iter(playable.pits().filter(|&pit| edges_to_come[pit] == 0));
    let mut done = 0;
    while let Some(from) = ready.pop() {
        let mut targets = Vec::from_iter(playable.after(from).map(|to| to.min(ruma)));
        targets.dedup();
        // An edge that completes its pit has the fewest flows to try.
        targets.sort_by_key(|&to| edges_to_come.get(to).copied());
        sum.add_plays(from);
        for (place, &to) in targets.iter().enumerate() {
            let is_last_in = to != ruma && edges_to_come[to] == 1;
            sum.cross(&Edge { from, to, is_last_out: place + 1 == targets.len(), is_last_in }, done)?;
            if to != ruma {
                edges_to_come[to] -= 1;
                ready.extend(is_last_in.then_some(to));
            }
        }
        done += 1;
    }
    Ok(sum.states.values().sum())
}

impl Sum<'_> {
    /// How often a pit is played if so many walks enter it. `None` if that leaves stones.
    fn plays(&self, pit: usize, entering: u64) -> Option<u64> {
        let distance = self.shape.playable().shortest_walk(pit)?;
        let lifted = self.stones[pit] + entering;
        (self.stones[pit] <= distance && lifted.is_multiple_of(distance)).then_some(lifted / distance)
    }

    /// Once all the walks into a pit are known, its own join them.
    fn add_plays(&mut self, pit: usize) {
        let mut states = self.limits.hold(Map::default());
        for (waiting, ways) in self.states.iter() {
            let entering = walks_at(waiting, pit);
            if let Some(plays) = self.plays(pit, entering) {
                states.insert(with_walks(waiting, [(pit, entering + plays)]), ways.clone());
            }
        }
        self.states = states;
    }

    fn cross(&mut self, edge: &Edge, pits_done: usize) -> Result<()> {
        let pits = self.shape.pit_count();
        let summed = progress!(pits_done, pits; "summed the flows from {pits_done} of {pits} pits");
        let mut meter = self.limits.meter();
        let mut states = self.limits.hold(Map::default());
        for (waiting, ways) in self.states.iter() {
            let leaving = walks_at(waiting, edge.from);
            let earlier = walks_at(waiting, edge.to);
            let fewest = if edge.is_last_out { leaving } else { 0 };
            for flow in fewest..=leaving {
                meter.tick(8, summed)?;
                if edge.is_last_in && self.plays(edge.to, earlier + flow).is_none() {
                    continue;
                }
                if !self.binomials.contains_key(&(earlier, flow)) {
                    self.binomials.insert((earlier, flow), binomial(earlier, flow, self.limits)?);
                }
                let ways = ways * &self.binomials[&(earlier, flow)];
                meter.tick(300 + ways.bits() / 8, summed)?;
                let after = with_walks(waiting, [(edge.from, leaving - flow), (edge.to, earlier + flow)]);
                states.change_entry(after, |sum| *sum += ways);
            }
        }
        self.states = states;
        Ok(())
    }
}

fn walks_at(waiting: &Waiting, vertex: usize) -> u64 {
    waiting.iter().find(|&&(other, _)| other == vertex).map_or(0, |&(_, walks)| walks)
}

fn with_walks<const N: usize>(waiting: &Waiting, changes: [(usize, u64); N]) -> Waiting {
    let mut changed = Waiting::with_capacity(waiting.len() + 1);
    changed.extend(waiting.iter().filter(|(vertex, _)| changes.iter().all(|(other, _)| other != vertex)));
    changed.extend(changes.iter().filter(|&&(_, walks)| walks > 0));
    changed.sort_unstable();
    changed
}
