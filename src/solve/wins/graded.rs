//! Counts the wins on a *graded* shape, where every edge leads one step nearer to the Rumas, by a sum over
//! flows.
//!
//! A *flow* of a win says how many of its walks use each edge. Read the win backwards, as unplays from the
//! empty board. At a pit `d` steps from a Ruma, the first unplay to arrive ends there, the next `d` go on, and
//! this repeats. So the only choice at a vertex is which of its incoming edges each unplay goes on by. If the
//! flows on those edges are `f_1, f_2, …`, there are `(f_1 + f_2 + …)! / (f_1! f_2! …)` ways to choose. The
//! number of wins is the sum, over the flows that clear the board, of the product of these multinomials.
//! `docs/solving-methods.md` has the proof.
//!
//! For example, take `c → a → R` and `c → b → R`, with 1 stone in `a`, 1 in `b` and 2 in `c`. The one walk from
//! `c` goes by `a` or by `b`, so the flows into `R` are 3 and 1, or 1 and 3. Each case gives `4! / (3! 1!) = 4`
//! wins, and there are 8 in all.
//!
//! The sum is taken an edge at a time from the far pits inwards, by dynamic programming: partial flows with the
//! same [`PendingWalks`] are merged. Time and memory are exponential in the shape's width. An in-tree has only one
//! flow.

use num_bigint::BigUint;

use crate::big::binomial;
use crate::error::Result;
use crate::limits::{Limits, Map, Metered, progress};
use crate::shape::Shape;

/// Pairs of a vertex and the number of walks that have reached it but not yet gone on. They are sorted by
/// vertex, and a vertex with no such walks is left out.
type PendingWalks = Vec<(usize, u64)>;

struct PartialSum<'a> {
    shape: &'a Shape,
    stones: &'a [u64],
    /// For each frontier, the sum of the products of the partial flows that have it.
    states: Metered<Map<PendingWalks, BigUint>>,
    binomials: Metered<Map<(u64, u64), BigUint>>,
    limits: &'a Limits,
}

/// An edge, and whether it is the last to be summed out of its source, and into its target.
struct Edge {
    from: usize,
    to: usize,
    is_last_out: bool,
    is_last_in: bool,
}

pub(super) fn count(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<BigUint> {
    let playable = shape.playable();
    let states = limits.hold(Map::from_iter([(PendingWalks::new(), 1u32.into())]));
    let mut sum = PartialSum { shape, stones, states, binomials: limits.hold(Map::default()), limits };
    // All the Rumas are one vertex, since a play to one leaves the same board as a play to another.
    let ruma = shape.pit_count();
    let mut edges_to_come = Vec::from_iter((0..ruma).map(|pit| playable.before(pit).len()));
    let mut ready = Vec::from_iter(playable.pits().filter(|&pit| edges_to_come[pit] == 0));
    let mut done = 0;
    while let Some(from) = ready.pop() {
        let mut targets = Vec::from_iter(playable.after(from).map(|to| to.min(ruma)));
        targets.dedup();
        // The last edge into a pit has the fewest flows that are possible, so such edges go first.
        targets.sort_by_key(|&to| edges_to_come.get(to).copied());
        sum.add_plays(from);
        for (index, &to) in targets.iter().enumerate() {
            let is_last_in = to != ruma && edges_to_come[to] == 1;
            sum.add_edge(&Edge { from, to, is_last_out: index + 1 == targets.len(), is_last_in }, done)?;
            if to != ruma {
                edges_to_come[to] -= 1;
                ready.extend(is_last_in.then_some(to));
            }
        }
        done += 1;
    }
    Ok(sum.states.values().sum())
}

impl PartialSum<'_> {
    /// How often a pit is played if `entering` walks enter it, or `None` if no number of plays would empty it.
    fn plays(&self, pit: usize, entering: u64) -> Option<u64> {
        let distance = self.shape.playable().shortest_walk(pit)?;
        let lifted = self.stones[pit] + entering;
        (self.stones[pit] <= distance && lifted.is_multiple_of(distance)).then_some(lifted / distance)
    }

    /// Adds the walks that start at a pit to the frontier, once all the walks into it are known.
    fn add_plays(&mut self, pit: usize) {
        let mut states = self.limits.hold(Map::default());
        for (frontier, ways) in self.states.iter() {
            let entering = walks_at(frontier, pit);
            if let Some(plays) = self.plays(pit, entering) {
                states.insert(with_walks(frontier, [(pit, entering + plays)]), ways.clone());
            }
        }
        self.states = states;
    }

    /// Tries every flow on one edge. If `earlier` walks have already entered its target, a flow of `f`
    /// multiplies the ways by `C(earlier + f, f)`. Over all the target's edges, these binomials make up its
    /// multinomial.
    fn add_edge(&mut self, edge: &Edge, pits_done: usize) -> Result<()> {
        let pits = self.shape.pit_count();
        let summed = progress!(pits_done, pits; "summed the flows from {pits_done} of {pits} pits");
        let mut meter = self.limits.meter();
        let mut states = self.limits.hold(Map::default());
        for (frontier, ways) in self.states.iter() {
            let leaving = walks_at(frontier, edge.from);
            let earlier = walks_at(frontier, edge.to);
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
                let after = with_walks(frontier, [(edge.from, leaving - flow), (edge.to, earlier + flow)]);
                states.change_entry(after, |sum| *sum += ways);
            }
        }
        self.states = states;
        Ok(())
    }
}

fn walks_at(frontier: &PendingWalks, vertex: usize) -> u64 {
    frontier.iter().find(|&&(other, _)| other == vertex).map_or(0, |&(_, walks)| walks)
}

fn with_walks<const N: usize>(frontier: &PendingWalks, changes: [(usize, u64); N]) -> PendingWalks {
    let mut changed = PendingWalks::with_capacity(frontier.len() + 1);
    changed.extend(frontier.iter().filter(|(vertex, _)| changes.iter().all(|(other, _)| other != vertex)));
    changed.extend(changes.iter().filter(|&&(_, walks)| walks > 0));
    changed.sort_unstable();
    changed
}
