//! The arguments that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use sowing::count::{Method, Options};
use sowing::shape::{Columns, Delimiter, FileFormat, Loader, RumaChoice};
use sowing::solve::Goal;
use sowing::{BigUint, Rule, Scope, Shape};

use crate::output::{Flags, Format};
use crate::values;

pub(crate) const SHAPE_HELP: &str = "A file (RON, DOT, GraphML, graph6, a list of edges, an adjacency list or a matrix), - for standard input, or a family: path:6, cycle:4, star:3x4, tree:2x3, grid:4x5, staircase:4, tournament:6, hypercube:3, wheel:8, mancala:6";
pub(crate) const BOARD_HELP: &str = "The stones in each pit: 0,1,3 or \"(0, 1, 3)\" or \"[0 1 3]\" or, by name, b=1,c=3; - reads standard input";

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct GlobalArgs {
    /// The format of the result [default: by the extension of --output, or else for people]
    #[arg(short, long, global = true, value_enum, ignore_case = true)]
    pub(crate) format: Option<Format>,
    /// Write the result to this file, which is replaced only once the new one is whole
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = values::positive)]
    pub(crate) threads: Option<u64>,
    /// Stop with exit code 3 at this much memory, such as 500MB or 2GiB [default: 3/4 of what is free]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::bytes)]
    pub(crate) max_memory: Option<u64>,
    /// Stop with exit code 3 after this long, such as 30s or 5m
    #[arg(long, global = true, value_name = "TIME", value_parser = values::duration)]
    pub(crate) timeout: Option<Duration>,
    /// Show no progress, notes or warnings
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,
}

#[derive(Args)]
pub(crate) struct ShapeArgs {
    #[arg(help = SHAPE_HELP)]
    pub(crate) shape: PathBuf,
    #[command(flatten)]
    pub(crate) loading: LoadingArgs,
}

#[derive(Args)]
pub(crate) struct LoadingArgs {
    /// Which walks are allowed, in place of the shape's own rule: laps, walks or paths
    #[arg(long)]
    rule: Option<Rule>,
    /// Add the reverse of every edge
    #[arg(long)]
    undirected: bool,
    /// The Rumas, in place of any that the shape marks: NAME[,NAME…], sinks, or in a survey each
    #[arg(long, value_name = "NAMES", allow_hyphen_values = true)]
    pub(crate) ruma: Option<RumaChoice>,
    /// The file's format, where graph6 is digraph6 and sparse6 too [default: by its content]
    #[arg(long, value_name = "FORMAT", value_parser = file_formats(), ignore_case = true)]
    from: Option<FileFormat>,
    /// The columns of an edge's two ends, by header or by number from 1; the others are skipped
    #[arg(long, value_name = "A,B")]
    columns: Option<Columns>,
    /// Whether a table starts with a header: yes or no [default: by what it looks like]
    #[arg(long, value_name = "YES|NO", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// What stands between a table's cells: space, tab, comma, semicolon or one mark [default: by its first rows]
    #[arg(long, value_name = "MARK")]
    delimiter: Option<Delimiter>,
    /// Whether #, % and // start comments in a table: yes or no [default: unless it has them in names]
    #[arg(long, value_name = "YES|NO", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    comments: Option<bool>,
}

fn file_formats() -> impl TypedValueParser<Value = FileFormat> {
    let value = |format: &FileFormat| match format {
        FileFormat::Graph6 => PossibleValue::new(format.name()).aliases(["digraph6", "sparse6"]),
        _ => PossibleValue::new(format.name()),
    };
    PossibleValuesParser::new(FileFormat::ALL.iter().map(value)).try_map(|name| name.parse())
}

impl LoadingArgs {
    pub(crate) fn record_in(&self, flags: &mut Flags) {
        let Self { rule, undirected, ruma, from, columns, header, delimiter, comments } = self;
        flags.set("rule", rule);
        flags.set("undirected", undirected);
        flags.set("ruma", ruma);
        flags.set("from", from);
        flags.set("columns", columns);
        flags.set("header", header);
        flags.set("delimiter", delimiter);
        flags.set("comments", comments);
    }

    pub(crate) fn are_given(&self) -> bool {
        let Self { rule, undirected, ruma, from, columns, header, delimiter, comments } = self;
        let of_tables = columns.is_some() || header.is_some() || delimiter.is_some() || comments.is_some();
        rule.is_some() || *undirected || ruma.is_some() || from.is_some() || of_tables
    }

