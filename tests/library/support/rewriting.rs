//! The same shape, written in another way.

use proptest::prelude::*;
use sowing::Shape;

/// A shape with other names, and with its pits, Rumas and edges in another order.
#[derive(Debug, Clone)]
pub(crate) struct Rewritten {
    pub(crate) shape: Shape,
    /// For each pit of the original, its position on a board of this shape.
    pub(crate) position_of: Vec<usize>,
}

impl Rewritten {
    pub(crate) fn unchanged(shape: &Shape) -> Self {
        Self { shape: shape.clone(), position_of: Vec::from_iter(0..shape.pit_count()) }
    }
}

pub(crate) fn rewritten(original: &Shape) -> impl Strategy<Value = Rewritten> + use<> {
    let in_any_order = |numbers| Just(Vec::from_iter(numbers)).prop_shuffle();
    let graph = original.graph();
    let edges = graph.raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()));
    let orders = (
        in_any_order(0..graph.node_count()),
        in_any_order(0..original.pit_count()),
        in_any_order(original.pit_count()..graph.node_count()),
        Just(Vec::from_iter(edges)).prop_shuffle(),
    );
    let rule = original.rule();
    orders.prop_map(move |(labels, pits, rumas, edges)| {
        let name = |vertex: usize| format!("v{}", labels[vertex]);
        let mut builder = Shape::builder().rule(rule).pits(pits.iter().map(|&pit| name(pit)));
        for ruma in rumas {
            builder = builder.ruma(name(ruma));
        }
        for (from, to) in edges {
            builder = builder.edge(name(from), name(to));
        }
        let shape = builder.build().unwrap();
        let position_of = (0..pits.len()).map(|pit| shape.pit(&name(pit)).unwrap()).collect();
        Rewritten { shape, position_of }
    })
}

pub(crate) fn shuffled(shapes: impl Strategy<Value = Shape>) -> impl Strategy<Value = Shape> {
    shapes.prop_flat_map(|shape| rewritten(&shape)).prop_map(|rewritten| rewritten.shape)
}
