//! The grammar of a shape file, as serde visitors that fill a [`ShapeBuilder`].
//!
//! The visitors are written by hand, and not derived, so that they accept every form that people type while errors
//! still have ron's line and column.

use std::fmt;

use ron::error::SpannedResult;
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::shape::builder::{Role, ShapeBuilder};
use crate::shape::size::{Allowance, MAX_NESTING};

/// The newest version of the format.
const VERSION: u64 = 2;
pub(super) const UNQUOTED: &str = "a name needs double quotes";
const FIELDS: &[&str] =
    &["name", "description", "rumas", "pits", "edges", "rule", "version", "undirected", "positions"];

/// Parses a file. The outer error is a limit, and the inner one a mistake.
pub(super) fn parse(text: &str, allowance: &Allowance) -> crate::Result<SpannedResult<ShapeBuilder>> {
    let mut stopped = Ok(());
    let parsed = parse_while(text, |builder| {
        stopped = builder.keep_within(allowance);
        stopped.is_ok()
    });
    stopped.map(|()| parsed)
}

/// Parses a file, and calls `goes_on` before each name. If that returns false, parsing fails at that name.
pub(super) fn parse_while(
    text: &str,
    mut goes_on: impl FnMut(&ShapeBuilder) -> bool,
) -> SpannedResult<ShapeBuilder> {
    let mut reader = RonReader { builder: ShapeBuilder::default(), goes_on: &mut goes_on };
    options().from_str_seed(text, &mut reader)?;
    Ok(reader.builder)
}

/// The error for a `version` that this release cannot read, if the file has one. Every other field is ignored, since
/// a newer format may have fields that we do not know.
pub(super) fn newer_version(text: &str) -> Option<ron::error::SpannedError> {
    #[derive(Deserialize)]
    #[serde(rename = "SowingGraph")]
    struct OnlyVersion {
        #[serde(rename = "version")]
        _version: Option<Version>,
    }
    let error = options().from_str::<OnlyVersion>(text).err()?;
    matches!(error.code, ron::Error::Message(_)).then_some(error)
}

fn options() -> ron::Options {
    ron::Options::default()
        .with_default_extension(Extensions::IMPLICIT_SOME)
        .with_recursion_limit(MAX_NESTING)
}

#[derive(Deserialize)]
#[serde(try_from = "u64")]
struct Version;

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        match version {
            0 => Err("format versions start at 1".into()),
            1..=VERSION => Ok(Self),
            _ => Err(format!(
                "the file has format version {version}, which is newer than the version {VERSION} that this sowing reads; upgrade sowing"
            )),
        }
    }
}

#[derive(Deserialize, Clone, Copy)]
#[serde(field_identifier, rename_all = "lowercase")]
enum Field {
    Name,
    Description,
    Rumas,
    Pits,
    Edges,
    Rule,
    Version,
    Undirected,
    Positions,
}

struct RonReader<'r> {
    builder: ShapeBuilder,
    goes_on: &'r mut dyn FnMut(&ShapeBuilder) -> bool,
}

impl<'de> DeserializeSeed<'de> for &mut RonReader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_struct("SowingGraph", FIELDS, self)
    }
}

impl<'de> Visitor<'de> for &mut RonReader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("`SowingGraph(…)`")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let mut seen = [false; FIELDS.len()];
        while let Some(field) = map.next_key::<Field>()? {
            if std::mem::replace(&mut seen[field as usize], true) {
                return Err(de::Error::duplicate_field(FIELDS[field as usize]));
            }
            match field {
                Field::Name => self.builder.name = map.next_value()?,
                Field::Description => self.builder.description = map.next_value()?,
                Field::Rumas => {
                    map.next_value_seed(Names { reader: self, expected: Expected::List(Role::Ruma) })?
                }
                Field::Pits => {
                    map.next_value_seed(Names { reader: self, expected: Expected::List(Role::Pit) })?
                }
                Field::Edges => map.next_value_seed(Names { reader: self, expected: Expected::Edges })?,
                Field::Rule => {
                    self.builder.rule = map.next_value::<Option<RuleName>>()?.unwrap_or_default().0
                }
                Field::Undirected => {
                    self.builder.is_undirected = map.next_value::<Option<bool>>()?.unwrap_or_default()
                }
                Field::Positions => {
                    map.next_value_seed(Names { reader: self, expected: Expected::Positions })?
                }
                Field::Version => _ = map.next_value::<Option<Version>>()?,
            }
        }
        if seen[Field::Edges as usize] { Ok(()) } else { Err(de::Error::missing_field("edges")) }
    }
}

