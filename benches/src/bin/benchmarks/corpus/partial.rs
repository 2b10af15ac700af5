//! `reconstruct` beside CP-SAT, on grids and on acyclic shapes of every kind.

use serde_json::{Value, json};
use sowing::congruence::{Options, congruences};
use sowing::petgraph::algo::is_cyclic_directed;
use sowing::{Limits, Shape, finiteness};

use super::boards::{Peered, beside_cp_sat};
use super::shapes::Recipe;
use super::{dice_for, save};
use crate::boards::unplayed_board;
use crate::dice::Dice;
use crate::measure::once;
use crate::solving::{Decided, ask_cp_sat};

struct Case {
    title: String,
    shape: Shape,
    /// The least and the most stones of each pit.
    pits: Vec<(u64, Option<u64>)>,
    is_endless: bool,
    command: String,
}

pub fn run() {
    println!("\n### Reconstructing on acyclic shapes");
    beside_cp_sat((0..).filter_map(draw));
}

/// `None` if this number gives a shape with cycles.
fn draw(number: usize) -> Option<Case> {
    let dice = &mut dice_for(number);
    let (kind, shape) = random_shape(dice);
    if is_cyclic_directed(shape.graph()) {
        return None;
    }
    let is_graded = congruences(&shape, &Options::default().endless(true), &Limits::default()).is_ok();
    let is_endless = is_graded && dice.below(4) == 0;
    let board = match dice.below(2) {
        0 => unplayed_board(&shape, dice.one_of(&[2 * shape.pit_count(), usize::MAX]), dice),
        _ => finiteness::check(&shape).pit_bounds()?.iter().map(|&most| dice.below(most + 1)).collect(),
    };

    let file = save(&format!("partial-{number}.ron"), &shape.to_ron());
    let mut command = format!("sowing reconstruct {file} --format json");
    let mut pits = vec![(0, None); shape.pit_count()];
    let known = (1 + dice.below(6) as usize).min(pits.len());
    for (pit, name) in dice.shuffled(shape.pit_names().enumerate()).into_iter().take(known) {
        let most = board[pit] + dice.one_of(&[0, 0, 0, 0, 1, 2]);
        pits[pit] = (board[pit], Some(most));
        command += &format!(" --where {name}={}..{most}", board[pit]);
    }
    let endless = if is_endless { ", endless" } else { "" };
    if is_endless {
        command += " --endless";
    }
    let title = format!("{number}: {kind}{endless}, {known} of {} pits known", pits.len());
    Some(Case { title, shape, pits, is_endless, command })
}

/// About a third of the acyclic shapes are plain grids.
fn random_shape(dice: &mut Dice) -> (String, Shape) {
    if dice.below(6) == 0 {
        let columns = 6 + dice.below(7);
        let spec = format!("grid:{}x{columns}", columns - dice.below(3));
        return (format!("`{spec}`"), Shape::family(&spec).expect("it is a family"));
    }
    let recipe = Recipe::random(dice);
    let most_vertices = if recipe.is_dense() { 30 } else { 120 };
    (recipe.to_string(), recipe.shape(8 + dice.below(most_vertices - 7) as usize))
}

impl Peered for Case {
    fn title(&self) -> &str {
        &self.title
    }

    fn by_cp_sat(&self, most_seconds: f64) -> Decided {
        let partial = json!({ "pits": self.pits, "endless": self.is_endless });
        ask_cp_sat(&self.shape, "partial", partial, most_seconds).remove(0)
    }

    fn by_sowing(&self, most_seconds: f64) -> Decided {
        let run = once(&format!("{} --timeout {most_seconds:.2}", self.command));
        let answer = run.json();
        let verdict = match answer["stones"].as_str() {
            Some(stones) if answer["least_proven"] == true => stones.parse().expect("it is a number"),
            _ if answer["feasible"] == false => json!(false),
            _ => Value::Null,
        };
        Decided { verdict, seconds: run.seconds }
    }
}
