//! The orders that a row may have, as a PQ-tree (Booth and Lueker, 1976).
//!
//! The leaves are the row's pits. The children of a *free* node (P) may stand in any order, and those of a *rigid*
//! one (Q) only as they are or reversed. To get the next row's tree, each pit becomes a free node over the edges that
//! enter it. Then the edges from each pit of the next row are brought together, and become that pit's leaf.
//!
//! Each edge leaves just one pit, so those sets of edges are disjoint, and one pass from the leaves up brings them all
//! together. The pass makes each subtree into a [`Chain`]: a sequence of new nodes, in which the pit at either end may
//! still have edges in other subtrees.

use crate::limits::Map;

/// The edges between a row and the one below it, which is nearer the Rumas. Pits are numbered within their rows.
pub(super) struct Strip {
    /// The number of edges from each pit of the upper row.
    exits: Vec<usize>,
    /// `(lower, upper)`, in order.
    edges: Vec<(usize, usize)>,
}

impl Strip {
    pub(super) fn new(width: usize, mut edges: Vec<(usize, usize)>) -> Self {
        edges.sort_unstable();
        edges.dedup();
        let mut exits = vec![0; width];
        for &(_, upper) in &edges {
            exits[upper] += 1;
        }
        Self { exits, edges }
    }

    /// A copy with a new upper pit for each lower pit that has no edge in.
    pub(super) fn with_stand_ins(&self, width_below: usize) -> Self {
        let mut edges = self.edges.clone();
        let mut width = self.width();
        for lower in 0..width_below {
            if self.edges.binary_search_by_key(&lower, |&(lower, _)| lower).is_err() {
                edges.push((lower, width));
                width += 1;
            }
        }
        Self::new(width, edges)
    }

    /// The number of pits in the upper row.
    pub(super) fn width(&self) -> usize {
        self.exits.len()
    }

    /// Each lower pit that has edges, with the upper pits that they come from.
    fn entries(&self) -> impl Iterator<Item = (usize, impl Iterator<Item = usize>)> {
        let by_lower = self.edges.chunk_by(|first, second| first.0 == second.0);
        by_lower.map(|edges| (edges[0].0, edges.iter().map(|&(_, upper)| upper)))
    }
}

/// Nodes are numbered with the leaves first, and each inner node after its children. The last is the root.
pub(super) struct PqTree {
    leaves: usize,
    inner: Vec<Inner>,
}

struct Inner {
    is_rigid: bool,
    children: Vec<usize>,
}

impl PqTree {
    pub(super) fn of_one() -> Self {
        Self { leaves: 1, inner: Vec::new() }
    }

    fn node_count(&self) -> usize {
        self.leaves + self.inner.len()
    }

    /// The orders of the strip's upper row that some order of this one meets without a crossing. `None` if there is
    /// none.
    pub(super) fn next_row(&self, strip: &Strip) -> Option<Self> {
        let mut next = Reduction::new(strip);
        // `None` for a subtree that no edge enters.
        let mut chains = vec![None; self.leaves];
        let mut children = Vec::new();
        for (lower, sources) in strip.entries() {
            children.clear();
            children
                .extend(sources.map(|upper| Chain::of(End { node: upper, missing: strip.exits[upper] - 1 })));
            chains[lower] = Some(next.join_in_any_order(&mut children)?);
        }
        for node in &self.inner {
            children.clear();
            children.extend(node.children.iter().filter_map(|&child| chains[child]));
            if children.is_empty() {
                chains.push(None);
            } else if node.is_rigid {
                chains.push(Some(next.join_in_order(&children)?));
            } else {
                chains.push(Some(next.join_in_any_order(&mut children)?));
            }
        }
        Some(next.tree)
    }

    /// The leaves in an order that meets these positions of the strip's upper row without a crossing, if any does.
    pub(super) fn order_below(&self, strip: &Strip, positions: &[usize]) -> Vec<usize> {
        let spans = self.spans(strip, positions);
        let mut order = Vec::with_capacity(self.leaves);
        let mut pending = vec![self.node_count() - 1];
        while let Some(node) = pending.pop() {
            if node < self.leaves {
                order.push(node);
                continue;
            }
            let Inner { is_rigid, children } = &self.inner[node - self.leaves];
            let mut children = children.clone();
            if !is_rigid {
                children.sort_by_key(|&child| spans[child]);
            } else if !children.iter().filter_map(|&child| spans[child]).is_sorted() {
                children.reverse();
            }
            pending.extend(children.into_iter().rev());
        }
        order
    }

    /// For each node, the first and last position of an upper pit with an edge into it.
    fn spans(&self, strip: &Strip, positions: &[usize]) -> Vec<Option<(usize, usize)>> {
        let hull =
            |(first, last): (usize, usize), (start, end): (usize, usize)| (first.min(start), last.max(end));
        let mut spans = vec![None; self.leaves];
        for (lower, sources) in strip.entries() {
            spans[lower] = sources.map(|upper| (positions[upper], positions[upper])).reduce(hull);
        }
        for node in &self.inner {
            spans.push(node.children.iter().filter_map(|&child| spans[child]).reduce(hull));
        }
        spans
    }
}

/// Nodes of the new tree that must stand side by side in this order, or reversed. Only its ends can be open.
#[derive(Clone, Copy)]
struct Chain {
    left: End,
    right: End,
}

#[derive(Clone, Copy)]
struct End {
    node: usize,
    /// For a leaf, the edges from its pit that are not in this chain. While there are any, the end is *open*.
    missing: usize,
}

