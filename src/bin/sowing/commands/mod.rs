//! The commands, a file each.

mod check;
mod completions;
mod congruences;
mod count;
mod cycle;
mod draw;
mod enumerate;
mod moves;
mod new;
mod path;
mod play;
mod reconstruct;
mod solve;
mod survey;
mod tchuka;

use clap::Subcommand;

use crate::context::Context;
use crate::failure::Outcome;

#[derive(Subcommand)]
pub(crate) enum Command {
    Play(play::PlayCommand),
    New(new::NewCommand),
    Check(check::CheckCommand),
    Enumerate(enumerate::EnumerateCommand),
    Moves(moves::MovesCommand),
    Solve(solve::SolveCommand),
    Count(count::CountCommand),
    Survey(survey::SurveyCommand),
    Congruences(congruences::CongruencesCommand),
    Reconstruct(reconstruct::ReconstructCommand),
    Draw(draw::DrawCommand),
    #[command(subcommand)]
    Path(path::PathCommand),
    #[command(subcommand)]
    Cycle(cycle::CycleCommand),
    #[command(subcommand)]
    Tchuka(tchuka::TchukaCommand),
    Completions(completions::CompletionsCommand),
}

impl Command {
    pub(crate) fn run(self, context: &mut Context) -> Outcome {
        match self {
            Self::Play(command) => command.run(context),
            Self::New(command) => command.run(context),
            Self::Check(command) => command.run(context),
            Self::Enumerate(command) => command.run(context),
            Self::Moves(command) => command.run(context),
            Self::Solve(command) => command.run(context),
            Self::Count(command) => command.run(context),
            Self::Survey(command) => command.run(context),
            Self::Congruences(command) => command.run(context),
            Self::Reconstruct(command) => command.run(context),
            Self::Draw(command) => command.run(context),
            Self::Path(command) => command.run(context),
            Self::Cycle(command) => command.run(context),
            Self::Tchuka(command) => command.run(context),
            Self::Completions(command) => command.run(context),
        }
    }
}
