//! Finds a board of an in-tree with a given total, by sharing out the arrivals from the root down.

use num_bigint::BigUint;

use super::subtrees::{Tree, handed_on, stones_left};
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, Meter};

/// Bit `c` of a subtree's entry in `supports` says whether that subtree has a matching board with `c` arrivals.
pub(super) fn board_with(
    total: usize,
    tree: &Tree,
    supports: &[BigUint],
    limits: &Limits,
) -> Result<Option<Board>> {
    let mut meter = limits.meter();
    let mut board = Board::empty(&tree.shape);
    let mut pending = vec![(tree.root(), total)];
    while let Some((vertex, arrivals)) = pending.pop() {
        let depth = tree.depth(vertex);
        if vertex != tree.root() {
            board.0[vertex] = stones_left(arrivals, depth).into();
        }
        let children = tree.children(vertex);
        let possible: Vec<&BigUint> =
            children.iter().map(|&child| &supports[tree.subtree_at[child]]).collect();
        let Some(shares) = share_out(handed_on(arrivals, depth), &possible, &mut meter)? else {
            return Ok(None);
        };
        pending.extend(children.into_iter().zip(shares));
    }
    Ok(Some(board))
}

/// Splits some unplays among children, so that each gets a number that it can take. This is a subset sum.
fn share_out(unplays: usize, possible: &[&BigUint], meter: &mut Meter) -> Result<Option<Vec<usize>>> {
    // Bit `k` of entry `i` says whether the first `i` children can take `k` between them.
    let mut sums = vec![BigUint::from(1u32)];
    for child in 0..possible.len().saturating_sub(1) {
        let mut with_child = BigUint::ZERO;
        for share in (0..=unplays).filter(|&share| possible[child].bit(share as u64)) {
            meter.tick(unplays as u64 / 16, || "finding the least board".to_owned())?;
            with_child |= &sums[child] << share;
        }
        sums.push(with_child);
    }
    let mut shares = vec![0; possible.len()];
    let mut left = unplays;
    for child in (0..possible.len()).rev() {
        let suits =
            |&share: &usize| possible[child].bit(share as u64) && sums[child].bit((left - share) as u64);
        let Some(share) = (0..=left).find(suits) else { return Ok(None) };
        shares[child] = share;
        left -= share;
    }
    Ok(Some(shares))
}
