//! Graphs in other programs' formats.
//!
//! Each reader gives a [`MarkedGraph`], which becomes a shape once its Rumas are chosen.

mod arrows;
mod attributes;
mod detect;
mod dot;
mod foreign;
mod graph;
mod graph6;
mod graph_list;
mod graphml;
mod lookalikes;
mod reading;
mod rumas;
mod settings;
mod table;

pub(crate) use self::attributes::{NAME, RUMA};
pub(crate) use self::detect::is_meant_as_ron;
pub(super) use self::foreign::check_not_packed;
pub use self::graph::MarkedGraph;
pub(crate) use self::graph6::is_line;
pub(super) use self::graph6::read_line;
pub(super) use self::reading::Origin;
pub use self::reading::Reading;
pub use self::rumas::RumaChoice;
pub(super) use self::settings::Settings;
pub use self::settings::{Columns, Delimiter, FileFormat};
use super::size::{Allowance, MAX_NESTING};
use crate::error::{Error, Result};

/// Every graph in some text that is not RON.
pub(super) fn read(text: &str, settings: &Settings, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    if settings.format.is_none() {
        foreign::check_opening(text)?;
    }
    match settings.format.or_else(|| detect::format_of(text)) {
        Some(FileFormat::Graphml) => graphml::read(text, allowance),
        Some(FileFormat::Dot) => dot::read(text, allowance),
        Some(FileFormat::Graph6) => graph6::read(text, allowance),
        _ => table::read(text, settings, allowance),
    }
}

fn too_deep() -> Error {
    Error::too_large(format!("a graph file may nest up to {MAX_NESTING} deep"))
}
