use proptest::collection::btree_set;
use proptest::prelude::*;
use sowing::petgraph::algo::is_isomorphic;
use sowing::shape::RumaChoice;
use sowing::{Error, Limit, Scope, Shape, explore, finiteness};

use crate::support::*;

pub(crate) fn edges(shape: &Shape) -> String {
    let name = |vertex: sowing::petgraph::graph::NodeIndex| shape.graph()[vertex].name();
    shape
        .graph()
        .raw_edges()
        .iter()
        .map(|edge| format!("{}>{}", name(edge.source()), name(edge.target())))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn families_have_the_promised_pits_and_edges() {
    let known = [
        ("path:3", "b1 b2 b3", "b1>R b2>b1 b3>b2"),
        ("cycle:3", "b1 b2", "b1>R b2>b1 R>b2"),
        ("star:2x2", "s1d1 s2d1 s1d2 s2d2", "s1d1>R s2d1>R s1d2>s1d1 s2d2>s2d1"),
        ("tree:2x2", "t1 t2 t3 t4 t5 t6", "t1>R t2>R t3>t1 t4>t1 t5>t2 t6>t2"),
        (
            "grid:2x3",
            "r0c1 r0c2 r1c0 r1c1 r1c2",
            "r0c1>R r0c2>r0c1 r1c0>R r1c1>r1c0 r1c1>r0c1 r1c2>r1c1 r1c2>r0c2",
        ),
        ("grid:1x1", "", ""),
        ("tournament:3", "p1 p2 p3", "p1>R p2>R p2>p1 p3>R p3>p1 p3>p2"),
        ("hypercube:2", "01 10 11", "01>R 10>R 11>10 11>01"),
    ];
    for (spec, pits, expected) in known {
        let shape = family(spec);
        assert_eq!(
            (shape.pit_names().collect::<Vec<_>>().join(" "), edges(&shape)),
            (pits.into(), expected.into())
        );
        assert_eq!(Shape::from_ron(&shape.to_ron()).unwrap().to_ron(), shape.to_ron());
    }
    assert_eq!(finiteness::check(&family("hypercube:3")).pit_bounds(), Some(&[1, 1, 1, 2, 2, 2, 3][..]));
}

#[test]
fn bad_families_say_what_is_wrong_and_huge_ones_meet_a_limit() {
    for (spec, cause) in [
        ("gird:3x3", "did you mean grid"),
        ("grid:3", "grid:4x5"),
        ("path:0", "at least 1"),
        ("cycle:1", "at least 2"),
        ("path:-2", "negative"),
    ] {
        assert!(Shape::family(spec).unwrap_err().to_string().contains(cause), "{spec}");
    }
    for spec in [
        "grid:1000000x1000000",
        "path:10^30",
        "tree:2x64",
        "tree:1x10^18",
        "hypercube:64",
        "tournament:10^6",
        "star:2^63x2",
        "cycle:10^10^10",
    ] {
        assert!(matches!(Shape::family(spec), Err(Error::Limit { limit: Limit::Size, .. })), "{spec}");
    }
}

#[test]
fn every_shape_in_graphs_has_the_game_that_its_comment_describes() {
    // The boards of an infinite game are counted up to 10 stones.
    let known = [
        ("cycle", false, 8),
        ("diamond", true, 8),
        ("fork", true, 8),
        ("grid", true, 336),
        ("laps-or-walks", true, 4),
        ("path", true, 18),
        ("star", true, 36),
        ("tree", true, 64),
        ("two-cycles", false, 160),
        ("two-rumas", true, 12),
    ];
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("graphs");
    assert_eq!(folder.read_dir().unwrap().count(), known.len());
    let read = |name: &str| Shape::from_file(folder.join(format!("{name}.ron"))).unwrap();
    for (name, is_finite, boards) in known {
        let shape = read(name);
        let scope = if is_finite { Scope::all() } else { Scope::all().max_stones(10u32) };
        let found = explore::summary(&shape, &scope, &limits()).unwrap();
        assert_eq!(
            listed(&shape, &Scope::all().max_stones(6u32)).len(),
            crate::oracle::winning(&shape, 6).len(),
            "{name}"
        );
        assert_eq!(
            (finiteness::check(&shape).is_finite(), found.boards(), shape.warnings()),
            (is_finite, boards, vec![]),
            "{name}"
        );
    }
    for (name, spec) in [
        ("path", "path:6"),
        ("star", "star:2x3"),
        ("cycle", "cycle:4"),
        ("grid", "grid:3x3"),
        ("tree", "tree:2x2"),
    ] {
        assert!(is_isomorphic(read(name).graph(), family(spec).graph()), "{name}");
    }
}

#[test]
fn digraph6_is_read_as_nauty_writes_it() {
    let read = |line: &str, rumas: &str| Shape::from_digraph6(line, &rumas.parse().unwrap());
    let shape = read("&DI?AO?", "sinks").unwrap();
    assert_eq!(
        (edges(&shape).as_str(), shape.ruma_names().collect::<Vec<_>>()),
        ("0>2 0>4 3>1 3>4", vec!["1", "2", "4"])
    );
    assert_eq!(
        read(">>digraph6<<&DI?AO?\r\n", "4,0").unwrap().pit_names().collect::<Vec<_>>(),
        ["1", "2", "3"]
    );
    // 64 vertices take a longer count. The one edge is 1 → 0.
    assert_eq!(edges(&read(&format!("&~?@?{}A{}", "?".repeat(10), "?".repeat(672)), "0").unwrap()), "1>0");
    for (line, rumas, cause) in [
        ("&DI?A", "0", "5 characters"),
        ("&DI? O?", "0", "only the characters"),
        ("&", "0", "ends before"),
        ("&DI?AO@", "0", "past the end"),
        ("&DI?AO?", "5", "no vertex \"5\""),
        ("&AW", "sinks", "no sink"),
    ] {
        assert!(read(line, rumas).unwrap_err().to_string().contains(cause), "{line}");
    }
    assert!(" ".parse::<RumaChoice>().is_err());
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_written_is_read_back_whole(names in btree_set("(?s).{1,6}", 2..6), description in "(?s).{0,12}", rule in prop::sample::select(sowing::Rule::ALL)) {
        let names: Vec<String> = names.into_iter().collect();
        let shape = Shape::builder().name(&names[1]).description(description).rule(rule).ruma(&names[0]).chain(&names).build().unwrap();
        let read = Shape::from_ron(&shape.to_ron()).unwrap();
        prop_assert_eq!((read.name(), read.description(), read.rule(), edges(&read)), (shape.name(), shape.description(), rule, edges(&shape)));
        prop_assert!(read.pit_names().eq(shape.pit_names()) && read.ruma_names().eq(shape.ruma_names()));
    }
}

#[test]
fn wheels_and_mancala_boards() {
    assert_eq!(edges(&family("wheel:3")), "w1>R w1>w3 w2>R w2>w1 w3>R w3>w2");
    assert_eq!(edges(&family("wheel:1")), "w1>R");
    assert_eq!(edges(&family("mancala:2")), "a1>A a2>a1 b1>B b2>b1 A>b2 B>a2");
}

#[test]
fn a_petgraph_graph_becomes_a_shape() {
    let graph = sowing::petgraph::graph::DiGraph::<(), ()>::from_edges([(2, 1), (0, 1)]);
    let from = |ruma: u32, name: fn(usize) -> usize| {
        Shape::from_graph(&graph, [ruma.into()], |vertex| name(vertex.index()).to_string())
    };
    let shape = from(1, |vertex| vertex).unwrap();
    assert_eq!((shape.pit_names().collect::<Vec<_>>(), edges(&shape)), (vec!["0", "2"], "2>1 0>1".into()));
    assert!(from(7, |vertex| vertex).is_err() && from(1, |vertex| vertex % 2).is_err());
}
