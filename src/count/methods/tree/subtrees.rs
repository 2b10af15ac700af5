//! The distinct subtrees of an in-tree, and their polynomials. Equal subtrees are stored and counted once.

use indexmap::IndexSet;
use num_bigint::BigUint;

use crate::big::saturating_usize;
use crate::count::totals::Polynomial;
use crate::error::Result;
use crate::game::{PitRange, Scope, WordRange};
use crate::limits::{HeapSize, Limits, progress};
use crate::shape::Shape;

/// All that a subtree's polynomial depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Subtree {
    pub(super) depth: usize,
    /// The condition on its top pit. A symmetry must keep it, even if it leaves no board out.
    pit_range: Option<PitRange>,
    /// The stones that the condition allows.
    allowed: WordRange,
    /// The indices in [`Tree::subtrees`] of its children's subtrees, sorted.
    pub(super) children: Vec<usize>,
}

impl Subtree {
    /// Whether its top pit meets its condition after so many unplays have reached it.
    pub(super) fn allows(&self, arrivals: usize) -> bool {
        self.allowed.allows(stones_left(arrivals, self.depth) as u64)
    }
}

/// The vertices are the pits, and after them all the Rumas as one root, at depth 0.
pub(super) struct Tree {
    pub(super) shape: Shape,
    /// The bound on stones. No higher power is needed in any polynomial.
    pub(super) bound: usize,
    /// The distinct subtrees. Each comes after its children's, so the whole tree is last.
    pub(super) subtrees: IndexSet<Subtree>,
    /// For each vertex, the index of its subtree.
    pub(super) subtree_at: Vec<usize>,
}

impl Tree {
    pub(super) fn new(shape: &Shape, scope: &Scope) -> Self {
        let mut tree = Self {
            shape: shape.clone(),
            bound: saturating_usize(scope.word_bound()),
            subtrees: IndexSet::new(),
            subtree_at: vec![0; shape.pit_count() + 1],
        };
        for vertex in shape.playable().pits().rev().chain([tree.root()]) {
            let children = tree.children(vertex).into_iter().map(|child| tree.subtree_at[child]).collect();
            let pit_range = scope.pit_ranges.get(&vertex);
            let subtree = Subtree {
                depth: tree.depth(vertex),
                pit_range: pit_range.cloned(),
                allowed: pit_range.map_or(WordRange::ANY, PitRange::to_word_range),
                children,
            };
            tree.subtree_at[vertex] = tree.subtrees.insert_full(subtree).0;
        }
        tree
    }

    pub(super) fn root(&self) -> usize {
        self.shape.pit_count()
    }

    pub(super) fn depth(&self, vertex: usize) -> usize {
        if vertex == self.root() {
            0
        } else {
            self.shape.playable().shortest_walk(vertex).unwrap_or(0) as usize
        }
    }

    pub(super) fn parent(&self, pit: usize) -> usize {
        self.shape.playable().only_step(pit).map_or(self.root(), |next| next.min(self.root()))
    }

    /// A vertex's children, sorted by the indices of their subtrees.
    pub(super) fn children(&self, vertex: usize) -> Vec<usize> {
        let playable = self.shape.playable();
        let mut children: Vec<usize> = if vertex == self.root() {
            playable.pits().filter(|&pit| self.depth(pit) == 1).collect()
        } else {
            playable.before(vertex).collect()
        };
        children.sort_by_key(|&child| self.subtree_at[child]);
        children
    }

    /// The root's polynomial, which counts the boards by stones. `visit` is called with each subtree's polynomial, in
    /// order.
    pub(super) fn polynomial(
        &self,
        limits: &Limits,
        mut visit: impl FnMut(&Polynomial),
    ) -> Result<Polynomial> {
        self.evaluate_bottom_up(limits, |subtree, polynomials: &[Polynomial]| {
            let factors = Vec::from_iter(subtree.children.iter().map(|&child| &polynomials[child]));
            let mut polynomial = Polynomial::product(&factors, self.bound, limits)?;
            if subtree.depth > 0 {
                polynomial = self.through_top_pit(subtree, &polynomial, limits)?;
            }
            visit(&polynomial);
            Ok(polynomial)
        })
    }

    /// Computes a value for each subtree from its children's values, and returns the root's. A value is freed after
    /// its last use.
    pub(super) fn evaluate_bottom_up<Value: Default + HeapSize>(
        &self,
        limits: &Limits,
        mut value_of: impl FnMut(&Subtree, &[Value]) -> Result<Value>,
    ) -> Result<Value> {
        let last_parent = self.last_parents();
        let mut values = limits.hold(Vec::new());
        for (number, subtree) in self.subtrees.iter().enumerate() {
            let value = value_of(subtree, &values)?;
            for &child in subtree.children.iter().filter(|&&child| last_parent[child] == number) {
                values.change_item(child, std::mem::take);
            }
            values.push(value);
        }
        Ok(values.pop().unwrap_or_default())
    }

    /// For each subtree, the index of the last subtree that has it as a child.
    fn last_parents(&self) -> Vec<usize> {
        let mut last_parent = vec![0; self.subtrees.len()];
        for (parent, subtree) in self.subtrees.iter().enumerate() {
            for &child in &subtree.children {
                last_parent[child] = parent;
            }
        }
        last_parent
    }

    /// `F_v`, from the product of the children's polynomials.
    pub(super) fn through_top_pit(
        &self,
        subtree: &Subtree,
        of_children: &Polynomial,
        limits: &Limits,
    ) -> Result<Polynomial> {
        let depth = subtree.depth;
        let counted = progress!(depth; "counted the subtrees down to depth {depth}");
        // The new polynomial has `d + 1` terms for every `d` of the old, and both are held.
        let _both = limits.reserve(of_children.heap_bytes() * (2 * depth + 1) / depth, counted)?;
        let terms = of_children.coefficients().len();
        let mut coefficients =
            Vec::with_capacity((terms + terms / depth + 1).min(self.bound.saturating_add(1)));
        let mut meter = limits.meter();
        for arrivals in 0..=self.bound {
            let Some(ways) = of_children.coefficients().get(handed_on(arrivals, depth)) else { break };
            meter.tick(16 + ways.bits() / 64, counted)?;
            coefficients.push(if subtree.allows(arrivals) { ways.clone() } else { BigUint::ZERO });
        }
        Ok(Polynomial::new(coefficients))
    }

    /// The arrivals at the Ruma, worked out from the leaves up. `arrivals_at` gives a pit's arrivals from the number
    /// that it hands on, or `None` if there is no such number.
    pub(super) fn arrivals_at_ruma(
        &self,
        arrivals_at: impl Fn(usize, &BigUint) -> Option<BigUint>,
    ) -> Option<BigUint> {
        let playable = self.shape.playable();
        let mut handed_on = vec![BigUint::ZERO; self.root() + 1];
        for pit in playable.pits().rev() {
            let arrivals = arrivals_at(pit, &handed_on[pit])?;
            handed_on[self.parent(pit)] += arrivals;
        }
        handed_on.pop()
    }
}

/// What a pit holds after so many unplays have reached it.
pub(super) fn stones_left(arrivals: usize, depth: usize) -> usize {
    arrivals.next_multiple_of(depth + 1) - arrivals
}

/// How many of a pit's arrivals go on to its children. The root hands all of them on.
pub(super) fn handed_on(arrivals: usize, depth: usize) -> usize {
    if depth == 0 { arrivals } else { arrivals - arrivals.div_ceil(depth + 1) }
}
