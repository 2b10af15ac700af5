//! Kinds of shape, each of which can be made in any size.

use std::fmt;

use sowing::{Rule, Shape};

use crate::dice::Dice;

#[derive(Clone, Copy, Debug)]
enum Graph {
    Family(&'static str),
    /// Each vertex has one to three edges to earlier ones, which lie close by if it is `narrow`.
    Sparse {
        is_narrow: bool,
    },
    /// Each vertex has an edge to this many in a hundred of the earlier ones.
    Dense {
        percent: u64,
    },
}

#[derive(Clone, Copy, PartialEq)]
enum Edges {
    Directed,
    /// One edge in five goes both ways.
    SomeBack,
    Undirected,
}

#[derive(Clone, Copy, PartialEq)]
enum Rumas {
    AtTheRim,
    /// On a directed shape the one at the rim stays, or most pits would reach none.
    InTheMiddle,
    Several,
}

#[derive(Clone, Copy)]
pub struct Recipe {
    graph: Graph,
    edges: Edges,
    rumas: Rumas,
    rule: Rule,
    seed: u64,
}

const FAMILIES: [&str; 11] = [
    "path",
    "cycle",
    "star",
    "tree",
    "grid",
    "strip",
    "staircase",
    "tournament",
    "hypercube",
    "wheel",
    "mancala",
];

/// Vertices by number, with the edges between them.
struct Sketch {
    is_ruma: Vec<bool>,
    edges: Vec<(usize, usize)>,
}

impl Recipe {
    pub fn random(dice: &mut Dice) -> Self {
        let graph = match dice.below(4) {
            0 => Graph::Sparse { is_narrow: dice.below(2) == 0 },
            1 => Graph::Dense { percent: 25 + dice.below(60) },
            _ => Graph::Family(dice.one_of(&FAMILIES)),
        };
        Self {
            graph,
            edges: dice.one_of(&[Edges::Directed, Edges::Directed, Edges::SomeBack, Edges::Undirected]),
            rumas: dice.one_of(&[Rumas::AtTheRim, Rumas::InTheMiddle, Rumas::Several]),
            rule: dice.one_of(Rule::ALL),
            seed: dice.below(1 << 31),
        }
    }

    pub fn is_dense(&self) -> bool {
        matches!(self.graph, Graph::Dense { .. } | Graph::Family("tournament"))
    }

    /// It has about this many vertices.
    pub fn shape(&self, vertices: usize) -> Shape {
        let dice = &mut Dice(self.seed);
        let Sketch { mut is_ruma, edges } = self.sketch(vertices, dice);
        let count = is_ruma.len();
        match self.rumas {
            Rumas::AtTheRim => {}
            Rumas::InTheMiddle => {
                if self.edges == Edges::Undirected {
                    is_ruma.fill(false);
                }
                is_ruma[count / 2 + count.isqrt() / 2 - 1] = true;
            }
            Rumas::Several => {
                for _ in 0..2 + dice.below(2) {
                    is_ruma[1 + dice.below(count as u64 - 2) as usize] = true;
                }
            }
        }

        let name = |vertex: usize| format!("v{vertex}");
        let mut builder = Shape::builder().rule(self.rule).undirected(self.edges == Edges::Undirected);
        for (vertex, &is_ruma) in is_ruma.iter().enumerate() {
            builder = if is_ruma { builder.ruma(name(vertex)) } else { builder.pits([name(vertex)]) };
        }
        for (from, to) in edges {
            builder = builder.edge(name(from), name(to));
            if self.edges == Edges::SomeBack && dice.below(5) == 0 {
                builder = builder.edge(name(to), name(from));
            }
        }
        builder.build().expect("it is a shape")
    }

    fn sketch(&self, vertices: usize, dice: &mut Dice) -> Sketch {
        let mut edges = Vec::new();
        match self.graph {
            Graph::Family(name) => return sketch_of_family(name, vertices),
            Graph::Sparse { is_narrow } => {
                for from in 1..vertices {
                    let choices = if is_narrow { from.min(5) } else { from };
                    for _ in 0..1 + dice.below(3) {
                        edges.push((from, from - 1 - dice.below(choices as u64) as usize));
                    }
                }
            }
            Graph::Dense { percent } => {
                for from in 1..vertices {
                    edges.push((from, dice.below(from as u64) as usize));
                    edges.extend((0..from).filter(|_| dice.below(100) < percent).map(|to| (from, to)));
                }
            }
        }
        Sketch { is_ruma: (0..vertices).map(|vertex| vertex == 0).collect(), edges }
    }
}

fn sketch_of_family(name: &str, vertices: usize) -> Sketch {
    let side = vertices.isqrt();
    let spec = match name {
        "star" => format!("star:{side}x{}", vertices / side),
        "tree" => format!("tree:2x{}", (vertices.ilog2() - 1).max(2)),
        "grid" => format!("grid:{side}x{}", vertices / side),
        "strip" => format!("grid:{}x{}", 2 + usize::from(vertices > 30), vertices.div_ceil(3) + 1),
        "staircase" => format!("staircase:{}", (2 * vertices).isqrt() - 1),
        "hypercube" => format!("hypercube:{}", vertices.ilog2().max(3)),
        "mancala" => format!("mancala:{}", vertices / 2),
        _ => format!("{name}:{vertices}"),
    };
    let shape = Shape::family(&spec).expect("it is a family");
    let edges = shape.graph().raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()));
    Sketch {
        is_ruma: shape.graph().node_weights().map(|vertex| vertex.is_ruma()).collect(),
        edges: edges.collect(),
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let graph = match self.graph {
            Graph::Family(name) => name,
            Graph::Sparse { is_narrow: true } => "narrow",
            Graph::Sparse { is_narrow: false } => "sparse",
            Graph::Dense { .. } => "dense",
        };
        let edges = match self.edges {
            Edges::Directed => "directed",
            Edges::SomeBack => "partly two-way",
            Edges::Undirected => "undirected",
        };
        let rumas = match self.rumas {
            Rumas::AtTheRim => "Ruma at the rim",
            Rumas::InTheMiddle => "Ruma in the middle",
            Rumas::Several => "several Rumas",
        };
        write!(f, "{graph}, {edges}, {rumas}, `{}`", self.rule)
    }
}
