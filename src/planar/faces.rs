//! The bounded faces of a drawing. Counting needs each of them to lie between two directed paths, its *sides*.

use super::Drawing;
use crate::error::Error;
use crate::messages::quoted;
use crate::shape::Shape;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A face between two paths, which part at its top and meet again at its bottom.
pub(crate) struct Face {
    /// The distance of its top from the Rumas.
    pub(crate) top: usize,
    /// The numbers of the edges on its left side, from the top down.
    /// Edges are numbered from left to right, so the edge of the right side is the next number each time.
    left_side: Vec<usize>,
}

impl Face {
    /// The distance of its bottom from the Rumas.
    pub(crate) fn bottom(&self) -> usize {
        self.top - self.left_side.len()
    }

    /// The numbers of the edges on one side, from the top down.
    pub(crate) fn side(&self, side: Side) -> impl Iterator<Item = usize> {
        self.left_side.iter().map(move |&left| if side == Side::Left { left } else { left + 1 })
    }
}

impl Drawing {
    /// Every bounded face. If one has two tops, the error is the place of one of them.
    pub(super) fn faces(&self) -> Result<Vec<Face>, usize> {
        let mut faces = Vec::new();
        for distance in 1..=self.depth() {
            for top in self.row(distance) {
                let exits = self.exits(top);
                for left in exits.start..exits.end - 1 {
                    faces.push(Face { top: distance, left_side: self.left_side_from(left).ok_or(top)? });
                }
            }
        }
        Ok(faces)
    }

    /// Follows both sides of a face down from the edges `left` and `left + 1` of its top, and returns the left side.
    /// `None` if a pit comes between the sides, since that pit has no edge in and is a second top.
    fn left_side_from(&self, mut left: usize) -> Option<Vec<usize>> {
        let mut side = vec![left];
        loop {
            let left_pit = self.edges[left].to;
            let right_pit = self.edges[left + 1].to;
            if left_pit == right_pit {
                return Some(side);
            }
            if left_pit + 1 != right_pit {
                return None;
            }
            left = self.exits(left_pit).end - 1;
            side.push(left);
        }
    }
}

pub(super) fn second_top_below(shape: &Shape, top: usize) -> Error {
    Error::not_applicable(format!(
        "every drawing has a face with two tops, like the one below {}",
        quoted(shape.name_of(top))
    ))
}
