use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;
use sowing::count::{Count, Method, Options, count, sample, winning_boards};
use sowing::{BigUint, Error, Scope, Shape, explore, finiteness};

use crate::support::*;

fn counted(shape: &Shape, scope: &Scope) -> Count {
    count(shape, scope, &Options::default(), &limits()).unwrap()
}

fn shapes() -> impl Strategy<Value = Shape> {
    let pair = (chain_shape(3), small_shape()).prop_map(|(first, second)| beside(&first, &second));
    shuffled(prop_oneof![
        small_shape(),
        acyclic_shape(7, 3, 3),
        acyclic_shape(8, 1, 3),
        acyclic_shape(10, 1, 1),
        chain_shape(12),
        pair,
        sparse_two_way_shape()
    ])
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_set_by_any_method_holds_just_the_boards_of_a_listing(
        shape in shapes(),
        bounds in (0..11u32, prop::option::of(0..11u32)),
        pins in vec((any::<prop::sample::Index>(), stones_allowed(3)), 0..3),
    ) {
        let pins: BTreeMap<_, _> = pins.into_iter().map(|(pit, stones)| (pit.index(shape.pit_count()), stones)).collect();
        let pinned = |scope: Scope, skip, take| pins.iter().skip(skip).take(take).fold(scope, |scope, (&pit, stones)| scope.pit_range(pit, stones.clone()));
        let (first, second) = (pinned(Scope::all().max_stones(bounds.0), 0, 1), pinned(bounds.1.into_iter().fold(Scope::all(), Scope::max_stones), 1, 1));
        let all: Vec<_> = listed(&shape, &Scope::all().max_stones(bounds.0 + 1)).into_iter().map(|entry| entry.board().clone()).collect();
        let expected: Vec<_> = all.iter().filter(|board| first.contains(board) && second.contains(board)).cloned().collect();
        for &method in Method::ALL {
            let set = match winning_boards(&shape, &first, &Options::default().method(method), &limits()) {
                Err(Error::NotApplicable { .. }) if may_refuse(method, &shape, false) => continue,
                outcome => outcome.unwrap().restrict(&second, &limits()).unwrap(),
            };
            let mut boards: Vec<_> = set.iter(&limits()).unwrap().collect();
            boards.sort_by_key(|board| (board.total(), board.clone()));
            prop_assert_eq!((&boards, set.count()), (&expected, &expected.len().into()), "{}", method);
            let by_stones = expected.chunk_by(|a, b| a.total() == b.total()).map(|layer| (layer[0].total(), layer.len().into()));
            prop_assert_eq!(set.by_stones(&limits()).unwrap(), by_stones.collect::<Vec<_>>(), "{}", method);
            let least = set.least(&limits()).unwrap();
            prop_assert_eq!(least.map(|board| (board.total(), expected.contains(&board))), expected.first().map(|board| (board.total(), true)));
            for (turns, board) in all.iter().enumerate().step_by(all.len() / 40 + 1) {
                let mut stones = words(board);
                stones.rotate_left(turns % 2);
                let board = stones.into_iter().collect();
                prop_assert_eq!(set.contains(&board, &limits()).unwrap(), expected.contains(&board), "{} {}", method, board);
            }
            let others = set.verify(&limits()).unwrap();
            let is_diagram = |method: &Method| matches!(method, Method::Diagram | Method::Layers);
            let shares_a_store = is_diagram(&method) && others.iter().any(is_diagram);
            prop_assert!(!others.is_empty() && !shares_a_store, "{}", method);
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// These are large enough for several blocks of several chunks.
    #[test]
    fn the_methods_for_cycles_equal_the_explorer(shape in any_shape(7), is_undirected: bool, pin in prop::option::of(stones_allowed(4))) {
        let shape = if is_undirected { shape.undirected().unwrap() } else { shape };
        let is_finite = finiteness::check(&shape).is_finite();
        let scope = Scope::all().max_stones(if is_finite { 19u32 } else { 8 });
        let scope = pin.into_iter().fold(scope, |scope, stones| scope.pit_range(0, stones));
        let by = |method| {
            let found = count(&shape, &scope, &Options::default().method(method).by_stones(true), &limits()).unwrap();
            (found.by_stones().unwrap().to_vec(), found.is_complete())
        };
        let explored = by(Method::Explore);
        prop_assert_eq!(&by(Method::Layers), &explored);
        prop_assert!(!is_finite || by(Method::Blocks) == explored);
    }

    #[test]
    fn known_bins_and_bounds_on_long_paths_equal_a_scan(pins in prop::collection::btree_map(0..60usize, stones_allowed(4), 1..4), bound in 0..2500u32) {
        let options = Options::default().by_stones(true);
        let scope = pins.into_iter().fold(Scope::all().max_stones(bound), |scope, (pit, stones)| scope.pit_range(pit, stones));
        for (shape, scope) in [("path:60", scope), ("star:3x40", Scope::all().max_stones(bound))] {
            let by_tree = count(&family(shape), &scope, &options.clone().method(Method::Tree), &limits()).unwrap();
            let by_formula = count(&family(shape), &scope, &options, &limits()).unwrap();
            prop_assert_eq!((by_formula.boards(), by_formula.by_stones()), (by_tree.boards(), by_tree.by_stones()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_method_that_applies_agrees_with_a_listing(
        shape in shapes(),
        bound in prop::option::of(0..16u32),
        pins in vec((any::<prop::sample::Index>(), stones_allowed(4)), 0..3),
    ) {
        let is_small = || finiteness::check(&shape).is_finite() && *counted(&shape, &Scope::all()).boards() < 5000u32.into();
        let bounded = bound.or((!is_small()).then_some(10)).into_iter().fold(Scope::all(), Scope::max_stones);
        let pins: BTreeMap<_, _> = pins.into_iter().map(|(pit, stones)| (pit.index(shape.pit_count()), stones)).collect();
        let has_known_pits = !pins.is_empty();
        let scope = pins.into_iter().fold(bounded.clone(), |scope, (pit, stones)| scope.pit_range(pit, stones));

        let matches: Vec<_> = listed(&shape, &bounded).into_iter().map(|entry| entry.board().clone()).filter(|board| scope.contains(board)).collect();
        let by_stones: Vec<(BigUint, BigUint)> = matches.chunk_by(|a, b| a.total() == b.total()).map(|layer| (layer[0].total(), layer.len().into())).collect();
        let is_complete = explore::summary(&shape, &bounded, &limits()).unwrap().is_complete();
        for (method, wants_totals) in Method::ALL.iter().copied().map(Some).chain([None]).flat_map(|method| [(method, false), (method, true)]) {
            let options = method.into_iter().fold(Options::default().by_stones(wants_totals), Options::method);
            let found = match count(&shape, &scope, &options, &limits()) {
                Err(Error::NotApplicable { .. }) if method.is_some_and(|method| may_refuse(method, &shape, !has_known_pits)) => continue,
                outcome => outcome.unwrap(),
            };
            prop_assert_eq!((found.boards(), found.is_complete()), (&matches.len().into(), is_complete), "{:?}", method);
            prop_assert_eq!(found.by_stones(), wants_totals.then_some(&by_stones[..]), "{:?}", method);
            prop_assert_eq!(found.least().map(|board| board.total()), matches.first().map(|board| board.total()), "{:?}", method);
            prop_assert!(found.least().is_none_or(|board| matches.contains(board)), "{:?}", method);
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn fast_methods_agree_on_shapes_too_large_to_list(tree in acyclic_shape(40, 1, 1), graph in acyclic_shape(11, 2, 2), bound in 10..60u32) {
        let by = |shape, method| {
            let options = Options::default().method(method).by_stones(true);
            count(shape, &Scope::all().max_stones(bound), &options, &limits()).unwrap().by_stones().unwrap().to_vec()
        };
        prop_assert_eq!(by(&tree, Method::Tree), by(&tree, Method::Diagram));
        prop_assert_eq!(by(&graph, Method::Explore), by(&graph, Method::Diagram));
    }
}

#[test]
fn known_families() {
    let known = [
        ("grid:2x2", "8", Some(4u32), Method::Flows),
        ("grid:3x3", "336", Some(16), Method::Flows),
        ("grid:3x4", "3852", Some(28), Method::Flows),
        ("grid:4x4", "150424", None, Method::Flows),
        ("grid:4x5", "7849216", Some(62), Method::Flows),
        ("grid:5x5", "1771400104", Some(92), Method::Flows),
        ("grid:6x6", "894451823347608", Some(164), Method::Flows),
        ("staircase:4", "15488", None, Method::Flows),
        ("staircase:8", "62104986655893600", None, Method::Flows),
        ("tree:2x3", "5184", Some(34), Method::Tree),
        ("tree:3x2", "4096", Some(21), Method::Tree),
        ("tree:2x4", "8340544", None, Method::Tree),
        ("tree:2x6", "245499427234870805159009344", None, Method::Tree),
        ("tournament:6", "5040", Some(21), Method::Blocks),
        ("tournament:20", "51090942171709440000", Some(210), Method::Diagram),
        ("star:100x20", "150^100", Some(14900), Method::Formula),
    ];
    for (spec, boards, most, method) in known {
        let found =
            count(&family(spec), &Scope::all(), &Options::default().by_stones(true), &limits()).unwrap();
        assert_eq!((found.boards(), found.methods()), (&big(boards), &[method][..]), "{spec}");
        assert!(
            most.is_none_or(|most| found.by_stones().unwrap().last().unwrap().0 == most.into()),
            "{spec}"
        );
    }
    let by_diagram = Options::default().method(Method::Diagram);
    assert_eq!(
        count(&family("grid:6x6"), &Scope::all(), &by_diagram, &limits()).unwrap().boards(),
        &big("894451823347608")
    );
    assert_eq!(counted(&family("tree:2x8"), &Scope::all()).boards().to_string().len(), 98);
}

#[test]
fn one_long_face_is_left_to_the_diagram() {
    let side = |name: &'static str| {
        let pits = (0..120).map(move |pit| format!("{name}{pit}"));
        ["top".to_owned()].into_iter().chain(pits).chain(["R".to_owned()])
    };
    let face = Shape::builder().ruma("R").chain(side("a")).chain(side("b")).build().unwrap();
    let found = counted(&face, &Scope::all());
    assert_eq!((found.boards(), found.methods()), (&big("23031900"), &[Method::Diagram][..]));
}

#[test]
fn an_undirected_tree_is_counted_as_an_in_tree() {
    let in_tree = family("tree:2x6");
    let undirected = in_tree.clone().undirected().unwrap().with_rule(sowing::Rule::Paths);
    let found = counted(&undirected, &Scope::all());
    assert_eq!(
        (found.boards(), found.methods()),
        (counted(&in_tree, &Scope::all()).boards(), &[Method::Tree][..])
    );
    // Under Laps no edge may lead back from the Ruma, and under Paths none can be used from a Ruma at a leaf.
    assert_eq!(counted(&sketch("babcbdbaR"), &Scope::all()).methods(), [Method::Tree]);
    assert_eq!(
        counted(&sketch("babRbSb").with_rule(sowing::Rule::Paths), &Scope::all()).methods(),
        [Method::Formula]
    );
}

#[test]
fn a_method_that_does_not_apply_says_why() {
    for (spec, method, why) in [
        ("grid:2x2", Method::Tree, "\"r1c1\" has more than one edge out"),
        ("cycle:3", Method::Diagram, "has a cycle"),
        ("tree:2x2", Method::Formula, "a path"),
    ] {
        let error = count(
            &family(spec),
            &Scope::all().max_stones(5u32),
            &Options::default().method(method),
            &limits(),
        )
        .unwrap_err();
        assert!(matches!(error, Error::NotApplicable { .. }) && error.to_string().contains(why), "{error}");
    }
}

#[test]
fn a_cycle_beside_a_pit_is_counted_to_a_huge_bound() {
    // The cycle has the totals 2^t - 1, and the pit adds 0 or 1.
    let found = counted(&sketch("RaR bS"), &Scope::all().max_stones(big("2^200-1")));
    assert_eq!((word(found.boards()), found.is_complete()), (2 * 201 - 1, false));
}

#[test]
fn a_long_path_is_counted_by_periods() {
    // Bin 1 holds the parity of the total.
    let path = family("path:99999");
    let all = sowing::path::min_stones(100_000, &limits()).unwrap();
    assert_eq!(counted(&path, &Scope::all().pit(0, 1u32)).boards(), &(all / 2u32));
}

#[test]
fn a_diagram_may_be_deep_and_a_bound_keeps_a_huge_shape_small() {
    let by_diagram = Options::default().method(Method::Diagram);
    assert_eq!(
        word(count(&family("path:299"), &Scope::all(), &by_diagram, &limits()).unwrap().boards()),
        word(&sowing::path::min_stones(300, &limits()).unwrap())
    );
    let scope = Scope::all().max_stones(12u32);
    let explored = explore::summary(&family("grid:13x13"), &scope, &limits()).unwrap().boards();
    assert_eq!(word(counted(&family("grid:200x200"), &scope).boards()), explored);
}

#[test]
fn shuffled_pits_need_no_more_memory_than_the_family() {
    let grid = family("grid:8x4");
    let mut pits: Vec<&str> = grid.pit_names().collect();
    pits.sort_by_key(|name| {
        name.bytes()
            .fold(7u32, |hash, byte| hash.wrapping_mul(2_654_435_761).rotate_left(9) ^ u32::from(byte))
            .reverse_bits()
    });
    let name = |vertex: sowing::petgraph::graph::NodeIndex| grid.graph()[vertex].name();
    let edges = grid.graph().raw_edges().iter();
    let shuffled = edges.fold(Shape::builder().ruma("R").pits(pits), |builder, edge| {
        builder.edge(name(edge.source()), name(edge.target()))
    });
    // With its long side running fastest, this grid takes over ten times as much.
    let within = |shape: &Shape| {
        count(
            shape,
            &Scope::all(),
            &Options::default().method(Method::Diagram),
            &limits().with_max_memory(3 << 20),
        )
        .unwrap()
        .boards()
        .clone()
    };
    assert_eq!(within(&shuffled.build().unwrap()), within(&grid));
}

#[test]
fn samples_are_uniform_over_the_scope_and_follow_the_seed() {
    let (shape, scope) = (sketch("caR cbR dcS eR"), Scope::all().max_stones(6u32).pit(0, 1u32));
    let draw = |seed, count| sample(&shape, &scope, seed, &limits()).unwrap().take(count).collect::<Vec<_>>();
    let boards: Vec<_> = listed(&shape, &scope).into_iter().map(|entry| entry.board().clone()).collect();
    let drawn = draw(1, 1000 * boards.len());
    assert!(boards.len() > 10 && drawn.iter().all(|board| boards.contains(board)));
    // Five standard deviations.
    assert!(
        boards.iter().all(|board| drawn.iter().filter(|other| *other == board).count().abs_diff(1000) < 160)
    );
    assert!(draw(1, 20) == drawn[..20] && draw(2, 20) != drawn[..20]);
    assert_eq!(sample(&shape, &Scope::all().pit(0, 9u32), 1, &limits()).unwrap().next(), None);
}

#[test]
fn neither_the_chosen_method_nor_a_sample_depends_on_the_threads() {
    let ring = family("cycle:11").undirected().unwrap().with_rule(sowing::Rule::Paths);
    for (shape, most) in
        [(family("wheel:20"), 12u32), (family("mancala:6"), 30), (family("hypercube:7"), 6), (ring, 99)]
    {
        let scope = Scope::all().max_stones(most);
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                let drawn = Vec::from_iter(sample(&shape, &scope, 1, &limits()).unwrap().take(5));
                (counted(&shape, &scope).methods().to_vec(), drawn)
            })
        };
        assert_eq!(on(1), on(3), "{most}");
    }
}

#[test]
fn known_shapes_with_cycles() {
    let undirected = |spec| family(spec).undirected().unwrap().with_rule(sowing::Rule::Paths);
    for (shape, boards) in [
        (undirected("grid:3x3"), "16517018"),
        (family("wheel:8"), "24465907"),
        (undirected("tournament:7"), "1261748"),
    ] {
        let found = count(&shape, &Scope::all(), &Options::default().verify(true), &limits()).unwrap();
        assert_eq!(*found.boards(), big(boards));
        assert!(found.confirmed_by().is_some_and(|others| others.len() == 1 && others != found.methods()));
    }
    assert_eq!(counted(&undirected("tournament:10"), &Scope::all()).boards(), &big("13788731756"));
}

#[test]
fn a_count_that_no_second_method_finishes_is_unconfirmed() {
    let found = count(
        &family("tree:2x7"),
        &Scope::all(),
        &Options::default().verify(true),
        &limits().with_max_memory(200_000),
    )
    .unwrap();
    assert!(
        found.confirmed_by() == Some(&[])
            && found.why_unconfirmed().is_some_and(|why| why.contains("memory"))
    );
}

#[test]
fn layers_do_not_confirm_a_diagram() {
    // Both count this at once, and no other method can.
    let tournament = family("tournament:14");
    let little = limits().with_max_memory(20 << 20);
    assert!(count(&tournament, &Scope::all(), &Options::default().method(Method::Layers), &little).is_ok());
    let found = count(&tournament, &Scope::all(), &Options::default().verify(true), &little).unwrap();
    assert_eq!((found.methods(), found.confirmed_by()), (&[Method::Diagram][..], Some(&[][..])));
}

/// A path with one more edge, whose pits are named by their distance from the Ruma.
fn path_with(pits: usize, edge: (&str, &str)) -> Shape {
    Shape::builder()
        .ruma("0")
        .chain((0..=pits).rev().map(|pit| pit.to_string()))
        .edge(edge.0, edge.1)
        .build()
        .unwrap()
}

#[test]
fn small_jobs_need_little_memory() {
    let within = |shape: &Shape, scope: Scope, megabytes: u64| {
        count(shape, &scope, &Options::default(), &limits().with_max_memory(megabytes << 20))
            .unwrap()
            .boards()
            .clone()
    };
    let min_stones = |length| sowing::path::min_stones(length, &limits()).unwrap();
    let star = family("star:2x10000");
    assert_eq!(within(&star, Scope::all().max_stones(big("10^30")), 8), min_stones(10_001).pow(2));
    assert_eq!(within(&star, Scope::all().max_stones(big("10^7")), 8), big("10000001*10000002") / 2u32);
    let leaf = path_with(500, ("leaf", "1"));
    assert_eq!(
        word(&within(&leaf, Scope::all(), 8)),
        explore::summary(&leaf, &Scope::all(), &limits()).unwrap().boards()
    );
    let wide = (0..20_000).fold(Shape::builder().ruma("R").edge("a", "R").edge("b", "R"), |wide, pit| {
        wide.edge(pit.to_string(), "a").edge(pit.to_string(), "b")
    });
    assert_eq!(word(&within(&wide.build().unwrap(), Scope::all().max_stones(2u32), 200)), 20_004);
    let chord = path_with(370, ("3", "1"));
    assert_eq!(within(&chord, Scope::all().max_stones(68_000u32), 200), within(&chord, Scope::all(), 200));
}

#[test]
fn when_one_method_meets_a_limit_auto_tries_the_next() {
    // A diagram needs a large stack for this many levels, but the game is thin.
    let little = limits().with_max_memory(1 << 20);
    let shape = (0..120).fold(
        Shape::builder().ruma("R").chain(["x", "y", "R"]).edge("x", "R").edge("0", "R").edge("y", "0"),
        |shape, pit| shape.edge((pit + 1).to_string(), pit.to_string()),
    );
    let shape = shape.build().unwrap();
    assert!(count(&shape, &Scope::all(), &Options::default().method(Method::Diagram), &little).is_err());
    let found = count(&shape, &Scope::all(), &Options::default(), &little).unwrap();
    assert_eq!(
        (found.boards(), found.methods()),
        (counted(&shape, &Scope::all()).boards(), &[Method::Explore][..])
    );
}
