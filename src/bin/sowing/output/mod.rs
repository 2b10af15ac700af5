//! Where results go, and the forms that they take.

mod claims;
mod destination;
mod flags;
mod journal;
mod json;
mod links;
mod opening;
mod sequence;
mod table;

use std::fmt;

use clap::ValueEnum;

pub(crate) use claims::Claims;
pub(crate) use destination::Output;
pub(crate) use flags::Flags;
pub(crate) use journal::{Journal, Record, cannot_resume};
pub(crate) use json::{JsonObject, fields, write_json, write_json_list};
pub(crate) use sequence::{BFile, SequenceWriter};
pub(crate) use table::{Table, write_facts};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[value(alias = "table", alias = "txt")]
    Text,
    Json,
    #[value(alias = "ndjson")]
    Jsonl,
    Csv,
    #[value(alias = "b-file")]
    Bfile,
    Svg,
    #[value(alias = "gv")]
    Dot,
    Graphml,
    #[value(alias = "htm")]
    Html,
    Ron,
    #[value(alias = "tex")]
    Tikz,
}

impl Format {
    pub(crate) const ANSWER: &[Self] = &[Self::Text, Self::Json];
    pub(crate) const TABLE: &[Self] = &[Self::Text, Self::Json, Self::Csv];
    pub(crate) const SEQUENCE: &[Self] = &[Self::Text, Self::Json, Self::Csv, Self::Bfile];

    /// Whether a file's extension asks for some format, ours or not. `.txt` and `.out` do not.
    pub(crate) fn is_meant_by(extension: &str) -> bool {
        const FOREIGN: [&str; 10] = ["png", "jpg", "jpeg", "gif", "pdf", "eps", "xls", "xlsx", "gz", "zip"];
        FOREIGN.contains(&extension)
            || Self::from_str(extension, true).is_ok_and(|format| format != Self::Text)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}

/// A count with its noun in the singular or the plural, as in `1 move` and `2 moves`.
pub(crate) fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A list for people, cut short if it is very long.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = impl fmt::Display>, separator: &str) -> String {
    const SHOWN: usize = 200;
    let rest = items
        .len()
        .checked_sub(SHOWN + 1)
        .map(|more| format!("… {} more, which --format json shows", more + 1));
    items.take(SHOWN).map(|item| item.to_string()).chain(rest).collect::<Vec<_>>().join(separator)
}
