//! Counts on shapes with cycles, beside visiting every board.

use crate::dice::Dice;
use crate::measure::{best, once, table};

/// The explorer is stopped after this many seconds.
const PATIENCE: f64 = 40.0;

pub fn count() {
    table(
        "Counting with cycles: `count --rule paths`",
        &["Case", "Method", "Answer", "Time", "Memory", "`explore` ÷ this"],
    );
    // The answers that are given were computed apart from this project.
    for (case, command, expected) in [
        ("the Petersen graph", "echo 'IheA@GUAo' | sowing count - --ruma 0", Some("476692038")),
        ("`grid:2x5 --undirected`", "sowing count grid:2x5 --undirected", Some("327895807")),
        ("`wheel:10`", "sowing count wheel:10", Some("13487114368")),
        ("`tournament:14 --undirected`", "sowing count tournament:14 --undirected", None),
    ] {
        let counted = best(&format!("{command} --rule paths -f json"));
        let (method, counted) =
            (counted.json()["method"].to_string().replace('"', ""), counted.field("boards"));
        assert!(expected.is_none_or(|expected| counted.output == expected), "{case}");
        let ratio = (counted.seconds < 2.0).then(|| {
            let seconds = PATIENCE.min(60.0 * counted.seconds);
            let plain =
                once(&format!("{command} --rule paths --method explore --timeout {seconds:.0} -f json"));
            format!(
                "{}{:.0}",
                if plain.output.is_empty() { "over " } else { "" },
                plain.seconds / counted.seconds
            )
        });
        println!(
            "| {case} | {method} | {} | {} | {} |",
            counted.output,
            counted.cells(),
            ratio.unwrap_or_default()
        );
    }

    let mut dice = Dice(4);
    let random_graph = |_| {
        // A random tree keeps it connected, and the other edges have any density.
        let (order, percent) = (dice.shuffled(0..10), dice.below(100));
        let mut edges = String::new();
        for later in 1..10 {
            let parent = dice.below(later as u64) as usize;
            for earlier in (0..later).filter(|&earlier| earlier == parent || dice.below(100) < percent) {
                edges += &format!("{} {}\n", order[earlier], order[later]);
            }
        }
        once(&format!("echo '{edges}' | sowing count - --ruma 0 --undirected --rule paths"))
    };
    let slowest =
        (0..200).map(random_graph).max_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there are cases");
    println!("| the slowest of 200 connected graphs on 10 vertices | | | {} | |", slowest.cells());
}
