//! Runs several searches on one board, since no one search is best on every board.
//!
//! The searches are greedy games, A*, a beam search and the stone balance. In each *round*, every search that
//! suits the shape runs within a *budget*, and the budget is four times as large in the next round. The first
//! search to settle the board gives the answer. A greedy win may not be the shortest, so unless it meets a
//! lower bound, the searches go on to look for a shorter one.
//!
//! Budgets are measured in memory and in counted work, never in time, so the same win is given on every
//! machine.

use super::balance::Balance;
use super::beam::Beam;
use super::estimates::fewest_moves_left;
use super::greedy::Greedy;
use super::{Finding, Goal, ListedWin, best_first, replay, win_in_hand};
use crate::error::{Error, Result};
use crate::game::Walk;
use crate::limits::Limits;
use crate::shape::Shape;

/// The budget of the first round. A budget is the number of bytes that A* may hold. A* is there for boards that
/// happen to be easy, so the constants below give the other searches more.
pub(super) const FIRST_ROUND_BYTES: usize = 1 << 17;
/// For each byte of the budget, the bytes that the beam search or the balance may take to be set up.
const BYTES_TO_SET_UP: usize = 64;
/// For each byte of the budget, the work that the balance may do on an acyclic shape.
const WORK_ON_ACYCLIC_SHAPES: u64 = 256;
/// The same on a shape with cycles, where the balance can only prove a loss, and seldom does.
const WORK_WITH_CYCLES: u64 = 2;
/// For each byte of the budget, the work that greedy games may do.
const WORK_OF_GREEDY_GAMES: u64 = 8;
/// The width of the beam is the budget divided by this.
const BYTES_PER_BOARD_OF_BEAM: usize = 1 << 13;

/// The state of one search in the portfolio.
enum Contender<T> {
    /// The search will be set up in the first round whose budget is large enough.
    Waiting,
    Running(T),
    /// The search does not suit the shape, or has met a limit that no larger budget would help. Greedy games
    /// are also eliminated once the beam search is running.
    Eliminated,
}

impl<T> Contender<T> {
    fn is_eliminated(&self) -> bool {
        matches!(self, Self::Eliminated)
    }
}

struct Portfolio<'a> {
    shape: &'a Shape,
    stones: &'a [u64],
    goal: Goal,
    subject: &'a str,
    limits: Limits,
    /// The budget of the present round, in bytes.
    budget: usize,
    /// A win that may not be the shortest. The searches then look only for a shorter one, and report
    /// [`Finding::Loss`] if there is none.
    known_win: Option<Vec<Walk>>,
    /// The error that most recently eliminated a search.
    last_error: Option<Error>,
}

/// Whether a search on this shape ends soon after it finds a win. On other shapes it must still rule out a
/// shorter win, which can take far longer.
pub(super) fn any_win_settles(shape: &Shape) -> bool {
    shape.playable().is_acyclic() || shape.playable().rumas_are_sinks()
}

/// A win of the kind that `goal` asks for, or `None` if the board is proved to lose.
pub(super) fn win(
    shape: &Shape,
    stones: &[u64],
    goal: Goal,
    subject: &str,
    limits: &Limits,
) -> Result<Option<ListedWin>> {
    let mut portfolio = Portfolio {
        shape,
        stones,
        goal,
        subject,
        limits: limits.clone(),
        budget: FIRST_ROUND_BYTES,
        known_win: None,
        last_error: None,
    };
    match portfolio.until_settled() {
        Ok(Finding::Win(walks)) => Ok(Some(ListedWin { walks, is_shortest: true })),
        // After a loss, nothing beats the known win, or there is none.
        Ok(finding) => {
            Ok(portfolio.known_win.map(|walks| ListedWin { walks, is_shortest: finding == Finding::Loss }))
        }
        Err(error) if portfolio.known_win.is_some() => Err(error.with_a_win()),
        Err(error) => Err(error),
    }
}

