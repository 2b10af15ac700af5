//! The keys and values that scripts depend on.

use serde_json::{Value, json};

use crate::run::{Folder, answer, text};

/// Whether `found` has at least the keys of `expected`, at every depth, with the same values.
fn has(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().all(|(key, value)| found.get(key).is_some_and(|found| has(found, value)))
        }
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| has(a, b))
        }
        _ => found == expected,
    }
}

fn assert_answers<const N: usize>(cases: [(&str, Value); N]) {
    for (arguments, expected) in cases {
        let found = answer(arguments);
        assert!(has(&found, &expected), "{arguments}\n{found:#}");
    }
}

#[test]
fn commands_on_any_shape() {
    let sow_b1 = json!({ "pit": "b1", "walk": ["b1", "R"], "board": ["0", "0"] });
    assert_answers([
        (
            "check graphs/fork.ron",
            json!({ "rule": "Laps", "finite": true, "witness": null, "pits": ["b", "a", "c"], "rumas": ["R"], "bounds": [2, 1, 2], "note": null }),
        ),
        (
            "check graphs/laps-or-walks.ron --rule walks",
            json!({ "rule": "Walks", "finite": false, "witness": ["a", "b"], "finite_under": { "Laps": true } }),
        ),
        (
            "check - < graphs/cycle.ron",
            json!({ "finite": false, "witness": ["b1", "R", "b3", "b2"], "bounds": null }),
        ),
        (
            "enumerate cycle:2 --max-stones 4",
            json!({
                "pits": ["b1"],
                "complete": false,
                "boards": [{ "id": 0, "board": ["0"], "moves": 0 }, { "id": 1, "board": ["1"], "moves": 1 }, { "id": 2, "board": ["3"], "stones": "3", "moves": 2 }],
                "edges": [{ "from": 1, "to": 0, "walk": ["b1", "R"] }, { "from": 2, "to": 1, "pit": "b1", "walk": ["b1", "R", "b1", "R"] }],
            }),
        ),
        ("enumerate graphs/diamond.ron --where c=9", json!({ "boards": [], "edges": [], "complete": true })),
        (
            "enumerate grid:3x3 --summary",
            json!({ "boards": "336", "edges": "940", "max_stones": "16", "complete": true }),
        ),
        (
            "enumerate cycle:2 --summary --max-stones 2^70",
            json!({ "boards": "71", "max_stones": "1180591620717411303423", "complete": false }),
        ),
        (
            "enumerate cycle:100000 --rule paths --summary",
            json!({ "boards": text("path min-stones 100000").trim(), "complete": true }),
        ),
        (
            "moves path:2 1,0",
            json!({ "plays": [sow_b1], "unplays": [{ "pit": "b2", "walk": ["b2", "b1", "R"], "board": ["0", "2"] }] }),
        ),
        (
            "moves cycle:3 0,3002",
            json!({ "plays": [{ "walk": ["b2", "b1", "R"], "laps": "1000", "lap": ["b2", "b1", "R"], "board": ["1001", "1000"] }] }),
        ),
        ("solve path:2 b1=1", json!({ "winning": true, "moves": [sow_b1] })),
        ("solve path:3 0,1,3 --verdict", json!({ "winning": true, "fewest_moves": 4, "reason": null })),
        (
            "solve wheel:3 0,0,9 --verdict",
            json!({ "winning": false, "fewest_moves": null, "blamed": ["w3"] }),
        ),
        ("solve path:3 '[1 1 0]'", json!({ "winning": false, "moves": [] })),
        (
            "count tree:2x6",
            json!({ "boards": "245499427234870805159009344", "complete": true, "method": "tree" }),
        ),
        (
            "count cycle:3 --max-stones 5 --by-stones --method explore",
            json!({ "method": "explore", "complete": false, "by_stones": [["0", "1"], ["1", "1"], ["2", "1"], ["3", "1"], ["5", "1"]] }),
        ),
        (
            "count path:6 --where b3=2 --where b4=4",
            json!({ "boards": "4", "least": ["0", "0", "2", "4", "0", "0"], "least_stones": "6" }),
        ),
        ("count path:6 --where b3=4", json!({ "boards": "0", "least": null })),
        (
            "count path:2 --where b1=1 --where b2=2 --sample 2 --seed 5",
            json!({ "samples": [["1", "2"], ["1", "2"]] }),
        ),
    ]);
}

