//! `sowing check`

use clap::Args;
use serde_json::{Map, Value, json};
use sowing::Rule;
use sowing::finiteness::{self, Finiteness};

use crate::context::{Context, ShapeArgs};
use crate::failure::Outcome;
use crate::output::{Format, listed, write_facts, write_json};

/// Say whether a shape has finitely many winning boards (Theorem 5.2)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing check cycle:4")]
pub(crate) struct Check {
    #[command(flatten)]
    shape: ShapeArgs,
}

impl Check {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let (format, out) = context.open(Format::ANSWER)?;
        let verdict = finiteness::check(&shape);
        let witness: Option<Vec<&str>> =
            verdict.witness().map(|cycle| cycle.iter().map(|&vertex| shape.graph()[vertex].name()).collect());
        if format == Format::Json {
            let by_rule: Map<_, _> = Rule::ALL
                .iter()
                .map(|&rule| (rule.to_string(), verdict.is_finite_under(rule).into()))
                .collect();
            let answer = json!({
                "name": shape.name(),
                "rule": shape.rule().to_string(),
                "finite": verdict.is_finite(),
                "witness": witness,
                "finite_under": by_rule,
                "note": dependence_on_rule(&verdict),
                "pits": shape.pit_names().collect::<Value>(),
                "rumas": shape.ruma_names().collect::<Value>(),
                "edges": shape.graph().edge_count(),
                "bounds": verdict.pit_bounds(),
            });
            return write_json(out, &answer);
        }
        let bounds = verdict
            .pit_bounds()
            .map(|bounds| shape.pit_names().zip(bounds).map(|(pit, most)| format!("{pit} ≤ {most}")));
        let facts = json!({
            "shape": shape.name(),
            "pits": listed(shape.pit_names(), ", "),
            "Rumas": listed(shape.ruma_names(), ", "),
            "edges": shape.graph().edge_count(),
            "rule": shape.rule().to_string(),
            "game": if verdict.is_finite() { "finite" } else { "infinite" },
            "witness": witness.map(|cycle| format!("{} → {}", listed(cycle.iter(), " → "), cycle[0])),
            "bounds": bounds.map(|bounds| listed(bounds, ", ")),
            "note": dependence_on_rule(&verdict),
        });
        write_facts(out, format, &facts)
    }
}

fn dependence_on_rule(verdict: &Finiteness) -> Option<String> {
    let rules = |is_finite: bool| {
        let matching = Rule::ALL.iter().filter(|&&rule| verdict.is_finite_under(rule) == is_finite);
        Some(matching.map(Rule::to_string).collect::<Vec<_>>().join(" and "))
            .filter(|rules| !rules.is_empty())
    };
    Some(format!(
        "The verdict depends on the rule: the game is finite under {}, and infinite under {}.",
        rules(true)?,
        rules(false)?
    ))
}
