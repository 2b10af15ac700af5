//! What the attributes of a vertex mean, wherever they come from.

use crate::error::{Error, Result};
use crate::messages::{first_few, quoted};

/// The attributes that our own exports write, and that the readers look for.
pub(crate) const RUMA: &str = "ruma";
pub(crate) const NAME: &str = "sowing_name";

#[derive(Debug, Clone, Default)]
pub(super) struct Attributes {
    pub(super) is_ruma: bool,
    /// The name to use, where the file's own is only an id.
    pub(super) name: Option<String>,
    /// The label that a picture shows. A user may choose a Ruma by its label.
    pub(super) label: Option<String>,
    /// `x` and `y` are NaN if they were given but could not be read.
    pub(super) x: Option<f64>,
    pub(super) y: Option<f64>,
}

impl Attributes {
    /// Sets one attribute. A key that means nothing to a shape is ignored.
    pub(super) fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            NAME => self.name = Some(unescape(value)),
            RUMA => self.is_ruma = is_true(key, value)?,
            "label" => self.label = Some(value.into()),
            "x" => self.x = Some(coordinate(value)),
            "y" => self.y = Some(coordinate(value)),
            "pos" => self.set_position(value),
            _ => {}
        }
        Ok(())
    }

    /// Takes Graphviz's `1,2` and `1,2!`, and Python's `(1, 2)` and `[1. 2.]`. A third number is left out.
    fn set_position(&mut self, value: &str) {
        let inside = value.trim().trim_start_matches(['(', '[']).trim_end_matches(['!', ')', ']']);
        let mut numbers = inside.split([',', ' ']).filter(|number| !number.is_empty()).map(coordinate);
        self.x = numbers.next();
        self.y = self.x.map(|_| numbers.next().unwrap_or(f64::NAN));
    }

    pub(super) fn position(&self) -> Option<(f64, f64)> {
        self.x.zip(self.y).filter(|(x, y)| x.is_finite() && y.is_finite())
    }

    pub(super) fn has_unusable_position(&self) -> bool {
        self.x.is_some() && self.y.is_some() && self.position().is_none()
    }
}

fn coordinate(text: &str) -> f64 {
    text.trim().parse().unwrap_or(f64::NAN)
}

/// Reads a Boolean in any of the spellings that other programs write.
pub(super) fn is_true(key: &str, value: &str) -> Result<bool> {
    match value.trim().to_lowercase().as_str() {
        "true" | "yes" | "1" | "1.0" => Ok(true),
        "false" | "no" | "0" | "0.0" | "" => Ok(false),
        _ => Err(Error::invalid(format!("`{key}` is {}, where true or false is needed", quoted(value)))),
    }
}

/// Decodes the percent escapes that our exports use, so that any name survives being written and read back.
pub(super) fn unescape(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into()
}

/// The first few attributes that a reader ignored, for the note on how the file was read.
#[derive(Default)]
pub(super) struct UnusedKeys(Vec<String>);

impl UnusedKeys {
    const MOST_KEPT: usize = 9;

    pub(super) fn add(&mut self, key: &str) {
        if self.0.len() < Self::MOST_KEPT && !self.0.iter().any(|known| known == key) {
            self.0.push(key.into());
        }
    }

    pub(super) fn description(&self) -> Option<String> {
        let keys = first_few(self.0.iter().map(String::as_str));
        match self.0.len() {
            0 => None,
            1 => Some(format!("the attribute {keys}")),
            _ => Some(format!("the attributes {keys}")),
        }
    }
}
