//! What a picture of a shape is to show.

use std::collections::HashSet;

use petgraph::graph::NodeIndex;

use super::pictures::{dot, shape_svg, tikz};
use super::shading::{Shade, Shading};
use super::shape_files;
use crate::congruence::Congruence;
use crate::error::{Error, Result};
use crate::game::{Board, Walk};
use crate::shape::Shape;

/// A picture of a shape, with the Ruma on the left as in the paper.
///
/// ```
/// use sowing::{Shape, export::Drawing};
///
/// let svg = Drawing::of(&Shape::family("cycle:4")?).board(&[5, 0, 2].into()).to_svg()?;
/// assert!(svg.starts_with("<svg"));
/// # Ok::<(), sowing::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Drawing<'a> {
    pub(super) shape: &'a Shape,
    pub(super) board: Option<Board>,
    pub(super) shading: Option<Shading>,
    pub(super) marked: HashSet<(usize, usize)>,
    congruence: Option<Congruence>,
}

impl<'a> Drawing<'a> {
    /// A picture of the shape alone, with no stones.
    pub fn of(shape: &'a Shape) -> Self {
        Self { shape, board: None, shading: None, marked: Default::default(), congruence: None }
    }

    /// Shows these stones in the pits.
    pub fn board(mut self, board: &Board) -> Self {
        self.board = Some(board.clone());
        self
    }

    /// Shades each pit by its mean stones, such as [`ByPit::means`](crate::count::ByPit::means), with a legend.
    ///
    /// The means are written in the pits too, unless there is a board. DOT shows the numbers but not the shades.
    pub fn means(mut self, means: &[f64]) -> Self {
        self.shading = Some(Shading::new(means));
        self
    }

    /// Marks the edges round a cycle, such as a [`witness`](crate::finiteness::Finiteness::witness).
    pub fn cycle(mut self, cycle: &[NodeIndex]) -> Self {
        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
        self.marked = steps.map(|(from, to)| (from.index(), to.index())).collect();
        self
    }

    /// Marks the edges of a walk.
    pub fn walk(mut self, walk: &Walk) -> Self {
        let vertices = Vec::from_iter(walk.with_one_lap());
        self.marked = vertices.windows(2).map(|step| (step[0], step[1])).collect();
        self
    }

    /// Shades the pits of one of the shape's [congruences](crate::congruence), and states it in a caption.
    pub fn congruence(mut self, congruence: &Congruence) -> Self {
        self.congruence = Some(congruence.clone());
        self
    }

    /// The picture as SVG, for up to 2,500 vertices and 10,000 edges.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the board or the means do not have one number for each pit, a
    /// mean is negative or not finite, or the congruence is another shape's. [`Error::Limit`] if the shape has too many vertices or
    /// edges.
    pub fn to_svg(&self) -> Result<String> {
        self.check_fits()?;
        shape_svg::draw(self)
    }

    /// The picture in TikZ, to paste into LaTeX, for as many vertices and edges as SVG takes.
    ///
    /// # Errors
    ///
    /// Fails as [`Drawing::to_svg`] does, and with [`Error::Limit`] if the picture is too large
    /// for TeX to measure.
    pub fn to_tikz(&self) -> Result<String> {
        self.check_fits()?;
        tikz::shape(self, &shape_svg::layout(self)?.0)
    }

    /// The shape alone as GraphML, from which a [`Loader`](crate::shape::Loader) reads back the same shape.
    pub fn to_graphml(&self) -> String {
        shape_files::graphml(self.shape)
    }

    /// The picture as DOT, for Graphviz to lay out. A [`Loader`](crate::shape::Loader) reads the same shape back from
    /// it.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the board or the means do not have one number for each pit, a
    /// mean is negative or not finite, or the congruence is another shape's.
    pub fn to_dot(&self) -> Result<String> {
        self.check_fits()?;
        Ok(dot::shape(self))
    }

    fn check_fits(&self) -> Result<()> {
        if let Some(board) = &self.board {
            board.check_fits(self.shape)?;
        }
        if self.congruence.as_ref().is_some_and(|congruence| !congruence.is_on(self.shape)) {
            return Err(Error::invalid("the congruence to be drawn is on the pits of another shape"));
        }
        self.shading.as_ref().map_or(Ok(()), |shading| shading.check_fits(self.shape))
    }

    /// Whether a vertex is one of the pits that the congruence sums.
    pub(super) fn is_summed(&self, vertex: usize) -> bool {
        self.congruence.as_ref().is_some_and(|congruence| congruence.pits().binary_search(&vertex).is_ok())
    }

    pub(super) fn caption(&self) -> Option<String> {
        let modulus = self.congruence.as_ref()?.modulus();
        Some(format!("the shaded pits hold a multiple of {modulus} stones"))
    }

    /// The number to write in a pit.
    pub(super) fn stones(&self, vertex: usize) -> Option<String> {
        match &self.board {
            Some(board) => Some(board.stones().get(vertex)?.to_string()),
            None => Some(self.shade(vertex)?.label),
        }
    }

    pub(super) fn shade(&self, vertex: usize) -> Option<Shade> {
        self.shading.as_ref()?.of_vertex(vertex)
    }
}
