//! Attributes and references in XML. No entity is ever expanded or fetched.

use std::fmt::Display;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesRef, BytesStart};

use crate::error::{Error, Result};

pub(super) fn malformed(error: impl Display) -> Error {
    Error::invalid(format!("this is not well-formed XML: {error}"))
}

fn own_entity() -> Error {
    Error::invalid("this uses an XML entity, which sowing never expands; write its text in its place")
}

pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>> {
    // Looking for repeats would take quadratic time.
    for found in element.attributes().with_checks(false) {
        let found = found.map_err(malformed)?;
        if found.key.as_ref() == name {
            let value = found.normalized_value(XmlVersion::Implicit1_0).map_err(|_| own_entity())?;
            return Ok(Some(value.into()));
        }
    }
    Ok(None)
}

pub(super) fn required(element: &BytesStart<'_>, name: &str) -> Result<String> {
    attribute(element, name)?.ok_or_else(|| Error::invalid(format!("this element needs `{name}`")))
}

/// Adds what `&#233;` or `&amp;` stands for.
pub(super) fn push_reference(text: &mut String, reference: &BytesRef<'_>) -> Result<()> {
    match reference.resolve_char_ref() {
        Ok(Some(character)) => text.push(character),
        _ => text.push_str(quick_xml::escape::resolve_xml_entity(reference).ok_or_else(own_entity)?),
    }
    Ok(())
}
