//! The ways to count one part, and the choice among them.
//!
//! Each is a file with two functions. `rank` fails if the method does not apply, and otherwise says how
//! early `auto` should try it. `build` does the work. A line in `methods!` below does the rest.

mod diagram;
mod explore;
mod formula;
mod tree;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::part::{Boards, Job};
use super::set::Kind;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::messages::quoted;

macro_rules! methods {
    ($($variant:ident in $module:ident: $summary:literal,)+) => {
        /// A way to count the boards of one independent part.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Method {
            $(#[doc = $summary] $variant,)+
        }

        impl Method {
            /// Every method.
            pub const ALL: &'static [Method] = &[$(Self::$variant),+];

            /// Its name, as `--method` takes it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($module),)+ }
            }

            fn rank(self, job: &Job) -> Result<Rank> {
                match self { $(Self::$variant => $module::rank(job),)+ }
            }

            fn build(self, job: &Job, limits: &Limits) -> Result<Arc<dyn Boards>> {
                self.rank(job)?;
                match self { $(Self::$variant => $module::build(job, limits),)+ }
            }
        }
    };
}

methods! {
    Formula in formula: "The closed formulas, for a path or a cycle with one Ruma.",
    Tree in tree: "One polynomial for each pit, for an in-tree whose Rumas are sinks.",
    Diagram in diagram: "A decision diagram built by saturation, for any acyclic shape.",
    Explore in explore: "Visiting every board, for any shape.",
}

/// How early a method is tried. Among equals, the one that is listed first comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Nothing beats it where it applies.
    Best,
    Last,
}

/// The methods that apply, the most promising first.
pub(super) fn candidates(job: &Job) -> Vec<Method> {
    let mut ranked: Vec<_> =
        Method::ALL.iter().filter_map(|&method| Some((method.rank(job).ok()?, method))).collect();
    ranked.sort_unstable();
    ranked.into_iter().map(|(_, method)| method).collect()
}

/// Tries each method until one answers. If each meets a limit of its own, the error is the first one's.
pub(super) fn first_to_answer(methods: &[Method], job: &Job, limits: &Limits) -> Result<Kind> {
    let mut first_error = None;
    for &method in methods {
        match method.build(job, limits).and_then(|boards| Kind::new(method, boards, limits)) {
            Err(error) if error.is_the_methods_own() => _ = first_error.get_or_insert(error),
            outcome => return outcome,
        }
    }
    Err(first_error.unwrap_or_else(|| Error::not_applicable("no other method applies")))
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|method| method.name().eq_ignore_ascii_case(text.trim())).ok_or_else(
            || {
                let names: Vec<&str> = Self::ALL.iter().map(|method| method.name()).collect();
                Error::invalid(format!(
                    "there is no method {}; the methods are {}",
                    quoted(text),
                    names.join(", ")
                ))
            },
        )
    }
}
