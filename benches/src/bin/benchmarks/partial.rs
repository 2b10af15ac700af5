//! The congruences, the starts of endless shapes, and joint counts.

use crate::measure::{best, scratch, table};

pub fn congruences() {
    table("Congruences and starts", &["Case", "Time", "Memory"]);
    for case in [
        "congruences grid:100x100",
        "congruences tree:2x16",
        "congruences mancala:5039",
        "congruences grid:300x300 --undirected",
        "congruences grid:10x10 --verify",
        "congruences tournament:100 --verify",
        "congruences path:500 --verify",
        "count path:500 --endless",
        "count staircase:100 --endless",
        "count tree:2x12 --endless",
    ] {
        println!("| `{case}` | {} |", best(&format!("sowing {case} -o {}/answer", scratch())).cells());
    }
}

pub fn joint() {
    table("Joint counts: `count --joint`", &["Case", "Pits", "The set", "Its memory", "`--joint` ÷ that"]);
    for (case, pits) in [
        ("grid:6x6", "r5c5,r3c4"),
        ("grid:6x6", "r4c4,r1c1"),
        ("grid:6x6", "r4c5,r5c4,r4c4"),
        ("staircase:8", "r4c4,r2c3"),
        ("grid:2x5 --undirected --rule paths", "r1c4,r0c2"),
        ("mancala:3 --max-stones 60", "a1,b3"),
    ] {
        let set = best(&format!("sowing count {case} --sample 0"));
        let joint = best(&format!("sowing count {case} --joint {pits}"));
        println!("| `{case}` | `{pits}` | {} | {:.1} |", set.cells(), joint.seconds / set.seconds);
    }
}
