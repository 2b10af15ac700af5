//! Counts, tests, numbers and lists the boards of a diagram, each in a pass over its nodes.

use num_bigint::BigUint;
use num_traits::Zero;

use super::{Diagram, Level};
use crate::big::{footprint, saturating_u64, slot_bits, split_into_slots};
use crate::error::Result;
use crate::game::Board;
use crate::limits::{Limits, progress};

/// The ways down to a node by their stones: a slot of `packed` for each total from `fewest` on.
#[derive(Clone, Default)]
struct Ways {
    fewest: u64,
    packed: BigUint,
}

impl Diagram {
    pub(crate) fn count(&self, limits: &Limits) -> Result<BigUint> {
        match self.bound {
            Some(_) => Ok(self.by_stones(limits)?.into_iter().map(|(_, boards)| boards).sum()),
            None => Ok(self.ways_down(0, limits)?.packed),
        }
    }

    /// Each total that has boards, with how many.
    pub(crate) fn by_stones(&self, limits: &Limits) -> Result<Vec<(u64, BigUint)>> {
        let bits = slot_bits(&self.ways_down(0, limits)?.packed);
        let Ways { fewest, packed } = self.ways_down(bits, limits)?;
        let totals = (fewest..=self.bound.unwrap_or(u64::MAX)).zip(split_into_slots(&packed, bits));
        Ok(totals.filter(|(_, boards)| !boards.is_zero()).collect())
    }

    /// The ways to the end, with slots of this many bits. With 0 bits all the totals add up in one slot.
    fn ways_down(&self, bits: u64, limits: &Limits) -> Result<Ways> {
        let (held, count, mut meter) = (self.footprint(), self.levels.len(), limits.meter());
        let mut above = vec![Ways { fewest: 0, packed: 1u32.into() }];
        for (depth, level) in self.levels.iter().enumerate() {
            let mut below = vec![Ways::default(); self.levels.get(depth + 1).map_or(1, Level::node_count)];
            let mut bytes = held
                + size_of_val(below.as_slice())
                + above.iter().map(|ways| footprint(&ways.packed)).sum::<usize>();
            for (node, ways) in above.iter().enumerate() {
                for (stones, child) in level.branches(node) {
                    let sum = &mut below[child];
                    bytes -= footprint(&sum.packed);
                    sum.add(ways.fewest + stones, &ways.packed, bits);
                    bytes += footprint(&sum.packed);
                    let counted = progress!(depth, count; "counted {depth} of {count} levels of the diagram");
                    meter.spend(32 + sum.packed.bits() / 32, bytes, counted)?;
                }
            }
            above = below;
        }
        Ok(above.swap_remove(0))
    }

    /// Folds from the bottom up, and keeps each node's value. The last row is for the end.
    pub(super) fn fold_up<Value>(
        &self,
        end: Value,
        limits: &Limits,
        of_node: impl Fn(&Level, usize, &[Value]) -> Value,
    ) -> Result<Vec<Vec<Value>>> {
        let (mut values, mut meter, count) = (vec![vec![end]], limits.meter(), self.levels.len());
        let mut bytes = self.footprint();
        for (done, level) in self.levels.iter().rev().enumerate() {
            bytes += level.node_count() * size_of::<Value>();
            let mut row = Vec::new();
            for node in 0..level.node_count() {
                meter.spend(
                    100,
                    bytes,
                    progress!(done, count; "passed over {done} of {count} levels of the diagram"),
                )?;
                row.push(of_node(level, node, &values[done]));
            }
            values.push(row);
        }
        values.reverse();
        Ok(values)
    }

    /// The fewest or the most stones from each node down.
    pub(super) fn extremes(&self, pick: fn(u64, u64) -> u64, limits: &Limits) -> Result<Vec<Vec<u64>>> {
        self.fold_up(0, limits, |level, node, below| {
            level.branches(node).map(|(stones, child)| stones + below[child]).reduce(pick).unwrap_or(0)
        })
    }

    pub(super) fn most_stones(&self, limits: &Limits) -> Result<u64> {
        Ok(self.extremes(u64::max, limits)?[0][0])
    }

