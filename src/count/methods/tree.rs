//! In-trees, by one polynomial for each pit (the paper's Question 2).
//!
//! If `c` unplays reach a pit at depth `d`, it holds `(-c) mod (d+1)` stones and hands
//! `c - ceil(c/(d+1))` of them on, split in any way among its children. So if `F_v` counts the
//! boards of the subtree at `v` by `c`, its coefficient of `x^c` is that of `x^(c - ceil(c/(d+1)))`
//! in the product of its children's polynomials. At the Ruma, `c` is the total of stones.

use std::sync::Arc;

use indexmap::IndexSet;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::Rank;
use crate::big::falls_within;
use crate::count::distribution::Distribution;
use crate::count::part::{Boards, Job, Numbering};
use crate::count::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::{Limits, progress};
use crate::messages::quoted;
use crate::shape::Shape;

pub(super) fn rank(Job { shape, .. }: &Job) -> Result<Rank> {
    let Some(vertex) = shape.playable().branching() else { return Ok(Rank::Best) };
    let fault =
        if shape.is_ruma(vertex) { "is a Ruma with an edge out" } else { "has more than one edge out" };
    Err(Error::not_applicable(format!(
        "the tree method needs an in-tree, and {} {fault}",
        quoted(shape.name_of(vertex))
    )))
}

pub(super) fn build(job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
    Ok(Arc::new(TreeBoards::new(&job.shape, &job.scope, limits)?))
}

/// Subtrees that agree in all this have one polynomial. The Ruma's has depth 0.
#[derive(PartialEq, Eq, Hash)]
struct Kind {
    depth: usize,
    pin: Option<u64>,
    children: Vec<usize>,
}

struct Tree {
    shape: Shape,
    bound: usize,
    /// Children first, and the Ruma's last.
    kinds: IndexSet<Kind>,
    kind_of: Vec<usize>,
}

fn depth(shape: &Shape, pit: usize) -> usize {
    shape.playable().shortest_walk(pit).unwrap_or(0) as usize
}

fn stones_left(arrivals: usize, depth: usize) -> usize {
    arrivals.next_multiple_of(depth + 1) - arrivals
}

fn handed_on(arrivals: usize, depth: usize) -> usize {
    if depth == 0 { arrivals } else { arrivals - arrivals.div_ceil(depth + 1) }
}

impl Tree {
    fn new(shape: &Shape, scope: &Scope) -> Self {
        let (bound, pins) =
            (usize::try_from(scope.word_bound()).unwrap_or(usize::MAX), scope.word_pins(shape));
        let mut tree =
            Self { shape: shape.clone(), bound, kinds: IndexSet::new(), kind_of: vec![0; pins.len()] };
        for pit in shape.playable().pits().rev().map(Some).chain([None]) {
            let children = tree.children(pit).into_iter().map(|child| tree.kind_of[child]).collect();
            let kind = Kind {
                depth: pit.map_or(0, |pit| depth(shape, pit)),
                pin: pit.and_then(|pit| pins[pit]),
                children,
            };
            let (kind, _) = tree.kinds.insert_full(kind);
            pit.into_iter().for_each(|pit| tree.kind_of[pit] = kind);
        }
        tree
    }

    /// Those of a pit, or of the Ruma, in the order of their kinds.
    fn children(&self, pit: Option<usize>) -> Vec<usize> {
        let playable = self.shape.playable();
        let mut children: Vec<usize> = match pit {
            Some(pit) => playable.before(pit).collect(),
            None => playable.pits().filter(|&pit| depth(&self.shape, pit) == 1).collect(),
        };
        children.sort_by_key(|&child| self.kind_of[child]);
        children
    }

    /// The Ruma's polynomial. `keep` sees each kind's, and says what bytes it took to keep something of it.
    fn polynomial(&self, limits: &Limits, mut keep: impl FnMut(&Polynomial) -> usize) -> Result<Polynomial> {
        let mut last_use = vec![0; self.kinds.len()];
        for (parent, kind) in self.kinds.iter().enumerate() {
            kind.children.iter().for_each(|&child| last_use[child] = parent);
        }
        let (mut polynomials, mut bytes) = (Vec::<Polynomial>::new(), 0);
        for (number, kind) in self.kinds.iter().enumerate() {
            let factors: Vec<_> = kind.children.iter().map(|&child| &polynomials[child]).collect();
            let below = Polynomial::product(&factors, self.bound, &limits.less(bytes))?;
            for &child in kind.children.iter().filter(|&&child| last_use[child] == number) {
                bytes -= std::mem::take(&mut polynomials[child]).footprint();
            }
            let polynomial = self.through_pit(below, kind, &limits.less(bytes))?;
            bytes += polynomial.footprint() + keep(&polynomial);
            polynomials.push(polynomial);
        }
        Ok(polynomials.pop().unwrap_or_default())
    }

