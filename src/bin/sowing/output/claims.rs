//! Keeps track of the files that a command reads and writes, so that no output overwrites an input or another
//! output.

use std::path::{Path, PathBuf};

use same_file::Handle;

use super::links::Target;
use crate::failure::{Failure, Outcome};

#[derive(Default)]
pub(crate) struct Claims {
    inputs: Vec<PathBuf>,
    outputs: Vec<Target>,
}

impl Claims {
    pub(crate) fn will_read(&mut self, path: &Path) -> Outcome {
        if path == "-" && self.inputs.iter().any(|input| input == "-") {
            return Err(Failure::bad_input("the shape and the board cannot both come from standard input"));
        }
        self.inputs.push(path.into());
        Ok(())
    }

    pub(super) fn will_write(&mut self, path: &Path) -> Outcome<Target> {
        let target = Target::of(path);
        if self.outputs.contains(&target) || (path != "-" && is_among(path, self.inputs.iter().cloned())) {
            return Err(refusal(path));
        }
        self.outputs.push(target.clone());
        Ok(target)
    }

    /// Checks that the output is none of these inputs, without storing them, since a survey may have very many.
    pub(crate) fn check_apart(output: &Path, inputs: impl Iterator<Item = PathBuf>) -> Outcome {
        if output != "-" && is_among(output, inputs) { Err(refusal(output)) } else { Ok(()) }
    }
}

/// Whether the output is the same file as an input. Only regular files and standard input are compared, since
/// opening a pipe would block.
fn is_among(output: &Path, mut inputs: impl Iterator<Item = PathBuf>) -> bool {
    let handle = |path: &Path| match path {
        _ if path == "-" => Handle::stdin().ok(),
        _ => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    handle(output).is_some_and(|output| inputs.any(|input| handle(&input).as_ref() == Some(&output)))
}

fn refusal(path: &Path) -> Failure {
    let name = if path == "-" { "standard output".into() } else { path.display().to_string() };
    Failure::bad_input(format!(
        "{name} is an input or another output of this command, so it will not be overwritten"
    ))
}
