//! Decides the board that each play leaves, so that a strategy can be tested.

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

use super::{BriefVerdict, Goal, brief_verdict_for};
use crate::error::{Error, Result};
use crate::game::{Board, MoveForm, Moves, moves};
use crate::limits::Limits;
use crate::shape::Shape;

/// The answer of [`outcomes()`].
#[derive(Debug, Clone)]
pub struct Outcomes {
    shape: Shape,
    moves: Moves,
    verdicts: Vec<BriefVerdict>,
}

impl Outcomes {
    /// The plays and the unplays.
    pub fn moves(&self) -> &Moves {
        &self.moves
    }

    /// For each of the [plays](Moves::plays) in order, the verdict on the board that it leaves.
    pub fn verdicts(&self) -> &[BriefVerdict] {
        &self.verdicts
    }
}

#[derive(Serialize)]
struct PlayForm<'a> {
    #[serde(flatten)]
    play: MoveForm<'a>,
    winning: bool,
    fewest_moves: Option<u64>,
}

impl Serialize for Outcomes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plays = self.moves.plays().iter().zip(&self.verdicts).map(|(play, verdict)| PlayForm {
            play: MoveForm::new(&self.shape, play.clone()),
            winning: verdict.is_winning(),
            fewest_moves: verdict.fewest_moves(),
        });
        self.moves.serialize_with(plays, serializer)
    }
}

/// The [`moves`] from a board, with whether each play leaves a winning board, and in how few moves that one wins.
///
/// ```
/// use sowing::solve::{Goal, outcomes};
/// use sowing::{Limits, Shape};
///
/// // Both pits can be played, but playing the far one first overfills the near one.
/// let found = outcomes(&Shape::family("path:2")?, &[1, 2].into(), None, Goal::Shortest, &Limits::default())?;
/// let fewest_moves = found.verdicts().iter().map(|verdict| verdict.fewest_moves());
/// assert_eq!(fewest_moves.collect::<Vec<_>>(), [Some(2), None]);
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// Fails as [`moves`] does, and as [`solve`](super::solve()) does on any of those boards.
pub fn outcomes(
    shape: &Shape,
    board: &Board,
    max_stones: Option<&BigUint>,
    goal: Goal,
    limits: &Limits,
) -> Result<Outcomes> {
    let limits = &limits.for_call();
    let moves = moves(shape, board, max_stones, limits)?;
    let verdicts = moves.plays().iter().map(|play| {
        let after_the_play = |error: Error| error.after(&format!("the play {}", play.walk().describe(shape)));
        brief_verdict_for(shape, play.board(), goal, limits).map_err(after_the_play)
    });
    Ok(Outcomes { shape: shape.clone(), verdicts: verdicts.collect::<Result<_>>()?, moves })
}
