//! Chooses the Rumas among a graph's vertices.

use std::str::FromStr;

use super::MarkedGraph;
use super::graph::Runs;
use crate::error::{Error, Result};
use crate::messages::{closest, first_few, quoted};
use crate::shape::normalise;

/// A list of Rumas is split at commas, but a name may hold commas too. Up to this many pieces are joined to find
/// one.
const MOST_PIECES_IN_A_NAME: usize = 8;

/// Which vertices of a graph are its Rumas.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum RumaChoice {
    /// Every vertex with no edge out.
    Sinks,
    /// The vertices whose names are these numbers. graph6, digraph6 and sparse6 number their vertices from 0.
    Vertices(Vec<usize>),
    /// The vertices with these names.
    Names(Vec<String>),
    /// In a survey, every vertex in turn.
    Each,
}

impl FromStr for RumaChoice {
    type Err = Error;

    /// Reads `sinks`, `each`, or names such as `0` or `A,B`. To choose a vertex that is named `sinks`, write
    /// `sinks,`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the text is blank.
    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "" => return Err(Error::invalid("name a Ruma, or write `sinks`")),
            "sinks" => return Ok(Self::Sinks),
            "each" => return Ok(Self::Each),
            _ => {}
        }
        if let Some(numbers) = text.split(',').map(canonical_number).collect() {
            return Ok(Self::Vertices(numbers));
        }
        let names = text.strip_suffix(',').unwrap_or(text);
        Ok(Self::Names(names.split(',').map(String::from).collect()))
    }
}

/// The number that a name spells, if it is spelled in the usual way. `07` gives `None`, since it is not the name
/// `7`.
fn canonical_number(name: &str) -> Option<usize> {
    let number: usize = name.trim().parse().ok()?;
    (number.to_string() == name.trim()).then_some(number)
}

pub(super) struct Rumas {
    pub(super) is_ruma: Vec<bool>,
    /// Warnings for the cases in which the user may have meant another vertex.
    pub(super) doubts: Vec<String>,
}

impl MarkedGraph {
    /// Without a choice, the Rumas are the vertices that are marked so.
    pub(super) fn choose_rumas(&self, choice: Option<&RumaChoice>) -> Result<Rumas> {
        let rumas = match choice {
            None => {
                let is_ruma = self.vertices.values().map(|attributes| attributes.is_ruma).collect();
                Rumas { is_ruma, doubts: Vec::new() }
            }
            Some(RumaChoice::Each) => {
                return Err(Error::invalid("only a survey can try each vertex as the Ruma"));
            }
            Some(RumaChoice::Sinks) => Rumas { is_ruma: self.sinks()?, doubts: Vec::new() },
            Some(RumaChoice::Vertices(numbers)) => {
                let names: Vec<String> = numbers.iter().map(usize::to_string).collect();
                self.named_rumas(&names)?
            }
            Some(RumaChoice::Names(names)) => self.named_rumas(names)?,
        };
        if !rumas.is_ruma.contains(&true) {
            return Err(Error::NoRuma { vertices: first_few(self.names()) });
        }
        Ok(rumas)
    }

    fn sinks(&self) -> Result<Vec<bool>> {
        let mut is_sink = vec![true; self.vertex_count()];
        for edge in &self.edges {
            is_sink[edge.from as usize] = false;
            if edge.runs == Runs::BothWays {
                is_sink[edge.to as usize] = false;
            }
        }
        if is_sink.contains(&true) {
            Ok(is_sink)
        } else if self.is_undirected {
            Err(Error::invalid("an undirected graph has no sink, so name the Rumas"))
        } else {
            Err(Error::invalid("the graph has no sink, so the shape has no Ruma"))
        }
    }

    /// A name may hold a comma, so pieces are joined until they name a vertex.
    fn named_rumas(&self, mut pieces: &[String]) -> Result<Rumas> {
        let mut rumas = Rumas { is_ruma: vec![false; self.vertex_count()], doubts: Vec::new() };
        'names: while let Some(first) = pieces.first() {
            for count in 1..=pieces.len().min(MOST_PIECES_IN_A_NAME) {
                let typed = normalise(&pieces[..count].join(","));
                let Some(vertex) = self.find(&typed) else { continue };
                rumas.is_ruma[vertex] = true;
                rumas.doubts.extend(self.rival_label(&typed, vertex));
                pieces = &pieces[count..];
                continue 'names;
            }
            return Err(self.no_such_vertex(first));
        }
        Ok(rumas)
    }

    /// Finds a vertex by its name, or else by a label that only one vertex has.
    fn find(&self, typed: &str) -> Option<usize> {
        let named = |typed: &str| {
            self.names().position(|name| name == typed || (!name.is_ascii() && normalise(name) == typed))
        };
        let only_labelled = || match self.labelled(typed).take(2).collect::<Vec<_>>()[..] {
            [only] => Some(only),
            _ => None,
        };
        named(typed).or_else(|| named(typed.trim())).or_else(only_labelled)
    }

    fn labelled(&self, typed: &str) -> impl Iterator<Item = usize> {
        (0..self.vertex_count())
            .filter(|&vertex| self.vertices[vertex].label.as_deref() == Some(typed.trim()))
    }

    /// A warning if `typed` is the name of the chosen vertex but the label of another. A picture shows labels, so
    /// the user may have meant that other vertex.
    fn rival_label(&self, typed: &str, chosen: usize) -> Option<String> {
        if self.labelled(typed).any(|vertex| vertex == chosen) {
            return None;
        }
        let rival = quoted(self.name_of(self.labelled(typed).next()?));
        let typed = quoted(typed.trim());
        Some(format!(
            "the Ruma is the vertex with the id {typed}, but {typed} is also the label of the vertex {rival}"
        ))
    }

    fn no_such_vertex(&self, typed: &str) -> Error {
        let help = match closest(typed, self.names()) {
            Some(name) => format!("did you mean {}?", quoted(name)),
            None => format!("the vertices are {}", first_few(self.names())),
        };
        Error::invalid(format!("there is no vertex {} to be a Ruma; {help}", quoted(typed)))
    }

    pub(super) fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.vertex_count()).map(|vertex| self.name_of(vertex))
    }
}
