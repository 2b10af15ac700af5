//! Estimates the work of each layout, and chooses the cheapest. Every layout gives the same boards, so this affects
//! only the speed.

use std::cmp::Reverse;

use super::bit_moves::BitMove;
use super::layout::BoxLayout;
use super::mixed_radix::{Digit, MixedRadix};

const MOST_BITS_PER_BLOCK: usize = 4096;

/// The layout with the least work, and that work.
pub(super) fn cheapest_layout(pits: usize, moves: &[BitMove], last_layer: u64) -> (BoxLayout, f64) {
    let mut most = vec![0; pits];
    let mut moves_of = vec![0; pits];
    for made in moves {
        most[made.pit] = made.steps.max(most[made.pit]);
        moves_of[made.pit] += 1;
    }
    let mut best = None;
    for layout in candidates(&most, &moves_of) {
        let work = work(&layout, &moves_of, last_layer);
        if best.as_ref().is_none_or(|&(_, least)| work < least) {
            best = Some((layout, work));
        }
    }
    let Some((mut layout, work)) = best else {
        return (
            BoxLayout { outer: MixedRadix::default(), inner: MixedRadix::default(), implied: 0, most },
            0.0,
        );
    };
    order_outer_pits(&mut layout, moves);
    (layout, work)
}

/// The layouts worth comparing. Any pit may be the implied one. The inner pits are those with the fewest moves,
/// because a move of an inner pit is tried on every block, while a move of an outer pit is tried only on the blocks
/// where that pit holds the right number of stones.
fn candidates(most: &[usize], moves_of: &[usize]) -> Vec<BoxLayout> {
    let mut digits: Vec<Digit> = (0..most.len()).map(|pit| Digit { pit, base: most[pit] + 1 }).collect();
    digits.sort_by_key(|digit| moves_of[digit.pit]);
    let mut layouts = Vec::new();
    for index in 0..digits.len() {
        let mut others = digits.clone();
        let implied = others.remove(index).pit;
        for inner_count in 0..=others.len() {
            let inner = MixedRadix(others[..inner_count].into());
            let outer = MixedRadix(others[inner_count..].into());
            if inner.size() <= MOST_BITS_PER_BLOCK {
                layouts.push(BoxLayout { outer, inner, implied, most: most.into() });
            }
        }
    }
    layouts
}

/// Gives the lowest digits to the outer pits that are entered most often, so that the blocks that a move reads are near
/// in memory.
fn order_outer_pits(layout: &mut BoxLayout, moves: &[BitMove]) {
    let in_every_block: Vec<&BitMove> =
        moves.iter().filter(|made| layout.outer.index_of(made.pit).is_none()).collect();
    let entries = |pit: usize| in_every_block.iter().filter(|made| made.enters(pit)).count();
    layout.outer.0.sort_by_cached_key(|digit| Reverse(entries(digit.pit)));
}

/// Estimates the work in rough nanoseconds. It uses only basic arithmetic, which every machine rounds alike.
fn work(layout: &BoxLayout, moves_of: &[usize], last_layer: u64) -> f64 {
    let moves = |digit: &Digit| moves_of[digit.pit] as f64;
    // An outer pit's move is tried on one block in `base`. The highest inner pit is similar, since its stones are
    // nearly constant across a vector.
    let share = |digit: &Digit| moves(digit) / digit.base as f64;
    let vectors = layout.vectors() as f64;
    let of_inner = match layout.inner.0.split_last() {
        Some((top, lower)) => lower.iter().map(moves).sum::<f64>() + share(top) + moves(top) / vectors,
        None => 0.0,
    };
    let of_outer: f64 = layout.outer.0.iter().map(share).sum();
    let per_vector = 4.0 + of_inner + moves_of[layout.implied] as f64 + of_outer;

    let totals = (layout.most.iter().sum::<usize>() as u64).min(last_layer) as f64 + 1.0;
    let totals_with_boards = totals.min((layout.most_in_block() + 1) as f64);
    let per_block = 2.0 * totals + totals_with_boards * (16.0 + vectors * per_vector);
    let masks = (moves_of.iter().sum::<usize>() * layout.inner.size()) as f64 / 4.0;
    masks + layout.outer.size() as f64 * per_block
}
