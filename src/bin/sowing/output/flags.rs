//! The flags of a survey, as the first line of its journal records them, today and in earlier releases.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde_json::{Value, json};

/// The first lines that earlier releases wrote, with the name of a flag in angle brackets where its value stood.
const LINE_OF_DB4FC8C: &str = "0.1.0 (<format>, <shapes>, \
    LoadingArgs { rule: <rule>, undirected: <undirected>, ruma: <ruma>, header: <header> }, \
    ScopeArgs { max_stones: <max-stones>, known: <where> }, MethodArgs { method: <method>, verify: <verify> }, \
    <shard>, (<timeout>, <max-memory>))";
const LINE_OF_F02F254: &str = "0.1.0 (<format>, <shapes>, \
    LoadingArgs { rule: <rule>, undirected: <undirected>, ruma: <ruma>, from: <from>, columns: <columns>, \
    header: <header>, delimiter: <delimiter>, comments: <comments> }, \
    ScopeArgs { max_stones: <max-stones>, known: <where> }, MethodArgs { method: <method>, verify: <verify> }, \
    <shard>, (<timeout>, <max-memory>))";
/// f02f254 added this only if one of the two was given.
const ENDING_OF_F02F254: &str = " ExtraCountArgs { edges: <edges>, up_to_symmetry: <up-to-symmetry> }";

/// The values of a flag that was not given.
const NOT_GIVEN: [&str; 3] = ["None", "false", "[]"];

/// Each flag that affects the rows, with its value as `Debug` prints it. That form must not change, and the stopped
/// surveys in `tests/files` check it.
#[derive(Default)]
pub(crate) struct Flags(BTreeMap<&'static str, String>);

impl Flags {
    pub(crate) fn set(&mut self, flag: &'static str, value: impl Debug) {
        self.0.insert(flag, format!("{value:?}"));
    }

    /// The journal's first line. It has only the flags that were given, so that a release with more flags still
    /// writes the same line.
    pub(super) fn first_line(&self) -> String {
        json!({ "journal": 2, "flags": BTreeMap::from_iter(self.given()) }).to_string() + "\n"
    }

    /// Whether an earlier release would have started its journal with this line, for these flags.
    pub(super) fn match_an_older_line(&self, first_line: &str) -> bool {
        let with_ending = [LINE_OF_F02F254, ENDING_OF_F02F254].concat();
        let templates = [LINE_OF_DB4FC8C, LINE_OF_F02F254, &with_ending];
        templates.iter().any(|template| self.filled_in(template).is_some_and(|line| line == first_line))
    }

    fn given(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = self.0.iter().map(|(flag, value)| (*flag, value.as_str()));
        all.filter(|(_, value)| !NOT_GIVEN.contains(value))
    }

    /// The template with each flag's value filled in, or `None` if a flag was given that the template's release did
    /// not have.
    fn filled_in(&self, template: &str) -> Option<String> {
        if !self.given().all(|(flag, _)| template.contains(&format!("<{flag}>"))) {
            return None;
        }
        let mut line = String::new();
        for (position, piece) in template.split(['<', '>']).enumerate() {
            let is_a_flag = position % 2 == 1;
            line += if is_a_flag { self.0.get(piece)? } else { piece };
        }
        Some(Value::from(line).to_string() + "\n")
    }
}
