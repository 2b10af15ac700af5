//! Counts the winning boards of any shape, with one decision diagram for each total.
//!
//! A *move* is a pit, a number of steps and the stones that it drops, whatever the board. A shape has far fewer moves
//! than its game has edges. [`moves`] lists them and holds them as a diagram too, so one memoised pass over the two
//! diagrams finds every unplay of a whole set of boards. This is the image computation of Burch, Clarke, McMillan,
//! Dill and Hwang, "Symbolic model checking: 10^20 states and beyond" (Information and Computation 98, 1992).
//!
//! An unplay that passes `r` Rumas adds `r ≥ 1` stones. So a layer is complete once all the smaller totals have been
//! unplayed. If the bound leaves out a winning board, it leaves out one that is a single unplay from a board within
//! the bound. The count is therefore complete if no layer above the bound has been started, and the game is finite.
//!
//! Time and memory grow with the nodes and the pairs of nodes that are met, which are few on dense or symmetric shapes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Cost;
use super::diagram::boards_of;
use crate::count::part::{PartBoards, Question};
use crate::diagram::forest::{Built, EMPTY, END, Forest, Node};
use crate::diagram::moves::{self, MovesByRumas, Relations};
use crate::diagram::{Diagram, Roots, WinningDiagram, with_stack_for};
use crate::error::Result;
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn cost(_: &Question) -> Result<Cost> {
    Ok(Cost::Unknown)
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    let shape = &question.shape;
    let bound = question.scope.word_bound();
    let reach = bound.saturating_add(shape.playable().most_rumas_per_walk().unwrap_or(0));
    let order = pits_from_the_top(shape, reach);
    let moves = moves::list(shape, &order, reach, limits)?;
    let winning = with_stack_for(order.len(), limits, || {
        let mut forest = Forest::new(limits);
        let layers = unplay_each_total(&mut forest, moves, order.len(), bound, reach)?;
        let is_complete = !layers.is_cut_short && !shape.is_infinite();
        let diagram = Diagram::copy_of(forest, &layers.roots, Roots::ByTotal, shape, order.iter().copied())?;
        Ok(WinningDiagram { diagram, most_stones: is_complete.then_some(layers.last_total) })
    })?;
    boards_of(winning, question, limits)
}

/// The pits that can hold a stone, in the order of their levels. Putting those nearest a Ruma at the top was fastest
/// in measurements.
fn pits_from_the_top(shape: &Shape, reach: u64) -> Vec<usize> {
    let playable = shape.playable();
    let mut pits: Vec<usize> =
        playable.pits().filter(|&pit| playable.shortest_walk(pit) <= Some(reach)).collect();
    pits.sort_by_key(|&pit| (playable.shortest_walk(pit), pit));
    pits
}

struct LayerRoots {
    /// One root for each total within the bound that has boards.
    roots: Vec<Node>,
    last_total: u64,
    /// Whether some board past the bound wins.
    is_cut_short: bool,
}

/// Makes the layers in order of their totals. Boards with more than `bound` stones and at most `reach` are found, but
/// not unplayed.
fn unplay_each_total(
    forest: &mut Forest,
    moves: MovesByRumas,
    levels: usize,
    bound: u64,
    reach: u64,
) -> Result<LayerRoots> {
    let mut relations = Relations::new(forest.limits());
    let mut by_rumas = Vec::new();
    for (rumas, mut moves) in moves {
        by_rumas.push((rumas, relations.add(forest, 0, moves.items_mut())?));
    }
    let mut waiting = BTreeMap::from([(0, empty_board(forest, levels))]);
    let mut layers = LayerRoots { roots: Vec::new(), last_total: 0, is_cut_short: false };
    while let Some((total, boards)) = waiting.pop_first() {
        if total > bound {
            layers.is_cut_short = true;
            break;
        }
        forest.built = Built::Totals { done: total };
        layers.roots.push(boards);
        layers.last_total = total;
        for &(rumas, relation) in by_rumas.iter().filter(|&&(rumas, _)| total + rumas <= reach) {
            let found = relations.image(forest, boards, relation)?;
            if found != EMPTY {
                let layer = waiting.entry(total + rumas).or_insert(EMPTY);
                *layer = forest.union(*layer, found)?;
            }
        }
    }
    Ok(layers)
}

fn empty_board(forest: &mut Forest, levels: usize) -> Node {
    let mut node = END;
    for _ in 0..levels {
        let draft = forest.draft(0);
        forest.push_child(node);
        node = forest.finish(draft);
    }
    node
}
