//! `solve` on full boards beside CP-SAT, and as a second witness for the largest diagrams.

use serde_json::json;
use sowing::{Board, Limits, Rule, Scope, Shape, count, solve};

use crate::boards::{disturb, unplayed_board};
use crate::dice::Dice;
use crate::measure::{Measured, cores, once, scratch, table};

fn family(spec: &str) -> Shape {
    Shape::family(spec).expect("it is a family")
}

fn with_diagonals(side: usize) -> Shape {
    let name =
        |row: usize, column: usize| if row + column == 0 { "R".into() } else { format!("r{row}c{column}") };
    let mut shape = Shape::builder().ruma("R");
    for (row, column) in (0..side).flat_map(|row| (0..side).map(move |column| (row, column))) {
        for (up, left) in
            [(0, 1), (1, 0), (1, 1)].into_iter().filter(|&(up, left)| up <= row && left <= column)
        {
            shape = shape.edge(name(row, column), name(row - up, column - left));
        }
    }
    shape.build().expect("it is a shape")
}

/// What a solver said of a board.
pub struct Decided {
    /// The fewest moves or stones, `false` for a loss, or null if it ran out of time.
    pub verdict: serde_json::Value,
    pub seconds: f64,
}

/// The shape must be acyclic.
pub fn by_cp_sat(shape: &Shape, boards: &[Vec<u64>], most_seconds: f64) -> Vec<Decided> {
    ask_cp_sat(shape, "boards", json!(boards), most_seconds)
}

/// `benches/cp_sat.py` describes the kinds of question.
pub fn ask_cp_sat(shape: &Shape, kind: &str, question: serde_json::Value, most_seconds: f64) -> Vec<Decided> {
    let edges = shape.graph().raw_edges().iter().map(|edge| [edge.source().index(), edge.target().index()]);
    let file = format!("{}/for-cp-sat.json", scratch());
    let cases = json!({ "edges": Vec::from_iter(edges), kind: question });
    std::fs::write(&file, cases.to_string()).expect("it can be saved");
    let output = once(&format!("python3 benches/cp_sat.py {} {most_seconds} < {file}", cores())).output;
    let answers: Vec<(serde_json::Value, f64)> = serde_json::from_str(&output).expect("the peer answers");
    answers.into_iter().map(|(verdict, seconds)| Decided { verdict, seconds }).collect()
}

pub fn solve() {
    let columns =
        ["Shape", "Win", "Lose", "Over 2 s", "Slowest settled", "Its memory", "CP-SAT's slowest ÷ that"];
    table("Solving: `solve`", &columns);
    let undirected = |spec| family(spec).undirected().expect("it is small").with_rule(Rule::Paths);
    for (case, shape, cases) in [
        ("`grid:7x7`", family("grid:7x7"), 100),
        ("`grid:12x12`", family("grid:12x12"), 100),
        ("`grid:20x20`", family("grid:20x20"), 100),
        ("6 by 6, with diagonals", with_diagonals(6), 100),
        ("`grid:3x4`, undirected", undirected("grid:3x4"), 100),
        ("`grid:4x4`, undirected", undirected("grid:4x4"), 30),
    ] {
        let (mut dice, file) = (Dice(2), format!("{}/case", scratch()));
        let mut boards: Vec<_> = (0..cases).map(|_| unplayed_board(&shape, usize::MAX, &mut dice)).collect();
        boards.iter_mut().skip(1).step_by(2).for_each(|board| disturb(&shape, board, &mut dice));
        std::fs::write(&file, shape.to_ron()).expect("it can be saved");
        let run = |board: &Vec<u64>| once(&format!("sowing solve {file} '{board:?}' --timeout 2 -f json"));
        let runs: Vec<Measured> = boards.iter().map(run).collect();
        let verdicts: Vec<Option<bool>> = runs.iter().map(|run| run.json()["winning"].as_bool()).collect();
        assert!(verdicts.iter().step_by(2).all(|&verdict| verdict != Some(false)), "{case}");
        let settled = runs.iter().filter(|run| !run.output.is_empty());
        let slowest = settled.max_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("one was settled");

        let ratio = (!shape.is_undirected()).then(|| {
            let theirs = by_cp_sat(&shape, &boards, 10.0);
            for (theirs, ours) in theirs.iter().zip(&verdicts) {
                assert!(theirs.verdict.is_null() || *ours != Some(theirs.verdict == false), "{case}");
            }
            format!("{:.1}", theirs.iter().map(|run| run.seconds).fold(0.0, f64::max) / slowest.seconds)
        });
        let [won, lost, open] = [Some(true), Some(false), None]
            .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count());
        println!(
            "| {case} | {won} | {lost} | {open} | {} | {} |",
            slowest.cells(),
            ratio.unwrap_or_default()
        );
    }
}

pub fn witness() {
    table("The diagram beside `solve`", &["Shape", "Both win", "Both lose", "They differ"]);
    let (limits, mut dice) = (Limits::default(), Dice(5));
    for spec in ["grid:7x7", "hypercube:5"] {
        let shape = family(spec);
        let set =
            count::winning_boards(&shape, &Scope::all(), &Default::default(), &limits).expect("it fits");
        let mut tally = [[0; 2]; 2];
        for (index, board) in set.sample(1, &limits).expect("it has boards").take(4000).enumerate() {
            let mut pits: Vec<u64> =
                board.stones().iter().filter_map(|stones| stones.try_into().ok()).collect();
            if index % 2 == 1 {
                disturb(&shape, &mut pits, &mut dice);
            }
            let board = Board::from_iter(pits);
            let wins = solve::solve(&shape, &board, &limits).expect("it is settled").is_some();
            tally[usize::from(set.contains(&board, &limits).expect("it fits"))][usize::from(wins)] += 1;
        }
        println!("| `{spec}` | {} | {} | {} |", tally[1][1], tally[0][0], tally[0][1] + tally[1][0]);
        assert_eq!(tally[0][1] + tally[1][0], 0);
    }
}
