//! Dominators in a directed graph with several roots.
//!
//! A vertex `d` *dominates* `v` if every path from a root to `v` passes through `d`. In `root → a → b`, `a`
//! dominates `b`, but it no longer does if the edge `root → b` is added. The dominators of `v` are its ancestors in
//! the *dominator tree*, in which each vertex's parent is its *immediate dominator*.
//!
//! The method is the simple one of Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph"
//! (1979), without recursion. For `n` vertices and `m` edges it takes `O(m log n)` time and linear memory.
//! petgraph's method can take quadratic time on an undirected shape.
//!
//! Within this file, a vertex's *number* is its rank in a depth-first search. Number 0 is a virtual root with an
//! edge to each real root. The *semidominator* of `v` is the lowest number with a path to `v` whose inner vertices
//! all have numbers higher than `v`'s.

const UNREACHED: usize = usize::MAX;

pub(super) struct Dominators {
    /// The number of each vertex, or `UNREACHED`.
    numbers: Vec<usize>,
    /// For each number, its index in a preorder of the dominator tree. Every subtree is an interval of that order.
    preorder: Vec<usize>,
    /// For each number, the size of its subtree in the dominator tree.
    sizes: Vec<usize>,
}

impl Dominators {
    /// Finds the dominators in the graph whose edges `successors` lists. `predecessors` must list the same edges
    /// reversed.
    pub(super) fn new<Successors, Predecessors>(
        vertex_count: usize,
        roots: &[usize],
        successors: impl Fn(usize) -> Successors,
        predecessors: impl Fn(usize) -> Predecessors,
    ) -> Self
    where
        Successors: Iterator<Item = usize>,
        Predecessors: Iterator<Item = usize>,
    {
        let search = DepthFirst::new(vertex_count, roots, successors);
        let immediate = search.immediate_dominators(roots, predecessors);

        // A dominator has a lower number than what it dominates.
        let mut sizes = vec![1; immediate.len()];
        for number in (1..immediate.len()).rev() {
            sizes[immediate[number]] += sizes[number];
        }
        let mut preorder = vec![0; immediate.len()];
        let mut next_child_index = vec![1; immediate.len()];
        for number in 1..immediate.len() {
            preorder[number] = next_child_index[immediate[number]];
            next_child_index[immediate[number]] += sizes[number];
            next_child_index[number] = preorder[number] + 1;
        }
        Self { numbers: search.numbers, preorder, sizes }
    }

    /// Whether some path leads from a root to `vertex`, and every such path passes through `dominator`.
    pub(super) fn dominates(&self, dominator: usize, vertex: usize) -> bool {
        let [dominator, vertex] = [dominator, vertex].map(|vertex| self.numbers[vertex]);
        if dominator == UNREACHED || vertex == UNREACHED {
            return false;
        }
        (self.preorder[dominator]..self.preorder[dominator] + self.sizes[dominator])
            .contains(&self.preorder[vertex])
    }
}

struct DepthFirst {
    /// The number of each vertex, or `UNREACHED`.
    numbers: Vec<usize>,
    /// The vertex that has each number.
    vertices: Vec<usize>,
    /// For each number, the number of its parent in the search tree.
    parents: Vec<usize>,
}

impl DepthFirst {
    fn new<Successors: Iterator<Item = usize>>(
        vertex_count: usize,
        roots: &[usize],
        successors: impl Fn(usize) -> Successors,
    ) -> Self {
        let mut search =
            Self { numbers: vec![UNREACHED; vertex_count], vertices: vec![UNREACHED], parents: vec![0] };
        let mut pending: Vec<(usize, usize)> = roots.iter().map(|&root| (root, 0)).collect();
        while let Some((vertex, parent)) = pending.pop() {
            if search.numbers[vertex] == UNREACHED {
                let number = search.vertices.len();
                search.numbers[vertex] = number;
                search.vertices.push(vertex);
                search.parents.push(parent);
                pending.extend(successors(vertex).map(|next| (next, number)));
            }
        }
        search
    }

