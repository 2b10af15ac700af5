//! The nodes of diagrams that are being built, with unions and a memo for other operations.
//!
//! Equal nodes are stored once, so two sets are equal exactly when they are the same node. This is the *unique table*
//! of Brace, Rudell and Bryant, "Efficient implementation of a BDD package" (DAC 1990). A hash only finds a
//! candidate, and whole nodes and whole arguments are compared.

use std::ops::Range;

use super::shards::ShardedTable;
use crate::error::{Error, Result};
use crate::hash::{GOLDEN, mix};
use crate::limits::{Charge, HeapSize, Limits, Meter, Progress};

/// A set of boards on one level and those below it, held as the index of its header in the forest's arena.
pub(crate) type Node = u32;

/// The set with no boards, at any level.
pub(crate) const EMPTY: Node = 0;
/// Below the last level: the set with the one board of no pits.
pub(crate) const END: Node = 1;
/// The most stones that a level can hold.
pub(crate) const MOST_STONES: u64 = 0xFFFE;

/// The arguments of an operation.
pub(crate) type MemoKey = [u32; 3];

/// The work of one operation apart from its recursive calls, which is about that of a few cache misses.
const WORK_PER_CALL: u64 = 200;

/// A node under construction. Drafts form a stack that follows the recursion, and only the latest can be added to.
#[derive(Clone, Copy)]
pub(crate) struct Draft {
    /// Where its children start in [`Forest::drafts`].
    start: usize,
    /// The stones of its first child.
    least: usize,
}

/// How far the building has got, for reports of progress.
#[derive(Clone, Copy)]
pub(crate) enum Built {
    Levels { done: usize, of: usize },
    Totals { done: u64 },
}

#[derive(Clone, Copy, Default)]
struct CachedUnion {
    of: [Node; 2],
    union: Node,
}

pub(crate) struct Forest {
    /// All the nodes, one after another. A node is a header, `least << 16 | n`, followed by its `n` children for
    /// `least`, `least + 1`, … stones. So a node with child `p` for 1 stone and `q` for 3 is
    /// `[1 << 16 | 3, p, EMPTY, q]`. No level is ever skipped, so a node need not record its level.
    arena: Vec<u32>,
    unique: ShardedTable<Node>,
    /// The results of operations. None is ever evicted, since one result can stand for a vast amount of work.
    memo: ShardedTable<(MemoKey, Node)>,
    /// A direct-mapped cache of unions. A collision evicts the older entry, since a union is cheap to redo.
    unions: Vec<CachedUnion>,
    unions_made: usize,
    /// The children of all the drafts, side by side.
    drafts: Vec<Node>,
    meter: Meter,
    charge: Charge,
    pub(crate) built: Built,
}

