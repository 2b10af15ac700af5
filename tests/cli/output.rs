//! Nothing is lost, and names stay text.

use std::time::Duration;

use crate::run::Folder;

#[test]
fn the_format_follows_the_extension_unless_it_is_given() {
    let folder = Folder::new();
    for (name, start) in [
        ("a.json", "{"),
        ("a.CSV", "id,"),
        ("a.svg", "<svg"),
        ("a.gv", "digraph"),
        ("a.graphml", "<?xml"),
        ("a.html", "<!doctype"),
        ("a.out", "pits:"),
    ] {
        assert_eq!(folder.text(&format!("sowing enumerate path:2 --output {name}")), "");
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    folder.text("sowing enumerate path:2 --output a.svg --format json");
    assert!(folder.read("a.svg").starts_with('{'));
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("kept.csv", "old");
    folder.fails("sowing enumerate cycle:4 --output kept.csv", 2, &[]);
    folder.fails("sowing enumerate grid:6x6 --max-memory 5MB --output kept.csv", 3, &[]);
    // A limit on the size of files stands in for a full disk.
    folder.fails(
        "trap '' XFSZ; ulimit -f 8; sowing enumerate grid:3x4 --output kept.csv",
        1,
        &["cannot write"],
    );
    assert_eq!((folder.read("kept.csv"), folder.files()), ("old".into(), vec!["kept.csv".into()]));
}

/// Starts a command, waits until `file` has something in it, and sends Ctrl-C.
pub(crate) fn interrupt(folder: &Folder, arguments: &str, file: &str) {
    let mut child = folder.command(&format!("exec sowing {arguments} 2>/dev/null")).spawn().unwrap();
    while folder.path(file).metadata().map_or(true, |file| file.len() == 0) {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(Duration::from_millis(10));
    }
    folder.text(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn ctrl_c_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("kept.csv", "old");
    interrupt(&folder, "enumerate grid:6x6 --output kept.csv", "kept.csv.tmp");
    assert_eq!((folder.read("kept.csv"), folder.files()), ("old".into(), vec!["kept.csv".into()]));
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = Folder::new();
    let before = folder.read("graphs/star.ron");
    folder.text("ln -s graphs/star.ron link && ln graphs/star.ron twin");
    for arguments in [
        "new graphs/star.ron -o graphs/../graphs/star.ron",
        "check graphs/star.ron -o link",
        "check twin -o link",
        "check - -o link < twin",
        "survey path:2 twin -o link",
        "count path:2 -o same --plot ./same",
    ] {
        folder.fails(&format!("sowing {arguments}"), 2, &["will not be overwritten"]);
    }
    assert_eq!(folder.read("graphs/star.ron"), before);
}

#[test]
fn a_link_stays_a_link_and_a_device_is_written_in_place() {
    let folder = Folder::new();
    folder.text("echo old > real && ln -s real link && sowing path period 2 -o link && test -L link");
    assert_eq!(folder.read("real"), "6\n");
    assert_eq!(folder.text("sowing path period 2 -o /dev/stdout"), "6\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in [
        "enumerate grid:5x5",
        "enumerate grid:5x5 -f json",
        "enumerate grid:5x5 -f graphml",
        "cycle totals 4 --terms 10^9",
        "path board 10^20 -f csv",
        "survey 'path:{1..10^6}'",
    ] {
        let ran = Folder::new().run(&format!("(sowing {arguments}; echo $? >&2) | head -n 2"));
        assert_eq!((ran.out.lines().count(), ran.err.as_str()), (2, "0\n"), "{arguments}");
    }
}

#[test]
fn names_cannot_command_a_terminal_or_a_spreadsheet() {
    let folder = Folder::new();
    let names = ["=1+1", "\x1b[2J", "\u{9b}2J", "é \"q\" \\", "@x"];
    folder.write("odd.ron", r#"(name: "\u{1b}]0;x", rumas: "R", edges: [("=1+1", "\u{1b}[2J", "\u{9b}2J", "é \"q\" \\", "@x", "R"), ("R", "\u{1b}c")])"#);
    folder.write("raw.ron", "(rumas: \"R\x1b[2J\u{9b}\", edges: [(\"a\", \"R\")])");
    let commands = [
        "check odd.ron",
        "check odd.ron -f json",
        "check raw.ron",
        "new odd.ron",
        "enumerate odd.ron",
        "enumerate odd.ron -f csv",
        "enumerate odd.ron -f json",
        "enumerate odd.ron -f dot",
        "draw odd.ron",
        "moves odd.ron =1+1=5",
        "solve odd.ron 1",
        "count odd.ron --where @x=1",
        "count odd.ron --sample 1",
        "count odd.ron --method formula --where nothing=1",
        "survey odd.ron raw.ron",
        "check path:2 --rule '\x1b[2J'",
        "check '\x1b[2J'",
    ];
    for arguments in commands {
        let ran = folder.run(&format!("sowing {arguments}"));
        assert!(!(ran.out + &ran.err).contains(['\x1b', '\u{9b}']), "{arguments}");
    }
    let checked: serde_json::Value =
        serde_json::from_str(&folder.text("sowing check odd.ron -f json")).unwrap();
    assert_eq!(checked["pits"].as_array().unwrap()[..5], names);
    for flags in ["", "--edges"] {
        let csv = folder.text(&format!("sowing enumerate odd.ron -f csv {flags}"));
        assert!(
            csv.contains(",'=1+1") && !csv.contains(",=") && !csv.contains(",@") && !csv.contains(",\"=")
        );
    }
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::new();
    assert!(folder.run("env -u NO_COLOR CLICOLOR_FORCE=1 sowing check missing.ron").err.contains('\x1b'));
    assert!(!folder.run("NO_COLOR=1 CLICOLOR_FORCE=1 sowing check missing.ron").err.contains('\x1b'));
}
