//! Lists of edges, adjacency lists and matrices, as other programs write and print them.

use std::collections::BTreeSet;

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use sowing::shape::{FileFormat, Loader, RumaChoice, Warning};
use sowing::{Error, Limit, Shape};

use crate::support::*;

/// A loader with the command line's flags, as in `ruma=R from=edges`.
fn loader(flags: &str) -> Loader {
    let mut loader = Loader::default();
    for (flag, value) in flags.split_whitespace().map(|flag| flag.split_once('=').unwrap()) {
        loader = match flag {
            "ruma" => loader.rumas(value.parse().unwrap()),
            "from" => loader.format(value.parse().unwrap()),
            "columns" => loader.columns(value.parse().unwrap()),
            "delimiter" => loader.delimiter(value.parse().unwrap()),
            "header" => loader.header(value == "yes"),
            "comments" => loader.comments(value == "yes"),
            _ => panic!("{flag}"),
        };
    }
    loader
}

/// The Rumas are the sinks, unless the flags name others. A ` / ` is a new line.
fn read(text: &str, flags: &str) -> sowing::Result<Shape> {
    loader(&format!("ruma=sinks {flags}")).read(text.replace(" / ", "\n").as_bytes(), "file")
}

fn arcs(shape: &Shape) -> BTreeSet<String> {
    let graph = shape.graph();
    let arc = |edge: &sowing::petgraph::graph::Edge<()>| {
        format!("{}>{}", graph[edge.source()].name(), graph[edge.target()].name())
    };
    graph.raw_edges().iter().map(arc).collect()
}

/// All but the one that every plain list of edges gets.
fn doubts(shape: &Shape) -> String {
    let warnings =
        shape.warnings().into_iter().filter(|warning| matches!(warning, Warning::Interpreted { .. }));
    warnings
        .map(|warning| warning.to_string())
        .filter(|text| !text.contains("does not say which way"))
        .collect()
}

/// Each case is a text, flags, its edges between `|`, and a part of its warning or else nothing.
fn assert_read(cases: &[(&str, &str, &str, &str)]) {
    for &(text, flags, expected, warning) in cases {
        let shape = read(text, flags).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(arcs(&shape), expected.split('|').map(String::from).collect(), "{text}");
        let doubts = doubts(&shape);
        assert!(doubts.contains(warning) && doubts.is_empty() == warning.is_empty(), "{text}\n{doubts}");
    }
}

fn assert_refused(cases: &[(&str, &str, &[&str])]) {
    for &(text, flags, phrases) in cases {
        let message = read(text, flags).expect_err(text).to_string();
        assert!(phrases.iter().all(|phrase| message.contains(phrase)), "{text}\n{message}");
    }
}