#[test]
fn further_questions_have_their_keys() {
    let by_pit = json!([[["0", "2"], ["1", "2"]], [["0", "2"], ["2", "2"]]]);
    let play = json!({ "pit": "b1", "walk": ["b1", "R"], "board": ["0", "1"] });
    assert_answers([
        ("count path:2 --by-pit", json!({ "boards": "4", "by_pit": by_pit })),
        ("count grid:3x7 --edges", json!({ "edges": "55159816" })),
        ("count star:2x3 --up-to-symmetry", json!({ "boards": "36", "classes": "21", "symmetries": "2" })),
        ("count star:2x3 --up-to-symmetry --where s1d2=1..2", json!({ "classes": "24", "symmetries": "1" })),
        ("enumerate path:3 --where b2=1.. --summary", json!({ "boards": "4", "edges": "3" })),
        ("solve grid:2x2 1,1,2 --wins", json!({ "winning": true, "wins": "8" })),
        ("solve path:2 1,1 --wins", json!({ "winning": false, "wins": "0" })),
        (
            "solve path:2 1,1 --best",
            json!({ "winning": false, "banked": "1", "left": ["0", "1"], "moves": [play] }),
        ),
        ("path locate 8", json!({ "row": "1", "column": "2" })),
    ]);
    assert_eq!(text("count path:1 --by-pit -f csv"), "pit,stones,boards\nb1,0,1\nb1,1,1\n");
}

#[test]
fn path_commands() {
    assert_answers([
        ("path board 15", json!({ "stones": "15", "board": [1, 2, 0, 2, 4, 6] })),
        ("path board 0", json!({ "stones": "0", "board": [] })),
        ("path board 4 --bins 5", json!({ "board": [0, 1, 3, 0, 0] })),
        ("path board 10^999+1 --bins 2", json!({ "board": [1, 1] })),
        (
            "path board 4 --runs",
            json!({ "runs": [{ "first_bin": "1", "length": "1", "first_stones": "0" }, { "first_bin": "2", "length": "2", "difference": "2" }] }),
        ),
        ("path winning 0,1,3", json!({ "winning": true })),
        ("path moves 4", json!({ "moves": [3, 1, 2, 1] })),
        ("path length 17", json!({ "length": "6" })),
        ("path min-stones 1e3", json!({ "stones": "318570" })),
        (
            "path bounds 6",
            json!({ "lower_bound": "12", "stones": "12", "upper_bound": "21", "pi_estimate": "3.00000000000000000000" }),
        ),
        ("path period 3", json!({ "period": "12" })),
        (
            "path boards --length 2",
            json!({ "boards": [{ "stones": "2", "board": [0, 2] }, { "stones": "3", "board": [1, 2] }] }),
        ),
        (
            "path error 10..1000 --points 3",
            json!({ "rows": [{ "length": "10", "stones": "34", "error": "2.169011" }, { "length": "100" }, { "length": "1000" }] }),
        ),
        ("path sieve 5 --terms 3", json!({ "terms": ["10", "12", "18"] })),
        (
            "path remainders 5",
            json!({ "remainders": [1, 2, 1], "increasing": ["1", "2", "5"], "board": [1, 1, 3] }),
        ),
        ("path crt 4=2 6=4", json!({ "feasible": true, "least": "10", "period": "12" })),
        ("path crt 4=1 6=4", json!({ "feasible": false, "least": null })),
        ("path conditions 5", json!({ "conditions": [{ "first": 3, "last": 4, "modulus": 2 }] })),
        (
            "path reconstruct 3=1 6=0 --count 3",
            json!({ "feasible": true, "stones": "10", "least_proven": true, "solutions": ["10", "11", "214"], "board": [0, 1, 1, 3, 5, 0] }),
        ),
        ("path reconstruct --beta 3=1 7=2", json!({ "stones": "34", "board_complete": true })),
        (
            "path reconstruct 96=1 97=2",
            json!({ "feasible": false, "stones": null, "solutions": [], "broken": { "first": 97, "last": 98, "modulus": 2 } }),
        ),
        (
            "path sequence max-stones --terms 3",
            json!({ "id": "A007952", "offset": 0, "terms": ["0", "1", "3"] }),
        ),
    ]);
    assert_eq!(
        ["length 17", "min-stones 7", "period 2"].map(|question| text(&format!("path {question}"))),
        ["6\n", "18\n", "6\n"]
    );
    assert_eq!(text("path sequence a002491 --terms 3"), "1 1\n2 2\n3 4\n");
}

