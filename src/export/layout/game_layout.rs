//! Where a game graph's boards go: a row for each total, with the empty board at the bottom.

use super::crossings;
use super::geometry::{Point, point, text_width};
use crate::explore::WinningBoard;
use crate::export::small_game::{SmallGame, label};
use crate::game::Board;

pub(crate) const LABEL_SIZE: f64 = 11.0;
const BOX_HEIGHT: f64 = 20.0;

pub(crate) struct GameLayout {
    /// The width and height of the whole graph, whose top left corner is the origin.
    pub(crate) size: Point,
    /// The width and height of each board's box.
    pub(crate) boxes: Vec<Point>,
    pub(crate) centres: Vec<Point>,
    /// The corners of each edge, in the order of the boards' plays.
    pub(crate) routes: Vec<Vec<Point>>,
    /// Each total, and the `y` coordinate of its row.
    pub(crate) rows: Vec<(String, f64)>,
}

impl GameLayout {
    pub(crate) fn of(game: &SmallGame<'_>) -> Self {
        let boards = Vec::from_iter(game.boards.iter().map(WinningBoard::board));
        let edges: Vec<(usize, usize)> = game
            .boards
            .iter()
            .flat_map(|found| found.plays().map(|(to, _)| (found.id() as usize, to as usize)))
            .collect();
        Self::new(&boards, &Vec::from_iter(boards.iter().map(|board| label(board))), &edges)
    }

    /// Lays out any boards, which must be in order of their totals. An edge is a pair of indices into them.
    pub(crate) fn new(boards: &[&Board], labels: &[String], edges: &[(usize, usize)]) -> Self {
        let layers = || boards.chunk_by(|a, b| a.total() == b.total());
        let boxes: Vec<Point> =
            labels.iter().map(|label| point(text_width(label, LABEL_SIZE) + 12.0, BOX_HEIGHT)).collect();
        let row_of = layers().enumerate().flat_map(|(row, layer)| std::iter::repeat_n(row, layer.len()));
        let nodes: Vec<(usize, f64)> = row_of.zip(&boxes).map(|(row, size)| (row, size.x + 14.0)).collect();
        let placement = crossings::arrange(&nodes, edges, 8.0);

        let sides =
            placement.nodes.iter().zip(&boxes).flat_map(|(x, size)| [x - size.x / 2.0, x + size.x / 2.0]);
        let reached = sides.chain(placement.bends.iter().flatten().map(|&(_, x)| x));
        let left = reached.clone().reduce(f64::min).unwrap_or(0.0);
        let right = reached.reduce(f64::max).unwrap_or(0.0);
        let row_count = nodes.last().map_or(1, |&(row, _)| row + 1);
        // A wide graph gets taller rows, so that its edges do not lie flat.
        let pitch = ((right - left) / (1.8 * row_count as f64)).max(50.0);
        let at =
            |row: usize, x: f64| point(x - left, (row_count - 1 - row) as f64 * pitch + BOX_HEIGHT / 2.0);
        let centres: Vec<Point> =
            nodes.iter().zip(&placement.nodes).map(|(&(row, _), &x)| at(row, x)).collect();

        // An edge leaves the bottom of one box and enters the top of another, so it crosses neither.
        let half = point(0.0, BOX_HEIGHT / 2.0);
        let port = |node: usize, towards: Point| {
            let most = 0.4 * boxes[node].x;
            centres[node] + point((0.2 * (towards.x - centres[node].x)).clamp(-most, most), 0.0)
        };
        let route = |(&(from, to), bends): (&(usize, usize), &Vec<(usize, f64)>)| {
            let through: Vec<Point> =
                bends.iter().flat_map(|&(row, x)| [at(row, x) - half, at(row, x) + half]).collect();
            let start = port(from, *through.first().unwrap_or(&centres[to])) + half;
            let end = port(to, *through.last().unwrap_or(&centres[from])) - half;
            [start].into_iter().chain(through).chain([end]).collect()
        };
        Self {
            size: point(right - left, at(0, 0.0).y + BOX_HEIGHT / 2.0),
            routes: edges.iter().zip(&placement.bends).map(route).collect(),
            rows: layers()
                .enumerate()
                .map(|(row, layer)| (layer[0].total().to_string(), at(row, 0.0).y))
                .collect(),
            boxes,
            centres,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::limits;
    use crate::{Scope, Shape};

    #[test]
    fn the_game_of_a_star_is_drawn_as_a_lattice() {
        let star = Shape::family("star:2x3").unwrap();
        let scope = Scope::all();
        let game = SmallGame::collect(&star, &scope, 100, &limits()).unwrap();
        let layout = GameLayout::of(&game);
        // In a lattice, all the plays on one spoke are the same step.
        let mut steps = std::collections::BTreeSet::new();
        for found in game.boards.iter() {
            for (to, walk) in found.plays() {
                let step = layout.centres[to as usize] - layout.centres[found.id() as usize];
                steps.insert((walk.pit() % 2, step.x.round() as i64, step.y.round() as i64));
            }
        }
        assert_eq!(steps.len(), 2, "{steps:?}");
    }
}
