//! Seeded cases of every kind, to find those on which `sowing` is far slower than it need be.
//!
//! `SOWING_SEED` chooses the corpus. Each case is saved in the scratch folder, and its times go to standard error.

pub mod boards;
pub mod counts;
pub mod partial;
mod shapes;

use crate::dice::Dice;
use crate::measure::scratch;

/// The code was tuned on seed 1.
const REPORTED_SEED: u64 = 2;
const WORST_CASES_NAMED: usize = 4;

fn seed() -> u64 {
    match std::env::var("SOWING_SEED") {
        Ok(seed) => seed.parse().expect("the seed is a number"),
        Err(_) => REPORTED_SEED,
    }
}

/// Each case has dice of its own, so that it does not depend on how the others went.
fn dice_for(case: usize) -> Dice {
    let mut dice = Dice(seed() << 32 | case as u64);
    Dice(dice.below(1 << 31).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ dice.0.rotate_left(17))
}

/// Returns the file's path.
fn save(name: &str, text: &str) -> String {
    let file = format!("{}/corpus-{}-{name}", scratch(), seed());
    std::fs::write(&file, text).expect("it can be saved");
    file
}

/// Our time on one case, beside the best of some others.
struct Comparison {
    case: String,
    ours: f64,
    theirs: f64,
}

/// We may take `factor` times as long as the other, and `margin` seconds more.
struct Target {
    factor: f64,
    margin: f64,
}

impl Target {
    fn share_used(&self, comparison: &Comparison) -> f64 {
        comparison.ours / (self.factor * comparison.theirs + self.margin)
    }

    /// Prints how the cases fell, and the worst of them.
    fn report(&self, other: &str, mut comparisons: Vec<Comparison>) {
        let mut ratios = Vec::from_iter(comparisons.iter().map(|case| case.ours / case.theirs));
        ratios.sort_by(f64::total_cmp);
        comparisons.sort_by(|a, b| self.share_used(b).total_cmp(&self.share_used(a)));
        let misses = comparisons.iter().filter(|case| self.share_used(case) > 1.0).count();
        println!(
            "\nOn {} cases of seed {}, the median ratio is {:.2} and the worst {:.1}. {misses} are over {} times plus {} s.\n",
            comparisons.len(),
            seed(),
            ratios[ratios.len() / 2],
            ratios[ratios.len() - 1],
            self.factor,
            self.margin
        );
        println!("| Worst against that target | Time | {other} | Ratio |\n| --- | --- | --- | --- |");
        for Comparison { case, ours, theirs } in comparisons.iter().take(WORST_CASES_NAMED) {
            println!("| {case} | {ours:.2} s | {theirs:.3} s | {:.1} |", ours / theirs);
        }
    }
}
