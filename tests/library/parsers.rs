//! Numbers and boards, and then every parser on damaged input, as the fuzz targets try them.

use proptest::collection::vec;
use proptest::prelude::*;
use sowing::shape::{Loader, RumaChoice};
use sowing::{Board, Error, Limit, Shape, parse_number};

use crate::support::*;

#[test]
fn numbers_are_read_exactly() {
    for text in [
        "1000000",
        "1_000_000",
        "1e6",
        "1E+6",
        "10^6",
        "0.1e7",
        " 1000^2 ",
        "2^20-48576",
        "999999+1",
        "10^6^1",
        "1000000.0",
        "10**6",
        "4 * 5^2*10**4",
        "2*10^6-1e6",
    ] {
        assert_eq!(word(&big(text)), 1_000_000, "{text}");
    }
    assert_eq!(big("1e23").to_string(), format!("1{}", "0".repeat(23)));
    assert_eq!(["2^3^2", "0^0", "1^10^100", "0^10^100"].map(|text| word(&big(text))), [512, 1, 1, 0]);
    for (text, cause) in [
        ("-3", "negative"),
        ("1-2", "negative"),
        ("1.5", "whole"),
        ("1.000", "a thousand times"),
        ("2*", "not a number"),
        ("2***3", "not a number"),
        ("1e-3", "whole"),
        ("1.25e1", "whole"),
        ("", "not a number"),
        ("1,000", "not a number"),
        ("2^", "not a number"),
        ("_1", "not a number"),
    ] {
        assert!(parse_number(text).unwrap_err().to_string().contains(cause), "{text}");
    }
    for text in ["10^10^10", "1e9999999999", "2^2^2^2^2^2", "10^999999*10^999999"] {
        assert!(matches!(parse_number(text), Err(Error::Limit { limit: Limit::Size, .. })), "{text}");
    }
}

#[test]
fn boards_are_read_in_every_form() {
    let shape = sketch("cbaR");
    for text in
        ["0,1,3", "(0, 1, 3)", "[0 1 3]", " 0 1\t3 ", "0,1,3,", "b=1,c=3", "{c = 3, b = 1}", "0,1e0,3^1"]
    {
        assert_eq!(Board::parse(&shape, text).unwrap(), [0, 1, 3].into(), "{text}");
    }
    for (text, cause) in [
        ("0,1", "length 2"),
        ("", "length 0"),
        ("0,-1,3", "negative"),
        ("0,,3", "not a number"),
        ("B=1", "did you mean \"b\""),
        ("R=1", "is a Ruma"),
        ("b=1,b=2", "two different"),
        ("b=1,3", "PIT=N"),
        ("z=1,b=1", "no pit \"z\""),
        ("b=x", "not a number"),
    ] {
        assert!(Board::parse(&shape, text).unwrap_err().to_string().contains(cause), "{text}");
    }
    let odd = Shape::builder().ruma("R").chain(["=1+1", "(1,2)", "é", "R"]).build().unwrap();
    assert_eq!(Board::parse(&odd, "(1,2)=5,=1+1=4,e\u{301}=6").unwrap(), [4, 5, 6].into());
}

/// One of the samples with a few stretches replaced by pieces of syntax.
fn damaged(samples: &'static [&'static str]) -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        "[\\]\\[(),:\"'=^e.x_+\\\\/*#&~?r-]",
        "[0-9]",
        "(?s).",
        Just("Some(".to_owned()),
        Just(String::new())
    ];
    (prop::sample::select(samples), vec((any::<prop::sample::Index>(), 0..3usize, piece), 1..4)).prop_map(
        |(sample, edits)| {
            let mut text: Vec<char> = sample.chars().collect();
            for (at, removed, piece) in edits {
                let at = at.index(text.len() + 1);
                text.splice(at..text.len().min(at + removed), piece.chars());
            }
            text.into_iter().collect()
        },
    )
}

fn assert_survives_writing(shape: &Shape) {
    assert_eq!(Shape::from_ron(&shape.to_ron()).unwrap().to_ron(), shape.to_ron());
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_file_is_a_shape_or_a_mistake_with_a_real_place(text in damaged(&[include_str!("../files/version-1.ron"), "(rumas:1,edges:[(2,1)],rule:Laps)"])) {
        match Shape::from_reader(text.as_bytes(), "damaged") {
            Ok(shape) => assert_survives_writing(&shape),
            Err(Error::File(mistake)) => prop_assert!((1..=mistake.line_text().chars().count() + 1).contains(&mistake.column())),
            Err(other) => prop_assert!(other.to_string().contains("UTF-"), "{}", other),
        }
    }

    #[test]
    fn a_damaged_family_is_an_error_or_has_a_name_that_makes_it_again(text in damaged(&["grid:2x3", "cycle:4", "star:1x1"])) {
        if let Ok(shape) = Shape::family(&text) {
            prop_assert_eq!(family(shape.name().unwrap()).pit_count(), shape.pit_count());
        }
    }

    #[test]
    fn a_damaged_board_or_number_is_an_error_or_reads_back(text in damaged(&["(0, 1, 3)", "b=1,c=3", "1_0e2", "2^5-1"])) {
        let shape = sketch("cbaR");
        if let Ok(board) = Board::parse(&shape, &text) {
            prop_assert_eq!(Board::parse(&shape, &board.to_string()).unwrap(), board);
        }
        if let Ok(number) = parse_number(&text) {
            prop_assert_eq!(big(&number.to_string()), number);
        }
    }

    #[test]
    fn a_damaged_graph_is_an_error_or_a_shape(text in damaged(&[
        include_str!("../files/yed.graphml"),
        "digraph g { node [ruma=false]; c:n -> {a; subgraph s {b}} -> \"R\" [dir=both]; a [pos=\"1,2!\" label=<x>] }",
        "source,target\n\"a\",R\nb,a",
        "(0, 1) (0, 0) {'w': 1}\n1 2 {}",
        "1: 2 3\n2: 1\n3: 0",
        ",0,1,2\n0,0,1,0\n1,0,0,1\n2,0,0,0",
        "DiGraph({1: [0], (2, 'a'): {1: None}})",
        "Graph[{0, 1}, {1 -> 0, UndirectedEdge[1, 2]}]",
        ":Fa@x^",
        "IheA@GUAo",
    ])) {
        if let Ok(shape) = Loader::default().limits(&limits().with_max_memory(1 << 22)).rumas(RumaChoice::Vertices(vec![0])).read(text.as_bytes(), "damaged") {
            assert_survives_writing(&shape);
        }
    }

    #[test]
    fn damaged_digraph6_is_an_error_or_a_shape(text in damaged(&["&DI?AO?", "&~??BP_", "&~~?????AO"])) {
        if let Ok(shape) = Shape::from_digraph6(&text, &RumaChoice::Vertices(vec![0])) {
            assert_survives_writing(&shape);
        }
    }
}
