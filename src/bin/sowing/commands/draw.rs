//! `sowing draw`

use clap::Args;
use sowing::export::Drawing;
use sowing::finiteness;

use crate::args::ShapeArgs;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::{Format, Output};

/// Draw a shape as SVG, TikZ, DOT or GraphML
#[derive(Args)]
#[command(after_help = "Example:\n  sowing draw cycle:4 --board 5,0,2 --witness --output cycle.svg")]
pub(crate) struct DrawCommand {
    #[command(flatten)]
    shape: ShapeArgs,
    /// Show these stones in the pits: 0,1,3 or, by name, b=1,c=3; - reads standard input
    #[arg(long, allow_hyphen_values = true)]
    board: Option<String>,
    /// Mark a cycle that makes the game infinite
    #[arg(long)]
    witness: bool,
}

impl DrawCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let board = self.board.map(|board| context.board(&shape, &board)).transpose()?;
        let (format, out) = context.open(&[Format::Svg, Format::Dot, Format::Tikz, Format::Graphml])?;
        let mut drawing = board.iter().fold(Drawing::of(&shape), Drawing::board);
        if self.witness {
            match finiteness::check(&shape).witness() {
                Some(cycle) => drawing = drawing.cycle(cycle),
                None => context.tell("note", "the game is finite, so there is no witness to mark"),
            }
        }
        write(out, format, &drawing)
    }
}

pub(super) fn write(out: Output, format: Format, drawing: &Drawing) -> Outcome {
    out.finish_with(&match format {
        Format::Dot => drawing.to_dot()?,
        Format::Tikz => drawing.to_tikz()?,
        Format::Graphml => drawing.to_graphml(),
        _ => drawing.to_svg()?,
    })
}
