//! A cache of each pit's plays, for a search that meets the same plays on many boards.
//!
//! In an infinite game a pit may be played with very many different numbers of stones, along very long walks. So there
//! the walks from a pit are followed only once, and those of each length are noted on the way. A play is held as the
//! stones that it drops, and its walk is traced only if a win needs it.

use crate::error::Result;
use crate::game::{Drops, Walk, WalksByLength, walks_from};
use crate::limits::{HeapSize, Limits, Map, Metered};
use crate::shape::Shape;

/// A play, by its pit, its stones, and its index among the plays that those have.
#[derive(Clone, Copy)]
pub(super) struct PlayId {
    pub(super) pit: usize,
    pub(super) stones: u64,
    pub(super) index: usize,
}

impl HeapSize for PlayId {}

/// What each play drops, and its walk.
type Listed = (Vec<Drops>, Vec<Walk>);

/// The plays for each pair of a pit and a number of stones. They do not depend on the rest of the board.
pub(super) struct KnownPlays<'a> {
    shape: &'a Shape,
    /// For a finite game.
    listed: Metered<Map<(usize, u64), Listed>>,
    /// For an infinite game, by pit.
    followed: Map<usize, WalksByLength<'a>>,
    limits: Limits,
}

impl<'a> KnownPlays<'a> {
    pub(super) fn new(shape: &'a Shape, limits: &Limits) -> Self {
        Self { shape, listed: limits.hold(Map::default()), followed: Map::default(), limits: limits.clone() }
    }

    /// The stones that each play drops, when this pit holds this many.
    pub(super) fn from(&mut self, pit: usize, stones: u64) -> Result<&[Drops]> {
        let Self { shape, ref limits, .. } = *self;
        if shape.is_infinite() {
            return self
                .followed
                .entry(pit)
                .or_insert_with(|| WalksByLength::from(shape, pit, limits))
                .drops(stones);
        }
        let number = match self.listed.get_index_of(&(pit, stones)) {
            Some(number) => number,
            None => {
                let walks = walks_from(shape, pit, stones, limits)?;
                let drops = walks.iter().map(|walk| {
                    let entered = walk.head()[1..].iter().map(|vertex| vertex.index());
                    entered.filter(|&vertex| !shape.is_ruma(vertex)).map(|pit| (pit, 1)).collect()
                });
                self.listed.insert((pit, stones), (drops.collect(), walks))
            }
        };
        Ok(&self.listed[number].0)
    }

    /// The walks of some plays that [`KnownPlays::from`] has given.
    pub(super) fn walks(&self, plays: &[PlayId], limits: &Limits) -> Result<Vec<Walk>> {
        let mut meter = limits.meter();
        let mut walks = limits.hold(Vec::new());
        for (listed, &PlayId { pit, stones, index }) in (0..).zip(plays) {
            meter.tick(8 * stones, || super::moves_listed(listed, plays.len() as u64))?;
            walks.push(match self.followed.get(&pit) {
                Some(followed) => followed.walk(stones, index),
                None => self.listed[&(pit, stones)].1[index].clone(),
            });
        }
        Ok(walks.into_inner())
    }
}

/// Makes a play on `board`. Returns false, with the play half made, if a pit gets more stones than its longest
/// walk has steps, since that pit could never be emptied.
pub(super) fn sow_within_bounds(shape: &Shape, board: &mut [u64], pit: usize, drops: &Drops) -> bool {
    board[pit] = 0;
    for &(entered, stones) in drops {
        board[entered] += stones;
        if shape.playable().longest_walk(entered).is_some_and(|most| board[entered] > most) {
            return false;
        }
    }
    true
}
