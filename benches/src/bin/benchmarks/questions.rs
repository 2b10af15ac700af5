//! The further questions: of a set of boards beside building it, and of one board.

use sowing::Shape;

use crate::boards::unplayed_board;
use crate::dice::Dice;
use crate::measure::{Measured, best, compare, comparison_table, once, scratch, table};

const BOARDS_PER_SHAPE: usize = 10;

pub fn of_sets() {
    let flags = ["--by-pit", "--edges", "--up-to-symmetry"];
    let columns =
        ["Case", "Method", "The set", "Its memory", "`--by-pit` ÷ that", "`--edges`", "`--up-to-symmetry`"];
    table("By pit, edges and symmetry: `count`", &columns);
    for case in [
        "grid:6x6",
        "grid:6x6 --max-stones 100",
        "grid:7x7",
        "staircase:8",
        "hypercube:5",
        "tree:2x10",
        "grid:2x5 --undirected --rule paths",
        "tournament:9 --undirected --rule paths",
        "mancala:3 --max-stones 60",
        "path:1000",
    ] {
        let set = best(&format!("sowing count {case} --sample 0 -f json"));
        let ratios = flags.map(|flag| {
            let asked = best(&format!("sowing count {case} {flag} -f json"));
            assert_eq!(asked.json()["boards"], set.json()["boards"], "{case} {flag}");
            format!("{:.1}", asked.seconds / set.seconds)
        });
        let set = set.field("method");
        println!("| `{case}` | {} | {} | {} |", set.output, set.cells(), ratios.join(" | "));
    }
    comparison_table("Edges: `count --edges`");
    let edges = |command: &str| best(&format!("sowing {command} -f json")).field("edges");
    let explored = edges("enumerate grid:3x7 --summary");
    compare("`grid:3x7`", &edges("count grid:3x7 --edges"), &[("`enumerate --summary`", explored)]);
}

pub fn of_boards() {
    table(
        "One board: `solve --wins` and `--best`",
        &["Flag", "Shape", "Over 10 s", "Slowest settled", "Its memory"],
    );
    let cases = [
        ("--wins", "grid:6x6"),
        ("--wins", "grid:8x8"),
        ("--wins", "tree:2x10"),
        ("--wins", "tournament:9"),
        ("--wins", "wheel:7"),
        ("--best", "grid:6x6"),
        ("--best", "grid:7x7"),
        ("--best", "tree:2x10"),
        ("--best", "hypercube:5"),
        ("--best", "wheel:8"),
    ];
    for (flag, spec) in cases {
        let shape = Shape::family(spec).expect("it is a family");
        let mut dice = Dice(4);
        let mut runs = Vec::<Measured>::new();
        for _ in 0..BOARDS_PER_SHAPE {
            let mut board = unplayed_board(&shape, usize::MAX, &mut dice);
            if flag == "--best" {
                board = dice.shuffled(board.into_iter());
            }
            let file = format!("{}/board", scratch());
            std::fs::write(&file, format!("{board:?}")).expect("it can be saved");
            runs.push(once(&format!("sowing solve {spec} - {flag} --timeout 10 < {file}")));
        }
        runs.retain(|run| !run.output.is_empty());
        let slowest = runs.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let cells = slowest.map_or("|".into(), Measured::cells);
        println!("| `{flag}` | `{spec}` | {} | {cells} |", BOARDS_PER_SHAPE - runs.len());
    }
}
