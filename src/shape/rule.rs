//! The three readings of the paper's word "path".

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::messages::quoted;

/// When a walk may come back to a vertex. The starting pit counts as visited.
///
/// On an acyclic shape the rules agree.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// A walk may return to a vertex only if the loop that it closes holds both a pit and a Ruma. This is the
    /// paper's game. It allows `a → R → a → R`, and forbids `a → b → a → R`.
    #[default]
    Laps,
    /// A walk may always return to a vertex.
    Walks,
    /// A walk may never return to a vertex.
    Paths,
}

impl Rule {
    /// Every rule.
    pub const ALL: &'static [Rule] = &[Rule::Laps, Rule::Walks, Rule::Paths];

    /// Whether, after a step between vertices of these kinds, a walk may return to any vertex that it visited before
    /// the step.
    ///
    /// A loop holds both a pit and a Ruma exactly when it has a step from one kind to the other.
    /// The test is symmetric, so it serves a walk followed backwards too.
    pub(crate) fn forgets(self, from_ruma: bool, to_ruma: bool) -> bool {
        match self {
            Rule::Laps => from_ruma != to_ruma,
            Rule::Walks => true,
            Rule::Paths => false,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Rule::Laps => "Laps",
            Rule::Walks => "Walks",
            Rule::Paths => "Paths",
        })
    }
}

impl FromStr for Rule {
    type Err = Error;

    /// Reads a rule's name in any case.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if no rule has that name.
    fn from_str(text: &str) -> Result<Self, Error> {
        let named = |rule: &Rule| rule.to_string().eq_ignore_ascii_case(text.trim());
        Rule::ALL.iter().copied().find(named).ok_or_else(|| {
            Error::invalid(format!("there is no rule {}; the rules are Laps, Walks and Paths", quoted(text)))
        })
    }
}
