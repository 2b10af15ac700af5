//! A game graph that is small enough to draw, and so is held whole.

use num_traits::One;

use crate::error::{Error, Result};
use crate::explore::{Summary, WinningBoard, stream};
use crate::game::{Board, Scope};
use crate::limits::{HeapSize, Limits, Metered};
use crate::messages::counted;
use crate::shape::Shape;

pub(crate) struct SmallGame<'a> {
    pub(super) shape: &'a Shape,
    scope: &'a Scope,
    pub(super) boards: Metered<Vec<WinningBoard>>,
    pub(super) summary: Summary,
}

impl<'a> SmallGame<'a> {
    pub(crate) fn collect(
        shape: &'a Shape,
        scope: &'a Scope,
        most_boards: usize,
        limits: &Limits,
    ) -> Result<Self> {
        let most_edges = 10 * most_boards;
        let mut boards = limits.hold(Vec::new());
        let mut edges = 0;
        // The picture will take about as much memory as the boards, so each board is charged a second time.
        let mut picture = limits.charge(0);
        let summary = stream(shape, scope, limits)?.visit(|found| {
            edges += found.plays().len();
            if boards.len() == most_boards || edges > most_edges {
                let max_stones = found.board().total() - 1u32;
                return Err(Error::TooLargeToDraw { most_boards, most_edges, max_stones });
            }
            picture.add(found.bytes());
            boards.push(found);
            limits.poll(|| format!("kept {} boards to draw", boards.len()))
        })?;
        Ok(Self { shape, scope, boards, summary })
    }

    /// The boards of each total.
    pub(super) fn layers(&self) -> impl Iterator<Item = &[WinningBoard]> {
        self.boards.chunk_by(|a, b| a.board().total() == b.board().total())
    }

    /// A caption with the shape's name, the size of the graph, the conditions of the scope, and whether the bound on
    /// stones left boards out.
    pub(super) fn caption(&self) -> String {
        let name = self.shape.name().map_or(String::new(), |name| format!("{name}: "));
        let mut conditions = self.scope.describe_conditions(self.shape);
        if let Some(most) = &self.scope.max_stones {
            conditions.push(format!("at most {most} {}", if most.is_one() { "stone" } else { "stones" }));
        }
        let with =
            if conditions.is_empty() { String::new() } else { format!(" with {}", conditions.join(" and ")) };
        let cut = if self.summary.is_complete() { "" } else { ", cut short by the bound" };
        let boards = counted(self.summary.boards(), "winning board");
        let edges = counted(self.summary.edges(), "edge");
        format!("{name}{boards}{with}, {edges}{cut}")
    }
}

/// A short label for a board, such as `0 1 3`.
pub(crate) fn label(board: &Board) -> String {
    board.stones().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
