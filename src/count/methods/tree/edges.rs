//! The edges of an in-tree's game graph, by a second polynomial for each pit.
//!
//! An edge is a winning board with an unplay that can be made on it. The coefficient of `x^c` in `E_v` counts the
//! pairs of a board of the subtree at `v`, after `c` arrivals, and a way for one more unplay to go on from `v`. If
//! `v` is empty the unplay ends there, so the coefficient is that of `F_v`. Otherwise the unplay goes on into exactly
//! one child, so the children's polynomials combine by the product rule: `E_1 F_2 + F_1 E_2`.

use num_bigint::BigUint;

use super::subtrees::{Subtree, Tree, handed_on, stones_left};
use crate::count::totals::Polynomial;
use crate::error::Result;
use crate::limits::{HeapSize, Limits, progress};

/// `F` and `E`, of one subtree or of some siblings together.
#[derive(Clone, Default)]
struct Pair {
    boards: Polynomial,
    edges: Polynomial,
}

impl HeapSize for Pair {
    fn heap_bytes(&self) -> usize {
        self.boards.heap_bytes() + self.edges.heap_bytes()
    }
}

/// The edges by the stones of the larger board.
pub(super) fn by_stones(tree: &Tree, limits: &Limits) -> Result<Polynomial> {
    let whole = tree.evaluate_bottom_up(limits, |subtree, pairs: &[Pair]| {
        let children = together(&subtree.children, pairs, tree.bound, limits)?;
        if subtree.depth == 0 {
            return Ok(children);
        }
        let boards = tree.through_top_pit(subtree, &children.boards, limits)?;
        let edges = through_top_pit(subtree, &boards, &children.edges, limits)?;
        Ok(Pair { boards, edges })
    })?;
    Ok(whole.edges.shifted(1, tree.bound))
}

fn together(siblings: &[usize], pairs: &[Pair], bound: usize, limits: &Limits) -> Result<Pair> {
    match siblings {
        [] => return Ok(Pair { boards: Polynomial::one(), edges: Polynomial::default() }),
        [only] => return Ok(pairs[*only].clone()),
        _ => {}
    }
    let (left, right) = siblings.split_at(siblings.len() / 2);
    let first = limits.hold(together(left, pairs, bound, limits)?);
    let second =
        limits.hold(if left == right { first.clone() } else { together(right, pairs, bound, limits)? });
    let times = |a, b| Polynomial::product(&[a, b], bound, limits);
    let into_first = times(&first.edges, &second.boards)?;
    let into_second = if left == right { into_first.clone() } else { times(&first.boards, &second.edges)? };
    Ok(Pair { boards: times(&first.boards, &second.boards)?, edges: into_first.plus(&into_second) })
}

/// `E_v`, from `F_v` and the `E` of its children together.
fn through_top_pit(
    subtree: &Subtree,
    boards: &Polynomial,
    of_children: &Polynomial,
    limits: &Limits,
) -> Result<Polynomial> {
    let depth = subtree.depth;
    let counted = progress!(depth; "counted the edges of the subtrees down to depth {depth}");
    let _new = limits.reserve(boards.heap_bytes() + of_children.heap_bytes(), counted)?;
    let mut meter = limits.meter();
    let mut coefficients = vec![BigUint::ZERO; boards.degree() + 1];
    for (arrivals, ways) in boards.terms().filter(|&(arrivals, _)| subtree.allows(arrivals + 1)) {
        meter.tick(16 + ways.bits() / 64, counted)?;
        let ends_here = stones_left(arrivals, depth) == 0;
        coefficients[arrivals].clone_from(if ends_here {
            ways
        } else {
            of_children.coefficient(handed_on(arrivals, depth))
        });
    }
    Ok(Polynomial::new(coefficients))
}
