use std::io::Write;
use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::output::interrupt;
use crate::run::{Folder, project, text};

/// Each row's values under these keys, joined by spaces.
fn columns(jsonl: &str, keys: &[&str]) -> Vec<String> {
    let pick = |row: Value| {
        keys.iter().map(|key| row[key].to_string().replace('"', "")).collect::<Vec<_>>().join(" ")
    };
    jsonl.lines().map(|line| pick(serde_json::from_str(line).unwrap())).collect()
}

#[test]
fn families_and_files_come_in_order() {
    let rows = text(
        "survey grid:6x5 'grid:3x{3..4}' graphs/diamond.ron cycle:3 'star:{1..2}x{1..2}' --threads 4 -f jsonl",
    );
    let expected = [
        "grid:6x5 true 538780099784",
        "grid:3x3 true 336",
        "grid:3x4 true 3852",
        "graphs/diamond.ron true 8",
        "cycle:3 false null",
        "star:1x1 true 2",
        "star:1x2 true 4",
        "star:2x1 true 4",
        "star:2x2 true 16",
    ];
    assert_eq!(columns(&rows, &["shape", "finite", "boards"]), expected);
}

#[test]
fn a_family_is_written_as_a_b_file() {
    assert_eq!(text("survey 'grid:{2..4}x{i}' -f bfile"), "2 8\n3 336\n4 150424\n");
    Folder::new().fails("sowing survey path:2 path:3 -f bfile", 2, &["one range"]);
    let cut = Folder::new().fails(
        "sowing survey 'grid:{4..9}x{i}' -f bfile --max-memory 8MB --threads 1",
        3,
        &["ends before grid:6x6"],
    );
    assert_eq!(cut.out, "4 150424\n5 1771400104\n");
}

#[test]
fn edges_and_classes_are_columns_or_terms() {
    let rows = text("survey grid:3x3 cycle:3 --edges --up-to-symmetry -f jsonl");
    assert_eq!(
        columns(&rows, &["boards", "edges", "classes", "symmetries"]),
        ["336 940 178 2", "null null null null"]
    );
    assert_eq!(text("survey 'grid:3x{3..4}' --edges -f bfile"), "3 940\n4 13366\n");
}

#[test]
fn a_bad_line_or_a_limit_marks_its_row_and_the_run_goes_on() {
    let folder = Folder::new();
    folder.write("lines", "&DI?AO?\r\n\nDI?AO?\n&AG\n");
    let ran = folder.fails("sowing survey - --ruma sinks -f jsonl < lines", 2, &["1 of 3"]);
    assert_eq!(columns(&ran.out, &["index", "boards", "status"]), ["0 4 ok", "1 null error", "2 2 ok"]);
    for limit in ["--timeout 300ms", "--max-memory 20MB"] {
        let ran = folder.fails(
            &format!("sowing survey grid:9x9 grid:10x10 grid:11x11 path:3 {limit} --threads 1 -f jsonl"),
            3,
            &["3 of 4"],
        );
        assert_eq!(
            columns(&ran.out, &["finite", "status"]),
            ["true limit", "true limit", "true limit", "true ok"]
        );
    }
    folder.fails("sowing survey - < lines", 2, &["--ruma"]);
}

#[test]
fn shards_add_up_to_the_whole() {
    let folder = Folder::new();
    let every_digraph_on_three_vertices: String = (0..512u32)
        .map(|bits| {
            format!("&B{}{}\n", (63 + (bits >> 3) as u8) as char, (63 + (bits as u8 & 7) * 8) as char)
        })
        .collect();
    folder.write("lines", &every_digraph_on_three_vertices);
    let survey =
        |shard: &str| folder.text(&format!("sowing survey - --ruma 0 -f jsonl --shard {shard} < lines"));
    let shards = ["0/3", "1/3", "2/3"].map(survey);
    let dealt: Vec<&str> = (0..512).map(|index| shards[index % 3].lines().nth(index / 3).unwrap()).collect();
    assert_eq!(survey("0/1").lines().collect::<Vec<_>>(), dealt);
    assert_eq!(shards.concat().lines().count(), 512);
    folder.fails("sowing survey path:2 --shard 3/3", 2, &["from 0"]);
}

#[test]
fn an_interrupted_survey_keeps_its_rows_and_the_old_file() {
    let folder = Folder::new();
    folder.write("rows.jsonl", "old");
    interrupt(&folder, "survey path:3 grid:9x9 --output rows.jsonl", "rows.jsonl.partial");
    assert_eq!(
        (folder.read("rows.jsonl"), columns(&folder.read("rows.jsonl.partial"), &["boards"])),
        ("old".into(), vec!["6".into()])
    );

    folder.text("sowing survey path:2 --output rows.jsonl");
    assert_eq!(columns(&folder.read("rows.jsonl"), &["boards"]), ["4"]);
    assert_eq!(folder.files(), ["rows.jsonl", "rows.jsonl.partial", "rows.jsonl.partial.resume"]);
}

