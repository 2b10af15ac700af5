//! Any shape, by a decision diagram for each total.
//!
//! A move is a pit, a number of steps and the stones that it drops, and a shape has far fewer moves than its game
//! has edges. They are held as a diagram too, and one memoised product of the two unplays all the boards of a total
//! at once: the image computation of symbolic model checking. It suits dense or symmetric shapes.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::{DefaultHashBuilder, HashSet};
use indexmap::IndexSet;

use super::Rank;
use super::diagram::boards_of;
use crate::count::part::{Boards, Job};
use crate::diagram::Diagram;
use crate::diagram::forest::{EMPTY, END, Forest, MOST_STONES, Node};
use crate::error::{Error, Result};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// What an unplay does at one level: it takes some stones, and if it `lands` any, it must have emptied the pit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Change {
    takes: u16,
    lands: u16,
}

const UNTOUCHED: Change = Change { takes: 0, lands: 0 };
/// The relation that changes nothing from here down.
const IDENTITY: u32 = 0;

/// The levels that an unplay changes, from the top down.
type Unplay = Vec<(u32, Change)>;

/// A diagram pays where many boards win, which takes a choice of walks and a few stones for each pit.
pub(super) fn rank(Job { shape, scope, .. }: &Job) -> Result<Rank> {
    let choices: usize = shape.playable().vertices().map(|vertex| shape.playable().after(vertex).len()).sum();
    let is_dense =
        2 * choices >= 3 * shape.vertex_count() && scope.word_bound() >= 2 * shape.pit_count() as u64;
    Ok(if is_dense { Rank::Unknown } else { Rank::Last })
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    let (shape, bound) = (&job.shape, job.scope.word_bound());
    // One total past the bound shows whether it cut anything, and is at most one unplay past it.
    let reach = bound.saturating_add(shape.playable().most_rumas_per_walk().unwrap_or(0));
    let order = order(shape, reach);
    let (unplays, bytes) = unplays(shape, &order, reach, job.effort, limits)?;
    let (diagram, most_stones) = Forest::with(order.len(), &limits.less(bytes), |mut forest| {
        forest.effort = job.effort;
        let mut product = Product { relations: IndexSet::from_iter([Vec::new()]), forest };
        let mut by_rumas = Vec::new();
        for (rumas, mut unplays) in unplays {
            by_rumas.push((rumas, product.relation(0, &mut unplays)?));
        }
        let empty = order.iter().fold(END, |below, _| {
            product.forest.scratch.push(below);
            product.forest.pop_node(0, 0)
        });
        let (mut pending, mut roots, mut most) = (BTreeMap::from([(0, empty)]), Vec::new(), 0);
        while let Some(first) = pending.first_entry().filter(|first| *first.key() <= bound) {
            let (stones, boards) = first.remove_entry();
            (product.forest.built, most) = ((stones, None, "totals"), stones);
            roots.push(boards);
            for &(rumas, relation) in by_rumas.iter().filter(|&&(rumas, _)| stones + rumas <= reach) {
                let found = product.image(boards, relation)?;
                if found != EMPTY {
                    let layer = pending.entry(stones + rumas).or_insert(EMPTY);
                    *layer = product.forest.union(*layer, found)?;
                }
            }
        }
        let is_complete = pending.is_empty() && !shape.is_infinite();
        Ok((
            Diagram::copy_of_layers(product.forest, &roots, shape, order.iter().copied())?,
            is_complete.then_some(most),
        ))
    })?;
    boards_of(diagram, most_stones, job, limits)
}

/// The pits that can hold a stone, from the top level down. Nearest a Ruma first measured best.
fn order(shape: &Shape, reach: u64) -> Vec<usize> {
    let playable = shape.playable();
    let mut pits: Vec<usize> =
        playable.pits().filter(|&pit| playable.shortest_walk(pit) <= Some(reach)).collect();
    pits.sort_by_key(|&pit| (playable.shortest_walk(pit), pit));
    pits
}

/// A walk back from a Ruma, with all that the rest of it depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Partial {
    at: usize,
    rumas: u64,
    taken: Unplay,
    barred: Vec<u32>,
}

impl Partial {
    fn change_at(&mut self, level: u32) -> &mut Change {
        let place = self.taken.binary_search_by_key(&level, |&(level, _)| level).unwrap_or_else(|place| {
            self.taken.insert(place, (level, UNTOUCHED));
            place
        });
        &mut self.taken[place].1
    }
}

type UnplaysByRumas = BTreeMap<u64, Vec<Unplay>>;

