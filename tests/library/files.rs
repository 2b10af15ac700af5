use sowing::shape::Warning;
use sowing::{Error, Limit, Rule, Shape};

use crate::shapes::edges;

const CLEAN: &str = "// café\nSowingGraph(\n    name: \"fork\",\n    rumas: [\"R\"],\n    pits: [\"é\", \"1\"],\n    edges: [(\"1\", \"é\", \"R\")],\n    rule: Walks,\n    version: 1,\n)\n";

fn read(bytes: &[u8]) -> sowing::Result<Shape> {
    Shape::from_reader(bytes, "mine.ron")
}

#[test]
fn a_version_1_file_opens_whole() {
    let shape = read(include_bytes!("../files/version-1.ron")).unwrap();
    assert_eq!((shape.name(), shape.rule()), (Some("every field"), Rule::Walks));
    assert_eq!(shape.description(), Some("Names may be \"quoted\" text or whole numbers."));
    assert!(shape.pit_names().eq(["b", "é", "7", "isolated"]) && shape.ruma_names().eq(["R", "alone"]));
    assert_eq!(edges(&shape), "b>é é>R 7>é 7>7");
}

#[test]
fn files_as_people_save_them_equal_the_clean_one() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{CLEAN}");
    let mut saved = vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
    ];
    let typed = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("SowingGraph", ""),
        ("\"1\"", "1"),
        ("(\"1\", \"é\", \"R\")", "[\"1\", \"é\", \"R\"]"),
        ("[\"R\"]", "\"R\""),
        ("[\"R\"]", "(\"R\",)"),
        ("Walks", "walks"),
        ("Walks", "\"WALKS\""),
        ("Walks", "Some(Walks)"),
        ("Walks,", "Walks // why\n,"),
        ("\"fork\"", "Some(\"fork\")"),
        ("[\"é\", \"1\"]", "Some([\"é\", \"1\"])"),
        ("version: 1", "version: Some(1)"),
        ("version: 1", "description: None"),
        ("[\"é\"", "[\"e\u{301}\""),
        ("// café", "#![enable(implicit_some)]"),
        ("\n)\n", "\n) // end"),
    ];
    for (clean, typed) in typed {
        assert!(CLEAN.contains(clean));
        saved.push(CLEAN.replace(clean, typed).into_bytes());
    }
    for bytes in saved {
        let found = read(&bytes).map(|shape| shape.to_ron()).map_err(|error| error.to_string());
        assert_eq!(
            found,
            Ok(read(CLEAN.as_bytes()).unwrap().to_ron()),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn mistakes_name_their_place_and_cause() {
    let known = [
        ("(rumas: [\"R\"],\n  egdes: [])", "2:3: there is no field `egdes`; did you mean `edges`?"),
        (
            "(rumas: [\"r\"], edges: [(\"a\", \"R\")])",
            "1:10: no edge names the Ruma \"r\"; did you mean \"R\"?",
        ),
        (
            "(rumas: [\"R\"], pits: [\"left\"],\n edges: [(\"lfet\", \"R\")])",
            "2:11: \"lfet\" is in neither `pits` nor `rumas`; did you mean \"left\"?",
        ),
        ("", "1:1: the file is empty"),
        ("&DI?AO?", "1:1: this looks like digraph6"),
        ("(rumas: ['Ru'])", "1:10: this is a single quote"),
        (r#"(rumas: ["\alpha"])"#, r"1:11: this backslash starts no escape; write a backslash as \\"),
        (r#"(rumas: ["\u00e9"])"#, r"1:11: this is JSON's way to write a character; write \u{e9}"),
        (r#"(rumas: ["\ud83d\ude00"])"#, r"write \u{1f600}"),
        ("// nothing\n\n", "1:1: the file is empty"),
        ("{\"rumas\": [\"R\"]}", "1:1: this looks like JSON"),
        ("(\"rumas\": [\"R\"])", "1:2: a field's name takes no quotes"),
        ("(rumas: [“R”], edges: [])", "1:10: this is a curly quote"),
        ("(name: “x”, rumas: [\"R\"], edges: [])", "1:8: this is a curly quote"),
        ("(rumas: [\"R”], edges: [])", "curly quote"),
        ("(rumas: [\"R\"], edges: [(a, \"R\")])", "1:25: a name needs double quotes; write \"a\""),
        ("(rumas: [R], edges: [])", "1:10: a name needs double quotes; write \"R\""),
        ("(rumas: [], edges: [(\"a\", \"b\")])", "1:2: the shape has no Ruma"),
        ("(edges: [(\"a\", \"b\")])", "1:1: the shape has no Ruma"),
        ("(rumas: \"R\", pits: [\"a\", \"R\"], edges: [])", "1:26: \"R\" is both a pit and a Ruma"),
        ("(rumas: \"R\", pits: [1, 1], edges: [])", "1:24: \"1\" is listed twice"),
        ("(rumas: \"R\", edges: [(\"\", \"R\")])", "1:23: a name cannot be empty"),
        ("(colours: [], version: 3)", "1:24: the file has format version 3, which is newer"),
        ("(rumas: \"R\", edges: [(\"R\",)])", "an edge needs at least two names"),
        ("(rumas: \"R\", edges: [\"a\", \"R\"])", "1:22: expected an edge like"),
        ("(rumas: \"R\", edges: [(1.5, \"R\")])", "a name in double quotes, or a whole number"),
        ("(rumas: \"R\")", "the field `edges` is missing"),
        ("(rumas: \"R\", rumas: \"S\")", "1:14: the field `rumas` is given twice"),
        ("(rule: Lap, rumas: \"R\", edges: [])", "1:8: there is no rule \"Lap\""),
        ("Graph(rumas: \"R\")", "1:1: a shape file starts with `SowingGraph(`"),
        ("(rumas: \"R\"\n edges: [])", "2:2: expected comma"),
        ("(rumas: \"R\", edges: [(\"a\", \"R\")", "the file ends too soon"),
        ("# comment\n(rumas: \"R\")", "`#` does not start a comment"),
    ];
    let wrong = known.into_iter().filter_map(|(text, expected)| {
        let error = read(text.as_bytes()).unwrap_err();
        let is_right = matches!(error, Error::File(_))
            && error.to_string().starts_with("mine.ron:")
            && error.to_string().contains(expected);
        (!is_right).then(|| format!("{text}\n  gave {error}\n  not {expected}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn repeated_edges_dead_pits_and_a_guessed_encoding_get_warnings() {
    let shape =
        read(b"(rumas: \"R\", edges: [(\"a\", \"R\"), (\"a\", \"R\"), (\"a\", \"R\", \"\xe9\")])").unwrap();
    assert_eq!(edges(&shape), "a>R R>é");
    assert!(
        matches!(&shape.warnings()[..], [Warning::RepeatedEdge { .. }, Warning::LegacyEncoding, Warning::DeadPit { pit, .. }] if pit == "é")
    );
}

#[test]
fn a_dead_pit_that_looks_like_a_slip_gets_a_suggestion() {
    let shape = read(br#"(rumas: "R", edges: [("a", "R"), ("c", "A")])"#).unwrap();
    assert!(shape.warnings()[1].to_string().ends_with(r#"did you mean "a"?"#));
}

#[test]
fn deep_nesting_meets_a_limit() {
    for opening in ["[", "(", "Some("] {
        for field in ["edges", "rumas", "rule", "unknown"] {
            let error = read(format!("({field}: {}", opening.repeat(100_000)).as_bytes()).unwrap_err();
            assert!(matches!(error, Error::Limit { limit: Limit::Size, .. }), "{field} {opening}: {error}");
        }
    }
}

#[test]
fn a_bare_number_that_is_respelled_gets_a_warning() {
    let text = r##"(name: r#"0" 02"#, rumas: 0, /* 03 */ edges: [(001, 1_1, 0x10, "0\"04", -5, 0)]) // 06"##;
    let warnings: Vec<String> =
        read(text.as_bytes()).unwrap().warnings().iter().map(|w| w.to_string()).collect();
    let expected = [("001", 1), ("1_1", 11), ("0x10", 16)].map(|(typed, read)| {
        format!("{typed} is read as the number {read}; to keep it as a name, write \"{typed}\"")
    });
    assert_eq!(warnings, expected);
}

#[test]
fn an_undirected_file_has_every_edge_both_ways_and_is_written_so() {
    let shape =
        read(br#"(rumas: "R", undirected: true, edges: [("R", "a", "b", "R"), ("b", "a"), ("b", "b")])"#)
            .unwrap();
    assert_eq!((edges(&shape).as_str(), shape.warnings()), ("R>a a>R a>b b>a b>R R>b b>b", vec![]));
    let written = shape.to_ron();
    assert!(
        written.contains("version: 2")
            && written.contains(r#"[("R", "a"), ("a", "b"), ("b", "R"), ("b", "b")]"#)
    );
    assert_eq!(edges(&read(written.as_bytes()).unwrap()), edges(&shape));
}
