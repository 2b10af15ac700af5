//! The network in which the balance counts walks. A node is a pair of a vertex and the number of steps that a
//! walk has left there.
//!
//! An edge `u → v` of the shape gives an edge from `(u, k)` to `(v, k - 1)`, and walks end at the nodes
//! `(Ruma, 0)`. Each edge has a variable for the walks along it, and each node of a pit has one for the walks
//! that start there. For example, the shape with `c → a → R` and `c → b → R` has the nodes `(c, 2)`, `(a, 1)`,
//! `(b, 1)` and `(R, 0)`, with four variables for edges and three for plays.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::Result;
use crate::limits::{Charge, Limits, progress};
use crate::shape::Shape;
use crate::solve::integer::{Solver, Variable};

/// Roughly what a [`Departure`] takes, with its share of the maps and of the arrivals.
const BYTES_PER_STEP: usize = 512;

/// The walks that leave a vertex with some number of steps left.
#[derive(Default)]
pub(super) struct Departure {
    /// How many start here, if this is a pit.
    pub(super) plays: Option<Variable>,
    /// How many go on to each next vertex.
    pub(super) flows: Vec<(usize, Variable)>,
}

pub(super) struct Network {
    /// `departures[vertex][&k]` holds the walks that leave the vertex with `k` steps left.
    pub(super) departures: Vec<BTreeMap<u64, Departure>>,
    /// `arrivals[vertex][&k]` holds the flows that enter the vertex and then have `k` steps left.
    pub(super) arrivals: Vec<BTreeMap<u64, Vec<Variable>>>,
    charge: Charge,
}

impl Network {
    /// Builds the network of the walks of up to `most_steps` steps, for a board with this many stones. No walk is taken
    /// more often than that.
    pub(super) fn new(
        shape: &Shape,
        stones: i64,
        most_steps: u64,
        solver: &mut Solver,
        limits: &Limits,
    ) -> Result<Self> {
        let mut network = Self {
            departures: (0..shape.vertex_count()).map(|_| BTreeMap::new()).collect(),
            arrivals: vec![BTreeMap::new(); shape.vertex_count()],
            charge: limits.charge(0),
        };
        network.find_departures(shape, most_steps, limits)?;
        network.add_variables(shape, stones, solver, limits)?;
        Ok(network)
    }

    /// Finds the nodes, by going back from the Rumas a step at a time. On a shape with cycles the network may
    /// include walks that the rule forbids, which is safe because it is then used only to rule out wins.
    fn find_departures(&mut self, shape: &Shape, most_steps: u64, limits: &Limits) -> Result<()> {
        let playable = shape.playable();
        let mut meter = limits.meter();
        // The vertices with a walk of the last length.
        let mut reached = BTreeSet::from_iter(playable.rumas());
        let mut steps = 0;
        while !reached.is_empty() && steps < most_steps {
            steps += 1;
            for to in std::mem::take(&mut reached) {
                for from in playable.before(to).filter(|&from| playable.may_end_in(from, steps)) {
                    self.charge.add(BYTES_PER_STEP);
                    meter.tick(100, progress!(steps; "found the lengths of the walks up to {steps}"))?;
                    self.departures[from].entry(steps).or_default();
                    reached.insert(from);
                }
            }
        }
        Ok(())
    }

    /// Adds the variables from the far pits inwards, since the solver tries them in that order and far pits
    /// have the fewest choices.
    fn add_variables(
        &mut self,
        shape: &Shape,
        most: i64,
        solver: &mut Solver,
        limits: &Limits,
    ) -> Result<()> {
        let mut meter = limits.meter();
        for (done, rank) in self.ranks(shape).iter().rev().enumerate() {
            for &pit in rank.iter().filter(|&&vertex| !shape.is_ruma(vertex)) {
                for departure in self.departures[pit].values_mut() {
                    departure.plays = Some(solver.variable(most));
                }
            }
            for &to in rank {
                let lengths = self.steps_left_on_arrival(shape, to);
                for from in shape.playable().before(to) {
                    for &left in &lengths {
                        meter.tick(500, progress!(done; "set up the balance for {done} levels"))?;
                        let Some(departure) = self.departures[from].get_mut(&(left + 1)) else { continue };
                        let flow = solver.variable(most);
                        departure.flows.push((to, flow));
                        self.arrivals[to].entry(left).or_default().push(flow);
                    }
                }
            }
        }
        Ok(())
    }

    /// Lets any number of walks enter each source from outside, as they do on an endless shape.
    pub(super) fn feed_sources(&mut self, shape: &Shape, most: i64, solver: &mut Solver) {
        for source in shape.playable().sources() {
            for &steps in self.departures[source].keys() {
                self.arrivals[source].insert(steps, vec![solver.variable(most)]);
            }
        }
    }

    /// The numbers of steps that a walk may have left when it enters `vertex`. Only a Ruma allows 0.
    fn steps_left_on_arrival(&self, shape: &Shape, vertex: usize) -> Vec<u64> {
        let mut lengths = if shape.is_ruma(vertex) { vec![0] } else { Vec::new() };
        lengths.extend(self.departures[vertex].keys());
        lengths
    }

    /// Groups the vertices that walks can use into *ranks*, by the length of their longest walk. Each rank is
    /// sorted by where its edges lead, so that vertices with common targets are close together.
    fn ranks(&self, shape: &Shape) -> Vec<Vec<usize>> {
        let playable = shape.playable();
        let mut ranks = BTreeMap::<u64, Vec<usize>>::new();
        for vertex in playable.vertices() {
            let longest = self.departures[vertex].keys().next_back().copied().unwrap_or(0);
            ranks.entry(longest).or_default().push(vertex);
        }
        let mut index_in_rank = vec![0; shape.vertex_count()];
        for rank in ranks.values_mut() {
            rank.sort_by_cached_key(|&vertex| {
                let targets = || playable.after(vertex).map(|next| index_in_rank[next]);
                (targets().min(), targets().max())
            });
            for (number, &vertex) in rank.iter().enumerate() {
                index_in_rank[vertex] = number;
            }
        }
        ranks.into_values().collect()
    }

    /// Each length of a walk from a pit, in increasing order, with the variable that counts such plays.
    pub(super) fn plays_from(&self, pit: usize) -> impl Iterator<Item = (u64, Variable)> {
        self.departures[pit].iter().filter_map(|(&steps, departure)| Some((steps, departure.plays?)))
    }
}