/// The unplays of up to `most_steps` by the Rumas that they pass, and the bytes that they take.
fn unplays(
    shape: &Shape,
    order: &[usize],
    most_steps: u64,
    effort: u64,
    limits: &Limits,
) -> Result<(UnplaysByRumas, usize)> {
    let (playable, mut level_of) = (shape.playable(), vec![0; shape.pit_count()]);
    (0..).zip(order).for_each(|(level, &pit)| level_of[pit] = level);
    let start = |at| Partial { at, rumas: 1, taken: Vec::new(), barred: vec![at as u32] };
    let mut walks: IndexSet<Partial, DefaultHashBuilder> = playable.rumas().map(start).collect();
    let (mut found, mut bytes, mut spent, mut meter) = (UnplaysByRumas::new(), 0, 0, limits.meter());
    for steps in 1..=most_steps {
        let (mut ends, mut walk_bytes) = (HashSet::new(), 0);
        for walk in std::mem::take(&mut walks) {
            for next in playable.before(walk.at) {
                let forgets = shape.forgets(walk.at, next);
                if !forgets && walk.barred.contains(&(next as u32)) {
                    continue;
                }
                if steps > MOST_STONES {
                    return Err(Error::too_large(format!(
                        "in a decision diagram a walk may have up to {MOST_STONES} steps"
                    )));
                }
                let size = 256 + 8 * walk.taken.len() + 4 * walk.barred.len();
                spent += size as u64;
                if spent > effort {
                    return Err(Error::trial_over());
                }
                meter.spend(
                    size as u64,
                    bytes + 2 * walk_bytes,
                    progress!(steps; "listed the walks of up to {steps} steps"),
                )?;
                let barred = if forgets { Vec::new() } else { walk.barred.clone() };
                let mut longer = Partial { at: next, rumas: walk.rumas, taken: walk.taken.clone(), barred };
                longer
                    .barred
                    .insert(longer.barred.partition_point(|&vertex| vertex < next as u32), next as u32);
                match level_of.get(next) {
                    Some(&level) => longer.change_at(level).takes += 1,
                    None => longer.rumas += 1,
                }
                if walks.contains(&longer) {
                    continue;
                }
                if let Some(&level) = level_of.get(next) {
                    let mut end = longer.clone();
                    let change = end.change_at(level);
                    *change = Change { takes: change.takes - 1, lands: steps as u16 };
                    if ends.insert(end.taken.clone()) {
                        bytes += size / 2;
                        found.entry(end.rumas).or_default().push(end.taken);
                    }
                }
                walk_bytes += size;
                walks.insert(longer);
            }
        }
        if walks.is_empty() {
            break;
        }
    }
    Ok((found, bytes))
}

struct Product {
    /// Each node of the diagram of unplays: the changes at its level, each with the relation below.
    relations: IndexSet<Vec<(Change, u32)>, DefaultHashBuilder>,
    forest: Forest,
}

impl Product {
    /// The relation of some unplays from `level` down.
    fn relation(&mut self, level: u32, unplays: &mut [Unplay]) -> Result<u32> {
        if unplays.iter().all(|unplay| unplay.last().is_none_or(|&(last, _)| last < level)) {
            return Ok(IDENTITY);
        }
        self.forest.spend(4 * unplays.len())?;
        let change = |unplay: &Unplay| {
            unplay
                .binary_search_by_key(&level, |&(level, _)| level)
                .map_or(UNTOUCHED, |place| unplay[place].1)
        };
        unplays.sort_by_cached_key(change);
        let mut branches = Vec::new();
        for alike in unplays.chunk_by_mut(|a, b| change(a) == change(b)) {
            branches.push((change(&alike[0]), self.relation(level + 1, alike)?));
        }
        Ok(self.relations.insert_full(branches).0 as u32)
    }

    /// All that the unplays of a relation make of a set of boards.
    fn image(&mut self, boards: Node, relation: u32) -> Result<Node> {
        if boards == EMPTY || relation == IDENTITY {
            return Ok(boards);
        }
        if let Some(known) = self.forest.recall([boards, relation, 0]) {
            return Ok(known);
        }
        let (frame, values) = (self.forest.scratch.len(), self.forest.values(boards));
        for branch in 0..self.relations[relation as usize].len() {
            let (Change { takes, lands }, below) = self.relations[relation as usize][branch];
            let (takes, lands) = (usize::from(takes), usize::from(lands));
            let end = if lands > 0 { values.end.min(takes + 1) } else { values.end };
            for stones in values.start.max(takes)..end {
                let found = self.image(self.forest.child(boards, stones), below)?;
                if found != EMPTY {
                    self.forest.add_child(frame + stones - takes + lands, found)?;
                }
            }
        }
        self.forest.spend(self.relations[relation as usize].len() + self.forest.scratch.len() - frame)?;
        let image = self.forest.pop_node(frame, 0);
        self.forest.remember([boards, relation, 0], image)
    }
}
