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
use std::sync::Arc;
use std::time::Duration;

use num_bigint::BigUint;
use web_time::Instant;

use self::jobs::{Input, Job, Jobs, Source, jobs_in, only_job};
use self::ordered::Ordered;
pub use self::pattern::Pattern;
pub use self::row::{Row, Status};
use crate::big::saturating_usize;
use crate::count::{self, Options};
use crate::error::{Error, Limit, Result};
use crate::game::Scope;
use crate::limits::{Cancel, HeapSize, Limits, progress};
use crate::shape::{Loader, RumaChoice, Shape, Warning};
use crate::solve::{Search, reconstruct};

/// Some shapes, and how to count each.
#[derive(Debug, Clone)]
#[must_use]
pub struct Survey {
    sources: Vec<Source>,
    loader: Loader,
    skipped: u64,
    /// For each row, the fingerprint of the shape whose count the caller has already, if there is one.
    counted_before: Arc<[Option<u64>]>,
    max_stones: Option<BigUint>,
    known: Vec<String>,
    options: Options,
    least: bool,
    shard: (u64, u64),
    timeout: Option<Duration>,
    has_one_graph_each: bool,
}

impl Survey {
    /// Each source is a file, a family, a [`Pattern`] of those, or `-` for standard input. A file may hold many graphs.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if a source has braces, is not the name of a file, and is not a valid [`Pattern`].
    pub fn new(sources: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self> {
        Ok(Self {
            sources: sources
                .into_iter()
                .map(|source| Source::parse(source.as_ref()))
                .collect::<Result<_>>()?,
            loader: Loader::default(),
            skipped: 0,
            counted_before: Arc::default(),
            max_stones: None,
            known: Vec::new(),
            options: Options::default(),
            least: false,
            shard: (0, 1),
            timeout: None,
            has_one_graph_each: false,
        })
    }

    /// Loads each shape with this loader. With [`RumaChoice::Each`], a graph has a row for each vertex.
    ///
    /// If a source is `-`, a shape from another source that lacks the chosen Rumas keeps its own, with a warning.
    pub fn loader(mut self, loader: Loader) -> Self {
        self.loader = loader;
        self
    }

    /// Reads the shapes of the first `rows` rows without counting them, so that a stopped survey can be checked and
    /// resumed.
    ///
    /// Those rows have a name and a [fingerprint](Row::fingerprint), and no count.
    pub fn skip(mut self, rows: u64) -> Self {
        self.skipped = rows;
        self
    }

    /// Skips the count of row `i` too, if its shape has the fingerprint `fingerprints[i]`.
    #[doc(hidden)]
    pub fn skip_known(mut self, fingerprints: Vec<Option<u64>>) -> Self {
        self.counted_before = fingerprints.into();
        self
    }

    /// Counts only the boards within this bound on stones and these conditions on pits, as [`Scope::parse`] reads
    /// them for each shape.
    ///
    /// For a shape from a [`Pattern`], a condition may hold `{i}`, `{i+1}` or the like, as in `r{i-1}c{i-1}=1..`.
    pub fn scope(mut self, max_stones: Option<BigUint>, known: Vec<String>) -> Self {
        (self.max_stones, self.known) = (max_stones, known);
        self
    }

    /// Counts each shape with these options.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Whether to find the least total in the scope, by [`reconstruct`], in place of each count. Of the options, only
    /// [`Options::endless`] is then read.
    pub fn least(mut self, wanted: bool) -> Self {
        self.least = wanted;
        self
    }

    /// Takes only the shapes whose index, from 0, is `residue` modulo `modulus`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless `residue` is less than `modulus`.
    pub fn shard(mut self, residue: u64, modulus: u64) -> Result<Self> {
        if residue >= modulus {
            return Err(Error::invalid("shards are numbered from 0, so I must be less than N"));
        }
        self.shard = (residue, modulus);
        Ok(self)
    }

    /// Makes it an error for a file to hold several graphs or none, so that the rows are the terms of a sequence.
    #[doc(hidden)]
    pub fn one_graph_each(mut self) -> Self {
        self.has_one_graph_each = true;
        self
    }

    /// Gives each shape this long, to be read and counted.
    pub fn timeout_each(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// The files and families that it will read, lazily, with an iterator for each source.
    #[doc(hidden)]
    pub fn inputs(&self) -> impl Iterator<Item = impl Iterator<Item = PathBuf>> {
        self.sources.iter().map(|source| source.names().map(|(name, _)| name))
    }

    /// The index of the first term, if the counts are consecutive terms of one sequence. That assumes [one graph in
    /// each file](Self::one_graph_each).
    #[doc(hidden)]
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

    /// Starts the survey on as many threads as the current rayon pool has. The threads share the memory limit
    /// equally.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if [`Options::endless`] comes with something that it does not allow for, and [`Error::Limit`]
    /// if the system refuses to start a thread. A shape that fails has its error in its own row.
    pub fn run(self, limits: &Limits) -> Result<Rows> {
        if !self.least {
            self.options.check_endless(self.max_stones.is_some(), !self.known.is_empty())?;
        }
        let workers = rayon::current_num_threads();
        let stop = Cancel::default();
        let each = limits.shared_among(workers).silent().with_cancel(&stop);
        let (residue, modulus) = self.shard;
        let jobs = (0u64..)
            .zip(self.clone().jobs(each.clone()))
            .filter(move |(index, _)| index % modulus == residue);
        let rows = Ordered::start(jobs, workers, move |(index, job)| self.row(index, job, &each))
            .map_err(|error| Error::limit(Limit::Memory, format!("no thread could be started: {error}")))?;
        Ok(Rows { rows: Some(rows), done: 0, limits: limits.clone(), stop })
    }

    fn jobs(self, limits: Limits) -> impl Iterator<Item = Job> {
        let sources = self.sources.clone().into_iter().flat_map(|source| source.names());
        sources.flat_map(move |(source, first_value)| {
            self.jobs_of(&source.into(), &limits)
                .map(move |job| Job { first_value: first_value.clone(), ..job })
        })
    }

    fn jobs_of(&self, source: &Arc<Path>, limits: &Limits) -> Jobs {
        let loader = self.loader.clone().limits(limits);
        let mut jobs = jobs_in(source, &loader, self.timeout);
        if self.has_one_graph_each {
            jobs = only_job(source, jobs);
        }
        if loader.rumas != Some(RumaChoice::Each) {
            return jobs;
        }
        let limits = limits.clone();
        let timeout = self.timeout;
        Box::new(
            jobs.flat_map(move |job| job.for_each_ruma(&loader.clone().limits(&timed(&limits, timeout)))),
        )
    }

    fn row(&self, index: u64, job: Job, limits: &Limits) -> Row {
        let limits = timed(limits, self.timeout.map(|timeout| timeout.saturating_sub(job.time_spent)));
        let mut loader = self.loader.clone().limits(&limits);
        if let Some(ruma) = &job.ruma {
            loader = loader.rumas(RumaChoice::Names(vec![ruma.clone()]));
        }
        let shape = job.input.and_then(|input| self.load(&input, &job.source, &job.name, loader));
        let row = Row::new(index, job.source, job.name, job.ruma, shape.as_ref().ok());
        let number_in_shard = index / self.shard.1;
        let counted_before = self.counted_before.get(saturating_usize(number_in_shard));
        if number_in_shard < self.skipped || counted_before == Some(&Some(row.fingerprint())) {
            return row;
        }
        let question = shape.and_then(|shape| {
            let scope = self.scope_on(&shape, job.first_value.as_deref())?;
            Ok((limits.less(shape.heap_bytes()), shape, scope))
        });
        if self.least {
            let search = Search::default().endless(self.options.endless);
            return row.with_least(
                question.and_then(|(limits, shape, scope)| reconstruct(&shape, &scope, &search, &limits)),
                self.options.endless,
            );
        }
        row.with(
            question.and_then(|(limits, shape, scope)| count::count(&shape, &scope, &self.options, &limits)),
            &self.options,
        )
    }

    fn scope_on(&self, shape: &Shape, first_value: Option<&str>) -> Result<Scope> {
        let mut known = self.known.clone();
        for condition in &mut known {
            // A pit may have braces in its own name.
            if let Some(value) = first_value.filter(|_| Scope::all().parse_pit(shape, condition).is_err()) {
                *condition = pattern::filled_in(condition, value)?;
            }
        }
        Scope::parse(shape, self.max_stones.as_ref(), &known)
    }

    fn load(&self, input: &Input, source: &Path, name: &str, loader: Loader) -> Result<Shape> {
        let load_with = |loader: &Loader| match input {
            Input::Source => loader.load(source),
            Input::Line => loader.graph(&loader.line(name)?),
            Input::Graph(graph) => loader.graph(graph),
        };
        let is_standard_input = |source: &Source| matches!(source, Source::Named(path) if path == "-");
        // Graphs on standard input often mark no Rumas, so the choice of Rumas may have been meant for them alone.
        let may_keep_its_own = source != "-" && self.sources.iter().any(is_standard_input);
        match load_with(&loader) {
            Err(error @ Error::Invalid { .. }) if may_keep_its_own => {
                let Ok(mut shape) = load_with(&loader.without_rumas()) else { return Err(error) };
                let text = "it lacks the Rumas that were chosen, so it keeps its own".into();
                shape.add_warnings([Warning::Interpreted { text }]);
                Ok(shape)
            }
            outcome => outcome,
        }
    }
}

/// The limits with a deadline of `timeout` from now.
fn timed(limits: &Limits, timeout: Option<Duration>) -> Limits {
    match timeout.and_then(|timeout| Instant::now().checked_add(timeout)) {
        Some(deadline) => limits.clone().with_deadline(deadline),
        None => limits.clone(),
    }
}

/// The rows of a [`Survey`] as they are finished. A shape that fails marks its row, and the rest go on.
///
/// The iterator gives an error only when the whole survey meets a limit or is cancelled, and then it ends. Dropping
/// it stops the work.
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
        let mut rows = self.rows.take()?;
        let done = self.done;
        loop {
            let is_ready = rows.wait(Duration::from_millis(50));
            if let Err(error) = self.limits.poll(progress!(done; "surveyed {done} shapes")) {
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
