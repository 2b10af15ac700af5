//! Numbers the boards of an in-tree: by their total, and then by how each vertex shares out its unplays.

use num_bigint::BigUint;
use num_integer::Integer;

use super::subtrees::{Tree, handed_on, stones_left};
use crate::big::falls_within;
use crate::count::totals::{Distribution, Locator, Polynomial};
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, Metered};

pub(super) struct TreeNumbering {
    /// `F` for each distinct subtree.
    polynomials: Metered<Vec<Polynomial>>,
    /// By subtree and by child, the product of the polynomials of the children after that one.
    later_products: Vec<Metered<Vec<Polynomial>>>,
    /// The totals that have boards.
    totals: Vec<usize>,
    locator: Locator,
}

/// One board of the subtree at a vertex.
struct Choice {
    vertex: usize,
    arrivals: usize,
    /// The board's rank among the subtree's boards with this many arrivals.
    rank: BigUint,
}

impl TreeNumbering {
    pub(super) fn new(tree: &Tree, limits: &Limits) -> Result<Self> {
        let mut polynomials = limits.hold(Vec::new());
        let by_stones = tree.polynomial(limits, |polynomial| polynomials.push(polynomial.clone()))?;
        let mut later_products = Vec::new();
        for subtree in &tree.subtrees {
            let mut products = limits.hold(vec![Polynomial::one()]);
            for (done, &child) in subtree.children.iter().skip(1).rev().enumerate() {
                products.push(Polynomial::product(
                    &[&polynomials[child], &products[done]],
                    tree.bound,
                    limits,
                )?);
            }
            products.items_mut().reverse();
            later_products.push(products);
        }
        let totals = by_stones.terms().map(|(total, _)| total).collect();
        let locator = Locator::new(&Distribution::of(&by_stones, limits)?);
        Ok(Self { polynomials, later_products, totals, locator })
    }

    pub(super) fn board(&self, tree: &Tree, rank: BigUint) -> Option<Board> {
        let (index, rank) = self.locator.locate(rank)?;
        let mut board = Board::empty(&tree.shape);
        let mut pending = vec![Choice { vertex: tree.root(), arrivals: self.totals[index], rank }];
        while let Some(choice) = pending.pop() {
            if choice.vertex != tree.root() {
                board.0[choice.vertex] = stones_left(choice.arrivals, tree.depth(choice.vertex)).into();
            }
            pending.extend(self.of_children(tree, choice)?);
        }
        Some(board)
    }

    /// Each child in turn takes a share, weighted by the ways for the later children to take the rest.
    fn of_children(&self, tree: &Tree, Choice { vertex, arrivals, mut rank }: Choice) -> Option<Vec<Choice>> {
        let mut left = handed_on(arrivals, tree.depth(vertex));
        let mut choices = Vec::new();
        for (child, later) in
            tree.children(vertex).into_iter().zip(self.later_products[tree.subtree_at[vertex]].iter())
        {
            let own = self.polynomials[tree.subtree_at[child]].coefficients();
            let later = later.coefficients();
            let mut shares = (left + 1).saturating_sub(later.len())..own.len().min(left + 1);
            let share =
                shares.find(|&share| falls_within(&mut rank, &(&own[share] * &later[left - share])))?;
            let (rank_of_later, own_rank) = rank.div_rem(&own[share]);
            choices.push(Choice { vertex: child, arrivals: share, rank: own_rank });
            rank = rank_of_later;
            left -= share;
        }
        Some(choices)
    }
}
