//! GraphML's keys: the name of each attribute, what it is for, and its default.

use hashbrown::HashMap;
use indexmap::IndexMap;
use quick_xml::events::BytesStart;

use super::xml::{attribute, required};
use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::shape::import::MarkedGraph;
use crate::shape::import::attributes::{Attributes, NAME, RUMA};

const NODE_KEYS: [&str; 6] = [RUMA, NAME, "label", "name", "x", "y"];
const DOMAINS: [&str; 8] = ["all", "graphml", "graph", "node", "edge", "hyperedge", "port", "endpoint"];

#[derive(Clone)]
pub(super) struct Key {
    pub(super) name: String,
    /// The kind of element that it is for.
    domain: &'static str,
}

impl Key {
    fn is_for(&self, element: &str) -> bool {
        self.domain == element || self.domain == "all"
    }

    pub(super) fn describes_a_node(&self) -> bool {
        self.is_for("node") && NODE_KEYS.contains(&self.name.as_str())
    }

    pub(super) fn describes_a_graph(&self) -> bool {
        self.is_for("graph") && MarkedGraph::is_attribute(&self.name)
    }
}

#[derive(Default)]
pub(super) struct Keys {
    by_id: HashMap<String, Key>,
    /// The attributes that a node, and below a graph, has unless a `<data>` element gives others.
    pub(super) node_defaults: Attributes,
    pub(super) graph_defaults: IndexMap<String, String>,
}

impl Keys {
    /// No attribute that we read has a longer name. Longer names are truncated, so that each use of a key is cheap.
    const LONGEST_NAME: usize = 64;

    pub(super) fn declare(&mut self, element: &BytesStart<'_>) -> Result<Key> {
        let id = required(element, "id")?;
        let mut name = attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
        name.truncate(name.floor_char_boundary(Self::LONGEST_NAME));
        let stated = attribute(element, "for")?.unwrap_or_else(|| "all".into());
        let Some(domain) = DOMAINS.into_iter().find(|domain| domain.eq_ignore_ascii_case(stated.trim()))
        else {
            return Err(Error::invalid(format!(
                "a key cannot be for {}; try node, edge, graph or all",
                quoted(&stated)
            )));
        };
        let key = Key { name, domain };
        self.by_id.insert(id, key.clone());
        Ok(key)
    }

    /// A key that was never declared is named by its id.
    pub(super) fn get(&self, id: String) -> Key {
        self.by_id.get(&id).cloned().unwrap_or(Key { name: id, domain: "all" })
    }

    pub(super) fn set_default(&mut self, key: &Key, value: &str) -> Result<()> {
        // A default name or label is ignored, since it would not tell the nodes apart.
        if key.describes_a_node() && [RUMA, "x", "y"].contains(&key.name.as_str()) {
            self.node_defaults.set(&key.name, value)?;
        }
        // Defaults are copied into each graph, so only a short value for the rule is kept.
        if key.describes_a_graph() && key.name.ends_with("rule") && value.len() <= Self::LONGEST_NAME {
            self.graph_defaults.insert(key.name.clone(), value.into());
        }
        Ok(())
    }
}
