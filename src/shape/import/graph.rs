//! A graph as it was read from another program, before its Rumas have been chosen.

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexMap;

use super::attributes::{Attributes, NAME, unescape};
use super::{FileFormat, Origin, RumaChoice};
use crate::error::Result;
use crate::limits::HeapSize;
use crate::messages::quoted;
use crate::shape::builder::Fault;
use crate::shape::size::Allowance;
use crate::shape::{Rule, Shape, ShapeBuilder, Warning, normalise};

/// A graph whose attributes are text, as in DOT, GraphML or networkx.
///
/// [`Loader::graph`](crate::shape::Loader::graph) makes a shape of it, by the same rules as for a file.
///
/// ```
/// use sowing::shape::{Loader, MarkedGraph};
///
/// let mut graph = MarkedGraph::undirected();
/// graph.add_edge("a", "R")?;
/// graph.set_vertex_attribute("R", "ruma", "True")?;
/// graph.set_attribute("rule", "paths")?;
/// let shape = Loader::default().graph(&graph)?;
/// assert_eq!((shape.pit_count(), shape.rule()), (1, sowing::Rule::Paths));
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MarkedGraph {
    pub(super) name: Option<String>,
    description: Option<String>,
    rule: Rule,
    pub(super) vertices: IndexMap<String, Attributes, DefaultHashBuilder>,
    pub(super) edges: Vec<Edge>,
    /// Whether its source calls the whole graph undirected.
    pub(super) is_undirected: bool,
    pub(crate) warnings: Vec<Warning>,
    pub(super) origin: Option<Origin>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) runs: Runs,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Runs {
    OneWay,
    BothWays,
}

impl Runs {
    pub(super) fn both_ways_if(is_undirected: bool) -> Self {
        if is_undirected { Self::BothWays } else { Self::OneWay }
    }
}

impl MarkedGraph {
    /// A graph with no vertices, whose edges will run one way.
    pub fn directed() -> Self {
        Self {
            name: None,
            description: None,
            rule: Rule::default(),
            vertices: IndexMap::default(),
            edges: Vec::new(),
            is_undirected: false,
            warnings: Vec::new(),
            origin: None,
        }
    }

    /// A graph with no vertices, whose edges will run both ways.
    pub fn undirected() -> Self {
        Self { is_undirected: true, ..Self::directed() }
    }

    /// Adds a vertex, unless it is there. The pits of the shape come in the order that they were added.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`](crate::Error::Limit) soon after the graph passes 20 million vertices or 50 million edges.
    pub fn add_vertex(&mut self, name: &str) -> Result<()> {
        self.vertex(name, &Allowance::fixed()).map(drop)
    }

    /// Adds an edge, and any of its ends that is new.
    ///
    /// # Errors
    ///
    /// As for [`MarkedGraph::add_vertex`].
    pub fn add_edge(&mut self, from: &str, to: &str) -> Result<()> {
        self.edge_between(from, to, Runs::both_ways_if(self.is_undirected), &Allowance::fixed())
    }

    /// Sets `ruma`, `label`, `pos`, `x`, `y` or `sowing_name` for a vertex, which is added if it is new. Other keys
    /// are ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the value of `ruma` is neither true nor false. Otherwise as for
    /// [`MarkedGraph::add_vertex`].
    pub fn set_vertex_attribute(&mut self, vertex: &str, key: &str, value: &str) -> Result<()> {
        let vertex = self.vertex(vertex, &Allowance::fixed())?;
        self.vertices[vertex].set(key, value)
    }

