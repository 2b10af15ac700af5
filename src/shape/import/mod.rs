//! Graphs in other programs' formats, which are told apart by their content.

mod dot;
mod dot_tokens;
mod edge_list;
mod graph;
mod graph6;
mod graphml;

pub(crate) use self::graph::Graph;
pub use self::graph::RumaChoice;
pub(crate) use self::graph6::is_line;
pub(super) use self::graph6::read_line;
use super::size::Allowance;
use crate::error::{Error, Result};

const MAX_NESTING: usize = super::syntax::MAX_NESTING;
/// The attributes that our own exports write, and that these readers look for.
pub(crate) const RUMA: &str = "ruma";
pub(crate) const NAME: &str = "sowing_name";

/// What a reader needs to know besides the text.
pub(super) struct Settings {
    pub(super) allowance: Allowance,
    /// Whether a list of edges starts with a header, if the user has said.
    pub(super) has_header: Option<bool>,
    pub(super) is_undirected: bool,
}

/// Refuses an archive before it is taken for text.
pub(super) fn check_not_packed(bytes: &[u8]) -> Result<()> {
    let (format, fix) = match bytes {
        [0x1F, 0x8B, ..] => ("compressed with gzip", "pipe it in: gunzip -c FILE | sowing COMMAND -"),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => {
            ("compressed with xz", "pipe it in: xz -dc FILE | sowing COMMAND -")
        }
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..] => {
            ("compressed with bzip2", "pipe it in: bzcat FILE | sowing COMMAND -")
        }
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            ("a spreadsheet or a zip archive", "save it as CSV, or unpack it")
        }
        _ => return Ok(()),
    };
    Err(Error::invalid(format!("the file is {format}, which sowing does not read; {fix}")))
}

/// The text from its first word on, past comments in the style of any format.
fn past_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'#' | b'%', ..] | [b'/', b'/', ..] => "\n",
            [b'/', b'*', ..] => "*/",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

/// Whether text is meant as RON, even if it has a mistake. JSON counts, since RON's messages name it.
pub(crate) fn is_meant_as_ron(text: &str) -> bool {
    let start = past_comments(text);
    let in_bracket =
        start.trim_start_matches(char::is_alphabetic).trim_start().strip_prefix('(').map(past_comments);
    let after_field =
        in_bracket.map(|field| field.trim_start_matches(|c: char| c.is_alphabetic() || "\"_#".contains(c)));
    start.is_empty()
        || start.starts_with("SowingGraph")
        || (start.starts_with(['{', '[']) && !is_line(start.lines().next().unwrap_or_default()))
        || after_field.map(past_comments).is_some_and(|rest| rest.is_empty() || rest.starts_with([':', '=']))
}

/// Every graph in some text that is not RON.
pub(super) fn read(text: &str, settings: &Settings) -> Result<Vec<Graph>> {
    let start = past_comments(text);
    let first_line = start.lines().next().unwrap_or_default();
    if let Some((format, reader)) = foreign_format(text, start) {
        return Err(Error::invalid(format!(
            "the file is in {format}, which sowing does not read; convert it with \
             python3 -c 'import networkx as nx; nx.write_graphml(nx.{reader}, \"graph.graphml\")'"
        )));
    }
    if start.starts_with('<') {
        graphml::read(text, settings)
    } else if dot::starts(start) {
        dot::read(text, settings)
    } else if is_line(first_line) {
        graph6::read(text, &settings.allowance)
    } else {
        edge_list::read(text, settings).map(|graph| vec![graph])
    }
}

/// A format's name, and how networkx reads it.
fn foreign_format(text: &str, start: &str) -> Option<(&'static str, &'static str)> {
    let opening = start.chars().take(2000).collect::<String>().to_lowercase();
    let words: Vec<&str> = opening
        .split(|c: char| c.is_whitespace() || c == '[')
        .filter(|word| !word.is_empty())
        .take(2)
        .collect();
    let opens_gml =
        opening.match_indices("graph").any(|(at, _)| opening[at + 5..].trim_start().starts_with('['));
    Some(match words[..] {
        _ if text.starts_with("%%MatrixMarket") => {
            ("Matrix Market format", "DiGraph(__import__(\"scipy.io\").io.mmread(\"FILE\"))")
        }
        _ if opening.starts_with('<') && opening.contains("<gexf") => ("GEXF", "read_gexf(\"FILE\")"),
        ["*vertices" | "*network" | "*arcs" | "*edges", ..] => ("Pajek's format", "read_pajek(\"FILE\")"),
        ["graph" | "creator" | "version", ..] if opens_gml && !dot::starts(start) => {
            ("GML", "read_gml(\"FILE\", label=\"id\")")
        }
        _ => return None,
    })
}

fn too_deep() -> Error {
    Error::too_large(format!("a graph file may nest up to {MAX_NESTING} deep"))
}
