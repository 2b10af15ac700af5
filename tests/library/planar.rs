//! The two theorems on planar shapes, against the explorer and the diagram.

use proptest::prelude::*;
use proptest::sample::Index;
use sowing::count::{Count, Method, Options, count, winning_boards};
use sowing::solve::{Loss, brief_verdict, solve};
use sowing::{Board, Error, Scope, Shape};

use crate::support::*;

/// What is put on top of one vertex of a planar shape, which is its 0, and what `flows` then says.
const FLAWS: [(&[(usize, usize)], &str); 3] = [
    (&[(1, 0), (2, 0), (3, 1), (3, 2), (4, 1), (4, 2)], "edges cross"),
    (&[(1, 0), (2, 1), (2, 0)], "leads no nearer"),
    (&[(1, 0), (2, 0), (3, 1), (4, 2), (5, 3), (5, 4), (6, 1), (6, 2)], "two tops"),
];

fn flawed_shapes() -> impl Strategy<Value = (Shape, &'static str)> {
    (plans(2, 3, Sources::AtTheEnds), 0..FLAWS.len(), any::<Index>()).prop_flat_map(
        |(mut plan, flaw, base)| {
            let (edges, reason) = FLAWS[flaw];
            let base = base.index(plan.pits + 1);
            let old_pits = plan.pits;
            let number = |vertex| if vertex == 0 { base } else { old_pits + vertex };
            plan.edges.extend(edges.iter().map(|&(from, to)| (number(from), number(to))));
            plan.pits = plan.edges.iter().map(|&(from, _)| from).max().unwrap();
            (planar_shapes(Just(plan)), Just(reason))
        },
    )
}

fn by(method: Method, shape: &Shape, scope: &Scope) -> Result<Count, Error> {
    count(shape, scope, &Options::default().method(method).by_stones(true), &limits())
}

fn assert_alike(first: &Count, second: &Count) {
    assert_eq!((first.by_stones(), first.is_complete()), (second.by_stones(), second.is_complete()));
}

