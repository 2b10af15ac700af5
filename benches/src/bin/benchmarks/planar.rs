//! The two methods for planar shapes, beside the general ones.

use sowing::Shape;
use sowing::petgraph::graph::NodeIndex;

use crate::boards::{distances, disturb};
use crate::dice::Dice;
use crate::measure::{best, scratch, shortened, table};

pub fn count() {
    table(
        "Counting planar shapes: `count --method flows`",
        &["Shape", "Answer", "Time", "Memory", "`diagram` ÷ this"],
    );
    let by = |method: &str, shape: &str| {
        best(&format!("sowing count {shape} --method {method} -f json")).field("boards")
    };
    let mut cases = ["grid:7x7", "grid:4x20", "grid:3x30", "grid:5x10", "grid:2x100", "staircase:9"]
        .map(|spec| (format!("`{spec}`"), spec.to_owned()))
        .to_vec();
    cases.push(("a honeycomb, 8 by 8".into(), saved(&honeycomb(8))));
    for (case, shape) in cases {
        let flows = by("flows", &shape);
        let diagram = by("diagram", &shape);
        assert_eq!(flows.output, diagram.output, "{case}");
        println!(
            "| {case} | {} | {} | {:.1} |",
            shortened(&flows.output),
            flows.cells(),
            diagram.seconds / flows.seconds
        );
    }
    for shape in ["grid:7x8", "staircase:10", "grid:8x8"] {
        let flows = by("flows", shape);
        println!("| `{shape}` | {} | {} | |", shortened(&flows.output), flows.cells());
    }
}

pub fn verdict() {
    table(
        "Deciding planar shapes: `solve --verdict`",
        &["Shape", "Board", "Time", "Memory", "Time ÷ `check`'s"],
    );
    let family =
        |spec: &str| (format!("`{spec}`"), spec.to_owned(), Shape::family(spec).expect("it is a family"));
    let comb = honeycomb(1000);
    let cases = [
        family("grid:1000x1000"),
        family("staircase:1400"),
        family("tree:2x19"),
        ("a honeycomb, 1000 by 1000".into(), saved(&comb), comb),
    ];
    for (case, source, shape) in cases {
        let mut stones = full_board(&shape, &mut Dice(4));
        let file = format!("{}/board", scratch());
        for board in ["full", "disturbed"] {
            std::fs::write(&file, format!("{stones:?}")).expect("it can be saved");
            let checked = best(&format!("sowing check {source}"));
            let solved = best(&format!("sowing solve {source} - --verdict -f json < {file}"));
            let wins = solved.json()["winning"] == true;
            assert!(wins || board != "full", "{case}");
            let ending = if wins { "wins" } else { "loses" };
            println!(
                "| {case} | {board}, {ending} | {} | {:.1} |",
                solved.cells(),
                solved.seconds / checked.seconds
            );
            disturb(&shape, &mut stones, &mut Dice(4));
        }
    }
}

fn saved(shape: &Shape) -> String {
    let file = format!("{}/planar.ron", scratch());
    std::fs::write(&file, shape.to_ron()).expect("it can be saved");
    file
}

/// A square grid in which, away from the rim, the pits at every other distance have one edge out, so that its faces are hexagons.
fn honeycomb(side: usize) -> Shape {
    let name = |row: usize, column: usize| format!("r{row}c{column}");
    let mut shape = Shape::builder().ruma(name(0, 0));
    for row in 0..side {
        for column in 0..side {
            if column > 0 {
                shape = shape.edge(name(row, column), name(row, column - 1));
            }
            if row > 0 && (column == 0 || (row + column) % 2 == 0) {
                shape = shape.edge(name(row, column), name(row - 1, column));
            }
        }
    }
    shape.build().expect("it is a shape")
}

/// Each pit, from the farthest, sends out all that it can in random shares. That leaves none empty.
fn full_board(shape: &Shape, dice: &mut Dice) -> Vec<u64> {
    let distances = distances(shape);
    let mut pits = Vec::from_iter(0..shape.pit_count());
    pits.sort_by_key(|&pit| std::cmp::Reverse(distances[pit]));
    let mut entering = vec![0; distances.len()];
    let mut stones = vec![0; pits.len()];
    for pit in pits {
        let plays = entering[pit] / distances[pit] + 1;
        stones[pit] = distances[pit] * plays - entering[pit];
        let mut left = entering[pit] + plays;
        let mut targets = shape.graph().neighbors(NodeIndex::new(pit)).peekable();
        while let Some(target) = targets.next() {
            let share = if targets.peek().is_some() { dice.below(left + 1) } else { left };
            entering[target.index()] += share;
            left -= share;
        }
    }
    stones
}
