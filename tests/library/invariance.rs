//! No answer depends on how the shape was written: on its names, or on the order of its pits, Rumas and edges.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use sowing::congruence::{self, congruences};
use sowing::count::{Count, Method, Options, count, winning_boards};
use sowing::explore::{compact_graph, game_graph, summary};
use sowing::game::{Move, plays, unplays};
use sowing::solve::{Goal, Search, best, brief_verdict, brief_verdict_for, outcomes, reconstruct, wins};
use sowing::{Board, Error, Rule, Scope, Shape, finiteness};

use crate::oracle::Stones;
use crate::support::*;

/// What is asked of a shape. Pits and boards are in the order of the original.
#[derive(Debug)]
struct Questions {
    bound: Option<u32>,
    pins: Pins,
    boards: Vec<Stones>,
}

/// Asks one writing of a shape, and puts its answers in the terms of the original.
struct Interview<'a> {
    writing: &'a Rewritten,
    questions: &'a Questions,
    /// Each question in words, with its answer.
    answers: BTreeMap<String, String>,
    methods_reached: BTreeSet<String>,
}

impl<'a> Interview<'a> {
    fn of(writing: &'a Rewritten, questions: &'a Questions) -> Self {
        let mut interview =
            Self { writing, questions, answers: BTreeMap::new(), methods_reached: BTreeSet::new() };
        interview.ask_about_the_shape();
        interview.ask_for_the_game_graph();
        interview.ask_for_the_congruences();
        interview.ask_about_known_pits();
        for method in Method::ALL.iter().copied().map(Some).chain([None]) {
            interview.ask_for_numbers(method);
            interview.ask_about_the_set(method);
        }
        for board in &questions.boards {
            interview.ask_about_a_board(board);
        }
        interview.note_the_methods_of_solving();
        interview
    }

    fn record(&mut self, question: impl Into<String>, answer: impl Debug) {
        self.answers.insert(question.into(), format!("{answer:?}"));
    }

    fn in_original_order<T: Clone>(&self, by_pit: &[T]) -> Vec<T> {
        self.writing.position_of.iter().map(|&position| by_pit[position].clone()).collect()
    }

    fn original_board(&self, board: &Board) -> Stones {
        self.in_original_order(&words(board))
    }

    fn own_board(&self, original: &Stones) -> Board {
        let mut stones = vec![0; original.len()];
        for (&position, &count) in self.writing.position_of.iter().zip(original) {
            stones[position] = count;
        }
        Board::from_iter(stones)
    }

    fn scope(&self) -> Scope {
        let mut scope = bounded_by(self.questions.bound);
        for (&pit, stones) in &self.questions.pins {
            scope = scope.pit_range(self.writing.position_of[pit], stones.clone());
        }
        scope
    }

    fn ask_about_the_shape(&mut self) {
        let shape = &self.writing.shape;
        let verdict = finiteness::check(shape);
        for &rule in Rule::ALL {
            self.record(format!("finite under {rule}"), verdict.is_finite_under(rule));
        }
        self.record("bounds", verdict.pit_bounds().map(|bounds| self.in_original_order(bounds)));
    }

    fn ask_for_the_game_graph(&mut self) {
        let shape = &self.writing.shape;
        let scope = &self.scope();
        let found = listed(shape, scope);
        let boards = Vec::from_iter(found.iter().map(|entry| self.original_board(entry.board())));
        let mut listing = BTreeMap::new();
        for (entry, board) in found.iter().zip(&boards) {
            let played_to = BTreeSet::from_iter(entry.plays().map(|(to, _)| &boards[to as usize]));
            listing.insert(board, (entry.moves(), played_to));
        }
        self.record("listing", listing);
        self.record("summary", summary(shape, scope, &limits()).unwrap());
        let compact = compact_graph(shape, scope, &limits()).unwrap();
        self.record("compact graph", (compact.node_count(), compact.edge_count(), compact.is_complete()));
        let full = game_graph(shape, scope, &limits()).unwrap().into_graph();
        self.record("game graph", (full.node_count(), full.edge_count()));
    }

    fn ask_for_the_congruences(&mut self) {
        let shape = &self.writing.shape;
        let found = congruences(shape, &congruence::Options::default(), &limits()).unwrap();
        let mut each = BTreeSet::new();
        for congruence in found.iter() {
            let is_summed =
                Vec::from_iter((0..shape.pit_count()).map(|pit| congruence.pits().contains(&pit)));
            each.insert((congruence.modulus(), self.in_original_order(&is_summed)));
        }
        self.record("congruences", (found.order(), found.are_exhaustive(), each));
        // Only a graded shape has starts.
        let starts = count(shape, &Scope::all(), &Options::default().endless(true), &limits());
        self.record("starts", starts.ok().map(|starts| starts.boards().clone()));
    }