    pub(crate) fn loader(&self) -> Loader {
        let mut loader = Loader::default().undirected(self.undirected);
        if let Some(rule) = self.rule {
            loader = loader.rule(rule);
        }
        if let Some(rumas) = &self.ruma {
            loader = loader.rumas(rumas.clone());
        }
        if let Some(format) = self.from {
            loader = loader.format(format);
        }
        if let Some(columns) = &self.columns {
            loader = loader.columns(columns.clone());
        }
        if let Some(has_header) = self.header {
            loader = loader.header(has_header);
        }
        if let Some(delimiter) = self.delimiter {
            loader = loader.delimiter(delimiter);
        }
        if let Some(has_comments) = self.comments {
            loader = loader.comments(has_comments);
        }
        loader
    }
}

#[derive(Args)]
pub(crate) struct ScopeArgs {
    /// Only boards with at most this many stones; an infinite game needs it
    #[arg(long, value_name = "K", value_parser = values::big, allow_negative_numbers = true)]
    pub(crate) max_stones: Option<BigUint>,
    /// Only boards with N stones in this pit, or with A..B, A.. or ..B, ends included; may be repeated
    #[arg(long = "where", value_name = "PIT=N", allow_hyphen_values = true)]
    pub(crate) known: Vec<String>,
}

impl ScopeArgs {
    pub(crate) fn record_in(&self, flags: &mut Flags) {
        let Self { max_stones, known } = self;
        flags.set("max-stones", max_stones);
        flags.set("where", known);
    }

    pub(crate) fn scope(&self, shape: &Shape) -> sowing::Result<Scope> {
        Scope::parse(shape, self.max_stones.as_ref(), &self.known)
    }
}

#[derive(Args)]
pub(crate) struct MethodArgs {
    /// Force one method of counting
    #[arg(long, default_value = "auto", value_parser = methods())]
    method: MethodOrAuto,
    /// Count again by an independent method, and exit 3 if none finishes within the limits
    #[arg(long)]
    pub(crate) verify: bool,
}

/// A method, or `None` for `auto`. The alias hides the `Option` from clap, which would take it to mean that the flag
/// may be absent.
type MethodOrAuto = Option<Method>;

fn methods() -> impl TypedValueParser<Value = MethodOrAuto> {
    let names = ["auto"].into_iter().chain(Method::ALL.iter().map(|method| method.name()));
    PossibleValuesParser::new(names).map(|name| name.parse().ok())
}

impl MethodArgs {
    pub(crate) fn record_in(&self, flags: &mut Flags) {
        let Self { method, verify } = self;
        flags.set("method", method);
        flags.set("verify", verify);
    }

    pub(crate) fn options(&self) -> Options {
        self.method.into_iter().fold(Options::default().verify(self.verify), Options::method)
    }
}

#[derive(Args)]
pub(crate) struct ExtraCountArgs {
    /// Count the edges of the game graph too
    #[arg(long)]
    pub(crate) edges: bool,
    /// Count the boards up to the shape's symmetries too (compute again any classes that the release f02f254 gave by the method tree without --verify)
    #[arg(long)]
    pub(crate) up_to_symmetry: bool,
}

impl ExtraCountArgs {
    pub(crate) fn record_in(&self, flags: &mut Flags) {
        let Self { edges, up_to_symmetry } = self;
        flags.set("edges", edges);
        flags.set("up-to-symmetry", up_to_symmetry);
    }

    pub(crate) fn added_to(&self, options: Options) -> Options {
        options.edges(self.edges).up_to_symmetry(self.up_to_symmetry)
    }
}

#[derive(Args)]
pub(crate) struct EndlessArgs {
    /// Take a graded shape as the start of an endless one, in which an endless path feeds each pit that has no edge in
    #[arg(long)]
    pub(crate) endless: bool,
}

#[derive(Args)]
pub(crate) struct GoalArgs {
    /// Stop at the first win, and give the fewest moves only if they are proved
    #[arg(long)]
    pub(crate) any: bool,
}

impl GoalArgs {
    pub(crate) fn goal(&self) -> Goal {
        if self.any { Goal::Any } else { Goal::Shortest }
    }
}

#[derive(Args)]
pub(crate) struct PlotArgs {
    /// Also draw a plot, as SVG, in this file
    #[arg(long, value_name = "FILE")]
    pub(crate) plot: Option<PathBuf>,
}