#[test]
fn cycle_commands() {
    assert_answers([
        ("cycle totals 3 --terms 6", json!({ "totals": ["0", "1", "2", "3", "5", "7"] })),
        ("cycle totals 2 --up-to 7", json!({ "totals": ["0", "1", "3", "7"] })),
        ("cycle totals 4 --up-to 14 --missing", json!({ "missing": ["6", "9", "10", "14"] })),
        ("cycle totals 2 --up-to 5 --missing --runs", json!({ "gaps": [["2", "2"], ["4", "5"]] })),
        ("cycle board 4 --step 8", json!({ "stones": "11", "board": ["1", "10", "0"] })),
        ("cycle contains 4 11", json!({ "reachable": true, "step": 8 })),
        ("cycle contains 4 10", json!({ "reachable": false, "below": "8", "above": "11" })),
        (
            "cycle stats 4 --terms 9 --mod 2",
            json!({ "first_gap": 6, "residues": [4, 5], "plays": [4, 3, 1], "below_powers_of_ten": [1, 8] }),
        ),
        (
            "cycle stats 3..5 --terms 100",
            json!({ "rows": [{ "vertices": 3, "first_gap": 4 }, { "first_gap": 6 }, { "first_gap": 10 }] }),
        ),
        ("cycle common 2 3 --up-to 100", json!({ "totals": ["0", "1", "3", "7"] })),
    ]);
    assert!((answer("cycle stats 2 --terms 500")["growth"].as_f64().unwrap() - 2.0).abs() < 1e-9);
    assert_eq!(text("cycle totals 2 --terms 3 --format bfile"), "0 0\n1 1\n2 3\n");
    assert_eq!(text("cycle totals 2 --terms 2 --format csv"), "step,total\n0,0\n1,1\n");
}

#[test]
fn tables_come_as_csv() {
    assert_eq!(
        text("enumerate path:2 --max-stones 2 --format csv"),
        "id,stones,moves,b1,b2,plays\n0,0,0,0,0,\n1,1,1,1,0,to 0 by b1 → R\n2,2,2,0,2,to 1 by b2 → b1 → R\n"
    );
    assert_eq!(text("enumerate path:1 --edges --format csv"), "from,to,pit,walk\n1,0,b1,b1 → R\n");
    assert_eq!(text("count path:1 --by-stones --format csv"), "stones,boards\n0,1\n1,1\n");
    assert_eq!(text("count path:3 --format csv"), "boards,complete,method\n6,true,formula\n");
}

