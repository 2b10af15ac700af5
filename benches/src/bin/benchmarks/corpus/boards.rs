//! `solve` on boards of every kind: beside CP-SAT on acyclic shapes, and by itself on the others.

use serde_json::json;
use sowing::Shape;
use sowing::petgraph::algo::is_cyclic_directed;

use super::shapes::Recipe;
use super::{Comparison, Target, dice_for, save};
use crate::boards::{disturb, unplayed_board};
use crate::measure::{Measured, once};
use crate::solving::{Decided, by_cp_sat};

const ACYCLIC_CASES: usize = 200;
const CYCLIC_CASES: usize = 100;
const TARGET: Target = Target { factor: 5.0, margin: 0.2 };
const MOST_SECONDS: f64 = 2.0;

struct Case {
    title: String,
    shape: Shape,
    board: Vec<u64>,
    /// Whether it is as unplays left it, and so must win.
    is_undisturbed: bool,
    command: String,
}

/// A question that both CP-SAT and `sowing` can answer.
pub(super) trait Peered {
    fn title(&self) -> &str;
    fn by_cp_sat(&self, most_seconds: f64) -> Decided;
    fn by_sowing(&self, most_seconds: f64) -> Decided;
}

pub fn acyclic() {
    println!("\n### Solving acyclic shapes");
    beside_cp_sat((0..).filter_map(|number| draw(number, Cycles::None)));
}

/// Takes cases until CP-SAT has settled enough of them, and reports how the times compare.
pub(super) fn beside_cp_sat(cases: impl Iterator<Item = impl Peered>) {
    let mut comparisons = Vec::new();
    let mut only_ours = 0;
    let mut neither = 0;
    for case in cases {
        let theirs = case.by_cp_sat(MOST_SECONDS);
        let allowed =
            if theirs.verdict.is_null() { 0.0 } else { TARGET.factor * theirs.seconds + TARGET.margin };
        let ours = case.by_sowing(MOST_SECONDS.max(2.0 * allowed));
        eprintln!(
            "{} | ours {:.3} {} | CP-SAT {:.3} {}",
            case.title(),
            ours.seconds,
            ours.verdict,
            theirs.seconds,
            theirs.verdict
        );
        match (ours.verdict.is_null(), theirs.verdict.is_null()) {
            (false, false) => assert_eq!(ours.verdict, theirs.verdict, "{}", case.title()),
            (false, true) => only_ours += 1,
            (true, true) => neither += 1,
            (true, false) => {}
        }
        if !theirs.verdict.is_null() {
            let stopped = if ours.verdict.is_null() { " (stopped)" } else { "" };
            let case = format!("{}{stopped}", case.title());
            comparisons.push(Comparison { case, ours: ours.seconds, theirs: theirs.seconds });
        }
        if comparisons.len() == ACYCLIC_CASES {
            break;
        }
    }
    TARGET.report("CP-SAT", comparisons);
    println!(
        "\nCP-SAT left {} other cases open after {MOST_SECONDS} s, and we settled {only_ours} of those.",
        only_ours + neither
    );
}

pub fn cyclic() {
    println!("\n### Solving shapes with cycles");
    for flag in ["--any", ""] {
        let mut seconds = Vec::new();
        let mut open = Vec::new();
        for case in (0..).filter_map(|number| draw(number, Cycles::Some)).take(CYCLIC_CASES) {
            let run = case.run(flag, MOST_SECONDS);
            eprintln!("{} | {flag} {:.3} {}", case.title, run.seconds, run.json()["winning"]);
            seconds.push(run.seconds);
            if run.output.is_empty() {
                open.push(case.title);
            }
        }
        seconds.sort_by(f64::total_cmp);
        let median = seconds[CYCLIC_CASES / 2];
        println!(
            "\nWith `solve {flag}`, the median of {CYCLIC_CASES} cases is {median:.3} s. {} are open after {MOST_SECONDS} s:\n",
            open.len()
        );
        for title in open {
            println!("- {title}");
        }
    }
}

#[derive(PartialEq)]
enum Cycles {
    None,
    Some,
}

/// `None` if this number gives a shape of the other sort.
fn draw(number: usize, wanted: Cycles) -> Option<Case> {
    let dice = &mut dice_for(number);
    let recipe = Recipe::random(dice);
    let most_vertices = match (&wanted, recipe.is_dense()) {
        (Cycles::None, false) => 120,
        (Cycles::None, true) => 30,
        (Cycles::Some, _) => 20,
    };
    let shape = recipe.shape(8 + dice.below(most_vertices - 7) as usize);
    if is_cyclic_directed(shape.graph()) != (wanted == Cycles::Some) {
        return None;
    }
    let unplays = dice.one_of(&[2 * shape.pit_count(), usize::MAX]);
    let mut board = unplayed_board(&shape, unplays, dice);
    let is_undisturbed = dice.below(2) == 0;
    if !is_undisturbed {
        disturb(&shape, &mut board, dice);
    }
    let sort = if wanted == Cycles::None { "acyclic" } else { "cyclic" };
    let shape_file = save(&format!("{sort}-{number}.ron"), &shape.to_ron());
    let board_file = save(&format!("{sort}-{number}.board"), &format!("{board:?}"));
    Some(Case {
        title: format!("{number}: {recipe}, {} pits, {} stones", board.len(), board.iter().sum::<u64>()),
        command: format!("sowing solve {shape_file} - --format json < {board_file}"),
        shape,
        board,
        is_undisturbed,
    })
}

impl Case {
    fn run(&self, flag: &str, most_seconds: f64) -> Measured {
        let run = once(&format!("{} {flag} --timeout {most_seconds:.2}", self.command));
        assert!(!self.is_undisturbed || run.json()["winning"] != false, "{}", self.title);
        run
    }
}

impl Peered for Case {
    fn title(&self) -> &str {
        &self.title
    }

    fn by_cp_sat(&self, most_seconds: f64) -> Decided {
        by_cp_sat(&self.shape, std::slice::from_ref(&self.board), most_seconds).remove(0)
    }

    fn by_sowing(&self, most_seconds: f64) -> Decided {
        let run = self.run("", most_seconds);
        let answer = run.json();
        let verdict = if answer["winning"] == false { json!(false) } else { answer["fewest_moves"].clone() };
        Decided { verdict, seconds: run.seconds }
    }
}
