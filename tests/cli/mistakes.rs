//! Bad input exits 2 and limits exit 3, each with its cause.

use crate::run::Folder;

#[test]
fn bad_input_names_its_cause() {
    let folder = Folder::new();
    folder.write("loop.ron", r#"(rumas: ["R", "S"], edges: [("a", "R", "S", "R")], rule: Walks)"#);
    let cases = [
        ("check missing.ron", &["missing.ron"][..]),
        ("draw path:3 -o picture.png", &["png", "svg, dot"]),
        ("new path:3 -o shape.json", &["extension", "ron"]),
        ("check path:2 --ruma 0", &["no vertex"]),
        ("count path:3 --timeout 1e30", &["too long"]),
        ("check graphs", &["graphs"]),
        ("check gird:3x3", &["did you mean grid?"]),
        ("check grid", &["grid:4x5"]),
        ("enumerate cycle:4", &["b1 → R → b3 → b2 → b1", "--max-stones"]),
        ("count graphs/two-cycles.ron", &["infinitely many", "--max-stones", "--rule paths"]),
        ("moves loop.ron 0", &["infinitely many unplays", "--max-stones"]),
        ("solve path:3 0,1", &["length 2", "length 3"]),
        ("solve path:3 -1,0,0", &["negative"]),
        ("enumerate path:3 --max-stones -1", &["negative"]),
        ("path board -5", &["negative"]),
        ("count grid:3x3 --method tree", &["in-tree"]),
        ("count grid:3x3 --where r2c3=1", &["no pit \"r2c3\""]),
        ("count grid:3x3 --where r1c1=2..1", &["lower end"]),
        ("count grid:3x3 --where r1c1=1-3", &["1..3"]),
        ("count grid:3x3 --where r1c1=1..=2", &["PIT=A..B"]),
        ("count grid:3x3 --where r1c1=..0 --where r1c1=1..", &["no number of stones"]),
        ("count grid:3x3 --by-pit --edges -f csv", &["text, json"]),
        ("count grid:3x3 --by-pit --where r1c1=9 -f svg", &["no means"]),
        ("survey 'grid:2x{1..3}' --edges --up-to-symmetry -f bfile", &["one sequence"]),
        ("solve path:3 0,1,3 --wins --best", &["--wins", "--best"]),
        ("count wheel:4 --endless", &["only a graded shape", "no nearer"]),
        ("count path:4 --endless --max-stones 3", &["endless", "a bound on stones"]),
        ("count path:4 --endless --sample 1", &["--endless", "--sample"]),
        ("congruences cycle:4 --endless", &["\"R\" has an edge out"]),
        ("reconstruct tournament:3 --where p1=1 --endless", &["only a graded shape"]),
        ("reconstruct path:3", &["--where"]),
        ("congruences path:3 --draw 3", &["only 2 congruences"]),
        ("count path:3 --joint b1,b1", &["given twice"]),
        ("count path:3 --joint b1,R", &["is a Ruma"]),
        ("count path:3 --joint b1 --by-stones -f csv", &["text, json"]),
        ("path locate 0", &["from 1"]),
        ("check path:3 --format html", &["text, json"]),
        ("check path:3 --rule lap", &["Laps, Walks and Paths"]),
        ("path reconstruct --beta 1=0", &["from 2"]),
        ("path sequence A000045", &["A002491"]),
        ("cycle totals 1 --terms 3", &["at least 2"]),
        ("count path:3 --plot plot.png", &[".svg"]),
    ];
    for (arguments, phrases) in cases {
        assert_eq!(folder.fails(&format!("sowing {arguments}"), 2, phrases).out, "", "{arguments}");
    }
}

#[test]
fn a_mistake_in_a_file_is_shown_in_its_line() {
    let folder = Folder::new();
    folder.write("mine.ron", "SowingGraph(\n    rumas: [\"r\"],\n    edges: [(\"a\", \"R\")],\n)");
    folder.fails(
        "sowing check mine.ron",
        2,
        &["mine.ron:2:13", "2 |     rumas: [\"r\"],", "did you mean \"R\"?"],
    );
}

#[test]
fn warnings_go_to_standard_error() {
    let folder = Folder::new();
    folder.write("mine.ron", r#"(rumas: "R", edges: [("a", "R"), ("a", "R", "end")])"#);
    let ran =
        folder.fails("sowing count mine.ron --format csv", 0, &["is repeated", "\"end\" reaches no Ruma"]);
    assert_eq!(ran.out, "boards,complete,method\n2,true,formula\n");
    assert_eq!(folder.run("sowing count mine.ron --quiet").err, "");
}

#[test]
fn fixed_limits_refuse_at_once() {
    let folder = Folder::new();
    folder.write("deep.ron", &format!("(edges: {}", "[".repeat(1000)));
    std::fs::File::create(folder.path("huge.ron")).unwrap().set_len(1 << 30).unwrap();
    let cases = [
        ("check grid:1000000x1000000", "vertices"),
        ("check deep.ron", "nest"),
        ("check huge.ron", "512 MiB"),
        ("path board 10^10^10", "digits"),
        ("solve path:1 10^10^10", "digits"),
        ("path board 10^40", "--bins"),
        ("path board 10^40 --runs", "--bins"),
        ("path min-stones 10^30", "2^64"),
        ("path error 1..10^12", "--points"),
        ("cycle totals 100001 --terms 1", "100000"),
        ("cycle totals 4 --up-to 10^50 --missing", "--runs"),
        ("enumerate grid:4x4 --format svg", "--max-stones 14"),
        ("draw path:5000", "DOT"),
    ];
    for (arguments, phrase) in cases {
        assert_eq!(
            folder.fails(&format!("sowing {arguments} --max-memory 50MB"), 3, &["size limit", phrase]).out,
            "",
            "{arguments}"
        );
    }
}

/// Ten pits and a Ruma, each joined to every other.
fn dense_shape() -> String {
    let edges = (0..11)
        .flat_map(|from| (0..11).filter(move |&to| to != from).map(move |to| format!("({from}, {to}),")));
    format!("(rumas: 0, edges: [{}])", edges.collect::<String>())
}

const ENDLESS_SEARCHES: [&str; 11] = [
    "enumerate grid:6x6 --summary",
    "enumerate grid:6x6 --format json --output never.json",
    "enumerate dense.ron --summary --max-stones 60",
    "count grid:9x9",
    "count tree:2x16 --max-stones 10^9",
    "solve dense.ron 31,30,33,35,30,31,32,37,39,30",
    "solve dense.ron 31,30,33,35,30,31,32,37,39,30 --wins",
    "solve dense.ron 31,30,33,35,30,31,32,37,39,30 --best",
    "count path:100000 --by-pit",
    "count grid:9x9 --edges --up-to-symmetry",
    "moves dense.ron 31,30,33,35,30,31,32,37,39,30",
];

#[test]
fn every_search_stops_at_its_memory() {
    let folder = Folder::new();
    folder.write("dense.ron", &dense_shape());
    for arguments in ENDLESS_SEARCHES {
        folder.fails(
            &format!("sowing {arguments} --max-memory 12MB"),
            3,
            &["memory limit reached: ", "--max-memory"],
        );
    }
    assert_eq!(folder.files(), ["dense.ron"]);
}

#[test]
fn a_step_whose_board_could_never_be_held_is_refused_at_once() {
    Folder::new().fails("sowing cycle board 4 --step 10^15", 3, &["memory limit", "digits"]);
}

#[test]
fn a_range_of_cycles_keeps_the_rows_that_it_finished() {
    let ran = Folder::new().fails("sowing cycle stats 3..100000 -q -f csv --timeout 2s", 3, &["limit"]);
    assert!(ran.out.lines().nth(1).unwrap().starts_with("3,10000,4,"));
}

#[test]
fn every_search_stops_at_its_timeout() {
    let folder = Folder::new();
    folder.write("dense.ron", &dense_shape());
    let others = [
        "path min-stones 10^18",
        "path length 10^36",
        "cycle board 5 --step 10^9",
        "cycle stats 4 --terms 10^9",
        "cycle common 4 5 --up-to 10^999999",
    ];
    for arguments in ENDLESS_SEARCHES.into_iter().chain(others) {
        folder.fails(
            &format!("sowing {arguments} --timeout 100ms"),
            3,
            &["time limit reached: ", "--timeout"],
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_memory_fits_an_address_space_limit_and_a_larger_one_does_not_crash() {
    let folder = Folder::new();
    folder.write("dense.ron", &dense_shape());
    for arguments in [
        "enumerate dense.ron --summary --max-stones 60",
        "count grid:9x9",
        "check path:10^7",
        "enumerate grid:6x6 --summary --max-memory 1TB",
    ] {
        folder.fails(&format!("ulimit -v 150000; sowing {arguments} --threads 2"), 3, &["memory limit"]);
    }
    // Here it is a small block that the system refuses, so saying so must take none.
    for limit in [60_000, 100_000, 200_000] {
        folder.fails(
            &format!("ulimit -v {limit}; sowing check path:5000000 --threads 2 --max-memory 1TB"),
            3,
            &["memory limit"],
        );
    }
}
