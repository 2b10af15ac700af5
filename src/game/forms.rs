//! The forms that boards, walks and moves take in JSON.

use petgraph::graph::NodeIndex;
use serde::{Serialize, Serializer};

use super::{Board, Move, Walk};
use crate::shape::Shape;

/// A list of decimal strings, since on a cycle the pits can pass 2^53.
impl Serialize for Board {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.stones().iter().map(crate::big::decimal))
    }
}

#[derive(Serialize)]
pub(crate) struct WalkForm<'a> {
    pit: &'a str,
    walk: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    laps: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lap: Option<Vec<&'a str>>,
}

impl<'a> WalkForm<'a> {
    pub(crate) fn new(shape: &'a Shape, walk: &Walk) -> Self {
        let names = |vertices: &[NodeIndex]| {
            vertices.iter().map(|vertex| shape.name_of(vertex.index())).collect::<Vec<_>>()
        };
        let (laps, lap) = walk.laps().map(|(count, lap)| (count.to_string(), names(lap))).unzip();
        Self { pit: shape.name_of(walk.pit()), walk: names(walk.head()), laps, lap }
    }
}

#[derive(Serialize)]
pub(crate) struct MoveForm<'a> {
    #[serde(flatten)]
    walk: WalkForm<'a>,
    board: Board,
}

impl<'a> MoveForm<'a> {
    pub(crate) fn new(shape: &'a Shape, made: Move) -> Self {
        Self { walk: WalkForm::new(shape, &made.walk), board: made.board }
    }
}
