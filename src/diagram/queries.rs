//! Tests, numbers and lists the boards of a diagram.

use std::sync::Arc;

use num_bigint::BigUint;

use super::{Diagram, Level, Roots};
use crate::big::{falls_within, saturating_u64};
use crate::error::Result;
use crate::game::Board;
use crate::limits::{HeapSize, Limits, Metered, progress};

/// A value for each node, by depth. The last row is for the end.
type ByNode<Value> = Vec<Metered<Vec<Value>>>;

/// How the boards of a set are numbered.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BoardOrder {
    /// Whatever is quickest.
    Any,
    FewestStonesFirst,
}

impl Diagram {
    /// Gives each node a value from those of the level below it, from the bottom up.
    pub(super) fn evaluate_bottom_up<Value: HeapSize>(
        &self,
        of_end: Value,
        limits: &Limits,
        of_node: impl Fn(&Level, usize, &[Value]) -> Value,
    ) -> Result<ByNode<Value>> {
        let mut meter = limits.meter();
        let levels = self.levels.len();
        let mut rows = vec![limits.hold(vec![of_end])];
        for (done, level) in self.levels.iter().rev().enumerate() {
            let mut row = limits.hold(Vec::with_capacity(level.node_count()));
            for node in 0..level.node_count() {
                meter.tick(
                    100,
                    progress!(done, levels; "passed over {done} of {levels} levels of the diagram"),
                )?;
                row.push(of_node(level, node, &rows[done]));
            }
            rows.push(row);
        }
        rows.reverse();
        Ok(rows)
    }

    /// The fewest stones from each node down.
    pub(super) fn fewest_below(&self, limits: &Limits) -> Result<ByNode<u64>> {
        self.evaluate_bottom_up(0, limits, |level, node, below| {
            level.branches(node).map(|(stones, child)| stones + below[child]).min().unwrap_or(0)
        })
    }

    /// The most stones from each node down.
    pub(super) fn most_below(&self, limits: &Limits) -> Result<ByNode<u64>> {
        self.evaluate_bottom_up(0, limits, |level, node, below| {
            level.branches(node).map(|(stones, child)| stones + below[child]).max().unwrap_or(0)
        })
    }

    /// Follows a path from the top, taking at each node the first branch that `is_wanted` accepts, and returns its
    /// board.
    ///
    /// `is_wanted` is given the depth, the node, and the branch's stones and child.
    fn descend(&self, mut is_wanted: impl FnMut(usize, usize, u64, usize) -> bool) -> Option<Board> {
        let mut board = Board(vec![BigUint::ZERO; self.pit_count]);
        let mut node = 0;
        for (depth, level) in self.levels.iter().enumerate() {
            let (stones, child) =
                level.branches(node).find(|&(stones, child)| is_wanted(depth, node, stones, child))?;
            if let Some(pit) = level.pit {
                board.0[pit] = stones.into();
            }
            node = child;
        }
        Some(board)
    }

    /// A board with the fewest stones.
    pub(crate) fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let fewest = self.fewest_below(limits)?;
        if self.bound.is_some_and(|bound| fewest[0][0] > bound) {
            return Ok(None);
        }
        Ok(self
            .descend(|depth, node, stones, child| stones + fewest[depth + 1][child] == fewest[depth][node]))
    }

    pub(crate) fn contains(&self, board: &Board) -> bool {
        let on_levels: BigUint =
            self.levels.iter().filter_map(|level| level.pit).map(|pit| &board.0[pit]).sum();
        let is_over_the_bound = self.bound.is_some_and(|bound| on_levels > bound.into());
        if on_levels != board.total() || is_over_the_bound {
            return false;
        }
        self.levels[0].branches(0).any(|(_, root)| self.has_way_down(root, board))
    }

    fn has_way_down(&self, mut node: usize, board: &Board) -> bool {
        for level in &self.levels[1..] {
            let wanted = level.pit.map_or(0, |pit| saturating_u64(&board.0[pit]));
            match level.branches(node).find(|&(stones, _)| stones == wanted) {
                Some((_, child)) => node = child,
                None => return false,
            }
        }
        true
    }

    /// A bijection from the numbers `0..count` to the boards.
    pub(crate) fn numbering(
        self: Arc<Self>,
        order: BoardOrder,
        limits: &Limits,
    ) -> Result<impl Fn(BigUint) -> Option<Board> + use<>> {
        let diagram = match (order, self.roots, self.bound) {
            (BoardOrder::FewestStonesFirst, Roots::One, _) => Arc::new(self.split_by_total(limits)?),
            (_, _, Some(bound)) => Arc::new(self.cut_to(bound, limits)?),
            _ => self,
        };
        let boards_below =
            diagram.evaluate_bottom_up(BigUint::from(1u32), limits, |level, node, below| {
                level.branches(node).map(|(_, child)| &below[child]).sum()
            })?;
        Ok(move |mut rank: BigUint| {
            diagram.descend(|depth, _, _, child| falls_within(&mut rank, &boards_below[depth + 1][child]))
        })
    }

    /// Hands `visit` the stones of each board, and their total, by a depth-first search.
    pub(crate) fn for_each(
        &self,
        limits: &Limits,
        mut visit: impl FnMut(&[u64], u64) -> Result<()>,
    ) -> Result<()> {
        let fewest = self.fewest_below(limits)?;
        let bound = self.bound.unwrap_or(u64::MAX);
        let mut board = vec![0; self.pit_count];
        // For each node on the current path, its untried branches and the stones above it.
        let mut way_down = vec![(self.levels[0].branches(0), 0)];
        while let Some((untried, stones_above)) = way_down.last_mut() {
            let Some((stones, child)) = untried.next() else {
                way_down.pop();
                continue;
            };
            let total = *stones_above + stones;
            let child_depth = way_down.len();
            if total + fewest[child_depth][child] > bound {
                continue;
            }
            if let Some(pit) = self.levels[child_depth - 1].pit {
                board[pit] = stones;
            }
            match self.levels.get(child_depth) {
                Some(level) => way_down.push((level.branches(child), total)),
                None => visit(&board, total)?,
            }
        }
        Ok(())
    }
}
