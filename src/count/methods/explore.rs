//! Any shape, by visiting every board. The work is in [`crate::explore`].

use std::sync::Arc;

use num_bigint::BigUint;

use super::Rank;
use crate::big::saturating_u64;
use crate::count::distribution::Distribution;
use crate::count::part::{Boards, Job, Numbering, Tally};
use crate::error::Result;
use crate::explore::{BoardList, census};
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};

/// A trial ends at the first layer that would take all its effort, since a thin game is quick however long it is.
const WORK_PER_BOARD: u64 = 2000;

pub(super) fn rank(_: &Job) -> Result<Rank> {
    Ok(Rank::Plain)
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    let census = census(&job.shape, &job.scope, job.keeps_boards, job.effort / WORK_PER_BOARD, limits)?;
    let most_stones = census.is_complete.then(|| census.last_total.into());
    Ok(match census.kept {
        Some(layers) => Arc::new(Listed { layers, most_stones }),
        None => Arc::new(Tally {
            by_stones: census.by_stones.into_iter().collect(),
            least: census.least,
            most_stones,
        }),
    })
}

struct Listed {
    /// Each total that has boards, with those boards in order.
    layers: Vec<(u64, BoardList)>,
    most_stones: Option<BigUint>,
}

impl Boards for Listed {
    fn count(&self, limits: &Limits) -> Result<BigUint> {
        Ok(self.by_stones(limits)?.sum())
    }

    fn by_stones(&self, _: &Limits) -> Result<Distribution> {
        Ok(self.layers.iter().map(|(stones, boards)| (*stones, boards.len())).collect())
    }

    fn least(&self, _: &Limits) -> Result<Option<Board>> {
        Ok(self.layers.first().map(|(_, boards)| boards.board(0)))
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.most_stones.clone()
    }

    fn footprint(&self) -> usize {
        self.layers.iter().map(|(_, boards)| 64 + boards.footprint()).sum()
    }

    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let layer = self.layers.binary_search_by_key(&saturating_u64(&board.total()), |&(stones, _)| stones);
        Ok(layer
            .map(|layer| &self.layers[layer].1)
            .is_ok_and(|boards| boards.find(0..boards.len(), board).is_some()))
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn Boards>> {
        let (mut layers, mut meter, mut bytes) = (Vec::new(), limits.meter(), 0);
        for (stones, boards) in &self.layers {
            let mut places = Vec::new();
            for index in 0..boards.len() {
                meter.spend(8, bytes, progress!(*stones; "looked at the boards of up to {stones} stones"))?;
                if boards.has_pins(index, &scope.pins) {
                    places.push(index);
                    bytes += 8 + boards.footprint() / boards.len();
                }
            }
            layers.extend((!places.is_empty()).then(|| (*stones, boards.select(places.into_iter()))));
        }
        Ok(Arc::new(Self { layers, most_stones: self.most_stones.clone() }))
    }

    fn numbering(self: Arc<Self>, _: bool, limits: &Limits) -> Result<Numbering> {
        let locate = self.by_stones(limits)?.into_locator();
        Ok(Box::new(move |rank| {
            let (layer, rank) = locate(rank)?;
            Some(self.layers[layer].1.board(rank.try_into().ok()?))
        }))
    }
}
