//! Says why a shape is not *graded*. It is graded if its Rumas are sinks and every edge leads one step nearer to them.

use super::{Rule, Shape};
use crate::error::{Error, Result};
use crate::messages::quoted;

impl Shape {
    /// An edge that keeps the shape from being graded, described for a message.
    pub(crate) fn why_not_graded(&self) -> Option<String> {
        let playable = self.playable();
        let name = |vertex| quoted(self.name_of(vertex));
        for from in 0..self.vertex_count() {
            for to in playable.after(from) {
                if self.is_ruma(from) {
                    return Some(format!("the Ruma {} has an edge out", name(from)));
                }
                if playable.shortest_walk(to) >= playable.shortest_walk(from) {
                    return Some(format!(
                        "the edge from {} to {} leads no nearer to a Ruma",
                        name(from),
                        name(to)
                    ));
                }
            }
        }
        None
    }

    /// Fails unless the shape can be taken as the start of an endless one. Edges that its rule forbids count too.
    pub(crate) fn check_can_be_endless(&self) -> Result<()> {
        match self.clone().with_rule(Rule::Walks).why_not_graded() {
            Some(why) => Err(Error::invalid(format!(
                "only a graded shape, in which every edge leads one step nearer to a Ruma, can be endless, and here {why}"
            ))),
            None => Ok(()),
        }
    }
}
