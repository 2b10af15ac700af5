//! The reasons that a board can be shown to lose, and quick tests for the simple ones, which run before any
//! search.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::big::{remainder, saturating_u64, saturating_usize};
use crate::congruence::{Pieces, broken_by};
use crate::game::{Board, walks_from};
use crate::limits::Limits;
use crate::messages::{counted, first_few, quoted};
use crate::shape::Shape;

/// The work that may go into the congruences of a shape's graded parts, which is well under a millisecond. Most such
/// parts are decided in linear time, so more would be felt.
const WORK_ON_GRADED_PARTS: u64 = 1 << 19;
/// How many of the smallest moduli are tried on any other part. A search takes far longer than that.
const MODULI_BEFORE_A_SEARCH: u64 = 32;

/// A pit, a distance, a congruence or a chain of pits that keeps a board from winning.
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
    /// In one independent part, the stones at distance `d` or more from the Rumas can leave those pits only `d`
    /// at a time, and their number is not a multiple of `d`.
    #[non_exhaustive]
    Distance {
        /// The steps from those pits to a Ruma.
        distance: u64,
        /// The name of one pit at that distance.
        pit: String,
        /// The stones at that distance or beyond, which are no multiple of it.
        stones: BigUint,
        /// The names of the pits that hold them.
        holders: Vec<String>,
    },
    /// The board breaks one of the shape's [congruences](crate::congruence).
    #[non_exhaustive]
    Congruence {
        /// The names of some pits, which together hold a multiple of `modulus` on every winning board.
        pits: Vec<String>,
        /// A prime power.
        modulus: u64,
        /// The stones in those pits, which are no multiple of it.
        stones: BigUint,
    },
    /// On a planar shape, some pits at one distance must be played more often than their row's stones allow.
    #[non_exhaustive]
    Overplayed {
        /// The steps from those pits to a Ruma.
        distance: u64,
        /// Their names, from one end of the row on.
        stretch: Vec<String>,
        /// They need at least this many plays in all.
        needed: u64,
        /// They can have at most this many.
        most: u64,
        /// The pits whose lower bounds on plays raised one another, ending with the bound that is too high.
        /// Each pit stands for its stretch, which is itself and the pits before it in its row.
        chain: Vec<String>,
    },
}

impl Loss {
    /// The names of the pits that prove it.
    pub fn blamed(&self) -> &[String] {
        match self {
            Self::Overfull { pit, .. } | Self::Stuck { pit } => std::slice::from_ref(pit),
            Self::Distance { holders, .. } => holders,
            Self::Congruence { pits, .. } => pits,
            Self::Overplayed { chain, .. } => chain,
        }
    }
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
            Self::Distance { distance, pit, stones, .. } => write!(
                f,
                "the pits at distance {distance}, like {}, and those behind them hold {stones}, but stones leave them only {distance} at a time",
                quoted(pit)
            ),
            Self::Congruence { pits, modulus, stones } => f.write_str(&broken_by(pits, *modulus, stones)),
            Self::Overplayed { distance, stretch, needed, most, chain } => write!(
                f,
                "at distance {distance}, the stones allow {} from {}, but the flow through {} needs {needed}",
                counted(*most, "play"),
                first_few(stretch.iter().map(String::as_str)),
                first_few(chain.iter().map(String::as_str))
            ),
        }
    }
}

/// The first simple reason that applies, if any does.
pub(super) fn find(shape: &Shape, board: &Board, limits: &Limits) -> Option<Loss> {
    let mut work_left = WORK_ON_GRADED_PARTS;
    overfull(shape, board).or_else(|| stuck(shape, board, limits)).or_else(|| {
        shape.parts().find_map(|part| {
            // A part lacks the edges that no walk can use, so its pits may have shorter walks than the whole shape shows.
            let board = board.within(part.pits());
            overfull(&part.shape, &board)
                .or_else(|| distance(&part.shape, &board))
                .or_else(|| congruence(&part.shape, &board, &mut work_left))
        })
    })
}

