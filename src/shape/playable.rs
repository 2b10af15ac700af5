//! The vertices and edges of a shape that walks can use, and bounds on the length of those walks.
//!
//! A vertex is *live* if a pit reaches it and it reaches a Ruma, which two breadth-first searches decide. The bounds
//! come from the strongly connected components, taken sinks first. If the rule lets a walk circle within a
//! component, walks that reach it have no bound. Otherwise a walk visits each of its vertices at most once, and then
//! ends or leaves for a component whose bound is known.
//!
//! Apart from sorting the edges and the components, this takes linear time. It takes linear memory and does not
//! recurse.

use std::collections::VecDeque;
use std::sync::OnceLock;

use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::{Chain, Ring, Rule, Shape};

/// The *live* vertices, which lie on a walk from a pit to a Ruma, and the usable edges among them.
#[derive(Clone)]
pub(crate) struct Playable {
    forward: Adjacency,
    backward: Adjacency,
    /// The fewest steps to a Ruma, for live vertices.
    shortest: Vec<Option<u32>>,
    bounds: Vec<Option<WalkBounds>>,
    /// The live vertices. On an acyclic shape, each comes after every vertex that it leads to.
    order: Vec<u32>,
    is_acyclic: bool,
    pit_count: usize,
    /// The cached result of [`Shape::loop_components`].
    loop_components: OnceLock<Vec<u32>>,
    /// The cached result of [`Shape::as_chain`].
    pub(super) chain: OnceLock<Option<Chain>>,
    /// The cached result of [`Shape::as_ring`].
    pub(super) ring: OnceLock<Option<Ring>>,
    /// The cached result of [`Shape::without_unused_edges`], which is `None` if no edge was dropped.
    pub(super) without_unused_edges: OnceLock<Option<Shape>>,
}

/// Upper bounds on the steps of a walk from one vertex to a Ruma, and on the Rumas that it enters after that vertex.
#[derive(Clone, Copy, Default)]
struct WalkBounds {
    steps: u32,
    rumas: u32,
}

impl Playable {
    pub(super) fn of(shape: &Shape) -> Self {
        let vertices = shape.vertex_count();
        let from_pit = distances(shape, 0..shape.pit_count, Outgoing);
        let to_ruma = distances(shape, shape.pit_count..vertices, Incoming);
        let shortest: Vec<_> =
            from_pit.iter().zip(to_ruma).map(|(reached, steps)| reached.and(steps)).collect();

        // A walk that may not come back to the only Ruma ends as soon as it gets there.
        let live_rumas = shortest[shape.pit_count..].iter().flatten().count();
        let rumas_end_walks = shape.rule == Rule::Paths && live_rumas == 1;
        let is_usable = |from: usize, to: usize| {
            shortest[from].is_some()
                && shortest[to].is_some()
                && (from != to || shape.rule == Rule::Walks)
                && !(rumas_end_walks && shape.is_ruma(from))
        };
        let edges = shape.edges().filter(|&(from, to)| is_usable(from, to));
        let forward = Adjacency::new(vertices, edges.clone());
        let backward = Adjacency::new(vertices, edges.map(|(from, to)| (to, from)));
        let usable = |edge: EdgeReference<'_, ()>| is_usable(edge.source().index(), edge.target().index());
        let components = kosaraju_scc(&EdgeFiltered::from_fn(shape.graph(), usable));

        let mut playable = Self {
            forward,
            backward,
            shortest,
            bounds: vec![Some(WalkBounds::default()); vertices],
            order: Vec::new(),
            is_acyclic: true,
            pit_count: shape.pit_count,
            loop_components: OnceLock::new(),
            chain: OnceLock::new(),
            ring: OnceLock::new(),
            without_unused_edges: OnceLock::new(),
        };
        // Components come sinks first, so every component that this one leads to has its bounds already.
        for mut component in components {
            component.sort_unstable();
            if playable.is_live(component[0].index()) {
                playable.add_component(shape, &component);
            }
        }
        playable
    }

