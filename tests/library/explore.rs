use std::collections::BTreeSet;

use proptest::prelude::*;
use sowing::explore::{Stream, compact_graph, game_graph, stream, summary};
use sowing::game::{play, unplays};
use sowing::petgraph::Incoming;
use sowing::petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoEdgesDirected};
use sowing::{Board, Error, Limit, Rule, Scope, Shape, finiteness};

use crate::oracle;
use crate::support::*;

fn size(shape: &Shape, scope: &Scope) -> (u64, u64) {
    let summary = summary(shape, scope, &limits()).unwrap();
    (summary.boards(), summary.edges())
}

/// The boards and edges that the plain engine's unplays reach.
fn size_by_unplays(shape: &Shape, most: u32) -> (u64, u64) {
    let (mut seen, mut pending, mut edges) = (BTreeSet::new(), vec![Board::empty(shape)], 0);
    while let Some(board) = pending.pop() {
        for made in unplays(shape, &board, Some(&most.into()), &limits()).unwrap() {
            edges += 1;
            pending.extend(seen.insert(made.board().clone()).then(|| made.board().clone()));
        }
    }
    (seen.len() as u64 + 1, edges)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_explorer_equals_a_forward_brute_force(shape in small_shape(), most in 0..8u64, pin in prop::option::weighted(0.4, stones_allowed(3))) {
        let scope = pin.iter().fold(Scope::all().max_stones(most), |scope, stones| scope.pit_range(0, stones.clone()));
        let is_wanted = |board: &Vec<u64>| pin.as_ref().is_none_or(|stones| stones.contains(&(board[0] as u32)));
        let mut expected: Vec<_> = oracle::winning(&shape, most).into_iter().filter(|(board, _)| is_wanted(board)).collect();
        expected.sort_by_key(|(board, _)| board.iter().sum::<u64>());

        let found = listed(&shape, &scope);
        prop_assert_eq!(found.len(), expected.len());
        for ((id, entry), (board, (moves, next))) in (0..).zip(&found).zip(&expected) {
            prop_assert_eq!((entry.id(), &words(entry.board()), entry.moves()), (id, board, *moves));
            prop_assert!(entry.plays().map(|(to, _)| to).is_sorted_by(|a, b| a < b));
            let reached: BTreeSet<_> = entry.plays().map(|(to, _)| words(found[to as usize].board())).collect();
            prop_assert_eq!(reached, next.iter().filter(|next| is_wanted(next)).cloned().collect::<BTreeSet<_>>());
            for (to, walk) in entry.plays() {
                prop_assert_eq!(&play(&shape, entry.board(), walk).unwrap(), found[to as usize].board());
            }
        }
        let edges = found.iter().map(|entry| entry.plays().len() as u64).sum();
        prop_assert_eq!(size(&shape, &scope), (found.len() as u64, edges));
    }

    #[test]
    fn the_compact_graph_equals_the_plain_one(shape in small_shape(), most in 0..12u32, pin in prop::option::weighted(0.3, stones_allowed(3))) {
        let scope = pin.into_iter().fold(Scope::all().max_stones(most), |scope, stones| scope.pit_range(0, stones));
        let (plain, compact) = (game_graph(&shape, &scope, &limits()).unwrap(), compact_graph(&shape, &scope, &limits()).unwrap());
        let graph = plain.graph();
        prop_assert_eq!((compact.node_count(), compact.is_complete()), (graph.node_count(), plain.is_complete()));
        let edges = graph.edge_references().map(|edge| (edge.source(), edge.target(), Some(edge.weight())));
        prop_assert!(edges.eq(compact.edge_references().map(|edge| (edge.source(), edge.target(), compact.walk(edge.source(), edge.target())))));
        for id in graph.node_indices() {
            let board = graph[id].board();
            prop_assert_eq!((compact.board(id), compact.id(board), compact.moves(id)), (Some(board.clone()), Some(id), Some(graph[id].moves())));
            let unplays: BTreeSet<_> = graph.neighbors_directed(id, Incoming).collect();
            prop_assert!(compact.edges_directed(id, Incoming).map(|edge| edge.source()).eq(unplays));
            let heavier = words(board).into_iter().map(|stones| stones + 64).collect();
            prop_assert_eq!((compact.id(&heavier), compact.walk(id, id)), (None, None));
        }
    }

    #[test]
    fn complete_means_that_the_bound_left_nothing_out(shape in small_shape(), most in 0..14u32) {
        let scope = Scope::all().max_stones(most);
        let within = summary(&shape, &scope, &limits()).unwrap();
        let is_whole = finiteness::check(&shape).is_finite() && size(&shape, &Scope::all()).0 == within.boards();
        prop_assert_eq!(within.is_complete(), is_whole);
        prop_assert_eq!(game_graph(&shape, &scope, &limits()).unwrap().is_complete(), is_whole);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_explorer_equals_the_plain_engine_on_larger_shapes(shape in prop_oneof![any_shape(7), acyclic_shape(9, 3, 3)]) {
        prop_assert_eq!(size(&shape, &Scope::all().max_stones(8u32)), size_by_unplays(&shape, 8));
    }
}

#[test]
fn known_shapes_under_each_rule() {
    // Finiteness, boards and edges under Laps, Walks and Paths, computed apart from this crate.
    let known = [
        ("ab ba aR", 10, [(true, 4, 3), (false, 11, 10), (true, 4, 3)]),
        ("aR RS SR", 10, [(true, 3, 2), (false, 11, 10), (true, 3, 2)]),
        ("aa aR", 10, [(true, 2, 1), (false, 11, 10), (true, 2, 1)]),
        ("aR ab bc cb", 10, [(true, 2, 1), (true, 2, 1), (true, 2, 1)]),
        ("aR Sa bS cb", 10, [(true, 22, 26), (true, 22, 26), (true, 22, 26)]),
        ("aR aS ba", 10, [(true, 4, 3), (true, 4, 3), (true, 4, 3)]),
        ("aR bR ca cb", 10, [(true, 8, 12), (true, 8, 12), (true, 8, 12)]),
        ("aR ba cb Rc", 12, [(false, 10, 9), (false, 10, 9), (true, 6, 5)]),
        ("Ra aR Rb bc cR", 10, [(false, 160, 217), (false, 160, 217), (true, 8, 10)]),
        ("aR Ra ab ba bc cb", 8, [(false, 26, 27), (false, 66, 111), (true, 6, 5)]),
    ];
    for (edges, most, by_rule) in known {
        for (&rule, (is_finite, boards, plays)) in Rule::ALL.iter().zip(by_rule) {
            let shape = sketch(edges).with_rule(rule);
            assert_eq!(finiteness::check(&shape).is_finite(), is_finite, "{shape:?}");
            assert_eq!(size(&shape, &Scope::all().max_stones(most as u32)), (boards, plays), "{shape:?}");
        }
    }
}

#[test]
fn known_families() {
    let known = [
        ("grid:2x2", 8, 12, Some(4u32)),
        ("grid:3x3", 336, 940, Some(16)),
        ("grid:3x4", 3852, 13366, Some(28)),
        ("tree:2x3", 5184, 15552, Some(34)),
        ("tree:3x2", 4096, 15360, Some(21)),
        ("tournament:6", 5040, 29610, Some(21)),
        ("grid:4x4", 150_424, 723_808, None),
        ("grid:4x5", 7_849_216, 48_492_928, Some(62)),
        ("tree:2x4", 8_340_544, 35_996_032, None),
    ];
    for (spec, boards, edges, most) in known {
        let found = summary(&family(spec), &Scope::all(), &limits()).unwrap();
        assert_eq!((found.boards(), found.edges(), found.is_complete()), (boards, edges, true), "{spec}");
        assert!(most.is_none_or(|most| found.max_stones() == Some(&most.into())), "{spec}");
    }
}

#[test]
fn a_tournament_has_a_factorial_of_boards() {
    for pits in 1..=7 {
        assert_eq!(
            size(&family(&format!("tournament:{pits}")), &Scope::all()).0,
            (1..=pits + 1).product::<u64>()
        );
    }
}

#[test]
fn figure_6_is_the_start_of_the_4_cycle() {
    let figure =
        [[0, 0, 0], [1, 0, 0], [0, 2, 0], [1, 2, 0], [0, 1, 3], [1, 1, 3], [5, 0, 2], [4, 2, 2], [1, 10, 0]];
    let found = listed(&family("cycle:4"), &Scope::all().max_stones(11u32));
    assert_eq!(found.iter().map(|entry| words(entry.board())).collect::<Vec<_>>(), figure);
    let played: Vec<usize> =
        found.iter().flat_map(|entry| entry.plays()).map(|(_, walk)| walk.pit() + 1).collect();
    assert_eq!(played, [1, 2, 1, 3, 1, 1, 2, 2]);
}

#[test]
fn the_game_of_a_star_is_a_product_of_paths() {
    let game = game_graph(&family("star:3x3"), &Scope::all(), &limits()).unwrap().into_graph();
    let point = |node: sowing::petgraph::graph::NodeIndex| -> [u64; 3] {
        std::array::from_fn(|spoke| words(game[node].board()).iter().skip(spoke).step_by(3).sum())
    };
    let points: BTreeSet<_> = game.node_indices().map(point).collect();
    assert_eq!((points.len(), game.node_count(), points.last()), (216, 216, Some(&[5, 5, 5])));
    assert_eq!(game.edge_count(), 3 * 5 * 36);
    for edge in game.edge_references() {
        let mut expected = point(edge.source());
        expected[edge.weight().pit() % 3] -= 1;
        assert_eq!(point(edge.target()), expected);
    }
}

#[test]
fn boards_of_every_width_work() {
    // From one word to ten.
    for spokes in [20u64, 40, 60, 100, 200] {
        let (star, scope) = (family(&format!("star:{spokes}x2")), Scope::all().max_stones(2u32));
        let boards = 1 + spokes + spokes * (spokes + 1) / 2;
        assert_eq!(size(&star, &scope), (boards, spokes + spokes * spokes));
        let found = listed(&star, &scope);
        assert_eq!(found.len() as u64, boards);
        assert!(found.is_sorted_by_key(|entry| (entry.board().total(), entry.board().clone())));
    }
}

#[test]
fn wide_boards_with_few_stones_equal_the_plain_engine() {
    // Five words, which wait as stars and bars, and then too many for an array.
    for spec in ["grid:9x9", "grid:20x20"] {
        let (shape, scope) = (family(spec), Scope::all().max_stones(17u32));
        let found = listed(&shape, &scope);
        assert_eq!(size(&shape, &scope), size_by_unplays(&shape, 17));
        assert_eq!(found.len() as u64, size(&shape, &scope).0);
        assert!(found.is_sorted_by_key(|entry| (entry.board().total(), entry.board().clone())));
    }
}

#[test]
fn repeats_are_removed_in_the_middle_of_a_large_layer() {
    let shape = family("tournament:10").undirected().unwrap().with_rule(Rule::Paths);
    let scope = Scope::all().max_stones(11u32);
    let by_layers = sowing::count::Options::default().method(sowing::count::Method::Layers);
    let boards = word(sowing::count::count(&shape, &scope, &by_layers, &limits()).unwrap().boards());
    let (found, edges) = size(&shape, &scope);
    assert!(found == boards && edges > 3_000_000, "{found} {boards} {edges}");
}

#[test]
fn pits_hold_more_than_a_byte() {
    let shape = sketch("RcbaR dS");
    let found = listed(&shape, &Scope::all().max_stones(3000u32));
    assert!(found.iter().any(|entry| words(entry.board())[0] > 1000));
    assert_eq!(size(&shape, &Scope::all().max_stones(3000u32)), size_by_unplays(&shape, 3000));
}

#[test]
fn threads_change_nothing() {
    for (shape, most) in [(family("grid:4x4"), 24u32), (sketch("RaR RbcR RdeR bd"), 21)] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                (listed(&shape, &Scope::all().max_stones(most)), size(&shape, &Scope::all().max_stones(most)))
            })
        };
        let (alone, together) = (on(1), on(5));
        assert!(alone.0.len() > 20_000 && alone == together);
    }
}

