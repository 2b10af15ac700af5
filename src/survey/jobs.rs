//! Expands a survey's arguments, lazily, into one job for each shape.

use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::iter::once;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use web_time::Instant;

use super::Pattern;
use crate::error::{Error, Result};
use crate::shape::import::{is_line, is_meant_as_ron};
use crate::shape::{FileFormat, Loader, MarkedGraph};

const LONGEST_LINE: u64 = 64 << 20;

pub(super) type Jobs = Box<dyn Iterator<Item = Job> + Send>;

/// One shape to survey.
pub(super) struct Job {
    /// The file or family that the shape came from, or `-`.
    pub(super) source: Arc<Path>,
    pub(super) name: String,
    pub(super) input: Result<Input>,
    /// The vertex to use as the Ruma, under `--ruma each`.
    pub(super) ruma: Option<String>,
    /// The value of the first braces, if the source came from a pattern.
    pub(super) first_value: Option<String>,
    /// How much of the shape's time limit has been spent on reading it.
    pub(super) time_spent: Duration,
}

/// Where a worker gets a job's shape. Parsing is left to the workers where possible, so that it runs in parallel.
#[derive(Clone)]
pub(super) enum Input {
    /// The worker loads the job's source, which is a family or a RON file.
    Source,
    /// The worker parses the job's name, which is a line of graph6, digraph6 or sparse6.
    Line,
    /// The graph has been parsed already.
    Graph(Arc<MarkedGraph>),
}

impl Job {
    /// A job with the name of its source.
    fn new(source: &Arc<Path>, input: Result<Input>) -> Self {
        let name = source.to_string_lossy().into_owned();
        Self {
            source: source.clone(),
            name,
            input,
            ruma: None,
            first_value: None,
            time_spent: Duration::ZERO,
        }
    }

    fn alone(self) -> Jobs {
        Box::new(once(self))
    }

    /// A copy of the job for each vertex, with that vertex as the Ruma.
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

/// One argument of a survey: a file, a family or `-`, or a pattern that stands for many of them.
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

    /// Each name, with the value of the pattern's first braces if it comes from a pattern.
    pub(super) fn names(&self) -> Box<dyn Iterator<Item = (PathBuf, Option<String>)> + Send> {
        match self {
            Self::Named(path) => Box::new(once((path.clone(), None))),
            Self::Pattern(pattern) => {
                Box::new(pattern.names_with_first_values().map(|(name, first)| (name.into(), first)))
            }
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

/// The only job of a source, or a job that holds an error if the source has several graphs or none.
pub(super) fn only_job(source: &Arc<Path>, mut jobs: Jobs) -> Jobs {
    let problem = match (jobs.next(), jobs.next()) {
        (Some(only), None) => return only.alone(),
        (Some(_), Some(_)) => "several graphs",
        (None, _) => "no graph",
    };
    let message = format!("{} has {problem}, but a term of a sequence is the count of one", source.display());
    Job::new(source, Err(Error::invalid(message))).alone()
}

/// Recognises RON and graph6 by a file's first line. Files in those formats need not be read whole before the work
/// starts.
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

/// Reads up to the end of the first line that is not blank, and returns all the bytes that were read.
fn first_filled_line(reader: &mut impl BufRead) -> std::io::Result<Vec<u8>> {
    let mut opening = Vec::new();
    while opening.trim_ascii().is_empty() && opening.len() < 4096 && next_line(reader, &mut opening)? > 0 {}
    Ok(opening)
}

fn next_line(reader: &mut impl BufRead, line: &mut Vec<u8>) -> std::io::Result<usize> {
    reader.take(LONGEST_LINE).read_until(b'\n', line)
}

/// The jobs of a file that must be read whole. If it has several graphs, they are named `FILE#1`, `FILE#2` and so
/// on.
fn graphs(reader: impl Read, source: &Arc<Path>, loader: &Loader, time_each: Option<Duration>) -> Jobs {
    let started = Instant::now();
    let graphs = match loader.graphs(reader, source, time_each) {
        Ok(graphs) => graphs,
        Err(error) => return Job::new(source, Err(error)).alone(),
    };
    let count = graphs.len();
    // Time spent waiting for another program to fill a pipe does not count against a shape's limit.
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

/// A job for each line of graph6, digraph6 or sparse6. A bad line fails only its own job.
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
