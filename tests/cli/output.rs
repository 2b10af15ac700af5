//! Nothing is lost, and names stay text.

use std::os::unix::process::ExitStatusExt;
use std::time::Duration;

use crate::run::Folder;

const SIGTERM: i32 = 15;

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
fn text_is_never_saved_under_the_name_of_a_picture() {
    let folder = Folder::new();
    for command in ["solve grid:2x3 1,2,1,1,3 --verdict", "survey path:2", "count path:2 --by-stones"] {
        folder.fails(&format!("sowing {command} -o out.tex"), 2, &["and not tex"]);
        assert!(folder.files().is_empty());
    }
    folder.text("sowing count path:2 -o out.tex --format text");
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::new();
    folder.write("kept.csv", "old");
    folder.fails("sowing enumerate cycle:4 --output kept.csv", 2, &[]);
    folder.fails("sowing enumerate grid:6x6 --max-memory 5MB --output kept.csv", 3, &[]);
    // A limit on the size of files stands in for a full disk.
    folder.fails("ulimit -f 8; sowing enumerate grid:3x4 --output kept.csv", 1, &["cannot write"]);
    assert_eq!((folder.read("kept.csv"), folder.files()), ("old".into(), vec!["kept.csv".into()]));
}

/// Starts a command, waits until `file` has something in it, and asks it to end. It must die of the signal.
///
/// It sends TERM, which is handled as Ctrl-C is, since tests that run in the background ignore INT.
pub(crate) fn interrupt(folder: &Folder, arguments: &str, file: &str) {
    let mut child = folder.command(&format!("exec sowing {arguments} 2>/dev/null")).spawn().unwrap();
    while folder.path(file).metadata().map_or(true, |file| file.len() == 0) {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(Duration::from_millis(10));
    }
    folder.text(&format!("kill -TERM {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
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
        "survey 'graphs/{fork,star}.ron' -o link",
        "count path:2 -o same --plot ./same",
        "count path:2 -o same --plot graphs/../same",
        "count path:2 --plot -",
    ] {
        folder.fails(&format!("sowing {arguments}"), 2, &["will not be overwritten"]);
    }
    assert_eq!(folder.read("graphs/star.ron"), before);
}

#[test]
fn a_link_stays_a_link_even_if_it_dangles() {
    let folder = Folder::new();
    folder.text("echo old > real && ln -s real link && ln -s link first && ln -s absent dangling");
    folder.text(
        "for name in first dangling; do sowing path period 2 -o $name && test -L $name || exit 1; done",
    );
    assert_eq!([folder.read("real"), folder.read("absent")], ["6\n", "6\n"]);
    assert!(folder.text("sowing count path:2 --plot - -o count.txt").starts_with("<svg"));
}

/// The links are the test's own, so that a fault cannot replace the system's.
#[cfg(target_os = "linux")]
#[test]
fn a_file_that_is_open_already_is_added_to() {
    let folder = Folder::new();
    for stream in 1..=3 {
        folder.text(&format!("ln -s /proc/self/fd/{stream} out{stream}; echo old > log"));
        folder.text(&format!(
            "for bins in 1 2; do sowing path period $bins -o out{stream}; done {stream}>> log"
        ));
        assert_eq!(folder.read("log"), "old\n2\n6\n");
    }
    assert_eq!(folder.text("sowing path period 2 -o out1 && test -L out1"), "6\n");
}

#[test]
fn a_read_only_file_is_refused() {
    use std::os::unix::process::CommandExt;
    let folder = Folder::new();
    folder.text("cp $(command -v sowing) . && echo old > kept && chmod 444 kept && chmod 777 .");
    let mut command = folder.command("./sowing path period 2 -o kept");
    // Root may write any file.
    if folder.text("id -u") == "0\n" {
        command.uid(65534);
    }
    let ran = command.output().unwrap();
    assert!(ran.status.code() == Some(1) && ran.stderr.starts_with(b"error: cannot write kept"));
    assert_eq!(folder.read("kept"), "old\n");
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let script = "(trap '' HUP; exec sowing count grid:9x9 -o kept --timeout 1s) &
        until test -e kept.tmp || ! kill -0 $!; do sleep 0.01; done; kill -HUP $!; wait $!";
    Folder::new().fails(script, 3, &["time limit"]);
}

#[test]
fn formats_for_programs_keep_every_digit_and_have_distinct_headers() {
    let folder = Folder::new();
    let stats = |format: &str| folder.text(&format!("sowing cycle stats 200 --terms 1000 -f {format}"));
    let growth = serde_json::from_str::<serde_json::Value>(&stats("json")).unwrap()["growth"].to_string();
    assert!(growth.len() > 12 && stats("csv").contains(&growth[..12]));
    folder.write("clash.ron", r#"(rumas: "R", edges: [("id", "pit id", "stones", "R")])"#);
    assert!(
        folder
            .text("sowing enumerate clash.ron -f csv")
            .starts_with("id,stones,moves,pit pit id,pit id,pit stones,plays\n")
    );
    folder.fails("sowing cycle totals 2 --terms 3400 -f bfile", 0, &["term 3322 has 1001 digits", "OEIS"]);
}

#[test]
fn any_board_can_come_from_standard_input() {
    let folder = Folder::new();
    assert!(folder.text("sowing path board 10^8 | sowing path winning -").ends_with(") is winning.\n"));
    for command in ["solve path:3", "moves path:3", "draw path:3 --board"] {
        assert_eq!(
            folder.text(&format!("sowing path board 4 | sowing {command} -")),
            folder.text(&format!("sowing {command} 0,1,3"))
        );
    }
    folder.fails("sowing path winning - < /dev/null", 2, &["no board"]);
    folder.fails("sowing solve - - < graphs/path.ron", 2, &["cannot both"]);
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

#[test]
fn a_caption_names_the_conditions_and_the_bound() {
    let folder = Folder::new();
    for format in ["html", "svg", "dot", "tikz"] {
        let picture = |flags| folder.text(&format!("sowing enumerate graphs/star.ron {flags} -f {format}"));
        assert!(picture("").contains("star: 36 winning boards, 60 edges"));
        assert!(picture("--where a3=3").contains("star: 12 winning boards with a3=3, 16 edges"));
        let both = "star: 3 winning boards with a3=1..3 and at most 5 stones, 2 edges, cut short";
        assert!(picture("--where a3=1..3 --max-stones 5").contains(both));
    }
}
