//! Sets of moves as decision diagrams (transition relations), and the image of a set of boards under such a relation.

use super::changes::{Changes, list};
use super::{Change, MoveReader};
use crate::diagram::forest::{EMPTY, Forest, Node};
use crate::error::Result;
use crate::limits::{Limits, Metered, Set};
use crate::shape::Shape;

/// What a set of moves does to one level and those below it, held as an index into [`Relations`].
pub(crate) type Relation = u32;

/// The relation that changes nothing from here down.
const IDENTITY: Relation = 0;

/// The store of relations. A relation is a list of the changes at its level, each with the relation for the levels
/// below. Equal relations are stored once.
pub(crate) struct Relations(Metered<Set<Vec<(Change, Relation)>>>);

impl Relations {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self(limits.hold(Set::from_iter([Vec::new()])))
    }

    /// The relation of some moves from `level` down. The forest only counts the work.
    pub(crate) fn add(&mut self, forest: &mut Forest, level: u32, moves: &mut [Changes]) -> Result<Relation> {
        if moves.iter().all(|changes| changes.are_all_above(level)) {
            return Ok(IDENTITY);
        }
        forest.spend(4 * moves.len())?;
        moves.sort_by_cached_key(|changes| changes.at(level));
        let mut branches = Vec::new();
        for alike in moves.chunk_by_mut(|a, b| a.at(level) == b.at(level)) {
            branches.push((alike[0].at(level), self.add(forest, level + 1, alike)?));
        }
        let (number, _) = self.0.insert(branches);
        Ok(number as Relation)
    }

    /// The set of boards that result from applying one of the relation's unplays to one of `boards`.
    pub(crate) fn image(&self, forest: &mut Forest, boards: Node, relation: Relation) -> Result<Node> {
        if boards == EMPTY || relation == IDENTITY {
            return Ok(boards);
        }
        let key = [boards, relation, 0];
        if let Some(known) = forest.recall(key) {
            return Ok(known);
        }
        let branches = &self.0[relation as usize];
        let values = forest.values(boards);
        let draft = forest.draft(0);
        for &(change, below) in branches {
            let takes = usize::from(change.takes);
            let lands = usize::from(change.lands);
            // The pit must have the stones that are taken, and no more if the unplay lands in it.
            let end = if lands > 0 { values.end.min(takes + 1) } else { values.end };
            for stones in values.start.max(takes)..end {
                let found = self.image(forest, forest.child(boards, stones), below)?;
                if found != EMPTY {
                    forest.add_to_child(draft, stones - takes + lands, found)?;
                }
            }
        }
        forest.spend(branches.len() + forest.children_in_draft(draft))?;
        let image = forest.finish(draft);
        forest.remember(key, image)
    }
}

/// All the moves of a shape as one relation.
pub(in crate::diagram) struct ListedMoves {
    relations: Relations,
    /// `None` if there is no move.
    all: Option<Relation>,
}

impl ListedMoves {
    /// The moves of up to `most_steps`, where `order` has the pit of each level. The forest only counts the work.
    pub(in crate::diagram) fn new(
        shape: &Shape,
        order: &[usize],
        most_steps: u64,
        forest: &mut Forest,
    ) -> Result<Self> {
        let limits = &forest.limits().clone();
        let mut moves = limits.hold(Vec::new());
        for through_as_many_rumas in list(shape, order, most_steps, limits)?.into_values() {
            moves.extend(through_as_many_rumas.into_inner());
        }
        let mut relations = Relations::new(limits);
        let all = if moves.is_empty() { None } else { Some(relations.add(forest, 0, moves.items_mut())?) };
        Ok(Self { relations, all })
    }
}

impl MoveReader for ListedMoves {
    type State = Option<Relation>;

    fn start(&self) -> Self::State {
        self.all
    }

    fn changes(&self, _: usize, state: &Self::State) -> Vec<(Change, Self::State)> {
        match *state {
            None => Vec::new(),
            Some(IDENTITY) => vec![(Change::NONE, Some(IDENTITY))],
            Some(relation) => self.relations.0[relation as usize]
                .iter()
                .map(|&(change, below)| (change, Some(below)))
                .collect(),
        }
    }

    fn accepts(&self, state: &Self::State) -> bool {
        *state == Some(IDENTITY)
    }
}
