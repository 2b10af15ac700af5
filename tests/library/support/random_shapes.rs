//! Random shapes and conditions. Most shapes are neither symmetric nor trees, so each special method has a generator.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use sowing::{Rule, Shape};

use super::numbered;

/// Any digraph, self-loops too, under any rule.
pub(crate) fn any_shape(most_pits: usize) -> impl Strategy<Value = Shape> {
    (1..=most_pits, 1..=3usize, select(Rule::ALL)).prop_flat_map(|(pits, rumas, rule)| {
        let vertex = || 0..pits + rumas;
        vec((vertex(), vertex()), pits..=2 * (pits + rumas) + 2)
            .prop_map(move |edges| numbered(pits, rumas, edges).with_rule(rule))
    })
}

/// A shape whose vertices each lead to a few that come before them in a shuffled order, from a Ruma on.
pub(crate) fn acyclic_shape(
    most_pits: usize,
    most_rumas: usize,
    most_exits: usize,
) -> impl Strategy<Value = Shape> {
    (1..=most_pits, 1..=most_rumas).prop_flat_map(move |(pits, rumas)| {
        let others = Just((0..pits + rumas - 1).collect::<Vec<_>>()).prop_shuffle();
        let exits = vec(vec(any::<prop::sample::Index>(), 1..=most_exits), pits + rumas - 1);
        (others, exits).prop_map(move |(others, exits)| {
            let order: Vec<usize> = [pits + rumas - 1].into_iter().chain(others).collect();
            let edges = exits.iter().enumerate().flat_map(|(before, exits)| {
                let order = &order;
                exits.iter().map(move |exit| (order[before + 1], order[exit.index(before + 1)]))
            });
            numbered(pits, rumas, edges)
        })
    })
}

/// A graded shape, which need not be planar: each pit leads to some of the row before.
pub(crate) fn graded_shape(most_rows: usize, widest: usize) -> impl Strategy<Value = Shape> {
    vec(vec(vec(any::<Index>(), 1..3), 1..=widest), 2..=most_rows).prop_map(|rows| {
        let pits = rows.iter().map(Vec::len).sum();
        let mut nearer = vec![pits];
        let mut first = 0;
        let mut edges = Vec::new();
        for row in rows {
            for (pit, exits) in (first..).zip(&row) {
                edges.extend(exits.iter().map(|exit| (pit, *exit.get(&nearer))));
            }
            nearer = Vec::from_iter(first..first + row.len());
            first += row.len();
        }
        numbered(pits, 1, edges)
    })
}

/// A graded shape with more edges, each of which goes back by one less than a multiple of some period. So the lengths of
/// its cycles share a factor, and it keeps some congruences, as few random shapes do.
pub(crate) fn periodic_shape(most_rows: usize) -> impl Strategy<Value = Shape> {
    let extra_edges = vec(any::<(Index, Index)>(), 1..4);
    (graded_shape(most_rows, 2), 2..=4usize, extra_edges, select(Rule::ALL)).prop_map(
        |(shape, period, extra, rule)| {
            let distances = distances(&shape);
            let mut edges = Vec::from_iter(edges_of(&shape));
            for (from, to) in extra {
                let from = from.index(distances.len());
                let fits = |to: &usize| (distances[*to] + 1) % period == distances[from] % period;
                let targets = Vec::from_iter((0..distances.len()).filter(fits));
                edges.extend((!targets.is_empty()).then(|| (from, *to.get(&targets))));
            }
            numbered(shape.pit_count(), 1, edges).with_rule(rule)
        },
    )
}

fn edges_of(shape: &Shape) -> impl Iterator<Item = (usize, usize)> {
    shape.graph().raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()))
}

/// The distance of each vertex of a graded shape from the Rumas.
pub(crate) fn distances(shape: &Shape) -> Vec<usize> {
    let next = |&vertex: &usize| edges_of(shape).find(|&(from, _)| from == vertex).map(|(_, to)| to);
    (0..shape.graph().node_count())
        .map(|vertex| std::iter::successors(Some(vertex), next).count() - 1)
        .collect()
}

