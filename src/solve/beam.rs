//! A beam search, for a finite game on a shape that has cycles and whose Rumas are sinks.
//!
//! Each move loses one stone, so all wins are equally long and the first one found will do. The search goes a move
//! at a time, and keeps only the most promising boards. If it never had to drop one, it has also proved that there
//! is no win. The method is that of Lowerre, "The Harpy speech recognition system" (thesis, Carnegie Mellon, 1976).
//!
//! It first lists every walk from every pit, and those can be exponentially many. After that, time is the width of
//! the beam times the stones times the plays from a board, and memory the width times the stones.

use hashbrown::HashMap;

use super::Finding;
use super::estimates::costs_of_pit;
use crate::error::{Error, Result};
use crate::game::{Walk, walks_from};
use crate::limits::{HeapSize, Limits, Meter, Metered, Progress, Set, progress};
use crate::shape::Shape;

pub(super) struct Beam {
    start: Vec<u16>,
    /// `walks[pit][k]` lists the walks of `k` steps from the pit. The list for a pit ends at its longest walk.
    walks: Vec<Metered<Vec<Vec<Walk>>>>,
    /// `costs[pit][k]` is a guess at how hard the pit is to empty when it holds `k` stones.
    costs: Vec<Vec<u64>>,
}

/// A play from one of the boards in the beam.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    parent: usize,
    walk: &'a Walk,
}

impl HeapSize for Candidate<'_> {}

/// The boards in the beam after some number of moves.
type Generation = Metered<Set<Box<[u16]>>>;

impl Beam {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let Ok(total) = u16::try_from(stones.iter().sum::<u64>()) else {
            return Err(Error::too_large("a beam search takes up to 65,535 stones"));
        };
        let start = stones.iter().map(|&stones| stones as u16).collect();
        let mut beam = Self { start, walks: Vec::new(), costs: Vec::new() };
        for pit in 0..shape.pit_count() {
            let walks = walks_by_length(shape, pit, total.into(), limits)?;
            let has_walk = Vec::from_iter(walks.iter().map(|walks| !walks.is_empty()));
            beam.costs.push(costs_of_pit(shape, pit, &has_walk));
            beam.walks.push(walks);
        }
        Ok(beam)
    }

    /// Searches with at most `width` boards kept after each move.
    pub(super) fn search(&self, width: usize, limits: &Limits) -> Result<Finding> {
        if self.start.iter().zip(&self.walks).any(|(&stones, walks)| usize::from(stones) >= walks.len()) {
            return Ok(Finding::Loss);
        }
        let moves: u16 = self.start.iter().sum();
        let mut meter = limits.meter();
        let mut boards = limits.hold(Set::from_iter([self.start.as_slice().into()]));
        // For each move and each board that was kept, the play that led to it.
        let mut history = limits.hold(Vec::new());
        let mut has_dropped = false;
        for made in 0..moves {
            let searched =
                progress!(made, moves; "searched {made} of {moves} moves ahead, {width} boards wide");
            let mut next = limits.hold(Set::default());
            let mut kept = Vec::new();
            for &candidate in self
                .cheapest_first(&boards, &mut meter, searched)?
                .iter()
                .flat_map(|same_cost| same_cost.iter())
            {
                if kept.len() == width {
                    has_dropped = true;
                    break;
                }
                meter.tick(200, searched)?;
                let (_, is_new) = next.insert(sown(&boards[candidate.parent], candidate.walk));
                if is_new {
                    kept.push(candidate);
                }
            }
            if kept.is_empty() {
                return Ok(if has_dropped { Finding::Unsettled } else { Finding::Loss });
            }
            history.push(kept);
            boards = next;
        }
        Ok(Finding::Win(trace_back(&history)))
    }

    /// Every play that overfills no pit, grouped by the cost of the board that it leaves.
    fn cheapest_first(
        &self,
        boards: &Generation,
        meter: &mut Meter,
        progress: impl Fn() -> Progress,
    ) -> Result<Vec<Metered<Vec<Candidate<'_>>>>> {
        let mut by_cost = HashMap::new();
        for (parent, board) in boards.iter().enumerate() {
            let whole_cost: u64 =
                board.iter().zip(&self.costs).map(|(&stones, costs)| costs[usize::from(stones)]).sum();
            for (pit, &stones) in board.iter().enumerate() {
                let walks = &self.walks[pit][usize::from(stones)];
                let when_emptied = whole_cost - self.costs[pit][usize::from(stones)];
                meter.tick(8 + 32 * walks.len() as u64, &progress)?;
                for walk in walks {
                    let Some(cost) = self.cost_after(board, when_emptied, walk) else { continue };
                    let same_cost = by_cost.entry(cost).or_insert_with(|| meter.limits().hold(Vec::new()));
                    same_cost.push(Candidate { parent, walk });
                }
            }
        }
        let mut by_cost = Vec::from_iter(by_cost);
        by_cost.sort_unstable_by_key(|&(cost, _)| cost);
        Ok(by_cost.into_iter().map(|(_, same_cost)| same_cost).collect())
    }

    /// Adds to `cost` the change from the stones that the walk drops. Returns `None` if the walk overfills a
    /// pit.
    fn cost_after(&self, board: &[u16], mut cost: u64, walk: &Walk) -> Option<u64> {
        for pit in pits_entered(walk) {
            let costs = &self.costs[pit];
            let stones = usize::from(board[pit]);
            cost = cost + costs.get(stones + 1)? - costs[stones];
        }
        Some(cost)
    }
}

/// A pit's walks for each number of steps up to `most_steps`. The list ends at the last length that has a walk.
fn walks_by_length(
    shape: &Shape,
    pit: usize,
    most_steps: u64,
    limits: &Limits,
) -> Result<Metered<Vec<Vec<Walk>>>> {
    let longest = shape.playable().longest_walk(pit).map_or(most_steps, |longest| longest.min(most_steps));
    let mut walks = limits.hold(vec![Vec::new()]);
    for steps in 1..=longest {
        walks.push(walks_from(shape, pit, steps, limits)?);
    }
    while walks.len() > 1 && walks[walks.len() - 1].is_empty() {
        walks.pop();
    }
    Ok(walks)
}

fn sown(board: &[u16], walk: &Walk) -> Box<[u16]> {
    let mut board: Box<[u16]> = board.into();
    board[walk.pit()] = 0;
    for pit in pits_entered(walk) {
        board[pit] += 1;
    }
    board
}

/// The pits that a walk drops stones in. The Rumas are sinks, so these are all its vertices but the first and
/// the last.
fn pits_entered(walk: &Walk) -> impl Iterator<Item = usize> {
    walk.head()[1..walk.head().len() - 1].iter().map(|vertex| vertex.index())
}

/// The moves of the win. After the last move the beam holds only the empty board, so the trace starts at index
/// 0.
fn trace_back(history: &[Vec<Candidate<'_>>]) -> Vec<Walk> {
    let mut walks = Vec::new();
    let mut board = 0;
    for kept in history.iter().rev() {
        walks.push(kept[board].walk.clone());
        board = kept[board].parent;
    }
    walks.reverse();
    walks
}
