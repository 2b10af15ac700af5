//! The automatic count beside the best forced method.
//!
//! Most shapes of a given size are counted at once or never. So each case grows, in its size or in its bound on
//! stones, until the automatic count takes a noticeable time. That is also where a bad choice first shows.

use std::process::Command;
use std::time::Instant;

use sowing::count::Method;
use sowing::{Rule, Shape, finiteness};

use super::shapes::Recipe;
use super::{Comparison, Target, dice_for, save};
use crate::dice::Dice;

const CASES: usize = 200;
const TARGET: Target = Target { factor: 2.0, margin: 0.1 };
const NOTICEABLE_SECONDS: f64 = 0.1;
const MOST_SECONDS: f64 = 2.0;
const MOST_VERTICES: usize = 600;
const MOST_STONES: usize = 30_000;
/// One case in this many has only a few pits, so that its bound on stones can be large.
const SHARE_WITH_FEW_PITS: usize = 5;

struct Case {
    title: String,
    file: String,
    bound: Option<usize>,
}

struct Run {
    seconds: f64,
    /// `None` if the method does not apply, or met a limit.
    answer: Option<serde_json::Value>,
}

pub fn run() {
    println!("\n### The automatic count");
    let mut comparisons = Vec::new();
    let mut beyond_every_method = 0;
    for number in 0.. {
        match compare(&grown_case(number)) {
            Some(comparison) => comparisons.push(comparison),
            None => beyond_every_method += 1,
        }
        if comparisons.len() == CASES {
            break;
        }
    }
    TARGET.report("The best forced method", comparisons);
    println!("\nNo method finished {beyond_every_method} other cases in {MOST_SECONDS} s.");
}

fn grown_case(number: usize) -> Case {
    let dice = &mut dice_for(number);
    let recipe = Recipe::random(dice);
    let most_vertices = if recipe.is_dense() { MOST_VERTICES / 8 } else { MOST_VERTICES };
    let case_of = |shape: &Shape, bound: Option<usize>| {
        let stones = bound.map_or(String::new(), |bound| format!(", up to {bound} stones"));
        let kind = shape.name().map_or(recipe.to_string(), String::from);
        Case {
            title: format!("{number}: {kind}, {} pits{stones}", shape.pit_count()),
            file: save(&format!("count-{number}.ron"), &shape.to_ron()),
            bound,
        }
    };
    let is_noticeable =
        |case: &Case| count(case, "auto", 1.5 * NOTICEABLE_SECONDS).seconds > NOTICEABLE_SECONDS;

    let has_few_pits = number.is_multiple_of(SHARE_WITH_FEW_PITS);
    if !has_few_pits && dice.below(3) > 0 {
        let mut last = None;
        for shape in rising(6, most_vertices).map(|vertices| recipe.shape(vertices)) {
            if !finiteness::check(&shape).is_finite() {
                break;
            }
            let case = last.insert(case_of(&shape, None));
            if is_noticeable(case) {
                break;
            }
        }
        if let Some(case) = last.filter(is_noticeable) {
            return case;
        }
    }
    // The size is about as likely to be from 6 to 12 as from 100 to 200.
    let sizes = Vec::from_iter(rising(6, most_vertices));
    let shape = if has_few_pits { few_pits(dice) } else { recipe.shape(dice.one_of(&sizes)) };
    let mut case = case_of(&shape, Some(1));
    for bound in rising(2, MOST_STONES) {
        case = case_of(&shape, Some(bound));
        if is_noticeable(&case) {
            break;
        }
    }
    case
}

/// An infinite game on three to seven vertices: a ring with any Rumas, and up to two more edges.
fn few_pits(dice: &mut Dice) -> Shape {
    let vertices = 3 + dice.below(5);
    let more_edges = dice.below(3);
    let rule = dice.one_of(&[Rule::Laps, Rule::Walks]);
    let mut builder =
        Shape::builder().name(format!("a ring and {more_edges} more edges, `{rule}`")).rule(rule).ruma("0");
    for vertex in 0..vertices {
        if vertex > 1 && dice.below(3) == 0 {
            builder = builder.ruma(vertex.to_string());
        }
        builder = builder.edge(vertex.to_string(), ((vertex + 1) % vertices).to_string());
    }
    for _ in 0..more_edges {
        builder = builder.edge(dice.below(vertices).to_string(), dice.below(vertices).to_string());
    }
    builder.build().expect("it is a shape")
}

/// Each is about a sixth more than the last.
fn rising(first: usize, most: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |last| Some(last + last.div_ceil(6)))
        .take_while(move |&next| next <= most)
}

/// A forced method is stopped once it cannot be the best.
fn compare(case: &Case) -> Option<Comparison> {
    let mut automatic = count(case, "auto", MOST_SECONDS);
    let mut best = None;
    let mut log = String::new();
    for method in Method::ALL {
        let forced = count(case, method.name(), best.unwrap_or(MOST_SECONDS.min(1.5 * automatic.seconds)));
        let Some(answer) = forced.answer else { continue };
        if let Some(expected) = &automatic.answer {
            assert_eq!(
                [&answer["boards"], &answer["complete"]],
                [&expected["boards"], &expected["complete"]]
            );
        }
        log += &format!(" {method} {:.3}", forced.seconds);
        best = Some(forced.seconds.min(best.unwrap_or(f64::INFINITY)));
    }
    if let (None, Some(best)) = (&automatic.answer, best) {
        automatic = count(case, "auto", 2.0 * (TARGET.factor * best + TARGET.margin));
    }
    let chosen = automatic.answer.as_ref().and_then(|answer| answer["method"].as_str());
    eprintln!("{} | auto {:.3} {} |{log}", case.title, automatic.seconds, chosen.unwrap_or("stopped"));
    // Parts may each have a method of their own, and so beat any that is forced.
    let theirs = best.or(chosen.map(|_| 1.5 * automatic.seconds))?;
    let stopped = if chosen.is_none() { " (stopped)" } else { "" };
    Some(Comparison { case: format!("{}{stopped}", case.title), ours: automatic.seconds, theirs })
}

fn count(case: &Case, method: &str, most_seconds: f64) -> Run {
    let mut command = Command::new("sowing");
    command.args(["count", &case.file, "--method", method, "--format", "json"]);
    command.args(["--timeout", &format!("{most_seconds:.3}")]);
    if let Some(bound) = case.bound {
        command.args(["--max-stones", &bound.to_string()]);
    }
    let started = Instant::now();
    let output = command.output().expect("sowing is on the path");
    let seconds = started.elapsed().as_secs_f64();
    assert!(matches!(output.status.code(), Some(0 | 2 | 3)), "{command:?}");
    Run { seconds, answer: serde_json::from_slice(&output.stdout).ok() }
}
