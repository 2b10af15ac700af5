//! Counts the winning boards of many shapes in parallel, with a row for each in order.
//!
//! ```
//! use sowing::{Limits, survey::Survey};
//!
//! let rows = Survey::new(["grid:3x{1..3}"])?.run(&Limits::default())?.collect::<Result<Vec<_>, _>>()?;
//! assert_eq!(rows[2].boards(), Some(&336u32.into()));
//! # Ok::<(), sowing::Error>(())
//! ```

mod jobs;
mod ordered;
mod pattern;
mod row;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use self::jobs::{Input, Job, Source, jobs_in};
use self::ordered::Ordered;
pub use self::pattern::Pattern;
pub use self::row::{Row, Status};
use crate::count::{self, Options};
use crate::error::{Error, Limit, Result};
use crate::game::Scope;
use crate::limits::{Cancel, Limits, progress};
use crate::shape::{Loader, RumaChoice};

/// Some shapes, and how to count each.
#[derive(Debug, Clone)]
#[must_use]
pub struct Survey {
    sources: Vec<Source>,
    loader: Loader,
    skipped: u64,
    max_stones: Option<BigUint>,
    known: Vec<String>,
    options: Options,
    shard: (u64, u64),
    timeout: Option<Duration>,
}

impl Survey {
    /// Each source is a file, a family, a [`Pattern`] of those, or `-` for standard input. A file may hold many graphs.
    pub fn new(sources: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Ok(Self {
            sources: sources
                .into_iter()
                .map(|source| Source::parse(source.as_ref()))
                .collect::<Result<_>>()?,
            loader: Loader::default(),
            skipped: 0,
            max_stones: None,
            known: Vec::new(),
            options: Options::default(),
            shard: (0, 1),
            timeout: None,
        })
    }

    /// Loads each shape with this. With [`RumaChoice::Each`], a graph has a row for each vertex.
    ///
    /// If a source is `-`, any other choice of Rumas is only for graphs that mark none.
    pub fn loader(mut self, loader: Loader) -> Self {
        self.loader = loader;
        self
    }

    /// Only reads the shapes of the first `rows`, so that a survey that was stopped can be checked and taken up.
    ///
    /// Those rows have a name and a [fingerprint](Row::fingerprint), and no count.
    pub fn skip(mut self, rows: u64) -> Self {
        self.skipped = rows;
        self
    }

    /// Counts within the [scope](Scope::parse) that these give on each shape.
    pub fn scope(mut self, max_stones: Option<BigUint>, known: Vec<String>) -> Self {
        (self.max_stones, self.known) = (max_stones, known);
        self
    }

    /// Counts each shape with these.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Takes only the shapes whose index, from 0, is `residue` modulo `modulus`.
    pub fn shard(mut self, residue: u64, modulus: u64) -> Result<Self> {
        if residue >= modulus {
            return Err(Error::invalid("shards are numbered from 0, so I must be less than N"));
        }
        self.shard = (residue, modulus);
        Ok(self)
    }

    /// Gives each shape this long.
    pub fn timeout_each(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// The files and families that it will read, lazily, with an iterator for each source.
    pub fn inputs(&self) -> impl Iterator<Item = impl Iterator<Item = PathBuf>> {
        self.sources.iter().map(Source::names)
    }

    /// If the counts are the consecutive terms of one sequence, the index of the first.
    pub fn first_index(&self) -> Option<u64> {
        match &self.sources[..] {
            [Source::Pattern(pattern)]
                if self.shard.1 == 1 && self.loader.rumas != Some(RumaChoice::Each) =>
            {
                pattern.first_index()
            }
            _ => None,
        }
    }

    /// Starts as many threads as the current rayon pool has, which share the memory equally.
    pub fn run(self, limits: &Limits) -> Result<Rows> {
        let (residue, modulus) = self.shard;
        let (workers, stop) = (rayon::current_num_threads(), Cancel::default());
        let each = limits.at_most(limits.max_memory() / workers).silent().with_cancel(&stop);
        let loader = self.loader.clone().limits(&each);
        let jobs = self.sources.clone().into_iter().flat_map(|source| source.names()).flat_map(move |name| {
            let (jobs, loader) = (jobs_in(name, &loader), loader.clone());
            if loader.rumas == Some(RumaChoice::Each) {
                Box::new(jobs.flat_map(move |job| job.for_each_ruma(&loader)))
            } else {
                jobs
            }
        });
        let jobs = (0u64..).zip(jobs).filter(move |(index, _)| index % modulus == residue);
        let rows = Ordered::start(jobs, workers, move |(index, job)| self.row(index, job, &each));
        let rows = rows
            .map_err(|error| Error::limit(Limit::Memory, format!("no thread could be started: {error}")))?;
        Ok(Rows { rows: Some(rows), done: 0, limits: limits.clone(), stop })
    }

    fn row(&self, index: u64, job: Job, limits: &Limits) -> Row {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let limits = deadline.into_iter().fold(limits.clone(), Limits::with_deadline);
        let loader = self.loader.clone().limits(&limits);
        let loader =
            job.ruma.iter().fold(loader, |loader, ruma| loader.rumas(RumaChoice::Names(vec![ruma.clone()])));
        let keeps_marks = job.ruma.is_none()
            && self.sources.iter().any(|source| matches!(source, Source::Named(path) if path == "-"));
        let shape = job.input.and_then(|input| match input {
            Input::Named(source) if keeps_marks => loader.without_rumas().load(source),
            Input::Named(source) => loader.load(source),
            Input::Line => loader.shape_of(&loader.line(&job.name)?),
            Input::Graph(graph) if keeps_marks && graph.marks_rumas() => {
                loader.without_rumas().shape_of(&graph)
            }
            Input::Graph(graph) => loader.shape_of(&graph),
        });
        let row = Row::new(index, job.name, job.ruma, shape.as_ref().ok());
        if index / self.shard.1 < self.skipped {
            return row;
        }
        let count = shape.and_then(|shape| {
            let scope = Scope::parse(&shape, self.max_stones.as_ref(), &self.known)?;
            count::count(&shape, &scope, &self.options, &limits.less(shape.footprint()))
        });
        row.with(count, self.options.verify)
    }
}

/// The rows of a [`Survey`] as they are finished. A shape that fails marks its row, and the rest go on.
///
/// Only the limits of the whole survey give an error, which ends the rows. Dropping them stops the work.
pub struct Rows {
    rows: Option<Ordered<Row>>,
    done: u64,
    limits: Limits,
    stop: Cancel,
}

impl Rows {
    /// Whether the next row would come without a wait. If not, it is a good time to flush.
    pub fn is_ready(&mut self) -> bool {
        self.rows.as_mut().is_none_or(|rows| rows.wait(Duration::ZERO))
    }
}

impl Iterator for Rows {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        let (mut rows, done) = (self.rows.take()?, self.done);
        loop {
            let is_ready = rows.wait(Duration::from_millis(50));
            if let Err(error) = self.limits.poll(0, progress!(done; "surveyed {done} shapes")) {
                return Some(Err(error));
            } else if is_ready {
                break;
            }
        }
        let row = rows.take()?;
        (self.rows, self.done) = (Some(rows), done + 1);
        Some(Ok(row))
    }
}

impl Drop for Rows {
    fn drop(&mut self) {
        self.stop.cancel();
    }
}

impl std::fmt::Debug for Rows {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Rows").field("done", &self.done).finish_non_exhaustive()
    }
}