/// Tries winning boards, each also with a stone moved, and with two pits exchanged.
fn assert_solved_as_by(method: Method, shape: &Shape) {
    let winning =
        winning_boards(shape, &Scope::all(), &Options::default().method(method), &limits()).unwrap();
    let pits = shape.pit_count();
    for (turn, board) in winning.sample(1, &limits()).unwrap().take(20).enumerate() {
        let [first, second] = [turn % pits, (turn + 1 + turn / 4) % pits];
        let mut moved = words(&board);
        moved[first] = moved[first].saturating_sub(1);
        moved[second] += 1;
        let mut exchanged = words(&board);
        exchanged.swap(first, second);
        for board in [board, Board::from_iter(moved), Board::from_iter(exchanged)] {
            let wins = winning.contains(&board, &limits()).unwrap();
            let brief = brief_verdict(shape, &board, &limits()).unwrap();
            assert_eq!(brief.is_winning(), wins, "{board}");
            assert_eq!(moves_to_win(shape, &board), brief.fewest_moves(), "{board}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn flows_count_as_the_explorer_does(shape in planar_shapes(plans(4, 4, Sources::AtTheEnds)), bound in prop::option::of(0..30u32)) {
        let scope = bound.into_iter().fold(Scope::all(), Scope::max_stones);
        assert_alike(&by(Method::Flows, &shape, &scope).unwrap(), &by(Method::Explore, &shape, &scope).unwrap());
    }

    /// These have enough flow for the circulations of tall faces. Verifying counts under the mirrored rule too.
    #[test]
    fn flows_count_larger_shapes_as_the_diagram_does(shape in planar_shapes(plans(7, 6, Sources::AtTheEnds))) {
        let options = Options::default().method(Method::Flows).by_stones(true).verify(true);
        let found = count(&shape, &Scope::all(), &options, &limits()).unwrap();
        prop_assert!(found.confirmed_by().is_some_and(|others| !others.is_empty() && !others.contains(&Method::Flows)));
    }

    #[test]
    fn with_sources_anywhere_flows_are_right_or_name_a_second_top(shape in planar_shapes(plans(5, 6, Sources::Anywhere))) {
        match by(Method::Flows, &shape, &Scope::all()) {
            Ok(found) => assert_alike(&found, &by(Method::Diagram, &shape, &Scope::all()).unwrap()),
            Err(error) => prop_assert!(error.to_string().contains("two tops"), "{}", error),
        }
    }

    #[test]
    fn least_flows_win_the_boards_that_the_explorer_finds(shape in planar_shapes(plans(4, 4, Sources::Anywhere))) {
        assert_solved_as_by(Method::Explore, &shape);
    }

    #[test]
    fn least_flows_win_the_boards_of_a_larger_diagram(shape in planar_shapes(plans(6, 6, Sources::Anywhere))) {
        assert_solved_as_by(Method::Diagram, &shape);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn a_shape_just_outside_a_theorem_is_answered_another_way((shape, reason) in flawed_shapes()) {
        let refusal = by(Method::Flows, &shape, &Scope::all()).unwrap_err();
        prop_assert!(matches!(refusal, Error::NotApplicable { .. }) && refusal.to_string().contains(reason), "{}", refusal);
        let found = count(&shape, &Scope::all(), &Options::default().by_stones(true), &limits()).unwrap();
        assert_alike(&found, &by(Method::Explore, &shape, &Scope::all()).unwrap());
        assert_solved_as_by(Method::Explore, &shape);
    }
}

#[test]
fn a_pit_that_could_hang_inside_a_face_is_drawn_outside_it() {
    // The pits e and f hang from the two sides of a face of eight edges.
    let shape = sketch("tgcaR thdbR ea fb ic jd");
    assert_alike(
        &by(Method::Flows, &shape, &Scope::all()).unwrap(),
        &by(Method::Explore, &shape, &Scope::all()).unwrap(),
    );
}

#[test]
fn counts_that_outgrow_two_words_stay_exact() {
    let ladder = family("grid:2x70");
    let found = by(Method::Flows, &ladder, &Scope::all()).unwrap();
    assert!(found.boards().bits() > 128);
    assert_alike(&found, &by(Method::Diagram, &ladder, &Scope::all()).unwrap());
}

#[test]
fn flows_refuse_known_pits_and_sets() {
    let grid = family("grid:3x3");
    let refusal = by(Method::Flows, &grid, &Scope::all().pit(0, 1u32)).unwrap_err();
    assert!(refusal.to_string().contains("known pits"));
    let refusal = winning_boards(&grid, &Scope::all(), &Options::default().method(Method::Flows), &limits());
    assert!(matches!(refusal, Err(Error::NotApplicable { .. })));
}

#[test]
fn flows_are_confirmed_by_the_diagram_where_that_finishes() {
    let found =
        count(&family("grid:3x12"), &Scope::all(), &Options::default().verify(true), &limits()).unwrap();
    assert_eq!((found.methods(), found.confirmed_by()), (&[Method::Flows][..], Some(&[Method::Diagram][..])));
    assert!(!found.mirrored_rule_agrees());
}

#[test]
fn a_branching_shape_goes_to_the_diagram() {
    // A face below a binary tree, whose rows are too wide for flows.
    let tree = (2..64).map(|pit| (pit, pit / 2));
    let shape = numbered(65, 1, tree.chain([(1, 0), (1, 64), (0, 65), (64, 65)]));
    assert_eq!(
        count(&shape, &Scope::all(), &Options::default(), &limits()).unwrap().methods(),
        [Method::Diagram]
    );
}

/// Every pit of the square grid sends out all that it can, in uneven shares.
fn full_board(side: usize) -> Vec<u64> {
    let mut entering = vec![0; side * side];
    let mut stones = vec![0; side * side];
    for vertex in (1..side * side).rev() {
        let (row, column) = (vertex / side, vertex % side);
        let distance = (row + column) as u64;
        let plays = entering[vertex] / distance + 1;
        stones[vertex] = distance * plays - entering[vertex];
        let leaving = entering[vertex] + plays;
        let leftwards = if row == 0 { leaving } else { (vertex * column) as u64 % (leaving + 1) };
        if column > 0 {
            entering[vertex - 1] += leftwards;
        }
        if row > 0 {
            entering[vertex - side] += leaving - leftwards;
        }
    }
    stones.split_off(1)
}

#[test]
fn a_large_grid_needs_no_search() {
    let stones = full_board(40);
    assert_eq!(
        moves_to_win(&family("grid:40x40"), &Board::from_iter(stones.clone())),
        Some(stones.iter().sum())
    );

    let grid = family("grid:200x200");
    let stones = full_board(200);
    let board = Board::from_iter(stones.clone());
    let little = limits().with_max_memory(30 << 20);
    assert_eq!(brief_verdict(&grid, &board, &little).unwrap().fewest_moves(), Some(stones.iter().sum()));
    assert!(matches!(solve(&grid, &board, &little), Err(Error::Limit { .. })));
}

#[test]
fn a_loss_names_the_pits_that_prove_it() {
    let grid = family("grid:3x3");
    let lost = brief_verdict(&grid, &[0, 1, 0, 2, 2, 1, 0, 4].into(), &limits()).unwrap();
    assert!(
        matches!(lost.loss(), Some(Loss::Overplayed { distance: 3, needed: 2, most: 1, .. })),
        "{lost:?}"
    );
    assert_eq!(lost.loss().unwrap().blamed(), ["r1c2", "r1c1", "r2c1"]);

    // The walk from f leaves a stone in c, which would need a second walk from f before it could be played.
    let shape = sketch("fcaR gdbR ea eb");
    let lost = brief_verdict(&shape, &Board::parse(&shape, "f=3,g=3").unwrap(), &limits()).unwrap();
    assert!(matches!(lost.loss(), Some(Loss::Congruence { modulus: 2, .. })), "{lost:?}");
    assert_eq!(lost.loss().unwrap().blamed(), ["c", "f"]);
}

#[test]
fn a_loss_by_distance_blames_the_pits_that_hold_the_stones() {
    let lost = brief_verdict(&family("grid:3x3"), &[0, 0, 0, 0, 0, 0, 0, 4].into(), &limits()).unwrap();
    assert_eq!(lost.loss().unwrap().blamed(), ["r2c2"]);
}

#[test]
fn flows_that_run_out_of_memory_hand_over() {
    let side = |name: &'static str| (1..=40).rev().map(move |pit| format!("{name}{pit}"));
    let path = |name| ["top".to_owned()].into_iter().chain(side(name)).chain(["R".to_owned()]);
    let one_face = Shape::builder().ruma("R").chain(path("a")).chain(path("b")).build().unwrap();
    let little = limits().with_max_memory(5 << 20);
    let by_flows = count(&one_face, &Scope::all(), &Options::default().method(Method::Flows), &little);
    assert!(matches!(by_flows, Err(Error::Limit { .. })));
    let found = count(&one_face, &Scope::all(), &Options::default(), &little).unwrap();
    assert_eq!(found.boards(), by(Method::Flows, &one_face, &Scope::all()).unwrap().boards());
}
