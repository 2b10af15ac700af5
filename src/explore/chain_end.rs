//! Where the game graph of a path or a cycle ends. It is a single line, which needs no search.

use num_bigint::BigUint;

use crate::big::saturating_u64;
use crate::cycle::Orbit;
use crate::error::Result;
use crate::game::Scope;
use crate::limits::Limits;
use crate::path;
use crate::shape::Chain;

/// The last board of a chain within a bound.
pub(crate) struct ChainEnd {
    /// Its step, which is one less than the number of boards.
    pub(crate) step: u64,
    pub(crate) stones: BigUint,
    pub(crate) is_complete: bool,
}

impl ChainEnd {
    /// A cycle needs a bound.
    pub(crate) fn of(chain: &Chain, scope: &Scope, limits: &Limits) -> Result<Self> {
        if chain.wraps
            && let Some(bound) = &scope.max_stones
        {
            let orbit = Orbit::last_within(chain.pits.len(), bound, limits)?;
            return Ok(Self { step: orbit.step(), stones: orbit.total().clone(), is_complete: false });
        }
        // A path has one board for each total below the first that needs another pit.
        let most = saturating_u64(&path::min_stones(chain.pits.len() as u64 + 1, limits)?) - 1;
        let step = most.min(scope.word_bound());
        Ok(Self { step, stones: step.into(), is_complete: step == most })
    }
}