    fn add_component(&mut self, shape: &Shape, component: &[NodeIndex]) {
        let members = || component.iter().map(|vertex| vertex.index());
        let rumas = members().filter(|&vertex| shape.is_ruma(vertex)).count();
        let has_cycle =
            component.len() > 1 || members().any(|vertex| self.after(vertex).any(|next| next == vertex));
        let can_circle = has_cycle
            && match shape.rule {
                Rule::Laps => 0 < rumas && rumas < component.len(),
                Rule::Walks => true,
                Rule::Paths => false,
            };
        let is_outside = |next: &usize| component.binary_search(&NodeIndex::new(*next)).is_err();
        let beyond = members().flat_map(|vertex| self.after(vertex)).filter(is_outside).try_fold(
            WalkBounds::default(),
            |most, next| {
                let after = self.bounds[next]?;
                let rumas = after.rumas + u32::from(shape.is_ruma(next));
                Some(WalkBounds { steps: most.steps.max(after.steps + 1), rumas: most.rumas.max(rumas) })
            },
        );
        for vertex in members() {
            self.bounds[vertex] = beyond.filter(|_| !can_circle).map(|beyond| WalkBounds {
                steps: beyond.steps + component.len() as u32 - 1,
                rumas: beyond.rumas + rumas as u32 - u32::from(shape.is_ruma(vertex)),
            });
            self.order.push(vertex as u32);
        }
        self.is_acyclic &= !has_cycle;
    }

    pub(crate) fn is_live(&self, vertex: usize) -> bool {
        self.shortest[vertex].is_some()
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        self.is_acyclic
    }

    /// Where a play can step from `vertex`.
    pub(crate) fn after(
        &self,
        vertex: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + use<'_> {
        self.forward.of(vertex)
    }

    /// Where an unplay can step from `vertex`.
    pub(crate) fn before(
        &self,
        vertex: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + use<'_> {
        self.backward.of(vertex)
    }

    /// The live vertices, nearest the end of a walk first.
    pub(crate) fn vertices(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.order.iter().map(|&vertex| vertex as usize)
    }

    pub(crate) fn pits(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.vertices().filter(|&vertex| vertex < self.pit_count)
    }

    /// The live pits that no walk can enter.
    pub(crate) fn sources(&self) -> impl Iterator<Item = usize> {
        self.pits().filter(|&pit| self.before(pit).len() == 0)
    }

    pub(crate) fn rumas(&self) -> impl Iterator<Item = usize> + Clone {
        (self.pit_count..self.shortest.len()).filter(|&ruma| self.is_live(ruma))
    }

    /// Whether every walk ends at the first Ruma it meets, so that each play loses one stone.
    pub(crate) fn rumas_are_sinks(&self) -> bool {
        self.rumas().all(|ruma| self.after(ruma).len() == 0)
    }

    /// Whether the shape is acyclic and its Rumas are sinks. The pits in which a play drops stones then determine
    /// its walk, except for the Ruma at which it ends.
    pub(crate) fn is_acyclic_with_sink_rumas(&self) -> bool {
        self.is_acyclic && self.rumas_are_sinks()
    }

    /// Whether the shape is acyclic with sink Rumas, and all the walks from any one pit are equally long.
    pub(crate) fn is_graded(&self) -> bool {
        self.is_acyclic_with_sink_rumas()
            && self.pits().all(|pit| self.longest_walk(pit) == self.shortest_walk(pit))
    }

    /// A vertex that keeps the shape from being an in-tree: a pit with a choice of steps, or a Ruma with an edge
    /// out.
    pub(crate) fn branching(&self) -> Option<usize> {
        let fork = self.pits().find(|&pit| self.only_step(pit).is_none());
        fork.or_else(|| self.rumas().find(|&ruma| self.after(ruma).len() > 0))
    }

    /// The next vertex after a pit, if there is no choice. Steps to several sink Rumas leave the same board, and
    /// count as one.
    pub(crate) fn only_step(&self, pit: usize) -> Option<usize> {
        let is_end = |vertex: usize| vertex >= self.pit_count && self.after(vertex).len() == 0;
        let first = self.after(pit).next()?;
        (self.after(pit).len() == 1 || self.after(pit).all(is_end)).then_some(first)
    }

    /// An upper bound on the steps of a walk from `vertex`, and so on the stones that a pit can play. `None` if
    /// walks can be arbitrarily long.
    ///
    /// On an acyclic shape the bound is exact.
    pub(crate) fn longest_walk(&self, vertex: usize) -> Option<u64> {
        self.bounds[vertex].map(|bounds| bounds.steps.into())
    }

