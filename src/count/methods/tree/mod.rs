//! Counts the winning boards of an in-tree, with one polynomial for each pit (the paper's Question 2).
//!
//! In a sequence of unplays from the empty board, a pit's *arrivals* are the unplays that reach it. At depth `d`, the
//! first arrival ends there and leaves `d` stones. The next `d` each take a stone and are *handed on* to a child, and
//! then this repeats. So after `c` arrivals the pit holds `(-c) mod (d+1)` stones and has handed on
//! `h = c - ceil(c/(d+1))`, which may be split among its children in any way.
//!
//! Let `F_v` count the boards of the subtree at `v` by its arrivals. Its coefficient of `x^c` is then the coefficient
//! of `x^h` in the product of its children's polynomials. At the Ruma, `c` is the total of stones.
//! `docs/counting-methods.md` has the proof.
//!
//! For example, a leaf at depth 2 can hand on nothing, so its `F` is `1 + x`. A pit at depth 1 with two such children
//! has `h = floor(c/2)` and the product `1 + 2x + x^2`, so its `F` is `1 + x + 2x^2 + 2x^3 + x^4 + x^5`.
//!
//! The time is that of one product of polynomials for each distinct subtree. The memory holds the polynomials whose
//! parents are not yet done. `subtrees` makes the count, and `least` and `numbering` recover boards from the
//! polynomials.

mod by_pit;
mod edges;
mod least;
mod numbering;
mod subtrees;
mod symmetry;

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use self::numbering::TreeNumbering;
use self::subtrees::Tree;
pub(in crate::count) use self::symmetry::SymmetricTree;
use super::Cost;
use crate::count::part::{Numbering, PartBoards, Question};
use crate::count::totals::{Distribution, Polynomial, Totals, Weights};
use crate::diagram::BoardOrder;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::{Limits, Metered};
use crate::messages::quoted;
use crate::shape::Shape;

pub(super) fn cost(Question { shape, .. }: &Question) -> Result<Cost> {
    let Some(vertex) = shape.playable().branching() else { return Ok(Cost::Unknown) };
    let name = quoted(shape.name_of(vertex));
    let fault =
        if shape.is_ruma(vertex) { "is a Ruma with an edge out" } else { "has more than one edge out" };
    Err(Error::not_applicable(format!("the tree method needs an in-tree, and {name} {fault}")))
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    Ok(Arc::new(TreeBoards::new(&question.shape, &question.scope, limits)?))
}

struct TreeBoards {
    tree: Tree,
    by_stones: Metered<Polynomial>,
    /// For each subtree, the bit set of its possible numbers of arrivals. Kept only if there are conditions on pits.
    supports: Metered<Vec<BigUint>>,
}

impl TreeBoards {
    fn new(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let tree = Tree::new(shape, scope);
        let mut supports = limits.hold(Vec::new());
        let by_stones = tree.polynomial(limits, |polynomial| {
            if !scope.pit_ranges.is_empty() {
                supports.push(polynomial.support());
            }
        })?;
        Ok(Self { tree, by_stones: limits.hold(by_stones), supports })
    }
}

impl PartBoards for TreeBoards {
    fn count(&self, _: &Limits) -> Result<BigUint> {
        Ok(self.by_stones.sum())
    }

    fn by_stones(&self, limits: &Limits) -> Result<Distribution> {
        Distribution::of(&self.by_stones, limits)
    }

    fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        match self.by_stones.terms().next() {
            None => Ok(None),
            Some((0, _)) => Ok(Some(Board::empty(&self.tree.shape))),
            Some((total, _)) => least::board_with(total, &self.tree, &self.supports, limits),
        }
    }

    /// A pit at depth `d` that hands on `h` unplays has at most `h + floor(h/d) + 1` arrivals.
    fn most_stones(&self) -> Option<BigUint> {
        self.tree.arrivals_at_ruma(|pit, handed_on| Some(handed_on + handed_on / self.tree.depth(pit) + 1u32))
    }

    /// A pit at depth `d` that holds `b` stones and has handed on `h` unplays has had `h + (h + b)/d` arrivals. The
    /// board wins exactly when, at every pit, that is a whole number and `b ≤ d`.
    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let total = self.tree.arrivals_at_ruma(|pit, handed_on| {
            let depth = BigUint::from(self.tree.depth(pit));
            let (fills, rest) = (handed_on + &board.0[pit]).div_rem(&depth);
            (rest.is_zero() && board.0[pit] <= depth).then(|| handed_on + fills)
        });
        Ok(total.is_some())
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        Ok(Arc::new(Self::new(&self.tree.shape, scope, limits)?))
    }

    fn numbering(self: Arc<Self>, _: BoardOrder, limits: &Limits) -> Result<Numbering> {
        let numbering = TreeNumbering::new(&self.tree, limits)?;
        Ok(Box::new(move |rank| numbering.board(&self.tree, rank)))
    }

    fn by_pit(&self, _: &Question, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        by_pit::tally_pits(&self.tree, weights, limits)
    }

    fn edges(&self, _: &Question, _: Totals, limits: &Limits) -> Result<Distribution> {
        Distribution::of(&edges::by_stones(&self.tree, limits)?, limits)
    }

    fn fixed_by(&self, _: &Question, orbits: &[Vec<usize>], limits: &Limits) -> Result<Distribution> {
        Distribution::of(&symmetry::fixed_by(&self.tree, orbits, limits)?, limits)
    }
}
