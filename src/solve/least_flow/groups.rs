//! Strongly connected components, by the path-based method of Gabow, "Path-based depth-first search for strong and
//! biconnected components" (2000). On a million pits, petgraph's took a third of the whole command.

/// For each vertex, up to three others.
pub(super) type Successors = [u32; 3];
/// Vertices are numbered from 1.
pub(super) const NO_VERTEX: u32 = 0;

const UNSEEN: u32 = u32::MAX;
const GROUPED: u32 = u32::MAX - 1;

/// The vertices in groups that all lead to each other.
#[derive(Default)]
pub(super) struct Groups {
    members: Vec<u32>,
    /// Where each group starts among those. A group comes after all that it leads to.
    starts: Vec<u32>,
}

impl Groups {
    pub(super) fn of(successors: &[Successors]) -> Self {
        let mut search = GroupSearch { heights: vec![UNSEEN; successors.len()], ..GroupSearch::default() };
        search.heights[NO_VERTEX as usize] = GROUPED;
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
        search.groups
    }

    /// Each group comes before all that it leads to.
    pub(super) fn sources_first(&self) -> impl Iterator<Item = &[u32]> {
        let mut end = self.members.len();
        self.starts.iter().rev().map(move |&start| {
            let group = &self.members[start as usize..end];
            end = start as usize;
            group
        })
    }
}

#[derive(Default)]
struct GroupSearch {
    /// The way down from the root, with the number of successors that have been followed from each vertex.
    path: Vec<(u32, u8)>,
    /// The vertices that have been met and have no group yet.
    open: Vec<u32>,
    /// For each of those, its place in that list.
    heights: Vec<u32>,
    /// The places in that list at which a group may still start.
    boundaries: Vec<u32>,
    groups: Groups,
}

impl GroupSearch {
    fn meet(&mut self, vertex: u32) {
        match self.heights[vertex as usize] {
            GROUPED => {}
            UNSEEN => {
                self.heights[vertex as usize] = self.open.len() as u32;
                self.boundaries.push(self.open.len() as u32);
                self.open.push(vertex);
                self.path.push((vertex, 0));
            }
            // A cycle has closed, so all that was met since is one group.
            height => while self.boundaries.pop_if(|boundary| *boundary > height).is_some() {},
        }
    }

    fn leave(&mut self, vertex: u32) {
        let height = self.heights[vertex as usize];
        if self.boundaries.pop_if(|boundary| *boundary == height).is_none() {
            return;
        }
        self.groups.starts.push(self.groups.members.len() as u32);
        for member in self.open.drain(height as usize..) {
            self.heights[member as usize] = GROUPED;
            self.groups.members.push(member);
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
        fn the_groups_are_the_components_in_order(successors in vec([(); 3].map(|()| prop_oneof![Just(0), 0..20u32]), 20)) {
            let mut graph = DiGraph::<(), ()>::from_edges([(19, 19)]);
            for (vertex, others) in (0..).zip(&successors).skip(1) {
                graph.extend_with_edges(others.iter().filter(|&&other| other > 0).map(|&other| (vertex, other)));
            }
            let mut numbers = [None; 20];
            for (number, group) in Groups::of(&successors).sources_first().enumerate() {
                for &member in group {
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
