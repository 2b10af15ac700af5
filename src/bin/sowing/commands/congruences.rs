//! `sowing congruences`

use std::io::Write;

use clap::Args;
use serde_json::json;
use sowing::congruence::{Congruence, Congruences, Options, congruences};
use sowing::export::{Drawing, printable};
use sowing::{Limits, format_number};

use super::draw;
use crate::args::{EndlessArgs, ShapeArgs};
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output, write_json_list};
use crate::values;

const EXAMPLES: &str = "\
Formats: text, json, and with --draw svg, tikz or dot

Examples:
  sowing congruences path:6
  sowing congruences path:6 --endless
  sowing congruences mancala:5 --verify
  sowing congruences grid:4x4 --draw 4 --output piece.svg";

/// Give congruences that every winning board obeys, and the order of their group
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct CongruencesCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    #[command(flatten)]
    endless: EndlessArgs,
    /// Find the group again by exact integer elimination, on up to 500 pits
    #[arg(long)]
    verify: bool,
    /// Draw the shape, and shade the pits of the congruence with this number in the list
    #[arg(long, value_name = "NUMBER", value_parser = values::positive)]
    draw: Option<u64>,
}

impl CongruencesCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let formats =
            if self.draw.is_some() { &[Format::Svg, Format::Tikz, Format::Dot] } else { Format::ANSWER };
        let (format, out) = context.open(formats)?;
        let options = Options::default().endless(self.endless.endless).verify(self.verify);
        let found = congruences(&shape, &options, &context.limits)?;
        if let Some(number) = self.draw {
            let drawing = Drawing::of(&shape).congruence(&found.get(number - 1, &context.limits)?);
            return draw::write(out, format, &drawing);
        }
        if !found.are_exhaustive() {
            context
                .tell("note", "with cycles, the winning boards may obey more congruences than the plays do");
        }
        if format == Format::Json {
            let mut head =
                json!({ "order": format_number(found.order()), "exhaustive": found.are_exhaustive() });
            if found.is_verified() {
                head["verified"] = true.into();
            }
            return write_json_list(out, &head, "congruences", within_limits(&found, &context.limits));
        }
        write_for_people(out, &found, &context.limits)
    }
}

fn within_limits(found: &Congruences, limits: &Limits) -> impl Iterator<Item = Outcome<Congruence>> {
    found.iter().enumerate().map(|(listed, congruence)| {
        limits.check(0, || format!("listed {listed} congruences"))?;
        Ok(congruence)
    })
}

fn write_for_people(mut out: Output, found: &Congruences, limits: &Limits) -> Outcome {
    let confirmed = if found.is_verified() { ", which elimination confirms" } else { "" };
    write!(out, "The group has order {}{confirmed}", format_number(found.order()))?;
    if found.count() == 0 {
        return out.finish_with(", so the plays obey no congruence.\n");
    }
    writeln!(out, ". These congruences generate all that the plays obey:\n")?;
    let width = found.count().to_string().len();
    for (number, congruence) in (1u64..).zip(within_limits(found, limits)) {
        writeln!(out, "{number:width$}.  {}", printable(&congruence?.to_string()))?;
    }
    out.finish()
}
