//! `sowing play`

mod file;
mod jobs;
mod server;

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use sowing::page::text_to_draw;

use self::file::NamedFile;
use self::jobs::Jobs;
use self::server::Site;
use crate::args::{BOARD_HELP, LoadingArgs, SHAPE_HELP, ShapeArgs};
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::guard;

const EXAMPLES: &str = "\
The page's address is the first line of the output, and Ctrl-C stops serving it. --timeout applies to each question that the page asks.

Examples:
  sowing play
  sowing play graphs/diamond.ron
  sowing play mancala:2 --board 1,2,1,2";

/// Draw a shape and play it, on a page in your browser
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct PlayCommand {
    #[arg(help = SHAPE_HELP)]
    shape: Option<PathBuf>,
    #[arg(long, help = BOARD_HELP, allow_hyphen_values = true, requires = "shape")]
    board: Option<String>,
    /// The port to listen on, at the loopback address alone [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the page's address, and do not open a browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    loading: LoadingArgs,
}

impl PlayCommand {
    pub(super) fn run(self, context: &mut Context) -> Outcome {
        if context.global.format.is_some() || context.global.output.is_some() {
            return Err(Failure::bad_input("play takes no --format or --output; the page saves and exports"));
        }
        let (start, file) = match self.shape {
            Some(shape) => load(ShapeArgs { shape, loading: self.loading }, self.board, context)?,
            None if self.loading.are_given() => {
                return Err(Failure::bad_input("the options for reading a shape need a shape to read"));
            }
            None => (json!({}), None),
        };
        guard::leave_untimed();
        guard::expect_a_signal();
        let jobs = Jobs::new(context.max_memory, context.global.timeout);
        let (address, server) = Site::serve(self.port.unwrap_or(0), start, file, jobs)?;
        writeln!(std::io::stdout(), "{address}")?;
        context.tell("note", "the page is served until you press Ctrl-C");
        if !self.no_open && open::that_detached(&address).is_err() {
            context.tell("note", "no browser could be started, so open that address in one");
        }
        Ok(server.join()?)
    }
}

/// What the page starts with, and the file that it may save to.
fn load(
    args: ShapeArgs,
    board: Option<String>,
    context: &mut Context,
) -> Outcome<(Value, Option<NamedFile>)> {
    let shape = context.shape(&args)?;
    // A shape that is too large to draw is refused here, and not on the page.
    let text = text_to_draw(&shape)?;
    let board = board.map(|board| context.board(&shape, &board)).transpose()?;
    let start = json!({ "text": text, "board": board.map(|board| board.to_string()) });
    Ok((start, NamedFile::new(args.shape, &shape)))
}
