//! Whole game graphs: written out, and held in memory.

use sowing::{Limits, Scope, Shape, explore};

use crate::measure::{best, cores, once, scratch, table};

pub fn listing() {
    table(
        "Listing: `enumerate grid:4x5 --format csv`",
        &["Program", "To", "Bytes", "Time", "Memory", "Time ÷ sowing's"],
    );
    let (command, file) = ("sowing enumerate grid:4x5 -f csv", format!("{}/rows.csv", scratch()));
    let ours = best(&counting_bytes(command));
    let peer = once(&format!("peer stateright-rows grid:4x5 {}", cores()));
    let (rows, bytes) = peer.output.split_once(' ').expect("the peer gives its rows and bytes");
    let to_file = once(&format!("{command} > {file}"));
    assert_eq!(once(&format!("tail -n +2 {file} | wc -l; rm {file}")).output, rows);
    let raw = once(&format!("dd if=/dev/zero of={file} bs=1M count={} iflag=count_bytes", ours.output));
    std::fs::remove_file(file).expect("the file was made");
    let size = |bytes: &str| format!("{:.2} GB", number(bytes) / 1e9);
    println!("| sowing | `/dev/null` | {} | {} | |", size(&ours.output), ours.cells());
    println!(
        "| stateright | `/dev/null` | {} | {} | {:.1} |",
        size(bytes),
        peer.cells(),
        peer.seconds / ours.seconds
    );
    println!("| sowing | a file | {} | {} | |", size(&ours.output), to_file.cells());
    println!(
        "| `dd` | a file | {} | {} | {:.1} |",
        size(&ours.output),
        raw.cells(),
        raw.seconds / to_file.seconds
    );

    table("Other listings, to `/dev/null`", &["Case", "Time", "Memory", "Rate"]);
    for case in [
        "grid:4x5",
        "grid:4x5 --edges -f csv",
        "grid:4x5 -f json",
        "grid:4x5 -f graphml",
        "grid:4x5 --where r1c1=1 -f csv",
        "wheel:7 -f csv",
        "mancala:3 --max-stones 45 -f csv",
        "grid:9x9 --max-stones 26 -f csv",
    ] {
        let listed = best(&counting_bytes(&format!("sowing enumerate {case}")));
        println!(
            "| `{case}` | {} | {:.0} MB/s |",
            listed.cells(),
            number(&listed.output) / 1e6 / listed.seconds
        );
    }
    println!("| `explore::compact_graph` of `grid:4x5` | {} | |", best("benchmarks --hold grid:4x5").cells());
}

/// Builds a game graph in this process, which is the one that is measured.
pub fn hold(family: &str) {
    let shape = Shape::family(family).expect("it is a family");
    println!("{:?}", explore::compact_graph(&shape, &Scope::all(), &Limits::default()).expect("it fits"));
}

/// Linux adds what a child wrote to its parent's tally, so no pipe slows the writer.
fn counting_bytes(command: &str) -> String {
    format!("{command} > /dev/null; awk '/wchar/ {{ print $2 }}' /proc/$$/io")
}

fn number(digits: &str) -> f64 {
    digits.parse().expect("it is a number")
}
