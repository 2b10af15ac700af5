//! Recognises the shapes that have closed formulas, from their structure alone.

use std::collections::BTreeMap;

use super::Shape;

/// A shape whose live pits form one line: the path, or the cycle if the Ruma leads to its far end.
#[derive(Debug, Clone)]
pub(crate) struct Chain {
    /// The live pits, with the one nearest the Ruma first.
    pub(crate) pits: Vec<usize>,
    pub(crate) ruma: usize,
    /// Whether an edge leads from the Ruma to the farthest pit, which makes the line a cycle.
    pub(crate) wraps: bool,
}

impl Chain {
    /// Takes conditions that are keyed by pit, and keys them by the pit's index in `pits`. A condition on a pit that
    /// is not on the line is left out.
    pub(crate) fn by_position<Condition: Clone>(
        &self,
        by_pit: &BTreeMap<usize, Condition>,
    ) -> BTreeMap<usize, Condition> {
        let on_line = self.pits.iter().enumerate();
        on_line.filter_map(|(position, pit)| Some((position, by_pit.get(pit)?.clone()))).collect()
    }
}

impl Shape {
    /// The shape as a path or a cycle. A cycle under [`Rule::Paths`](super::Rule::Paths) is a path.
    pub(crate) fn as_chain(&self) -> Option<&Chain> {
        self.playable().chain.get_or_init(|| self.find_chain()).as_ref()
    }

    fn find_chain(&self) -> Option<Chain> {
        let playable = self.playable();
        let mut behind = vec![None; self.pit_count];
        let mut nearest = None;
        for pit in playable.pits() {
            let next = playable.only_step(pit)?;
            let slot = if self.is_ruma(next) { &mut nearest } else { &mut behind[next] };
            if slot.replace(pit).is_some() {
                return None;
            }
        }
        // Every live pit leads on to the nearest one, so this line holds them all.
        let pits: Vec<usize> = std::iter::successors(nearest, |&pit| behind[pit]).collect();
        let ruma = playable.only_step(nearest?)?;
        let wraps = !playable.rumas_are_sinks();
        let leads_to_far_end = playable.after(ruma).eq(pits.last().copied());
        (!wraps || leads_to_far_end).then_some(Chain { pits, ruma, wraps })
    }
}
