//! Drops edges that no walk can use, because a walk along them would have to come back to a vertex.
//!
//! After an edge `u → v`, a walk comes back to `u` if every way from `v` to a Ruma passes `u`. `Paths` forbids that. So does
//! `Laps` if `u` is a pit, since the walk is then back before it has met a Ruma. Likewise a walk that takes the edge
//! has been at `v` before if every way from a pit to `u` passes `v`, which `Paths` forbids.
//!
//! The game is the same without those edges, and often has no cycle left: an undirected tree with one Ruma becomes an in-tree.

use super::dominators::Dominators;
use super::{Rule, Shape};

impl Shape {
    /// The same vertices and the same game, with fewer edges where that is easy to see.
    pub(crate) fn without_unused_edges(&self) -> &Shape {
        self.playable().without_unused_edges.get_or_init(|| self.drop_unused_edges()).as_ref().unwrap_or(self)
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
                    to_rumas.guards(from, to) && (self.rule == Rule::Paths || !self.is_ruma(from));
                let has_been_there = from_pits.as_ref().is_some_and(|from_pits| from_pits.guards(to, from));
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
