//! Whether a shape has finitely many winning boards: the paper's Theorem 5.2, and its form for each rule.
//!
//! | Rule | Infinite exactly when |
//! | --- | --- |
//! | `Laps` | some directed cycle holds both a pit and a Ruma |
//! | `Walks` | some directed cycle lies on a walk from a pit to a Ruma |
//! | `Paths` | never |

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;
use petgraph::visit::NodeFiltered;

use crate::error::{Error, Result};
use crate::shape::{Rule, Shape};

/// The verdict of [`check`].
#[derive(Debug, Clone)]
pub struct Finiteness {
    rule: Rule,
    mixed_cycle: Option<Vec<NodeIndex>>,
    live_cycle: Option<Vec<NodeIndex>>,
    pit_bounds: Option<Vec<u64>>,
}

impl Finiteness {
    /// Whether the game is finite under the shape's own rule.
    pub fn is_finite(&self) -> bool {
        self.is_finite_under(self.rule)
    }

    /// Whether the game on the same graph is finite under `rule`.
    pub fn is_finite_under(&self, rule: Rule) -> bool {
        self.witness_under(rule).is_none()
    }

    /// A cycle that makes the game infinite, in order and with its first vertex not repeated.
    pub fn witness(&self) -> Option<&[NodeIndex]> {
        self.witness_under(self.rule)
    }

    /// If the shape is acyclic, each pit's longest walk to a Ruma, which no winning board exceeds.
    pub fn pit_bounds(&self) -> Option<&[u64]> {
        self.pit_bounds.as_deref()
    }

    fn witness_under(&self, rule: Rule) -> Option<&[NodeIndex]> {
        match rule {
            Rule::Laps => self.mixed_cycle.as_deref(),
            Rule::Walks => self.live_cycle.as_deref(),
            Rule::Paths => None,
        }
    }
}

/// Decides finiteness under every rule, in linear time and without recursion.
///
/// ```
/// use sowing::{Rule, Shape, finiteness};
///
/// let verdict = finiteness::check(&Shape::family("cycle:4")?);
/// assert_eq!(verdict.witness().map(<[_]>::len), Some(4));
/// assert!(verdict.is_finite_under(Rule::Paths));
/// # Ok::<(), sowing::Error>(())
/// ```
pub fn check(shape: &Shape) -> Finiteness {
    let cycle_edges = edges_on_cycles(shape, |_| true);
    let mixed_edge =
        cycle_edges.iter().copied().find(|&(from, to)| !shape.is_ruma(from) && shape.is_ruma(to));
    let live_edge = cycle_edges.iter().copied().find(|&(from, _)| shape.playable().is_live(from));

    let bounds = (0..shape.pit_count()).map(|pit| shape.playable().longest_walk(pit));
    Finiteness {
        rule: shape.rule(),
        mixed_cycle: mixed_edge.map(|edge| shortest_cycle_through(shape, edge, |_| true)),
        live_cycle: live_edge.map(|edge| shortest_cycle_through(shape, edge, |_| true)),
        pit_bounds: if cycle_edges.is_empty() { bounds.collect() } else { None },
    }
}

/// Refuses an infinite game, naming the cycle to blame.
pub(crate) fn require_finite(shape: &Shape) -> Result<()> {
    match check(shape).witness() {
        None => Ok(()),
        Some(cycle) => Err(Error::Infinite { witness: names(shape, cycle) }),
    }
}

/// The names round a cycle of Rumas alone that a walk can reach, or nothing.
pub(crate) fn ruma_loop(shape: &Shape) -> Vec<String> {
    let is_live_ruma = |vertex| shape.is_ruma(vertex) && shape.playable().is_live(vertex);
    let edge = edges_on_cycles(shape, is_live_ruma).first().copied();
    edge.map_or(Vec::new(), |edge| names(shape, &shortest_cycle_through(shape, edge, is_live_ruma)))
}

fn names(shape: &Shape, cycle: &[NodeIndex]) -> Vec<String> {
    cycle.iter().map(|vertex| shape.name_of(vertex.index()).into()).collect()
}

/// An edge lies on a cycle exactly when its ends are in one strongly connected component.
fn edges_on_cycles(shape: &Shape, within: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
    let mut component_of = vec![None; shape.vertex_count()];
    let subgraph = NodeFiltered::from_fn(shape.graph(), |vertex| within(vertex.index()));
    for (number, component) in kosaraju_scc(&subgraph).into_iter().enumerate() {
        for vertex in component {
            component_of[vertex.index()] = Some(number);
        }
    }
    let is_on_cycle = |&(from, to): &(usize, usize)| within(from) && component_of[from] == component_of[to];
    shape.edges().filter(is_on_cycle).collect()
}

/// Searches backwards from the edge's start until it meets the edge's end.
fn shortest_cycle_through(
    shape: &Shape,
    (from, to): (usize, usize),
    within: impl Fn(usize) -> bool,
) -> Vec<NodeIndex> {
    let (from, to) = (NodeIndex::new(from), NodeIndex::new(to));
    let mut next_on_cycle = vec![None; shape.vertex_count()];
    next_on_cycle[from.index()] = Some(to);
    let mut queue = VecDeque::from([from]);
    while let Some(vertex) = queue.pop_front().filter(|&vertex| vertex != to) {
        for earlier in shape.graph().neighbors_directed(vertex, petgraph::Incoming) {
            if within(earlier.index()) && next_on_cycle[earlier.index()].is_none() {
                next_on_cycle[earlier.index()] = Some(vertex);
                queue.push_back(earlier);
            }
        }
    }
    std::iter::successors(Some(from), |vertex| next_on_cycle[vertex.index()].filter(|&next| next != from))
        .collect()
}
