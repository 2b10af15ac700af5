//! Many-valued decision nodes, shared and stored side by side, with unions and a memo for other operations.

use super::table::ShardedTable;
use crate::error::{Error, Limit, Result};
use crate::hash::{GOLDEN, mix};
use crate::limits::{Limits, Meter, Progress};

/// A set of boards over the levels from one down: its position in the forest.
pub(crate) type Node = u32;

/// The set with no boards, at any level.
pub(crate) const EMPTY: Node = 0;
/// Below the last level: the set with the one board of no pits.
pub(crate) const END: Node = 1;
/// The most stones that a level can hold.
pub(crate) const MOST_STONES: u64 = 0xFFFE;

/// The arguments of an operation.
pub(crate) type Call = [u32; 3];

/// What an operation costs besides its own calls: a few misses of the cache.
const WORK_PER_CALL: u64 = 200;
/// Operations are one call deep for each level, and get a stack of their own beyond this many.
const LEVELS_ON_ANY_STACK: usize = 100;
const STACK_BYTES_PER_LEVEL: usize = 4 << 10;

/// A node is a header, with its least value and its number of children, and then the children for
/// that value on. No level is skipped, so the children tell the level.
pub(crate) struct Forest {
    words: Vec<u32>,
    unique: ShardedTable<Node>,
    /// Never forgets, since one result can stand for a vast amount of work.
    calls: ShardedTable<(Call, Node)>,
    /// Forgets on collision: a union is cheap to do again.
    unions: Vec<[Node; 3]>,
    unions_made: usize,
    /// The children of the nodes being made, one frame for each call in progress.
    pub(crate) scratch: Vec<Node>,
    meter: Meter,
    /// For progress: how many are built, of how many, of what.
    pub(crate) built: (u64, Option<u64>, &'static str),
    /// The work that is left before it gives up.
    pub(crate) effort: u64,
}

impl Forest {
    /// Hands a new forest to `work`, on a stack that is deep enough for this many levels.
    pub(crate) fn with<T: Send>(
        levels: usize,
        limits: &Limits,
        work: impl FnOnce(Self) -> Result<T> + Send,
    ) -> Result<T> {
        if levels <= LEVELS_ON_ANY_STACK {
            return work(Self::new(limits));
        }
        let bytes = (1 << 20) + levels * STACK_BYTES_PER_LEVEL;
        let no_room = || format!("no room for the stack of a diagram of {levels} levels");
        limits.check(bytes, no_room)?;
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(bytes);
            let worker = thread.spawn_scoped(scope, || work(Self::new(&limits.less(bytes))));
            let worker = worker.map_err(|_| Error::limit(Limit::Memory, no_room()))?;
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn new(limits: &Limits) -> Self {
        Self {
            words: vec![0, 0],
            unique: ShardedTable::new(),
            calls: ShardedTable::new(),
            unions: vec![[EMPTY; 3]; 1 << 8],
            unions_made: 0,
            scratch: Vec::new(),
            meter: limits.meter(),
            built: (0, None, "levels"),
            effort: u64::MAX,
        }
    }

    /// The values outside which a node's children are all empty.
    #[inline]
    pub(crate) fn values(&self, node: Node) -> std::ops::Range<usize> {
        let header = self.words[node as usize] as usize;
        header >> 16..(header >> 16) + (header & 0xFFFF)
    }

    #[inline]
    pub(crate) fn child(&self, node: Node, value: usize) -> Node {
        let values = self.values(node);
        if values.contains(&value) { self.words[node as usize + 1 + value - values.start] } else { EMPTY }
    }

    /// The values of a node that have boards, each with its child.
    pub(super) fn branches(&self, node: Node) -> impl Iterator<Item = (usize, Node)> + use<'_> {
        self.values(node)
            .zip(stored(&self.words, node)[1..].iter().copied())
            .filter(|&(_, child)| child != EMPTY)
    }

    /// Takes the top frame off [`Forest::scratch`], as the children for the values from `least` on.
    #[inline]
    pub(crate) fn pop_node(&mut self, frame: usize, least: usize) -> Node {
        let (children, is_filled) = (&self.scratch[frame..], |&child: &Node| child != EMPTY);
        let (Some(first), Some(last)) =
            (children.iter().position(is_filled), children.iter().rposition(is_filled))
        else {
            self.scratch.truncate(frame);
            return EMPTY;
        };
        let children = &children[first..=last];
        let header = ((least + first) << 16 | children.len()) as u32;
        let words = &self.words;
        let is_same = |&node: &Node| {
            let start = node as usize;
            words[start] == header && words[start + 1..].iter().zip(children).all(|(a, b)| a == b)
        };
        let rehash = |&node: &Node| hash_node(words[node as usize], &stored(words, node)[1..]);
        let (fresh, hash) = (words.len() as Node, hash_node(header, children));
        let node = *self.unique.shard(hash).entry(hash, is_same, rehash).or_insert(fresh).get();
        if node == fresh {
            self.words.push(header);
            self.words.extend_from_slice(children);
        }
        self.scratch.truncate(frame);
        node
    }

