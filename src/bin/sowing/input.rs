//! Reads the shape and the board that a command is given.

use std::path::Path;

use sowing::shape::Warning;
use sowing::{Board, Shape};

use crate::args::ShapeArgs;
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::guard::progress;

const MOST_WARNINGS: usize = 10;

/// What a message calls a file.
pub(crate) fn display_name(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

impl Context {
    pub(crate) fn shape(&mut self, args: &ShapeArgs) -> Outcome<Shape> {
        progress::remember("reading the shape");
        self.claims.will_read(&args.shape)?;
        let shape = args.loading.loader().load(&args.shape)?;
        if let Some(reading) = shape.reading() {
            self.tell("note", &format!("read {} as {reading}", display_name(&args.shape)));
        }
        self.warn("", &shape.warnings());
        progress::remember("the shape was read, but nothing more was finished");
        Ok(shape)
    }

    pub(crate) fn warn(&self, prefix: &str, warnings: &[Warning]) {
        warnings
            .iter()
            .take(MOST_WARNINGS)
            .for_each(|warning| self.tell("warning", &format!("{prefix}{warning}")));
        if warnings.len() > MOST_WARNINGS {
            self.tell("warning", &format!("{prefix}and {} more", warnings.len() - MOST_WARNINGS));
        }
    }

    pub(crate) fn board(&mut self, shape: &Shape, argument: &str) -> Outcome<Board> {
        Ok(Board::parse(shape, &self.board_text(argument)?)?)
    }

    /// The text of a board, which is the argument itself, or all of standard input if the argument is `-`.
    pub(crate) fn board_text(&mut self, argument: &str) -> Outcome<String> {
        if argument != "-" {
            return Ok(argument.into());
        }
        self.claims.will_read(Path::new("-"))?;
        let text = std::io::read_to_string(std::io::stdin()).map_err(|error| {
            Failure::bad_input(format!("cannot read a board from standard input: {error}"))
        })?;
        // Empty input is refused, or a command that failed earlier in a pipe would seem to have sent the empty
        // board.
        match text.trim_start_matches('\u{FEFF}').trim() {
            "" => Err(Failure::bad_input("there is no board on standard input")),
            board => Ok(board.into()),
        }
    }
}