    fn through_pit(
        &self,
        below: Polynomial,
        &Kind { depth, pin, .. }: &Kind,
        limits: &Limits,
    ) -> Result<Polynomial> {
        if depth == 0 {
            return Ok(below);
        }
        let (terms, bytes) = (below.coefficients().len(), below.footprint());
        let (mut coefficients, mut meter) = (Vec::new(), limits.meter());
        let counted = progress!(depth; "counted the subtrees down to depth {depth}");
        limits.poll(2 * bytes + bytes / depth, counted)?;
        coefficients.reserve_exact((terms + terms / depth + 1).min(self.bound.saturating_add(1)));
        for arrivals in 0..=self.bound {
            let Some(ways) = below.coefficients().get(handed_on(arrivals, depth)) else { break };
            let matches = pin.is_none_or(|stones| stones == stones_left(arrivals, depth) as u64);
            meter.spend(16 + ways.bits() / 64, 0, counted)?;
            coefficients.push(if matches { ways.clone() } else { BigUint::ZERO });
        }
        Ok(Polynomial::new(coefficients))
    }

    /// A board with this total. `share_out` gets a kind, its arrivals and its tag, and gives each child's.
    fn board<Tag>(
        &self,
        total: usize,
        tag: Tag,
        mut share_out: impl FnMut(usize, usize, Tag) -> Option<Vec<(usize, Tag)>>,
    ) -> Option<Board> {
        let (mut board, mut pending) = (Board::empty(&self.shape), vec![(None, (total, tag))]);
        while let Some((pit, (arrivals, tag))) = pending.pop() {
            let kind = pit.map_or(self.kinds.len() - 1, |pit: usize| self.kind_of[pit]);
            let depth = self.kinds[kind].depth;
            pit.into_iter().for_each(|pit| board.0[pit] = stones_left(arrivals, depth).into());
            pending.extend(self.children(pit).into_iter().map(Some).zip(share_out(
                kind,
                handed_on(arrivals, depth),
                tag,
            )?));
        }
        Some(board)
    }

    /// The arrivals at the Ruma, given how to get a pit's from those that it hands on.
    fn arrivals(&self, of_pit: impl Fn(usize, &BigUint) -> Option<BigUint>) -> Option<BigUint> {
        let (playable, mut handed_on) =
            (self.shape.playable(), vec![BigUint::ZERO; self.shape.pit_count() + 1]);
        for pit in playable.pits().rev() {
            let arrivals = of_pit(pit, &handed_on[pit])?;
            handed_on[playable.only_step(pit)?.min(self.shape.pit_count())] += arrivals;
        }
        handed_on.pop()
    }
}

struct TreeBoards {
    tree: Tree,
    by_stones: Polynomial,
    /// If pits are known, each kind's possible arrivals as the bits of a number.
    supports: Vec<BigUint>,
}

impl TreeBoards {
    fn new(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Self> {
        let (tree, mut supports) = (Tree::new(shape, scope), Vec::new());
        let by_stones = tree.polynomial(limits, |polynomial| {
            if scope.pins.is_empty() {
                return 0;
            }
            supports.push(polynomial.support());
            polynomial.coefficients().len() / 8
        })?;
        Ok(Self { tree, by_stones, supports })
    }

    /// Splits unplays among a kind's children so that each gets a number that it can take.
    fn share_out(
        &self,
        kind: usize,
        mut arrivals: usize,
        mut spend: impl FnMut(u64) -> Option<()>,
    ) -> Option<Vec<(usize, ())>> {
        let (children, most) = (&self.tree.kinds[kind].children, arrivals);
        let shares = |position: usize| {
            (0..=most).filter(move |&share| self.supports[children[position]].bit(share as u64))
        };
        // Bit `k` of entry `i` says whether the first `i` children can take `k` between them.
        let mut sums = vec![BigUint::from(1u32)];
        for position in 0..children.len().saturating_sub(1) {
            let add = |reached, share| spend(most as u64 / 16).map(|()| reached | (&sums[position] << share));
            sums.push(shares(position).try_fold(BigUint::ZERO, add)?);
        }
        let mut found = vec![(0, ()); children.len()];
        for position in (0..children.len()).rev() {
            found[position].0 = shares(position)
                .find(|&share| share <= arrivals && sums[position].bit((arrivals - share) as u64))?;
            arrivals -= found[position].0;
        }
        Some(found)
    }
}

impl Boards for TreeBoards {
    fn count(&self, _: &Limits) -> Result<BigUint> {
        Ok(self.by_stones.sum())
    }

