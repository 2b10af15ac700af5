//! Simple reasons for a board to lose, which are looked for before any search.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::saturating_u64;
use crate::game::{Board, walks_from};
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

/// A single pit or a single distance that keeps a board from winning.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// A pit holds more than any walk from it could take, and it can only gain stones.
    #[non_exhaustive]
    Overfull {
        /// Its name.
        pit: String,
        /// No walk from it has more steps than this.
        most: u64,
    },
    /// A pit has no play as it stands, and no stone can ever reach it.
    #[non_exhaustive]
    Stuck {
        /// Its name.
        pit: String,
    },
    /// In one independent part, stones leave the pits at some distance or beyond only that many at a time.
    #[non_exhaustive]
    Distance {
        /// The steps from those pits to a Ruma.
        distance: u64,
        /// The name of one pit at that distance.
        pit: String,
        /// The stones at that distance or beyond, which are no multiple of it.
        stones: BigUint,
    },
}

impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overfull { pit, most: 0 } => {
                write!(f, "pit {} has stones, but reaches no Ruma", quoted(pit))
            }
            Self::Overfull { pit, most } => {
                write!(f, "pit {} is too full, since no walk from it takes more than {most}", quoted(pit))
            }
            Self::Stuck { pit } => write!(f, "pit {} has no play, and no stone can reach it", quoted(pit)),
            Self::Distance { distance, pit, stones } => write!(
                f,
                "the pits at distance {distance}, like {}, and those behind them hold {stones}, but stones leave them only {distance} at a time",
                quoted(pit)
            ),
        }
    }
}

pub(super) fn overfull(shape: &Shape, board: &Board) -> Option<Loss> {
    board.stones().iter().enumerate().find_map(|(pit, stones)| {
        let most = shape.playable().longest_walk(pit).filter(|&most| *stones > most.into())?;
        Some(Loss::Overfull { pit: shape.name_of(pit).into(), most })
    })
}

/// A pit with too many walks to list within the limits is passed over.
pub(super) fn stuck(shape: &Shape, board: &Board, limits: &Limits) -> Option<Loss> {
    let playable = shape.playable();
    let occupied = || (0..shape.pit_count()).filter(|&pit| !board.0[pit].is_zero());
    let (mut is_reached, mut pending) = (vec![false; shape.vertex_count()], Vec::from_iter(occupied()));
    while let Some(vertex) = pending.pop() {
        pending
            .extend(playable.after(vertex).filter(|&next| !std::mem::replace(&mut is_reached[next], true)));
    }
    let has_no_play = |pit: usize| {
        walks_from(shape, pit, saturating_u64(&board.0[pit]), limits).is_ok_and(|walks| walks.is_empty())
    };
    occupied()
        .find(|&pit| !is_reached[pit] && has_no_play(pit))
        .map(|pit| Loss::Stuck { pit: shape.name_of(pit).into() })
}

/// Theorem 3.2, for a part in which every walk from a pit has the same length.
///
/// A walk that leaves the pits at distance `d` or beyond has `d` steps to go, and so takes `d` stones with it.
pub(super) fn distance(part: &Shape, board: &Board) -> Option<Loss> {
    let (playable, mut by_distance) = (part.playable(), BTreeMap::<u64, (usize, BigUint)>::new());
    for pit in playable.pits() {
        let distance = playable
            .shortest_walk(pit)
            .filter(|&fewest| playable.is_plain() && playable.longest_walk(pit) == Some(fewest))?;
        by_distance.entry(distance).or_insert((pit, BigUint::ZERO)).1 += &board.0[pit];
    }
    let mut beyond = BigUint::ZERO;
    by_distance.into_iter().rev().find_map(|(distance, (pit, stones))| {
        beyond += stones;
        (!(&beyond % distance).is_zero()).then(|| Loss::Distance {
            distance,
            pit: part.name_of(pit).into(),
            stones: beyond.clone(),
        })
    })
}
