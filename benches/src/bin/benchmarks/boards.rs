//! Random boards that win, and their near neighbours.

use sowing::Shape;
use sowing::petgraph::Incoming;
use sowing::petgraph::graph::NodeIndex;

use crate::dice::Dice;

/// The board after this many random unplays, or fewer if none is left. No walk comes back to a vertex.
pub fn unplayed_board(shape: &Shape, unplays: usize, dice: &mut Dice) -> Vec<u64> {
    let vertices = shape.graph().node_count();
    let mut board = vec![0; shape.pit_count()];
    for _ in 0..unplays {
        let has_unplayed = dice.shuffled(board.len()..vertices).into_iter().any(|ruma| {
            let mut seen = vec![false; vertices];
            seen[ruma] = true;
            unplay(shape, &mut board, ruma, 0, &mut seen, dice)
        });
        if !has_unplayed {
            break;
        }
    }
    board
}

/// Goes on with a random unplay that has reached `at`, and says whether it found an empty pit.
fn unplay(
    shape: &Shape,
    board: &mut [u64],
    at: usize,
    steps: u64,
    seen: &mut [bool],
    dice: &mut Dice,
) -> bool {
    for next in dice.shuffled(before(shape, at)) {
        if std::mem::replace(&mut seen[next], true) {
            continue;
        }
        if board.get(next) == Some(&0) {
            board[next] = steps + 1;
            return true;
        }
        if unplay(shape, board, next, steps + 1, seen, dice) {
            if let Some(stones) = board.get_mut(next) {
                *stones -= 1;
            }
            return true;
        }
    }
    false
}

fn before(shape: &Shape, vertex: usize) -> impl Iterator<Item = usize> {
    shape.graph().neighbors_directed(NodeIndex::new(vertex), Incoming).map(NodeIndex::index)
}

/// The steps from each vertex to the nearest Ruma, or `u64::MAX`.
pub fn distances(shape: &Shape) -> Vec<u64> {
    let mut distances = vec![u64::MAX; shape.graph().node_count()];
    distances[shape.pit_count()..].fill(0);
    let mut queue = std::collections::VecDeque::from_iter(shape.pit_count()..distances.len());
    while let Some(vertex) = queue.pop_front() {
        for next in before(shape, vertex) {
            if distances[next] == u64::MAX {
                distances[next] = distances[vertex] + 1;
                queue.push_back(next);
            }
        }
    }
    distances
}

/// Moves a stone to another pit. If it can, that is one at the same distance, which no count by distance can notice.
pub fn disturb(shape: &Shape, board: &mut [u64], dice: &mut Dice) {
    let distances = distances(shape);
    let tries = 100 * board.len();
    for tried in 0..2 * tries {
        let [from, to] = [0; 2].map(|_| dice.below(board.len() as u64) as usize);
        if from != to && board[from] > 0 && (distances[from] == distances[to] || tried >= tries) {
            board[from] -= 1;
            board[to] += 1;
            return;
        }
    }
}