impl Portfolio<'_> {
    /// Returns [`Finding::Unsettled`] only if any win will do, and one is known.
    fn until_settled(&mut self) -> Result<Finding> {
        let playable = self.shape.playable();
        let is_acyclic = playable.is_acyclic();
        let suits_a_beam = !is_acyclic && playable.rumas_are_sinks() && !self.shape.is_infinite();
        let mut greedy = if is_acyclic { Contender::Eliminated } else { Contender::Waiting };
        let mut best_first = Contender::Waiting;
        let mut beam = if suits_a_beam { Contender::Waiting } else { Contender::Eliminated };
        let mut balance = Contender::Waiting;
        loop {
            let mut finding = self.run_greedy(&mut greedy)?;
            if finding == Finding::Unsettled {
                finding = self.run_best_first(&mut best_first)?;
            }
            if finding == Finding::Unsettled && self.has_enough() {
                return Ok(finding);
            }
            if finding == Finding::Unsettled {
                finding = self.run_beam(&mut beam)?;
            }
            // If the beam search was set up, every play fitted in memory. It then does better than greedy games.
            if matches!(beam, Contender::Running(_)) {
                greedy = Contender::Eliminated;
            }
            if finding == Finding::Unsettled {
                finding = self.run_balance(&mut balance)?;
            }
            if finding != Finding::Unsettled || self.has_enough() {
                return Ok(finding);
            }
            let is_over = best_first.is_eliminated()
                && beam.is_eliminated()
                && (balance.is_eliminated() || !is_acyclic);
            if is_over && let Some(error) = self.last_error.take() {
                return Err(error);
            }
            self.budget = self.budget.saturating_mul(4);
        }
    }

    fn has_enough(&self) -> bool {
        self.goal == Goal::Any && self.known_win.is_some()
    }

    /// The most moves that a win of interest can have. It must be shorter than the known win, and in any case
    /// each move banks at least one stone.
    fn most_moves(&self) -> u64 {
        self.known_win.as_ref().map_or(self.stones.iter().sum(), |win| win.len() as u64 - 1)
    }

    fn run_greedy(&mut self, contender: &mut Contender<Greedy>) -> Result<Finding> {
        let Self { shape, stones, budget, .. } = *self;
        self.set_up(contender, budget, |limits| Greedy::new(shape, stones, limits))?;
        let effort = (budget as u64).saturating_mul(WORK_OF_GREEDY_GAMES);
        let most_moves = self.most_moves();
        let finding = self.run(contender, |greedy, limits| greedy.search(most_moves, effort, limits))?;
        self.keep_if_a_win(finding)
    }

    /// Takes what a search has found whose wins need not be the shortest. Such a win settles the board only if it meets
    /// the lower bound, and otherwise becomes the known win.
    fn keep_if_a_win(&mut self, finding: Finding) -> Result<Finding> {
        let Self { shape, stones, .. } = *self;
        let Finding::Win(win) = finding else { return Ok(finding) };
        if win.len() as u64 == fewest_moves_left(shape, stones) {
            return Ok(Finding::Win(win));
        }
        replay(shape, &stones.iter().copied().collect(), &win, &self.limits)?;
        self.limits.set_finding(win_in_hand(self.subject, win.len()));
        self.known_win = Some(win);
        Ok(Finding::Unsettled)
    }

    /// A* starts afresh in each round, so its whole search runs as the step that sets it up.
    fn run_best_first(&mut self, contender: &mut Contender<Finding>) -> Result<Finding> {
        let Self { shape, stones, budget, .. } = *self;
        let most_moves = self.most_moves();
        // Until some win is known, it takes the emptiest boards first, which finds one far sooner.
        let goal =
            if self.known_win.is_none() && !any_win_settles(shape) { Goal::Any } else { Goal::Shortest };
        let whole = self.limits.clone();
        self.set_up(contender, budget, |limits| {
            best_first::search(shape, stones, most_moves, goal, limits, &whole)
        })?;
        let Contender::Running(finding) = contender else { return Ok(Finding::Unsettled) };
        let finding = std::mem::replace(finding, Finding::Unsettled);
        *contender = Contender::Waiting;
        if goal == Goal::Any { self.keep_if_a_win(finding) } else { Ok(finding) }
    }

    fn run_beam(&mut self, contender: &mut Contender<Beam>) -> Result<Finding> {
        let Self { shape, stones, budget, .. } = *self;
        self.set_up(contender, budget.saturating_mul(BYTES_TO_SET_UP), |limits| {
            Beam::new(shape, stones, limits)
        })?;
        self.run(contender, |beam, limits| beam.search(budget / BYTES_PER_BOARD_OF_BEAM, limits))
    }

    fn run_balance(&mut self, contender: &mut Contender<Balance>) -> Result<Finding> {
        let Self { shape, stones, budget, .. } = *self;
        self.set_up(contender, budget.saturating_mul(BYTES_TO_SET_UP), |limits| {
            Balance::new(shape, stones, limits)
        })?;
        let work = if shape.playable().is_acyclic() { WORK_ON_ACYCLIC_SHAPES } else { WORK_WITH_CYCLES };
        let effort = (budget as u64).saturating_mul(work);
        // The balance gives each win as soon as it has it, and is then asked for a shorter one.
        loop {
            let most_moves = self.most_moves();
            let finding =
                self.run(contender, |balance, limits| balance.search(most_moves, effort, limits))?;
            let has_won = matches!(finding, Finding::Win(_));
            let finding = self.keep_if_a_win(finding)?;
            if !has_won || finding != Finding::Unsettled || self.has_enough() {
                return Ok(finding);
            }
        }
    }

    /// Sets up a waiting search within `budget` bytes. If it does not fit, it waits for the next round, unless
    /// the budget was already all the memory.
    fn set_up<T>(
        &mut self,
        contender: &mut Contender<T>,
        budget: usize,
        make: impl FnOnce(&Limits) -> Result<T>,
    ) -> Result<()> {
        if !matches!(contender, Contender::Waiting) {
            return Ok(());
        }
        match make(&self.limits.for_step(budget)) {
            Ok(made) => *contender = Contender::Running(made),
            Err(error) if !error.can_try_another_method() => return Err(error),
            Err(_) if budget < self.limits.max_memory() => {}
            Err(error) => self.eliminate(contender, error),
        }
        Ok(())
    }

    fn run<T>(
        &mut self,
        contender: &mut Contender<T>,
        search: impl FnOnce(&mut T, &Limits) -> Result<Finding>,
    ) -> Result<Finding> {
        let Contender::Running(running) = contender else { return Ok(Finding::Unsettled) };
        match search(running, &self.limits) {
            Err(error) if error.can_try_another_method() => {
                self.eliminate(contender, error);
                Ok(Finding::Unsettled)
            }
            outcome => outcome,
        }
    }

    fn eliminate<T>(&mut self, contender: &mut Contender<T>, error: Error) {
        *contender = Contender::Eliminated;
        self.last_error = Some(error);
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
    use crate::testing::{limits, seeded};

    /// Vertex 0 is a Ruma, and so may others be. Edges lead to lower numbers, and some of them both ways.
    /// The edges are shuffled, and so the pits are too.
    fn shapes(rumas: f64, both_ways: f64) -> impl Strategy<Value = Shape> {
        let exits = vec((any::<usize>(), prop::bool::weighted(both_ways)), 1..4);
        let in_any_order = Just(Vec::from_iter(1..9usize)).prop_shuffle();
        (vec((prop::bool::weighted(rumas), exits), 3..9), in_any_order).prop_map(|(vertices, order)| {
            let mut builder = Shape::builder().ruma("0").rule(Rule::Paths);
            for from in order {
                let Some((is_ruma, exits)) = vertices.get(from - 1) else { continue };
                if *is_ruma {
                    builder = builder.ruma(from.to_string());
                }
                for &(to, is_two_way) in exits {
                    builder = builder.edge(from.to_string(), (to % from).to_string());
                    if is_two_way {
                        builder = builder.edge((to % from).to_string(), from.to_string());
                    }
                }
            }
            builder.build().unwrap()
        })
    }

    /// In real use the quickest search hides the others. So here each must answer alone, on winning boards and
    /// on boards made from them by swapping two pits.
    fn agrees_with_the_explorer(shape: &Shape, search: impl Fn(&Shape, &[u64]) -> Finding) {
        for part in shape.parts().map(|part| part.shape).filter(|part| part.pit_count() > 1) {
            let game = compact_graph(&part, &Scope::all().max_stones(15u32), &Limits::default()).unwrap();
            for id in (0..game.node_count()).rev().step_by(game.node_count() / 12 + 1) {
                let mut stones: Vec<u64> =
                    (0..part.pit_count()).filter_map(|pit| game.stones((id as u32).into(), pit)).collect();
                stones.swap(id % 2 * (id / 2 % part.pit_count()), 0);
                let board = Board::from_iter(stones.iter().copied());
                let fewest_moves = game.id(&board).and_then(|id| game.moves(id));
                match search(&part, &stones) {
                    Finding::Unsettled => {}
                    Finding::Loss => assert_eq!(fewest_moves, None, "{board}"),
                    Finding::Win(walks) => {
                        assert_eq!(fewest_moves, Some(walks.len() as u64), "{board}");
                        replay(&part, &board, &walks, &limits()).unwrap();
                    }
                }
            }
        }
    }

    fn settled(finding: Finding) -> Finding {
        assert!(finding != Finding::Unsettled);
        finding
    }

    fn by_balance(part: &Shape, stones: &[u64], effort: u64) -> Finding {
        let mut balance = Balance::new(part, stones, &limits()).unwrap();
        let mut best = balance.search(stones.iter().sum(), effort, &limits()).unwrap();
        while let Finding::Win(win) = &best
            && !part.playable().rumas_are_sinks()
            && let Some(fewer) = (win.len() as u64).checked_sub(1)
            && let shorter @ Finding::Win(_) = balance.search(fewer, effort, &limits()).unwrap()
        {
            best = shorter;
        }
        best
    }

    fn by_portfolio(part: &Shape, stones: &[u64]) -> Finding {
        let found = win(part, stones, Goal::Shortest, "the board", &limits()).unwrap();
        found.map_or(Finding::Loss, |win| Finding::Win(win.walks))
    }

    fn by_beam(part: &Shape, stones: &[u64], width: usize) -> Finding {
        Beam::new(part, stones, &limits()).unwrap().search(width, &limits()).unwrap()
    }

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn the_balance_settles_acyclic_shapes(shape in shapes(0.2, 0.0)) {
            agrees_with_the_explorer(&shape, |part, stones| settled(by_balance(part, stones, u64::MAX)));
        }

        #[test]
        fn the_balance_never_rules_out_a_win_on_a_shape_with_cycles(shape in shapes(0.2, 0.4)) {
            agrees_with_the_explorer(&shape, |part, stones| by_balance(part, stones, 1 << 20));
        }

        #[test]
        fn a_greedy_win_is_given_only_once_it_is_proved_shortest(shape in shapes(0.3, 0.5)) {
            agrees_with_the_explorer(&shape, by_portfolio);
        }

        #[test]
        fn a_beam_is_right_whenever_it_answers_and_a_wide_one_always_does(shape in shapes(0.0, 0.5)) {
            agrees_with_the_explorer(&shape, |part, stones| by_beam(part, stones, 2));
            agrees_with_the_explorer(&shape, |part, stones| settled(by_beam(part, stones, usize::MAX)));
        }
    }
}
