//! Shapes: directed graphs of pits and Rumas, from files, families or code.

mod builder;
mod chain;
pub(crate) mod decode;
mod dominators;
pub(crate) mod family;
mod graded;
pub(crate) mod import;
mod load;
mod location;
mod parts;
mod playable;
mod ring;
pub(crate) mod ron;
mod rule;
mod size;
mod unused_edges;
mod warning;

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, OnceLock};

use petgraph::graph::{DiGraph, NodeIndex};
use unicode_normalization::UnicodeNormalization;

pub use builder::ShapeBuilder;
pub(crate) use chain::Chain;
pub use import::{Columns, Delimiter, FileFormat, MarkedGraph, Reading, RumaChoice};
pub use load::Loader;
pub(crate) use parts::Part;
pub(crate) use playable::Playable;
pub(crate) use ring::Ring;
pub use rule::Rule;
pub use warning::Warning;

use crate::error::{Error, Result};
use crate::limits::HeapSize;
use crate::messages::{closest, quoted};

/// A board shape, the paper's *sowing graph*, with the rule that its walks follow.
///
/// Pit `i` of a board is the node with index `i` in [`Shape::graph`], and the Rumas come after the pits.
/// Clones share the graph, so they are cheap.
///
/// ```
/// use sowing::Shape;
///
/// let fork = Shape::from_ron(r#"SowingGraph(rumas: ["R"], edges: [("b", "a", "R"), ("c", "a")])"#)?;
/// assert_eq!(fork.pit_names().collect::<Vec<_>>(), ["b", "a", "c"]);
/// assert_eq!(fork.graph().edge_count(), 3);
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Clone)]
pub struct Shape {
    name: Option<Arc<str>>,
    description: Option<Arc<str>>,
    graph: Arc<DiGraph<Vertex, ()>>,
    pit_count: usize,
    rule: Rule,
    /// Whether the shape was given as undirected, in which case it is written that way too.
    is_undirected: bool,
    /// Where pictures put each vertex. The list is empty if no position was given.
    positions: Arc<Vec<Option<(f64, f64)>>>,
    source_warnings: Arc<Vec<Warning>>,
    /// How the shape was read, if it came from a file that is not RON.
    origin: Option<Arc<import::Origin>>,
    playable: Arc<OnceLock<Playable>>,
    pit_numbers: Arc<OnceLock<HashMap<Box<str>, usize>>>,
}

/// A pit or a Ruma: the weight of a node in [`Shape::graph`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Vertex {
    name: Box<str>,
    is_ruma: bool,
}

impl Vertex {
    /// The vertex's name, in Unicode's composed form (NFC).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the vertex is a Ruma, and not a pit.
    pub fn is_ruma(&self) -> bool {
        self.is_ruma
    }
}

impl Shape {
    /// Makes a shape from distinct names, pits first, and distinct edges, which are pairs of indices into those
    /// names.
    fn assemble(
        names: impl IntoIterator<Item = impl Into<Box<str>>>,
        pit_count: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let mut graph = DiGraph::new();
        for (position, name) in names.into_iter().enumerate() {
            graph.add_node(Vertex { name: name.into(), is_ruma: position >= pit_count });
        }
        for (from, to) in edges {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
        Self {
            name: None,
            description: None,
            graph: Arc::new(graph),
            pit_count,
            rule: Rule::default(),
            is_undirected: false,
            positions: Arc::default(),
            source_warnings: Arc::default(),
            origin: None,
            playable: Arc::default(),
            pit_numbers: Arc::default(),
        }
    }

    /// The same graph under another rule.
    #[must_use]
    pub fn with_rule(self, rule: Rule) -> Self {
        Self { rule, playable: Arc::default(), ..self }
    }

    /// The same shape with the reverse of every edge.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if twice the number of edges is over 50 million.
    pub fn undirected(self) -> Result<Self> {
        self.both_ways(&size::Allowance::fixed())
    }

    /// Adds the reverse of every edge. Each reverse comes directly after its edge, which [`Shape::edges_as_written`]
    /// relies on.
    fn both_ways(self, allowance: &size::Allowance) -> Result<Self> {
        allowance.check(self.vertex_count(), 2 * self.graph.edge_count())?;
        let edges: indexmap::IndexSet<_> =
            allowance.collect(self.edges().flat_map(|(from, to)| [(from, to), (to, from)]))?;
        let names = (0..self.vertex_count()).map(|vertex| self.name_of(vertex));
        let graph = Self::assemble(names, self.pit_count, edges).graph;
        Ok(Self { graph, is_undirected: true, playable: Arc::default(), ..self })
    }

    /// The shape's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The shape's description, if it has one.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// Which walks are allowed.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// The graph, with edges in the direction that stones are sown.
    pub fn graph(&self) -> &DiGraph<Vertex, ()> {
        &self.graph
    }

    /// Whether the shape was given as undirected. Its [`graph`](Shape::graph) then has every edge both ways.
    pub fn is_undirected(&self) -> bool {
        self.is_undirected
    }

    /// Where pictures put a vertex, if that was given. `y` runs up.
    pub fn position(&self, vertex: NodeIndex) -> Option<(f64, f64)> {
        self.position_of(vertex.index())
    }

    pub(crate) fn position_of(&self, vertex: usize) -> Option<(f64, f64)> {
        *self.positions.get(vertex)?
    }

    /// The number of pits, which is the length of a board.
    pub fn pit_count(&self) -> usize {
        self.pit_count
    }

    /// The names of the pits, in the order of a board's numbers.
    pub fn pit_names(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.pit_count).map(|pit| self.name_of(pit))
    }

