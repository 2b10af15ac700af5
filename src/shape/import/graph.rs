//! A graph as it was read, before its Rumas are settled.

use std::str::FromStr;

use hashbrown::DefaultHashBuilder;
use indexmap::IndexMap;

use crate::error::{Error, Result};
use crate::messages::{closest, quoted};
use crate::shape::size::Allowance;
use crate::shape::{Rule, Shape, Warning, normalise};

/// Which vertices of a graph are its Rumas.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RumaChoice {
    /// Every vertex with no edge out.
    Sinks,
    /// The vertices with these numbers for names. digraph6 and its kin number them from 0.
    Vertices(Vec<usize>),
    /// The vertices with these names.
    Names(Vec<String>),
    /// In a survey, every vertex in turn.
    Each,
}

impl FromStr for RumaChoice {
    type Err = Error;

    /// Reads `sinks`, `each`, or names such as `0` or `A,B`. A comma at the end makes a name of `sinks,`.
    fn from_str(text: &str) -> Result<Self> {
        let number =
            |name: &str| name.trim().parse().ok().filter(|number: &usize| number.to_string() == name.trim());
        Ok(match text.trim().to_lowercase().as_str() {
            "" => return Err(Error::invalid("name a Ruma, or write `sinks`")),
            "sinks" => Self::Sinks,
            "each" => Self::Each,
            _ => match text.split(',').map(number).collect() {
                Some(numbers) => Self::Vertices(numbers),
                None => {
                    Self::Names(text.strip_suffix(',').unwrap_or(text).split(',').map(String::from).collect())
                }
            },
        })
    }
}

#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub(super) is_ruma: bool,
    /// The name to use, where the file's own is only an id.
    pub(super) name: Option<String>,
    /// Another way for a user to name it.
    pub(super) label: Option<String>,
    pub(super) position: Option<(f64, f64)>,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    pub(crate) name: Option<String>,
    pub(super) description: Option<String>,
    pub(super) rule: Rule,
    pub(super) vertices: IndexMap<String, Attributes, DefaultHashBuilder>,
    /// Each with whether it runs both ways.
    pub(super) edges: Vec<(u32, u32, bool)>,
    /// Whether the file calls the whole graph undirected.
    pub(super) is_undirected: bool,
    pub(crate) warnings: Vec<Warning>,
}

impl Graph {
    /// The number of a vertex, which is added if it is new.
    pub(super) fn vertex(&mut self, id: &str, allowance: &Allowance) -> Result<usize> {
        if let Some(known) = self.vertices.get_index_of(id) {
            return Ok(known);
        }
        if self.vertices.len().is_multiple_of(256) {
            allowance.check(self.vertices.len(), self.edges.len())?;
        }
        Ok(self.vertices.insert_full(id.into(), Attributes::default()).0)
    }

    pub(super) fn edge(
        &mut self,
        from: usize,
        to: usize,
        runs_both_ways: bool,
        allowance: &Allowance,
    ) -> Result<()> {
        self.edges.push((from as u32, to as u32, runs_both_ways));
        if self.edges.len().is_multiple_of(256) {
            allowance.check(self.vertices.len(), self.edges.len())
        } else {
            Ok(())
        }
    }

