//! The edges of a DOT graph: which statements mean the same edge, and which way each runs.

use hashbrown::HashMap;

use crate::error::{Error, Result};
use crate::shape::import::MarkedGraph;
use crate::shape::import::arrows::Arrows;
use crate::shape::size::Allowance;

/// The attributes of an edge that matter here. `None` is one that was not given.
#[derive(Clone, Copy, Default)]
pub(super) struct EdgeStyle {
    arrows: Option<Arrows>,
    is_invisible: Option<bool>,
}

impl EdgeStyle {
    pub(super) fn set_dir(&mut self, value: &str) -> Result<()> {
        let unknown = || Error::invalid("the `dir` before this should be forward, back, both or none");
        self.arrows = Some(Arrows::named(value).ok_or_else(unknown)?);
        Ok(())
    }

    pub(super) fn set_style(&mut self, value: &str) {
        self.is_invisible = Some(value.contains("invis"));
    }

    /// This style, with each attribute that it does not give taken from `under`.
    pub(super) fn over(self, under: Self) -> Self {
        Self { arrows: self.arrows.or(under.arrows), is_invisible: self.is_invisible.or(under.is_invisible) }
    }
}

/// What one statement says of each of its edges.
pub(super) struct Mention {
    pub(super) style: EdgeStyle,
    /// The defaults from `edge [...]`, which apply only to an edge that is new.
    pub(super) defaults: EdgeStyle,
    /// The index of the statement's `key`. Two statements with the same ends and the same key mean the same edge.
    pub(super) key: Option<usize>,
}

struct WrittenEdge {
    tail: usize,
    head: usize,
    key: Option<usize>,
    style: EdgeStyle,
}

pub(super) struct Edges {
    is_directed: bool,
    /// In a strict graph, two vertices have at most one edge.
    is_strict: bool,
    written: Vec<WrittenEdge>,
    by_ends_and_key: HashMap<(usize, usize, Option<usize>), usize>,
}

impl Edges {
    pub(super) fn new(is_directed: bool, is_strict: bool) -> Self {
        Self { is_directed, is_strict, written: Vec::new(), by_ends_and_key: HashMap::new() }
    }

    /// Whether the statement can refer to an edge that exists already. Otherwise it always makes new edges.
    pub(super) fn may_repeat_an_edge(&self, mention: &Mention) -> bool {
        self.is_strict || mention.key.is_some()
    }

    /// Adds an edge, or updates its style if the statement refers to an edge that exists already.
    pub(super) fn mention(&mut self, tail: usize, head: usize, mention: &Mention) {
        if self.may_repeat_an_edge(mention) {
            let key = if self.is_strict { None } else { mention.key };
            let (first, second) = if self.is_directed || tail <= head { (tail, head) } else { (head, tail) };
            let number = *self.by_ends_and_key.entry((first, second, key)).or_insert(self.written.len());
            if let Some(edge) = self.written.get_mut(number) {
                // A different key asks for a second edge, which a strict graph cannot have, so the statement is
                // ignored.
                if mention.key.is_none() || mention.key == edge.key {
                    edge.style = mention.style.over(edge.style);
                }
                return;
            }
        }
        self.written.push(WrittenEdge {
            tail,
            head,
            key: mention.key,
            style: mention.style.over(mention.defaults),
        });
    }

    pub(super) fn add_to(self, graph: &mut MarkedGraph, allowance: &Allowance) -> Result<()> {
        for WrittenEdge { tail, head, style, .. } in self.written {
            graph.drawn_edge(tail, head, style.arrows.unwrap_or(Arrows::Usual), allowance)?;
            if style.is_invisible == Some(true) {
                graph.note("an invisible edge counts as an edge");
            }
        }
        Ok(())
    }
}