    /// The fewest steps from a live vertex to a Ruma.
    pub(crate) fn shortest_walk(&self, vertex: usize) -> Option<u64> {
        self.shortest[vertex].map(u64::from)
    }

    /// A necessary condition for a walk of exactly this many steps to lead from `vertex` to a Ruma.
    pub(crate) fn may_end_in(&self, vertex: usize, steps: u64) -> bool {
        self.shortest_walk(vertex).is_some_and(|fewest| fewest <= steps)
            && self.longest_walk(vertex).is_none_or(|most| steps <= most)
    }

    /// An upper bound on the stones that one play banks. It is `None` exactly when the game is infinite.
    pub(crate) fn most_rumas_per_walk(&self) -> Option<u64> {
        self.pits().try_fold(0, |most, pit| Some(u64::from(self.bounds[pit]?.rumas).max(most)))
    }
}

impl Shape {
    /// Whether a search may forget the vertices that a walk visited before the step `from → to`. It may if the rule
    /// lets the walk return to them, or if the step lies on no loop that the rule forbids.
    ///
    /// The answer is the same for `to → from`, which searches that follow a walk backwards rely on.
    pub(crate) fn forgets(&self, from: usize, to: usize) -> bool {
        if self.playable().is_acyclic() || self.rule.forgets(self.is_ruma(from), self.is_ruma(to)) {
            return true;
        }
        let components = self.loop_components();
        components[from] != components[to]
    }

    /// Removes each step after which the rule allows a return, and numbers the strongly connected components of the
    /// rest. A loop that the rule forbids has no such step, so it lies within one component.
    fn loop_components(&self) -> &[u32] {
        let playable = self.playable();
        playable.loop_components.get_or_init(|| {
            let remains = |edge: EdgeReference<'_, ()>| {
                let (from, to) = (edge.source().index(), edge.target().index());
                let walks_can_leave = playable.after(from).len() > 0;
                walks_can_leave && !self.rule.forgets(self.is_ruma(from), self.is_ruma(to))
            };
            let mut numbers = vec![0; self.vertex_count()];
            for (number, component) in (0..).zip(kosaraju_scc(&EdgeFiltered::from_fn(self.graph(), remains)))
            {
                for vertex in component {
                    numbers[vertex.index()] = number;
                }
            }
            numbers
        })
    }
}

/// The distance of each vertex from the nearest source, by breadth-first search along or against the edges.
fn distances(shape: &Shape, sources: std::ops::Range<usize>, direction: Direction) -> Vec<Option<u32>> {
    let mut distance = vec![None; shape.vertex_count()];
    distance[sources.clone()].fill(Some(0));
    let mut queue: VecDeque<_> = sources.map(|source| (NodeIndex::new(source), 0)).collect();
    while let Some((vertex, steps)) = queue.pop_front() {
        for next in shape.graph.neighbors_directed(vertex, direction) {
            if distance[next.index()].is_none() {
                distance[next.index()] = Some(steps + 1);
                queue.push_back((next, steps + 1));
            }
        }
    }
    distance
}

/// Adjacency lists in compressed sparse row form: the neighbours of `v` are `targets[starts[v]..starts[v + 1]]`.
///
/// The edges `0 → 1`, `0 → 2` and `1 → 2` give `starts = [0, 2, 3, 3]` and `targets = [1, 2, 2]`. Each list is
/// sorted, so that nothing depends on the order of a file's edges.
#[derive(Clone)]
struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Adjacency {
    fn new(vertices: usize, edges: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut edges: Vec<(u32, u32)> = edges.map(|(from, to)| (from as u32, to as u32)).collect();
        edges.sort_unstable();
        let mut starts = vec![0; vertices + 1];
        for &(from, _) in &edges {
            starts[from as usize + 1] += 1;
        }
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        Self { starts, targets: edges.into_iter().map(|(_, to)| to).collect() }
    }

    fn of(
        &self,
        vertex: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone + use<'_> {
        self.targets[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
            .iter()
            .map(|&to| to as usize)
    }
}