    /// Says once how something doubtful was read.
    pub(super) fn note(&mut self, text: impl Into<String>) {
        let warning = Warning::Interpreted { text: text.into() };
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Takes an attribute of the whole graph that our own exports write.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            super::NAME => self.name = Some(unescape(value)),
            "sowing_description" => self.description = Some(unescape(value)),
            "sowing_rule" => self.rule = value.parse()?,
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn footprint(&self) -> usize {
        128 * self.vertices.len() + size_of_val(self.edges.as_slice())
    }

    pub(crate) fn marks_rumas(&self) -> bool {
        self.vertices.values().any(|attributes| attributes.is_ruma)
    }

    pub(crate) fn name_of(&self, vertex: usize) -> &str {
        self.vertices
            .get_index(vertex)
            .map_or("", |(id, attributes)| attributes.name.as_deref().unwrap_or(id))
    }

    /// The shape with these Rumas, or else with those that the file marks.
    pub(crate) fn to_shape(&self, rumas: Option<&RumaChoice>, allowance: &Allowance) -> Result<Shape> {
        let is_ruma = self.rumas(rumas)?;
        let named = |wanted| {
            (0..is_ruma.len())
                .filter(|&vertex| is_ruma[vertex] == wanted)
                .map(|vertex| self.name_of(vertex))
                .collect::<Vec<_>>()
        };
        let is_undirected =
            self.is_undirected && self.edges.iter().all(|&(.., runs_both_ways)| runs_both_ways);
        let mut builder = Shape::builder().pits(named(false)).rule(self.rule).undirected(is_undirected);
        builder = named(true).into_iter().fold(builder, |builder, ruma| builder.ruma(ruma));
        (builder.name, builder.description) = (self.name.clone(), self.description.clone());
        for &(from, to, runs_both_ways) in &self.edges {
            let (from, to) = (self.name_of(from as usize), self.name_of(to as usize));
            builder = builder.chain(
                [from, to]
                    .into_iter()
                    .chain((runs_both_ways && !is_undirected && from != to).then_some(from)),
            );
        }
        for (vertex, (x, y)) in
            self.vertices.values().enumerate().filter_map(|(vertex, known)| Some((vertex, known.position?)))
        {
            builder = builder.position(self.name_of(vertex), x, y);
        }
        builder.check_size(allowance)?;
        let mut shape = builder.build()?;
        shape.add_warnings(self.warnings.iter().cloned());
        Ok(shape)
    }

    fn rumas(&self, choice: Option<&RumaChoice>) -> Result<Vec<bool>> {
        let mut is_ruma = vec![choice == Some(&RumaChoice::Sinks); self.vertices.len()];
        match choice {
            None => is_ruma = self.vertices.values().map(|attributes| attributes.is_ruma).collect(),
            Some(RumaChoice::Each) => {
                return Err(Error::invalid("only a survey can try each vertex as the Ruma"));
            }
            Some(RumaChoice::Sinks) => {
                for &(from, to, runs_both_ways) in &self.edges {
                    is_ruma[from as usize] = false;
                    is_ruma[to as usize] &= !runs_both_ways;
                }
                if !is_ruma.contains(&true) {
                    return Err(Error::invalid("the graph has no sink, so the shape has no Ruma"));
                }
            }
            Some(RumaChoice::Vertices(numbers)) => {
                self.mark(numbers.iter().map(usize::to_string).collect(), &mut is_ruma)?
            }
            Some(RumaChoice::Names(names)) => self.mark(names.clone(), &mut is_ruma)?,
        }
        if is_ruma.contains(&true) {
            Ok(is_ruma)
        } else {
            Err(Error::NoRuma { vertices: self.first_vertices() })
        }
    }

    /// A name may hold a comma, so pieces are joined until they name a vertex.
    fn mark(&self, pieces: Vec<String>, is_ruma: &mut [bool]) -> Result<()> {
        let mut rest = &pieces[..];
        while let Some(first) = rest.first() {
            let joined = |count: usize| Some((count, self.find(&rest[..count].join(","))?));
            let Some((count, vertex)) = (1..=rest.len().min(8)).find_map(joined) else {
                let names = (0..self.vertices.len()).map(|vertex| self.name_of(vertex));
                let help = closest(first, names).map_or_else(
                    || format!("the vertices are {}", self.first_vertices()),
                    |name| format!("did you mean {}?", quoted(name)),
                );
                return Err(Error::invalid(format!(
                    "there is no vertex {} to be a Ruma; {help}",
                    quoted(first)
                )));
            };
            (is_ruma[vertex], rest) = (true, &rest[count..]);
        }
        Ok(())
    }

    /// By name, or else by a label that only one vertex has.
    fn find(&self, typed: &str) -> Option<usize> {
        let (all, typed) = (0..self.vertices.len(), normalise(typed));
        let named = |typed: &str| {
            all.clone().find(|&vertex| {
                self.name_of(vertex) == typed
                    || (!typed.is_ascii() && normalise(self.name_of(vertex)) == typed)
            })
        };
        let mut labelled =
            all.clone().filter(|&vertex| self.vertices[vertex].label.as_deref() == Some(typed.trim()));
        named(&typed)
            .or_else(|| named(typed.trim()))
            .or_else(|| labelled.next().filter(|_| labelled.next().is_none()))
    }

    fn first_vertices(&self) -> String {
        crate::messages::first_few((0..self.vertices.len()).map(|vertex| self.name_of(vertex)))
    }
}

impl From<&Shape> for Graph {
    fn from(shape: &Shape) -> Self {
        let vertex = |vertex| {
            let attributes = Attributes {
                is_ruma: shape.is_ruma(vertex),
                position: shape.position_of(vertex),
                ..Attributes::default()
            };
            (shape.name_of(vertex).to_owned(), attributes)
        };
        Self {
            name: shape.name().map(String::from),
            description: shape.description().map(String::from),
            rule: shape.rule(),
            vertices: (0..shape.vertex_count()).map(vertex).collect(),
            edges: shape.edges().map(|(from, to)| (from as u32, to as u32, shape.is_undirected)).collect(),
            is_undirected: shape.is_undirected,
            warnings: shape.source_warnings.to_vec(),
        }
    }
}

impl Attributes {
    /// Takes an attribute that means the same in every format.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        match key {
            super::NAME => self.name = Some(unescape(value)),
            "label" => self.label = Some(value.into()),
            super::RUMA => {
                self.is_ruma = match value.trim().to_lowercase().as_str() {
                    "true" | "yes" | "1" | "1.0" => true,
                    "false" | "no" | "0" | "0.0" | "" => false,
                    _ => return Err(format!("`{key}` is {}, where true or false is needed", quoted(value))),
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Undoes the percent escapes with which our exports keep any name whole.
fn unescape(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into()
}
