//! How far `solve --any` reaches on the mancala boards.

use sowing::BigUint;

use crate::dice::Dice;
use crate::measure::{Measured, once, table};

const BOARDS: usize = 20;

pub fn any_win() {
    let columns = ["Shape", "Digits", "Win", "Lose", "Over 1 s", "Slowest settled", "Its memory"];
    table("Rings: `solve --any`", &columns);
    for (side, digits) in
        [(2, 100), (2, 1000), (3, 30), (3, 300), (4, 2), (4, 30), (5, 2), (5, 30), (6, 1), (6, 2), (6, 30)]
    {
        let dice = &mut Dice(3);
        let mut runs = Vec::new();
        for _ in 0..BOARDS {
            let board =
                random_board(side, digits, dice).iter().map(BigUint::to_string).collect::<Vec<_>>().join(",");
            runs.push(once(&format!(
                "sowing solve mancala:{side} {board} --any --verdict --timeout 1 -f json"
            )));
        }
        let [won, lost, open] = [Some(true), Some(false), None]
            .map(|wanted| runs.iter().filter(|run| run.json()["winning"].as_bool() == wanted).count());
        let settled = runs.iter().filter(|run| !run.output.is_empty());
        let slowest =
            settled.max_by(|a, b| a.seconds.total_cmp(&b.seconds)).map_or(" | ".into(), Measured::cells);
        println!("| `mancala:{side}` | {digits} | {won} | {lost} | {open} | {slowest} |");
    }
}

/// A board that obeys the congruences, since any other is settled at once.
fn random_board(side: usize, digits: usize, dice: &mut Dice) -> Vec<BigUint> {
    let shape = sowing::Shape::family(&format!("mancala:{side}")).expect("it is a family");
    let congruences = sowing::congruence::congruences(&shape, &Default::default(), &Default::default())
        .expect("it is small");
    loop {
        let number = |_| (0..digits).fold(BigUint::ZERO, |number, _| number * 10u32 + dice.below(10));
        let board = Vec::from_iter((0..2 * side).map(number));
        let remainder =
            |pits: &[usize], modulus: u64| pits.iter().map(|&pit| &board[pit]).sum::<BigUint>() % modulus;
        if congruences.iter().all(|each| remainder(each.pits(), each.modulus()) == BigUint::ZERO) {
            return board;
        }
    }
}
