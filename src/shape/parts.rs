//! Splits a shape into independent games (the paper's Example 5.3).

use petgraph::unionfind::UnionFind;

use super::Shape;

/// One independent game within a shape.
pub(crate) struct Part {
    pub(crate) shape: Shape,
    /// The number in the whole shape of each vertex of the part, in increasing order.
    pub(crate) vertices: Vec<usize>,
}

impl Part {
    /// The number in the whole shape of each pit of the part.
    pub(crate) fn pits(&self) -> &[usize] {
        &self.vertices[..self.shape.pit_count]
    }
}

impl Shape {
    /// The independent parts of the shape, which share no vertex except sink Rumas. A pit that reaches no Ruma is in
    /// no part, and nor is an edge that [`Shape::without_unused_edges`] drops.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Part> {
        self.without_unused_edges().split_into_parts()
    }

    fn split_into_parts(&self) -> impl Iterator<Item = Part> {
        let playable = self.playable();
        let is_inner = |vertex: &usize| playable.after(*vertex).len() > 0;
        let mut joined = UnionFind::<usize>::new(self.vertex_count());
        for vertex in playable.vertices() {
            for next in playable.after(vertex).filter(is_inner) {
                joined.union(vertex, next);
            }
        }
        let mut groups = indexmap::IndexMap::<usize, Vec<usize>>::new();
        for vertex in (0..self.vertex_count()).filter(is_inner) {
            groups.entry(joined.find_mut(vertex)).or_default().push(vertex);
        }
        let is_whole = groups.len() == 1 && playable.vertices().count() == self.vertex_count();
        groups.into_values().map(move |inner| {
            if is_whole {
                Part { shape: self.clone(), vertices: (0..self.vertex_count()).collect() }
            } else {
                self.part(&inner)
            }
        })
    }

    /// On a graded shape, these `pits` and all that lead to them, with every vertex that any of those leads to.
    pub(crate) fn around(&self, pits: impl Iterator<Item = usize>) -> Part {
        let playable = self.playable();
        let mut is_kept = vec![false; self.vertex_count()];
        for pit in pits {
            is_kept[pit] = true;
        }
        for pit in playable.pits() {
            is_kept[pit] |= playable.after(pit).any(|next| is_kept[next]);
        }
        for pit in playable.pits().rev() {
            is_kept[pit] |= playable.before(pit).any(|from| is_kept[from]);
        }
        self.part(&Vec::from_iter((0..self.pit_count).filter(|&pit| is_kept[pit])))
    }

    /// The part that has the `inner` vertices, which are those with an edge out, and the sink Rumas that they lead
    /// to.
    fn part(&self, inner: &[usize]) -> Part {
        let edges = || inner.iter().flat_map(|&from| self.playable().after(from).map(move |to| (from, to)));
        let mut vertices: Vec<usize> = inner.iter().copied().chain(edges().map(|(_, to)| to)).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let number = |vertex: usize| vertices.partition_point(|&other| other < vertex);
        let names = vertices.iter().map(|&vertex| self.name_of(vertex));
        let edges = edges().map(|(from, to)| (number(from), number(to)));
        let shape = Shape::assemble(names, number(self.pit_count), edges).with_rule(self.rule);
        Part { shape, vertices }
    }
}
