//! Chooses a command's format and opens its outputs. That is done before the work, so that a bad path is reported at
//! once.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::links::Target;
use super::{Format, Output};
use crate::args::PlotArgs;
use crate::context::Context;
use crate::failure::{Failure, Outcome};

impl Context {
    /// The format to write, which must be one of `offered`. The first is the default.
    pub(crate) fn format(&self, offered: &[Format]) -> Outcome<Format> {
        let extension = self.output_path().extension().map(|ending| ending.to_string_lossy().to_lowercase());
        let (asked, how) = match (self.global.format, extension) {
            (Some(format), _) => (format.to_string(), ""),
            (None, Some(ending)) if Format::is_meant_by(&ending) => {
                (ending, ", which the extension of --output asks for")
            }
            _ => return Ok(offered[0]),
        };
        Format::from_str(&asked, true).ok().filter(|format| offered.contains(format)).ok_or_else(|| {
            let offered: Vec<String> = offered.iter().map(Format::to_string).collect();
            Failure::bad_input(format!(
                "with these flags, this command writes {} and not {asked}{how}",
                offered.join(", ")
            ))
        })
    }

    pub(crate) fn output_path(&self) -> &Path {
        self.global.output.as_deref().unwrap_or(Path::new("-"))
    }

    pub(crate) fn open(&mut self, offered: &[Format]) -> Outcome<(Format, Output)> {
        Ok((self.format(offered)?, self.open_output()?))
    }

    pub(crate) fn open_output(&mut self) -> Outcome<Output> {
        let path = self.output_path().to_owned();
        Output::open(&path, self.claims.will_write(&path)?)
    }

    /// The file that the output will replace, unless it goes to a stream or a device.
    pub(crate) fn output_file(&self) -> Option<PathBuf> {
        match Target::of(self.output_path()) {
            Target::File(file) => Some(file),
            _ => None,
        }
    }

    pub(crate) fn open_plot(&mut self, args: &PlotArgs) -> Outcome<Option<Output>> {
        let Some(path) = &args.plot else { return Ok(None) };
        if path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("svg")) {
            return Err(Failure::bad_input(format!(
                "a plot is SVG, so {} should end in .svg",
                path.display()
            )));
        }
        Output::open(path, self.claims.will_write(path)?).map(Some)
    }
}
