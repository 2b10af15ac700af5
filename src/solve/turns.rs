//! No one search is best on every board, so they take turns, with four times as much to spend in each.

use super::balance::Balance;
use super::beam::Beam;
use super::search;
use crate::error::{Error, Result};
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;

/// What A* may hold in its first turn. It is there for lucky boards, so the others get more.
pub(super) const FIRST_TURN_BYTES: usize = 1 << 17;
const BYTES_TO_SET_UP: usize = 64;
const BYTES_PER_BOARD_OF_BEAM: usize = 1 << 13;
/// The balance settles an acyclic shape, but on any other it can only prove a loss, and seldom does.
const WORK_PER_BYTE: (u64, u64) = (256, 2);

/// A shortest win, or none, if a search has settled it.
type Settled = Option<Option<Vec<Walk>>>;

/// A search that is set up once it fits its turn, and is dropped when it can do no more.
enum Contender<T> {
    Waiting,
    Running(T),
    Out,
}

impl<T> Contender<T> {
    /// A limit of the search's own is kept in `stopped`. `is_full_turn` says that `set_up` has all the memory.
    fn take_turn(
        &mut self,
        is_full_turn: bool,
        stopped: &mut Option<Error>,
        set_up: impl FnOnce() -> Result<T>,
        run: impl FnOnce(&mut T) -> Result<Settled>,
    ) -> Result<Settled> {
        let outcome = match self {
            Self::Out => return Ok(None),
            Self::Running(search) => run(search),
            Self::Waiting => set_up().and_then(|mut search| {
                let outcome = run(&mut search);
                *self = Self::Running(search);
                outcome
            }),
        };
        match outcome {
            Err(error) if error.is_the_methods_own() => {
                if is_full_turn || matches!(self, Self::Running(_)) {
                    (*self, *stopped) = (Self::Out, Some(error));
                }
                Ok(None)
            }
            outcome => outcome,
        }
    }

    fn held(&self, footprint: fn(&T) -> usize) -> usize {
        if let Self::Running(search) = self { footprint(search) } else { 0 }
    }
}