#[test]
fn every_shape_in_graphs_runs_through_every_command_alike_on_any_threads() {
    let folder = Folder::new();
    for shape in folder.path("graphs").read_dir().unwrap() {
        let shape = shape.unwrap().path().display().to_string();
        let listing = |threads| {
            folder
                .text(&format!("sowing enumerate {shape} --max-stones 12 --format json --threads {threads}"))
        };
        let game: Value = serde_json::from_str(&listing(1)).unwrap();
        assert_eq!(listing(1), listing(3));
        let boards = game["boards"].as_array().unwrap();
        assert_eq!(answer(&format!("count {shape} --max-stones 12"))["boards"], boards.len().to_string());

        let last = boards.last().unwrap();
        let board: Vec<&str> =
            last["board"].as_array().unwrap().iter().map(|stones| stones.as_str().unwrap()).collect();
        assert_eq!(
            answer(&format!("solve {shape} {}", board.join(",")))["moves"].as_array().unwrap().len(),
            last["moves"]
        );
        assert!(
            folder
                .text(&format!("sowing draw {shape} --witness --board {}", board.join(",")))
                .starts_with("<svg")
        );
    }
}

#[test]
fn new_writes_a_file_with_the_same_game() {
    let folder = Folder::new();
    folder.text("sowing new cycle:5 --rule paths --output mine.ron");
    assert_eq!(folder.text("sowing enumerate mine.ron"), folder.text("sowing enumerate path:4"));
}

#[test]
fn plots_have_labelled_axes_even_beyond_a_double() {
    let folder = Folder::new();
    let plots = [
        ("count star:500x3", "winning boards (log scale)", "10³⁰⁰"),
        ("cycle stats 3 --terms 20000", "total (log scale)", "10¹⁰⁰⁰"),
        ("cycle stats 3..6", "vertices", "The first gap"),
        ("path error 10^9..10^9+20", "length l", "1000000010"),
        ("path error 1..300", "(N(l) − l²/π) / l", "length l"),
    ];
    for (command, axis, label) in plots {
        folder.text(&format!("sowing {command} --plot plot.svg"));
        let plot = folder.read("plot.svg");
        assert!(plot.contains(axis) && plot.contains(label) && !plot.contains("NaN"), "{command}");
    }
}

