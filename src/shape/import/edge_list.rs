//! Lists of edges: networkx's, and CSV or TSV with or without a header.

use super::{Graph, Settings};
use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::shape::diagnose::located;

const HEADERS: [[&str; 2]; 10] = [
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["tail", "head"],
    ["start", "end"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["nodea", "nodeb"],
];
/// A title may stand above a header, but not far above.
const MOST_TITLE_ROWS: usize = 8;

/// Where a row starts in the text, and its cells up to the last that is not empty.
type Row = (usize, Vec<String>);

pub(super) fn read(text: &str, settings: &Settings) -> Result<Graph> {
    let mistake = |at: usize, cause: &str, help: &str| located(text, at, cause.into(), Some(help.into()));
    let (delimiter, mut graph) = (delimiter(text), Graph::default());
    let mut rows = rows(text, delimiter);
    let opening: Vec<Row> = rows.by_ref().take(MOST_TITLE_ROWS).collect();
    let titles = opening.iter().take_while(|(_, cells)| cells.len() == 1).count();
    let known = opening
        .get(titles)
        .and_then(|(_, cells)| named_columns(cells))
        .filter(|_| settings.has_header != Some(false));
    let has_header = settings.has_header.unwrap_or(known.is_some());
    let header = opening.get(titles).filter(|_| has_header).cloned();
    let [from, to] = known.unwrap_or([0, 1]);
    let kind = header
        .as_ref()
        .and_then(|(_, cells)| cells.iter().position(|cell| cell.eq_ignore_ascii_case("type")));
    if known.is_none() && is_matrix(&opening) {
        return Err(mistake(
            0,
            "this looks like an adjacency matrix",
            "sowing reads a row for each edge, as networkx's write_edgelist gives",
        ));
    }

    let mut first_row = None;
    for (at, cells) in opening.iter().cloned().chain(rows).skip(if has_header { titles + 1 } else { 0 }) {
        let (Some(source), Some(target)) =
            [from, to].map(|column| cells.get(column).filter(|cell| !cell.is_empty())).into()
        else {
            return Err(mistake(
                at,
                "this row has no two names",
                "as a list of edges, each row needs the two ends of one; RON, DOT, GraphML and graph6 are read too",
            ));
        };
        if [source, target]
            .iter()
            .any(|name| name.matches('(').count() != name.matches(')').count() || name.contains('\n'))
        {
            return Err(mistake(
                at,
                "a name in this row has a bracket or a quote that is not closed",
                "put the name in double quotes",
            ));
        }
        if ["->", "-->", "--", "→", "<-"].contains(&target.as_str()) {
            return Err(mistake(
                at,
                "a list of edges has no arrows",
                "leave them out, or make it DOT with `digraph { … }` round it",
            ));
        }
        if !has_header && let Some(third) = cells.get(2).filter(|cell| !cell.starts_with('{')) {
            let is_ragged = cells.len() != opening[0].1.len()
                || opening.iter().any(|(_, other)| other.len() != cells.len());
            if is_ragged || third.replace(',', ".").parse::<f64>().is_err() {
                return Err(mistake(
                    at,
                    "this row has more than two names, as in an adjacency list",
                    "give each edge a row, or add a header like source,target",
                ));
            }
            graph.note("the first two columns are read as an edge, and the rest are ignored");
        }
        let runs_both_ways =
            kind.and_then(|kind| cells.get(kind)).is_some_and(|kind| kind.eq_ignore_ascii_case("undirected"));
        let (source, target) =
            (graph.vertex(source, &settings.allowance)?, graph.vertex(target, &settings.allowance)?);
        graph.edge(source, target, runs_both_ways, &settings.allowance)?;
        first_row.get_or_insert(at);
    }

    // A spreadsheet or pandas may turn just one column into decimals.
    let twin = |name: &String| {
        let plain = name.contains(['.', 'E', 'e']).then(|| name.parse::<f64>().ok())??.to_string();
        (plain != *name && graph.vertices.contains_key(&plain)).then(|| [quoted(name), quoted(&plain)])
    };
    if let Some([name, plain]) = graph.vertices.keys().find_map(twin) {
        graph.note(format!("{name} and {plain} are the same number, but are read as two vertices"));
    }

    if settings.has_header.is_none() {
        let doubt = match (&header, &graph.edges[..]) {
            (Some((at, cells)), _)
                if [from, to].iter().any(|&column| graph.vertices.contains_key(&cells[column])) =>
            {
                Some(*at)
            }
            (None, [first, others @ ..])
                if !others.is_empty() && others.iter().all(|other| other.0.min(other.1) > first.1) =>
            {
                first_row
            }
            _ => None,
        };
        if let Some(at) = doubt {
            return Err(mistake(
                at,
                "this row may be a header or an edge",
                "say which with --header yes or --header no",
            ));
        }
    }
    if let Some((_, title)) = opening.first().filter(|_| has_header && titles > 0) {
        graph.note(format!("{} is read as a title", quoted(&title[0])));
    }
    if graph.edges.is_empty() {
        return Err(Error::invalid("the file has no edges"));
    }
    graph.is_undirected = kind.is_some();
    let says_direction =
        kind.is_some() || header.is_some_and(|(_, cells)| cells[from].eq_ignore_ascii_case("from"));
    if !says_direction && !settings.is_undirected {
        graph.note("a list of edges does not say which way they run, so each runs from its first name to its second; --undirected makes them run both ways");
    }
    Ok(graph)
}

/// The columns of the two ends, if this is a header that we know.
fn named_columns(cells: &[String]) -> Option<[usize; 2]> {
    let cells: Vec<String> =
        cells.iter().map(|cell| cell.to_lowercase().replace([' ', '_', '-'], "")).collect();
    let column = |name: &str| cells.iter().position(|cell| cell == name);
    HEADERS.iter().find_map(|[from, to]| Some([column(from)?, column(to)?]))
}

/// Whether the last of the first rows is three or more zeros and ones, after at most a label.
fn is_matrix(opening: &[Row]) -> bool {
    let is_bit = |cell: &String| matches!(cell.parse::<f64>(), Ok(0.0 | 1.0));
    opening.len() >= 3
        && opening[1..].iter().all(|(_, cells)| {
            cells.len() >= 3 && cells[1..].iter().all(is_bit) && (cells.len() > 3 || is_bit(&cells[0]))
        })
}

fn is_comment(line: &str) -> bool {
    ["#", "%", "//", "sep="].iter().any(|mark| line.trim_start().starts_with(mark))
}

/// The first of tab, semicolon and comma that stands outside brackets and quotes. `None` for spaces.
fn delimiter(text: &str) -> Option<u8> {
    let lines =
        text.lines().filter(|line| !is_comment(line) && !line.trim().is_empty()).take(MOST_TITLE_ROWS);
    let last = lines.last()?.trim();
    b"\t;,"
        .iter()
        .copied()
        .find(|&delimiter| split_outside_brackets(last, |c| c == char::from(delimiter)).len() > 1)
}

fn rows(text: &str, delimiter: Option<u8>) -> impl Iterator<Item = Row> {
    let lines = text
        .split_inclusive('\n')
        .scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)));
    lines.filter(|(_, line)| !is_comment(line)).filter_map(move |(at, line)| {
        let mut cells = match delimiter {
            Some(delimiter) => split_outside_brackets(line, |c| c == char::from(delimiter)),
            None => split_outside_brackets(line, char::is_whitespace)
                .into_iter()
                .filter(|cell| !cell.is_empty())
                .take_while(|cell| !cell.starts_with('#'))
                .collect(),
        };
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        Some((at, cells))
    })
}

/// Splits a line as CSV does, except that networkx's `(0, 1)` and `{'weight': 2}` stay whole without quotes.
///
/// A quote that is never closed leaves the new line in its cell.
fn split_outside_brackets(line: &str, is_delimiter: impl Fn(char) -> bool) -> Vec<String> {
    let (mut cells, mut cell, mut depth, mut is_quoted) = (Vec::new(), String::new(), 0usize, false);
    let mut characters = line.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '"' if is_quoted && characters.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' if is_quoted || cell.is_empty() => is_quoted = !is_quoted,
            _ if !is_quoted && depth == 0 && is_delimiter(c) => {
                cells.push(std::mem::take(&mut cell).trim().to_owned())
            }
            _ if !is_quoted && cell.is_empty() && c.is_whitespace() => {}
            _ => {
                depth = (depth + usize::from(!is_quoted && "({".contains(c)))
                    .saturating_sub(usize::from(!is_quoted && ")}".contains(c)));
                cell.push(c);
            }
        }
    }
    cells.push(if is_quoted { cell + "\n" } else { cell.trim().to_owned() });
    cells
}
