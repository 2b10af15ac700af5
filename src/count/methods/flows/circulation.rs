//! The rule that no watched side carries its face's circulation, as a test that is made an edge at a time.
//!
//! One mark for each pit is enough, because at most one watched side runs through a pit. Suppose that left sides are
//! watched. A side that neither starts nor ends at the pit has its face on the right. No edge lies inside a face,
//! so the side enters by the pit's rightmost edge in and leaves by its rightmost edge out.
//! Every other edge out of the pit starts the side of a new face.

use num_integer::Integer;

use crate::planar::{Drawing, Face, Side};

/// How an edge lies on the watched side of a face. Each edge is on at most one watched side.
#[derive(Clone, Copy)]
pub(super) struct EdgeRule {
    /// The flow that the face's circulation puts on this edge.
    pub(super) threshold: usize,
    /// Whether the edge leaves the face's top.
    pub(super) starts_side: bool,
    /// Whether the edge enters the face's bottom.
    pub(super) ends_side: bool,
}

/// Whether the two ends of an edge are marked.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Marks {
    pub(super) source: bool,
    pub(super) target: bool,
}

impl EdgeRule {
    /// The rule for an edge that is on no watched side. No flow meets its threshold.
    pub(super) const NO_FACE: Self = Self { threshold: usize::MAX, starts_side: false, ends_side: false };

    /// Whether every earlier edge of the side has met its threshold, so that the flow on this edge still matters.
    pub(super) fn is_watched(self, is_source_marked: bool) -> bool {
        self.starts_side || is_source_marked
    }

    /// The marks after this flow has been put on the edge. `None` if the whole side then carries the circulation.
    pub(super) fn pass(self, marks: Marks, flow: usize) -> Option<Marks> {
        let carries = self.is_watched(marks.source) && flow >= self.threshold;
        if carries && self.ends_side {
            return None;
        }
        // The source's mark matters only to the edge that continues its side. It is kept while other edges are taken,
        // and cleared by that one, so that states which differ only in a spent mark are merged.
        Some(Marks { source: marks.source && self.starts_side, target: marks.target || carries })
    }
}

pub(super) fn rule_of_each_edge(drawing: &Drawing, faces: &[Face], side: Side) -> Vec<EdgeRule> {
    let mut rules = vec![EdgeRule::NO_FACE; drawing.edges().len()];
    for face in faces {
        let multiple = least_common_multiple(face.bottom() + 1..=face.top);
        for (edge, distance) in face.side(side).zip((1..=face.top).rev()) {
            // A threshold that does not fit in a word is more than any flow, as `usize::MAX` is.
            let threshold = multiple.and_then(|multiple| usize::try_from(multiple / distance as u128).ok());
            rules[edge] = EdgeRule {
                threshold: threshold.unwrap_or(usize::MAX),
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