    /// The immediate dominator of each number.
    fn immediate_dominators<Predecessors: Iterator<Item = usize>>(
        &self,
        roots: &[usize],
        predecessors: impl Fn(usize) -> Predecessors,
    ) -> Vec<usize> {
        let count = self.vertices.len();
        let mut forest = LinkedForest::new(count);
        let mut is_root = vec![false; count];
        for &root in roots {
            is_root[self.numbers[root]] = true;
        }
        let mut immediate = vec![0; count];
        // For each number, the numbers that have it as their semidominator and still wait for their dominator.
        let mut waiting = vec![Vec::new(); count];
        for number in (1..count).rev() {
            if is_root[number] {
                forest.semidominators[number] = 0;
            }
            for before in predecessors(self.vertices[number]).map(|before| self.numbers[before]) {
                if before != UNREACHED {
                    let lowest = forest.lowest_above(before);
                    forest.semidominators[number] =
                        forest.semidominators[number].min(forest.semidominators[lowest]);
                }
            }
            waiting[forest.semidominators[number]].push(number);
            let parent = self.parents[number];
            forest.ancestors[number] = Some(parent);
            for below in std::mem::take(&mut waiting[parent]) {
                let lowest = forest.lowest_above(below);
                immediate[below] = if forest.semidominators[lowest] < parent { lowest } else { parent };
            }
        }
        // An entry that is not the semidominator is a lower number with the same immediate dominator, which is final
        // by now.
        for number in 1..count {
            if immediate[number] != forest.semidominators[number] {
                immediate[number] = immediate[immediate[number]];
            }
        }
        immediate
    }
}

/// Lengauer and Tarjan's forest: the edges of the search tree that have been processed so far, with path
/// compression.
struct LinkedForest {
    semidominators: Vec<usize>,
    ancestors: Vec<Option<usize>>,
    /// For each number, the number with the lowest semidominator on the tree path from it up to its entry in
    /// `ancestors`, not counting that ancestor.
    lowest: Vec<usize>,
}

impl LinkedForest {
    fn new(count: usize) -> Self {
        Self {
            semidominators: (0..count).collect(),
            ancestors: vec![None; count],
            lowest: (0..count).collect(),
        }
    }

    /// The number with the lowest semidominator on the path from `number` up to the root of its tree, not counting
    /// that root. This is Lengauer and Tarjan's `EVAL`.
    fn lowest_above(&mut self, number: usize) -> usize {
        let mut way_up = Vec::new();
        let mut at = number;
        while let Some(ancestor) = self.ancestors[at]
            && self.ancestors[ancestor].is_some()
        {
            way_up.push((at, ancestor));
            at = ancestor;
        }
        for (at, ancestor) in way_up.into_iter().rev() {
            if self.semidominators[self.lowest[ancestor]] < self.semidominators[self.lowest[at]] {
                self.lowest[at] = self.lowest[ancestor];
            }
            self.ancestors[at] = self.ancestors[ancestor];
        }
        self.lowest[number]
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    const VERTICES: usize = 14;

    fn reached_without(
        dominator: Option<usize>,
        roots: &[usize],
        edges: &[(usize, usize)],
    ) -> [bool; VERTICES] {
        let mut is_reached = [false; VERTICES];
        let mut pending = roots.to_vec();
        while let Some(vertex) = pending.pop() {
            if Some(vertex) != dominator && !std::mem::replace(&mut is_reached[vertex], true) {
                pending.extend(edges.iter().filter(|edge| edge.0 == vertex).map(|edge| edge.1));
            }
        }
        is_reached
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_vertex_dominates_what_is_cut_off_without_it(roots in vec(0..VERTICES, 1..3), edges in vec((0..VERTICES, 0..VERTICES), 10..40)) {
            let successors = |vertex| edges.iter().filter(move |edge| edge.0 == vertex).map(|edge| edge.1);
            let predecessors = |vertex| edges.iter().filter(move |edge| edge.1 == vertex).map(|edge| edge.0);
            let dominators = Dominators::new(VERTICES, &roots, successors, predecessors);
            let is_reached = reached_without(None, &roots, &edges);
            for dominator in 0..VERTICES {
                let is_still_reached = reached_without(Some(dominator), &roots, &edges);
                for vertex in 0..VERTICES {
                    prop_assert_eq!(dominators.dominates(dominator, vertex), is_reached[vertex] && !is_still_reached[vertex]);
                }
            }
        }
    }
}
