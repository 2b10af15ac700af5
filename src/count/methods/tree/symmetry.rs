//! The boards of an in-tree that a symmetry fixes, and the classes under all the tree's symmetries.
//!
//! If a symmetry permutes `m` siblings in a cycle, a fixed board has the same piece in all their subtrees, so
//! together they contribute `F(x^m)`. For the classes, a class of `k` equal siblings is a multiset of `k` classes of
//! one of them. Both ideas are from Pólya, "Kombinatorische Anzahlbestimmungen für Gruppen, Graphen und chemische
//! Verbindungen" (Acta Mathematica 68, 1937).

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::subtrees::Tree;
use crate::big::product;
use crate::count::totals::{Polynomial, Totals, multisets};
use crate::error::Result;
use crate::game::Scope;
use crate::limits::{Limits, Metered};
use crate::shape::Shape;

/// Counts by stones the boards that a symmetry fixes, which are those that are constant on each of its orbits.
pub(super) fn fixed_by(tree: &Tree, orbits: &[Vec<usize>], limits: &Limits) -> Result<Polynomial> {
    let playable = tree.shape.playable();
    let root = vec![tree.root()];
    let mut orbit_of = vec![&root; tree.root() + 1];
    for orbit in orbits {
        for &pit in orbit {
            orbit_of[pit] = orbit;
        }
    }
    // The first pit of each orbit represents it. An orbit must be done before the orbit of its parents. The tree's
    // own order does not ensure that, since a representative's children need not be representatives. Sorting by depth
    // does, since the pits of an orbit have one depth.
    let mut representatives = Vec::from_iter(playable.pits().filter(|&pit| orbit_of[pit][0] == pit));
    representatives.sort_by_key(|&pit| Reverse(tree.depth(pit)));

    // Each representative collects a factor for each orbit of children.
    let mut factors = limits.hold(vec![Vec::new(); tree.root() + 1]);
    let product_at = |factors: &mut Metered<Vec<Vec<Polynomial>>>, vertex| {
        let taken = limits.hold(factors.change_item(vertex, std::mem::take));
        Polynomial::product(&Vec::from_iter(taken.iter()), tree.bound, limits)
    };
    for pit in representatives {
        let subtree = &tree.subtrees[tree.subtree_at[pit]];
        let polynomial = tree.through_top_pit(subtree, &product_at(&mut factors, pit)?, limits)?;
        let parents = orbit_of[tree.parent(pit)];
        let factor = polynomial.stretched(orbit_of[pit].len() / parents.len(), tree.bound, limits)?;
        factors.change_item(parents[0], |factors| factors.push(factor));
    }
    product_at(&mut factors, tree.root())
}

/// An in-tree, with every symmetry that swaps equal subtrees.
pub(in crate::count) struct SymmetricTree {
    tree: Tree,
}

impl SymmetricTree {
    /// `None` unless the game is that of an in-tree.
    pub(in crate::count) fn of(shape: &Shape, scope: &Scope) -> Option<Self> {
        let shape = shape.without_unused_edges();
        shape.playable().branching().is_none().then(|| Self { tree: Tree::new(shape, scope) })
    }

    /// The order of the group. A set of `k` equal siblings, each with `g` symmetries, contributes `k! * g^k`.
    pub(in crate::count) fn symmetries(&self, limits: &Limits) -> Result<BigUint> {
        self.tree.evaluate_bottom_up(limits, |subtree, of_subtrees: &[BigUint]| {
            let mut factors = Vec::new();
            for equal in subtree.children.chunk_by(|a, b| a == b) {
                factors.extend((1..=equal.len()).map(|factor| &of_subtrees[equal[0]] * factor));
            }
            product(factors, limits)
        })
    }

    /// The number of classes. `totals` must be [`Totals::Apart`] if the bound leaves out a winning board.
    pub(in crate::count) fn classes(&self, totals: Totals, limits: &Limits) -> Result<BigUint> {
        let tree = &self.tree;
        let by_stones = tree.evaluate_bottom_up(limits, |subtree, classes: &[Polynomial]| {
            let is_root = subtree.depth == 0;
            let mut factors = limits.hold(Vec::new());
            for equal in subtree.children.chunk_by(|a, b| a == b) {
                let mut of_one = classes[equal[0]].clone();
                if is_root && totals == Totals::Together {
                    of_one = Polynomial::new(vec![of_one.sum()]);
                }
                factors.push(multisets(&of_one, equal.len(), tree.bound, limits)?);
            }
            let of_children = Polynomial::product(&Vec::from_iter(factors.iter()), tree.bound, limits)?;
            if is_root { Ok(of_children) } else { tree.through_top_pit(subtree, &of_children, limits) }
        })?;
        Ok(by_stones.sum())
    }
}