#[test]
fn a_resumed_survey_ends_with_the_same_bytes() {
    for name in ["rows.csv", "rows.json", "rows.txt"] {
        let (folder, partial) = (Folder::new(), format!("{name}.partial"));
        let survey =
            format!("survey 'path:{{1..4}}' grid:9x9 path:5 --max-memory 40MB --threads 1 --output {name}");
        interrupt(&folder, &survey, &partial);
        // A kill can leave half a row.
        folder.write(&partial, &(folder.read(&partial) + "half a ro"));
        folder.fails(&format!("sowing {survey} --resume --max-stones 9"), 2, &["other shapes or flags"]);
        folder.fails(&format!("sowing {survey} path:6 --resume"), 2, &["other shapes or flags"]);
        folder.run(&format!("sowing {survey} --resume"));
        let resumed = folder.read(name);
        assert_eq!(folder.files(), [name]);
        folder.run(&format!("sowing {survey}"));
        assert!(resumed == folder.read(name) && resumed.contains("path:5"), "{resumed}");
    }
}

#[test]
fn a_file_of_graphs_is_surveyed_with_each_vertex_as_the_ruma() {
    let folder = Folder::new();
    folder.write("graphs.g6", "Bg\nBw\n");
    folder.write("graphs.dot", "graph { 0 -- 1 -- 2 } graph { 0 -- 1 -- 2 -- 0 }");
    for file in ["graphs.g6", "graphs.dot", "- < graphs.g6"] {
        let rows = folder.text(&format!("sowing survey {file} --ruma each --rule paths -f jsonl"));
        assert_eq!(columns(&rows, &["boards"]), ["4", "4", "4", "8", "8", "8"]);
    }
}

#[test]
fn braces_expand_as_in_bash() {
    let rows = text("survey 'path:{2,4}' 'path:{2..10..4}' '{path,cycle}:{3..2}' 'path:{09..10}' -f jsonl");
    let names = "path:2 path:4 path:2 path:6 path:10 path:3 path:2 cycle:3 cycle:2 path:09 path:10";
    assert_eq!(columns(&rows, &["shape"]).join(" "), names);
    Folder::new().fails("sowing survey 'path:{2..10..4}' -f bfile", 2, &["counts up by 1"]);
}

#[test]
fn a_b_file_says_which_terms_are_cut_short() {
    let ran = Folder::new().fails(
        "sowing survey 'grid:3x{3..4}' --max-stones 20 -f bfile",
        0,
        &["grid:3x4: not complete"],
    );
    assert_eq!(ran.out, "3 336\n# term 4 is not complete: --max-stones left winning boards out\n4 2854\n");
}

