//! Winning boards drawn uniformly at random.

use num_bigint::BigUint;
use num_traits::Zero;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::diagram::Diagram;
use crate::error::Result;
use crate::game::{Board, Scope};
use crate::limits::Limits;
use crate::shape::Shape;

/// Draws from the winning boards of an acyclic shape that are in the scope: uniformly, independently and without end.
///
/// It yields nothing if the scope has no board. It costs one decision diagram of the whole shape,
/// and then a board at a time. With one version of this crate, a seed gives the same boards on every machine.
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
    Diagram::check_applies(shape)?;
    scope.check(shape)?;
    let ranked = Diagram::build(shape, scope, limits)?.into_ranked(limits)?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    Ok(std::iter::from_fn(move || ranked.board(below(ranked.count(), &mut random)?)))
}

/// Draws numbers of the right length until one is small enough, which keeps the choice exactly uniform.
fn below(count: &BigUint, random: &mut ChaCha8Rng) -> Option<BigUint> {
    if count.is_zero() {
        return None;
    }
    let digits = count.bits().div_ceil(32);
    let draw =
        || BigUint::new((0..digits).map(|_| random.next_u32()).collect()) >> (32 * digits - count.bits());
    std::iter::repeat_with(draw).find(|rank| rank < count)
}
