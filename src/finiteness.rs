//! Whether a shape has finitely many winning boards: the paper's Theorem 5.2, and its form for each rule.
//!
//! | Rule | Infinite exactly when |
//! | --- | --- |
//! | `Laps` | some directed cycle holds both a pit and a Ruma |
//! | `Walks` | some directed cycle lies on a walk from a pit to a Ruma |
//! | `Paths` | never |

use std::collections::VecDeque;

use num_bigint::BigUint;
use num_traits::Zero;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, NodeFiltered};
use serde::{Serialize, Serializer};

use crate::big::saturating_u64;
use crate::error::{Error, Result};
use crate::serialize::{LazyList, object};
use crate::shape::{Rule, Shape};

/// The verdict of [`check`].
#[derive(Debug, Clone)]
pub struct Finiteness {
    shape: Shape,
    mixed_cycle: Option<Vec<NodeIndex>>,
    live_cycle: Option<Vec<NodeIndex>>,
    pit_bounds: Option<Vec<u64>>,
}

impl Finiteness {
    /// Whether the game is finite under the shape's own rule.
    pub fn is_finite(&self) -> bool {
        self.is_finite_under(self.shape.rule())
    }

    /// Whether the game on the same graph is finite under `rule`.
    pub fn is_finite_under(&self, rule: Rule) -> bool {
        self.witness_under(rule).is_none()
    }

    /// A cycle that makes the game infinite, in order and with its first vertex not repeated.
    pub fn witness(&self) -> Option<&[NodeIndex]> {
        self.witness_under(self.shape.rule())
    }

    /// If the shape is acyclic, each pit's longest walk to a Ruma, which no winning board exceeds.
    pub fn pit_bounds(&self) -> Option<&[u64]> {
        self.pit_bounds.as_deref()
    }

    /// A sentence on which rules make the game finite, unless they all agree.
    pub fn dependence_on_rule(&self) -> Option<String> {
        let rules = |is_finite: bool| {
            let matching = Rule::ALL.iter().filter(|&&rule| self.is_finite_under(rule) == is_finite);
            Some(matching.map(Rule::to_string).collect::<Vec<_>>().join(" and "))
                .filter(|rules| !rules.is_empty())
        };
        Some(format!(
            "The verdict depends on the rule: the game is finite under {}, and infinite under {}.",
            rules(true)?,
            rules(false)?
        ))
    }

    fn witness_under(&self, rule: Rule) -> Option<&[NodeIndex]> {
        match rule {
            Rule::Laps => self.mixed_cycle.as_deref(),
            Rule::Walks => self.live_cycle.as_deref(),
            Rule::Paths => None,
        }
    }
}

impl Serialize for Finiteness {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let shape = &self.shape;
        let by_rule: std::collections::BTreeMap<_, _> =
            Rule::ALL.iter().map(|&rule| (rule.to_string(), self.is_finite_under(rule))).collect();
        object!(serializer, {
            "name" => shape.name(),
            "rule" => shape.rule().to_string(),
            "finite" => self.is_finite(),
            "witness" => self.witness().map(|cycle| names(shape, cycle)),
            "finite_under" => by_rule,
            "note" => self.dependence_on_rule(),
            "pits" => LazyList(|| shape.pit_names()),
            "rumas" => LazyList(|| shape.ruma_names()),
            "edges" => shape.graph().edge_count(),
            "bounds" => self.pit_bounds(),
        })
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
        shape: shape.clone(),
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

/// A bound on the steps of the unplays from a board that leave at most `max_stones`.
///
/// Each pit that an unplay enters, except the last, gives up a stone. So on a board of `n` stones it enters pits
/// at most `n + 1` times. Unless it can circle among Rumas, it enters each Ruma at most once between two pits. If it
/// can circle, only `max_stones` bounds its length, since every stone that it picks up stays on the board.
pub(crate) fn longest_unplay(shape: &Shape, stones: &[BigUint], max_stones: Option<&BigUint>) -> Result<u64> {
    let bound = max_stones.map_or(u64::MAX, saturating_u64);
    match ruma_loop_of_an_unplay(shape, stones) {
        Some(_) if max_stones.is_some() => Ok(bound),
        Some(cycle) => Err(Error::InfiniteUnplays { witness: names(shape, &cycle) }),
        None => {
            let direct = (stones.iter().sum::<BigUint>() + 1u32) * (shape.playable().rumas().count() + 1);
            Ok(bound.min(saturating_u64(&direct)))
        }
    }
}

/// A cycle of Rumas alone that an unplay can go round, as often as it likes. Only [`Rule::Walks`] allows that.
///
/// The unplay ends at a pit that was empty, or at one that it has emptied itself, which therefore lies on a
/// cycle. Conversely, if such a pit leads to the loop, then the way back from the loop meets an empty pit.
fn ruma_loop_of_an_unplay(shape: &Shape, stones: &[BigUint]) -> Option<Vec<NodeIndex>> {
    if shape.rule() != Rule::Walks || !shape.is_infinite() {
        return None;
    }
    let on_cycles = edges_on_cycles(shape, |_| true).into_iter().map(|(from, _)| from);
    let ends = (0..stones.len())
        .filter(|&pit| stones[pit].is_zero())
        .chain(on_cycles.filter(|&pit| !shape.is_ruma(pit)));
    let mut onward = Dfs::empty(shape.graph());
    onward.stack.extend(ends.map(NodeIndex::new));
    while onward.next(shape.graph()).is_some() {}
    let is_reached_ruma = |vertex| shape.is_ruma(vertex) && onward.discovered.contains(vertex);
    let edge = *edges_on_cycles(shape, is_reached_ruma).first()?;
    Some(shortest_cycle_through(shape, edge, is_reached_ruma))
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
    let from = NodeIndex::new(from);
    let to = NodeIndex::new(to);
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
