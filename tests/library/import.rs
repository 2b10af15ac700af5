//! Graphs in other programs' formats.

use proptest::prelude::*;
use sowing::export::Drawing;
use sowing::shape::{Loader, RumaChoice};
use sowing::{Error, Limit, Shape};

use crate::support::*;

fn read(text: impl AsRef<[u8]>, ruma: &str) -> sowing::Result<Shape> {
    Loader::default().rumas(RumaChoice::Names(vec![ruma.into()])).read(text.as_ref(), "file")
}

fn edges(shape: &Shape) -> String {
    let name = |vertex: sowing::petgraph::graph::NodeIndex| shape.graph()[vertex].name();
    let mut edges: Vec<_> = shape
        .graph()
        .raw_edges()
        .iter()
        .map(|edge| format!("{}{}", name(edge.source()), name(edge.target())))
        .collect();
    edges.sort();
    edges.join(" ")
}

#[test]
fn every_format_gives_the_edges_that_it_means() {
    for (text, expected) in [
        (
            "/* c */ strict digraph \"G\" { // d\n node [shape=box]; b:n -> a:p:sw -> R [label=<<b>x</b>>] }",
            "aR ba",
        ),
        ("# 1 \"file\"\ndigraph { c -> {a b} -> R; rankdir=LR }", "aR bR ca cb"),
        ("DiGraph { subgraph cluster_0 { a; b } subgraph cluster_0 { c } -> \"\" + \"R\" }", "aR bR cR"),
        ("graph { a -- R }", "Ra aR"),
        ("digraph { a -> R [dir=both] }", "Ra aR"),
        (include_str!("../files/yed.graphml"), "aR ba"),
        (
            "<graphml><graph edgedefault='undirected'><edge source='a' target='R'/><node id='a'/><node id='R'/></graph></graphml>",
            "Ra aR",
        ),
        ("# networkx\nb a {'weight': 2, 'x': 'y'}\na R {}\n", "aR ba"),
        ("b a 1.5\na R 2\n", "aR ba"),
        ("\u{feff}source,target\r\nb,a\r\na,R\r\n", "aR ba"),
        ("Target;Weight;Source\na;1;\"b;\"\nR;1;a", "aR b;a"),
        ("b c\ta\na\tR\n", "aR b ca"),
    ] {
        assert_eq!(edges(&read(text, "R").expect(text)), expected, "{text}");
    }
    for (line, expected) in [("Bg", "01 10 12 21"), (">>sparse6<<:Bd\n", "01 10 12 21"), ("&BCO", "10 21")] {
        assert_eq!(edges(&read(line, "0").unwrap()), expected, "{line}");
    }
    let utf16: Vec<u8> = "\u{feff}é R\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!([read(utf16, "R"), read(b"\xe9 R\n", "R")].map(|shape| edges(&shape.unwrap())), ["éR", "éR"]);
}

#[test]
fn dot_means_what_it_does_to_graphviz() {
    for (text, expected) in [
        ("digraph { subgraph s { edge [dir=back]; R -> a } subgraph s { a -> b } }", "aR ba"),
        ("digraph { subgraph s { b } edge [dir=back]; subgraph s { R -> a } }", "aR"),
        ("digraph { subgraph x { subgraph s { a } } subgraph y { subgraph s { b } -> R } }", "bR"),
        ("digraph { subgraph s { a } -> R -> subgraph s { b } }", "Ra Rb aR bR"),
        ("strict digraph { a -> R; b -> a; b -> a [dir=back] }", "aR ab"),
        ("strict digraph { a -> R; edge [dir=back]; a -> R }", "aR"),
        ("strict graph { a -- R; R -- a [dir=forward] }", "aR"),
        ("digraph { R -> a [key=k]; R -> a [key=k dir=back] }", "aR"),
        ("strict digraph { a -> R [key=1]; a -> R [key=2 dir=back] }", "aR"),
        ("digraph { R -> a; R -> a [dir=back] }", "Ra aR"),
    ] {
        assert_eq!(edges(&read(text, "R").expect(text)), expected, "{text}");
    }
    let reopened = "digraph { a; subgraph s { node [ruma=true]; a; R } b; subgraph s { S } }";
    assert!(Loader::default().read(reopened.as_bytes(), "file").unwrap().ruma_names().eq(["R", "S"]));
}