fn overfull(shape: &Shape, board: &Board) -> Option<Loss> {
    for (pit, stones) in board.stones().iter().enumerate() {
        if let Some(most) = shape.playable().longest_walk(pit)
            && *stones > most.into()
        {
            return Some(Loss::Overfull { pit: shape.name_of(pit).into(), most });
        }
    }
    None
}

/// Finds a pit that has stones but no play, and that no stone can reach. A pit whose walks cannot be listed
/// within the limits is skipped.
fn stuck(shape: &Shape, board: &Board, limits: &Limits) -> Option<Loss> {
    let occupied: Vec<usize> = (0..shape.pit_count()).filter(|&pit| !board.0[pit].is_zero()).collect();
    let can_gain_stones = reached_from(shape, &occupied);
    for pit in occupied.into_iter().filter(|&pit| !can_gain_stones[pit]) {
        let stones = saturating_u64(&board.0[pit]);
        let fits_a_shortest_walk = shape.playable().shortest_walk(pit) == Some(stones);
        if !fits_a_shortest_walk && walks_from(shape, pit, stones, limits).is_ok_and(|walks| walks.is_empty())
        {
            return Some(Loss::Stuck { pit: shape.name_of(pit).into() });
        }
    }
    None
}

/// For each vertex, whether a walk of at least one step leads to it from one of `starts`.
fn reached_from(shape: &Shape, starts: &[usize]) -> Vec<bool> {
    let mut is_reached = vec![false; shape.vertex_count()];
    let mut pending = starts.to_vec();
    while let Some(vertex) = pending.pop() {
        for next in shape.playable().after(vertex) {
            if !is_reached[next] {
                is_reached[next] = true;
                pending.push(next);
            }
        }
    }
    is_reached
}

/// Theorem 3.2, for a part in which every walk from a pit has the same length.
///
/// A walk that leaves the pits at distance `d` or beyond has `d` steps to go, and so takes `d` stones with it.
fn distance(part: &Shape, board: &Board) -> Option<Loss> {
    let playable = part.playable();
    if !playable.is_graded() {
        return None;
    }
    // One pit at each distance, and the stones in all of them.
    let mut by_distance = BTreeMap::<u64, (usize, BigUint)>::new();
    for pit in playable.pits() {
        let distance = playable.shortest_walk(pit)?;
        by_distance.entry(distance).or_insert((pit, BigUint::ZERO)).1 += &board.0[pit];
    }
    let mut beyond = BigUint::ZERO;
    for (distance, (pit, stones)) in by_distance.into_iter().rev() {
        beyond += stones;
        if !(&beyond % distance).is_zero() {
            let is_holder =
                |&pit: &usize| playable.shortest_walk(pit) >= Some(distance) && !board.0[pit].is_zero();
            let holders =
                (0..part.pit_count()).filter(is_holder).map(|pit| part.name_of(pit).into()).collect();
            return Some(Loss::Distance { distance, pit: part.name_of(pit).into(), stones: beyond, holders });
        }
    }
    None
}

/// Finds a broken congruence, among those of the smallest moduli. A graded part takes its work out of `work_left`.
fn congruence(part: &Shape, board: &Board, work_left: &mut u64) -> Option<Loss> {
    let is_graded = part.playable().is_graded();
    let work_per_modulus = Pieces::work_per_modulus(part);
    let most_moduli = if is_graded { *work_left / work_per_modulus } else { MODULI_BEFORE_A_SEARCH };
    if most_moduli == 0 || board.is_cleared() {
        return None;
    }
    let pieces = Pieces::of(part);
    for modulus in pieces.moduli().into_iter().take(saturating_usize(most_moduli)) {
        if is_graded {
            *work_left -= work_per_modulus;
        }
        for piece in pieces.for_modulus(modulus.power) {
            let stones: BigUint = piece.iter().map(|&pit| &board.0[pit]).sum();
            if remainder(&stones, modulus.power) != 0 {
                let pits = piece.iter().map(|&pit| part.name_of(pit).into()).collect();
                return Some(Loss::Congruence { pits, modulus: modulus.power, stones });
            }
        }
    }
    None
}
