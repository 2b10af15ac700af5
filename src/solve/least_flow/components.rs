//! Strongly connected components, by the path-based method of Gabow, "Path-based depth-first search for strong
//! and biconnected components" (2000), in linear time and memory.
//!
//! petgraph has this too, but on a million pits its version took a third of the time of the whole command.

/// The up to three vertices that a vertex has edges to, padded with [`NO_VERTEX`].
pub(super) type Successors = [u32; 3];
/// Marks a missing successor. Real vertices are numbered from 1.
pub(super) const NO_VERTEX: u32 = 0;

const UNSEEN: u32 = u32::MAX;
const ASSIGNED: u32 = u32::MAX - 1;

/// The strongly connected components of a graph.
#[derive(Default)]
pub(super) struct Components {
    /// The vertices, one component after another.
    members: Vec<u32>,
    /// The index in `members` at which each component starts. A component comes after all those that it leads
    /// to.
    starts: Vec<u32>,
}

impl Components {
    pub(super) fn of(successors: &[Successors]) -> Self {
        let mut search =
            ComponentSearch { stack_indices: vec![UNSEEN; successors.len()], ..ComponentSearch::default() };
        search.stack_indices[NO_VERTEX as usize] = ASSIGNED;
        for root in 1..successors.len() as u32 {
            search.meet(root);
            while let Some((vertex, followed)) = search.path.pop() {
                match successors[vertex as usize].get(usize::from(followed)) {
                    Some(&next) => {
                        search.path.push((vertex, followed + 1));
                        search.meet(next);
                    }
                    None => search.leave(vertex),
                }
            }
        }
        search.components
    }

    /// The components in topological order: each comes before all those that it leads to.
    pub(super) fn sources_first(&self) -> impl Iterator<Item = &[u32]> {
        let mut end = self.members.len();
        self.starts.iter().rev().map(move |&start| {
            let component = &self.members[start as usize..end];
            end = start as usize;
            component
        })
    }
}

#[derive(Default)]
struct ComponentSearch {
    /// The way down from the root, with the number of successors that have been followed from each vertex.
    path: Vec<(u32, u8)>,
    /// The vertices that have been met and have no component yet.
    stack: Vec<u32>,
    /// For each vertex, its index in `stack`, or else `UNSEEN` or `ASSIGNED`.
    stack_indices: Vec<u32>,
    /// The indices in `stack` at which a component may still start.
    boundaries: Vec<u32>,
    components: Components,
}

impl ComponentSearch {
    fn meet(&mut self, vertex: u32) {
        match self.stack_indices[vertex as usize] {
            ASSIGNED => {}
            UNSEEN => {
                self.stack_indices[vertex as usize] = self.stack.len() as u32;
                self.boundaries.push(self.stack.len() as u32);
                self.stack.push(vertex);
                self.path.push((vertex, 0));
            }
            // This edge closes a cycle, so the vertex and all those above it on the stack are in one component.
            stack_index => while self.boundaries.pop_if(|boundary| *boundary > stack_index).is_some() {},
        }
    }

    fn leave(&mut self, vertex: u32) {
        let stack_index = self.stack_indices[vertex as usize];
        if self.boundaries.pop_if(|boundary| *boundary == stack_index).is_none() {
            return;
        }
        self.components.starts.push(self.components.members.len() as u32);
        for member in self.stack.drain(stack_index as usize..) {
            self.stack_indices[member as usize] = ASSIGNED;
            self.components.members.push(member);
        }
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::kosaraju_scc;
    use petgraph::graph::DiGraph;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn the_components_equal_petgraphs_and_are_in_topological_order(successors in vec([(); 3].map(|()| prop_oneof![Just(0), 0..20u32]), 20)) {
            let mut graph = DiGraph::<(), ()>::from_edges([(19, 19)]);
            for (vertex, others) in (0..).zip(&successors).skip(1) {
                graph.extend_with_edges(others.iter().filter(|&&other| other > 0).map(|&other| (vertex, other)));
            }
            let mut numbers = [None; 20];
            for (number, component) in Components::of(&successors).sources_first().enumerate() {
                for &member in component {
                    prop_assert!(numbers[member as usize].replace(number).is_none());
                }
            }
            let components = kosaraju_scc(&graph);
            prop_assert_eq!(numbers.iter().max().unwrap().unwrap() + 2, components.len());
            for component in components {
                prop_assert!(component.iter().all(|member| numbers[member.index()] == numbers[component[0].index()]));
            }
            prop_assert!(graph.raw_edges().iter().all(|edge| numbers[edge.source().index()] <= numbers[edge.target().index()]));
        }
    }
}
