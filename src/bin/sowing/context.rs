//! What every command shares: the global flags, limits, input and output.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use sowing::{BigUint, Limits, Rule, Scope, Shape};

use crate::failure::{Failure, LIMIT_REACHED, Outcome, say};
use crate::guard::{self, progress};
use crate::output::{Format, Output};
use crate::values;

const MOST_THREADS: u64 = 1024;
const MOST_WARNINGS: usize = 10;

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct GlobalArgs {
    /// The form of the result [default: by the extension of --output, or else for people]
    #[arg(short, long, global = true, value_enum, ignore_case = true)]
    format: Option<Format>,
    /// Write the result to this file, which is replaced only once the new one is whole
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = values::positive)]
    threads: Option<u64>,
    /// Stop with exit code 3 at this much memory, such as 500MB or 2GiB [default: 3/4 of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::bytes)]
    max_memory: Option<u64>,
    /// Stop with exit code 3 after this long, such as 30s or 5m
    #[arg(long, global = true, value_name = "TIME", value_parser = values::duration)]
    timeout: Option<Duration>,
    /// Show no progress, notes or warnings
    #[arg(short, long, global = true)]
    quiet: bool,
}

#[derive(Args)]
pub(crate) struct ShapeArgs {
    /// A RON file, - for standard input, or a family: path:6, cycle:4, star:3x4, tree:2x3, grid:4x5, tournament:6, hypercube:3
    shape: PathBuf,
    /// Which walks are allowed, in place of the shape's own rule: laps, walks or paths
    #[arg(long)]
    rule: Option<Rule>,
}

#[derive(Args)]
pub(crate) struct ScopeArgs {
    /// Only boards with at most this many stones; an infinite game needs it
    #[arg(long, value_name = "K", value_parser = values::big, allow_negative_numbers = true)]
    pub(crate) max_stones: Option<BigUint>,
    /// Only boards with N stones in this pit; may be repeated
    #[arg(long = "where", value_name = "PIT=N", allow_hyphen_values = true)]
    pub(crate) known: Vec<String>,
}

impl ScopeArgs {
    pub(crate) fn scope(&self, shape: &Shape) -> sowing::Result<Scope> {
        let bounded = self.max_stones.iter().cloned().fold(Scope::all(), Scope::max_stones);
        self.known.iter().try_fold(bounded, |scope, text| scope.parse_pit(shape, text))
    }
}

pub(crate) struct Context {
    pub(crate) limits: Limits,
    global: GlobalArgs,
    max_memory: u64,
    /// Files that were read, and must not be written.
    inputs: Vec<PathBuf>,
}

impl Context {
    pub(crate) fn start(global: GlobalArgs) -> Outcome<Self> {
        if global.threads.is_some_and(|threads| threads > MOST_THREADS) {
            return Err(Failure::too_large(format!("--threads may be up to {MOST_THREADS}")));
        }
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(global.threads.unwrap_or(0) as usize).build_global();
        pool.map_err(|error| Failure::Other {
            code: LIMIT_REACHED,
            message: format!("a system limit prevents starting threads ({error}); lower --threads"),
        })?;

        let max_memory = global.max_memory.unwrap_or_else(guard::default_max_memory);
        guard::start(max_memory, global.timeout);
        if !global.quiet {
            progress::enable();
        }
        let mut context = Self { limits: Limits::default(), global, max_memory, inputs: Vec::new() };
        context.limits = context.shared_limits(1)().with_progress(progress::report);
        Ok(context)
    }

    /// Makes limits for one of `sharers` searches that run side by side, each with the whole timeout.
    pub(crate) fn shared_limits(&self, sharers: usize) -> impl Fn() -> Limits + Send + Sync + use<> {
        // The rest is for the shape, the output, and tables that are old and new at once while they grow.
        let (bytes, timeout) = (self.max_memory / 10 * 7 / sharers as u64, self.global.timeout);
        move || {
            let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
            deadline.into_iter().fold(Limits::default().with_max_memory(bytes), Limits::with_deadline)
        }
    }

