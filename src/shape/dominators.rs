//! Which vertices lie on every way from some roots to a vertex.
//!
//! The method is the simple one of Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph" (1979),
//! with no recursion. Its time is `m log n` for `m` edges, where petgraph's can be quadratic on an undirected shape.
//!
//! Within this file a vertex goes by its *number* in a depth-first search. Number 0 is an extra one above the roots.

const UNREACHED: usize = usize::MAX;

pub(super) struct Dominators {
    /// By vertex.
    numbers: Vec<usize>,
    /// By number: its place in a preorder of the tree of dominators, and the size of its subtree.
    places: Vec<usize>,
    sizes: Vec<usize>,
}

impl Dominators {
    /// `onward` gives the vertices one step further from the roots, and `back` is its reverse.
    pub(super) fn new<Onward, Back>(
        vertex_count: usize,
        roots: &[usize],
        onward: impl Fn(usize) -> Onward,
        back: impl Fn(usize) -> Back,
    ) -> Self
    where
        Onward: Iterator<Item = usize>,
        Back: Iterator<Item = usize>,
    {
        let search = DepthFirst::new(vertex_count, roots, onward);
        let nearest = search.nearest_dominators(roots, back);

        // A dominator has a lower number than what it dominates.
        let mut sizes = vec![1; nearest.len()];
        for number in (1..nearest.len()).rev() {
            sizes[nearest[number]] += sizes[number];
        }
        let mut places = vec![0; nearest.len()];
        let mut next_place = vec![1; nearest.len()];
        for number in 1..nearest.len() {
            places[number] = next_place[nearest[number]];
            next_place[nearest[number]] += sizes[number];
            next_place[number] = places[number] + 1;
        }
        Self { numbers: search.numbers, places, sizes }
    }

    /// Whether `vertex` is reached, and only by way of `gate`.
    pub(super) fn guards(&self, gate: usize, vertex: usize) -> bool {
        let [gate, vertex] = [gate, vertex].map(|vertex| self.numbers[vertex]);
        if gate == UNREACHED || vertex == UNREACHED {
            return false;
        }
        (self.places[gate]..self.places[gate] + self.sizes[gate]).contains(&self.places[vertex])
    }
}

struct DepthFirst {
    /// By vertex.
    numbers: Vec<usize>,
    /// By number.
    vertices: Vec<usize>,
    parents: Vec<usize>,
}

impl DepthFirst {
    fn new<Onward: Iterator<Item = usize>>(
        vertex_count: usize,
        roots: &[usize],
        onward: impl Fn(usize) -> Onward,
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
                pending.extend(onward(vertex).map(|next| (next, number)));
            }
        }
        search
    }

    /// The immediate dominator of each number.
    fn nearest_dominators<Back: Iterator<Item = usize>>(
        &self,
        roots: &[usize],
        back: impl Fn(usize) -> Back,
    ) -> Vec<usize> {
        let count = self.vertices.len();
        let mut forest = LinkedForest::new(count);
        let mut is_root = vec![false; count];
        for &root in roots {
            is_root[self.numbers[root]] = true;
        }
        let mut nearest = vec![0; count];
        // By number, those whose semidominator it is and whose dominator is still to be found.
        let mut waiting = vec![Vec::new(); count];
        for number in (1..count).rev() {
            if is_root[number] {
                forest.semidominators[number] = 0;
            }
            for before in back(self.vertices[number]).map(|before| self.numbers[before]) {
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
                nearest[below] = if forest.semidominators[lowest] < parent { lowest } else { parent };
            }
        }
        // Where it is not the semidominator, it stands for one that has the same dominator.
        for number in 1..count {
            if nearest[number] != forest.semidominators[number] {
                nearest[number] = nearest[nearest[number]];
            }
        }
        nearest
    }
}

/// The part of the search's tree that has been dealt with, with its paths compressed.
struct LinkedForest {
    semidominators: Vec<usize>,
    ancestors: Vec<Option<usize>>,
    /// The number with the lowest semidominator from each one up to its ancestor, which is left out.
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

    /// The same up to the top of its tree.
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

    fn reached_without(gate: Option<usize>, roots: &[usize], edges: &[(usize, usize)]) -> [bool; VERTICES] {
        let mut is_reached = [false; VERTICES];
        let mut pending = roots.to_vec();
        while let Some(vertex) = pending.pop() {
            if Some(vertex) != gate && !std::mem::replace(&mut is_reached[vertex], true) {
                pending.extend(edges.iter().filter(|edge| edge.0 == vertex).map(|edge| edge.1));
            }
        }
        is_reached
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_gate_guards_what_is_cut_off_without_it(roots in vec(0..VERTICES, 1..3), edges in vec((0..VERTICES, 0..VERTICES), 10..40)) {
            let onward = |vertex| edges.iter().filter(move |edge| edge.0 == vertex).map(|edge| edge.1);
            let back = |vertex| edges.iter().filter(move |edge| edge.1 == vertex).map(|edge| edge.0);
            let dominators = Dominators::new(VERTICES, &roots, onward, back);
            let is_reached = reached_without(None, &roots, &edges);
            for gate in 0..VERTICES {
                let is_still_reached = reached_without(Some(gate), &roots, &edges);
                for vertex in 0..VERTICES {
                    prop_assert_eq!(dominators.guards(gate, vertex), is_reached[vertex] && !is_still_reached[vertex]);
                }
            }
        }
    }
}
