//! Runs the commands that the manual and `--help` show.
//!
//! In a `console` block, each `$` line must print what follows it, where `...` stands for any lines.
//! A `ron` block must be a shape, and one that starts with `// NAME.ron` is saved under that name.

use crate::play::Server;
use crate::run::{Folder, project};

fn matches(found: &[&str], expected: &[&str]) -> bool {
    match expected {
        [] => found.is_empty(),
        ["...", rest @ ..] => (0..=found.len()).any(|skipped| matches(&found[skipped..], rest)),
        [line, rest @ ..] => {
            found.first().is_some_and(|first| first.trim_end() == *line) && matches(&found[1..], rest)
        }
    }
}

/// Returns how many commands were run.
fn run_page(page: &str) -> usize {
    let (folder, mut commands) = (Folder::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(shape) = block.strip_prefix("ron\n") {
            let name = shape
                .lines()
                .next()
                .and_then(|line| line.strip_prefix("// "))
                .filter(|name| name.ends_with(".ron"));
            folder.write(name.unwrap_or("shown.ron"), shape);
            folder.text(&format!("sowing check {}", name.unwrap_or("shown.ron")));
        }
        for example in block.strip_prefix("console").unwrap_or_default().split("\n$ ").skip(1) {
            let lines: Vec<&str> = example.lines().collect();
            let ran = folder.run(&format!("exec 2>&1; {}", lines[0]));
            assert!(
                matches(&ran.out.lines().collect::<Vec<_>>(), &lines[1..]),
                "$ {}\n{}",
                lines[0],
                ran.out
            );
            assert_eq!(ran.code == Some(0), !ran.out.contains("error:"), "$ {}\n{}", lines[0], ran.out);
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_manual_shows_what_its_commands_print() {
    let pages = project()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project().join("README.md")]);
    let pages = pages.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    assert!(pages.map(|path| run_page(&std::fs::read_to_string(path).unwrap())).sum::<usize>() > 30);
}

/// Runs the examples of a command and of those below it, and returns how many commands there were.
fn run_help(folder: &Folder, command: &str) -> usize {
    let help = folder.text(&format!("{command} --help"));
    let section = |title: &'static str| {
        help.lines()
            .skip_while(move |line| !line.starts_with(title))
            .skip(1)
            .take_while(|line| !line.is_empty())
    };
    let examples: Vec<&str> =
        section("Example").map(str::trim).filter(|example| example.starts_with("sowing ")).collect();
    assert!(!examples.is_empty(), "{command} has no example");
    for example in examples {
        // This command serves its page until it is stopped.
        if example.starts_with("sowing play") {
            Server::start(folder, example);
        } else {
            folder.text(example);
        }
    }

    let below = section("Commands:")
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    1 + below
        .filter(|&name| name != "help")
        .map(|name| run_help(folder, &format!("{command} {name}")))
        .sum::<usize>()
}

#[test]
fn every_command_has_examples_that_run() {
    assert!(run_help(&Folder::new(), "sowing") > 30);
}