    pub(crate) fn shape(&mut self, args: &ShapeArgs) -> Outcome<Shape> {
        progress::remember("reading the shape");
        self.will_read(&args.shape);
        let shape = read_shape(&args.shape, args.rule)?;
        let warnings = shape.warnings();
        warnings.iter().take(MOST_WARNINGS).for_each(|warning| self.tell("warning", &warning.to_string()));
        if warnings.len() > MOST_WARNINGS {
            self.tell("warning", &format!("and {} more", warnings.len() - MOST_WARNINGS));
        }
        progress::remember("the shape was read, but nothing more was finished");
        Ok(shape)
    }

    pub(crate) fn will_read(&mut self, path: &Path) {
        self.inputs.push(path.into());
    }

    /// The format to write, which must be one of `offered`. The first is the default.
    pub(crate) fn format(&self, offered: &[Format]) -> Outcome<Format> {
        let extension = self
            .global
            .output
            .as_deref()
            .and_then(Path::extension)
            .map(|ending| ending.to_string_lossy().to_lowercase());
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

    /// Opens the output, before the work so that a bad path costs no time.
    pub(crate) fn open(&mut self, offered: &[Format]) -> Outcome<(Format, Output)> {
        Ok((self.format(offered)?, self.open_with(Output::replacing)?))
    }

    pub(crate) fn open_with(&mut self, to_file: fn(&Path) -> Outcome<Output>) -> Outcome<Output> {
        match self.global.output.clone().filter(|path| path != "-") {
            Some(path) => self.open_file(&path, to_file),
            None => Ok(Output::standard()),
        }
    }

    pub(crate) fn open_file(
        &mut self,
        path: &Path,
        to_file: fn(&Path) -> Outcome<Output>,
    ) -> Outcome<Output> {
        let handle = |path: &Path| {
            if path == "-" { same_file::Handle::stdin() } else { same_file::Handle::from_path(path) }
        };
        // Opening a pipe to compare it would block.
        let target = path.is_file().then(|| handle(path).ok()).flatten();
        let is_same = |input: &PathBuf| {
            std::path::absolute(input).ok() == std::path::absolute(path).ok()
                || (target.is_some() && (input == "-" || input.is_file()) && handle(input).ok() == target)
        };
        if self.inputs.iter().any(is_same) {
            return Err(Failure::bad_input(format!(
                "{} is an input or another output of this command, so it will not be overwritten",
                path.display()
            )));
        }
        self.inputs.push(path.into());
        to_file(path)
    }

    pub(crate) fn tell(&self, label: &str, message: &str) {
        if !self.global.quiet {
            say(label, message);
        }
    }

    /// For formats that have no place to say so themselves.
    pub(crate) fn note_if_cut_short(&self, is_complete: bool) {
        if !is_complete {
            self.tell("note", "not complete: --max-stones left winning boards out");
        }
    }
}

/// A file wins over a family of the same name.
pub(crate) fn read_shape(source: &Path, rule: Option<Rule>) -> sowing::Result<Shape> {
    let is_family = |text: &&str| text.contains(':') && !text.contains(['/', '\\']);
    // A family's bare name gets the error that shows how to write it.
    let lacks_size = |text: &&str| {
        !text.contains(':')
            && Shape::family(&format!("{text}:2")).or(Shape::family(&format!("{text}:2x2"))).is_ok()
    };
    let family = source.to_str().filter(|text| !source.exists() && (is_family(text) || lacks_size(text)));
    let shape = match family {
        Some(family) => Shape::family(family),
        None if source == "-" => Shape::from_reader(std::io::stdin().lock(), "<stdin>"),
        None => Shape::from_file(source),
    }?;
    Ok(rule.into_iter().fold(shape, Shape::with_rule))
}