#[test]
fn a_stream_that_meets_a_limit_ends_incomplete() {
    let grid = family("grid:5x5");
    let mut boards = stream(&grid, &Scope::all(), &limits().with_max_memory(1 << 20)).unwrap();
    assert!(matches!(boards.find_map(Result::err), Some(Error::Limit { limit: Limit::Memory, .. })));
    assert!(boards.next().is_none() && !boards.is_complete());
}

#[test]
fn known_pits_are_listed_from_a_game_too_large_to_explore() {
    // All but a few pits are known, so that `solve` can try every board that matches.
    let (grid, free) = (family("grid:5x5"), [0, 1, 4, 5, 9]);
    let pinned = (0..24).filter(|pit| !free.contains(pit));
    let model =
        sowing::count::sample(&grid, &Scope::all().max_stones(50u32), 1, &limits()).unwrap().next().unwrap();
    let scope = pinned.fold(Scope::all(), |scope, pit| scope.pit(pit, model.stones()[pit].clone()));
    let filled = |stones: Vec<u64>| {
        let mut board = words(&model);
        free.iter().zip(stones).for_each(|(&pit, stones)| board[pit] = stones);
        Board::from_iter(board)
    };
    let candidates = oracle::all_boards(free.len(), 10)
        .into_iter()
        .filter(|stones| stones.iter().all(|&stones| stones <= 2));
    let wins = |board: &Board| sowing::solve::solve(&grid, board, &limits()).unwrap().is_some();
    let expected: Vec<Board> = candidates.map(filled).filter(wins).collect();
    assert!(expected.len() > 1);
    assert_eq!(listed(&grid, &scope).iter().map(|entry| entry.board().clone()).collect::<Vec<_>>(), expected);
}

