//! What a reconstruction found, or why there is nothing to find.

use std::fmt;
use std::ops::RangeInclusive;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use crate::path::{Condition, bins};
use crate::serialize::{Decimal, LazyList, object};

const LONGEST_SERIALISED: usize = 100_000;

/// The answer of [`reconstruct`](super::reconstruct).
#[derive(Debug, Clone)]
pub struct Reconstruction {
    solutions: Vec<BigUint>,
    is_least_proven: bool,
    obstacle: Option<Obstacle>,
    /// How many solutions were asked for.
    pub(super) wanted: usize,
    pub(super) farthest_bin: usize,
}

impl Reconstruction {
    /// Totals of boards with the given bins, in increasing order. Empty exactly when there is none.
    ///
    /// If [`is_least_proven`](Self::is_least_proven), no total is skipped, but a search that met
    /// its limit may have fewer than were asked for.
    pub fn solutions(&self) -> &[BigUint] {
        &self.solutions
    }

    /// Whether the first solution is proved to be the least.
    pub fn is_least_proven(&self) -> bool {
        self.is_least_proven
    }

    /// Whether the solutions are proved to be the first ones, and are as many as were asked for or all that there are.
    pub fn are_solutions_proven(&self) -> bool {
        self.obstacle.is_some() || (self.is_least_proven && self.solutions.len() == self.wanted)
    }

    /// The bins of the first solution, and whether they are its whole board.
    ///
    /// The list always reaches the farthest given bin. It stops there if the board is longer than both that bin and
    /// `longest`.
    pub fn board(&self, longest: usize) -> Option<(Vec<u64>, bool)> {
        let stones = self.solutions.first()?;
        let farthest = self.farthest_bin;
        // A board of `n` stones has at least `sqrt(n)` bins, so a large total shows at once that it is too long.
        let wanted = if *stones < BigUint::from(longest).pow(2) { longest.max(farthest) } else { farthest };
        let mut bins: Vec<u64> = bins(stones).take(wanted.saturating_add(1)).collect();
        let is_whole = bins.len() <= wanted;
        bins.resize(if is_whole { bins.len().max(farthest) } else { farthest }, 0);
        Some((bins, is_whole))
    }

    /// Why there is no such board, if there is none.
    pub fn obstacle(&self) -> Option<&Obstacle> {
        self.obstacle.as_ref()
    }

    pub(super) fn unproven(solutions: Vec<BigUint>) -> Self {
        Self { solutions, is_least_proven: false, obstacle: None, wanted: 1, farthest_bin: 0 }
    }

    pub(super) fn least(solutions: Vec<BigUint>) -> Self {
        Self { is_least_proven: true, ..Self::unproven(solutions) }
    }

    pub(super) fn impossible(obstacle: Obstacle) -> Self {
        Self { obstacle: Some(obstacle), ..Self::unproven(Vec::new()) }
    }
}

impl Serialize for Reconstruction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (board, is_whole) = self.board(LONGEST_SERIALISED).unzip();
        let broken =
            if let Some(Obstacle::Broken { condition }) = self.obstacle { Some(condition) } else { None };
        object!(serializer, {
            "feasible" => self.obstacle.is_none(),
            "stones" => self.solutions.first().map(Decimal),
            "least_proven" => self.is_least_proven,
            "solutions" => LazyList(|| self.solutions.iter().map(Decimal)),
            "solutions_proven" => self.are_solutions_proven(),
            "reason" => self.obstacle.as_ref().map(Obstacle::to_string),
            "broken" => broken,
            "board_complete" => is_whole,
            "board" => board,
        })
    }
}

/// A proof that no winning board has the given bins.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// This bin is given more stones than its number.
    #[non_exhaustive]
    Overfull {
        /// The bin, numbered from 1.
        bin: u64,
    },
    /// The given bins break this condition of Theorem 4.5.
    #[non_exhaustive]
    Broken {
        /// The condition.
        condition: Condition,
    },
    /// Every way to fill in the rest of these bins was tried, and each breaks a condition.
    #[non_exhaustive]
    Exhausted {
        /// The bins, numbered from 1.
        bins: RangeInclusive<u64>,
    },
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overfull { bin } => write!(f, "bin {bin} (β{}) never holds more than {bin}", bin + 1),
            Self::Broken { condition } => {
                let (first, last) = condition.bins().into_inner();
                write!(f, "bins {first} to {last} break {condition} of Theorem 4.5, where m_i is bin i-1")
            }
            Self::Exhausted { bins } => {
                write!(
                    f,
                    "no way to fill in bins {} to {} meets the conditions of Theorem 4.5",
                    bins.start(),
                    bins.end()
                )
            }
        }
    }
}
