//! The answers to the page's requests. `.ci/page.py` drives the page itself.

use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};
use sowing::page::lost_comments;
use sowing::{Board, Scope, Shape};

use crate::support::{any_shape, family, limits, listed, moves_to_win, seeded};

const COMMENTED: &str = r#"// A fork.
SowingGraph(
    rumas: "R", /* one /* and only */ Ruma */
    edges: [
        ("b", "a", "R"), // the handle
        ("// c", "a")
    ] // no comma here
)
"#;

fn reply(request: &Value) -> Value {
    serde_json::from_str(&sowing::page::answer(&request.to_string(), &limits())).unwrap()
}

fn answer(request: &Value) -> Value {
    let mut reply = reply(request);
    assert!(reply["error"].is_null(), "{request}\n{reply}");
    reply["answer"].take()
}

fn edited(text: &str, edit: &Value) -> String {
    answer(&json!({ "ask": "edit", "shape": text, "edit": edit }))["text"].as_str().unwrap().into()
}

fn edges_of(text: &str) -> Vec<String> {
    let shape = Shape::from_ron(text).unwrap();
    let graph = shape.graph();
    let named =
        graph.raw_edges().iter().map(|edge| [graph[edge.source()].name(), graph[edge.target()].name()]);
    let mut edges = Vec::from_iter(named.map(|ends| ends.join(">")));
    edges.sort();
    edges
}

#[test]
fn a_shape_is_drawn_from_nothing() {
    let mut text = r#"SowingGraph(rumas: ["R"], pits: [], edges: [])"#.to_owned();
    for edit in [
        json!({ "kind": "add", "isRuma": false, "at": [1, 0] }),
        json!({ "kind": "add", "isRuma": true, "at": [3, 0] }),
        json!({ "kind": "add", "isRuma": false, "at": [2, 0.5] }),
        json!({ "kind": "addEdge", "from": 0, "to": 2 }),
        json!({ "kind": "addEdge", "from": 1, "to": 0 }),
        json!({ "kind": "addEdge", "from": 1, "to": 0 }),
        json!({ "kind": "addEdge", "from": 1, "to": 3 }),
        json!({ "kind": "rename", "vertex": 1, "name": "far \"one\"" }),
        json!({ "kind": "setRuma", "vertex": 3, "isRuma": false }),
        json!({ "kind": "setRule", "rule": "Paths" }),
    ] {
        text = edited(&text, &edit);
    }
    let shape = Shape::from_ron(&text).unwrap();
    assert_eq!(Vec::from_iter(shape.pit_names()), ["a", "far \"one\"", "R2"]);
    assert_eq!((shape.rule(), shape.position(1.into())), (sowing::Rule::Paths, Some((2.0, 0.5))));
    assert_eq!(edges_of(&text), ["a>R", "far \"one\">R2", "far \"one\">a"]);
    assert_eq!(edges_of(&edited(&text, &json!({ "kind": "delete", "vertex": 1 }))), ["a>R"]);

    let both_ways = edited(&text, &json!({ "kind": "setUndirected", "isUndirected": true }));
    assert_eq!(edges_of(&edited(&both_ways, &json!({ "kind": "deleteEdge", "from": 3, "to": 0 }))).len(), 4);
    let one_way = edited(&both_ways, &json!({ "kind": "setUndirected", "isUndirected": false }));
    assert_eq!(edges_of(&one_way), edges_of(&text));
}

