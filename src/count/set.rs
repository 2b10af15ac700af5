//! The winning boards of a whole shape as one object, put together from its independent parts.

use std::fmt;
use std::sync::Arc;

use hashbrown::HashMap;
use num_bigint::BigUint;
use num_traits::Zero;

use super::distribution::Distribution;
use super::methods::{self, Method};
use super::part::{Boards, Job};
use crate::big::product;
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::shape::Shape;

/// The winning boards within a scope, built once to answer many questions. See [`winning_boards`](super::winning_boards).
///
/// How they are stored depends on the [`Method`]. Clones share the store.
#[derive(Clone)]
pub struct WinningSet {
    pub(super) shape: Shape,
    scope: Scope,
    /// The bound that the parts were built for, which a restriction may have lowered since.
    built_bound: Option<BigUint>,
    /// The different parts. Copies of one part, like the spokes of a star, are built once.
    pub(super) kinds: Vec<Kind>,
    /// Each part's pits in the whole shape, and its kind.
    pub(super) parts: Arc<[(Vec<usize>, usize)]>,
    methods: Vec<Method>,
    pub(super) count: BigUint,
}

#[derive(Clone)]
pub(super) struct Kind {
    pub(super) boards: Arc<dyn Boards>,
    pub(super) method: Method,
    pub(super) count: BigUint,
    most_stones: Option<BigUint>,
}

impl Kind {
    pub(super) fn new(method: Method, boards: Arc<dyn Boards>, limits: &Limits) -> Result<Self> {
        Ok(Self { count: boards.count(limits)?, most_stones: boards.most_stones(), boards, method })
    }
}

impl WinningSet {
    /// `build` is given each different part, and its place among all the parts.
    pub(super) fn from_parts(
        shape: &Shape,
        scope: &Scope,
        keeps_boards: bool,
        limits: &Limits,
        mut build: impl FnMut(&Job, usize, &Limits) -> Result<Kind>,
    ) -> Result<Self> {
        scope.check(shape)?;
        let (mut kinds, mut parts, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let (mut bytes, mut meter, pins) = (0, limits.meter(), scope.pins_by_pit());
        for part in shape.parts() {
            let done = parts.len();
            bytes += 64 + size_of_val(part.pits());
            meter.spend(
                part.shape.footprint() as u64,
                bytes,
                progress!(done; "counted {done} independent parts"),
            )?;
            let job = Job {
                scope: scope_of(part.pits(), &pins, &scope.max_stones),
                shape: part.shape.clone(),
                keeps_boards,
                effort: u64::MAX,
            };
            // A part that is the whole shape has no copies, and its edges may be many.
            let is_whole = part.vertices.len() == shape.vertex_count();
            let edges: Vec<_> = job.shape.edges().filter(|_| !is_whole).collect();
            let kind =
                *known.entry((job.shape.pit_count(), edges, job.scope.pins.clone())).or_insert(kinds.len());
            if kind == kinds.len() {
                bytes += if is_whole { 0 } else { job.shape.footprint() };
                kinds.push(build(&job, done, &limits.less(bytes))?);
                bytes += kinds[kind].boards.footprint();
            }
            parts.push((part.pits().to_vec(), kind));
        }
        let (shape, scope, built_bound) = (shape.clone(), scope.clone(), scope.max_stones.clone());
        Self {
            shape,
            scope,
            built_bound,
            kinds,
            parts: parts.into(),
            methods: Vec::new(),
            count: BigUint::ZERO,
        }
        .counted(limits)
    }

    /// Uses one method for every part, or else the first that answers.
    pub(super) fn build(
        shape: &Shape,
        scope: &Scope,
        method: Option<Method>,
        keeps_boards: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let mut set = Self::from_parts(shape, scope, keeps_boards, limits, |job, _, limits| {
            method.map_or_else(
                || methods::by_any_but(None, job, limits),
                |method| methods::by_method(method, job, limits),
            )
        })?;
        if let (Some(method), []) = (method, &set.kinds[..]) {
            set.methods = vec![method];
        }
        Ok(set)
    }

    fn counted(mut self, limits: &Limits) -> Result<Self> {
        self.methods = self
            .kinds
            .iter()
            .map(|kind| kind.method)
            .chain(self.kinds.is_empty().then_some(Method::Formula))
            .collect();
        self.methods.sort_unstable();
        self.methods.dedup();
        let limits = &self.limits_left(limits);
        self.count = match self.tying_bound() {
            _ if self.wants_stones_in_a_dead_pit() => BigUint::ZERO,
            Some(bound) => {
                let is_long = |kind: &Kind| {
                    kind.boards.as_run().filter(|&length| length > Distribution::LONGEST_RUN_LISTED)
                };
                let others = self.distribution_of(|kind| is_long(kind).is_none(), limits)?;
                others.count_with_runs(self.each_part().filter_map(is_long), bound, limits)?
            }
            None => product(self.each_part().map(|kind| kind.count.clone()).collect(), limits)?,
        };
        Ok(self)
    }

    fn wants_stones_in_a_dead_pit(&self) -> bool {
        self.scope.pins.iter().any(|(pit, stones)| !self.shape.playable().is_live(*pit) && !stones.is_zero())
    }

    fn each_part(&self) -> impl Iterator<Item = &Kind> {
        self.parts.iter().map(|&(_, kind)| &self.kinds[kind])
    }

    /// The bound, if some choice of a board from each part may pass it.
    pub(super) fn tying_bound(&self) -> Option<&BigUint> {
        let parts_keep_it = self.parts.len() <= 1 && self.built_bound == self.scope.max_stones;
        self.scope.max_stones.as_ref().filter(|_| !parts_keep_it && !self.is_complete())
    }

    pub(super) fn limits_left(&self, limits: &Limits) -> Limits {
        limits.less(self.kinds.iter().map(|kind| kind.boards.footprint()).sum())
    }

    /// The numbers by stones of the parts that are wanted, taken together.
    fn distribution_of(&self, is_wanted: impl Fn(&Kind) -> bool, limits: &Limits) -> Result<Distribution> {
        let (mut factors, mut bytes) = (Vec::new(), 0);
        for kind in &self.kinds {
            let factor = if is_wanted(kind) {
                kind.boards.by_stones(&limits.less(bytes))?
            } else {
                Distribution::one()
            };
            bytes += factor.footprint();
            factors.push((factor, 0));
        }
        self.parts.iter().for_each(|&(_, kind)| factors[kind].1 += 1);
        Distribution::product(factors, self.scope.max_stones.as_ref(), &limits.less(bytes))
    }

    /// The shape that the boards are on.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The bound and the known pits that the boards keep to.
    pub fn scope(&self) -> &Scope {
        &self.scope
    }

    /// The number of boards.
    pub fn count(&self) -> &BigUint {
        &self.count
    }

    /// False if the bound on stones left out a winning board, whether or not it has the known pits.
    pub fn is_complete(&self) -> bool {
        let most: Option<BigUint> = self.each_part().map(|kind| kind.most_stones.as_ref()).sum();
        most.is_some_and(|most| self.scope.max_stones.as_ref().is_none_or(|bound| most <= *bound))
    }

    /// The methods that were used, each once.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// `(stones, boards)` for each total that has boards, in increasing order.
    pub fn by_stones(&self, limits: &Limits) -> Result<Vec<(BigUint, BigUint)>> {
        if self.count.is_zero() {
            return Ok(Vec::new());
        }
        Ok(self.distribution_of(|_| true, &self.limits_left(limits))?.0)
    }

    /// A board with the fewest stones, if there is any board.
    pub fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let empty = Some(Board::empty(&self.shape)).filter(|_| !self.count.is_zero());
        if self.scope.pins.is_empty() || empty.is_none() {
            return Ok(empty);
        }
        let of_kinds = self.kinds.iter().map(|kind| kind.boards.least(limits)).collect::<Result<Vec<_>>>()?;
        Ok(self
            .parts
            .iter()
            .fold(empty, |board, (pits, kind)| Some(board?.with(pits, of_kinds[*kind].clone()?.0))))
    }