    #[inline]
    pub(crate) fn union(&mut self, a: Node, b: Node) -> Result<Node> {
        let (a, b) = (a.min(b), a.max(b));
        if a == EMPTY || a == b {
            return Ok(b);
        }
        let hash = mix(u64::from(a) << 32 | u64::from(b)) as usize;
        match self.unions[hash & (self.unions.len() - 1)] {
            [first, second, union] if (first, second) == (a, b) => Ok(union),
            _ => self.union_afresh(a, b, hash),
        }
    }

    /// Adds boards to the child in this slot of the top frame, which grows to reach it.
    #[inline]
    pub(crate) fn add_child(&mut self, slot: usize, boards: Node) -> Result<()> {
        if slot >= self.scratch.len() {
            self.scratch.resize(slot + 1, EMPTY);
        }
        self.scratch[slot] = self.union(self.scratch[slot], boards)?;
        Ok(())
    }

    fn union_afresh(&mut self, a: Node, b: Node, hash: usize) -> Result<Node> {
        let (first, second) = (self.values(a), self.values(b));
        let (frame, values) = (self.scratch.len(), first.start.min(second.start)..first.end.max(second.end));
        self.spend(values.len())?;
        self.unions_made += 1;
        for value in values.clone() {
            let child = self.union(self.child(a, value), self.child(b, value))?;
            self.scratch.push(child);
        }
        let union = self.pop_node(frame, values.start);
        let slot = hash & (self.unions.len() - 1);
        self.unions[slot] = [a, b, union];
        Ok(union)
    }

    #[inline]
    pub(crate) fn recall(&mut self, call: Call) -> Option<Node> {
        let hash = hash_call(call);
        self.calls.shard(hash).find(hash, |(known, _)| *known == call).map(|&(_, result)| result)
    }

    /// Keeps the result of a call, and counts its work.
    #[inline]
    pub(crate) fn remember(&mut self, call: Call, result: Node) -> Result<Node> {
        let hash = hash_call(call);
        self.calls.shard(hash).insert_unique(hash, (call, result), |&(known, _)| hash_call(known));
        self.spend(self.values(result).len()).map(|()| result)
    }

    /// Frees all but the nodes.
    pub(super) fn stop_building(&mut self) {
        (self.unique, self.calls, self.unions) = (ShardedTable::new(), ShardedTable::new(), vec![[EMPTY; 3]]);
    }

    pub(super) fn limits_left(&self) -> Limits {
        self.meter.limits().less(size_of::<u32>() * self.words.capacity())
    }

    #[inline]
    pub(crate) fn spend(&mut self, children: usize) -> Result<()> {
        if self.meter.is_due(WORK_PER_CALL + 8 * children as u64) { self.look_at_limits() } else { Ok(()) }
    }

    #[cold]
    fn look_at_limits(&mut self) -> Result<()> {
        // Far more than can be made before the next look.
        if self.words.len() > Node::MAX as usize - (1 << 30) {
            return Err(Error::too_large("a decision diagram may take up to 12 GiB of nodes"));
        }
        self.effort = self.effort.checked_sub(Meter::SLICE).ok_or_else(Error::trial_over)?;
        let ((done, total, unit), nodes) = (self.built, self.unique.len());
        // A dense shape makes few nodes, and the same unions of them again and again.
        let busy = (self.unions_made / 8).min(1 << 21).min(self.meter.limits().max_memory() / 256);
        let unions = nodes.max(busy).next_power_of_two().max(self.unions.len());
        let words = self.words.capacity().max((self.words.len() + self.words.len() / 16).next_power_of_two());
        let bytes =
            size_of::<u32>() * (words + 3 * unions) + self.unique.footprint() + self.calls.footprint();
        let built = || match total {
            Some(total) => Progress::new(
                done,
                format!("built {done} of {total} {unit} of the diagram, with {nodes} nodes"),
            )
            .of(total),
            None => Progress::new(done, format!("built {done} {unit} of the diagram, with {nodes} nodes")),
        };
        self.meter.limits().poll(bytes, built)?;
        // An entry that is left in the wrong slot is still true, and is only never found.
        self.unions.resize(unions, [EMPTY; 3]);
        Ok(())
    }
}

fn stored(words: &[u32], node: Node) -> &[u32] {
    let start = node as usize;
    &words[start..=start + (words[start] & 0xFFFF) as usize]
}

#[inline]
fn hash_node(header: u32, children: &[Node]) -> u64 {
    let mixed = children.iter().fold(u64::from(header), |hash, &child| {
        (hash.rotate_left(26) ^ u64::from(child)).wrapping_mul(GOLDEN)
    });
    mixed ^ mixed >> 32
}

#[inline]
fn hash_call([a, b, c]: Call) -> u64 {
    mix(mix(u64::from(a) << 32 | u64::from(b)) ^ u64::from(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_holds_every_value_up_to_the_most() {
        let mut forest = Forest::new(&Limits::default());
        let mut only = |value| {
            forest.scratch.push(END);
            forest.pop_node(0, value)
        };
        let (none, most) = (only(0), only(MOST_STONES as usize));
        let both = forest.union(none, most).unwrap();
        assert_eq!(forest.branches(both).collect::<Vec<_>>(), [(0, END), (65_534, END)]);
    }
}
