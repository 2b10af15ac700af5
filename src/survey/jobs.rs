//! Turns a survey's arguments into its shapes, lazily.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Pattern;
use crate::error::{Error, Result};
use crate::shape::Loader;
use crate::shape::import::{Graph, is_line, is_meant_as_ron};

const LONGEST_LINE: u64 = 64 << 20;

type Jobs = Box<dyn Iterator<Item = Job> + Send>;

/// One shape to survey.
pub(super) struct Job {
    pub(super) name: String,
    pub(super) input: Result<Input>,
    /// The one Ruma, when each vertex is tried.
    pub(super) ruma: Option<String>,
}

/// As much as can wait is left for a worker to read.
#[derive(Clone)]
pub(super) enum Input {
    /// A family, or a file of RON.
    Named(PathBuf),
    /// Of graph6 or its kin. It is the job's name.
    Line,
    Graph(Arc<Graph>),
}

impl Job {
    fn new(name: impl Into<String>, input: Result<Input>) -> Self {
        Self { name: name.into(), input, ruma: None }
    }

    /// The job once for each vertex.
    pub(super) fn for_each_ruma(self, loader: &Loader) -> Jobs {
        let graph = self.input.and_then(|input| match input {
            Input::Named(source) => {
                loader.clone().without_rumas().load(source).map(|shape| Graph::from(&shape).into())
            }
            Input::Line => loader.line(&self.name).map(Arc::new),
            Input::Graph(graph) => Ok(graph),
        });
        match graph {
            Ok(graph) => Box::new((0..graph.vertex_count()).map(move |vertex| Self {
                ruma: Some(graph.name_of(vertex).into()),
                ..Self::new(&self.name, Ok(Input::Graph(graph.clone())))
            })),
            Err(error) => Box::new(std::iter::once(Self::new(self.name, Err(error)))),
        }
    }
}

/// One argument.
#[derive(Debug, Clone)]
pub(super) enum Source {
    Named(PathBuf),
    Pattern(Pattern),
}

impl Source {
    pub(super) fn parse(argument: &Path) -> Result<Self> {
        match argument.to_str().filter(|text| text.contains('{') && !argument.exists()) {
            Some(pattern) => pattern.parse().map(Self::Pattern),
            None => Ok(Self::Named(argument.into())),
        }
    }

    pub(super) fn names(&self) -> Box<dyn Iterator<Item = PathBuf> + Send> {
        match self {
            Self::Named(path) => Box::new(std::iter::once(path.clone())),
            Self::Pattern(pattern) => Box::new(pattern.names().map(PathBuf::from)),
        }
    }
}

/// The shapes of a family, a file or standard input.
pub(super) fn jobs_in(path: PathBuf, loader: &Loader) -> Jobs {
    let name = path.to_string_lossy().into_owned();
    let only = |input| -> Jobs { Box::new(std::iter::once(Job::new(&name, input))) };
    let mut reader: Box<dyn BufRead + Send> = match File::open(&path) {
        _ if name == "-" => Box::new(BufReader::new(std::io::stdin())),
        Ok(file) => Box::new(BufReader::new(file)),
        Err(_) => return only(Ok(Input::Named(path))),
    };
    let mut opening = Vec::new();
    while opening.trim_ascii().is_empty() && opening.len() < 4096 {
        match next_line(&mut reader, &mut opening) {
            Ok(0) => break,
            Ok(_) => {}
            Err(source) => return only(Err(Error::Read { path, source })),
        }
    }
    let first_line = String::from_utf8_lossy(&opening).into_owned();
    let has_ron_start = first_line.contains('(')
        && is_meant_as_ron(&first_line)
        && !first_line.trim_start().starts_with(['#', '%', '/']);
    if path.is_file() && (has_ron_start || path.extension().is_some_and(|ending| ending == "ron")) {
        return only(Ok(Input::Named(path)));
    }
    let reader = Cursor::new(opening).chain(reader);
    if is_line(&first_line) || (name == "-" && first_line.trim().is_empty()) {
        return Box::new(lines(reader, path));
    }
    match loader.graphs(reader, &path) {
        Ok(graphs) => {
            let is_alone = graphs.len() == 1;
            let numbered = move |number| if is_alone { name.clone() } else { format!("{name}#{number}") };
            Box::new(
                (1..)
                    .zip(graphs)
                    .map(move |(number, graph)| Job::new(numbered(number), Ok(Input::Graph(graph.into())))),
            )
        }
        Err(error) => only(Err(error)),
    }
}

fn next_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> std::io::Result<usize> {
    reader.take(LONGEST_LINE).read_until(b'\n', line)
}

/// A bad line is one bad job, and the rest go on.
fn lines(mut reader: impl BufRead + Send, path: PathBuf) -> impl Iterator<Item = Job> + Send {
    let mut has_failed = false;
    std::iter::from_fn(move || {
        while !has_failed {
            let mut line = Vec::new();
            let error = match next_line(&mut reader, &mut line) {
                Ok(0) => break,
                Ok(length) if length as u64 == LONGEST_LINE => {
                    has_failed = reader.skip_until(b'\n').is_err();
                    Error::too_large(format!("a line may have up to {} MiB", LONGEST_LINE >> 20))
                }
                Ok(_) => match String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim() {
                    "" | ">>digraph6<<" | ">>graph6<<" | ">>sparse6<<" => continue,
                    text => return Some(Job::new(text, Ok(Input::Line))),
                },
                Err(source) => {
                    has_failed = true;
                    Error::Read { path: path.clone(), source }
                }
            };
            return Some(Job::new(path.to_string_lossy(), Err(error)));
        }
        None
    })
}
