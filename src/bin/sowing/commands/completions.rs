//! `sowing completions`

use clap::{Args, CommandFactory};

use crate::context::Context;
use crate::failure::Outcome;
use crate::output::Format;

/// Write a completion script for a shell
#[derive(Args)]
#[command(after_help = "Example:\n  sowing completions bash --output sowing.bash")]
pub(crate) struct CompletionsCommand {
    /// The shell
    shell: clap_complete::Shell,
}

impl CompletionsCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        let (_, out) = context.open(&[Format::Text])?;
        // Given the output itself, the generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "sowing", &mut script);
        out.finish_with(&String::from_utf8_lossy(&script))
    }
}
