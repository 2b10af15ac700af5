//! Counts an in-tree's boards by the stones in each pit, in a pass from the Ruma outwards.
//!
//! The stones in a pit `v` are determined by its arrivals `c`. The number of boards with those arrivals is `F_v[c]`,
//! the ways to fill the subtree of `v`, times `G_v[c]`, the ways to fill the rest of the tree. A child's `G` comes
//! from its parent's `G`, by a cross-correlation with the product of its siblings' `F`. Siblings with equal subtrees
//! have equal answers, so only one of them is worked out.

use num_bigint::BigUint;

use super::subtrees::{Tree, handed_on, stones_left};
use crate::count::totals::{Distribution, PitTally, Polynomial, Weights};
use crate::error::Result;
use crate::limits::{HeapSize, Limits, Metered, progress};

/// Vertices that have the same `F` and the same `G`, and so the same answer.
struct EquivalentVertices {
    vertices: Vec<usize>,
    /// `G`, for any one of them.
    outside: Polynomial,
}

impl HeapSize for EquivalentVertices {
    fn heap_bytes(&self) -> usize {
        self.vertices.heap_bytes() + self.outside.heap_bytes()
    }
}

struct Pass<'a> {
    tree: &'a Tree,
    /// `F` for each distinct subtree.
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
    let mut pending = limits.hold(vec![EquivalentVertices { vertices: vec![tree.root()], outside }]);
    while let Some(alike) = pending.pop() {
        if alike.vertices != [tree.root()] {
            pass.tally(&alike, &mut tally)?;
        }
        pending.extend(pass.children_of(&alike)?);
    }
    Ok(tally.finish())
}

impl Pass<'_> {
    fn tally(&self, alike: &EquivalentVertices, tally: &mut PitTally) -> Result<()> {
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

    fn children_of(&self, parents: &EquivalentVertices) -> Result<Vec<EquivalentVertices>> {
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
        Ok(groups
            .zip(outsides)
            .map(|(group, outside)| EquivalentVertices { vertices: group.to_vec(), outside })
            .collect())
    }

    /// Given the `G` of a list of siblings taken together, finds the `G` of each distinct one. Splitting the list in
    /// halves keeps the number of products small.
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

    /// Counts the ways to fill both the outside and the subtrees in `filled`, by the number of arrivals that go to
    /// `others`.
    fn fill(&self, outside: &Polynomial, filled: &[usize], others: &[usize]) -> Result<Polynomial> {
        let factors = Vec::from_iter(filled.iter().map(|&subtree| &self.inside[subtree]));
        let most_arrivals = others.iter().map(|&subtree| self.inside[subtree].degree()).sum();
        outside.correlate(&factors, most_arrivals, self.limits)
    }
}
