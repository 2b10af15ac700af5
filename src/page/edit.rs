//! Changes a shape as the user changes its drawing, and gives the text of the result.

use serde::Deserialize;
use serde_json::Value;

use super::shape::describe;
use crate::error::{Error, Result};
use crate::export::page::forms;
use crate::shape::ron::revise::{lost_comments, revised, with_undirected};
use crate::shape::{Rule, Shape, family};

/// A vertex is given by its number in the shape that is being changed.
#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Edit {
    /// Only writes down the positions at which the vertices are drawn, as every edit but that of the rule does.
    Place,
    Add {
        is_ruma: bool,
        at: (f64, f64),
    },
    Move {
        vertex: usize,
        to: (f64, f64),
    },
    Rename {
        vertex: usize,
        name: String,
    },
    SetRuma {
        vertex: usize,
        is_ruma: bool,
    },
    Delete {
        vertex: usize,
    },
    AddEdge {
        from: usize,
        to: usize,
    },
    DeleteEdge {
        from: usize,
        to: usize,
    },
    SetRule {
        rule: String,
    },
    SetUndirected {
        is_undirected: bool,
    },
}

/// A shape in a form that is easy to change.
struct Sketch {
    name: Option<String>,
    /// A deleted vertex is `None`, so that the others keep their numbers.
    vertices: Vec<Option<Vertex>>,
    edges: Vec<(usize, usize)>,
    is_undirected: bool,
}

struct Vertex {
    name: String,
    is_ruma: bool,
    at: (f64, f64),
}

pub(super) fn apply(edit: Edit, shape: &Shape, text: &str) -> Result<Value> {
    let mut sketch = Sketch::of(shape)?;
    if !matches!(edit, Edit::Place | Edit::Move { .. } | Edit::Rename { .. }) {
        // A family's name would be a false label on another graph.
        sketch.name.take_if(|name| family::names_a_member(name));
    }
    match edit {
        Edit::Place => {}
        Edit::Add { is_ruma, at } => {
            let name = sketch.unused_name(is_ruma);
            sketch.vertices.push(Some(Vertex { name, is_ruma, at }));
        }
        Edit::Move { vertex, to } => sketch.vertex(vertex)?.at = to,
        Edit::Rename { vertex, name } => sketch.vertex(vertex)?.name = name,
        Edit::SetRuma { vertex, is_ruma } => sketch.vertex(vertex)?.is_ruma = is_ruma,
        Edit::Delete { vertex } => {
            sketch.vertex(vertex)?;
            sketch.vertices[vertex] = None;
            sketch.edges.retain(|&(from, to)| from != vertex && to != vertex);
        }
        Edit::AddEdge { from, to } => {
            if !sketch.edges.iter().any(|&edge| is_between(edge, from, to, sketch.is_undirected)) {
                sketch.edges.push((from, to));
            }
        }
        Edit::DeleteEdge { from, to } => {
            sketch.edges.retain(|&edge| !is_between(edge, from, to, sketch.is_undirected))
        }
        Edit::SetRule { rule } => {
            let changed = shape.clone().with_rule(rule.parse::<Rule>()?);
            return describe_change(text, &revised(text, shape, &changed));
        }
        Edit::SetUndirected { is_undirected } => {
            let placed = revised(text, shape, &sketch.into_shape(shape)?);
            return describe_change(text, &with_undirected(placed, is_undirected));
        }
    }
    describe_change(text, &revised(text, shape, &sketch.into_shape(shape)?))
}

fn describe_change(old_text: &str, text: &str) -> Result<Value> {
    // The text is read again, so that the warnings are about that text.
    let mut description = describe(&Shape::from_ron(text)?, text)?;
    description["lostComments"] = lost_comments(old_text, text).len().into();
    Ok(description)
}

fn is_between(edge: (usize, usize), from: usize, to: usize, is_undirected: bool) -> bool {
    edge == (from, to) || (is_undirected && edge == (to, from))
}

impl Sketch {
    fn of(shape: &Shape) -> Result<Self> {
        let mut vertices = Vec::new();
        for (vertex, at) in forms::positions(shape)?.into_iter().enumerate() {
            vertices.push(Some(Vertex {
                name: shape.name_of(vertex).into(),
                is_ruma: shape.is_ruma(vertex),
                at,
            }));
        }
        let name = shape.name().map(String::from);
        Ok(Self {
            name,
            vertices,
            edges: shape.edges_as_written().collect(),
            is_undirected: shape.is_undirected(),
        })
    }

    fn vertex(&mut self, number: usize) -> Result<&mut Vertex> {
        let vertex = self.vertices.get_mut(number).and_then(Option::as_mut);
        vertex.ok_or_else(|| Error::invalid(format!("the shape has no vertex {number}")))
    }

    /// The first free name among `a` to `z` and then `p1`, `p2`, … for a pit, or among `R`, `R2`, … for a Ruma.
    fn unused_name(&self, is_ruma: bool) -> String {
        let (letters, stem, first_number) = if is_ruma { ('R'..='R', 'R', 2) } else { ('a'..='z', 'p', 1) };
        let mut names =
            letters.map(String::from).chain((first_number..).map(|number| format!("{stem}{number}")));
        let is_free = |name: &String| self.vertices.iter().flatten().all(|vertex| vertex.name != *name);
        names.find(is_free).unwrap_or_default()
    }

    /// Builds the shape, with the description and the rule of `original`.
    fn into_shape(mut self, original: &Shape) -> Result<Shape> {
        let mut builder = Shape::builder().rule(original.rule()).undirected(self.is_undirected);
        if let Some(name) = &self.name {
            builder = builder.name(name);
        }
        if let Some(description) = original.description() {
            builder = builder.description(description);
        }

        let pits = self.vertices.iter().flatten().filter(|vertex| !vertex.is_ruma);
        builder = builder.pits(pits.map(|pit| &pit.name));
        for Vertex { name, is_ruma, at: (x, y) } in self.vertices.iter().flatten() {
            if *is_ruma {
                builder = builder.ruma(name);
            }
            builder = builder.position(name, *x, *y);
        }
        for (from, to) in std::mem::take(&mut self.edges) {
            builder = builder.edge(self.vertex(from)?.name.clone(), &self.vertex(to)?.name);
        }
        builder.build()
    }
}
