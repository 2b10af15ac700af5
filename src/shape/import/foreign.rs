//! Formats that are not read. Each is refused by its name, with a way to convert it.
//!
//! Several would pass for a list of edges, and give the wrong graph.

use hashbrown::HashSet;

use super::detect::{opening, past_comments};
use super::dot;
use super::table::{CellRow, CellTable, is_number, is_whole_number};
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

fn refusal(format: &str, command: &str) -> Result<()> {
    Err(Error::invalid(format!(
        "the file is in {format}, which sowing does not read; convert it with {command}"
    )))
}

fn by_networkx(format: &str, reader: &str) -> Result<()> {
    refusal(
        format,
        &format!("python3 -c 'import networkx as nx; nx.write_graphml(nx.{reader}, \"graph.graphml\")'"),
    )
}

/// Refuses the formats that announce themselves.
pub(super) fn check_opening(text: &str) -> Result<()> {
    let start = past_comments(text);
    let opening = opening(start).to_lowercase();
    let first_word = opening.split(|c: char| c.is_whitespace() || c == '[').next().unwrap_or_default();
    if text.starts_with("%%MatrixMarket") {
        by_networkx("Matrix Market format", r#"DiGraph(__import__("scipy.io").io.mmread("FILE"))"#)
    } else if opening.starts_with('<') && opening.contains("<gexf") {
        by_networkx("GEXF", r#"read_gexf("FILE")"#)
    } else if ["*vertices", "*network", "*arcs", "*edges"].contains(&first_word) {
        by_networkx("Pajek's format", r#"read_pajek("FILE")"#)
    } else if ["graph", "creator", "version"].contains(&first_word)
        && opens_gml(&opening)
        && !dot::starts(start)
    {
        by_networkx("GML", r#"read_gml("FILE", label="id")"#)
    } else if opening.starts_with('{') && opening.contains("\"nodes\":") {
        by_networkx("node-link JSON", r#"node_link_graph(__import__("json").load(open("FILE")))"#)
    } else if opens_dimacs(start) {
        refusal(
            "DIMACS format",
            "grep '^[ae] ' FILE | sowing new - --columns 2,3 --header no, and --undirected for lines of `e`",
        )
    } else if opens_dl(&opening) {
        let command =
            r#"python3 -c 'import igraph; igraph.Graph.Read_DL("FILE").write_graphml("graph.graphml")'"#;
        refusal("UCINET's DL format", command)
    } else {
        Ok(())
    }
}

/// `graph [`, but not Mathematica's `Graph[{`.
fn opens_gml(opening: &str) -> bool {
    let mut insides = opening.split("graph").skip(1).filter_map(|after| after.trim_start().strip_prefix('['));
    insides.any(|inside| !inside.trim_start().starts_with('{'))
}

/// `p edge 4 3`, after any lines of `c`.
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

/// `dl n=4`.
fn opens_dl(opening: &str) -> bool {
    let mut words =
        opening.split(|c: char| c.is_whitespace() || "=,".contains(c)).filter(|word| !word.is_empty());
    words.next() == Some("dl")
        && matches!(words.next(), Some("n" | "nr" | "nc" | "nm" | "format"))
        && opening.contains("data:")
}

/// Refuses the formats that are known only by the pattern of their rows.
pub(super) fn check_rows(table: &CellTable<'_>) -> Result<()> {
    let or_else = "; if it is a list of edges after all, say --from edges";
    if is_tgf(table) {
        refusal(
            "TGF",
            &format!(
                "sed '1,/^#/d' FILE | sowing new - --columns 1,2 --header no, which names vertices by id{or_else}"
            ),
        )
    } else if is_lgl(table) {
        refusal(
            "LGL",
            &format!(
                "awk '/^#/ {{v = $2; next}} {{print v, $1}}' FILE | sowing new - --header no --undirected{or_else}"
            ),
        )
    } else if is_sif(table) {
        // If the file has tabs, its names may have spaces.
        let tabs =
            if table.rows().any(|row| row.line().contains('\t')) { r"-F'\t' -v OFS='\t' " } else { "" };
        let command =
            format!("awk {tabs}'{{for (i = 3; i <= NF; i++) print $1, $i}}' FILE | sowing new - --header no");
        refusal("SIF", &format!("{command}{or_else}"))
    } else if is_multiline_adjacency(table) {
        by_networkx(
            "networkx's multiline adjacency format",
            r#"read_multiline_adjlist("FILE", create_using=nx.DiGraph)"#,
        )
    } else {
        Ok(())
    }
}

/// Rows of an id and a label, then a lone `#`, then edges between those ids.
fn is_tgf(table: &CellTable<'_>) -> bool {
    let Some(mark) = table.comments().find(|comment| comment.text.trim() == "#" && comment.rows_above > 0)
    else {
        return false;
    };
    let vertices = table.rows().take(mark.rows_above);
    let edges = table.rows().skip(mark.rows_above);
    let ids: HashSet<&str> = vertices.clone().map(|row| row.cell(0)).collect();
    let joins_ids = |row: CellRow<'_>| ids.contains(row.cell(0)) && ids.contains(row.cell(1));
    if ids.len() < vertices.len() || edges.len() == 0 || !edges.clone().all(joins_ids) {
        return false;
    }
    // In a list of edges, the rows above the mark would lead to each other, or all to one Ruma.
    let leads_to_another = |row: CellRow<'_>| row.cell(1) != row.cell(0) && ids.contains(row.cell(1));
    let labels: HashSet<&str> = vertices.clone().map(|row| row.cell(1)).collect();
    !vertices.clone().any(leads_to_another) && (labels.len() > 1 || labels.contains(""))
}

/// `# vertex`, and below it a row for each neighbour, perhaps with a weight.
fn is_lgl(table: &CellTable<'_>) -> bool {
    let mut headings = HashSet::new();
    for comment in table.comments() {
        let (Some(vertex), first_below) = (comment.text.strip_prefix("# "), table.row(comment.rows_above))
        else {
            return false;
        };
        let vertex = vertex.trim();
        if vertex.contains(' ') || first_below.is_some_and(|row| row.cell(0) == vertex) {
            return false;
        }
        headings.insert(vertex);
    }
    let is_neighbour = |row: CellRow<'_>| row.len() == 1 || (row.len() == 2 && is_number(row.cell(1)));
    let has_no_weights = table.rows().all(|row| row.len() == 1);
    table.comments().next().is_some_and(|first| first.rows_above == 0)
        && table.rows().all(is_neighbour)
        && (has_no_weights || table.rows().any(|row| headings.contains(row.cell(0))))
}

/// Rows of a vertex, a kind of relation, and the vertices that it has that relation to.
fn is_sif(table: &CellTable<'_>) -> bool {
    const USUAL: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
    let related = table.rows().filter(|row| row.len() > 1);
    let Some(first) = related.clone().next() else { return false };
    let relation = first.cell(1);
    let is_a_vertex =
        |row: CellRow<'_>| row.cell(0) == relation || row.cells().skip(2).any(|cell| cell == relation);
    if related.clone().any(|row| row.len() < 3) || table.rows().any(is_a_vertex) {
        return false;
    }
    let has_one_relation = relation.chars().count() > 1
        && relation.starts_with(char::is_alphabetic)
        && related.clone().count() > 1
        && related.clone().all(|row| row.cell(1) == relation && row.cell(2).starts_with(char::is_alphabetic));
    has_one_relation || related.clone().all(|row| USUAL.contains(&row.cell(1)))
}

/// A vertex and its degree, and then a row for each neighbour with a dictionary.
fn is_multiline_adjacency(table: &CellTable<'_>) -> bool {
    let mut neighbours_left = 0;
    for row in table.rows() {
        match row.cell(1).parse::<usize>() {
            Ok(degree) if neighbours_left == 0 => neighbours_left = degree,
            Err(_) if neighbours_left > 0 && row.cell(1).starts_with('{') => neighbours_left -= 1,
            _ => return false,
        }
    }
    table.rows().any(|row| row.cell(1).starts_with('{'))
}