#[test]
fn row_names_are_not_vertices() {
    assert_read(&[
        (r#""from" "to" / "1" 2 3 / "2" 3 1"#, "", "2>3|3>1", ""),
        (r#""V1" "V2" / "1" "b c" "a" / "2" "a" "R""#, "", "b c>a|a>R", ""),
        (r#""to" "from" "weight" / "4" 3 2 0.5 / "7" 1 3 2"#, "", "2>3|3>1", ""),
        (r#""","u","v" / "1",2,3 / "2",3,1"#, "", "2>3|3>1", ""),
        ("from\tto / e1\tb\ta / e2\ta\tR", "", "b>a|a>R", "row names"),
        (",u,v / 0,2,1 / 1,3,2", "", "2>1|3>2", ""),
        (",u,v / 0,2,1 / 1,3,2", "header=yes", "2>1|3>2", ""),
        (",0,1 / 0,2,1 / 1,1,0", "", "2>1|1>0", ""),
        (",,u,v / x,0,2,1 / x,1,3,2", "", "2>1|3>2", ""),
        ("   u  v / 0  2  1 / 1  3  2", "", "2>1|3>2", ""),
        ("#,source,target / 0,2,1 / 1,3,2", "", "2>1|3>2", ""),
        ("id,u,v / 7,2,1 / 8,3,2", "header=yes", "7>2|8>3", "--columns"),
        ("source,target / a,R,1 / b,a,2", "", "a>R|b>a", "skipped as weights"),
        ("from,to / 2,1,5 / 3,2,5 / 4,3,5", "", "2>1|3>2|4>3", "--columns 2,3"),
        ("from,to / 1,0,0.5 / 2,1,0.7", "", "1>0|2>1", "skipped as weights"),
        ("from to / 1 2 3 / 2 3 1", "", "2>3|3>1", "--columns 1,2"),
        ("from to / 1 2 3 / 2 3 1", "columns=1,2", "1>2|2>3", ""),
        (r#""from" "to" / "4" 2 3 / "7" 3 1"#, "", "2>3|3>1", ""),
        ("0,2,1 / 1,3,2", "header=no", "0>2|1>3", "--columns 2,3"),
        ("0,1 / 2,1 / 3,2", "", "0>1|2>1|3>2", "numbers the columns"),
        ("from to / 1 0 {} / 2 1 {'w': 2}", "", "1>0|2>1", ""),
    ]);
}

#[test]
fn columns_can_be_chosen() {
    assert_read(&[
        ("id,u,v / 7,2,1 / 8,3,2", "columns=u,v", "2>1|3>2", ""),
        ("id,u,v / 7,2,1 / 8,3,2", "columns=V,2", "1>2|2>3", ""),
        ("0,2,1 / 1,3,2", "columns=2,3", "2>1|3>2", ""),
        (",b,a / ,a,R", "columns=3,2", "a>b|R>a", ""),
        (",1,0 / 0,2,1 / 1,3,2", "columns=0,1", "1>2|2>3", ""),
        (r#""u" "v" / "1" 2 3 / "2" 3 1"#, "columns=v,u", "3>2|1>3", ""),
        ("source,target / a,R / b,a,c", "columns=1,2", "a>R|b>a", ""),
        ("b -> a / a -> R", "columns=1,3", "b>a|a>R", ""),
    ]);
    assert_refused(&[
        ("u,v / a,R", "columns=u,w", &["no column \"w\"", "\"u\", \"v\""]),
        ("b a / a R", "columns=1,3", &["no column \"3\"", "1 to 2"]),
        ("b a / a R", "columns=1,1", &["twice"]),
    ]);
}

#[test]
fn a_cell_that_is_left_over_is_a_mistake_in_its_row() {
    assert_refused(&[
        ("source,target / a,R / b,a,c", "", &["file:3:", "\"c\"", "--columns 1,2"]),
        ("source,target / 1,0 / 2,1,0", "", &["file:3:", "--columns"]),
        ("1 0  2 1  3 2", "", &["several edges", "a row of its own"]),
        ("1 0  2 1 / 3 2  4 3", "", &["several edges"]),
        ("4 3 / 1 0  2 1  3 2", "", &["file:2:"]),
        ("c a b / a R / b R", "", &["file:1:", "--from adjacency"]),
        ("4 3 / 1 0 5 / 2 1 7 / 3 2 1", "", &["--header yes"]),
        ("a,R / b, / c,a", "", &["file:2:", "no two names"]),
        ("1 2; / 2 3;", "", &["no edge", "--delimiter"]),
        ("1 => 0 / 2 => 1", "", &["arrows", "--columns 1,3"]),
        ("from,to / a,R / from,to / b,a", "", &["file:3:", "repeats the header"]),
        ("from,to / \"a,R / b,a", "", &["file:2:", "never closed"]),
        ("from,to,note / a,R,\"5 inches / b,a,\"x\" or so", "", &["file:2:", "not closed"]),
    ]);
    assert_read(&[
        ("4 3 / 1 0 / 2 1 / 3 2", "", "4>3|1>0|2>1|3>2", "--header yes"),
        ("4 3 / 1 0 / 2 1 / 3 2", "header=yes", "1>0|2>1|3>2", ""),
        ("3 / 1 0 / 2 1", "header=yes", "1>0|2>1", ""),
        ("4 3 / 1 0 5 / 2 1 7 / 3 2 1", "header=yes", "1>0|2>1|3>2", "skipped as weights"),
        ("1 0 5 / 2 1 7 / 3 2 1", "", "1>0|2>1|3>2", "skipped as weights"),
        ("from,to,value / a,R,1 / b,a,0", "", "a>R|b>a", "line 3 has the weight 0"),
        ("b a / a R / from to", "", "b>a|a>R|from>to", "line 3 looks like a header"),
    ]);
}

#[test]
fn cells_are_cut_as_their_writer_meant() {
    assert_read(&[
        ("source,target,note / a,R,\"first / b,a\"", "", "a>R", ""),
        ("source,target,note / a,R,\"x / # y / z\" / \"b \"\"q\"\"\",a,:(", "", "a>R|b \"q\">a", ""),
        (",b,a / ,a,R", "", "b>a|a>R", ""),
        ("é,R / b,e\u{301}", "", "é>R|b>é", ""),
        ("(0, 1),(0, 0),{'a': 1, 'b': 2} / (1, 1),(0, 1),{}", "", "(0, 1)>(0, 0)|(1, 1)>(0, 1)", ""),
        ("{1} {} / {1,2} {1}", "", "{1}>{}|{1,2}>{1}", ""),
        ("sep=| / b|a / a|R", "", "b>a|a>R", ""),
        ("b\ta / a R", "", "b>a|a>R", ""),
        ("1 0 / 2 1 # first, and last", "", "1>0|2>1", ""),
        ("a;b,R / c,a;b / d,c", "", "a;b>R|c>a;b|d>c", ""),
        ("1 0 0,5 / 2 1 1,5", "delimiter=space", "1>0|2>1", "skipped as weights"),
        ("0,1 0,0 / 1,1 0,1", "delimiter=space", "0,1>0,0|1,1>0,1", ""),
        ("New York,R / Rome,New York", "", "New York>R|Rome>New York", "--delimiter space"),
        ("Top,R / top,R / x,Top", "", "Top>R|top>R|x>Top", "\"Top\" and \"top\""),
        ("b a / a, R / a R", "", "b>a|a,>R|a>R", "\"a,\" and \"a\""),
    ]);
}

#[test]
fn a_mark_starts_a_comment_unless_the_file_has_it_in_a_name() {
    assert_read(&[
        ("source,target / #1,R / #2,#1 / a,R", "", "#1>R|#2>#1|a>R", ""),
        ("# pits / %1 R / %2 %1", "", "%1>R|%2>%1", ""),
        ("source,target / # a note, with a comma / a,R", "", "a>R", ""),
        ("source,target / #1,R / a,R", "", "a>R", "--comments no"),
        ("source,target / #1,R / a,R", "comments=no", "#1>R|a>R", ""),
        ("source,target / #1,R / a,R", "comments=yes", "a>R", ""),
        ("source,target / \"#1\",R / a,R", "", "#1>R|a>R", ""),
        ("# target source / 0 1 / 1 2", "", "0>1|1>2", "--columns 2,1"),
        ("% sym unweighted / 1 2", "ruma=1", "1>2|2>1", ""),
        ("% asym unweighted / 1 2", "", "1>2", ""),
        ("# Undirected graph: a.txt / # FromNodeId\tToNodeId / 1\t2", "ruma=1", "1>2|2>1", ""),
        ("# made from an undirected tree / 1 2", "", "1>2", "\"# made from an undirected tree\""),
    ]);
    assert_refused(&[
        ("% bip unweighted / 1 1 / 2 1", "", &["bipartite"]),
        ("#1,R / #2,R", "", &["--comments no"]),
    ]);
}

#[test]
fn adjacency_lists_are_read() {
    assert_read(&[
        ("1: 2 3 / 2: 1 / 3: 1", "ruma=1", "1>2|2>1|1>3|3>1", ""),
        ("1: 0 / 2: 1", "", "1>0|2>1", ""),
        ("  0 : ; /   1 : 0; /   2 : 0, 1;", "", "1>0|2>0|2>1", ""),
        ("c: a, b / a: R / b: R", "", "c>a|c>b|a>R|b>R", ""),
        ("#script.py / # GMT / #  / c a b / a R / b R / R", "", "c>a|c>b|a>R|b>R", ""),
        ("0 / 1 0 / 2 1", "", "1>0|2>1", ""),
        ("(0, 0) / (0, 1) (0, 0)", "", "(0, 1)>(0, 0)", ""),
        ("c,a,b / a,R / b,R", "from=adjacency", "c>a|c>b|a>R|b>R", ""),
    ]);
    assert_refused(&[
        ("1: 0 / 1: 2", "", &["file:2:", "has a row already"]),
        ("1: 2 / 2: 1 /  / 1: 2 / 2:", "", &["2 graphs"]),
    ]);
}

#[test]
fn matrices_are_read() {
    let diamond = "1>0|2>0|3>1|3>2";
    assert_read(&[
        ("0 0 0 0 / 1 0 0 0 / 1 0 0 0 / 0 1 1 0", "", diamond, ""),
        ("[0 0 0 0] / [1 0 0 0] / [1 0 0 0] / [0 1 1 0]", "", diamond, ""),
        (
            "array([[0., 0., 0., 0.], / [1., 0., 0., 0.], / [1., 0., 0., 0.], / [0., 1., 1., 0.]])",
            "",
            diamond,
            "",
        ),
        ("{{0, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 1, 0}}", "", diamond, ""),
        ("0,1,2,3 / 0,0,0,0 / 1,0,0,0 / 1,0,0,0 / 0,1,1,0", "", diamond, ""),
        ("0 0 0 0 / 2 0 0 0 / 1 0 0 0 / 0 1 0.5 0", "", diamond, "every entry but 0"),
        ("4 / 0 0 0 0 / 1 0 0 0 / 1 0 0 0 / 0 1 1 0", "", diamond, ""),
        ("0 1 0 / 0 0 1 / 0 0 0", "", "0>1|1>2", ""),
        ("[(0, 1, 0), (0, 0, 1), (0, 0, 0)]", "", "0>1|1>2", ""),
        ("array([[0, 1, 0], / [0, 0, 1], / [0, 0, 0]], dtype=int8)", "", "0>1|1>2", ""),
        ("[0 0 0 0] / [2 0 0 0] / [0 1 2 0] / [1 0 1 0]", "", "1>0|2>1|2>2|3>0|3>2", "every entry but 0"),
        (",R,a,b / b,0,1,0 / a,1,0,0 / R,0,0,0", "", "b>a|a>R", ""),
        ("b,a,R / False,True,False / False,False,True / False,False,False", "", "b>a|a>R", ""),
        ("b 0 1 0 / a 0 0 1 / R 0 0 0", "", "b>a|a>R", ""),
        (r#""V1" "V2" "V3" / "1" 0 1 0 / "2" 0 0 1 / "3" 0 0 0"#, "", "1>2|2>3", ""),
        (
            "     [,1] [,2] [,3] / [1,]    0    1    0 / [2,]    0    0    1 / [3,]    0    0    0",
            "",
            "1>2|2>3",
            "",
        ),
    ]);
    assert_refused(&[
        ("0 1 0 0 / 0 0 1 / 0 0 0 1 / 0 0 0 0", "", &["file:2:", "3 cells"]),
        ("0 1 0 0 1 / 0 0 1 1 0 / 0 0 0 1 1", "", &["3 rows of 5 cells"]),
        (",x,y,z / a,0,1,0 / b,0,0,1 / c,0,0,0", "", &["\"x\" has no row"]),
        ("0 0 0 0 / 1 0 0 0 / 0 1 0 NA / 0 0 1 0", "", &["file:3:", "\"NA\" is no entry"]),
        ("My graph / ,0,1,2 / 0,0,0,0 / 1,1,0,0 / 2,0,1,0", "", &["file:2:", "matrix"]),
        (",0,1,2,total / 0,0,0,0,0 / 1,1,0,0,1 / 2,1,1,0,2", "", &["matrix"]),
        ("1 -1 / -1 1", "from=matrix", &["\"-1\" is no entry"]),
        ("0 1 0 / 1 0 1 / 0 1 0 /  / 0 1 1 / 1 0 1 / 1 1 0", "", &["2 graphs"]),
    ]);
}

#[test]
fn a_file_that_fits_two_readings_names_both() {
    assert_refused(&[
        ("0 1 / 0 0", "", &["an adjacency matrix", "a list of edges", "--from matrix", "--from edges"]),
        ("[[0, 0], [1, 0]]", "", &["--from matrix", "--from edges"]),
        ("1 0 1 1 / 2 1 1 1 / 3 0 1 1 / 4 0 1 1", "", &["--from matrix", "--from edges"]),
        ("0 1 2 / 1 2 0 / 2 0 1", "", &["--from adjacency", "--from edges"]),
    ]);
    assert_read(&[
        ("0 1 / 0 0", "from=matrix", "0>1", ""),
        ("0 1 / 0 0", "from=edges", "0>1|0>0", ""),
        ("u,v,weight / 1,0,1 / 2,1,1", "header=yes", "1>0|2>1", "--columns"),
        ("0 1 / 1 0", "ruma=0", "0>1|1>0", ""),
        ("0 1 1 / 1 2 2 / 2 0 0.5", "ruma=0", "0>1|1>2|2>0", "skipped as weights"),
    ]);
}

#[test]
fn what_python_sage_and_mathematica_print_is_read() {
    assert_read(&[
        ("[(1, 0), (2, 1)]", "", "1>0|2>1", ""),
        ("[(1, 0), (3, 2)]", "", "1>0|3>2", ""),
        ("[(1, 0, None), / (2, 1, None)]", "", "1>0|2>1", ""),
        ("OutEdgeView([('b', 'a', {'w': 1}), ('a', \"R's\", {})])", "", "b>a|a>R's", ""),
        ("EdgeView([(1, 0)])", "ruma=0", "1>0|0>1", ""),
        ("Out[3]: OutEdgeDataView([(1, 0, {})])", "", "1>0", ""),
        ("(1, 0) / (2, 1)", "", "1>0|2>1", ""),
        ("[((0, 1), (0, 0)), ((1,1), (0,1))]", "", "(0, 1)>(0, 0)|(1, 1)>(0, 1)", ""),
        ("[(np.int64(1), np.int64(0))]", "", "1>0", ""),
        (r#"[["\u00e9", "R"], ["b", "é"]]"#, "", "é>R|b>é", ""),
        ("{1: [0], 2: [1]}", "", "1>0|2>1", ""),
        ("{0: [], 1: {0: None}, 2: {1: {'weight': 2}}}", "", "1>0|2>1", ""),
        ("Graph({1: [0]})", "ruma=0", "1>0|0>1", ""),
        ("{2 -> 1, 3->2}", "", "2>1|3>2", ""),
        ("{DirectedEdge[2, 1], 3 \\[DirectedEdge] 2, 3 <-> 4}", "", "2>1|3>2|3>4|4>3", ""),
        ("Graph[{1, 2}, {UndirectedEdge[1, 2]}]", "ruma=1", "1>2|2>1", ""),
        ("{2 -> {0, 1}, 1 -> {0}}", "from=adjacency", "2>0|2>1|1>0", ""),
    ]);
    assert_refused(&[
        ("[('c', 'a', 'R'), ('c', 'b', 'R')]", "", &["\"R\" is left over"]),
        ("[(1, 0), ..., (9, 8)]", "", &["cut short"]),
        ("[(1, 0), (2, 1)", "", &["`]`"]),
        ("[(1, 0), (2, 1)] / [(3, 2), (4, 3)]", "", &["file:2:", "left over"]),
        ("[(1, 0), ('1', 0)]", "", &["in quotes"]),
        ("{'source': [2, 1], 'target': [1, 0]}", "", &["column by column"]),
        ("{(1, 0): 5}", "", &["no list"]),
        ("{1: [(0, 2.5)]}", "", &["unlike any key"]),
        ("{2 -> {0, 1}, 1 -> {0}}", "", &["--from adjacency"]),
        ("{1: [0]}", "from=matrix", &["an adjacency list"]),
        (r#"{"rumas": ["R"], "edges": [["a", "R"]]}"#, "", &["JSON", "RON"]),
        (r#"{"directed": true, "nodes": [{"id": 0}], "edges": []}"#, "", &["node-link JSON"]),
    ]);
}

#[test]
fn formats_that_would_pass_for_a_list_of_edges_are_named() {
    assert_refused(&[
        ("1 Ruma / 2 A / 3 B / # / 2 1 / 3 2", "", &["TGF", "--from edges"]),
        ("a Pit / b Pit / R Ruma / # / a R / b a", "", &["TGF"]),
        ("1 / 2 / # / 2 1 a label", "", &["TGF"]),
        ("c a comment / p edge 3 2 / e 1 2 / e 2 3", "", &["DIMACS", "GraphML"]),
        ("# b / a / # a / R", "", &["LGL"]),
        ("# b / a 1.5 / # a / R 2", "", &["LGL"]),
        ("DL N=3 / format = edgelist1 / data: / 1 2 / 2 3", "", &["DL"]),
        ("1 pp 2 / 2 pd 3", "", &["SIF"]),
        ("b\tbinds\ta / a\tbinds\tR", "", &["SIF"]),
        ("0 0 / 1 1 / 0 {}", "", &["multiline"]),
        ("%MatrixMarket matrix coordinate real symmetric / 3 3 2 / 2 1 1 / 3 2 1", "", &["Matrix Market"]),
        (" / %% matrix market MATRIX array real general / 2 2 / 0 / 1 / 0 / 0", "", &["Matrix Market"]),
        (" / Graph 1, order 3. /   0 : 1; /   1 : 0 2; /   2 : 1;", "", &["listg", "graph6"]),
    ]);
    assert_read(&[
        ("a R / b R / # / b a", "", "a>R|b>R|b>a", ""),
        ("# spokes / 1 0 / # rim / 2 1", "", "1>0|2>1", ""),
        ("1 0 / 2 1 / 3 2 / # / 3 1", "", "1>0|2>1|3>2|3>1", ""),
        ("1 R / 2 S / # / 2 1", "from=edges", "1>R|2>S|2>1", ""),
    ]);
}

#[test]
fn a_table_is_a_list_of_edges_only_on_evidence() {
    assert_refused(&[
        (r#""","p","q","r" / "p",0,1,0 / "q",NA,0,1 / "r",NA,NA,0"#, "", &["file:3:", "a missing cell"]),
        (",p,q,r / p,0,1,NA / q,1,0,1 / r,2,1,0", "", &["file:2:", "a missing cell"]),
        (",1,2,3 / 1,0,1,NaN / 2,1,0,1 / 3,2,1,0", "", &["a missing cell"]),
        ("0 1 0 / NA 0 1 / NA NA 0", "", &["a missing cell", "--from edges"]),
        ("0 -1 0 / 1 0 -1 / 0 1 0", "", &["\"-1\" is no entry", "--from edges"]),
        ("1 -1 0 / -1 2 -1 / 0 -1 1", "", &["seems to be a matrix", "--from edges"]),
        ("2 -1 0 -1 / -1 2 -1 0 / 0 -1 2 -1 / -1 0 -1 2", "", &["Laplacian"]),
        ("1 0 0 / -1 1 0 / 0 -1 1 / 0 0 -1", "", &["matrix", "--from edges"]),
        ("0.5 0.25 0.25 / 0.25 0.5 0.25 / 0.25 0.25 0.5", "", &["seems to be a matrix", "--from matrix"]),
        ("2 3 0 0 7 / 3 4 0 1 0 / 2 3 5 0 0", "", &["seems to be a matrix"]),
        ("0.7 0.2 0.1 / 0.3 0.4 0.3 / 0.2 0.3 0.5", "", &["seems to be a matrix"]),
        ("nan 1 2 / 3 nan 4 / 5 6 nan", "", &["seems to be a matrix"]),
        ("2 -1 0 / -1 2 -1 / 0 -1 2", "", &["seems to be a matrix"]),
        ("1 0.5 0.25 / 0.5 1 0.5 / 0.25 0.5 1", "", &["seems to be a matrix"]),
        ("weight\tfrom\tto / 2\t1\t3\t2 / 5\t2\t2\t1", "", &["--columns 3,4"]),
        ("from to weight / e1 c b 1 / e2 b a 2 / e3 a R 1", "", &["--columns 2,3"]),
        ("[[{1, 2}, 5], [{2, 3}, 1/2], {3, 4}]", "", &["its weight"]),
        ("-1 1 0 / 0 -1 1", "", &["seems to be a matrix"]),
        ("0 1 inf inf / inf 0 1 inf / inf inf 0 1 / inf inf inf 0", "", &["\"inf\" is no entry"]),
        ("0 5 Inf / 5 0 3 / Inf 3 0", "", &["\"Inf\" is no entry"]),
        ("3 3 2 / 2 1 1 / 3 2 1", "", &["Matrix Market", "--from edges"]),
        ("[ [ 2, 3, 4 ], [ 1, 3, 4 ], [ 1, 2, 4 ], [ 1, 2, 3 ] ]", "", &["neighbours", "--from edges"]),
        ("[[1, 4], [0, 2], [1, 3], [2, 4], [0, 3]]", "", &["neighbours"]),
        ("[[2, 3, 4], [3, 4, 5], [1, 4, 5], [1, 2, 5], [1, 2, 3]]", "", &["neighbours"]),
        ("2 3 4 / 1 3 4 / 1 2 4 / 1 2 3", "", &["neighbours"]),
        ("from to weight / 2 4 3 1 / 3 3 2 2 / 4 2 1 1", "", &["--columns 2,3"]),
        ("[0, 0, 0; 1, 0, 0; 0, 1, 0]", "", &["PARI"]),
    ]);
    assert_read(&[
        ("[[2, 3, 4], [1, 3, 4], [1, 2, 4], [1, 2, 3]]", "from=edges", "2>3|1>3|1>2", "skipped as weights"),
        ("[[1, 2], [2, 3], [3, 4], [4, 1]]", "ruma=1", "1>2|2>3|3>4|4>1", ""),
        ("[(2, 3), (1, 3), (1, 2)]", "", "2>3|1>3|1>2", ""),
        ("-1 0 2 / -2 -1 3 / 1 0 2 / 2 1 5", "", "-1>0|-2>-1|1>0|2>1", "skipped as weights"),
        ("2 3 / 1 3 / 1 2", "", "2>3|1>3|1>2", ""),
        ("1.1 0 5 / 1.2 1.1 5 / 1.3 1.2 5", "", "1.1>0|1.2>1.1|1.3>1.2", "skipped as weights"),
        ("-1 0 0.5 / -2 -1 0.5 / 1 0 1.5", "", "-1>0|-2>-1|1>0", "skipped as weights"),
        ("# Matrix Market matrix bcsstk01, as edges / a b / b R", "", "a>b|b>R", ""),
        ("1 0 7 / 1 0 8 / 1 0 9 / 2 1 9", "", "1>0|2>1", "skipped as weights"),
        (",0,1,2 / 0,b,a,1 / 1,a,R,2 / 2,c,a,1", "", "b>a|a>R|c>a", "--columns"),
        ("from,to,weight / 0.5,0,1 / 1.5,0.5,1 / 2,0,1", "", "0.5>0|1.5>0.5|2>0", ""),
        ("from to weight / 2 c b 1 / 5 b a 2 / 7 a R 1", "", "c>b|b>a|a>R", "row names"),
        ("from to weight / 2 a R 1 / 5 b R 2 / 7 c R 1", "", "a>R|b>R|c>R", "row names"),
        ("from to weight / 2 4 3 1 / 3 3 2 2 / 4 2 1 1", "columns=2,3", "4>3|3>2|2>1", ""),
        (
            "source,target,weight / 5,1,2,9 / 6,1,1,9 / 7,2,3,9",
            "",
            "5>1|6>1|7>2",
            "more cells than the header",
        ),
        ("from,to,note / 1,0,a,5 / 3,1,b,5", "", "1>0|3>1", "more cells than the header"),
    ]);
}

#[test]
fn blank_cells_of_a_matrix_with_names_are_zeros() {
    assert_read(&[
        (",p,q,r / p,,1, / q,,,1 / r,,,", "", "p>q|q>r", "blank"),
        ("from;r;q;p / p;;2; / q;1;; / r;;;", "", "p>q|q>r", "blank"),
        ("\t1\t2\t3 / 1\t\t1\t / 2\t\t\t1 / 3\t\t\t", "", "1>2|2>3", "blank"),
        ("0,1,2,3 / 1,2 / 2,3 / 3", "", "0>1|0>2|0>3|1>2|2>3", ""),
    ]);
    assert_refused(&[
        (",p,q,r / p,0,1,0 / q,0,0 / r,0,0,0", "", &["file:3:"]),
        (",p,q,r / p,,1, / q,,,x / r,,,", "", &["file:3:", "\"x\" is no entry"]),
    ]);
}

#[test]
fn pairs_in_braces_are_never_silently_directed() {
    for text in ["{{1, 2}, {1, 4}, {2, 3}, {3, 4}}", "{{4, 3}, {2, 3}, {1, 4}, {2, 1}}"] {
        assert_refused(&[(text, "", &["Maple", "--undirected", "--from edges"])]);
        let square = loader("ruma=1").undirected(true).read(text.as_bytes(), "file").unwrap();
        assert_eq!(arcs(&square).len(), 8);
    }
    assert_read(&[
        ("[{'b', 'a'}, {'a', 'R'}]", "ruma=R", "b>a|a>b|a>R|R>a", ""),
        ("{{1, 2}, {2, 3}}", "from=edges", "1>2|2>3", ""),
        ("{[1, 2], [2, 3]}", "", "1>2|2>3", ""),
    ]);
    assert_refused(&[("{[{1, 2}, 5], [{2, 3}, 4]}", "", &["its weight", "--from edges"])]);
}

#[test]
fn quotes_are_read_as_csv_or_r_wrote_them() {
    assert_read(&[
        (r#""a \"x\"" "R""#, "", "a \"x\">R", ""),
        (r#""a \" b" "R" / "c" "a \" b""#, "", "a \" b>R|c>a \" b", ""),
        (r#""5\"","R" / "b","5\"""#, "", "5\">R|b>5\"", ""),
        (r#""dir\","R" / "b","dir\""#, "", r"dir\>R|b>dir\", ""),
        (r#""a\""b",R"#, "", r#"a\"b>R"#, ""),
        ("\"c\" \"b\" / \"b\"\t\"a\"", "", "c>b|b>a", ""),
    ]);
}

#[test]
fn a_printed_graph_may_have_any_kind_of_comment() {
    for mark in ["#", "%", "//"] {
        let before = format!("{mark} note / [(1,0),(2,1)]");
        let within = format!("[(1,0), / {mark} note / (2,1)] / {mark} end");
        assert_read(&[(&before, "", "1>0|2>1", ""), (&within, "", "1>0|2>1", "")]);
    }
}

#[test]
fn names_that_look_alike_get_a_warning() {
    for twin in ["Top", "top.", "ｔｏｐ", "to\u{AD}p"] {
        let shape = read(&format!("top R / {twin} R"), "").unwrap();
        assert!(shape.pit_count() == 2 && doubts(&shape).contains("look alike"), "{twin}");
    }
    assert_read(&[("a R / a' R / 5 R / .5 R", "", "a>R|a'>R|5>R|.5>R", "")]);
}

#[test]
fn a_shape_says_how_it_was_read() {
    for (text, flags, expected) in [
        (
            "# x / ,u,v / 0,2,1 / 1,3,2",
            "",
            "a list of edges: directed, 2 pits, 1 Ruma, 2 edges; skipped the header, column 1, 1 comment",
        ),
        (
            "0 1 0 / 1 0 1 / 0 1 0",
            "ruma=0,2",
            "an adjacency matrix: undirected, 1 pit, 2 Rumas, 2 edges; skipped nothing",
        ),
        (
            "digraph { a -> R [color=red] }",
            "",
            "DOT: directed, 1 pit, 1 Ruma, 1 edge; skipped the attribute \"color\"",
        ),
        (
            "from,to,type / a,R,road",
            "",
            "a list of edges: directed, 1 pit, 1 Ruma, 1 edge; skipped the header, column \"type\"",
        ),
        ("&BCO", "", "digraph6: directed, 2 pits, 1 Ruma, 2 edges; skipped nothing"),
    ] {
        assert_eq!(read(text, flags).unwrap().reading().unwrap().to_string(), expected);
    }
    assert_eq!(read("(rumas: \"R\", edges: [(1, \"R\")])", "").unwrap().reading(), None);
    assert_eq!(
        read("graph R / a graph", "from=edges").unwrap().reading().unwrap().format(),
        FileFormat::Edges
    );
    assert_refused(&[("a R", "from=ron", &["SowingGraph"]), ("a R", "from=dot", &["`digraph`"])]);
}

#[test]
fn the_limits_hold_in_every_kind_of_table() {
    let small = Loader::default().rumas(RumaChoice::Sinks).limits(&limits().with_max_memory(1 << 20));
    let numbers: String = (1..20_000).map(|number| format!("{number} ")).collect();
    for text in [
        format!("0: {numbers}"),
        format!("{{0: [{numbers}]}}"),
        format!("{}\n", "1 ".repeat(200)).repeat(200),
    ] {
        assert!(matches!(
            small.read(text.as_bytes(), "file"),
            Err(Error::Limit { limit: Limit::Memory, .. })
        ));
    }
    assert!(read(&"[".repeat(100_000), "").unwrap_err().to_string().contains("nest"));
}

/// The ways to write a graph whose vertices are `0..size`, each with the format that it is in.
fn writings(size: usize, edges: &BTreeSet<(usize, usize)>) -> Vec<(FileFormat, String)> {
    let joined = |pieces: Vec<String>, between: &str| pieces.join(between);
    let each_edge = |write: &dyn Fn(usize, usize, usize) -> String| {
        edges.iter().enumerate().map(|(row, &(from, to))| write(row, from, to)).collect()
    };
    let each_vertex = |write: &dyn Fn(usize) -> String| (0..size).map(write).collect::<Vec<_>>();
    let targets = |from| edges.range((from, 0)..(from + 1, 0)).map(|(_, to)| to.to_string()).collect();
    let bits = |from| each_vertex(&|to| u8::from(edges.contains(&(from, to))).to_string());
    let names = each_vertex(&|vertex| vertex.to_string()).join(",");
    vec![
        (
            FileFormat::Edges,
            format!("u v\n{}", joined(each_edge(&|row, from, to| format!("{} {from} {to}", row + 1)), "\n")),
        ),
        (
            FileFormat::Edges,
            format!(",u,v\n{}", joined(each_edge(&|row, from, to| format!("{row},{from},{to}")), "\n")),
        ),
        (
            FileFormat::Edges,
            format!("[{}]", joined(each_edge(&|_, from, to| format!("({from}, {to})")), ", ")),
        ),
        (
            FileFormat::Edges,
            format!("{{{}}}", joined(each_edge(&|_, from, to| format!("{from} -> {to}")), ", ")),
        ),
        (
            FileFormat::Adjacency,
            each_vertex(&|from| format!("{from} {}", joined(targets(from), " "))).join("\n"),
        ),
        (
            FileFormat::Adjacency,
            each_vertex(&|from| format!("{from}: {}", joined(targets(from), " "))).join("\n"),
        ),
        (
            FileFormat::Adjacency,
            format!(
                "{{{}}}",
                each_vertex(&|from| format!("{from}: [{}]", joined(targets(from), ", "))).join(", ")
            ),
        ),
        (FileFormat::Matrix, each_vertex(&|from| bits(from).join(" ")).join("\n")),
        (
            FileFormat::Matrix,
            format!(
                ",{names}\n{}",
                each_vertex(&|from| format!("{from},{}", bits(from).join(","))).join("\n")
            ),
        ),
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_graph_is_read_rightly_or_the_user_is_asked(
        (size, edges) in (2..7usize).prop_flat_map(|size| (Just(size), btree_set((0..size, 0..size), 1..2 * size))),
    ) {
        let expected: BTreeSet<String> = edges.iter().map(|(from, to)| format!("{from}>{to}")).collect();
        let ruma = format!("ruma={}", edges.first().unwrap().0);
        for (format, text) in writings(size, &edges) {
            let stated = read(&text, &format!("{ruma} from={format}"));
            prop_assert_eq!(stated.map(|shape| arcs(&shape)).ok(), Some(expected.clone()), "{}", text);
            match read(&text, &ruma) {
                // A matrix or an adjacency list of three columns may pass for edges and weights, but never in silence.
                Ok(shape) => prop_assert!(arcs(&shape) == expected || doubts(&shape).contains("--"), "{}", text),
                Err(error) => prop_assert!(error.to_string().contains("--"), "{}\n{}", text, error),
            }
        }
    }

    #[test]
    fn any_names_in_a_csv_file_come_back(names in vec("[a-c#%,;\"(){}' é-]{0,3}[x-z]", 3..6)) {
        let cell = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let names: Vec<&str> = names.iter().map(|name| name.trim()).collect();
        let rows: String = names.iter().map(|name| format!("{},R\n", cell(name))).collect();
        let shape = loader("ruma=R").read(format!("source,target\n{rows}").as_bytes(), "file").unwrap();
        prop_assert_eq!(arcs(&shape), names.iter().map(|name| format!("{name}>R")).collect());
    }
}