    /// Of several least boards any may be given, so only their totals are compared.
    fn ask_about_known_pits(&mut self) {
        let least = reconstruct(&self.writing.shape, &self.scope(), &Search::default(), &limits()).unwrap();
        self.record("least completion", (least.stones(), least.is_least_proven()));
        if let [first, .., last] = self.writing.position_of[..] {
            let found = self.count_by(None, Options::default().joint(&[first, last])).unwrap();
            self.record("joint counts", found.joint().unwrap().counts());
        }
    }

    /// `None` if the method does not apply, which must not depend on the writing either.
    fn count_by(&self, method: Option<Method>, options: Options) -> Option<Count> {
        let options = method.into_iter().fold(options, Options::method);
        match count(&self.writing.shape, &self.scope(), &options, &limits()) {
            Err(Error::NotApplicable { .. }) if method.is_some() => None,
            outcome => Some(outcome.unwrap()),
        }
    }

    fn ask_for_numbers(&mut self, method: Option<Method>) {
        let Some(found) = self.count_by(method, Options::default().by_stones(true)) else { return };
        self.record(format!("count by {method:?}"), (found.boards(), found.is_complete(), found.by_stones()));
        self.record(format!("least total by {method:?}"), found.least().map(Board::total));
        if let Some(method) = method.filter(|_| *found.boards() > 5u32.into()) {
            assert_eq!(found.methods(), [method]);
            self.methods_reached.insert(format!("{method}"));
        }
    }

    fn ask_about_the_set(&mut self, method: Option<Method>) {
        let everything = Options::default().by_pit(true).edges(true).up_to_symmetry(true);
        let Some(found) = self.count_by(method, everything) else { return };
        let by_pit = Vec::from_iter(found.by_pit().unwrap().counts());
        let classes = found.up_to_symmetry().unwrap();
        self.record(format!("stones in each pit by {method:?}"), self.in_original_order(&by_pit));
        self.record(format!("edges by {method:?}"), found.edges());
        self.record(format!("classes by {method:?}"), classes);
        if let Some(method) = method.filter(|_| classes.count() < found.boards()) {
            let is_large_tree = method == Method::Tree && *classes.symmetries() > 5040u32.into();
            let how = if is_large_tree { "Pólya's method" } else { "Burnside's lemma" };
            self.methods_reached.insert(format!("{method} with {how}"));
        }

        let options = method.into_iter().fold(Options::default(), Options::method);
        let set = winning_boards(&self.writing.shape, &self.scope(), &options, &limits()).unwrap();
        let boards =
            BTreeSet::from_iter(set.iter(&limits()).unwrap().map(|board| self.original_board(&board)));
        for board in set.sample(1, &limits()).unwrap().take(3) {
            assert!(boards.contains(&self.original_board(&board)));
        }
        self.record(format!("boards by {method:?}"), boards);
        for board in &self.questions.boards {
            let is_in_set = set.contains(&self.own_board(board), &limits()).unwrap();
            self.record(format!("{board:?} is in the set by {method:?}"), is_in_set);
        }
    }

    /// Of several shortest wins or best games any may be given, so only their lengths and stones are compared.
    fn ask_about_a_board(&mut self, original: &Stones) {
        let shape = &self.writing.shape;
        let board = &self.own_board(original);
        let results = |moves: Vec<Move>| {
            BTreeSet::from_iter(moves.iter().map(|made| self.original_board(made.board())))
        };
        let played = results(plays(shape, board, &limits()).unwrap());
        let unplayed = results(unplays(shape, board, Some(&(board.total() + 3u32)), &limits()).unwrap());
        self.record(format!("moves from {original:?}"), (played, unplayed));
        let verdict = brief_verdict(shape, board, &limits()).unwrap();
        self.record(format!("verdict on {original:?}"), verdict.fewest_moves());
        let any_win = brief_verdict_for(shape, board, Goal::Any, &limits()).unwrap();
        self.record(format!("any win from {original:?}"), any_win.is_winning());
        let found = outcomes(shape, board, Some(&board.total()), Goal::Shortest, &limits()).unwrap();
        let mut moves_left = BTreeMap::new();
        for (play, verdict) in found.moves().plays().iter().zip(found.verdicts()) {
            moves_left.insert(self.original_board(play.board()), verdict.fewest_moves());
        }
        self.record(format!("outcomes from {original:?}"), moves_left);
        self.record(format!("shortest win from {original:?}"), moves_to_win(shape, board));
        self.record(format!("wins from {original:?}"), wins(shape, board, &limits()).unwrap());
        self.record(
            format!("most banked from {original:?}"),
            best(shape, board, &limits()).unwrap().banked(),
        );
    }

