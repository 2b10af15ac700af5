//! Benchmarks against stateright, SPIN, PARI/GP and plain loops.

use crate::measure::{Measured, best, compare, comparison_table, cores, once, scratch};

pub fn explore() {
    comparison_table("Exploring: `enumerate --summary`");
    let cores = cores();
    let wrapped = "benches/shapes/wrapped-grid.ron";
    for (shape, threads, max_stones) in [
        ("grid:4x5", cores, 0),
        ("grid:4x5", 1, 0),
        ("tree:2x4", cores, 0),
        ("tournament:9", cores, 0),
        (wrapped, cores, 32),
        ("mancala:3", cores, 65),
        ("benches/shapes/two-rings.ron", cores, 36),
    ] {
        let bound = if max_stones > 0 { format!(" --max-stones {max_stones}") } else { String::new() };
        let ours = best(&format!("sowing enumerate {shape}{bound} --summary --threads {threads} -f json"))
            .field("boards");
        let mut peers =
            vec![("stateright", best(&format!("peer stateright {shape} {threads} {max_stones}")))];
        if threads == 1 {
            peers.push(("SPIN", spin(shape)));
        }
        compare(
            &format!("`{}{bound} --threads {threads}`", shape.trim_start_matches("benches/shapes/")),
            &ours,
            &peers,
        );
    }
}

/// Times the search alone, not the compiler.
fn spin(shape: &str) -> Measured {
    let folder = scratch();
    once(&format!("peer promela {shape} > {folder}/game.pml && cd {folder} && spin -a game.pml"));
    once(&format!("cd {folder} && cc -O2 -DSAFETY -DNOREDUCE -DNOFAIR -DNOBOUNDCHECK -o pan pan.c"));
    best(&format!("cd {folder} && ./pan -E -n -m1000 -w24 | awk '/states, stored/ {{ print $1 }}'"))
}

fn pari(program: &str) -> Measured {
    best(&format!("echo '{program}' | gp -q -f -s 100M"))
}

pub fn path() {
    comparison_table("The path");
    for power in [8, 9, 12] {
        let mut peers = Vec::new();
        if power <= 9 {
            peers.push(("plain loop in Rust", best(&format!("peer min-stones {}", 10u64.pow(power)))));
        }
        if power <= 8 {
            peers.push((
                "PARI/GP",
                pari(&format!(r"my(q=1); forstep(i=10^{power}-1,1,-1, q+=(q-1)\i+1); print(q)")),
            ));
        }
        compare(
            &format!("`min-stones 10^{power}`"),
            &best(&format!("sowing path min-stones 10^{power}")),
            &peers,
        );
    }
    for power in [15, 18, 24] {
        let mut peers = Vec::new();
        if power <= 18 {
            peers.push(("plain loop in Rust", best(&format!("peer length {}", 10u64.pow(power)))));
        }
        if power <= 15 {
            peers.push((
                "PARI/GP",
                pari(&format!(r"my(q=10^{power},i=0); while(q, i++; q-=(q-1)\(i+1)+1); print(i)")),
            ));
        }
        compare(&format!("`length 10^{power}`"), &best(&format!("sowing path length 10^{power}")), &peers);
    }
}

pub fn cycle() {
    comparison_table("The cycle");
    let step = "u=vecmin(b,&p); for(i=1,p-1,b[i]-=u+1); for(i=p+1,m,b[i]-=u); b[p]=u*(m+1)+p";
    for (vertices, power) in [(3, 6), (4, 6), (12, 6), (60, 6), (4, 7), (4, 8), (60, 7), (70, 7)] {
        let ours = best(&format!("sowing cycle board {vertices} --step 10^{power} -f json")).field("stones");
        let program =
            format!("my(m={vertices}-1,b=vector(m),u,p); for(t=1,10^{power}, {step}); print(vecsum(b))");
        let peers = Vec::from_iter((power <= 6).then(|| ("PARI/GP", pari(&program))));
        compare(&format!("`board {vertices} --step 10^{power}`"), &ours, &peers);
    }
    compare(
        "`contains 4 10^10000`",
        &best("sowing cycle contains 4 10^10000 -f json").field("reachable"),
        &[],
    );
}