impl Forest {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            arena: vec![0, 0],
            unique: ShardedTable::new(),
            memo: ShardedTable::new(),
            unions: vec![CachedUnion::default(); 1 << 8],
            unions_made: 0,
            drafts: Vec::new(),
            meter: limits.meter(),
            charge: limits.charge(0),
            built: Built::Totals { done: 0 },
        }
    }

    /// The range of stones for which a node stores children. All its other children are empty.
    #[inline]
    pub(crate) fn values(&self, node: Node) -> Range<usize> {
        let header = self.arena[node as usize] as usize;
        let least = header >> 16;
        least..least + (header & 0xFFFF)
    }

    #[inline]
    pub(crate) fn child(&self, node: Node, value: usize) -> Node {
        let values = self.values(node);
        if values.contains(&value) { self.arena[node as usize + 1 + value - values.start] } else { EMPTY }
    }

    /// The values of a node that have boards, each with its child.
    pub(super) fn branches(&self, node: Node) -> impl Iterator<Item = (usize, Node)> + use<'_> {
        let children = children_in(&self.arena, node).iter().copied();
        self.values(node).zip(children).filter(|&(_, child)| child != EMPTY)
    }

    /// Starts a node whose first child will be for `least` stones.
    #[inline]
    pub(crate) fn draft(&self, least: usize) -> Draft {
        Draft { start: self.drafts.len(), least }
    }

    /// Gives the latest draft its child for the next value.
    #[inline]
    pub(crate) fn push_child(&mut self, child: Node) {
        self.drafts.push(child);
    }

    /// Adds boards to the latest draft's child for some value.
    #[inline]
    pub(crate) fn add_to_child(&mut self, draft: Draft, value: usize, boards: Node) -> Result<()> {
        let slot = draft.start + value - draft.least;
        if slot >= self.drafts.len() {
            self.drafts.resize(slot + 1, EMPTY);
        }
        self.drafts[slot] = self.union(self.drafts[slot], boards)?;
        Ok(())
    }

    /// The latest draft's child for 0 stones.
    #[inline]
    pub(super) fn child_for_zero(&self, draft: Draft) -> Node {
        if draft.least == 0 { self.drafts.get(draft.start).copied().unwrap_or(EMPTY) } else { EMPTY }
    }

    #[inline]
    pub(crate) fn children_in_draft(&self, draft: Draft) -> usize {
        self.drafts.len() - draft.start
    }

    /// The node with the latest draft's children, which is stored only if it is new.
    #[inline]
    pub(crate) fn finish(&mut self, draft: Draft) -> Node {
        let all = &self.drafts[draft.start..];
        let Some(first) = all.iter().position(|&child| child != EMPTY) else {
            self.drafts.truncate(draft.start);
            return EMPTY;
        };
        let last = all.iter().rposition(|&child| child != EMPTY).unwrap_or(first);
        let children = &all[first..=last];
        let header = ((draft.least + first) << 16 | children.len()) as u32;

        let arena = &self.arena;
        let is_same = |&node: &Node| {
            let start = node as usize;
            arena[start] == header && arena[start + 1..].iter().zip(children).all(|(a, b)| a == b)
        };
        let rehash = |&node: &Node| hash_node(arena[node as usize], children_in(arena, node));
        let hash = hash_node(header, children);
        let fresh = arena.len() as Node;
        let node = *self.unique.shard(hash).entry(hash, is_same, rehash).or_insert(fresh).get();
        if node == fresh {
            self.arena.push(header);
            self.arena.extend_from_slice(children);
        }
        self.drafts.truncate(draft.start);
        node
    }

    #[inline]
    pub(crate) fn union(&mut self, a: Node, b: Node) -> Result<Node> {
        let [a, b] = [a.min(b), a.max(b)];
        if a == EMPTY || a == b {
            return Ok(b);
        }
        let hash = mix(u64::from(a) << 32 | u64::from(b)) as usize;
        let cached = self.unions[hash & (self.unions.len() - 1)];
        if cached.of == [a, b] { Ok(cached.union) } else { self.union_afresh(a, b, hash) }
    }

    fn union_afresh(&mut self, a: Node, b: Node, hash: usize) -> Result<Node> {
        let of_a = self.values(a);
        let of_b = self.values(b);
        let values = of_a.start.min(of_b.start)..of_a.end.max(of_b.end);
        self.spend(values.len())?;
        self.unions_made += 1;
        let draft = self.draft(values.start);
        for value in values {
            let child = self.union(self.child(a, value), self.child(b, value))?;
            self.push_child(child);
        }
        let union = self.finish(draft);
        // The cache may have grown meanwhile.
        let slot = hash & (self.unions.len() - 1);
        self.unions[slot] = CachedUnion { of: [a, b], union };
        Ok(union)
    }

    #[inline]
    pub(crate) fn recall(&mut self, key: MemoKey) -> Option<Node> {
        let hash = hash_key(key);
        self.memo.shard(hash).find(hash, |(known, _)| *known == key).map(|&(_, result)| result)
    }

    /// Keeps the result of an operation, and counts its work.
    #[inline]
    pub(crate) fn remember(&mut self, key: MemoKey, result: Node) -> Result<Node> {
        let hash = hash_key(key);
        self.memo.shard(hash).insert_unique(hash, (key, result), |&(known, _)| hash_key(known));
        self.spend(self.values(result).len())?;
        Ok(result)
    }

    /// Frees the tables and keeps the nodes. No node may be made after this.
    pub(super) fn stop_building(&mut self) {
        self.unique = ShardedTable::new();
        self.memo = ShardedTable::new();
        self.unions = vec![CachedUnion::default()];
        self.charge.set(self.arena.heap_bytes());
    }

    pub(crate) fn limits(&self) -> &Limits {
        self.meter.limits()
    }

    /// Counts the work of an operation on this many children.
    #[inline]
    pub(crate) fn spend(&mut self, children: usize) -> Result<()> {
        if self.meter.is_due(WORK_PER_CALL + 8 * children as u64) { self.check_limits() } else { Ok(()) }
    }

    /// Charging for each new entry would be too slow, so this charges now and then for all that the tables may soon
    /// take.
    #[cold]
    fn check_limits(&mut self) -> Result<()> {
        // The margin is far more than the arena can grow by before the next check.
        if self.arena.len() > Node::MAX as usize - (1 << 30) {
            return Err(Error::too_large("a decision diagram may take up to 12 GiB of nodes"));
        }
        let unions = self.unions_worth_caching();
        let arena = self.arena.capacity().max((self.arena.len() + self.arena.len() / 16).next_power_of_two());
        let of_lists = arena * size_of::<u32>() + unions * size_of::<CachedUnion>();
        self.charge.set(of_lists + self.unique.heap_bytes() + self.memo.heap_bytes());
        self.limits().poll(|| self.progress())?;
        // Resizing leaves some entries in the wrong slots. That is harmless: they are still true, and are merely not
        // found.
        self.unions.resize(unions, CachedUnion::default());
        Ok(())
    }

    /// The size for the cache of unions. It is one entry for each node, or more if many unions are being made, since
    /// a dense shape makes few nodes but repeats the same unions of them.
    fn unions_worth_caching(&self) -> usize {
        let when_busy = (self.unions_made / 8).min(1 << 21).min(self.limits().max_memory() / 256);
        self.unique.len().max(when_busy).next_power_of_two().max(self.unions.len())
    }

    fn progress(&self) -> Progress {
        let nodes = self.unique.len();
        match self.built {
            Built::Levels { done, of } => {
                Progress::new(done, format!("built {done} of {of} levels of the diagram, with {nodes} nodes"))
                    .of(of)
            }
            Built::Totals { done } => {
                Progress::new(done, format!("built {done} totals of the diagram, with {nodes} nodes"))
            }
        }
    }
}

fn children_in(arena: &[u32], node: Node) -> &[Node] {
    let start = node as usize;
    &arena[start + 1..][..(arena[start] & 0xFFFF) as usize]
}

#[inline]
fn hash_node(header: u32, children: &[Node]) -> u64 {
    let mut hash = u64::from(header);
    for &child in children {
        hash = (hash.rotate_left(26) ^ u64::from(child)).wrapping_mul(GOLDEN);
    }
    hash ^ hash >> 32
}

#[inline]
fn hash_key([a, b, c]: MemoKey) -> u64 {
    mix(mix(u64::from(a) << 32 | u64::from(b)) ^ u64::from(c))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::limits;

    #[test]
    fn a_node_holds_every_value_up_to_the_most() {
        let mut forest = Forest::new(&limits());
        let [none, most] = [0, MOST_STONES as usize].map(|value| {
            let draft = forest.draft(value);
            forest.push_child(END);
            forest.finish(draft)
        });
        let both = forest.union(none, most).unwrap();
        assert_eq!(forest.branches(both).collect::<Vec<_>>(), [(0, END), (65_534, END)]);
    }
}
