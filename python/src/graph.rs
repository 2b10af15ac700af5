//! A graph from Python, on its way to being a shape. Its vertices are given by their numbers.

use pyo3::prelude::*;
use sowing::shape::{Loader, MarkedGraph, RumaChoice};

use crate::run::Limits;
use crate::shape::Shape;

#[pyclass(frozen, module = "sowing._core")]
pub(crate) struct Graph {
    names: Vec<String>,
    /// Each with DOT's `dir`, which may be empty.
    edges: Vec<(usize, usize, String)>,
    is_directed: bool,
    name: Option<String>,
    attributes: Vec<(String, String)>,
    vertex_attributes: Vec<(usize, String, String)>,
}

#[pymethods]
impl Graph {
    #[new]
    fn new(
        names: Vec<String>,
        edges: Vec<(usize, usize, String)>,
        is_directed: bool,
        name: Option<String>,
        attributes: Vec<(String, String)>,
        vertex_attributes: Vec<(usize, String, String)>,
    ) -> Self {
        Self { names, edges, is_directed, name, attributes, vertex_attributes }
    }

    /// The Rumas are the sinks, or else the vertices that are marked.
    fn shape(&self, py: Python<'_>, takes_sinks: bool, limits: &Limits) -> PyResult<Shape> {
        limits.run(py, |limits| {
            limits.check(200 * (self.names.len() + self.edges.len()), || "the shape is too large".into())?;
            let mut loader = Loader::default().limits(limits);
            if takes_sinks {
                loader = loader.rumas(RumaChoice::Sinks);
            }
            loader.graph(&self.marked()?).map(Shape)
        })
    }
}

impl Graph {
    fn marked(&self) -> sowing::Result<MarkedGraph> {
        let mut graph = if self.is_directed { MarkedGraph::directed() } else { MarkedGraph::undirected() };
        for name in &self.names {
            graph.add_vertex(name)?;
        }
        for (from, to, dir) in &self.edges {
            graph.add_edge_with_dir(&self.names[*from], &self.names[*to], dir)?;
        }
        if let Some(name) = &self.name {
            graph.set_name(name);
        }
        for (key, value) in &self.attributes {
            graph.set_attribute(key, value)?;
        }
        for (vertex, key, value) in &self.vertex_attributes {
            graph.set_vertex_attribute(&self.names[*vertex], key, value)?;
        }
        Ok(graph)
    }
}