pub(super) fn shortest_win(part: &Shape, stones: &[u64], limits: &Limits) -> Result<Option<Vec<Walk>>> {
    let (is_acyclic, mut stopped) = (part.playable().is_acyclic(), None);
    let suits_a_beam = !is_acyclic && part.playable().rumas_are_sinks() && !part.is_infinite();
    let (mut best_first_is_out, mut balance) = (false, Contender::<Balance>::Waiting);
    let mut beam = if suits_a_beam { Contender::<Beam>::Waiting } else { Contender::Out };
    let mut bytes = FIRST_TURN_BYTES;
    loop {
        let (of_balance, of_beam) = (balance.held(Balance::footprint), beam.held(Beam::footprint));
        if !best_first_is_out {
            match search::shortest_win(part, stones, &limits.less(of_balance + of_beam).at_most(bytes)) {
                Err(error) if error.is_the_methods_own() && bytes < limits.max_memory() => {}
                Err(error) if error.is_the_methods_own() => {
                    (best_first_is_out, stopped) = (true, Some(error))
                }
                outcome => return outcome,
            }
        }
        let to_set_up = limits.less(of_balance + of_beam).at_most(bytes.saturating_mul(BYTES_TO_SET_UP));
        let is_full_turn = bytes.saturating_mul(BYTES_TO_SET_UP) >= limits.max_memory();
        let by_balance = |balance: &mut Balance| match is_acyclic {
            true => balance.settle((bytes as u64).saturating_mul(WORK_PER_BYTE.0), &limits.less(of_beam)),
            false => Ok(balance
                .is_impossible((bytes as u64).saturating_mul(WORK_PER_BYTE.1), &limits.less(of_beam))?
                .then_some(None)),
        };
        let by_beam = |beam: &mut Beam| {
            beam.search(bytes / BYTES_PER_BOARD_OF_BEAM, &limits.less(of_balance + beam.footprint()))
        };
        if let Some(answer) =
            beam.take_turn(is_full_turn, &mut stopped, || Beam::new(part, stones, &to_set_up), by_beam)?
        {
            return Ok(answer);
        }
        if let Some(answer) = balance.take_turn(
            is_full_turn,
            &mut stopped,
            || Balance::new(part, stones, &to_set_up),
            by_balance,
        )? {
            return Ok(answer);
        }
        let is_over = best_first_is_out
            && matches!(beam, Contender::Out)
            && (!is_acyclic || matches!(balance, Contender::Out));
        if let Some(error) = stopped.take_if(|_| is_over) {
            return Err(error);
        }
        bytes = bytes.saturating_mul(4);
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::explore::compact_graph;
    use crate::game::{Board, Scope};
    use crate::shape::Rule;
    use crate::testing::seeded;

    /// Vertex 0 is a Ruma, and so may others be. Edges lead to lower numbers, and some of them both ways.
    fn shapes(rumas: f64, both_ways: f64) -> impl Strategy<Value = Shape> {
        vec((prop::bool::weighted(rumas), vec((any::<usize>(), prop::bool::weighted(both_ways)), 1..4)), 3..9)
            .prop_map(|vertices| {
                let mut builder = Shape::builder().ruma("0").rule(Rule::Paths);
                for (from, (is_ruma, exits)) in (1usize..).zip(vertices) {
                    builder = is_ruma
                        .then(|| from.to_string())
                        .into_iter()
                        .fold(builder, |builder, ruma| builder.ruma(ruma));
                    for (to, is_two_way) in exits {
                        builder = builder.chain(
                            [from, to % from]
                                .into_iter()
                                .chain(is_two_way.then_some(from))
                                .map(|vertex| vertex.to_string()),
                        );
                    }
                }
                builder.build().unwrap()
            })
    }

    /// In use the quickest search hides the others, so here each must answer alone, on winning boards and their neighbours.
    fn agrees_with_the_explorer(shape: &Shape, settle: impl Fn(&Shape, &[u64]) -> Settled) {
        for part in shape.parts().map(|part| part.shape).filter(|part| part.pit_count() > 1) {
            let game = compact_graph(&part, &Scope::all().max_stones(15u32), &Limits::default()).unwrap();
            for id in (0..game.node_count()).rev().step_by(game.node_count() / 12 + 1) {
                let mut stones: Vec<u64> =
                    (0..part.pit_count()).filter_map(|pit| game.stones((id as u32).into(), pit)).collect();
                stones.swap(id % 2 * (id / 2 % part.pit_count()), 0);
                let board = Board::from_iter(stones.iter().copied());
                let Some(found) = settle(&part, &stones) else { continue };
                assert_eq!(
                    found.as_ref().map(|walks| walks.len() as u64),
                    game.id(&board).and_then(|id| game.moves(id)),
                    "{board}"
                );
                found.iter().for_each(|walks| {
                    super::super::replay(&part, &board, walks, &Limits::default()).unwrap()
                });
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_balance_settles_acyclic_shapes(shape in shapes(0.2, 0.0)) {
            let limits = Limits::default();
            agrees_with_the_explorer(&shape, |part, stones| {
                Some(Balance::new(part, stones, &limits).unwrap().settle(u64::MAX, &limits).unwrap().unwrap())
            });
        }

        #[test]
        fn the_balance_never_rules_out_a_win_on_a_shape_with_cycles(shape in shapes(0.2, 0.4)) {
            let limits = Limits::default();
            agrees_with_the_explorer(&shape, |part, stones| {
                Balance::new(part, stones, &limits).unwrap().is_impossible(1 << 20, &limits).unwrap().then_some(None)
            });
        }

        #[test]
        fn a_beam_is_right_whenever_it_answers_and_a_wide_one_always_does(shape in shapes(0.0, 0.5)) {
            let limits = Limits::default();
            let search = |part: &Shape, stones: &[u64], width| Beam::new(part, stones, &limits).unwrap().search(width, &limits).unwrap();
            agrees_with_the_explorer(&shape, |part, stones| search(part, stones, 2));
            agrees_with_the_explorer(&shape, |part, stones| Some(search(part, stones, usize::MAX).unwrap()));
        }
    }
}
