//! Drops edges that no walk can use, because a walk along them would have to come back to a vertex.
//!
//! There are two tests for an edge `u → v`:
//!
//! - If every path from `v` to a Ruma passes through `u`, a walk that takes the edge must return to `u`. `Paths`
//!   forbids that. So does `Laps` if `u` is a pit, since the walk returns before it has met a Ruma.
//! - If every path from a pit to `u` passes through `v`, a walk that takes the edge has been at `v` before. `Paths`
//!   forbids that.
//!
//! In `b ⇄ a → R`, the first test drops `a → b`, because `b` reaches the Ruma only through `a`. Both tests ask
//! whether one vertex [dominates](super::dominators) another, so they take `O(m log n)` time for `n` vertices and
//! `m` edges.
//!
//! The game is the same without those edges, and often no cycle is left. Under `Paths`, an undirected tree with one
//! Ruma becomes an in-tree.

use super::dominators::Dominators;
use super::{Rule, Shape};

impl Shape {
    /// The shape without the edges that the two tests rule out. It has the same vertices and the same game.
    pub(crate) fn without_unused_edges(&self) -> &Shape {
        self.playable().without_unused_edges.get_or_init(|| self.drop_unused_edges()).as_ref().unwrap_or(self)
    }

    /// The shape without the detours that only a walk of over `most_steps` can take, if there are any. Its winning boards
    /// of up to that many stones are the same, and so are the plays between them. Every shortest walk stays, so the same
    /// pits reach a Ruma.
    pub(crate) fn without_long_walks(&self, most_steps: u64) -> Option<Shape> {
        let distance = |vertex| self.playable().shortest_walk(vertex);
        let is_usable =
            |&(from, to): &(usize, usize)| distance(to) < Some(most_steps) || distance(to) < distance(from);
        let names = (0..self.vertex_count()).map(|vertex| self.name_of(vertex));
        let kept = self.edges().filter(is_usable);
        (kept.clone().count() < self.graph.edge_count())
            .then(|| Shape::assemble(names, self.pit_count, kept).with_rule(self.rule))
    }

    fn drop_unused_edges(&self) -> Option<Shape> {
        let playable = self.playable();
        if self.rule == Rule::Walks || playable.is_acyclic() || self.as_chain().is_some() {
            return None;
        }
        let after = |vertex| playable.after(vertex);
        let before = |vertex| playable.before(vertex);
        let rumas = Vec::from_iter(playable.rumas());
        let to_rumas = Dominators::new(self.vertex_count(), &rumas, before, after);
        // A walk can start at a pit, so the second test can only rule out edges from Rumas.
        let from_pits = (self.rule == Rule::Paths && !playable.rumas_are_sinks())
            .then(|| Dominators::new(self.vertex_count(), &Vec::from_iter(playable.pits()), after, before));

        let mut kept = Vec::new();
        let mut has_dropped = false;
        for from in playable.vertices() {
            for to in playable.after(from) {
                let must_return =
                    to_rumas.dominates(from, to) && (self.rule == Rule::Paths || !self.is_ruma(from));
                let has_been_there =
                    from_pits.as_ref().is_some_and(|from_pits| from_pits.dominates(to, from));
                if must_return || has_been_there {
                    has_dropped = true;
                } else {
                    kept.push((from, to));
                }
            }
        }
        let names = (0..self.vertex_count()).map(|vertex| self.name_of(vertex));
        has_dropped.then(|| Shape::assemble(names, self.pit_count, kept).with_rule(self.rule))
    }
}
