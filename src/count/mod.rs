//! Counts winning boards without listing them: the paper's Question 2.
//!
//! Pits that reach no Ruma and edges that no walk can use are dropped, the rest is split into independent parts, and each part is
//! counted by the best [`Method`] that applies.
//!
//! ```
//! use sowing::{Limits, Scope, Shape, count};
//!
//! let grid = Shape::family("grid:5x5")?;
//! let counted = count::count(&grid, &Scope::all(), &count::Options::default(), &Limits::default())?;
//! assert_eq!(counted.boards(), &1_771_400_104u64.into());
//! assert_eq!(counted.methods(), [count::Method::Flows]);
//! # Ok::<(), sowing::Error>(())
//! ```

// Each of these modules builds on the ones above it.
mod totals;

mod by_pit;
mod joint;
mod part;

mod methods;

mod set;

mod options;

mod answer;

pub use self::answer::Count;
pub use self::by_pit::ByPit;
pub use self::joint::Joint;
pub use self::methods::Method;
pub(crate) use self::methods::method_names;
pub use self::options::Options;
pub use self::set::{Classes, WinningSet};
use crate::error::Result;
use crate::explore::Keep;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// Counts the winning boards in a scope, exactly. The cost depends on the [`Method`].
///
/// It needs no more memory than [`winning_boards`], and often far less, since it keeps no board that the options do not need.
///
/// # Errors
///
/// Fails as [`winning_boards`] does, and as [`WinningSet::to_count`] does for the extra numbers that the options ask
/// for. [`Method::Flows`] does apply here, unless the scope has conditions on pits or an option needs the boards.
/// [`Options::endless`] has errors of its own.
pub fn count(shape: &Shape, scope: &Scope, options: &Options, limits: &Limits) -> Result<Count> {
    if options.endless {
        return Count::of_starts(shape, scope, options, limits);
    }
    options.check_fits(shape)?;
    let group = options.group(shape, scope, limits)?;
    let keep = options.keep(group.as_ref());
    WinningSet::build(shape, scope, options.method, keep, limits)?.answer(options, group, limits)
}

/// The winning boards in a scope, as a set to count, test, restrict, sample and iterate over. Only
/// [`Options::method`] is read from the options, and [`Options::endless`] is refused.
///
/// ```
/// use sowing::{Limits, Scope, Shape, count};
///
/// let limits = Limits::default();
/// let boards = count::winning_boards(&Shape::family("wheel:5")?, &Scope::all(), &Default::default(), &limits)?;
/// let with_a_full_pit = boards.restrict(&Scope::all().pit(0, 5u32), &limits)?;
/// assert!(with_a_full_pit.count() < boards.count());
/// for board in with_a_full_pit.sample(7, &limits)?.take(3) {
///     assert!(boards.contains(&board, &limits)?);
/// }
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// - [`Error::Invalid`](crate::Error::Invalid) if the scope names a pit that the shape lacks, or has a condition
///   that no number of stones meets.
/// - [`Error::Infinite`](crate::Error::Infinite) if the game is infinite and the scope has no bound on stones.
/// - [`Error::NotApplicable`](crate::Error::NotApplicable) if the options name a method that does not apply to this
///   shape or scope. [`Method::Flows`] never applies here, because it keeps no boards.
/// - [`Error::Limit`](crate::Error::Limit) or [`Error::Cancelled`](crate::Error::Cancelled) if the work is stopped.
pub fn winning_boards(
    shape: &Shape,
    scope: &Scope,
    options: &Options,
    limits: &Limits,
) -> Result<WinningSet> {
    options.check_fits(shape)?;
    WinningSet::build(shape, scope, options.method, Keep::Boards, limits)
}

/// Draws from the winning boards in a scope, as [`WinningSet::sample`] does.
///
/// ```
/// use sowing::{Limits, Scope, Shape, count, solve};
///
/// let (grid, limits) = (Shape::family("grid:4x4")?, Limits::default());
/// for board in count::sample(&grid, &Scope::all(), 7, &limits)?.take(3) {
///     assert!(solve::solve(&grid, &board, &limits)?.is_some());
/// }
/// # Ok::<(), sowing::Error>(())
/// ```
///
/// # Errors
///
/// Fails as [`winning_boards`] does with the default options, or as [`WinningSet::sample`] does.
pub fn sample(
    shape: &Shape,
    scope: &Scope,
    seed: u64,
    limits: &Limits,
) -> Result<impl Iterator<Item = Board> + use<>> {
    winning_boards(shape, scope, &Options::default(), limits)?.sample(seed, limits)
}