/// A rule in any case, bare or in quotes.
#[derive(Deserialize, Default)]
#[serde(try_from = "Box<RawValue>")]
struct RuleName(crate::shape::Rule);

impl TryFrom<Box<RawValue>> for RuleName {
    type Error = crate::Error;

    fn try_from(raw: Box<RawValue>) -> crate::Result<Self> {
        raw.trim().get_ron().trim_matches(['"', '\'']).parse().map(Self)
    }
}

/// What kind of value the grammar expects next.
#[derive(Clone, Copy)]
enum Expected {
    /// `rumas` or `pits`: a list of names, or one name.
    List(Role),
    Edges,
    Chain,
    Positions,
    Name(Role),
}

/// Reads a value that is made of names.
struct Names<'a, 'r> {
    reader: &'a mut RonReader<'r>,
    expected: Expected,
}

impl<'de> DeserializeSeed<'de> for Names<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Names<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.expected {
            Expected::List(_) => r#"a list of names like ["a", "b"]"#,
            Expected::Edges => r#"a list of edges like [("a", "R"), ("b", "a")]"#,
            Expected::Chain => r#"an edge like ("a", "R")"#,
            Expected::Positions => r#"positions like {"R": (0, 0), "a": (1, 0.5)}"#,
            Expected::Name(_) => "a name in double quotes, or a whole number",
        })
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<(), E> {
        let (Expected::List(role) | Expected::Name(role)) = self.expected else {
            return Err(E::invalid_type(de::Unexpected::Str(name), &self));
        };
        let builder = &mut self.reader.builder;
        if !(self.reader.goes_on)(builder) {
            return Err(E::custom("stopped"));
        }
        builder.declares_pits |= role == Role::Pit;
        builder.mention(role, name);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, name: u64) -> Result<(), E> {
        self.visit_str(&name.to_string())
    }

    fn visit_i64<E: de::Error>(self, name: i64) -> Result<(), E> {
        self.visit_str(&name.to_string())
    }

    /// ron reads a bare word as a unit.
    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        Err(E::custom(UNQUOTED))
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        match self.expected {
            Expected::List(_) | Expected::Positions => Ok(()),
            _ => Err(E::invalid_type(de::Unexpected::Other("None"), &self)),
        }
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if !matches!(self.expected, Expected::Positions) {
            return Err(de::Error::invalid_type(de::Unexpected::Map, &self));
        }
        while entries
            .next_key_seed(Names { reader: self.reader, expected: Expected::Name(Role::Positioned) })?
            .is_some()
        {
            self.reader.builder.positions.push(entries.next_value()?);
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let (first, rest) = match self.expected {
            Expected::List(role) => {
                self.reader.builder.declares_pits |= role == Role::Pit;
                (Expected::Name(role), Expected::Name(role))
            }
            Expected::Edges => (Expected::Chain, Expected::Chain),
            Expected::Chain => (Expected::Name(Role::ChainStart), Expected::Name(Role::ChainLink)),
            Expected::Name(_) | Expected::Positions => {
                return Err(de::Error::invalid_type(de::Unexpected::Other("a list"), &self));
            }
        };
        let mut count = 0;
        while items
            .next_element_seed(Names {
                reader: self.reader,
                expected: if count == 0 { first } else { rest },
            })?
            .is_some()
        {
            count += 1;
        }
        if matches!(self.expected, Expected::Chain) && count < 2 {
            return Err(de::Error::custom("an edge needs at least two names"));
        }
        Ok(())
    }
}