#[test]
fn a_stream_can_own_its_shape() {
    let boards = Stream::new(family("grid:3x3"), &Scope::all(), &limits()).unwrap();
    assert_eq!(std::thread::spawn(|| boards.count()).join().unwrap(), 336);
}

#[test]
fn a_compact_graph_holds_the_huge_boards_of_a_cycle() {
    let game = compact_graph(&family("cycle:2"), &Scope::all().max_stones(big("2^70")), &limits()).unwrap();
    let last = game.id(&Board::from_iter([big("2^70-1")])).unwrap();
    assert_eq!(
        (last.index(), game.walk(last, 69.into()).map(|walk| walk.steps())),
        (70, Some(big("2^70-1")))
    );
}

#[test]
fn infinite_games_of_many_pits_equal_the_plain_engine() {
    // Their boards wait as stars and bars, in one word and in two.
    for (spec, most) in [("mancala:9", 11), ("mancala:20", 9)] {
        let (shape, scope) = (family(spec), Scope::all().max_stones(most));
        assert_eq!(size(&shape, &scope), size_by_unplays(&shape, most));
        let found = listed(&shape, &scope);
        assert!(
            found.len() as u64 == size(&shape, &scope).0
                && found.is_sorted_by_key(|entry| (entry.board().total(), entry.board().clone()))
        );
    }
}
