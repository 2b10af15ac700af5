//! Recognises formats that we do not read by their first bytes or lines, so that the error can name the format.
//!
//! No command to convert them is suggested, since the usual ones renumber the vertices or lose the edges' directions.

use super::detect::{is_whole_number, opening, past_comments};
use super::dot;
use crate::error::{Error, Result};

/// Refuses an archive before it is taken for text.
pub(crate) fn check_not_packed(bytes: &[u8]) -> Result<()> {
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

/// The message that refuses a file. `what` is a format's name, or a description of the file.
pub(super) fn not_read(what: &str) -> String {
    format!(
        "the file seems to be {what}, which sowing does not read; \
         have the program that wrote it save the graph as GraphML or DOT"
    )
}

/// Refuses text whose first lines show that it is in a format that we do not read.
pub(super) fn check_opening(text: &str) -> Result<()> {
    let start = past_comments(text);
    let comments = &text[..text.len() - start.len()];
    let opening = opening(start).to_lowercase();
    let first_word = opening.split(|c: char| c.is_whitespace() || c == '[').next().unwrap_or_default();
    let what = if has_matrix_market_banner(comments) {
        "in Matrix Market format"
    } else if opening.starts_with('<') && opening.contains("<gexf") {
        "in GEXF"
    } else if ["*vertices", "*network", "*arcs", "*edges"].contains(&first_word) {
        "in Pajek's format"
    } else if ["graph", "creator", "version"].contains(&first_word)
        && opens_gml(&opening)
        && !dot::starts(start)
    {
        "in GML"
    } else if opening.starts_with('{') && opening.contains("\"nodes\":") {
        "in node-link JSON"
    } else if opens_dimacs(start) {
        "in DIMACS format"
    } else if opens_dl(&opening) {
        "in UCINET's DL format"
    } else if opens_listg(&opening) {
        return Err(Error::invalid(
            "the file seems to be the output of nauty's listg, which sowing does not read; \
             give sowing the graph6 file that listg was given",
        ));
    } else {
        return Ok(());
    };
    Err(Error::invalid(not_read(what)))
}

/// Whether the comments hold `%%MatrixMarket matrix coordinate …` or `… array …`, ignoring punctuation, spaces and
/// case.
fn has_matrix_market_banner(comments: &str) -> bool {
    opening(comments).lines().any(|line| {
        let letters: String = line.chars().filter(char::is_ascii_alphabetic).collect();
        let after_banner = letters.to_lowercase().strip_prefix("matrixmarketmatrix").map(String::from);
        after_banner.is_some_and(|layout| layout.starts_with("coordinate") || layout.starts_with("array"))
    })
}

/// Whether the text opens as the output of nauty's `listg` does, with `graph 1, order 3.`
fn opens_listg(opening: &str) -> bool {
    let first_line = opening.lines().next().unwrap_or_default();
    let numbers = first_line.trim_end().strip_prefix("graph ").and_then(|rest| rest.strip_suffix('.'));
    numbers
        .and_then(|numbers| numbers.split_once(", order "))
        .is_some_and(|(number, order)| is_whole_number(number) && is_whole_number(order))
}

/// Whether the text has GML's `graph [`, as opposed to Mathematica's `Graph[{`.
fn opens_gml(opening: &str) -> bool {
    let mut insides = opening.split("graph").skip(1).filter_map(|after| after.trim_start().strip_prefix('['));
    insides.any(|inside| !inside.trim_start().starts_with('{'))
}

/// Whether the text opens with a DIMACS problem line such as `p edge 4 3`, after any comment lines, which start with
/// `c`.
fn opens_dimacs(start: &str) -> bool {
    let is_remark = |line: &&str| matches!(line.split_whitespace().next(), None | Some("c"));
    let problem = start.lines().find(|line| !is_remark(line)).unwrap_or_default();
    match problem.split_whitespace().take(5).collect::<Vec<_>>()[..] {
        ["p", kind, vertices, edges] => {
            let is_known =
                ["edge", "edges", "col", "arc", "sp", "max", "min", "asn", "mat", "tw"].contains(&kind);
            is_known && is_whole_number(vertices) && is_whole_number(edges)
        }
        _ => false,
    }
}

/// Whether the text opens as UCINET's DL format does, with something like `dl n=4`.
fn opens_dl(opening: &str) -> bool {
    let mut words =
        opening.split(|c: char| c.is_whitespace() || "=,".contains(c)).filter(|word| !word.is_empty());
    words.next() == Some("dl")
        && matches!(words.next(), Some("n" | "nr" | "nc" | "nm" | "format"))
        && opening.contains("data:")
}
