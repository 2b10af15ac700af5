//! A list of edges: a row for each, under a header or not.

use hashbrown::HashSet;

use super::super::detect::is_whole_number;
use super::super::graph::Runs;
use super::super::{Delimiter, FileFormat, MarkedGraph, Settings};
use super::cells::{CellRow, CellTable, MISSING_VALUES};
use super::layout::{Header, Layout, known_ends};
use super::spare_columns;
use crate::error::{Error, Result};
use crate::messages::{counted, quoted};
use crate::shape::size::Allowance;

pub(super) fn read(table: &CellTable<'_>, settings: &Settings, allowance: &Allowance) -> Result<MarkedGraph> {
    let layout = Layout::of(table, settings)?;
    if settings.columns.is_none() {
        spare_columns::check_not_pairs(table, &layout)?;
    }
    let type_column = type_column(table, &layout);
    let mut graph = MarkedGraph::read_from(FileFormat::Edges);
    graph.is_undirected = type_column.is_some();
    for row in layout.edge_rows(table) {
        let [from, to] = ends_of(row, &layout)?;
        let is_undirected =
            type_column.is_some_and(|column| row.cell(column).eq_ignore_ascii_case("undirected"));
        graph.edge_between(from, to, Runs::both_ways_if(is_undirected), allowance)?;
    }
    graph.is_undirected &= graph.edges.iter().all(|edge| edge.runs == Runs::BothWays);

    match layout.header {
        Some(header) => account_for_header(header, table, &layout, settings, &mut graph)?,
        None => check_first_row(table, &layout, settings, &mut graph)?,
    }
    spare_columns::account_for(table, &layout, type_column, settings, &mut graph)?;
    note_doubtful_names(table, &layout, &mut graph);
    if settings.delimiter.is_none() {
        note_if_spaces_fit_too(table, &layout, &mut graph);
    }
    if type_column.is_some()
        || layout.header.is_some_and(|header| header.name(layout.ends[0]).eq_ignore_ascii_case("from"))
    {
        graph.state_direction();
    }
    Ok(graph)
}

/// The column `Type`, in which Gephi says of each edge whether it is directed.
fn type_column(table: &CellTable<'_>, layout: &Layout<'_>) -> Option<usize> {
    let column = layout.header?.names().position(|name| name.eq_ignore_ascii_case("type"))?;
    let is_direction =
        |cell: &str| ["directed", "undirected"].iter().any(|word| word.eq_ignore_ascii_case(cell));
    layout.edge_rows(table).any(|row| is_direction(row.cell(column))).then_some(column)
}

fn ends_of<'t>(row: CellRow<'t>, layout: &Layout<'t>) -> Result<[&'t str; 2]> {
    let [from, to] = layout.ends.map(|column| row.cell(column));
    if from.is_empty() || to.is_empty() {
        return Err(row.mistake(
            "this row has no two names",
            "in a list of edges, each row has the two ends of one; if the file is something else, say what with \
             --from, and if its cells are cut wrongly, say how with --delimiter or --columns",
        ));
    }
    let is_arrow = to.chars().all(|character| "-<>=→←↔|:~".contains(character));
    if is_arrow && !layout.are_ends_named && (row.len() > 2 || to.len() > 1) {
        return Err(
            row.mistake("a list of edges has no arrows", "skip them with --columns 1,3, or --columns 3,1")
        );
    }
    if let Some(header) = layout.header
        && row.cells().eq(header.row.cells())
    {
        return Err(
            row.mistake("this row repeats the header", "take it out, or if both are edges, say --header no")
        );
    }
    Ok([row.name(from)?, row.name(to)?])
}

fn header_or_edge(row: CellRow<'_>) -> Error {
    row.mistake("this row may be a header or an edge", "say which with --header yes or --header no")
}

fn account_for_header(
    header: Header<'_>,
    table: &CellTable<'_>,
    layout: &Layout<'_>,
    settings: &Settings,
    graph: &mut MarkedGraph,
) -> Result<()> {
    let names = layout.ends.map(|column| header.name(column));
    // pandas makes up the headers `0` and `1`, so it is no surprise if they are also names of vertices.
    let names_a_vertex = names != ["0", "1"] && names.iter().any(|name| graph.has_vertex(name));
    if names_a_vertex && settings.has_header.is_none() && settings.columns.is_none() {
        return Err(header_or_edge(header.row));
    }
    if let Some(title) = table.row(0).filter(|_| layout.titles > 0) {
        let line = header.row.line_number();
        graph.note(format!("{} is read as a title, and line {line} as the header", quoted(title.cell(0))));
        graph.skip(counted(layout.titles as u64, "title row"));
    }
    graph.skip("the header".to_owned());
    Ok(())
}