    fn by_stones(&self, limits: &Limits) -> Result<Distribution> {
        Distribution::of(&self.by_stones, limits)
    }

    fn least(&self, limits: &Limits) -> Result<Option<Board>> {
        let Some((total, _)) = self.by_stones.terms().next() else { return Ok(None) };
        if total == 0 {
            return Ok(Some(Board::empty(&self.tree.shape)));
        }
        let (mut meter, mut stopped) = (limits.meter(), Ok(()));
        let board = self.tree.board(total, (), |kind, arrivals, ()| {
            self.share_out(kind, arrivals, |work| {
                stopped = meter.spend(work, 0, || format!("the least board has {total} stones"));
                stopped.as_ref().ok().copied()
            })
        });
        stopped.map(|()| board)
    }

    fn most_stones(&self) -> Option<BigUint> {
        self.tree.arrivals(|pit, handed_on| Some(handed_on + handed_on / depth(&self.tree.shape, pit) + 1u32))
    }

    fn footprint(&self) -> usize {
        self.by_stones.footprint() + self.supports.iter().map(crate::big::footprint).sum::<usize>()
    }

    /// From the leaves up, `h` unplays handed on and `b` stones mean `h + (h + b)/d` arrivals.
    fn contains(&self, board: &Board, _: &Limits) -> Result<bool> {
        let of_pit = |pit: usize, handed_on: &BigUint| {
            let depth = BigUint::from(depth(&self.tree.shape, pit));
            let (fills, rest) = (handed_on + &board.0[pit]).div_rem(&depth);
            (rest.is_zero() && board.0[pit] <= depth).then(|| handed_on + fills)
        };
        Ok(self.tree.arrivals(of_pit).is_some())
    }

    fn restrict(&self, scope: &Scope, limits: &Limits) -> Result<Arc<dyn Boards>> {
        Ok(Arc::new(Self::new(&self.tree.shape, scope, limits)?))
    }

    fn numbering(self: Arc<Self>, _: bool, limits: &Limits) -> Result<Numbering> {
        let (mut polynomials, mut bytes) = (Vec::new(), 0);
        self.tree.polynomial(limits, |polynomial| {
            polynomials.push(polynomial.clone());
            bytes += polynomial.footprint();
            polynomial.footprint()
        })?;
        // For each kind and each of its children, the product of the children after that one.
        let mut later_products = Vec::new();
        for kind in &self.tree.kinds {
            let mut products = vec![Polynomial::product(&[], 0, limits)?];
            for &child in kind.children.iter().skip(1).rev() {
                let factors = [&polynomials[child], &products[products.len() - 1]];
                products.push(Polynomial::product(&factors, self.tree.bound, &limits.less(bytes))?);
                bytes += products[products.len() - 1].footprint();
            }
            products.reverse();
            later_products.push(products);
        }
        let by_stones = self.by_stones(&limits.less(bytes))?;
        let totals: Vec<usize> = self.by_stones.terms().map(|(total, _)| total).collect();
        let locate = by_stones.into_locator();
        Ok(Box::new(move |rank| {
            let (layer, rank) = locate(rank)?;
            self.tree.board(totals[layer], rank, |kind, mut arrivals, mut rank| {
                let share = |(&child, later): (&usize, &Polynomial)| {
                    let (own, later) = (polynomials[child].coefficients(), later.coefficients());
                    let mut shares = (arrivals + 1).saturating_sub(later.len())..own.len().min(arrivals + 1);
                    let share = shares
                        .find(|&share| falls_within(&mut rank, &(&own[share] * &later[arrivals - share])))?;
                    let own_rank;
                    ((rank, own_rank), arrivals) = (rank.div_rem(&own[share]), arrivals - share);
                    Some((share, own_rank))
                };
                self.tree.kinds[kind].children.iter().zip(&later_products[kind]).map(share).collect()
            })
        }))
    }
}