#[test]
fn a_typo_in_a_file_is_warned_of() {
    let folder = Folder::new();
    folder.write("typo.ron", r#"(rumas: ["R"], edges: [("a","R"), ("b","a"), ("c","B")])"#);
    folder.fails(
        "sowing survey typo.ron",
        0,
        &["warning: typo.ron: pit \"B\" reaches no Ruma", "did you mean \"b\"?"],
    );
}

#[test]
fn a_shape_too_large_to_hold_marks_its_row() {
    let folder = Folder::new();
    folder.text("sowing new grid:200x200 -o large.ron");
    for (shape, memory) in
        [("grid:1500x1500", 100), ("large.ron", 8), ("large.ron", 30), ("grid:200x200", 50)]
    {
        let ran = folder.fails(
            &format!("sowing survey path:3 {shape} path:4 --max-memory {memory}MB --threads 2 -f jsonl"),
            3,
            &[],
        );
        assert_eq!(columns(&ran.out, &["status"]), ["ok", "limit", "ok"]);
    }
}

#[test]
fn the_rumas_are_the_same_with_standard_input_as_without() {
    let folder = Folder::new();
    let boards =
        |arguments: &str| columns(&folder.text(&format!("sowing survey {arguments} -f jsonl")), &["boards"]);
    assert_eq!([boards("path:4 - --ruma b2"), boards("path:4 --ruma b2")], [["4"], ["4"]]);
    folder.write("line", "&BCO\n");
    let ran =
        folder.fails("sowing survey path:4 - --ruma 0 -f jsonl < line", 0, &["path:4: it lacks the Rumas"]);
    assert_eq!(columns(&ran.out, &["boards"]), ["10", "4"]);
}

#[test]
fn a_b_file_takes_one_graph_from_each_file() {
    let folder = Folder::new();
    let survey = "sowing survey 'g{1..2}.d6' --ruma 0 -f bfile";
    for (first, outcome) in [("&BCO\n&BCO\n", "several graphs"), (">>digraph6<<\n", "no graph")] {
        folder.write("g1.d6", first);
        folder.write("g2.d6", "&BCO\n");
        assert_eq!(folder.fails(survey, 2, &["g1.d6", outcome]).out, "");
    }
    folder.write("g1.d6", "&AG\n");
    assert_eq!(folder.text(survey), "1 2\n2 4\n");
}

/// A survey of standard input that has finished `lines` into `draft`, and waits for more.
fn waiting_survey(folder: &Folder, lines: usize, draft: &str) -> Child {
    let mut command = folder.command(&format!("exec {PIPED_SURVEY} --threads 2 2>/dev/null"));
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all("&BCO\n".repeat(lines).as_bytes()).unwrap();
    while std::fs::read_to_string(folder.path(draft)).map_or(true, |rows| rows.lines().count() < lines) {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

const PIPED_SURVEY: &str = "sowing survey - --ruma 0 --output rows.jsonl";

#[test]
fn a_survey_that_is_still_running_cannot_be_resumed() {
    let folder = Folder::new();
    let mut first = waiting_survey(&folder, 2, "rows.jsonl.partial");
    folder.fails(&format!("{PIPED_SURVEY} --resume"), 2, &["still running"]);
    first.stdin.take().unwrap().write_all(b"&AG\n").unwrap();
    assert!(first.wait().unwrap().success());
    assert_eq!(columns(&folder.read("rows.jsonl"), &["boards"]), ["4", "4", "2"]);
    assert_eq!(folder.files(), ["rows.jsonl"]);
}

#[test]
fn the_stopped_run_that_got_furthest_is_resumed() {
    for [first, second] in [[1, 3], [3, 1]] {
        let folder = Folder::new();
        for (lines, draft) in [(first, "rows.jsonl.partial"), (second, "rows.jsonl.2.partial")] {
            let mut survey = waiting_survey(&folder, lines, draft);
            survey.kill().unwrap();
            survey.wait().unwrap();
        }
        folder.fails(&format!("yes '&BCO' | head -n 4 | {PIPED_SURVEY} --resume"), 0, &["after 3 rows"]);
        assert_eq!(columns(&folder.read("rows.jsonl"), &["boards"]), ["4"; 4]);
        assert_eq!(folder.files(), ["rows.jsonl"]);
    }
}

#[test]
fn reading_a_shape_is_within_its_timeout() {
    let folder = Folder::new();
    folder.write("long.txt", &(1..400_000).map(|pit| format!("{pit} {}\n", pit - 1)).collect::<String>());
    for rumas in ["0", "each"] {
        let ran = folder.fails(
            &format!("sowing survey long.txt grid:900x900 --ruma {rumas} --timeout 1ms -f jsonl"),
            3,
            &[],
        );
        assert_eq!(columns(&ran.out, &["pits", "status"]), ["null limit", "null limit"]);
    }
}

#[test]
fn each_file_that_is_not_ron_gets_one_line() {
    let folder = Folder::new();
    folder.write("many.txt", "1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n");
    folder.write("one.csv", "from,to\n2,1\n");
    let ran = folder.fails("sowing survey many.txt one.csv --ruma 1 --rule paths -f jsonl", 0, &[]);
    assert_eq!(columns(&ran.out, &["shape", "boards"]), ["many.txt#1 2", "many.txt#2 4", "one.csv 2"]);
    assert_eq!(
        ran.err.lines().collect::<Vec<_>>(),
        [
            "note: read the first graph of many.txt as an adjacency list: undirected, 1 pit, 1 Ruma, 1 edge; skipped nothing",
            "note: read one.csv as a list of edges: directed, 1 pit, 1 Ruma, 1 edge; skipped the header",
        ]
    );
}

#[test]
fn a_range_may_be_padded_to_any_width() {
    let folder = Folder::new();
    let zeros = "0".repeat(70_000);
    folder.text(&format!("sowing survey path:2 'path:{{{zeros}1..2}}' path:3 -o rows.jsonl"));
    assert_eq!(columns(&folder.read("rows.jsonl"), &["boards"]), ["4", "2", "4", "6"]);
}

/// Resumes a survey that a release was running when it was stopped, after the first line of its standard input.
/// Returns the folder, and checks that the notes have the phrase.
fn resumed(release: &str, arguments: &str, output: &str, phrase: &str) -> Folder {
    let folder = Folder::new();
    for file in project().join("tests/files/stopped-surveys").join(release).read_dir().unwrap() {
        let file = file.unwrap();
        let name = file.file_name().into_string().unwrap();
        if name.starts_with(output) || !name.contains(".partial") {
            std::fs::copy(file.path(), folder.path(&name)).unwrap();
        }
    }
    folder.write("lines", "&BCO\n&AG\n");
    let survey = format!("sowing survey {arguments} --output {output} --resume < lines");
    if folder.path(&format!("{output}.partial.resume")).exists() {
        folder.fails(&format!("{survey} --where 1=0"), 2, &["other shapes or flags"]);
    }
    folder.fails(&survey, 0, &[phrase]);
    folder
}

const PLAIN_SURVEY: &str = "'grid:2x{2..3}' - --ruma sinks";

#[test]
fn a_survey_that_an_earlier_release_left_goes_on() {
    for release in ["db4fc8c", "f02f254"] {
        let folder = resumed(release, PLAIN_SURVEY, "plain.csv", "going on after 3 rows");
        let stopped = project().join("tests/files/stopped-surveys").join(release).join("plain.csv.partial");
        let whole = std::fs::read_to_string(stopped).unwrap() + "3,&AG,1,true,2,true,formula,ok,\n";
        assert_eq!(folder.read("plain.csv"), whole);
        assert!(!folder.path("plain.csv.partial").exists());

        let with_flags = "'grid:2x{2..3}' - --ruma 0 --rule paths --undirected --header no --max-stones 9 \
            --method explore --verify --shard 0/1 --timeout 90s --max-memory 1GB";
        let folder = resumed(release, with_flags, "flags.jsonl", "going on after 3 rows");
        assert_eq!(columns(&folder.read("flags.jsonl"), &["boards"]), ["17", "301", "4", "2"]);
    }
    let of_a_table = "table.txt - --ruma 0 --from edges --columns u,v --delimiter ';' --comments no --edges";
    let folder = Folder::new();
    folder.text(&format!("cp '{}'/tests/files/stopped-surveys/f02f254/table.* .", project().display()));
    let survey = format!("sowing survey {of_a_table} --where 1=0..1 --output table.csv --resume < table.txt");
    folder.fails(&survey, 0, &["going on after 1 row"]);
    assert_eq!(folder.read("table.csv").matches(",2,true,4,3,true,formula,ok,").count(), 2);
}

#[test]
fn classes_that_may_be_wrong_are_counted_again() {
    let folder =
        resumed("f02f254", "fork.ron - --ruma sinks --up-to-symmetry", "classes.csv", "counted again");
    assert!(folder.read("classes.csv").contains("0,fork.ron,5,true,18,12,2,"));
    assert!(folder.files().iter().all(|name| !name.contains("partial")));
}

#[test]
fn rows_with_no_record_of_their_flags_are_left_alone() {
    let folder = resumed("ec40f32", PLAIN_SURVEY, "plain.csv", "left alone");
    assert_eq!(folder.read("plain.csv").lines().count(), 5);
    assert_eq!(folder.read("plain.csv.partial").lines().count(), 4);
}

#[test]
fn a_file_that_an_earlier_release_read_differently_is_counted_again() {
    let folder =
        resumed("f02f254", "path:2 blanks.txt - --ruma sinks", "blanks.csv", "blanks.txt is counted again");
    assert!(folder.read("blanks.csv").contains("1,blanks.txt,2,true,4,"));
    assert!(folder.files().iter().all(|name| !name.contains("partial")));
}

#[test]
fn earlier_rows_that_the_survey_lacks_are_kept() {
    for (input, last_row) in [("echo '&AG'", "2,&AG,1,true,2,"), ("true", "1,grid:2x3,5,true,32,")] {
        let folder = Folder::new();
        folder.text(&format!("cp '{}'/tests/files/stopped-surveys/db4fc8c/plain.* .", project().display()));
        let rows = folder.read("plain.csv.partial");
        let survey = format!("{input} | sowing survey {PLAIN_SURVEY} --output plain.csv --resume");
        folder.fails(&survey, 0, &["plain.csv.partial is kept"]);
        assert!(folder.read("plain.csv").lines().last().unwrap().starts_with(last_row));
        assert_eq!(folder.read("plain.csv.partial"), rows);
    }
}

#[test]
fn an_earlier_row_is_kept_if_its_file_has_gone() {
    let folder = Folder::new();
    folder.text(&format!("cp '{}'/tests/files/stopped-surveys/f02f254/classes.* .", project().display()));
    let survey =
        "echo '&BCO' | sowing survey fork.ron - --ruma sinks --up-to-symmetry -o classes.csv --resume";
    folder.fails(survey, 2, &["classes.csv.partial is kept"]);
    assert!(folder.read("classes.csv.partial").contains("0,fork.ron,5,true,18,"));
}