/// Checks a first row that was read as an edge, since it may be a header that we do not know, or the sizes of the
/// graph.
fn check_first_row(
    table: &CellTable<'_>,
    layout: &Layout<'_>,
    settings: &Settings,
    graph: &mut MarkedGraph,
) -> Result<()> {
    let (Some(row), [first, others @ ..]) = (table.row(0), &graph.edges[..]) else { return Ok(()) };
    if settings.has_header.is_some() || table.is_printed || others.is_empty() {
        return Ok(());
    }
    let other_edges = others.len();
    let other_vertices: HashSet<u32> = others.iter().flat_map(|edge| [edge.from, edge.to]).collect();
    let has_own_start = !other_vertices.contains(&first.from);
    if has_own_start && !other_vertices.contains(&first.to) {
        return Err(header_or_edge(row));
    }

    let is_as_pandas_numbers_columns =
        table.delimiter != Delimiter::SPACE && [row.cell(0), row.cell(1)] == ["0", "1"];
    if is_as_pandas_numbers_columns && has_own_start {
        graph.note(
            "the first row is read as an edge from 0 to 1; if it numbers the columns, --header yes skips it",
        );
    }
    let counts_the_vertices = row.cell(0).parse().is_ok_and(|size: usize| size >= other_vertices.len());
    let counts_the_edges =
        [row.cell(1), row.cell(row.len() - 1)].iter().any(|cell| cell.parse() == Ok(other_edges));
    if counts_the_vertices && counts_the_edges {
        let text = quoted(row.line().trim());
        graph.note(format!(
            "the first row, {text}, is read as an edge; if it gives the sizes, --header yes skips it"
        ));
    }
    if settings.columns.is_none() {
        note_header_in_comment(table, layout, graph);
    }
    Ok(())
}

/// Warns if the last opening comment looks like a header that puts the ends in other columns. NumPy writes headers
/// as comments.
fn note_header_in_comment(table: &CellTable<'_>, layout: &Layout<'_>, graph: &mut MarkedGraph) {
    let Some(comment) = table.comments().take_while(|comment| comment.rows_above == 0).last() else { return };
    let words = comment.text.split(['#', '%', ',', ';', ' ', '\t']).filter(|word| !word.is_empty());
    let unnamed = table.widest_row().checked_sub(words.clone().count());
    if let (Some(unnamed @ (0 | 1)), Some(ends)) = (unnamed, known_ends(words))
        && ends != layout.ends
    {
        let [from, to] = ends.map(|column| column + unnamed + 1);
        let text = quoted(comment.text);
        graph.note(format!("{text} is skipped as a comment; if it is the header, say --columns {from},{to}"));
    }
}

/// Warns of cells that are read as vertices, but look like something else.
fn note_doubtful_names(table: &CellTable<'_>, layout: &Layout<'_>, graph: &mut MarkedGraph) {
    for missing in MISSING_VALUES {
        if graph.has_vertex(missing) {
            graph.note(format!("{} is read as a vertex, and not as a missing value", quoted(missing)));
        }
    }
    let is_like_a_header =
        |name: &str| ["to", "target", "destination", "dst"].iter().any(|end| end.eq_ignore_ascii_case(name));
    let mut rows = layout.edge_rows(table).skip(1);
    if let Some(row) =
        rows.find(|row| is_like_a_header(row.cell(layout.ends[1])) && known_ends(row.cells()).is_some())
    {
        graph.note(format!("line {} looks like a header, but is read as an edge", row.line_number()));
    }
    let commented = graph.names().find(|name| name.contains(" # ")).map(quoted);
    if let Some(name) = commented {
        graph.note(format!(
            "{name} is read as one name, since with a delimiter a comment needs a line of its own"
        ));
    }
}

/// Warns if the rows could have been split at spaces instead. `0,0 0,1` is two names that hold commas, while `New
/// York,Boston` is two names of which one holds a space.
fn note_if_spaces_fit_too(table: &CellTable<'_>, layout: &Layout<'_>, graph: &mut MarkedGraph) {
    let has_a_space_in_an_end = |row: CellRow<'_>| {
        let is_bare = |cell: &str| !cell.starts_with(['(', '[', '{']) && !row.line().contains('"');
        layout.ends.iter().map(|&column| row.cell(column)).any(|cell| cell.contains(' ') && is_bare(cell))
    };
    let is_several_numbers = |name: &str| name.contains(' ') && name.split(' ').all(is_whole_number);
    let is_in_doubt = table.rows().all(has_a_space_in_an_end) || graph.names().any(is_several_numbers);
    if table.delimiter != Delimiter::SPACE && !table.is_printed && is_in_doubt {
        let name = graph.names().find(|name| name.contains(' ')).map(quoted).unwrap_or_default();
        graph.note(format!(
            "{name} is read as one name; if spaces stand between the cells, say --delimiter space"
        ));
    }
}
