//! Numbered terms, streamed as text, CSV, JSON or an OEIS b-file.

use std::io::Write;

use serde::Serialize;
use serde_json::Value;
use sowing::Limits;

use super::{Decimal, Format, JsonObject, Output};
use crate::failure::Outcome;

pub(crate) struct Sequence<'a> {
    /// The fields that come before the terms in JSON.
    pub(crate) head: Value,
    /// The key of the terms in JSON.
    pub(crate) key: &'a str,
    /// The header in CSV.
    pub(crate) columns: [&'a str; 2],
    pub(crate) first_index: u64,
    pub(crate) limits: &'a Limits,
}

impl Sequence<'_> {
    /// Writes terms that can pass 2^53.
    pub(crate) fn write<Term: std::fmt::Display>(
        &self,
        out: Output,
        format: Format,
        terms: impl Iterator<Item = sowing::Result<Term>>,
    ) -> Outcome {
        self.write_as(out, format, terms, Decimal)
    }

    pub(crate) fn write_as<Term: std::fmt::Display, Json: Serialize>(
        &self,
        mut out: Output,
        format: Format,
        terms: impl Iterator<Item = sowing::Result<Term>>,
        as_json: impl Fn(Term) -> Json,
    ) -> Outcome {
        let mut terms = terms.zip(0u64..).map(|(term, written)| -> Outcome<(u64, Term)> {
            self.limits.check(0, || format!("wrote {written} terms"))?;
            Ok((self.first_index + written, term?))
        });
        match format {
            Format::Json => {
                let mut object = JsonObject::new(out, &self.head)?;
                object.list(self.key, terms.map(|entry| Ok(as_json(entry?.1))))?;
                return object.finish(&Value::Null);
            }
            Format::Csv => writeln!(out, "{}", self.columns.join(","))?,
            _ => {}
        }
        terms.try_for_each(|entry| -> Outcome {
            let (index, term) = entry?;
            Ok(match format {
                Format::Csv => writeln!(out, "{index},{term}"),
                Format::Bfile => writeln!(out, "{index} {term}"),
                _ => writeln!(out, "{term}"),
            }?)
        })?;
        out.finish()
    }
}
