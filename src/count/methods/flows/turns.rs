//! The rule that no face carries a whole turn on one side, as a test on each edge.

use num_integer::Integer;

use crate::planar::{Drawing, Face, Side};

/// What one edge has to do with the face on whose watched side it lies.
#[derive(Clone, Copy)]
pub(super) struct EdgeRule {
    /// The flow on this edge in one turn of the face.
    pub(super) turn: usize,
    /// Whether it leaves the face's top.
    pub(super) starts_side: bool,
    /// Whether it enters the face's bottom.
    pub(super) ends_side: bool,
}

/// Whether the two ends of an edge are marked.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Marks {
    pub(super) source: bool,
    pub(super) target: bool,
}

impl EdgeRule {
    /// For an edge of the outer face.
    pub(super) const NO_FACE: Self = Self { turn: usize::MAX, starts_side: false, ends_side: false };

    /// Whether the side can still carry a whole turn when it comes to this edge.
    pub(super) fn is_watched(self, is_source_marked: bool) -> bool {
        self.starts_side || is_source_marked
    }

    /// The marks after some flow has taken this edge. `None` if the side has then carried a whole turn.
    pub(super) fn pass(self, marks: Marks, flow: usize) -> Option<Marks> {
        let carries = self.is_watched(marks.source) && flow >= self.turn;
        if carries && self.ends_side {
            return None;
        }
        // The source's mark is about the one edge that carries its side on, and is forgotten after that.
        Some(Marks { source: marks.source && self.starts_side, target: marks.target || carries })
    }
}

pub(super) fn rule_of_each_edge(drawing: &Drawing, faces: &[Face], side: Side) -> Vec<EdgeRule> {
    let mut rules = vec![EdgeRule::NO_FACE; drawing.edges().len()];
    for face in faces {
        let multiple = least_common_multiple(face.bottom() + 1..=face.top);
        for (edge, distance) in face.side(side).zip((1..=face.top).rev()) {
            // Past 2^128, a turn is more than any flow.
            let turn = multiple.and_then(|multiple| usize::try_from(multiple / distance as u128).ok());
            rules[edge] = EdgeRule {
                turn: turn.unwrap_or(usize::MAX),
                starts_side: distance == face.top,
                ends_side: distance == face.bottom() + 1,
            };
        }
    }
    rules
}

fn least_common_multiple(numbers: impl Iterator<Item = usize>) -> Option<u128> {
    let mut multiple = 1u128;
    for number in numbers {
        let number = number as u128;
        multiple = multiple.checked_mul(number / multiple.gcd(&number))?;
    }
    Some(multiple)
}
