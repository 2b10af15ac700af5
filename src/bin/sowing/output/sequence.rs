//! Numbered terms, streamed as text, CSV, JSON or an OEIS b-file.

use std::io::Write;

use serde::Serialize;
use serde_json::Value;

use super::{Format, Output, write_json_list};
use crate::context::Context;
use crate::failure::Outcome;

const MOST_OEIS_DIGITS: usize = 1000;

/// Writes the lines of a b-file.
#[derive(Default)]
pub(crate) struct BFile {
    has_noted: bool,
}

impl BFile {
    pub(crate) fn write(
        &mut self,
        out: &mut Output,
        index: u64,
        term: impl std::fmt::Display,
        context: &Context,
    ) -> Outcome {
        let term = term.to_string();
        if term.len() > MOST_OEIS_DIGITS && !std::mem::replace(&mut self.has_noted, true) {
            context.tell(
                "note",
                &format!(
                    "term {index} has {} digits, and the OEIS asks for no more than about 1,000 in a b-file",
                    term.len()
                ),
            );
        }
        Ok(writeln!(out, "{index} {term}")?)
    }
}

pub(crate) struct SequenceWriter<'a> {
    /// The fields that come before the terms in JSON.
    pub(crate) head: Value,
    /// The key of the terms in JSON.
    pub(crate) key: &'a str,
    /// The header in CSV.
    pub(crate) columns: [&'a str; 2],
    pub(crate) first_index: u64,
    pub(crate) context: &'a Context,
}

impl SequenceWriter<'_> {
    /// Writes terms that can pass 2^53.
    pub(crate) fn write<Term: std::fmt::Display>(
        &self,
        out: Output,
        format: Format,
        terms: impl Iterator<Item = sowing::Result<Term>>,
    ) -> Outcome {
        self.write_as(out, format, terms, |term| term.to_string())
    }

    pub(crate) fn write_as<Term: std::fmt::Display, Json: Serialize>(
        &self,
        mut out: Output,
        format: Format,
        terms: impl Iterator<Item = sowing::Result<Term>>,
        as_json: impl Fn(Term) -> Json,
    ) -> Outcome {
        let mut terms = terms.zip(0u64..).map(|(term, written)| -> Outcome<(u64, Term)> {
            self.context.limits.check(0, || format!("wrote {written} terms"))?;
            Ok((self.first_index + written, term?))
        });
        match format {
            Format::Json => {
                return write_json_list(out, &self.head, self.key, terms.map(|entry| Ok(as_json(entry?.1))));
            }
            Format::Csv => writeln!(out, "{}", self.columns.join(","))?,
            _ => {}
        }
        let mut bfile = BFile::default();
        terms.try_for_each(|entry| -> Outcome {
            let (index, term) = entry?;
            Ok(match format {
                Format::Csv => writeln!(out, "{index},{term}"),
                Format::Bfile => return bfile.write(&mut out, index, term, self.context),
                _ => writeln!(out, "{term}"),
            }?)
        })?;
        out.finish()
    }
}
