//! Turns a survey's arguments into its shapes, lazily.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Pattern;
use crate::error::{Error, Result};
use crate::shape::import::{is_line, is_meant_as_ron};
use crate::shape::{FileFormat, Loader, MarkedGraph};

const LONGEST_LINE: u64 = 64 << 20;

pub(super) type Jobs = Box<dyn Iterator<Item = Job> + Send>;

/// One shape to survey.
pub(super) struct Job {
    /// The file or family that it came from, or `-`.
    pub(super) source: Arc<Path>,
    pub(super) name: String,
    pub(super) input: Result<Input>,
    /// The one Ruma, when each vertex is tried.
    pub(super) ruma: Option<String>,
    /// How much of its time has gone on reading it.
    pub(super) time_spent: Duration,
}

/// As much as can wait is left for a worker to read.
#[derive(Clone)]
pub(super) enum Input {
    /// The source itself: a family, or a file of RON.
    Source,
    /// Of graph6 or its kin. It is the job's name.
    Line,
    Graph(Arc<MarkedGraph>),
}

impl Job {
    /// A job with the name of its source.
    fn new(source: &Arc<Path>, input: Result<Input>) -> Self {
        let name = source.to_string_lossy().into_owned();
        Self { source: source.clone(), name, input, ruma: None, time_spent: Duration::ZERO }
    }

    fn alone(self) -> Jobs {
        Box::new(once(self))
    }

    /// The job once for each vertex.
    pub(super) fn for_each_ruma(self, loader: &Loader) -> Jobs {
        let graph = self.input.and_then(|input| match input {
            Input::Source => {
                let shape = loader.clone().without_rumas().load(&self.source)?;
                Ok(MarkedGraph::of(&shape).into())
            }
            Input::Line => loader.line(&self.name).map(Arc::new),
            Input::Graph(graph) => Ok(graph),
        });
        let graph = match graph {
            Ok(graph) => graph,
            Err(error) => return Self { input: Err(error), ..self }.alone(),
        };
        Box::new((0..graph.vertex_count()).map(move |vertex| Self {
            name: self.name.clone(),
            ruma: Some(graph.name_of(vertex).into()),
            ..Self::new(&self.source, Ok(Input::Graph(graph.clone())))
        }))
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
            Self::Named(path) => Box::new(once(path.clone())),
            Self::Pattern(pattern) => Box::new(pattern.names().map(PathBuf::from)),
        }
    }
}

/// The shapes of a family, a file or standard input. Each may take `time_each` to read.
pub(super) fn jobs_in(source: &Arc<Path>, loader: &Loader, time_each: Option<Duration>) -> Jobs {
    let is_standard_input = **source == *"-";
    let mut reader: Box<dyn BufRead + Send> = match File::open(source) {
        _ if is_standard_input => Box::new(BufReader::new(std::io::stdin())),
        Ok(file) => Box::new(BufReader::new(file)),
        Err(_) => return Job::new(source, Ok(Input::Source)).alone(),
    };
    let opening = match first_filled_line(&mut reader) {
        Ok(opening) => opening,
        Err(error) => return Job::new(source, Err(unreadable(source, error))).alone(),
    };
    let first_line = String::from_utf8_lossy(&opening);
    let format = loader.stated_format().or_else(|| format_by_first_line(&first_line, source));
    let is_empty_pipe = is_standard_input && first_line.trim().is_empty();
    let reader = Cursor::new(opening).chain(reader);
    match format {
        Some(FileFormat::Ron) if source.is_file() => Job::new(source, Ok(Input::Source)).alone(),
        Some(FileFormat::Graph6) => Box::new(lines(reader, source.clone())),
        None if is_empty_pipe => Box::new(lines(reader, source.clone())),
        _ => graphs(reader, source, loader, time_each),
    }
}

/// The one job of a source, or else an error in its place.
pub(super) fn only_job(source: &Arc<Path>, mut jobs: Jobs) -> Jobs {
    let problem = match (jobs.next(), jobs.next()) {
        (Some(only), None) => return only.alone(),
        (Some(_), Some(_)) => "several graphs",
        (None, _) => "no graph",
    };
    let message = format!("{} has {problem}, but a term of a sequence is the count of one", source.display());
    Job::new(source, Err(Error::invalid(message))).alone()
}

/// The two formats that need not be read whole before the work starts.
fn format_by_first_line(line: &str, source: &Path) -> Option<FileFormat> {
    let opens_as_ron =
        line.contains('(') && is_meant_as_ron(line) && !line.trim_start().starts_with(['#', '%', '/']);
    if opens_as_ron || source.extension().is_some_and(|ending| ending == "ron") {
        Some(FileFormat::Ron)
    } else {
        is_line(line).then_some(FileFormat::Graph6)
    }
}

fn unreadable(source: &Path, error: std::io::Error) -> Error {
    Error::Read { path: source.into(), source: error }
}

/// With the empty lines before it.
fn first_filled_line(reader: &mut impl BufRead) -> std::io::Result<Vec<u8>> {
    let mut opening = Vec::new();
    while opening.trim_ascii().is_empty() && opening.len() < 4096 && next_line(reader, &mut opening)? > 0 {}
    Ok(opening)
}

fn next_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> std::io::Result<usize> {
    reader.take(LONGEST_LINE).read_until(b'\n', line)
}

/// A file that is read whole. If it has several graphs, they are named `FILE#1`, `FILE#2` and so on.
fn graphs(reader: impl Read, source: &Arc<Path>, loader: &Loader, time_each: Option<Duration>) -> Jobs {
    let started = Instant::now();
    let graphs = match loader.graphs(reader, source, time_each) {
        Ok(graphs) => graphs,
        Err(error) => return Job::new(source, Err(error)).alone(),
    };
    let count = graphs.len();
    // Waiting for another program to fill a pipe is no part of a shape's time.
    let time_spent = if source.is_file() { started.elapsed().div_f64(count as f64) } else { Duration::ZERO };
    let source = source.clone();
    Box::new((1..).zip(graphs).map(move |(number, graph)| {
        let mut job = Job { time_spent, ..Job::new(&source, Ok(Input::Graph(graph.into()))) };
        if count > 1 {
            job.name += &format!("#{number}");
        }
        job
    }))
}

/// A bad line is one bad job, and the rest go on.
fn lines(mut reader: impl BufRead + Send, source: Arc<Path>) -> impl Iterator<Item = Job> + Send {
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
                    text => return Some(Job { name: text.into(), ..Job::new(&source, Ok(Input::Line)) }),
                },
                Err(error) => {
                    has_failed = true;
                    unreadable(&source, error)
                }
            };
            return Some(Job::new(&source, Err(error)));
        }
        None
    })
}
