//! In-trees, by one polynomial for each pit (the paper's Question 2).
//!
//! If `c` unplays reach a pit at depth `d`, it holds `(-c) mod (d+1)` stones and hands
//! `c - ceil(c/(d+1))` of them on, split in any way among its children. So if `F_v` counts the
//! boards of the subtree at `v` by `c`, its coefficient of `x^c` is that of `x^(c - ceil(c/(d+1)))`
//! in the product of its children's polynomials. At the Ruma, `c` is the total of stones.
//! `docs/counting-methods.md` has the proof.
//!
//! Time is a product of polynomials for each different subtree, and memory the polynomials that wait for a parent.
//! `subtrees` has the count. `least` and `numbering` go back from the polynomials to boards.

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
    /// If pits are known, each subtree's possible arrivals as the bits of a number.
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

    /// A pit that hands on `h` unplays can take `h + floor(h/d) + 1`, the last of which leaves it full.
    fn most_stones(&self) -> Option<BigUint> {
        self.tree.arrivals_at_ruma(|pit, handed_on| Some(handed_on + handed_on / self.tree.depth(pit) + 1u32))
    }

    /// `h` unplays handed on and `b` stones mean `h + (h + b)/d` arrivals, if that is a whole number.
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
