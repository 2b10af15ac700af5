//! Lists a shape's different moves, by following all walks back from the Rumas a step at a time.

use std::collections::BTreeMap;

use super::Change;
use crate::diagram::forest::MOST_STONES;
use crate::error::{Error, Result};
use crate::limits::{HeapSize, Limits, Metered, Set, progress};
use crate::shape::Shape;

/// What an unplay does: the change at each level that it touches, from the top down.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Changes(Vec<(u32, Change)>);

impl HeapSize for Changes {
    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}

impl Changes {
    fn index_of(&self, level: u32) -> std::result::Result<usize, usize> {
        self.0.binary_search_by_key(&level, |&(level, _)| level)
    }

    pub(crate) fn at(&self, level: u32) -> Change {
        self.index_of(level).map_or(Change::NONE, |index| self.0[index].1)
    }

    fn at_mut(&mut self, level: u32) -> &mut Change {
        let index = self.index_of(level).unwrap_or_else(|index| {
            self.0.insert(index, (level, Change::NONE));
            index
        });
        &mut self.0[index].1
    }

    pub(crate) fn are_all_above(&self, level: u32) -> bool {
        self.0.last().is_none_or(|&(last, _)| last < level)
    }
}

/// A walk back from a Ruma. It records only what its continuations depend on, so that equivalent walks are followed
/// once.
#[derive(Clone, PartialEq, Eq, Hash)]
struct BackwardWalk {
    at: usize,
    rumas: u64,
    taken: Changes,
    /// The vertices that the rule does not let it enter now, in order.
    barred: Vec<u32>,
}

impl HeapSize for BackwardWalk {
    fn heap_bytes(&self) -> usize {
        self.taken.heap_bytes() + self.barred.heap_bytes()
    }
}

impl BackwardWalk {
    fn from_ruma(at: usize) -> Self {
        Self { at, rumas: 1, taken: Changes::default(), barred: vec![at as u32] }
    }

    /// The walk after a step back to `next`, which is a pit if it has a level. `None` if the rule forbids it.
    fn step_to(&self, next: usize, level: Option<u32>, shape: &Shape) -> Option<Self> {
        let still_barred = if shape.forgets(self.at, next) { &[][..] } else { &self.barred };
        let index = still_barred.binary_search(&(next as u32)).err()?;
        let barred = [&still_barred[..index], &[next as u32], &still_barred[index..]].concat();
        let mut longer = Self { at: next, rumas: self.rumas, taken: self.taken.clone(), barred };
        match level {
            Some(level) => longer.taken.at_mut(level).takes += 1,
            None => longer.rumas += 1,
        }
        Some(longer)
    }

    /// The unplay that ends at the walk's last pit. It finds that pit empty, and leaves `steps` stones there instead
    /// of taking one.
    fn ending(&self, level: u32, steps: u64) -> Changes {
        let mut changes = self.taken.clone();
        let last = changes.at_mut(level);
        *last = Change { takes: last.takes - 1, lands: steps as u16 };
        changes
    }

    fn work_to_copy(&self) -> u64 {
        (1024 + 32 * self.taken.0.len() + 16 * self.barred.len()) as u64
    }
}

/// The moves, grouped by the number of Rumas that they pass.
pub(crate) type MovesByRumas = BTreeMap<u64, Metered<Vec<Changes>>>;

/// The moves of up to `most_steps`, where `order` has the pit of each level.
pub(crate) fn list(shape: &Shape, order: &[usize], most_steps: u64, limits: &Limits) -> Result<MovesByRumas> {
    let playable = shape.playable();
    let mut level_of = vec![None; shape.vertex_count()];
    for (level, &pit) in order.iter().enumerate() {
        level_of[pit] = Some(level as u32);
    }
    let mut meter = limits.meter();
    let mut moves = MovesByRumas::new();
    let mut walks = limits.hold(playable.rumas().map(BackwardWalk::from_ruma).collect::<Set<_>>());
    let mut steps = 0;
    while !walks.is_empty() && steps < most_steps {
        steps += 1;
        let mut longer_walks = limits.hold(Set::default());
        let mut endings = limits.hold(Set::default());
        for walk in walks.iter() {
            for next in playable.before(walk.at) {
                let Some(longer) = walk.step_to(next, level_of[next], shape) else { continue };
                if steps > MOST_STONES {
                    return Err(Error::too_large(format!(
                        "in a decision diagram a walk may have up to {MOST_STONES} steps"
                    )));
                }
                meter
                    .tick(walk.work_to_copy(), progress!(steps; "listed the walks of up to {steps} steps"))?;
                let (number, is_new) = longer_walks.insert(longer);
                if let (true, Some(level)) = (is_new, level_of[next]) {
                    let longer = &longer_walks[number];
                    let ending = longer.ending(level, steps);
                    if let (_, true) = endings.insert(ending.clone()) {
                        moves.entry(longer.rumas).or_insert_with(|| limits.hold(Vec::new())).push(ending);
                    }
                }
            }
        }
        walks = longer_walks;
    }
    Ok(moves)
}
