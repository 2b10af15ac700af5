//! Finite games with cycles. Where every Ruma is a sink, all wins are equally long, so the first one found will do.
//!
//! A beam search keeps only the most promising boards of each total. If it never had to drop one, it has also
//! proved that there is no win.

use hashbrown::{HashMap, HashSet};

use crate::error::{Error, Result};
use crate::game::{Walk, walks_from};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

pub(super) struct Beam {
    start: Vec<u16>,
    /// By pit and by its stones, the walks that it has, and how hard it looks to empty. Too many stones have no entry.
    walks: Vec<Vec<Vec<Walk>>>,
    costs: Vec<Vec<u64>>,
    bytes: usize,
}

impl Beam {
    pub(super) fn new(shape: &Shape, stones: &[u64], limits: &Limits) -> Result<Self> {
        let total = u16::try_from(stones.iter().sum::<u64>())
            .map_err(|_| Error::too_large("a beam search takes up to 65,535 stones"))?;
        let start = stones.iter().map(|&stones| stones as u16).collect();
        let mut beam = Self { start, walks: Vec::new(), costs: Vec::new(), bytes: 0 };
        for pit in 0..shape.pit_count() {
            let mut walks = vec![Vec::new()];
            for steps in 1..=shape.playable().longest_walk(pit).unwrap_or(u64::MAX).min(total.into()) {
                walks.push(walks_from(shape, pit, steps, &limits.less(beam.bytes))?);
                beam.bytes += 64 + walks[steps as usize].iter().map(Walk::footprint).sum::<usize>();
            }
            walks.truncate(walks.iter().rposition(|walks| !walks.is_empty()).map_or(1, |last| last + 1));
            let distance = shape.playable().shortest_walk(pit).unwrap_or(0);
            // Far pits are hard to empty and harder to fill up, and full ones are soon overfilled. The weights are tuned on grids.
            let cost = |stones: usize| {
                let lacking = walks[stones..].iter().take_while(|walks| walks.is_empty()).count() as u64;
                if stones == 0 { 0 } else { distance * (2 * lacking + 3) + (stones * stones) as u64 }
            };
            beam.costs.push((0..walks.len()).map(cost).collect());
            beam.walks.push(walks);
        }
        Ok(beam)
    }

    pub(super) fn footprint(&self) -> usize {
        self.bytes
    }

    /// A win or that there is none, if a beam of this width settles it.
    pub(super) fn search(&self, width: usize, limits: &Limits) -> Result<Option<Option<Vec<Walk>>>> {
        let (pits, total) = (self.start.len(), self.start.iter().sum::<u16>());
        if self.start.iter().zip(&self.costs).any(|(&stones, costs)| usize::from(stones) >= costs.len()) {
            return Ok(Some(None));
        }
        let (mut boards, mut has_dropped, mut meter) = (self.start.clone(), false, limits.meter());
        // For each move made and each board kept, the board before and the walk from it.
        let (mut history, mut held): (Vec<Vec<(usize, &Walk)>>, usize) = (Vec::new(), 0);
        for made in 0..total {
            let searched =
                progress!(made, total; "searched {made} of {total} moves ahead, {width} boards wide");
            let mut by_cost: HashMap<u64, Vec<(usize, &Walk)>> = HashMap::new();
            let mut bytes = held + 8 * boards.len();
            for (parent, board) in boards.chunks(pits).enumerate() {
                let cost: u64 =
                    board.iter().zip(&self.costs).map(|(&stones, costs)| costs[usize::from(stones)]).sum();
                for (pit, &stones) in board.iter().enumerate() {
                    let (walks, emptied) =
                        (&self.walks[pit][usize::from(stones)], cost - self.costs[pit][usize::from(stones)]);
                    bytes += 32 * walks.len();
                    meter.spend(8 + 32 * walks.len() as u64, bytes, searched)?;
                    for walk in walks {
                        if let Some(cost) = self.cost_after(board, emptied, walk) {
                            by_cost.entry(cost).or_default().push((parent, walk));
                        }
                    }
                }
            }
            let mut by_cost = Vec::from_iter(by_cost);
            by_cost.sort_unstable_by_key(|&(cost, _)| cost);
            let (mut next, mut seen, mut kept) = (Vec::new(), HashSet::new(), Vec::new());
            for (parent, walk) in by_cost.into_iter().flat_map(|(_, plays)| plays) {
                if kept.len() == width {
                    has_dropped = true;
                    break;
                }
                meter.spend(200, bytes + kept.len() * (96 + 6 * pits), searched)?;
                let mut board = boards[parent * pits..][..pits].to_vec();
                board[walk.pit()] = 0;
                entered(walk).for_each(|pit| board[pit] += 1);
                if !seen.contains(&board) {
                    next.extend(&board);
                    seen.insert(board);
                    kept.push((parent, walk));
                }
            }
            if kept.is_empty() {
                return Ok((!has_dropped).then_some(None));
            }
            held += size_of_val(kept.as_slice());
            history.push(kept);
            boards = next;
        }
        let mut win: Vec<Walk> = history
            .iter()
            .rev()
            .scan(0, |board, kept| Some(kept[std::mem::replace(board, kept[*board].0)].1.clone()))
            .collect();
        win.reverse();
        Ok(Some(Some(win)))
    }

    /// `None` if the walk overfills a pit.
    fn cost_after(&self, board: &[u16], emptied: u64, walk: &Walk) -> Option<u64> {
        entered(walk).try_fold(emptied, |cost, pit| {
            let (costs, stones) = (&self.costs[pit], usize::from(board[pit]));
            Some(cost + costs.get(stones + 1)? - costs[stones])
        })
    }
}

fn entered(walk: &Walk) -> impl Iterator<Item = usize> {
    walk.head()[1..walk.head().len() - 1].iter().map(|vertex| vertex.index())
}
