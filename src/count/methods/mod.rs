//! The ways to count one part. `choice` chooses among them.
//!
//! Each method is a module with two functions. `cost` fails if the method does not apply, and otherwise estimates its
//! work if it can. `build` does the work. A line in the `methods!` macro below adds the module to [`Method`].

mod blocks;
mod choice;
mod diagram;
mod explore;
mod flows;
mod formula;
mod layers;
mod tree;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Serialize, Serializer};

pub(super) use self::choice::by_any;
pub(super) use self::flows::Mirror;
pub(super) use self::tree::SymmetricTree;
use super::part::{PartBoards, Question};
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

            fn cost(self, question: &Question) -> Result<Cost> {
                match self { $(Self::$variant => $module::cost(question),)+ }
            }

            fn build(self, question: &Question, limits: &Limits) -> Result<Arc<dyn PartBoards>> {
                match self { $(Self::$variant => $module::build(question, limits),)+ }
            }
        }
    };
}

methods! {
    Formula in formula: "The closed formulas, for a path or a cycle with one Ruma.",
    Tree in tree: "One polynomial for each pit, for an in-tree whose Rumas are sinks.",
    Diagram in diagram: "A decision diagram built by saturation, for any acyclic shape.",
    Explore in explore: "Visiting every board, for any shape.",
    Layers in layers: "A decision diagram for each total, for any shape.",
    Blocks in blocks: "A bit for each board that the pits could hold, for a finite game.",
    Flows in flows: "A count of least flows, for the numbers alone on a planar shape.",
}

impl Method {
    /// Counts a part. The caller must have checked with `cost` that the method applies.
    fn count(self, question: &Question, limits: &Limits) -> Result<CountedPart> {
        CountedPart::new(self, question, self.build(question, limits)?, limits)
    }

    /// Whether the two share neither a search nor a store, so that one fault is unlikely to mislead both.
    fn is_independent_of(self, other: Self) -> bool {
        let is_diagram = |method| matches!(method, Self::Diagram | Self::Layers);
        self != other && !(is_diagram(self) && is_diagram(other))
    }
}

/// The boards of one part, and the method that found them.
#[derive(Clone)]
pub(super) struct CountedPart {
    pub(super) method: Method,
    pub(super) question: Question,
    pub(super) boards: Arc<dyn PartBoards>,
    pub(super) count: BigUint,
    pub(super) most_stones: Option<BigUint>,
}

impl CountedPart {
    pub(super) fn new(
        method: Method,
        question: &Question,
        boards: Arc<dyn PartBoards>,
        limits: &Limits,
    ) -> Result<Self> {
        Ok(Self {
            method,
            question: question.clone(),
            count: boards.count(limits)?,
            most_stones: boards.most_stones(),
            boards,
        })
    }
}

/// A method's estimate of its own work on a question.
enum Cost {
    /// This much work, as a [`Meter`](crate::Meter) counts it.
    About(u64),
    Unknown,
}

/// Counts a part by the method that the user named.
pub(super) fn by_method(method: Method, question: &Question, limits: &Limits) -> Result<CountedPart> {
    method.cost(question)?;
    method.count(question, limits)
}

/// Counts by [`Method::Flows`] under the mirrored rule, which the first count did not use.
pub(super) fn by_mirrored_flows(question: &Question, mirror: Mirror, limits: &Limits) -> Result<CountedPart> {
    CountedPart::new(Method::Flows, question, flows::build_mirrored(question, mirror, limits)?, limits)
}

/// Joins the names with `+`, as in `formula+tree` for a shape whose parts were counted by different methods.
pub(crate) fn method_names(methods: &[Method]) -> String {
    methods.iter().map(|method| method.name()).collect::<Vec<_>>().join("+")
}

impl Serialize for Method {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    /// Reads a method's name, in either case.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if no method has that name.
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