    /// `solve`, `wins` and `best` choose their methods by the same features of a shape as `count` does. Their answers do
    /// not name the method, so a unit test in `src/solve` checks that choice on shuffled shapes.
    fn note_the_methods_of_solving(&mut self) {
        let shape = &self.writing.shape;
        let applies = |method| {
            count(shape, &Scope::all().max_stones(1u32), &Options::default().method(method), &limits())
                .is_ok()
        };
        let kind = match () {
            () if applies(Method::Formula) && applies(Method::Tree) => "paths",
            () if applies(Method::Formula) => "cycles",
            () if applies(Method::Tree) => "an in-tree",
            () if applies(Method::Flows) => "a planar shape",
            () if applies(Method::Diagram) => "another acyclic shape",
            () if applies(Method::Blocks) => "a finite game with cycles",
            () => "an infinite game",
        };
        self.methods_reached.insert(format!("solving {kind}"));
    }
}

const METHODS_TO_REACH: [&str; 14] = [
    "formula with Burnside's lemma",
    "tree with Burnside's lemma",
    "diagram with Burnside's lemma",
    "explore with Burnside's lemma",
    "layers with Burnside's lemma",
    "blocks with Burnside's lemma",
    "tree with Pólya's method",
    "solving paths",
    "solving cycles",
    "solving an in-tree",
    "solving a planar shape",
    "solving another acyclic shape",
    "solving a finite game with cycles",
    "solving an infinite game",
];

fn shapes_for_each_method() -> impl Strategy<Value = Shape> {
    let families = ["grid:3x3", "grid:2x4", "staircase:3", "hypercube:3", "wheel:4", "star:3x3", "mancala:2"];
    prop_oneof![
        2 => small_shape(),
        1 => chain_shape(7),
        1 => chain_shape(3).prop_map(|chain| beside(&chain, &chain)),
        1 => sparse_two_way_shape(),
        1 => ring_shape(4, 3),
        2 => planar_shapes(plans(4, 4, Sources::AtTheEnds)),
        1 => planar_shapes(plans(4, 4, Sources::Anywhere)),
        5 => symmetric_tree(2, 11),
        2 => symmetric_tree(4, 16),
        1 => (symmetric_tree(2, 6), small_shape()).prop_map(|(tree, other)| beside(&other, &tree)),
        2 => symmetric(any_shape(4), 7),
        2 => symmetric(acyclic_shape(5, 3, 3), 8),
        1 => select(families.map(family).to_vec()),
    ]
}

fn bounded_by(bound: Option<u32>) -> Scope {
    bound.into_iter().fold(Scope::all(), Scope::max_stones)
}

/// The bound that was drawn, or a lower one if that leaves too many boards to list.
fn affordable_bound(shape: &Shape, mut bound: Option<u32>) -> Option<u32> {
    let is_small = |bound| {
        let found = count(shape, &bounded_by(bound), &Options::default(), &limits());
        found.is_ok_and(|found| *found.boards() < 1500u32.into())
    };
    while !is_small(bound) {
        bound = Some(bound.map_or(10, |most| most - 1));
    }
    bound
}

/// Some winning boards, and each again with a stone moved, which seldom wins.
fn boards_to_solve(shape: &Shape, bound: Option<u32>, choices: &[[Index; 3]]) -> Vec<Stones> {
    let winning = listed(shape, &bounded_by(bound));
    let mut boards = Vec::new();
    for [board, from, to] in choices {
        let mut stones = words(board.get(&winning).board());
        boards.push(stones.clone());
        let from = from.index(stones.len());
        stones[from] = stones[from].saturating_sub(1);
        *to.get_mut(&mut stones) += 1;
        boards.push(stones);
    }
    boards
}

#[test]
fn every_answer_is_the_same_however_the_shape_is_written() {
    let cases = (
        shapes_for_each_method().prop_flat_map(|shape| (rewritten(&shape), Just(shape))),
        prop::option::weighted(0.4, 4..11u32),
        pins(),
        vec(any::<[Index; 3]>(), 2),
    );
    let times_reached = RefCell::new(BTreeMap::new());
    let outcome = TestRunner::new(seeded(500)).run(&cases, |((writing, shape), bound, pins, choices)| {
        let bound = affordable_bound(&shape, bound);
        let boards = boards_to_solve(&shape, bound, &choices);
        let questions = Questions { bound, pins: pins_on(&shape, pins), boards };
        let original = Rewritten::unchanged(&shape);
        let first = Interview::of(&original, &questions);
        let second = Interview::of(&writing, &questions);
        for question in first.answers.keys().chain(second.answers.keys()) {
            prop_assert_eq!(first.answers.get(question), second.answers.get(question), "{}", question);
        }
        for method in second.methods_reached {
            *times_reached.borrow_mut().entry(method).or_insert(0) += 1;
        }
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));

    let times_reached = times_reached.into_inner();
    for method in Method::ALL.iter().map(|method| method.name()).chain(METHODS_TO_REACH) {
        assert!(times_reached.get(method) >= Some(&5), "{method} is seldom reached: {times_reached:#?}");
    }
}