impl Chain {
    fn of(only: End) -> Self {
        Self { left: only, right: only }
    }

    fn reversed(self) -> Self {
        Self { left: self.right, right: self.left }
    }

    fn is_single(self) -> bool {
        self.left.node == self.right.node
    }

    fn ends_in(self, node: usize) -> bool {
        self.left.node == node || self.right.node == node
    }

    fn open_ends(self) -> impl Iterator<Item = usize> {
        [self.left, self.right].into_iter().filter(|end| end.missing > 0).map(|end| end.node)
    }

    fn is_closed(self) -> bool {
        self.open_ends().next().is_none()
    }

    /// The chain, reversed if need be so that its left end can be joined to `other`: an end that they share, or
    /// else one that is not open.
    fn facing(self, other: Self) -> Self {
        let left_fits =
            other.ends_in(self.left.node) || (self.left.missing == 0 && !other.ends_in(self.right.node));
        if left_fits { self } else { self.reversed() }
    }
}

/// The new tree while it is made. Its methods give `None` where edges would have to cross.
struct Reduction<'a> {
    strip: &'a Strip,
    tree: PqTree,
    /// The nodes that stand beside each node in a chain.
    neighbours: Vec<[Option<usize>; 2]>,
}

impl<'a> Reduction<'a> {
    fn new(strip: &'a Strip) -> Self {
        let tree = PqTree { leaves: strip.width(), inner: Vec::new() };
        Self { strip, tree, neighbours: vec![[None; 2]; strip.width()] }
    }

    /// Joins the chains of a rigid node's children, of which there must be at least one.
    fn join_in_order(&mut self, chains: &[Chain]) -> Option<Chain> {
        let &[first, second, ..] = chains else { return chains.first().copied() };
        let mut whole = first.facing(second).reversed();
        for chain in &chains[1..] {
            whole = self.join(whole, chain.facing(whole))?;
        }
        if whole.is_closed() && !whole.is_single() {
            let children = self.nodes_of(whole)?;
            return Some(self.add_node(Inner { is_rigid: true, children }));
        }
        Some(whole)
    }

    /// Joins the chains of a free node's children. First those that share an end are joined. Up to two of the
    /// results may still be open, and the closed ones go between those.
    fn join_in_any_order(&mut self, chains: &mut [Chain]) -> Option<Chain> {
        if chains.len() <= 2 {
            return self.join_in_order(chains);
        }
        // A leaf must have its lone edges before it gets a neighbour on each side.
        chains.sort_by_key(|chain| !chain.is_single());
        let mut by_open_end = Map::<usize, Chain>::default();
        let mut closed = Vec::new();
        for mut chain in chains.iter().copied() {
            while let Some(&other) = chain.open_ends().find_map(|end| by_open_end.get(&end)) {
                for end in other.open_ends() {
                    by_open_end.swap_remove(&end);
                }
                chain = self.join_in_order(&[other, chain])?;
            }
            by_open_end.extend(chain.open_ends().map(|end| (end, chain)));
            if chain.is_closed() {
                closed.push(chain.left.node);
            }
        }
        if by_open_end.len() > 2 {
            return None;
        }

        let mut in_order: Vec<Chain> = by_open_end.into_values().collect();
        in_order.dedup_by_key(|chain| chain.left.node);
        let middle = match closed[..] {
            [] => return self.join_in_order(&in_order),
            [node] => Chain::of(End { node, missing: 0 }),
            _ => self.add_node(Inner { is_rigid: false, children: closed }),
        };
        in_order.insert(in_order.len().min(1), middle);
        self.join_in_order(&in_order)
    }

    /// The right end of the first chain meets the left end of the second.
    fn join(&mut self, mut first: Chain, mut second: Chain) -> Option<Chain> {
        let is_one_leaf = first.right.node == second.left.node;
        if is_one_leaf {
            let missing = first.right.missing + second.left.missing - self.strip.exits[first.right.node];
            first.right.missing = missing;
            second.left.missing = missing;
            if first.is_single() {
                return Some(if second.is_single() { Chain::of(second.left) } else { second });
            }
            if second.is_single() {
                return Some(first);
            }
        }
        let buries_an_open_end = (first.right.missing > 0 && !first.is_single())
            || (second.left.missing > 0 && !second.is_single());
        if buries_an_open_end || first.left.node == second.right.node {
            return None;
        }
        if !is_one_leaf {
            self.link(first.right.node, second.left.node)?;
        }
        Some(Chain { left: first.left, right: second.right })
    }

    fn link(&mut self, first: usize, second: usize) -> Option<()> {
        for (node, neighbour) in [(first, second), (second, first)] {
            let free_side = self.neighbours[node].iter_mut().find(|side| side.is_none())?;
            *free_side = Some(neighbour);
        }
        Some(())
    }

    fn nodes_of(&self, chain: Chain) -> Option<Vec<usize>> {
        let mut nodes = vec![chain.left.node];
        let mut before = None;
        let mut at = chain.left.node;
        while at != chain.right.node {
            let next = self.neighbours[at].into_iter().flatten().find(|&next| Some(next) != before)?;
            nodes.push(next);
            before = Some(at);
            at = next;
        }
        Some(nodes)
    }

    fn add_node(&mut self, inner: Inner) -> Chain {
        let node = self.tree.node_count();
        self.tree.inner.push(inner);
        self.neighbours.push([None; 2]);
        Chain::of(End { node, missing: 0 })
    }
}