fn graphml(keys: &str, elements: &str) -> sowing::Result<Shape> {
    let graph = format!(
        "<graph edgedefault='directed'><node id='R'><data key='ruma'>1</data></node>{elements}</graph>"
    );
    Loader::default().read(format!("<graphml>{keys}{graph}</graphml>").as_bytes(), "file")
}

#[test]
fn graphml_means_what_its_specification_says() {
    let edge =
        |directed| graphml("", &format!("<node id='a'/><edge source='a' target='R' directed='{directed}'/>"));
    for (directed, expected) in [("False", "Ra aR"), (" false ", "Ra aR"), ("0", "Ra aR"), ("TRUE", "aR")] {
        assert_eq!(edges(&edge(directed).unwrap()), expected);
    }
    assert!(edge("both").unwrap_err().to_string().contains("true or false"));

    for (domain, rumas) in [("edge", 1), ("graph", 1), ("node", 3), ("all", 3)] {
        let key = format!("<key id='k' for='{domain}' attr.name='ruma'><default>true</default></key>");
        let shape = graphml(&key, "<node id='a'/><node id='b'><data key='k'>true</data></node>").unwrap();
        assert_eq!(shape.ruma_names().len(), rumas, "{domain}");
    }
    let by_default = "<key id='k' for='graph' attr.name='rule'><default>Paths</default></key>";
    assert_eq!(graphml(by_default, "").unwrap().rule(), sowing::Rule::Paths);
    let foreign =
        "<node id='a'><data key='k'><graph><node id='b'/><edge source='b' target='R'/></graph></data></node>";
    assert!(graphml("", foreign).unwrap().pit_names().eq(["a"]));
    for (elements, cause) in [
        ("<node id='a'><edge source='a' target='R'/></node>", "no place"),
        ("<node id='a'><locator href='more.graphml'/></node>", "another file"),
    ] {
        assert!(graphml("", elements).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn graphml_elements_of_another_namespace_are_skipped() {
    for foreign in [
        "<x:edge xmlns:x='urn:x' source='R' target='a'/>",
        "<x:edge source='R' target='a'/>",
        "<edge xmlns='urn:x' source='R' target='a'/>",
        "<x:node xmlns:x='urn:x' id='b'><edge source='R' target='a'/></x:node>",
    ] {
        let shape = graphml("", &format!("<node id='a'/><edge source='a' target='R'/>{foreign}")).unwrap();
        assert_eq!((edges(&shape).as_str(), shape.pit_count()), ("aR", 1), "{foreign}");
        assert!(shape.reading().unwrap().to_string().contains("other namespaces"));
    }
    let own_prefix = "<g:graphml xmlns:g='urn:g'><g:graph edgedefault='directed'>\
        <g:node id='a'/><node id='R'/><g:edge source='a' target='R'/></g:graph></g:graphml>";
    assert_eq!(edges(&read(own_prefix, "R").unwrap()), "aR");
}

fn warns(shape: &Shape, phrase: &str) -> bool {
    shape.warnings().iter().any(|warning| warning.to_string().contains(phrase))
}

#[test]
fn a_position_that_cannot_be_used_is_a_warning() {
    let from_pydot = read("digraph { a [pos=\"(0, 1)\"]; R [pos=\"[2. 3.]\"]; a -> R }", "R").unwrap();
    assert_eq!([0, 1].map(|vertex| from_pydot.position(vertex.into())), [Some((0.0, 1.0)), Some((2.0, 3.0))]);
    let not_a_number = graphml("", "<node id='a'><data key='x'>NaN</data><data key='y'>1</data></node>");
    for shape in [not_a_number, read("digraph { a [pos=left]; a -> R }", "R")] {
        assert!(warns(&shape.unwrap(), "position of \"a\""));
    }
}

#[test]
fn a_ruma_is_chosen_by_its_id_with_a_warning_if_a_label_says_otherwise() {
    let swapped = read("digraph { 1 [label=\"2\"]; 2 [label=\"1\"]; 2 -> 1 }", "1").unwrap();
    assert!(swapped.ruma_names().eq(["1"]) && warns(&swapped, "also the label of the vertex \"2\""));
    assert!(read("digraph { 1 [label=\"1\"]; 2 -> 1 }", "1").unwrap().warnings().is_empty());
}

#[test]
fn what_cannot_be_read_is_named() {
    let entity = "<!DOCTYPE g [<!ENTITY e 'R'>]><graphml><graph edgedefault='directed'><node id='&e;'/></graph></graphml>";
    for (text, cause) in [
        ("graph [\n  node [\n id 0 ]\n]", "GML"),
        ("<?xml version='1.0'?><gexf></gexf>", "GEXF"),
        ("*Vertices 2\n1 a\n2 R\n", "Pajek"),
        ("+DWg?\n", "GAP"),
        ("first,second\na,R\n", "a header or an edge"),
        ("a b c R\nb R\n", "adjacency list"),
        ("digraph { a -> }", "file:1:"),
        ("digraph { a -> R } digraph { b -> R }", "survey"),
        (entity, "never expands"),
        (
            "<graphml><graph edgedefault='directed'><node id='R'/><edge source='a' target='R'/></graph></graphml>",
            "no node has",
        ),
    ] {
        let message = read(text, "R").expect_err(text).to_string();
        assert!(message.contains(cause), "{text}\n{message}");
    }
    assert!(
        read("from to\n2.0 1\n1.0 R\n", "R")
            .unwrap()
            .warnings()
            .iter()
            .any(|warning| warning.to_string().contains("two vertices"))
    );
    assert!(read([0x1f, 0x8b, 8, 0], "R").unwrap_err().to_string().contains("gunzip"));
    assert!(matches!(Loader::default().read(&b"a b\n"[..], "file"), Err(Error::NoRuma { .. })));
}

#[test]
fn the_limits_hold_in_every_format() {
    let names = |first: char| (0..3000).map(|index| format!("{first}{index} ")).collect::<String>();
    let small = Loader::default().rumas(RumaChoice::Sinks).limits(&limits().with_max_memory(1 << 20));
    for text in [
        format!("digraph {{ {{ {} }} -> {{ {} }} }}", names('a'), names('b')),
        (0..100_000).map(|vertex| format!("{vertex} 0\n")).collect(),
        ":~~?@????".to_owned(),
    ] {
        assert!(matches!(
            small.read(text.as_bytes(), "file"),
            Err(Error::Limit { limit: Limit::Memory | Limit::Size, .. })
        ));
    }
    for text in
        ["digraph ".to_owned() + &"{".repeat(100_000), "<graphml>".to_owned() + &"<a>".repeat(100_000)]
    {
        assert!(read(text, "R").unwrap_err().to_string().contains("nest"));
    }
}

#[test]
fn positions_come_from_every_format_that_has_them() {
    for text in [
        "digraph { a [pos=\"9,0!\"]; b [pos=\"9,-6\"]; R [pos=\"0,0\"]; b -> a -> R }",
        "(rumas: \"R\", edges: [(\"b\", \"a\", \"R\")], positions: {\"a\": (3, 2), \"b\": (3, 0), \"R\": (0, 2)})",
        include_str!("../files/yed.graphml"),
    ] {
        let picture = Drawing::of(&read(text, "R").unwrap()).to_tikz().unwrap();
        let place = |name: &str| -> Vec<f64> {
            let line = picture.lines().find(|line| line.ends_with(&format!("{{{name}}};"))).unwrap();
            let (_, rest) = line.split_once(" at (").unwrap();
            rest.split_once(')').unwrap().0.split(", ").map(|number| number.parse().unwrap()).collect()
        };
        let [a, b, ruma] = ["a", "b", "R"].map(place);
        assert!(a[0] == b[0] && a[1] == ruma[1] && a[0] > ruma[0] && b[1] < a[1], "{picture}");
    }
}

#[test]
fn a_file_of_version_2_opens_whole() {
    let shape = Shape::from_ron(include_str!("../files/version-2.ron")).unwrap();
    assert_eq!(
        (edges(&shape).as_str(), shape.name(), shape.rule()),
        ("Ra Rb aR ab bR ba", Some("triangle"), sowing::Rule::Paths)
    );
    assert!(shape.to_ron().contains(r#""b": (0.5, 1"#));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_drawing_reads_back_as_its_shape(shape in any_shape(6), name in "[a-c \"\\\\&<é{]{1,5}") {
        let shape = Shape::from_ron(&shape.to_ron().replace("\"0\"", &format!("{:?}", format!("x{name}x")))).unwrap();
        for text in [Drawing::of(&shape).to_dot().unwrap(), Drawing::of(&shape).to_graphml()] {
            let back = Loader::default().read(text.as_bytes(), "file").unwrap();
            prop_assert_eq!((edges(&back), back.rule()), (edges(&shape), shape.rule()));
            prop_assert!(back.pit_names().eq(shape.pit_names()), "{}", text);
        }
    }
}