    /// Walks down along the branches that `pick` chooses.
    fn descend(&self, mut pick: impl FnMut(usize, &Level, usize) -> Option<(u64, usize)>) -> Option<Board> {
        let (mut board, mut node) = (Board(vec![BigUint::ZERO; self.pit_count]), 0);
        for (depth, level) in self.levels.iter().enumerate() {
            let stones;
            (stones, node) = pick(depth, level, node)?;
            if let Some(pit) = level.pit {
                board.0[pit] = stones.into();
            }
        }
        Some(board)
    }

    /// A board with the fewest stones.
    pub(crate) fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let fewest = self.extremes(u64::min, limits)?;
        let board = self.descend(|depth, level, node| {
            level
                .branches(node)
                .find(|&(stones, child)| stones + fewest[depth + 1][child] == fewest[depth][node])
        });
        Ok(board.filter(|_| self.bound.is_none_or(|bound| fewest[0][0] <= bound)))
    }

    pub(crate) fn contains(&self, board: &Board) -> bool {
        let follow = |node, level: &Level| {
            let wanted = level.pit.map_or(0, |pit| saturating_u64(&board.0[pit]));
            level.branches(node).find(|&(stones, _)| stones == wanted).map(|(_, child)| child)
        };
        let on_levels: BigUint =
            self.levels.iter().filter_map(|level| level.pit).map(|pit| &board.0[pit]).sum();
        on_levels == board.total()
            && self.bound.is_none_or(|bound| on_levels <= bound.into())
            && self.levels[0]
                .branches(0)
                .any(|(_, root)| self.levels[1..].iter().try_fold(root, follow).is_some())
    }

    /// Gives the board with each number below the count. With `by_stones`, fewer stones come first.
    pub(crate) fn numbering(
        self: std::sync::Arc<Self>,
        by_stones: bool,
        limits: &Limits,
    ) -> Result<impl Fn(BigUint) -> Option<Board> + use<>> {
        let must_split = !self.is_split && (by_stones || self.bound.is_some());
        let diagram = if must_split { self.split(limits)?.into() } else { self };
        let nodes: usize = diagram.levels.iter().map(Level::node_count).sum();
        let digits = nodes * (footprint(&diagram.count(limits)?) - size_of::<BigUint>());
        let counts = diagram.fold_up(BigUint::from(1u32), &limits.less(digits), |level, node, below| {
            level.branches(node).map(|(_, child)| &below[child]).sum()
        })?;
        Ok(move |mut rank: BigUint| {
            diagram.descend(|depth, level, node| {
                level
                    .branches(node)
                    .find(|&(_, child)| crate::big::falls_within(&mut rank, &counts[depth + 1][child]))
            })
        })
    }

    /// Hands `visit` the stones of each board, and their total.
    pub(crate) fn for_each(
        &self,
        limits: &Limits,
        mut visit: impl FnMut(&[u64], u64) -> Result<()>,
    ) -> Result<()> {
        let (fewest, bound) = (self.extremes(u64::min, limits)?, self.bound.unwrap_or(u64::MAX));
        let mut board = vec![0; self.pit_count];
        let mut untried = vec![(self.levels[0].branches(0), 0)];
        while let Some((branches, above)) = untried.last_mut() {
            let Some((stones, child)) = branches.next() else {
                untried.pop();
                continue;
            };
            let (total, depth) = (*above + stones, untried.len());
            if total + fewest[depth][child] <= bound {
                if let Some(pit) = self.levels[depth - 1].pit {
                    board[pit] = stones;
                }
                match self.levels.get(depth) {
                    Some(level) => untried.push((level.branches(child), total)),
                    None => visit(&board, total)?,
                }
            }
        }
        Ok(())
    }
}

impl Ways {
    /// Each node keeps only the totals that reach it, so a long, thin shape shifts short numbers.
    fn add(&mut self, fewest: u64, packed: &BigUint, bits: u64) {
        if self.packed.is_zero() || fewest < self.fewest {
            self.packed <<= bits * self.fewest.saturating_sub(fewest);
            self.fewest = fewest;
        }
        match bits * (fewest - self.fewest) {
            0 => self.packed += packed,
            shift => self.packed += packed << shift,
        }
    }
}
