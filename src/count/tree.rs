//! In-trees, by one polynomial for each pit (the paper's Question 2).
//!
//! If `c` unplays reach a pit at depth `d`, it holds `(-c) mod (d+1)` stones and hands
//! `c - ceil(c/(d+1))` of them on, split in any way among its children. So if `F_v` counts the
//! boards of the subtree at `v` by `c`, its coefficient of `x^c` is that of `x^(c - ceil(c/(d+1)))`
//! in the product of its children's polynomials. At the Ruma, `c` is the total of stones.

use indexmap::IndexSet;
use num_bigint::BigUint;
use num_traits::One;

use super::Tally;
use super::polynomial::Polynomial;
use crate::error::{Error, Result};
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::messages::quoted;
use crate::shape::Shape;

pub(super) fn check_applies(shape: &Shape) -> Result<()> {
    let Some(vertex) = shape.playable().branching() else { return Ok(()) };
    let fault =
        if shape.is_ruma(vertex) { "is a Ruma with an edge out" } else { "has more than one edge out" };
    Err(Error::NotApplicable {
        reason: format!("the tree method needs an in-tree, and {} {fault}", quoted(shape.name_of(vertex))),
    })
}

/// Subtrees that agree in all this have one polynomial.
#[derive(PartialEq, Eq, Hash)]
struct Kind {
    depth: usize,
    pin: Option<u64>,
    children: Vec<usize>,
}

struct Forest<'a> {
    shape: &'a Shape,
    kind_of: Vec<usize>,
    polynomials: Vec<Polynomial>,
}

pub(super) fn count(shape: &Shape, scope: &Scope, limits: &Limits) -> Result<Tally> {
    check_applies(shape)?;
    let playable = shape.playable();
    let bound = usize::try_from(scope.word_bound()).unwrap_or(usize::MAX);
    let pins = scope.word_pins(shape);
    let mut forest = Forest { shape, kind_of: vec![0; shape.pit_count()], polynomials: Vec::new() };
    let (mut kinds, mut bytes) = (IndexSet::new(), 0);
    // The most unplays that can reach each pit, whatever the scope.
    let mut most = vec![0u64; shape.pit_count()];
    for pit in playable.pits().rev() {
        let depth = forest.depth(pit);
        let handed_on = playable.before(pit).fold(0u64, |sum, child| sum.saturating_add(most[child]));
        most[pit] = handed_on.saturating_add(handed_on / depth as u64 + 1);

        let mut children: Vec<usize> = playable.before(pit).map(|child| forest.kind_of[child]).collect();
        children.sort_unstable();
        let (kind, is_new) = kinds.insert_full(Kind { depth, pin: pins[pit], children });
        forest.kind_of[pit] = kind;
        if is_new {
            let factors: Vec<_> =
                kinds[kind].children.iter().map(|&child| &forest.polynomials[child]).collect();
            let below = Polynomial::product(&factors, bound, &limits.less(bytes))?;
            let polynomial = through_pit(&below, depth, pins[pit], bound);
            bytes += polynomial.footprint();
            limits.check(bytes + 2 * polynomial.footprint(), || {
                format!("counted the subtrees down to depth {depth}")
            })?;
            forest.polynomials.push(polynomial);
        }
    }
    let roots: Vec<usize> = playable.pits().filter(|&pit| forest.depth(pit) == 1).collect();
    let by_stones = Polynomial::product(&forest.polynomials_of(&roots), bound, &limits.less(bytes))?;
    let fewest = by_stones.terms().next();
    Ok(Tally {
        boards: by_stones.sum(),
        least: fewest.map(|(stones, _)| forest.board_with(&roots, stones)),
        most_stones: Some(roots.iter().map(|&root| BigUint::from(most[root])).sum()),
        by_stones: Some(by_stones.into()),
    })
}

fn stones_left(arrivals: usize, depth: usize) -> usize {
    arrivals.next_multiple_of(depth + 1) - arrivals
}

fn handed_on(arrivals: usize, depth: usize) -> usize {
    arrivals - arrivals.div_ceil(depth + 1)
}

fn through_pit(below: &Polynomial, depth: usize, pin: Option<u64>, bound: usize) -> Polynomial {
    let coefficients = (0..=bound).map_while(|arrivals| {
        let ways = below.coefficients().get(handed_on(arrivals, depth))?;
        let matches = pin.is_none_or(|stones| stones == stones_left(arrivals, depth) as u64);
        Some(if matches { ways.clone() } else { BigUint::ZERO })
    });
    Polynomial::new(coefficients.collect())
}

impl Forest<'_> {
    fn depth(&self, pit: usize) -> usize {
        self.shape.playable().shortest_walk(pit).unwrap_or(0) as usize
    }

    fn polynomials_of(&self, pits: &[usize]) -> Vec<&Polynomial> {
        pits.iter().map(|&pit| &self.polynomials[self.kind_of[pit]]).collect()
    }

    /// A matching board with this total, which must have one.
    fn board_with(&self, roots: &[usize], stones: usize) -> Board {
        let mut board = Board::empty(self.shape);
        let mut pending = self.share_out(roots, stones);
        while let Some((pit, arrivals)) = pending.pop() {
            let depth = self.depth(pit);
            board.0[pit] = stones_left(arrivals, depth).into();
            let children: Vec<usize> = self.shape.playable().before(pit).collect();
            pending.extend(self.share_out(&children, handed_on(arrivals, depth)));
        }
        board
    }

    /// Splits unplays among pits so that each gets a number that its polynomial allows.
    fn share_out(&self, pits: &[usize], mut arrivals: usize) -> Vec<(usize, usize)> {
        let polynomials = self.polynomials_of(pits);
        let most = arrivals;
        let shares = |position: usize| {
            polynomials[position].terms().map(|(share, _)| share).take_while(move |&share| share <= most)
        };
        // Bit `k` of entry `i` says whether the first `i` pits can take `k` between them.
        let mut sums = vec![BigUint::one()];
        for position in 0..pits.len().saturating_sub(1) {
            sums.push(
                shares(position).fold(BigUint::ZERO, |reached, share| reached | (&sums[position] << share)),
            );
        }
        let share_of = |position: usize| {
            let fits = |&share: &usize| share <= arrivals && sums[position].bit((arrivals - share) as u64);
            let share = shares(position).find(fits).unwrap_or(0);
            arrivals -= share;
            (pits[position], share)
        };
        (0..pits.len()).rev().map(share_of).collect()
    }
}