#[test]
fn ordering_a_wide_diagram_takes_little_memory() {
    let folder = Folder::new();
    let spokes: String = (1..=4000).map(|pit| format!(r#"({pit}, 0), ({pit}, "R"),"#)).collect();
    folder.write("fan.ron", &format!(r#"(rumas: "R", edges: [(0, "R"), {spokes}])"#));
    let counted =
        folder.text("sowing count fan.ron --max-stones 1 --method diagram --max-memory 60MB --format csv");
    assert_eq!(counted, "boards,complete,method\n4002,false,diagram\n");
}

#[test]
fn counts_on_cycles_are_confirmed_and_sampled() {
    let verified = answer("count wheel:5 --verify");
    let others = verified["confirmed_by"].as_array().unwrap();
    assert!(verified["boards"] == "5254" && !others.is_empty() && !others.contains(&verified["method"]));
    let sample = text("count wheel:5 --sample 1 --seed 3 -f csv");
    assert_eq!(answer(&format!("solve wheel:5 {}", sample.lines().nth(1).unwrap()))["winning"], true);
}

#[test]
fn a_count_beyond_every_second_method_is_shown_and_unconfirmed() {
    let command = "sowing count grid:6x6 --verify --max-memory 16MB --threads 1 -f json";
    let ran = Folder::new().fails(command, 3, &["unconfirmed", "mirrored rule"]);
    let found: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!((&found["confirmed_by"], &found["mirrored_rule_agrees"]), (&json!([]), &json!(true)));
    assert_eq!(found["boards"], answer("count grid:6x6 --method diagram")["boards"]);
}

#[test]
fn growth_tchuka_ruma_and_the_array_have_their_keys() {
    let growth = answer("cycle growth 3");
    assert!(
        growth["growth"] == "1.23663569178746"
            && (growth["lower_bound"].as_f64().unwrap() - 1.5f64.sqrt()).abs() < 1e-12
    );
    assert_eq!(
        answer("tchuka solve 1,0"),
        json!({ "board": ["1", "0"], "winning": true, "turns": [{ "pit": 1, "board": ["0", "0"] }] })
    );
    assert_eq!(answer("tchuka solve 3,3"), json!({ "board": ["3", "3"], "winning": false, "turns": [] }));
    assert_eq!(answer("tchuka losers 2 --up-to 10")["stones"], json!(["1", "2", "3", "6", "9"]));
    assert_eq!(text("path array 1 2"), "8\n");
}

#[test]
fn what_r_pandas_and_sage_write_counts_as_the_shape_file_does() {
    let folder = crate::run::Folder::new();
    let expected = folder.text("sowing count graphs/diamond.ron");
    for (text, format) in [
        ("\"from\" \"to\"\n\"1\" 3 1\n\"2\" 3 2\n\"3\" 1 0\n\"4\" 2 0\n", "a list of edges"),
        (",from,to\n0,3,1\n1,3,2\n2,1,0\n3,2,0\n", "a list of edges"),
        ("0 0 0 0\n1 0 0 0\n1 0 0 0\n0 1 1 0\n", "an adjacency matrix"),
        ("{0: [], 1: [0], 2: [0], 3: [1, 2]}\n", "an adjacency list"),
    ] {
        folder.write("diamond", text);
        let account = format!("note: read diamond as {format}: directed, 3 pits, 1 Ruma, 4 edges; skipped ");
        let ran = folder.fails("sowing count diamond --ruma 0", 0, &[&account]);
        assert_eq!((&ran.out, ran.err.lines().count()), (&expected, 1));
        assert_eq!(folder.run("sowing count diamond --ruma 0 --quiet").err, "");
    }
}

#[test]
fn a_limit_says_whether_it_counts_the_boards_that_do_not_match() {
    let folder = Folder::new();
    let search = "sowing count wheel:12 --method explore --max-memory 20MB";
    assert!(!folder.fails(search, 3, &["found"]).err.contains("match"));
    folder.fails(&format!("{search} --where w1=1"), 3, &["whether or not they match"]);
    folder.fails("sowing enumerate wheel:12 --where w1=12 --max-memory 20MB", 3, &["match"]);
}

#[test]
fn congruences_and_partly_known_boards() {
    assert_answers([
        (
            "congruences path:3",
            json!({ "order": "6", "congruences": [{ "modulus": 2, "weights": { "b2": 1, "b3": 1 } }, { "modulus": 3, "weights": { "b3": 1 } }] }),
        ),
        (
            "congruences path:3 --endless --verify",
            json!({ "order": "2", "verified": true, "congruences": [{ "modulus": 2 }] }),
        ),
        ("congruences wheel:4", json!({ "order": "1", "congruences": [] })),
        ("count path:5 --endless", json!({ "boards": "60", "endless": true, "complete": true })),
        ("survey 'path:{4..5}' --endless", json!({ "rows": [{ "boards": "60" }, { "boards": "60" }] })),
        (
            "count path:3 --joint b3,b2",
            json!({ "joint_pits": ["b3", "b2"], "joint": [[["0", "0"], "2"], [["0", "2"], "2"], [["3", "1"], "2"]] }),
        ),
        (
            "reconstruct path:3 --where b2=1",
            json!({ "feasible": true, "stones": "4", "least_proven": true, "lower_bound": "4", "reason": null, "pits": ["b1", "b2", "b3"], "board": ["0", "1", "3"] }),
        ),
        ("reconstruct path:3 --where b3=1 --endless", json!({ "stones": "10", "board": ["0", "1", "1"] })),
        (
            "reconstruct path:3 --where b3=1",
            json!({ "feasible": false, "stones": null, "least_proven": false, "lower_bound": null, "board": null }),
        ),
        ("solve mancala:3 0,10^50+1,0,0,0,0 --verdict", json!({ "winning": false, "blamed": ["a2", "a3"] })),
    ]);
}

#[test]
fn a_long_board_that_is_mostly_zeros_is_given_by_name() {
    assert!(text("count path:20 --where b3=3").contains(" b2=1, b3=3\n"));
    assert!(text("count path:20 --max-stones 2 --sample 20").contains("\nb2=2\n"));
    assert!(text("count path:20 --max-stones 2 --sample 1 -f csv").starts_with("b1,b2,"));
}

#[test]
fn a_survey_that_is_refused_for_its_flags_leaves_no_file() {
    let folder = Folder::new();
    folder.fails("sowing survey path:3 --endless --edges -o rows.csv", 2, &["edges"]);
    assert_eq!(folder.files(), Vec::<String>::new());
}

#[test]
fn rings_any_wins_and_outcomes() {
    assert_answers([
        (
            "solve mancala:2 8225,4394,588,449 --any --verdict",
            json!({ "winning": true, "fewest_moves": null }),
        ),
        (
            "solve mancala:2 1,0,0,0 --any",
            json!({ "winning": true, "fewest_moves": 1, "moves": [{ "pit": "a1" }] }),
        ),
        (
            "moves mancala:1 4001,0",
            json!({ "plays": [{ "walk": ["a1", "A"], "laps": "1000", "lap": ["b1", "B", "a1", "A"], "board": ["1000", "1000"] }] }),
        ),
        (
            "moves path:2 1,2 --outcomes",
            json!({ "plays": [{ "pit": "b1", "winning": true, "fewest_moves": 2 }, { "pit": "b2", "winning": false, "fewest_moves": null }] }),
        ),
    ]);
    let folder = Folder::new();
    folder.fails("sowing solve mancala:2 8225,4394,588,449 --max-memory 10MB", 3, &["wins in", "--any"]);
    folder.fails("sowing solve path:3 1,1,0 -f svg", 2, &["no win to draw"]);
    folder.fails("sowing moves path:3 1,1,0 --any", 2, &["--outcomes"]);
    assert_eq!(text("solve path:3 0,1,3 -f tikz").matches("begin{tikzpicture}").count(), 5);
    assert_eq!(text("solve path:3 1,1,1 --best -f svg").matches("<g transform").count(), 2);
}

#[test]
fn sequences_by_stones_and_of_least_totals() {
    assert_eq!(text("count cycle:2 --max-stones 5 --by-stones -f bfile"), "0 1\n1 1\n2 0\n3 1\n4 0\n5 0\n");
    assert_eq!(text("count path:2 --where b2=2 --by-stones -f bfile"), "0 0\n1 0\n2 1\n3 1\n");
    assert!(text("survey cycle:2 --max-stones 4 --by-stones -f csv").ends_with(",0:1 1:1 3:1\n"));
    assert_eq!(
        text("survey 'grid:{2..4}x{i}' --where 'r{i-1}c{i-1}=1..' --least -f bfile"),
        "2 2\n3 6\n4 12\n"
    );
    assert_answers([
        (
            "survey cycle:2 --max-stones 2 --by-stones",
            json!({ "rows": [{ "by_stones": [["0", "1"], ["1", "1"]] }] }),
        ),
        ("survey 'grid:{1..2}x{i+1}'", json!({ "rows": [{ "shape": "grid:1x2" }, { "shape": "grid:2x3" }] })),
        (
            "survey 'path:{2..3}' cycle:4 --where b2=1 --least",
            json!({ "rows": [
                { "feasible": false, "least_stones": null, "status": "ok" },
                { "feasible": true, "least_stones": "4" },
                { "finite": false, "least_stones": "4", "status": "ok" },
            ] }),
        ),
    ]);
    let folder = Folder::new();
    folder.fails("sowing survey 'path:{0..3}x{i-1}'", 2, &["{i-1} is not a whole number"]);
    folder.fails("sowing count cycle:2 --max-stones 10^20 --by-stones -f bfile", 3, &["10^12 terms"]);
    folder.fails("sowing survey 'path:{1..3}' --by-stones -f bfile", 2, &["one term for each shape"]);
}