    /// Sets `rule`, `sowing_rule`, `sowing_name` or `sowing_description` for the whole graph. Other keys are
    /// ignored.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`](crate::Error::Invalid) if the value of `sowing_rule` is not a rule. An unknown value of
    /// `rule` only gives a warning.
    pub fn set_attribute(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            NAME => self.name = Some(unescape(value)),
            "sowing_description" => self.description = Some(unescape(value)),
            "sowing_rule" => self.rule = value.parse()?,
            // Another program may use the key `rule` for something else, so an unknown value is not an error.
            "rule" => match value.parse() {
                Ok(rule) => self.rule = rule,
                Err(_) => self.note("the attribute `rule` is not Laps, Walks or Paths, and is ignored"),
            },
            _ => {}
        }
        Ok(())
    }

    /// Names the shape.
    pub fn set_name(&mut self, name: &str) {
        self.name = Some(name.into());
    }

    /// Whether [`MarkedGraph::set_attribute`] takes this key.
    pub(super) fn is_attribute(key: &str) -> bool {
        [NAME, "sowing_description", "sowing_rule", "rule"].contains(&key)
    }

    pub(super) fn read_from(format: FileFormat) -> Self {
        Self { origin: Some(Origin::new(format)), ..Self::directed() }
    }

    /// The number of a vertex, which is added if it is new.
    pub(super) fn vertex(&mut self, id: &str, allowance: &Allowance) -> Result<usize> {
        if let Some(known) = self.vertices.get_index_of(id) {
            return Ok(known);
        }
        if self.vertices.len().is_multiple_of(256) {
            allowance.check(self.vertices.len(), self.edges.len())?;
        }
        let entry = self.vertices.entry(normalise(id));
        let number = entry.index();
        entry.or_default();
        Ok(number)
    }

    pub(super) fn has_vertex(&self, id: &str) -> bool {
        self.vertices.contains_key(&normalise(id))
    }

    pub(super) fn edge(&mut self, from: usize, to: usize, runs: Runs, allowance: &Allowance) -> Result<()> {
        self.edges.push(Edge { from: from as u32, to: to as u32, runs });
        if self.edges.len().is_multiple_of(256) {
            allowance.check(self.vertices.len(), self.edges.len())?;
        }
        Ok(())
    }

    pub(super) fn edge_between(
        &mut self,
        from: &str,
        to: &str,
        runs: Runs,
        allowance: &Allowance,
    ) -> Result<()> {
        let from = self.vertex(from, allowance)?;
        let to = self.vertex(to, allowance)?;
        self.edge(from, to, runs, allowance)
    }

    /// Makes the graph undirected if each edge has its reverse, as in a symmetric matrix.
    pub(super) fn join_opposite_edges(&mut self) {
        let arcs: HashSet<(u32, u32)> = self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        if self.edges.is_empty() || arcs.iter().any(|&(from, to)| !arcs.contains(&(to, from))) {
            return;
        }
        self.edges.retain(|edge| edge.from <= edge.to);
        self.make_undirected();
    }

    pub(super) fn make_undirected(&mut self) {
        self.is_undirected = true;
        for edge in &mut self.edges {
            edge.runs = Runs::BothWays;
        }
    }

    /// Adds a warning on how something doubtful was read, unless the graph has that warning already.
    pub(super) fn note(&mut self, text: impl Into<String>) {
        let warning = Warning::Interpreted { text: text.into() };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Records something in the file that was skipped, for the shape's [`Reading`](super::Reading).
    pub(super) fn skip(&mut self, what: impl Into<Option<String>>) {
        if let Some(origin) = &mut self.origin {
            origin.skipped.extend(what.into());
        }
    }

    /// Records that the file says which way its edges run, so that the user needs no warning of it.
    pub(super) fn state_direction(&mut self) {
        if let Some(origin) = &mut self.origin {
            origin.states_direction = true;
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn name_of(&self, vertex: usize) -> &str {
        match self.vertices.get_index(vertex) {
            Some((id, attributes)) => attributes.name.as_deref().unwrap_or(id),
            None => "",
        }
    }

    /// The shape with these Rumas, or else with those that the graph marks.
    pub(crate) fn to_shape(&self, choice: Option<&RumaChoice>, allowance: &Allowance) -> Result<Shape> {
        let rumas = self.choose_rumas(choice)?;
        let mut builder = self.declare_vertices(&rumas.is_ruma);
        // Edges are added by the numbers of their ends, so that a long name is not looked up again for each of its
        // edges.
        let numbers: Vec<u32> = self.names().map(|name| builder.number_of(name)).collect();
        for edge in &self.edges {
            let from = numbers[edge.from as usize];
            let to = numbers[edge.to as usize];
            builder.link(from, to);
            if edge.runs == Runs::BothWays && !builder.is_undirected && from != to {
                builder.link(to, from);
            }
            builder.keep_within(allowance)?;
        }
        let mut shape = builder.finish(allowance, Fault::into_error)?;
        shape.origin = self.origin.clone().map(Into::into);
        shape.add_warnings(self.warnings.iter().cloned());
        shape.add_warnings(rumas.doubts.into_iter().map(|text| Warning::Interpreted { text }));
        shape.add_warnings(self.unusable_position());
        Ok(shape)
    }

    /// A builder that has everything except the edges.
    fn declare_vertices(&self, is_ruma: &[bool]) -> ShapeBuilder {
        let is_undirected = self.is_undirected && self.edges.iter().all(|edge| edge.runs == Runs::BothWays);
        let pits = (0..self.vertex_count()).filter(|&vertex| !is_ruma[vertex]);
        let mut builder = Shape::builder().pits(pits.map(|pit| self.name_of(pit)));
        builder = builder.rule(self.rule).undirected(is_undirected);
        builder.name = self.name.clone();
        builder.description = self.description.clone();
        for (vertex, attributes) in self.vertices.values().enumerate() {
            if is_ruma[vertex] {
                builder = builder.ruma(self.name_of(vertex));
            }
            if let Some((x, y)) = attributes.position() {
                builder = builder.position(self.name_of(vertex), x, y);
            }
        }
        builder
    }

    fn unusable_position(&self) -> Option<Warning> {
        let vertex = self.vertices.values().position(Attributes::has_unusable_position)?;
        let text = format!(
            "the position of {} is not two finite numbers, and is ignored",
            quoted(self.name_of(vertex))
        );
        Some(Warning::Interpreted { text })
    }

    /// Converts a shape back to a graph, so that other Rumas can be chosen.
    pub(crate) fn of(shape: &Shape) -> Self {
        let mut vertices = IndexMap::default();
        for vertex in 0..shape.vertex_count() {
            let (x, y) = shape.position_of(vertex).unzip();
            let attributes = Attributes { is_ruma: shape.is_ruma(vertex), x, y, ..Attributes::default() };
            vertices.insert(shape.name_of(vertex).to_owned(), attributes);
        }
        let runs = Runs::both_ways_if(shape.is_undirected);
        let edge = |(from, to)| Edge { from: from as u32, to: to as u32, runs };
        Self {
            name: shape.name().map(String::from),
            description: shape.description().map(String::from),
            rule: shape.rule(),
            vertices,
            edges: shape.edges().map(edge).collect(),
            is_undirected: shape.is_undirected,
            warnings: shape.source_warnings.to_vec(),
            origin: shape.origin.as_deref().cloned(),
        }
    }
}

impl HeapSize for MarkedGraph {
    fn heap_bytes(&self) -> usize {
        128 * self.vertices.len() + size_of_val(self.edges.as_slice())
    }
}