/// A ring with some Rumas anywhere on it, under a rule that lets walks go round.
pub(crate) fn ring_shape(most_pits: usize, most_rumas: usize) -> impl Strategy<Value = Shape> {
    (1..=most_pits, 1..=most_rumas, select(&[Rule::Laps, Rule::Walks][..])).prop_flat_map(
        |(pits, rumas, rule)| {
            Just(Vec::from_iter(0..pits + rumas)).prop_shuffle().prop_map(move |order| {
                numbered(pits, rumas, order.iter().copied().zip(order.iter().copied().cycle().skip(1)))
                    .with_rule(rule)
            })
        },
    )
}

/// A path or a cycle with its pits in any order, under any rule.
pub(crate) fn chain_shape(most_pits: usize) -> impl Strategy<Value = Shape> {
    (1..=most_pits, any::<bool>(), select(Rule::ALL)).prop_flat_map(|(pits, wraps, rule)| {
        Just((0..pits).collect::<Vec<_>>()).prop_shuffle().prop_map(move |order| {
            let round: Vec<usize> = wraps.then_some(pits).into_iter().chain(order).chain([pits]).collect();
            numbered(pits, 1, round.windows(2).map(|pair| (pair[0], pair[1]))).with_rule(rule)
        })
    })
}

/// An in-tree in which some edges run back too, where no walk can use them. Beside it may lie a cycle through a Ruma.
fn tree_with_edges_back(most_pits: usize) -> impl Strategy<Value = Shape> {
    let parents = vec((any::<prop::sample::Index>(), any::<bool>()), 1..most_pits - 1);
    (parents, any::<bool>(), select(&[Rule::Laps, Rule::Paths][..])).prop_map(|(parents, has_cycle, rule)| {
        let last = parents.len() + 1;
        let mut edges = vec![(0, last + 1), (last, last + 2)];
        edges.extend(has_cycle.then_some((last + 2, last)));
        for (pit, (parent, runs_back)) in (1..).zip(parents) {
            edges.push((pit, parent.index(pit)));
            edges.extend(runs_back.then_some((parent.index(pit), pit)));
        }
        numbered(last + 1, 2, edges).with_rule(rule)
    })
}

/// Each kind of shape that has code of its own.
pub(crate) fn small_shape() -> impl Strategy<Value = Shape> {
    prop_oneof![4 => any_shape(4), 2 => acyclic_shape(5, 3, 3), 1 => acyclic_shape(5, 1, 1), 1 => chain_shape(5), 1 => tree_with_edges_back(5)]
}

/// Two shapes side by side, so that parts need different methods.
pub(crate) fn beside(first: &Shape, second: &Shape) -> Shape {
    let mut builder = Shape::builder().rule(first.rule());
    for (prefix, shape) in [("x", first), ("y", second)] {
        let name = |name: &str| format!("{prefix}{name}");
        builder = shape
            .ruma_names()
            .fold(builder.pits(shape.pit_names().map(name)), |builder, ruma| builder.ruma(name(ruma)));
        for edge in shape.graph().raw_edges() {
            builder = builder
                .edge(name(shape.graph()[edge.source()].name()), name(shape.graph()[edge.target()].name()));
        }
    }
    builder.build().unwrap()
}

/// Many of its edges are ones that no walk can use.
pub(crate) fn sparse_two_way_shape() -> impl Strategy<Value = Shape> {
    let sparse = prop_oneof![acyclic_shape(7, 3, 1), acyclic_shape(5, 2, 2)];
    (sparse, select(&[Rule::Laps, Rule::Paths][..]))
        .prop_map(|(shape, rule)| shape.undirected().unwrap().with_rule(rule))
}

