//! The stones in each pit of an in-tree, by a pass from the Ruma outwards.
//!
//! A pit's stones follow from its arrivals `c`. The boards with those are the subtree's, `F_v[c]`, times the ways
//! `G_v[c]` to fill the rest of the tree. A child's `G` is its parent's, correlated with the product of its siblings' `F`.
//! Siblings with equal subtrees have equal answers, so only the first of them is followed.

use num_bigint::BigUint;

use super::subtrees::{Tree, handed_on, stones_left};
use crate::count::totals::{Distribution, PitTally, Polynomial, Weights};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Metered, progress};

/// Some vertices whose subtrees and whose surroundings are alike.
struct Alike {
    vertices: Vec<usize>,
    /// `G`, for any one of them.
    outside: Polynomial,
}

impl HeapSize for Alike {
    fn heap_bytes(&self) -> usize {
        self.vertices.heap_bytes() + self.outside.heap_bytes()
    }
}

struct Pass<'a> {
    tree: &'a Tree,
    /// `F`, by subtree.
    inside: Metered<Vec<Polynomial>>,
    limits: &'a Limits,
}

pub(super) fn tally_pits(tree: &Tree, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
    let mut inside = limits.hold(Vec::new());
    let by_stones = tree.polynomial(limits, |polynomial| inside.push(polynomial.clone()))?;
    let pass = Pass { tree, inside, limits };
    let totals = 0..by_stones.coefficients().len();
    let outside = Polynomial::new(totals.map(|total| weights.of(&total.into()).clone()).collect());

    let mut tally = PitTally::new(tree.root(), limits);
    let mut pending = limits.hold(vec![Alike { vertices: vec![tree.root()], outside }]);
    while let Some(alike) = pending.pop() {
        if alike.vertices != [tree.root()] {
            pass.tally(&alike, &mut tally)?;
        }
        pending.extend(pass.children_of(&alike)?);
    }
    Ok(tally.finish())
}

impl Pass<'_> {
    fn tally(&self, alike: &Alike, tally: &mut PitTally) -> Result<()> {
        let depth = self.tree.depth(alike.vertices[0]);
        let inside = &self.inside[self.tree.subtree_at[alike.vertices[0]]];
        let mut meter = self.limits.meter();
        let tallied = progress!(depth; "tallied pits down to depth {depth}");
        let mut by_stones = vec![BigUint::ZERO; depth + 1];
        for (arrivals, ways) in alike.outside.terms() {
            meter.tick(32 + ways.bits(), tallied)?;
            by_stones[stones_left(arrivals, depth)] += ways * inside.coefficient(arrivals);
        }
        for &pit in &alike.vertices {
            meter.tick(64 * by_stones.len() as u64, tallied)?;
            for (stones, boards) in by_stones.iter().enumerate() {
                tally.add(pit, stones, boards.clone());
            }
        }
        Ok(())
    }

    fn children_of(&self, parents: &Alike) -> Result<Vec<Alike>> {
        let tree = self.tree;
        let subtree = &tree.subtrees[tree.subtree_at[parents.vertices[0]]];
        let mut by_handed_on = vec![BigUint::ZERO; parents.outside.coefficients().len()];
        for (arrivals, ways) in parents.outside.terms() {
            if subtree.allows(arrivals) {
                by_handed_on[handed_on(arrivals, subtree.depth)] += ways;
            }
        }
        let mut outsides = Vec::new();
        self.share_out(Polynomial::new(by_handed_on), &subtree.children, &mut outsides)?;

        let mut children = Vec::from_iter(parents.vertices.iter().flat_map(|&parent| tree.children(parent)));
        children.sort_by_key(|&child| tree.subtree_at[child]);
        let groups = children.chunk_by(|&a, &b| tree.subtree_at[a] == tree.subtree_at[b]);
        Ok(groups.zip(outsides).map(|(group, outside)| Alike { vertices: group.to_vec(), outside }).collect())
    }

    /// From the `G` of some siblings together, finds that of each different one. Halving them keeps the products few.
    fn share_out(&self, outside: Polynomial, siblings: &[usize], found: &mut Vec<Polynomial>) -> Result<()> {
        let kinds = Vec::from_iter(siblings.chunk_by(|a, b| a == b));
        match kinds[..] {
            [] => {}
            [equal] => found.push(self.fill(&outside, &equal[1..], &equal[..1])?),
            _ => {
                let (left, right) = siblings.split_at(kinds[..kinds.len() / 2].concat().len());
                self.share_out(self.fill(&outside, right, left)?, left, found)?;
                self.share_out(self.fill(&outside, left, right)?, right, found)?;
            }
        }
        Ok(())
    }

    /// The ways to fill both the outside and the subtrees in `filled`, by the arrivals that go to the `others`.
    fn fill(&self, outside: &Polynomial, filled: &[usize], others: &[usize]) -> Result<Polynomial> {
        let factors = Vec::from_iter(filled.iter().map(|&subtree| &self.inside[subtree]));
        let most_arrivals = others.iter().map(|&subtree| self.inside[subtree].degree()).sum();
        outside.correlate(&factors, most_arrivals, self.limits)
    }
}
