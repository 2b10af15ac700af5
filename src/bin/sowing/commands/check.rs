//! `sowing check`

use clap::Args;
use serde_json::json;
use sowing::finiteness;

use crate::args::ShapeArgs;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, listed, write_facts, write_json};

/// Say whether a shape has finitely many winning boards (Theorem 5.2)
#[derive(Args)]
#[command(after_help = "Example:\n  sowing check cycle:4")]
pub(crate) struct CheckCommand {
    #[command(flatten)]
    shape: ShapeArgs,
}

impl CheckCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let (format, out) = context.open(Format::ANSWER)?;
        let verdict = finiteness::check(&shape);
        if format == Format::Json {
            return write_json(out, &verdict);
        }
        let witness: Option<Vec<&str>> =
            verdict.witness().map(|cycle| cycle.iter().map(|&vertex| shape.graph()[vertex].name()).collect());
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
            "note": verdict.dependence_on_rule(),
        });
        write_facts(out, format, &facts)
    }
}
