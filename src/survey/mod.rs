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

use self::jobs::{Job, Source, jobs_in};
use self::ordered::Ordered;
pub use self::pattern::Pattern;
pub use self::row::{Row, Status};
use crate::count::{self, Options};
use crate::error::{Error, Limit, Result};
use crate::game::Scope;
use crate::limits::{Cancel, Limits, progress};
use crate::shape::{Loader, RumaChoice, Shape};

/// Some shapes, and how to count each.
#[derive(Debug, Clone)]
#[must_use]
pub struct Survey {
    sources: Vec<Source>,
    loader: Loader,
    rumas: RumaChoice,
    max_stones: Option<BigUint>,
    known: Vec<String>,
    options: Options,
    shard: (u64, u64),
    timeout: Option<Duration>,
}

impl Survey {
    /// Each source is a file, a family, a [`Pattern`] of those, or `-` for standard input.
    pub fn new(sources: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Ok(Self {
            sources: sources
                .into_iter()
                .map(|source| Source::parse(source.as_ref()))
                .collect::<Result<_>>()?,
            loader: Loader::default(),
            rumas: RumaChoice::Sinks,
            max_stones: None,
            known: Vec::new(),
            options: Options::default(),
            shard: (0, 1),
            timeout: None,
        })
    }

    /// Loads each shape with this.
    pub fn loader(mut self, loader: Loader) -> Self {
        self.loader = loader;
        self
    }

    /// The Rumas of each digraph6 line.
    pub fn rumas(mut self, rumas: RumaChoice) -> Self {
        self.rumas = rumas;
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
            [Source::Pattern(pattern)] if self.shard.1 == 1 => pattern.first_index(),
            _ => None,
        }
    }

    /// Starts as many threads as the current rayon pool has, which share the memory equally.
    pub fn run(self, limits: &Limits) -> Result<Rows> {
        let (residue, modulus) = self.shard;
        let jobs = self.sources.clone().into_iter().flat_map(|source| source.names()).flat_map(jobs_in);
        let jobs = (0u64..).zip(jobs).filter(move |(index, _)| index % modulus == residue);
        let (workers, stop) = (rayon::current_num_threads(), Cancel::default());
        let each = limits.at_most(limits.max_memory() / workers).silent().with_cancel(&stop);
        let rows = Ordered::start(jobs, workers, move |(index, job)| self.row(index, job, &each));
        let rows = rows
            .map_err(|error| Error::limit(Limit::Memory, format!("no thread could be started: {error}")))?;
        Ok(Rows { rows: Some(rows), done: 0, limits: limits.clone(), stop })
    }

    fn row(&self, index: u64, job: Job, limits: &Limits) -> Row {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let limits = deadline.into_iter().fold(limits.clone(), Limits::with_deadline);
        let loader = self.loader.clone().limits(&limits);
        let (name, shape) = match job {
            Job::Named(source) => (source.to_string_lossy().into(), loader.load(&source)),
            Job::Digraph6(line) => {
                let shape = Shape::from_digraph6(&line, &self.rumas).and_then(|shape| loader.adjust(shape));
                (line, shape)
            }
            Job::Unreadable(error) => ("-".into(), Err(error)),
        };
        let known = shape.as_ref().ok().cloned();
        let count = shape.and_then(|shape| {
            let scope = Scope::parse(&shape, self.max_stones.as_ref(), &self.known)?;
            count::count(&shape, &scope, &self.options, &limits.less(shape.footprint()))
        });
        Row::new(index, name, known.as_ref(), count, self.options.verify)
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
