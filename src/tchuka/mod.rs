//! Tchuka Ruma, the game that the paper's Example 5.4 simplifies.
//!
//! The rules are those of Campbell and Chavey, "Tchuka Ruma Solitaire" (UMAP Journal 16, 1995). The pits and one
//! Ruma form a cycle. A turn lifts the stones of any occupied pit and sows them round the cycle, one on each vertex,
//! the Ruma and the emptied pit included. If the last stone falls in the Ruma, the turn ends. If it falls in an
//! occupied pit, that pit is lifted and the turn goes on. If it falls in an empty pit, the game is lost. The game is
//! won when the board is empty.
//!
//! Boards list the pit nearest the Ruma first, and sowing runs towards the Ruma.
//!
//! ```
//! let win = sowing::tchuka::solve(&[2, 2, 2, 2].into(), &Default::default())?;
//! let pits: Vec<usize> = win.iter().flatten().map(|turn| turn.pit()).collect();
//! assert_eq!(pits, [2, 1, 2, 1, 3, 1]);
//! # Ok::<(), sowing::Error>(())
//! ```

mod descent;
mod losers;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use serde::{Serialize, Serializer};

pub use losers::losers;

use crate::big::saturating_u64;
use crate::error::Result;
use crate::game::Board;
use crate::limits::{HeapSize, Limits, Meter, Progress, Set, progress};
use crate::serialize::object;

/// One turn of a win.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Turn {
    pit: usize,
    board: Board,
}

impl Turn {
    /// The pit that is lifted first, from 1.
    pub fn pit(&self) -> usize {
        self.pit
    }

    /// The board once a last stone has fallen in the Ruma.
    pub fn board(&self) -> &Board {
        &self.board
    }
}

impl HeapSize for Turn {
    fn heap_bytes(&self) -> usize {
        self.board.heap_bytes()
    }
}

impl Serialize for Turn {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, { "pit" => self.pit, "board" => self.board })
    }
}

/// Finds the win whose list of chosen pits is lexicographically first, or `None` if the board cannot be won.
///
/// The search is depth-first, and remembers each board that it has shown to lose.
///
/// # Errors
///
/// [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if `limits` stop the work.
pub fn solve(board: &Board, limits: &Limits) -> Result<Option<Vec<Turn>>> {
    let limits = limits.for_call();
    let mut meter = limits.meter();
    let mut turns = limits.hold(Vec::<Turn>::new());
    let mut lost = limits.hold(Set::default());
    // This counts from 0 and `Turn::pit` from 1. So when a turn is undone, its `pit` is the next one to try.
    let mut next_pit = 0;
    loop {
        let current = turns.last().map_or(board, Turn::board);
        if next_pit == 0 && current.is_cleared() {
            return Ok(Some(turns.into_inner()));
        }
        if next_pit == current.0.len() {
            let Some(dead_end) = turns.pop() else { return Ok(None) };
            next_pit = dead_end.pit;
            lost.insert(dead_end.board);
            continue;
        }
        let ruled_out = lost.len();
        let after =
            take_turn(current, next_pit, &mut meter, progress!(ruled_out; "ruled out {ruled_out} boards"))?;
        next_pit += 1;
        if let Some(board) = after.filter(|board| !lost.contains(board)) {
            turns.push(Turn { pit: next_pit, board });
            next_pit = 0;
        }
    }
}

/// The board after a turn that starts at this pit, from 0, unless the pit is empty or the turn loses.
fn take_turn(
    board: &Board,
    mut pit: usize,
    meter: &mut Meter,
    progress: impl Fn() -> Progress,
) -> Result<Option<Board>> {
    if board.0[pit].is_zero() {
        return Ok(None);
    }
    let work = board.bytes() as u64;
    let mut pits = board.0.clone();
    let vertices = pits.len() + 1;
    loop {
        meter.tick(work, &progress)?;
        let (laps, rest) = std::mem::take(&mut pits[pit]).div_rem(&BigUint::from(vertices));
        let rest = saturating_u64(&rest) as usize;
        for (other, stones) in pits.iter_mut().enumerate() {
            *stones += &laps;
            *stones += u32::from((1..=rest).contains(&((pit + vertices - other) % vertices)));
        }
        pit = (pit + vertices - rest) % vertices;
        match pits.get(pit) {
            None => return Ok(Some(Board(pits))),
            Some(stones) if stones.is_one() => return Ok(None),
            Some(_) => {}
        }
    }
}