    /// Whether a board is one of these. Only on a cycle can that take long.
    pub fn contains(&self, board: &Board, limits: &Limits) -> Result<bool> {
        board.check_fits(&self.shape)?;
        let is_stuck =
            |(pit, stones): (usize, &BigUint)| !stones.is_zero() && !self.shape.playable().is_live(pit);
        if !self.scope.contains(board) || board.0.iter().enumerate().any(is_stuck) {
            return Ok(false);
        }
        self.parts.iter().try_fold(true, |so_far, (pits, kind)| {
            Ok(so_far && self.kinds[*kind].boards.contains(&board.within(pits), limits)?)
        })
    }

    /// Those of the boards that are in another scope too, without a new search.
    pub fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Self> {
        let max_stones = self.scope.max_stones.iter().chain(&scope.max_stones).min().cloned();
        let both = Scope { max_stones, pins: [&self.scope.pins[..], &scope.pins[..]].concat() };
        both.check(&self.shape)?;
        let (mut kinds, mut parts, mut known) = (Vec::new(), Vec::new(), HashMap::new());
        let (pins, new_pins, limits) = (both.pins_by_pit(), scope.pins_by_pit(), self.limits_left(limits));
        for (pits, old) in self.parts.iter() {
            let within = scope_of(pits, &pins, &self.built_bound);
            let kind = *known.entry((*old, within.pins.clone())).or_insert(kinds.len());
            if kind == kinds.len() {
                let old = &self.kinds[*old];
                kinds.push(match pits.iter().any(|pit| new_pins.contains_key(pit)) {
                    true => Kind::new(old.method, old.boards.restrict(&within, &limits)?, &limits)?,
                    false => old.clone(),
                });
            }
            parts.push((pits.clone(), kind));
        }
        Self { scope: both.clone(), kinds, parts: parts.into(), ..self.clone() }.counted(&limits)
    }
}

fn scope_of(pits: &[usize], pins: &HashMap<usize, &BigUint>, bound: &Option<BigUint>) -> Scope {
    let within = |(place, pit)| Some((place, BigUint::clone(pins.get(pit)?)));
    Scope { max_stones: bound.clone(), pins: pits.iter().enumerate().filter_map(within).collect() }
}

impl fmt::Debug for WinningSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WinningSet")
            .field("count", &self.count)
            .field("methods", &self.methods)
            .finish_non_exhaustive()
    }
}