/// Copies some vertices of a shape. An edge between two that are copied may lead on to the next copy.
pub(crate) fn symmetric(
    shapes: impl Strategy<Value = Shape>,
    most_pits: usize,
) -> impl Strategy<Value = Shape> {
    let choices =
        (shapes, 2..=3usize, vec(prop::bool::weighted(0.6), 16), vec(prop::bool::weighted(0.2), 32));
    let copied = choices.prop_map(|(shape, copies, is_copied, leads_on)| {
        let name = |vertex: usize, copy: usize| {
            format!("{vertex}.{}", if is_copied[vertex] { copy % copies } else { 0 })
        };
        let names = |vertices: std::ops::Range<usize>| {
            BTreeSet::from_iter(vertices.flat_map(|vertex| (0..copies).map(move |copy| name(vertex, copy))))
        };
        let mut builder = Shape::builder().rule(shape.rule()).pits(names(0..shape.pit_count()));
        builder = names(shape.pit_count()..shape.graph().node_count())
            .into_iter()
            .fold(builder, |builder, ruma| builder.ruma(ruma));
        for (edge, &leads_on) in shape.graph().raw_edges().iter().zip(&leads_on) {
            for copy in 0..copies {
                builder = builder.edge(
                    name(edge.source().index(), copy),
                    name(edge.target().index(), copy + usize::from(leads_on)),
                );
            }
        }
        builder.build().unwrap()
    });
    copied.prop_filter("too large to search", move |shape| {
        shape.pit_count() <= most_pits && shape.ruma_names().len() <= 4
    })
}

/// An in-tree in which each subtree stands several times under its parent.
pub(crate) fn symmetric_tree(most_copies: usize, most_pits: usize) -> impl Strategy<Value = Shape> {
    let branch = (prop::option::weighted(0.3, any::<Index>()), 1..=most_copies);
    vec(branch, 3..7).prop_map(move |branches| {
        // Vertex 0 is the Ruma. Each list has the vertices that are copies of one another.
        let mut alike = vec![vec![0]];
        let mut parent_of_pit = Vec::new();
        for (parents, copies) in branches {
            // Most branches grow from the latest, so that symmetries move subtrees of several levels.
            let parents = parents.map_or(alike.len() - 1, |earlier| earlier.index(alike.len()));
            let parents = alike[parents].repeat(copies);
            if parent_of_pit.len() + parents.len() <= most_pits {
                let first = parent_of_pit.len() + 1;
                alike.push(Vec::from_iter(first..first + parents.len()));
                parent_of_pit.extend(parents);
            }
        }
        let pits = parent_of_pit.len();
        let number = |vertex: usize| vertex.checked_sub(1).unwrap_or(pits);
        numbered(pits, 1, parent_of_pit.into_iter().map(number).enumerate())
    })
}

/// One number below `end`, or a range that starts there.
pub(crate) fn stones_allowed(end: u32) -> impl Strategy<Value = std::ops::RangeInclusive<u32>> {
    (0..end, select(&[0, 0, 0, 1, 2, 3, 1000][..])).prop_map(|(least, more)| least..=least + more)
}

pub(crate) type Pins = BTreeMap<usize, RangeInclusive<u32>>;

/// A condition may be put on a run of pits, so that some symmetries keep it.
pub(crate) fn pins() -> impl Strategy<Value = Vec<(Index, usize, RangeInclusive<u32>)>> {
    prop_oneof![Just(Vec::new()), vec((any::<Index>(), 1..4usize, stones_allowed(2)), 1..3)]
}

pub(crate) fn pins_on(shape: &Shape, runs: Vec<(Index, usize, RangeInclusive<u32>)>) -> Pins {
    let mut pins = Pins::new();
    for (first, length, stones) in runs {
        pins.extend(
            (first.index(shape.pit_count())..shape.pit_count()).take(length).map(|pit| (pit, stones.clone())),
        );
    }
    pins
}
