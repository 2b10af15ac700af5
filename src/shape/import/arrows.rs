//! DOT's attribute `dir`. An edge runs as Graphviz draws it.

use super::MarkedGraph;
use super::graph::Runs;
use crate::error::Result;
use crate::shape::size::Allowance;

/// Which ends of an edge have an arrowhead.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrows {
    /// No `dir` was given, which means `Forward` in a `digraph` and `None` in a `graph`.
    Usual,
    Forward,
    Back,
    Both,
    None,
}

impl Arrows {
    pub(super) fn named(dir: &str) -> Option<Self> {
        match dir {
            "" => Some(Self::Usual),
            "forward" => Some(Self::Forward),
            "back" => Some(Self::Back),
            "both" => Some(Self::Both),
            "none" => Some(Self::None),
            _ => None,
        }
    }
}

impl MarkedGraph {
    /// Adds an edge that has DOT's attribute `dir`: `forward`, `back`, `both` or `none`. Any other is ignored.
    ///
    /// # Errors
    ///
    /// As for [`MarkedGraph::add_vertex`].
    #[doc(hidden)]
    pub fn add_edge_with_dir(&mut self, from: &str, to: &str, dir: &str) -> Result<()> {
        let allowance = Allowance::fixed();
        let from = self.vertex(from, &allowance)?;
        let to = self.vertex(to, &allowance)?;
        self.drawn_edge(from, to, Arrows::named(dir).unwrap_or(Arrows::Usual), &allowance)
    }

    pub(super) fn drawn_edge(
        &mut self,
        tail: usize,
        head: usize,
        arrows: Arrows,
        allowance: &Allowance,
    ) -> Result<()> {
        match (arrows, self.is_undirected) {
            (Arrows::Usual | Arrows::Forward, false) => self.edge(tail, head, Runs::OneWay, allowance),
            (Arrows::Usual | Arrows::None, true) | (Arrows::Both, _) => {
                self.edge(tail, head, Runs::BothWays, allowance)
            }
            (Arrows::Forward, true) => {
                self.note("an edge with dir=forward is read as running one way");
                self.edge(tail, head, Runs::OneWay, allowance)
            }
            (Arrows::None, false) => {
                self.note("an edge with dir=none is read as running both ways");
                self.edge(tail, head, Runs::BothWays, allowance)
            }
            (Arrows::Back, _) => {
                self.note(
                    "an edge with dir=back is read as it is drawn, from its second vertex to its first",
                );
                self.edge(head, tail, Runs::OneWay, allowance)
            }
        }
    }
}
