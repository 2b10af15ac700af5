//! Questions on small input, where a general search could take far longer than the answer deserves.

use crate::measure::{best, scratch, table};

pub fn run() {
    let folder = scratch();
    for (name, rule, chain) in
        [("pit-loop", "Walks", "aaR"), ("ruma-loop", "Walks", "aRR"), ("two-way", "Laps", "aRbRa")]
    {
        let chain = Vec::from_iter(chain.chars().map(String::from));
        let text = format!("(rumas: \"R\", rule: {rule}, edges: [{chain:?}])");
        std::fs::write(format!("{folder}/{name}.ron"), text).expect("the scratch folder can be written");
    }
    table("Small input, with `--threads 1`", &["Case", "Time", "Memory"]);
    for case in [
        "solve mancala:2 8225,4394,588,449 --verdict",
        "solve mancala:2 8225,4394,588,449 --verdict --any",
        "moves mancala:2 10^9+1,5,0,7",
        "count mancala:1 --max-stones 2000",
        "count mancala:1 --max-stones 2000 --method explore",
        "solve cycle:15 1,2,3,4,5,6,7,8,9,10,11,12,13,14 --best",
        "solve pit-loop.ron 10000 --verdict",
        "count pit-loop.ron --max-stones 10000",
        "count ruma-loop.ron --max-stones 10000",
        "solve two-way.ron 300,301 --verdict",
        "solve two-way.ron 300,301 --verdict --any",
        "count wheel:100000 --max-stones 1",
    ] {
        println!("| `{case}` | {} |", best(&format!("cd {folder} && sowing {case} --threads 1")).cells());
    }
}
