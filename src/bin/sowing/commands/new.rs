//! `sowing new`

use clap::Args;

use crate::args::ShapeArgs;
use crate::context::Context;
use crate::failure::Outcome;
use crate::output::Format;

/// Write a family, or a graph in another format, as a RON file to edit
#[derive(Args)]
#[command(after_help = "Example:\n  sowing new grid:3x3 --output mine.ron")]
pub(crate) struct NewCommand {
    #[command(flatten)]
    shape: ShapeArgs,
}

impl NewCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let shape = context.shape(&self.shape)?;
        let (_, out) = context.open(&[Format::Ron])?;
        out.finish_with(&shape.to_ron())
    }
}
