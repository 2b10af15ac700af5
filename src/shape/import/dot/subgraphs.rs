//! The tree of a DOT graph's subgraphs, with their members and defaults, as Graphviz keeps them.

use std::borrow::Cow;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;

use super::edges::EdgeStyle;

/// The whole graph, as the root of the tree.
pub(super) const ROOT: usize = 0;

/// The defaults that `node [...]` and `edge [...]` have set. `None` means that the enclosing subgraph's default
/// applies.
#[derive(Clone, Copy, Default)]
pub(super) struct Defaults {
    pub(super) is_ruma: Option<bool>,
    pub(super) edge: EdgeStyle,
}

#[derive(Default)]
struct Subgraph {
    parent: Option<usize>,
    defaults: Defaults,
    /// The subgraph's vertices, including those of subgraphs within it. The root's set is left empty.
    members: IndexSet<usize, DefaultHashBuilder>,
}

pub(super) struct Subgraphs<'a> {
    all: Vec<Subgraph>,
    /// Subgraphs with the same name are the same only if they have the same parent.
    by_parent_and_name: HashMap<(usize, Cow<'a, str>), usize>,
    memberships: usize,
}

impl<'a> Subgraphs<'a> {
    pub(super) fn new() -> Self {
        Self { all: vec![Subgraph::default()], by_parent_and_name: HashMap::new(), memberships: 0 }
    }

    /// Returns the index of a subgraph, which is created if it is new. One that is opened again keeps its members
    /// and defaults.
    pub(super) fn open(&mut self, parent: usize, name: Option<Cow<'a, str>>) -> usize {
        let new = self.all.len();
        let subgraph = match name {
            Some(name) => *self.by_parent_and_name.entry((parent, name)).or_insert(new),
            None => new,
        };
        if subgraph == new {
            self.all.push(Subgraph { parent: Some(parent), ..Subgraph::default() });
        }
        subgraph
    }

    pub(super) fn add_member(&mut self, mut subgraph: usize, vertex: usize) {
        while let Some(parent) = self.all[subgraph].parent
            && self.all[subgraph].members.insert(vertex)
        {
            self.memberships += 1;
            subgraph = parent;
        }
    }

    pub(super) fn members(&self, subgraph: usize) -> impl ExactSizeIterator<Item = usize> {
        self.all[subgraph].members.iter().copied()
    }

    pub(super) fn own_defaults(&mut self, subgraph: usize) -> &mut Defaults {
        &mut self.all[subgraph].defaults
    }

    /// Each default comes from the nearest subgraph that has set it by now.
    pub(super) fn defaults_in(&self, mut subgraph: usize) -> Defaults {
        let mut defaults = self.all[subgraph].defaults;
        while let Some(parent) = self.all[subgraph].parent {
            let outer = self.all[parent].defaults;
            defaults.is_ruma = defaults.is_ruma.or(outer.is_ruma);
            defaults.edge = defaults.edge.over(outer.edge);
            subgraph = parent;
        }
        defaults
    }

    /// Roughly the bytes that all this takes.
    pub(super) fn bytes(&self) -> usize {
        256 * self.all.len() + 32 * self.memberships
    }
}
