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
mod formula;
mod polynomial;
mod sample;
mod tree;

use std::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

use self::distribution::Distribution;
use self::polynomial::Polynomial;
pub use self::sample::sample;
use crate::big::{footprint, product};
use crate::diagram::Diagram;
use crate::error::Result;
use crate::explore::census;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::{Part, Shape};

/// A way to count the boards of one independent part.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The closed formulas, for a path or a cycle with one Ruma.
    Formula,
    /// One polynomial for each pit, for an in-tree whose Rumas are sinks.
    Tree,
    /// A decision diagram, for any acyclic shape.
    Diagram,
    /// Visiting every board, for any shape.
    Explore,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Formula => "formula",
            Self::Tree => "tree",
            Self::Diagram => "diagram",
            Self::Explore => "explore",
        })
    }
}

/// How to [`count`], and how much to find out.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    method: Option<Method>,
    by_stones: bool,
}

impl Options {
    /// Uses this method for every part, or fails with [`Error::NotApplicable`](crate::Error::NotApplicable).
    pub fn method(mut self, method: Method) -> Self {
        self.method = Some(method);
        self
    }

    /// Whether to find [`Count::by_stones`] too.
    pub fn by_stones(mut self, wanted: bool) -> Self {
        self.by_stones = wanted;
        self
    }
}

/// The answer of [`count`].
#[derive(Debug, Clone)]
pub struct Count {
    boards: BigUint,
    is_complete: bool,
    methods: Vec<Method>,
    by_stones: Option<Distribution>,
    least: Option<Board>,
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
        self.by_stones.as_ref().map(|distribution| distribution.0.as_slice())
    }

    /// A board in the scope with the fewest stones, if there is any.
    pub fn least(&self) -> Option<&Board> {
        self.least.as_ref()
    }
}

/// What a method finds for one part.
struct Tally {
    boards: BigUint,
    /// The most stones on any winning board, whatever pits are known. `None` stands for more than the bound.
    most_stones: Option<BigUint>,
    by_stones: Option<Distribution>,
    least: Option<Board>,
}

/// Counts the winning boards in a scope, exactly. The cost depends on the [`Method`].
pub fn count(shape: &Shape, scope: &Scope, options: &Options, limits: &Limits) -> Result<Count> {
    scope.check(shape)?;
    let bound = scope.max_stones.as_ref();
    let mut parts = shape.parts().peekable();
    let first = parts.next();
    // A bound ties the parts together, through their distributions.
    let needs_totals = options.by_stones || (bound.is_some() && parts.peek().is_some());
    let (mut methods, mut counts, mut factors, mut bytes) = (Vec::new(), Vec::new(), Vec::new(), 0);
    let (mut most_stones, mut least) = (Some(BigUint::ZERO), Some(Board::empty(shape)));
    for part in first.into_iter().chain(parts) {
        limits.check(bytes, || format!("counted {} independent parts", counts.len()))?;
        let method = options.method.unwrap_or_else(|| best_method(&part.shape));
        let tally =
            count_part(&part.shape, &scope_of(&part, scope), method, needs_totals, &limits.less(bytes))?;
        most_stones = most_stones.zip(tally.most_stones).map(|(so_far, more)| so_far + more);
        least = least.zip(tally.least).map(|(whole, within)| whole.with(part.pits(), within.0));
        bytes += footprint(&tally.boards);
        if let Some(factor) = tally.by_stones.filter(|_| needs_totals) {
            bytes += factor.footprint();
            factors.push(factor);
        }
        counts.push(tally.boards);
        methods.push(method);
    }

    let is_complete = most_stones.is_some_and(|most| bound.is_none_or(|bound| most <= *bound));
    let least = least.filter(|board| scope.contains(board));
    let mut by_stones = needs_totals.then(|| Distribution::product(factors, bound, limits)).transpose()?;
    let mut boards = match &by_stones {
        Some(distribution) => distribution.0.iter().map(|(_, boards)| boards).sum(),
        None => product(counts),
    };
    // This is where stones asked of a pit that reaches no Ruma take effect.
    if least.is_none() {
        (boards, by_stones) = (BigUint::zero(), Some(Distribution(Vec::new())));
    }
    methods.sort_unstable();
    methods.dedup();
    if methods.is_empty() {
        methods.push(options.method.unwrap_or(Method::Formula));
    }
    Ok(Count { boards, is_complete, methods, by_stones: by_stones.filter(|_| options.by_stones), least })
}

fn best_method(part: &Shape) -> Method {
    if part.as_chain().is_some() {
        Method::Formula
    } else if tree::check_applies(part).is_ok() {
        Method::Tree
    } else if Diagram::check_applies(part).is_ok() {
        Method::Diagram
    } else {
        Method::Explore
    }
}

fn scope_of(part: &Part, whole: &Scope) -> Scope {
    let within =
        |(pit, stones): &(usize, BigUint)| Some((part.pits().binary_search(pit).ok()?, stones.clone()));
    Scope { max_stones: whole.max_stones.clone(), pins: whole.pins.iter().filter_map(within).collect() }
}

fn count_part(
    part: &Shape,
    scope: &Scope,
    method: Method,
    by_stones: bool,
    limits: &Limits,
) -> Result<Tally> {
    match method {
        Method::Formula => formula::count(part, scope, by_stones, limits),
        Method::Tree => tree::count(part, scope, limits),
        Method::Diagram => {
            let diagram = Diagram::build(part, scope, limits)?;
            let boards = diagram.weigh(0, limits)?;
            let bits = Polynomial::bits_for(&boards);
            let packed = by_stones.then(|| diagram.weigh(bits, limits)).transpose()?;
            let by_stones = packed.map(|packed| Polynomial::unpack(&packed, bits).into());
            Ok(Tally {
                boards,
                most_stones: diagram.most_stones.map(Into::into),
                by_stones,
                least: diagram.least_board(),
            })
        }
        Method::Explore => {
            let census = census(part, scope, limits)?;
            let by_stones: Vec<_> =
                census.by_stones.iter().map(|&(stones, boards)| (stones.into(), boards.into())).collect();
            Ok(Tally {
                boards: by_stones.iter().map(|(_, boards)| boards).sum(),
                most_stones: census.is_complete.then(|| census.last_total.into()),
                by_stones: Some(Distribution(by_stones)),
                least: census.least,
            })
        }
    }
}
