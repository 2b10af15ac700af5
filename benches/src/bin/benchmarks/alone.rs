//! Benchmarks of what no peer can do at these sizes.

use sowing::{BigUint, Shape, path};

use crate::dice::Dice;
use crate::measure::{Measured, best, once, scratch, shortened, table};

pub fn count() {
    table("Counting: `count`", &["Case", "Method", "Answer", "Time", "Memory"]);
    let grid = Shape::family("grid:6x6").expect("it is a family");
    let name = |vertex| grid.graph().node_weight(vertex).map_or("", |vertex| vertex.name());
    let shuffled = Shape::builder().ruma("R").pits(Dice(1).shuffled(grid.pit_names()));
    let shuffled = grid
        .graph()
        .raw_edges()
        .iter()
        .fold(shuffled, |shape, edge| shape.edge(name(edge.source()), name(edge.target())));
    std::fs::write(
        format!("{}/shuffled-6x6.ron", scratch()),
        shuffled.build().expect("it is a shape").to_ron(),
    )
    .expect("it can be saved");

    // The answers that are given were computed apart from this project.
    let cases = [
        ("grid:5x5", Some("1771400104")),
        ("grid:6x6", Some("894451823347608")),
        ("grid:6x6 --method diagram", Some("894451823347608")),
        ("shuffled-6x6.ron --method diagram", Some("894451823347608")),
        ("grid:7x7", Some("29291731182302092786544")),
        ("hypercube:5", None),
        ("tournament:20", Some("51090942171709440000")),
        ("tree:2x8", None),
        ("star:100x20", None),
        ("star:100x20 --by-stones", None),
    ];
    for (case, expected) in cases {
        let counted = best(&format!("cd {} && sowing count {case} -f json", scratch()));
        let (method, counted) =
            (counted.json()["method"].to_string().replace('"', ""), counted.field("boards"));
        assert!(expected.is_none_or(|expected| counted.output == expected), "{case}");
        println!("| `{case}` | {method} | {} | {} |", shortened(&counted.output), counted.cells());
    }
}

/// Runs each command once, and prints how the answers fell and the slowest run.
fn tally(
    case: &str,
    commands: impl Iterator<Item = String>,
    verdict: impl Fn(&serde_json::Value) -> &'static str,
) {
    let runs: Vec<Measured> = commands.map(|command| once(&command)).collect();
    let mut verdicts = std::collections::BTreeMap::<&str, usize>::new();
    runs.iter().for_each(|run| {
        *verdicts.entry(if run.output.is_empty() { "limit" } else { verdict(&run.json()) }).or_default() += 1
    });
    let verdicts: Vec<String> =
        verdicts.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect();
    let slowest = runs.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there are cases");
    println!("| {case} | {} | {} |", verdicts.join(", "), slowest.cells());
}

pub fn reconstruct() {
    table("Reconstruction: `path reconstruct`", &["Random cases", "Answers", "Slowest", "Its memory"]);
    let verdict =
        |answer: &serde_json::Value| match (answer["feasible"] == true, answer["least_proven"] == true) {
            (false, _) => "proved impossible",
            (true, true) => "least proved",
            (true, false) => "least not proved",
        };
    let command = |bins: Vec<(u64, u64)>| {
        let bins: String = bins.iter().map(|(bin, stones)| format!(" {bin}={stones}")).collect();
        format!("sowing path reconstruct{bins} -f json")
    };
    let mut dice = Dice(3);
    let mut run = |case: &str, cases: usize, bins: &dyn Fn(&mut Dice) -> Vec<(u64, u64)>| {
        tally(case, (0..cases).map(|_| command(bins(&mut dice))), verdict);
    };
    let any_stones = |dice: &mut Dice, bins: &[u64]| {
        bins.iter().map(|&bin| (bin, dice.below(bin + 1))).collect::<Vec<_>>()
    };
    let of_a_board = |dice: &mut Dice| {
        let total = BigUint::new((0..50).map(|_| dice.below(1 << 31) as u32).collect());
        (1..=1000).zip(path::bins(&total)).collect::<Vec<_>>()
    };
    let some_of = |dice: &mut Dice, last: u64, count: u64| dice.shuffled(1..=last)[..count as usize].to_vec();

    run("any stones in 1 to 12 bins up to 22", 1000, &|dice| {
        let count = 1 + dice.below(12);
        let bins = some_of(dice, 22, count);
        any_stones(dice, &bins)
    });
    run("1 to 22 bins up to 22, from a real board", 1000, &|dice| {
        let (board, count) = (of_a_board(dice), 1 + dice.below(22));
        some_of(dice, 22, count).iter().map(|&bin| board[bin as usize - 1]).collect()
    });
    run("any stones in five bins up to 100", 3000, &|dice| {
        let bins = some_of(dice, 100, 5);
        any_stones(dice, &bins)
    });
    run("the first 1,000 bins of a real board", 20, &of_a_board);
    let primes: Vec<u64> =
        (2..=1000).filter(|n| (2..*n).all(|d| n % d != 0)).map(|prime| prime - 1).collect();
    run("any stones at every prime β index up to 1,000", 20, &|dice| any_stones(dice, &primes));
}

pub fn other_games() {
    table("The growth constant and Tchuka Ruma", &["Case", "Answer", "Time", "Memory"]);
    for (case, last_word) in [
        ("cycle growth 4", "awk '/^growth/ { print $2 }'"),
        ("cycle growth 6", "awk '/^growth/ { print $2 }'"),
        ("tchuka losers 2 --up-to 10^8", "wc -l"),
    ] {
        let ran = best(&format!("sowing {case} | {last_word}"));
        println!("| `{case}` | {} | {} |", ran.output, ran.cells());
    }
}

pub fn check() {
    table("Reading large files: `check`", &["Case", "File", "Answer", "Time", "Memory"]);
    let file = format!("{}/large.ron", scratch());
    let row = |case: &str| {
        let bytes = std::fs::metadata(&file).map_or(0, |file| file.len());
        let checked = best(&format!("sowing check {file} | awk '/^game/ {{ print $2 }}'"));
        println!("| {case} | {:.0} MB | {} | {} |", bytes as f64 / 1e6, checked.output, checked.cells());
    };
    for family in ["cycle:100000", "cycle:1000000", "grid:100x1000", "grid:1000x1000"] {
        once(&format!("sowing new {family} -o {file}"));
        row(&format!("`{family}`"));
    }
    for (case, format) in [("DOT", "dot"), ("GraphML", "graphml")] {
        for family in ["cycle:100000", "cycle:1000000"] {
            once(&format!("sowing draw {family} -f {format} > {file}"));
            row(&format!("`{family}` as {case}"));
        }
    }
    std::fs::remove_file(file).expect("the file was made");
}
