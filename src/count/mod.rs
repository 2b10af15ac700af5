//! Counts winning boards without listing them: the paper's Questions 2 and 3.
//!
//! Pits that reach no Ruma are dropped, the rest is split into independent parts, and each part is
//! counted by the best [`Method`] that applies.
//!
//! ```
//! use sowing::{Limits, Scope, Shape, count};
//!
//! let grid = Shape::family("grid:5x5")?;
//! let counted = count::count(&grid, &Scope::all(), &count::Options::default(), &Limits::default())?;
//! assert_eq!(counted.boards(), &1_771_400_104u64.into());
//! assert_eq!(counted.methods(), [count::Method::Diagram]);
//! # Ok::<(), sowing::Error>(())
//! ```

mod distribution;
mod methods;
mod numbering;
mod part;
mod polynomial;
mod set;
mod verify;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

pub use self::methods::Method;
pub use self::set::WinningSet;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::json::{Decimal, Pits, Sequence, object};
use crate::limits::Limits;
use crate::shape::Shape;

/// How to [`count`], and how much to find out.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    method: Option<Method>,
    by_stones: bool,
    pub(crate) verify: bool,
}

impl Options {
    /// Uses this method for every part, or fails with [`Error::NotApplicable`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Whether to find [`Count::by_stones`] too.
    pub fn by_stones(mut self, wanted: bool) -> Self {
        self.by_stones = wanted;
        self
    }

    /// Whether to count again by another method, as [`WinningSet::verify`] does. See [`Count::confirmed_by`].
    pub fn verify(mut self, wanted: bool) -> Self {
        self.verify = wanted;
        self
    }
}

/// The answer of [`count`].
#[derive(Debug, Clone)]
pub struct Count {
    pub(crate) shape: Shape,
    pub(crate) scope: Scope,
    boards: BigUint,
    is_complete: bool,
    methods: Vec<Method>,
    by_stones: Option<Vec<(BigUint, BigUint)>>,
    least: Option<Board>,
    /// If a second count was asked for, the methods that confirmed the first, or why none did.
    check: Option<Result<Vec<Method>, String>>,
}

impl Count {
    /// The number of winning boards in the scope.
    pub fn boards(&self) -> &BigUint {
        &self.boards
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The methods that were used, each once.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// If asked for, `(stones, boards)` for each total that has boards, in increasing order.
    pub fn by_stones(&self) -> Option<&[(BigUint, BigUint)]> {
        self.by_stones.as_deref()
    }

    /// The same count without its numbers by stones.
    pub fn without_totals(&self) -> Self {
        let Self { shape, scope, boards, methods, least, check, .. } = self;
        let (shape, scope, boards, methods) = (shape.clone(), scope.clone(), boards.clone(), methods.clone());
        Self {
            shape,
            scope,
            boards,
            methods,
            least: least.clone(),
            check: check.clone(),
            by_stones: None,
            ..*self
        }
    }

    /// A board in the scope with the fewest stones, if there is any.
    pub fn least(&self) -> Option<&Board> {
        self.least.as_ref()
    }

    /// If [`Options::verify`] asked for it, the other methods that gave the same count. None may have finished.
    pub fn confirmed_by(&self) -> Option<&[Method]> {
        self.check.as_ref().map(|check| check.as_deref().unwrap_or_default())
    }

    /// If a second count was asked for and no method finished one, the reason.
    pub fn why_unconfirmed(&self) -> Option<&str> {
        self.check.as_ref()?.as_ref().err().map(String::as_str)
    }
}

impl Serialize for Count {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pairs =
            || self.by_stones.iter().flatten().map(|(stones, boards)| [Decimal(stones), Decimal(boards)]);
        object!(serializer, {
            "boards" => Decimal(&self.boards),
            "complete" => self.is_complete,
            "method" => method_names(&self.methods),
            "confirmed_by" if self.check.is_some() => self.confirmed_by(),
            "least" if !self.scope.pins.is_empty() => self.least,
            "least_stones" if !self.scope.pins.is_empty() => self.least.as_ref().map(|board| Decimal(board.total())),
            "pits" => Pits(&self.shape),
            "by_stones" if self.by_stones.is_some() => Sequence(pairs),
        })
    }
}

impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// `diagram`, or `formula+tree` where the parts differ.
pub(crate) fn method_names(methods: &[Method]) -> String {
    methods.iter().map(|method| method.name()).collect::<Vec<_>>().join("+")
}

impl WinningSet {
    /// What [`count`] would say of these boards. The method in `options` plays no part.
    pub fn to_count(&self, options: &Options, limits: &Limits) -> Result<Count> {
        let (by_stones, least) =
            (options.by_stones.then(|| self.by_stones(limits)).transpose()?, self.least(limits)?);
        let check = match options.verify.then(|| self.verify(limits)) {
            Some(Err(error @ (Error::Limit { .. } | Error::NotApplicable { .. }))) => {
                Some(Err(error.to_string()))
            }
            outcome => outcome.transpose()?.map(Ok),
        };
        Ok(Count {
            shape: self.shape.clone(),
            boards: self.count.clone(),
            is_complete: self.is_complete(),
            methods: self.methods().to_vec(),
            by_stones,
            least,
            scope: self.scope().clone(),
            check,
        })
    }
}

/// Counts the winning boards in a scope, exactly. The cost depends on the [`Method`].
///
/// It needs no more memory than [`winning_boards`], and often far less, since it keeps no board that it can let go.
pub fn count(shape: &Shape, scope: &Scope, options: &Options, limits: &Limits) -> Result<Count> {
    WinningSet::build(shape, scope, options.method, false, limits)?.to_count(options, limits)
}

/// The winning boards in a scope, as a set to count, test, restrict, sample and iterate over. Of the options, it takes the method.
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
pub fn winning_boards(
    shape: &Shape,
    scope: &Scope,
    options: &Options,
    limits: &Limits,
) -> Result<WinningSet> {
    WinningSet::build(shape, scope, options.method, true, limits)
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
pub fn sample(
    shape: &Shape,
    scope: &Scope,
    seed: u64,
    limits: &Limits,
) -> Result<impl Iterator<Item = Board> + use<>> {
    winning_boards(shape, scope, &Options::default(), limits)?.sample(seed, limits)
}
