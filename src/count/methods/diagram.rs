//! Counts the winning boards of an acyclic shape, with a decision diagram built by saturation.
//!
//! This module only adapts a diagram to [`PartBoards`]. [`crate::diagram`] has the method, its proofs and its costs.

use std::sync::Arc;

use num_bigint::BigUint;

use super::Cost;
use crate::count::part::{Numbering, PartBoards, Question};
use crate::count::totals::{Distribution, PitTally, Totals, Weights};
use crate::diagram::{BoardOrder, Diagram, EdgeCount, Weight, WinningDiagram, check_applies, saturate};
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

pub(super) fn cost(question: &Question) -> Result<Cost> {
    check_applies(&question.shape)?;
    Ok(Cost::Unknown)
}

pub(super) fn build(question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
    let winning = saturate(&question.shape, question.scope.word_bound(), limits)?;
    boards_of(winning, question, limits)
}

/// The boards of a diagram that meet the question's conditions on pits.
pub(super) fn boards_of(
    winning: WinningDiagram,
    question: &Question,
    limits: &Limits,
) -> Result<Arc<dyn PartBoards>> {
    let WinningDiagram { diagram, most_stones } = winning;
    let all = DiagramBoards { shape: question.shape.clone(), diagram: diagram.into(), most_stones };
    if question.scope.pit_ranges.is_empty() {
        Ok(Arc::new(all))
    } else {
        all.restrict(&question.scope, limits)
    }
}

struct DiagramBoards {
    shape: Shape,
    diagram: Arc<Diagram>,
    most_stones: Option<u64>,
}

impl PartBoards for DiagramBoards {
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

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        Ok(self.diagram.contains(board))
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
        let diagram = self.diagram.restrict(&scope.word_ranges(&self.shape), limits)?.into();
        Ok(Arc::new(Self { shape: self.shape.clone(), diagram, most_stones: self.most_stones }))
    }

    fn numbering(self: Arc<Self>, order: BoardOrder, limits: &Limits) -> Result<Numbering> {
        Ok(Box::new(Arc::clone(&self.diagram).numbering(order, limits)?))
    }

    fn by_pit(&self, _: &Question, weights: &Weights, limits: &Limits) -> Result<Vec<Distribution>> {
        let of_total = |total: u64| weights.of(&total.into()).clone();
        let (weight, factor) = match weights {
            Weights::Equal(factor) => (Weight::One, factor.clone()),
            Weights::ByTotal { .. } => (Weight::ByTotal(&of_total), 1u32.into()),
        };
        let mut tally = PitTally::new(self.shape.pit_count(), limits);
        self.diagram
            .by_pit(&weight, limits, |pit, stones, boards| tally.add(pit, stones, boards * &factor))?;
        Ok(tally.finish())
    }

    fn edges(&self, question: &Question, totals: Totals, limits: &Limits) -> Result<Distribution> {
        let is_complete = self.most_stones.is_some_and(|most| most <= question.scope.word_bound());
        let wanted =
            if totals == Totals::Together && is_complete { EdgeCount::InAll } else { EdgeCount::ByTotal };
        Ok(self.diagram.edges(&self.shape, &question.scope, wanted, limits)?.into_iter().collect())
    }

    fn fixed_by(&self, _: &Question, orbits: &[Vec<usize>], limits: &Limits) -> Result<Distribution> {
        Ok(self.diagram.fixed_by(orbits, limits)?.into_iter().collect())
    }
}
