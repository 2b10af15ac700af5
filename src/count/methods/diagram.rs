//! Acyclic shapes, by saturation. The work is in [`crate::diagram`].

use std::sync::Arc;

use num_bigint::BigUint;

use super::Rank;
use crate::count::distribution::Distribution;
use crate::count::part::{Boards, Job, Numbering};
use crate::diagram::{Diagram, check_applies, saturate};
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn rank(job: &Job) -> Result<Rank> {
    check_applies(&job.shape).map(|()| Rank::Best)
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    let (diagram, most_stones) = saturate(&job.shape, job.scope.word_bound(), limits)?;
    boards_of(diagram, most_stones, job, limits)
}

/// The boards of a diagram that have the job's known pits.
pub(super) fn boards_of(
    diagram: Diagram,
    most_stones: Option<u64>,
    job: &Job,
    limits: &Limits,
) -> Result<Arc<dyn Boards>> {
    let all = DiagramBoards { shape: job.shape.clone(), diagram: diagram.into(), most_stones };
    if job.scope.pins.is_empty() { Ok(Arc::new(all)) } else { all.restrict(&job.scope, limits) }
}

struct DiagramBoards {
    shape: Shape,
    diagram: Arc<Diagram>,
    most_stones: Option<u64>,
}

impl Boards for DiagramBoards {
    fn count(&self, limits: &Limits) -> Result<BigUint> {
        self.diagram.count(limits)
    }

    fn by_stones(&self, limits: &Limits) -> Result<Distribution> {
        Ok(self.diagram.by_stones(limits)?.into_iter().collect())
    }

    fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        self.diagram.least(limits)
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.map(Into::into)
    }

    fn footprint(&self) -> usize {
        self.diagram.footprint()
    }

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        Ok(self.diagram.contains(board))
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn Boards>> {
        let diagram = self.diagram.restrict(&scope.word_pins(&self.shape), limits)?.into();
        Ok(Arc::new(Self { shape: self.shape.clone(), diagram, ..*self }))
    }

    fn numbering(self: Arc<Self>, by_stones: bool, limits: &Limits) -> Result<Numbering> {
        Ok(Box::new(Arc::clone(&self.diagram).numbering(by_stones, limits)?))
    }
}
