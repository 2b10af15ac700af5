//! Finds the last board in the game graph of a path or a cycle. That graph is a single line, so it needs no search.

use num_bigint::BigUint;

use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::Scope;
use crate::limits::Limits;
use crate::path;
use crate::shape::Chain;

/// The last winning board of a chain (a path or a cycle) that is within the bound on stones.
pub(crate) struct ChainEnd {
    /// The number of unplays from the empty board to this one, which is one less than the number of boards.
    pub(crate) step: u64,
    pub(crate) stones: BigUint,
    pub(crate) is_complete: bool,
}

impl ChainEnd {
    /// If the chain is a cycle, the scope must have a bound on stones.
    pub(crate) fn of(chain: &Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        if chain.wraps
            && let Some(bound) = &scope.max_stones
        {
            let orbit = Orbit::last_within(chain.pits.len(), bound, limits)?;
            return Ok(Self { step: orbit.step(), stones: orbit.total().clone(), is_complete: false });
        }
        // A path has one winning board for each total, until the first total whose board needs a longer path.
        let most = saturating_u64(&path::min_stones(chain.pits.len() as u64 + 1, limits)?) - 1;
        let step = most.min(scope.word_bound());
        Ok(Self { step, stones: step.into(), is_complete: step == most })
    }
}