#[test]
fn an_edit_keeps_the_text_of_the_fields_that_it_does_not_change() {
    let moved = edited(COMMENTED, &json!({ "kind": "move", "vertex": 0, "to": [5, 5] }));
    assert!(moved.contains(r#"("b", "a", "R"), // the handle"#) && moved.contains(r#""b": (5.0, 5.0)"#));
    assert!(lost_comments(COMMENTED, &moved).is_empty());

    // Without its first edge, the edges alone would put the pits in another order.
    let cut = edited(COMMENTED, &json!({ "kind": "deleteEdge", "from": 0, "to": 1 }));
    assert_eq!(lost_comments(COMMENTED, &cut), ["// the handle"]);
    assert_eq!(Vec::from_iter(Shape::from_ron(&cut).unwrap().pit_names()), ["b", "a", "// c"]);
    assert_eq!(lost_comments(COMMENTED, "")[1], "/* one /* and only */ Ruma */");
}

#[test]
fn an_edit_loses_nothing_that_it_need_not() {
    let place = json!({ "kind": "place" });
    let partly_placed = r#"(rumas: "R", edges: [("b", "a", "R")], positions: {"R": (5, 5), "a": (7, 9)})"#;
    let placed = Shape::from_ron(&edited(partly_placed, &place)).unwrap();
    assert_eq!([0, 1].map(|pit| placed.position(pit.into())), [Some((5.0, 1.0)), Some((7.0, 9.0))]);

    let with_an_attribute = format!("#![enable(implicit_some)]\n{COMMENTED}");
    let added = edited(&with_an_attribute, &json!({ "kind": "move", "vertex": 0, "to": [9, 9] }));
    assert!(lost_comments(&with_an_attribute, &added).is_empty());
    assert_eq!(lost_comments("// twice\n// twice\n", "// twice"), ["// twice"]);

    let two_way = r#"(rumas: "R", edges: [("b", "a", "R", "a")])"#;
    let both_ways = edited(two_way, &json!({ "kind": "setUndirected", "isUndirected": true }));
    let back = edited(&both_ways, &json!({ "kind": "setUndirected", "isUndirected": false }));
    assert_eq!(edges_of(&back), edges_of(two_way));
}

#[test]
fn lists_that_are_cut_short_still_count_every_move() {
    // The far corner is pit 62, and each of its two edges starts half of its C(14, 7) walks.
    let shape = family("grid:8x8").to_ron();
    for (start, expected) in [(json!([62]), 3432), (json!([62, 61]), 1716)] {
        let plays = answer(&json!({ "ask": "plays", "shape": shape, "board": "r7c7=14", "start": start }));
        let listed = plays["moves"].as_array().unwrap().len() as u64;
        assert_eq!(listed + plays["omitted"].as_u64().unwrap(), expected);
        assert_eq!(plays["next"].as_array().unwrap().len(), 2);
    }
    let endless = r#"(rumas: "R", edges: [("a", "R", "R")], rule: Walks)"#;
    let graph = answer(&json!({ "ask": "neighbours", "shape": endless, "bound": "5" }));
    assert_eq!(graph["caption"], "This board has 0 plays and infinitely many unplays (4 of them drawn).");
}

#[test]
fn a_changed_family_loses_its_name() {
    let path = format!("// Kept.\n{}", family("path:2").to_ron());
    assert!(edited(&path, &json!({ "kind": "move", "vertex": 0, "to": [5, 5] })).contains("path:2"));
    let changed = edited(&path, &json!({ "kind": "addEdge", "from": 1, "to": 2 }));
    assert!(changed.starts_with("// Kept.\nSowingGraph(\n    version: 2,\n    rule: Laps,"), "{changed}");
}

#[test]
fn bad_requests_get_the_librarys_messages() {
    let path = family("path:2").to_ron();
    let edit = |edit: Value| json!({ "ask": "edit", "shape": path, "edit": edit });
    for (request, phrase) in [
        (json!({ "ask": "nothing" }), "bad request"),
        (json!({ "ask": "family", "name": "gird:2x2" }), "grid"),
        (json!({ "ask": "family", "name": "grid:60x60" }), "2500 vertices"),
        (json!({ "ask": "board", "shape": path, "board": "1,2,3" }), "needs length 2"),
        (json!({ "ask": "fill", "shape": path, "known": [2] }), "no pit 2"),
        (json!({ "ask": "puzzle", "shape": path, "bound": "0", "seed": 1 }), "only the empty board"),
        (json!({ "ask": "count", "shape": family("cycle:3").to_ron() }), "infinitely many"),
        (edit(json!({ "kind": "delete", "vertex": 2 })), "no Ruma"),
        (edit(json!({ "kind": "rename", "vertex": 0, "name": "b2" })), "listed twice"),
        (edit(json!({ "kind": "addEdge", "from": 0, "to": 9 })), "no vertex 9"),
    ] {
        let reply = reply(&request);
        assert!(
            reply["error"]["message"].as_str().is_some_and(|message| message.contains(phrase)),
            "{reply}"
        );
    }
    let mistake = reply(&json!({ "ask": "describe", "shape": "(rumas: \"R\",\n edges: [(a, \"R\")])" }));
    assert_eq!([&mistake["error"]["line"], &mistake["error"]["column"]], [2, 11]);
}

#[test]
fn a_huge_game_has_a_small_neighbourhood() {
    let shape = family("grid:8x8").to_ron();
    let graph = answer(&json!({ "ask": "neighbours", "shape": shape, "board": "r0c1=1,r1c0=1,r1c1=2" }));
    let boards = graph["boards"].as_array().unwrap();
    assert!(boards.len() <= 33 && boards.iter().any(|board| board["label"] == "this board"));
    assert!(graph["caption"].as_str().unwrap().starts_with("This board has 4 plays and "));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_stones_that_are_shown_falling_make_the_board_that_is_left(shape in any_shape(5), index: Index) {
        let boards = listed(&shape, &Scope::all().max_stones(8u32));
        let board = index.get(&boards).board();
        for (ask, is_unplay) in [("plays", false), ("unplays", true)] {
            let request = json!({ "ask": ask, "shape": shape.to_ron(), "board": board.to_string(), "bound": "20", "start": [] });
            for made in answer(&request)["moves"].as_array().unwrap() {
                let other = Board::parse(&shape, made["board"]["text"].as_str().unwrap()).unwrap();
                let (unsown, sown) = if is_unplay { (&other, board) } else { (board, &other) };
                let mut stones = unsown.stones().to_vec();
                let lifted = std::mem::take(&mut stones[made["walk"]["vertices"][0].as_u64().unwrap() as usize]);
                let drops: Vec<(usize, Option<String>)> = serde_json::from_value(made["drops"].clone()).unwrap();
                for (pit, held) in drops.iter().filter_map(|(vertex, held)| Some((*vertex, held.as_ref()?))) {
                    stones[pit] = held.parse().unwrap();
                }
                prop_assert!(stones == sown.stones() || lifted > drops.len().into(), "{}", made);
            }
        }
    }

    #[test]
    fn a_play_is_marked_shortest_if_it_saves_a_move(shape in any_shape(5), index: Index) {
        let boards = listed(&shape, &Scope::all().max_stones(7u32));
        let start = index.get(&boards);
        let board = start.board().to_string();
        let outcomes = answer(&json!({ "ask": "outcomes", "shape": shape.to_ron(), "board": board, "shortest": true }));
        for (left, outcome) in outcomes["byBoard"].as_object().unwrap() {
            let moves = moves_to_win(&shape, &Board::parse(&shape, left).unwrap());
            prop_assert_eq!(&outcome["isWinning"], moves.is_some());
            prop_assert_eq!(&outcome["isShortest"], moves.is_some_and(|moves| moves + 1 == start.moves()));
        }
    }
}
