//! Moves on a ring. A walk there has no choices, so one division gives its number of laps, and it need not be followed
//! step by step. A move costs one addition for each pit, however many stones it sows.

use num_bigint::BigUint;
use num_integer::Integer;

use super::{Board, Walk};
use crate::shape::{Ring, Shape};

/// The shape as a ring, if it is one on which a move could be too long to list vertex by vertex, when a pit holds this
/// many stones.
pub(super) fn ring_with_long_walks<'a>(shape: &'a Shape, stones: &BigUint) -> Option<&'a Ring> {
    if !shape.is_infinite() || (stones + 1u32) * shape.vertex_count() <= Walk::LONGEST_SPELLED.into() {
        return None;
    }
    shape.as_ring()
}

/// A walk on a ring: less than a lap from a pit to a Ruma, and then some whole laps.
pub(crate) struct RingWalk<'a> {
    ring: &'a Ring,
    /// The pit's position on the ring.
    start: usize,
    /// The steps before the laps.
    steps: usize,
    laps: BigUint,
}

impl Ring {
    /// The walk from the pit that lies `steps` before the Ruma at this position.
    pub(crate) fn walk_to(&self, ruma: usize, steps: usize, laps: BigUint) -> RingWalk<'_> {
        RingWalk { ring: self, start: ruma + self.len() - steps, steps, laps }
    }

    /// The walk of the play from a pit with this many stones, if its last stone falls in a Ruma.
    pub(crate) fn play_from(&self, pit: usize, stones: &BigUint) -> Option<RingWalk<'_>> {
        let start = self.position_of(pit)?;
        let (laps, steps) = stones.div_rem(&self.len().into());
        let steps = usize::try_from(steps).ok()?;
        self.is_ruma(self.at(start + steps)).then_some(RingWalk { ring: self, start, steps, laps })
    }

    /// The walk of the play from each pit that has one.
    pub(crate) fn plays<'a>(&'a self, board: &Board) -> impl Iterator<Item = RingWalk<'a>> {
        self.pits().filter_map(|pit| self.play_from(pit, &board.0[pit]))
    }

    /// The walk of the one unplay from each Ruma. Each lap takes a stone from every pit, so the first of the least pits
    /// is the first to be found empty.
    pub(crate) fn unplays<'a>(&'a self, board: &Board) -> impl Iterator<Item = RingWalk<'a>> {
        self.positions_of_rumas().filter_map(move |ruma| {
            let pits = self.back_from(ruma).filter(|&(vertex, _)| !self.is_ruma(vertex));
            let (least, steps) = pits.map(|(pit, steps)| (&board.0[pit], steps)).min()?;
            Some(self.walk_to(ruma, steps, least.clone()))
        })
    }
}

impl RingWalk<'_> {
    pub(crate) fn pit(&self) -> usize {
        self.ring.at(self.start)
    }

    pub(crate) fn to_walk(&self) -> Walk {
        let end = self.start + self.steps;
        let at = |position| self.ring.at(position);
        Walk::through((self.start..=end).map(at))
            .then_laps(self.laps.clone(), (end + 1..=end + self.ring.len()).map(at))
    }

    /// Each of the other pits, with whether the walk enters it before the laps.
    fn other_pits(&self) -> impl Iterator<Item = (usize, bool)> {
        let vertices =
            (1..self.ring.len()).map(|steps| (self.ring.at(self.start + steps), steps <= self.steps));
        vertices.filter(|&(vertex, _)| !self.ring.is_ruma(vertex))
    }

    /// The board after the play along this walk, which must be a play of `board`.
    pub(crate) fn played(&self, board: &Board) -> Board {
        let mut board = board.clone();
        board.0[self.pit()] = self.laps.clone();
        for (pit, is_entered) in self.other_pits() {
            board.0[pit] += &self.laps;
            board.0[pit] += u32::from(is_entered);
        }
        board
    }

    /// The board after the unplay along this walk, which must be an unplay of `board`.
    pub(crate) fn unplayed(&self, board: &Board) -> Board {
        let mut board = board.clone();
        board.0[self.pit()] = &self.laps * self.ring.len() + self.steps;
        for (pit, is_entered) in self.other_pits() {
            board.0[pit] -= &self.laps;
            board.0[pit] -= u32::from(is_entered);
        }
        board
    }
}