    /// The names of the Rumas.
    pub fn ruma_names(&self) -> impl ExactSizeIterator<Item = &str> {
        (self.pit_count..self.vertex_count()).map(|ruma| self.name_of(ruma))
    }

    /// The position on a board of the pit with this name.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if no pit has that name. The message suggests a similar name if there is one.
    pub fn pit(&self, name: &str) -> Result<usize> {
        self.find_pit(name).ok_or_else(|| {
            let typed = quoted(name);
            Error::invalid(if self.ruma_names().any(|ruma| ruma == name) {
                format!("{typed} is a Ruma, and what lies in a Ruma is no part of a board")
            } else if let Some(similar) = closest(name, self.pit_names()) {
                format!("there is no pit {typed}; did you mean {}?", quoted(similar))
            } else {
                format!("there is no pit {typed}; the pits are {}", self.first_pits())
            })
        })
    }

    /// The positions on a board of the pits in a list such as `a,b,c`. A name may itself hold a comma.
    ///
    /// # Errors
    ///
    /// Fails as [`Shape::pit`] does, at the first name that is no pit's.
    pub fn parse_pits(&self, list: &str) -> Result<Vec<usize>> {
        let words = Vec::from_iter(list.split(','));
        let mut pits = Vec::new();
        let mut start = 0;
        while start < words.len() {
            // A name runs on over commas until it is a pit's.
            let is_a_name = |&end: &usize| self.find_pit(words[start..end].join(",").trim()).is_some();
            let end = (start + 1..=words.len()).find(is_a_name).unwrap_or(start + 1);
            pits.push(self.pit(words[start..end].join(",").trim())?);
            start = end;
        }
        Ok(pits)
    }

    pub(crate) fn check_has_pit(&self, pit: usize) -> Result<()> {
        let pits = self.pit_count;
        if pit >= pits {
            return Err(Error::invalid(format!("there is no pit {pit} among {pits} numbered from 0")));
        }
        Ok(())
    }

    pub(crate) fn find_pit(&self, name: &str) -> Option<usize> {
        let numbers = self.pit_numbers.get_or_init(|| self.pit_names().map(Box::from).zip(0..).collect());
        numbers.get(normalise(name).as_str()).copied()
    }

    /// The names of the first few pits, for a message.
    pub(crate) fn first_pits(&self) -> String {
        crate::messages::first_few(self.pit_names())
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.graph.node_count()
    }

    pub(crate) fn name_of(&self, vertex: usize) -> &str {
        &self.graph[NodeIndex::new(vertex)].name
    }

    pub(crate) fn is_ruma(&self, vertex: usize) -> bool {
        vertex >= self.pit_count
    }

    /// The edges as pairs of vertex numbers, in the order given.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.graph.raw_edges().iter().map(|edge| (edge.source().index(), edge.target().index()))
    }

    /// The edges as a file lists them. For an undirected shape, that is only the first of each pair of opposite
    /// edges.
    pub(crate) fn edges_as_written(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut last = None;
        self.edges()
            .filter(move |&(from, to)| last.replace((from, to)) != Some((to, from)) || !self.is_undirected)
    }

    pub(crate) fn has_edge(&self, from: usize, to: usize) -> bool {
        self.graph.contains_edge(NodeIndex::new(from), NodeIndex::new(to))
    }

    /// Whether the game has infinitely many winning boards. [`finiteness`](crate::finiteness) says why.
    pub(crate) fn is_infinite(&self) -> bool {
        self.playable().most_rumas_per_walk().is_none()
    }

    pub(crate) fn playable(&self) -> &Playable {
        self.playable.get_or_init(|| Playable::of(self))
    }
}

impl HeapSize for Shape {
    fn heap_bytes(&self) -> usize {
        size::estimated_bytes(self.vertex_count(), self.graph.edge_count())
    }
}

/// Prints the shape as its file, so that a failing test shows something to paste.
impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_ron())
    }
}

fn normalise(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}
