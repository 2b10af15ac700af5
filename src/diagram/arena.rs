//! Many-valued decision nodes, shared and stored side by side in one array.

use hashbrown::{HashMap, HashTable};

use crate::hash::GOLDEN;

/// A set of boards over the levels from one down: its position in the arena.
pub(super) type Node = u32;

/// The set with no boards, at any level.
pub(super) const EMPTY: Node = 0;
/// Below the last level: the set with the one board of no pits.
pub(super) const END: Node = 1;

/// A node is a header, with its least value and its number of children, and then the children for
/// that value on. No level is skipped, so the children tell the level.
pub(super) struct Arena {
    words: Vec<u32>,
    unique: HashTable<Node>,
}

impl Arena {
    pub(super) fn new() -> Self {
        Self { words: vec![0, 0], unique: HashTable::new() }
    }

    /// The values outside which a node's children are all empty.
    #[inline]
    pub(super) fn values(&self, node: Node) -> std::ops::Range<usize> {
        let header = self.words[node as usize] as usize;
        header >> 16..(header >> 16) + (header & 0xFFFF)
    }

    #[inline]
    pub(super) fn child(&self, node: Node, value: usize) -> Node {
        let values = self.values(node);
        if values.contains(&value) { self.words[node as usize + 1 + value - values.start] } else { EMPTY }
    }

    /// The values of a node that have boards, each with its child.
    pub(super) fn branches(&self, node: Node) -> impl Iterator<Item = (usize, Node)> {
        self.values(node)
            .zip(stored(&self.words, node)[1..].iter().copied())
            .filter(|&(_, child)| child != EMPTY)
    }

    /// The node with these children for the values from `least` on.
    pub(super) fn make(&mut self, least: usize, children: &[Node]) -> Node {
        let is_filled = |&child: &Node| child != EMPTY;
        let (Some(first), Some(last)) =
            (children.iter().position(is_filled), children.iter().rposition(is_filled))
        else {
            return EMPTY;
        };
        let children = &children[first..=last];
        let header = ((least + first) << 16 | children.len()) as u32;
        let words = &self.words;
        let is_same = |&node: &Node| {
            let start = node as usize;
            words[start] == header && words[start + 1..].iter().zip(children).all(|(a, b)| a == b)
        };
        let rehash = |&node: &Node| hash(words[node as usize], &stored(words, node)[1..]);
        let fresh = words.len() as Node;
        let node = *self.unique.entry(hash(header, children), is_same, rehash).or_insert(fresh).get();
        if node == fresh {
            self.words.push(header);
            self.words.extend_from_slice(children);
        }
        node
    }

    /// The most stones on any board of a set.
    pub(super) fn most_stones(&self, root: Node) -> u64 {
        let mut level: HashMap<Node, u64> = HashMap::from([(root, 0)]);
        while level.keys().any(|&node| node > END) {
            for (node, above) in std::mem::take(&mut level) {
                for (value, child) in self.branches(node) {
                    let most = level.entry(child).or_insert(0);
                    *most = (above + value as u64).max(*most);
                }
            }
        }
        level.get(&END).copied().unwrap_or(0)
    }

    pub(super) fn node_count(&self) -> usize {
        self.unique.len()
    }

    pub(super) fn word_count(&self) -> usize {
        self.words.len()
    }

    /// The most bytes that it takes on the way to holding `more` further nodes.
    pub(super) fn footprint(&self, more: usize) -> usize {
        let words_each = self.words.len().div_ceil(self.unique.len().max(1));
        let doubles = self.words.len() + 2 * more * words_each > self.words.capacity();
        size_of::<u32>() * self.words.capacity() * if doubles { 2 } else { 1 }
            + table_footprint(&self.unique, more)
    }
}

/// While a table grows, it and its successor of twice the size are both in memory.
pub(super) fn table_footprint<T>(table: &HashTable<T>, more: usize) -> usize {
    table.allocation_size() * if table.len() + more > table.capacity() { 3 } else { 1 }
}

fn stored(words: &[u32], node: Node) -> &[u32] {
    let start = node as usize;
    &words[start..=start + (words[start] & 0xFFFF) as usize]
}

#[inline]
fn hash(header: u32, children: &[Node]) -> u64 {
    let mixed = children.iter().fold(u64::from(header), |hash, &child| {
        (hash.rotate_left(26) ^ u64::from(child)).wrapping_mul(GOLDEN)
    });
    mixed ^ mixed >> 32
}
