//! What a picture of a sequence of plays is to show.

use super::Drawing;
use super::pictures::{shape_svg, tikz};
use crate::error::{Error, Result};
use crate::game::{Board, Walk, play};
use crate::shape::Shape;

const MOST_MOVES: usize = 500;
/// The most vertices on all the boards together.
const MOST_VERTICES: usize = 10_000;
/// A caption spells out a walk of up to this many characters. A longer one is given by its ends.
const LONGEST_CAPTION: usize = 28;

/// A picture of a win, or of any other plays: a row of small boards, each with the walk that is played from it.
///
/// ```
/// use sowing::{Limits, Shape, export::PlaysDrawing, solve::solve};
///
/// let (path, board) = (Shape::family("path:3")?, [0, 1, 3].into());
/// let win = solve(&path, &board, &Limits::default())?.unwrap();
/// let svg = PlaysDrawing::new(&path, &board, win.walks())?.to_svg()?;
/// assert!(svg.contains("1. b3 → b2 → b1 → R"));
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PlaysDrawing<'a> {
    boards: Vec<Drawing<'a>>,
    captions: Vec<String>,
    title: String,
}

impl<'a> PlaysDrawing<'a> {
    /// The plays along these walks in turn, from `start`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the board does not fit the shape, or a walk cannot be played. [`Error::Limit`] if there are
    /// over 500 moves, or the boards have over 10,000 vertices in all.
    pub fn new(shape: &'a Shape, start: &Board, walks: &[Walk]) -> Result<Self> {
        start.check_fits(shape)?;
        if walks.len() > MOST_MOVES || (walks.len() + 1).saturating_mul(shape.vertex_count()) > MOST_VERTICES
        {
            return Err(Error::too_large(format!(
                "a picture may have up to {MOST_MOVES} moves, and {MOST_VERTICES} vertices on all its boards"
            )));
        }
        let mut boards = Vec::new();
        let mut captions = Vec::new();
        let mut board = start.clone();
        for (number, walk) in (1..).zip(walks) {
            boards.push(Drawing::of(shape).board(&board).walk(walk));
            board = play(shape, &board, walk)?;
            captions.push(format!("{number}. {}", describe_briefly(walk, shape)));
        }
        boards.push(Drawing::of(shape).board(&board));
        captions.push(if board.is_cleared() { "won" } else { "the end" }.to_owned());
        Ok(Self { boards, captions, title: format!("plays on {}", shape.name().unwrap_or("a shape")) })
    }

    /// The picture as SVG.
    ///
    /// # Errors
    ///
    /// Fails as [`Drawing::to_svg`] does.
    pub fn to_svg(&self) -> Result<String> {
        shape_svg::draw_in_a_row(&self.boards, &self.captions, &self.title)
    }

    /// The picture in TikZ, to paste into LaTeX. Each board is a `tikzpicture` of its own, so the row breaks into lines.
    ///
    /// # Errors
    ///
    /// Fails as [`Drawing::to_tikz`] does.
    pub fn to_tikz(&self) -> Result<String> {
        tikz::in_a_row(&self.boards, &self.captions, &self.title)
    }
}

fn describe_briefly(walk: &Walk, shape: &Shape) -> String {
    let whole = walk.describe(shape);
    if whole.chars().count() <= LONGEST_CAPTION {
        return whole;
    }
    let end = walk.head()[walk.head().len() - 1].index();
    format!("{} → ... → {}", shape.name_of(walk.pit()), shape.name_of(end))
}
