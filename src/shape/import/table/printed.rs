//! The graphs that Python, Sage, NumPy and Mathematica print: lists of rows, dictionaries and lists of rules.

use hashbrown::HashSet;

use super::super::graph::Runs;
use super::super::{Delimiter, FileFormat, MarkedGraph, Settings};
use super::adjacency;
use super::cells::{CellTable, is_number};
use super::choice::{self, note_if_direction_is_assumed, read_as, stated_format};
use super::layout::known_ends;
use super::literal::{self, Form, Operator, Value, closing};
use super::split::bracketed_length;
use crate::error::{Error, Result};
use crate::messages::quoted;
use crate::shape::location::located;
use crate::shape::size::Allowance;

/// The constructors that may enclose a graph, as in `DiGraph({1: [0]})`. networkx's views, such as `OutEdgeView`,
/// are accepted too.
const WRAPPERS: [&str; 6] = ["array", "matrix", "Matrix", "DiGraph", "Graph", "dict_keys"];

/// Whether the text is a list in brackets, rather than rows whose names have brackets, as in `(0, 1) (0, 0)`.
pub(super) fn starts(text: &str) -> bool {
    let mut start = literal::past_preamble(text);
    let (head, inside) = start.split_at(start.find(['(', '[', '{']).unwrap_or(0));
    if WRAPPERS.contains(&head) || is_view_of_edges(head) {
        start = inside;
    }
    if !start.starts_with(['(', '[', '{']) {
        return false;
    }
    if bracketed_length(start).is_none() {
        return !start.starts_with('(') || start[1..].trim_start().starts_with(['(', '[']);
    }
    let is_one_list = |line: &str| {
        let line = line.split('#').next().unwrap_or_default().trim().trim_end_matches([',', ';']);
        line.is_empty() || bracketed_length(line).is_none_or(|length| length == line.len())
    };
    start.lines().all(is_one_list)
}

fn is_view_of_edges(head: &str) -> bool {
    head.chars().all(|letter| letter.is_ascii_alphabetic()) && head.contains("Edge") && head.ends_with("View")
}

pub(super) fn read(text: &str, settings: &Settings, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let (values, bytes) = literal::parse(text, allowance)?;
    let reader = PrintedReader { text, settings, allowance: &allowance.less(bytes) };
    reader.check_names_are_distinct(&values)?;
    let contents = reader.unwrap(&values)?;
    let mut graphs = match contents.items.first().map(|item| &item.form) {
        Some(Form::Pair(Operator::Colon, _)) => reader.dictionary(contents.items)?,
        Some(Form::Pair(..)) if settings.format == Some(FileFormat::Adjacency) => {
            reader.dictionary(contents.items)?
        }
        _ if contents.items.first().and_then(as_rule).is_some() => {
            vec![reader.rules(contents.vertices, contents.items)?]
        }
        _ => reader.rows(&contents)?,
    };
    for graph in &mut graphs {
        match contents.runs {
            Some(Runs::BothWays) => graph.make_undirected(),
            Some(Runs::OneWay) => graph.state_direction(),
            None => {}
        }
        note_if_direction_is_assumed(graph, settings);
    }
    Ok(graphs)
}

/// What is within the outermost brackets.
struct Contents<'v> {
    items: &'v [Value<'v>],
    /// The vertices, if they are listed first, as in Mathematica's `Graph[vertices, rules]`.
    vertices: &'v [Value<'v>],
    /// Whether those brackets are braces, which make a list in Mathematica and a set elsewhere.
    is_in_braces: bool,
    /// Which way the edges run, if a constructor such as `DiGraph` says so.
    runs: Option<Runs>,
}

struct PrintedReader<'a> {
    text: &'a str,
    settings: &'a Settings,
    allowance: &'a Allowance,
}

/// The items of a list, a tuple or a set.
fn as_list<'v>(value: &'v Value<'v>) -> Option<&'v [Value<'v>]> {
    match &value.form {
        Form::Group { head: "", items, .. } => Some(items),
        _ => None,
    }
}

/// The ends of `1 -> 0`, `1 <-> 0`, `DirectedEdge[1, 0]` or `UndirectedEdge[1, 0]`.
fn as_rule<'v>(value: &'v Value<'v>) -> Option<(&'v [Value<'v>; 2], Runs)> {
    match &value.form {
        Form::Pair(Operator::Arrow, ends) => Some((ends, Runs::OneWay)),
        Form::Pair(Operator::DoubleArrow, ends) => Some((ends, Runs::BothWays)),
        Form::Group { head: "DirectedEdge" | "Rule", items, .. } => Some((items.as_array()?, Runs::OneWay)),
        Form::Group { head: "UndirectedEdge" | "TwoWayRule", items, .. } => {
            Some((items.as_array()?, Runs::BothWays))
        }
        _ => None,
    }
}

fn is_tuple(value: &Value<'_>) -> bool {
    matches!(value.form, Form::Group { head: "", bracket: '(', .. })
}

fn is_in_braces(value: &Value<'_>) -> bool {
    matches!(value.form, Form::Group { head: "", bracket: '{', .. })
}

/// Whether a value is an edge with its weight, like Maple's `[{1, 2}, 5]` or the item `((1, 2), 5)` of a Python
/// dictionary.
fn is_edge_and_weight(value: &Value<'_>) -> bool {
    let Some([edge, Value { form: Form::Word(weight), .. }]) = as_list(value) else { return false };
    as_list(edge).is_some_and(|ends| ends.len() == 2) && is_number(weight)
}

/// A value as the name of a vertex, which is Python's `str` of it.
fn name_of(value: &Value<'_>) -> String {
    match &value.form {
        Form::Text(text) => text.clone(),
        Form::Group { head, items, .. } if head.starts_with("np.") && items.len() == 1 => name_of(&items[0]),
        _ => spelled(value),
    }
}

/// A value with one space after each comma, so that its name does not depend on how it was laid out.
fn spelled(value: &Value<'_>) -> String {
    match &value.form {
        Form::Word(word) => (*word).into(),
        Form::Text(text) => format!("'{text}'"),
        Form::Pair(operator, ends) => {
            let operator = if *operator == Operator::Colon { ": " } else { " -> " };
            format!("{}{operator}{}", spelled(&ends[0]), spelled(&ends[1]))
        }
        Form::Group { head, bracket, items } => {
            let items: Vec<String> = items.iter().map(spelled).collect();
            let comma = if is_tuple(value) && items.len() == 1 { "," } else { "" };
            format!("{head}{bracket}{}{comma}{}", items.join(", "), closing(*bracket))
        }
    }
}

impl<'a> PrintedReader<'a> {
    fn mistake(&self, value: &Value<'_>, cause: impl Into<String>, help: &str) -> Error {
        located(self.text, value.at, cause.into(), Some(help.into()))
    }

    fn table(&self) -> CellTable<'a> {
        let mut table = CellTable::new(self.text, Delimiter::COMMA);
        table.is_printed = true;
        table
    }

    /// Refuses a graph that has both `1` and `'1'`. Python tells them apart, but here they would have the same name.
    fn check_names_are_distinct(&self, values: &[Value<'_>]) -> Result<()> {
        let mut quoted_numbers = HashSet::new();
        visit_leaves(values, &mut |leaf| match &leaf.form {
            Form::Text(text) if is_number(text) => _ = quoted_numbers.insert(text.as_str()),
            _ => {}
        });
        let mut twin = None;
        visit_leaves(values, &mut |leaf| match leaf.form {
            Form::Word(word) if quoted_numbers.contains(word) => _ = twin.get_or_insert(leaf),
            _ => {}
        });
        match twin {
            Some(leaf) => Err(self.mistake(
                leaf,
                "this number is also there in quotes, as another vertex",
                "write both alike, or rename one",
            )),
            None => Ok(()),
        }
    }

    fn unwrap<'v>(&self, values: &'v [Value<'v>]) -> Result<Contents<'v>> {
        let with_items = |items| Contents { items, vertices: &[], is_in_braces: false, runs: None };
        let [only @ Value { form: Form::Group { head, bracket, items }, .. }] = values else {
            return self.rows_without_brackets_round_them(values).map(with_items);
        };
        let runs = match (*head, bracket) {
            ("", _)
                if items.first().is_some_and(|item| matches!(item.form, Form::Word(_) | Form::Text(_))) =>
            {
                return Ok(with_items(values));
            }
            ("", _) => return Ok(Contents { is_in_braces: *bracket == '{', ..with_items(items) }),
            ("Graph", '(') => Some(Runs::BothWays),
            ("DiGraph", _) => Some(Runs::OneWay),
            _ if is_view_of_edges(head) => {
                Some(Runs::both_ways_if(head.starts_with("Edge") || head.starts_with("Multi")))
            }
            _ => None,
        };
        let lists: Option<Vec<_>> = items.iter().map(as_list).collect();
        match lists.as_deref() {
            Some(&[inner]) => {
                Ok(Contents { is_in_braces: is_in_braces(&items[0]), runs, ..with_items(inner) })
            }
            Some(&[vertices, items]) if items.iter().all(|item| as_rule(item).is_some()) => {
                Ok(Contents { vertices, runs, ..with_items(items) })
            }
            _ => Err(self.mistake(
                only,
                format!("`{head}` has more in it than a graph's edges"),
                "leave only the list of them",
            )),
        }
    }

    /// Accepts several values only if each is one row, as when Sage prints `[0 1]` above `[1 0]`. Several lists of
    /// pairs would be several graphs.
    fn rows_without_brackets_round_them<'v>(&self, values: &'v [Value<'v>]) -> Result<&'v [Value<'v>]> {
        let is_scalar = |item: &Value<'_>| matches!(item.form, Form::Word(_) | Form::Text(_));
        let is_row = |value: &&Value<'_>| {
            is_tuple(value) || as_list(value).is_some_and(|items| items.iter().all(is_scalar))
        };
        if values.iter().all(|value| is_row(&value)) {
            return Ok(values);
        }
        let second = values.get(1).unwrap_or(&values[0]);
        Err(self.mistake(second, "this is left over after the graph", "a file holds one list or dictionary"))
    }

    /// Reads a list of rows, such as the edges `[(1, 0), (2, 1)]` or the matrix `[[0, 0], [1, 0]]`.
    fn rows(&self, contents: &Contents<'_>) -> Result<Vec<MarkedGraph>> {
        let mut table = self.table();
        table.has_only_tuples = contents.items.iter().all(is_tuple);
        for item in contents.items {
            let Some(cells) = as_list(item).filter(|cells| !cells.is_empty()) else {
                return Err(self.mistake(
                    item,
                    "this is neither an edge nor a row of a matrix",
                    "write an edge as (1, 0), or the neighbours of each vertex as {1: [0], 2: [1]}",
                ));
            };
            for cell in cells {
                table.push_cell(&self.name(cell)?, self.allowance)?;
            }
            table.end_row(item.at);
        }
        let settings =
            &Settings { has_header: self.settings.has_header.or(Some(false)), ..self.settings.clone() };
        let allowance = &self.allowance.less(table.bytes());
        if stated_format(settings).is_some() {
            return choice::read(&table, settings, allowance);
        }
        // A tuple may also be a vertex, so only a pair in braces proves anything alone.
        let has_a_set_and_weight = |item: &Value<'_>| {
            is_edge_and_weight(item)
                && as_list(item).is_some_and(|cells| is_in_braces(&cells[0]))
                && !is_tuple(item)
        };
        let has_weights =
            contents.items.iter().all(is_edge_and_weight) || contents.items.iter().any(has_a_set_and_weight);
        if table.widest_row() == 2 && has_weights {
            return Err(self.mistake(
                &contents.items[0],
                "this seems to be an edge in brackets of its own, and then its weight",
                "leave out the weights, or if these are the two ends of an edge, say --from edges",
            ));
        }
        if table.widest_row() == 2 && table.has_only_tuples {
            return read_as(FileFormat::Edges, &table, settings, allowance);
        }
        let mut graphs = choice::read(&table, settings, allowance)?;
        let are_pairs_in_braces = table.widest_row() == 2 && contents.items.iter().all(is_in_braces);
        if are_pairs_in_braces && contents.runs.is_none() && !settings.is_undirected {
            if contents.is_in_braces {
                return Err(self.mistake(
                    &contents.items[0],
                    "a pair in braces is an undirected edge in Maple, but an ordered pair in Mathematica",
                    "say --undirected if the edges run both ways, or --from edges if each runs from its first name",
                ));
            }
            // Mathematica has no lists in other brackets, so these are sets.
            graphs.iter_mut().for_each(MarkedGraph::make_undirected);
        }
        Ok(graphs)
    }

    fn name(&self, value: &Value<'_>) -> Result<String> {
        match &value.form {
            Form::Pair(..) => Err(self.mistake(
                value,
                "a name is needed here",
                "put a name with an arrow or a colon in quotes",
            )),
            Form::Text(text) if text.is_empty() => {
                Err(self.mistake(value, "a name cannot be empty", "rename this vertex"))
            }
            _ => Ok(name_of(value)),
        }
    }

    /// Reads a dictionary of neighbours, such as `{1: [0], 2: [1]}`, or with labels on the edges, `{1: {0: None}}`.
    fn dictionary(&self, entries: &[Value<'_>]) -> Result<Vec<MarkedGraph>> {
        const HELP: &str =
            "a dictionary gives each vertex a list of those that it has edges to, as in {1: [0], 2: [1]}";
        if let Some(format) = stated_format(self.settings).filter(|&format| format != FileFormat::Adjacency) {
            return Err(self.mistake(
                &entries[0],
                format!("this is an adjacency list, and not {}", format.description()),
                HELP,
            ));
        }
        let has_compound_keys = entries
            .iter()
            .any(|entry| matches!(&entry.form, Form::Pair(_, ends) if as_list(&ends[0]).is_some()));
        let mut table = self.table();
        let mut has_labels = false;
        for entry in entries {
            let Form::Pair(Operator::Colon | Operator::Arrow, pair) = &entry.form else {
                return Err(self.mistake(entry, "this is no entry of a dictionary", HELP));
            };
            let [key, list] = &**pair;
            // In `(0, 1): (0, 0)`, the second tuple is a vertex and no list.
            let is_one_vertex = is_tuple(key)
                && is_tuple(list)
                && as_list(list).is_some_and(|items| !items.iter().all(is_tuple));
            let Some(neighbours) = as_list(list).filter(|_| !is_one_vertex) else {
                return Err(self.mistake(list, "this is no list of vertices", HELP));
            };
            table.push_cell(&self.name(key)?, self.allowance)?;
            for mut neighbour in neighbours {
                if let Form::Pair(Operator::Colon, labelled) = &neighbour.form {
                    neighbour = &labelled[0];
                    has_labels = true;
                }
                if as_list(neighbour).is_some() && !has_compound_keys {
                    return Err(self.mistake(
                        neighbour,
                        format!("{} is unlike any key, so it is no vertex", quoted(&spelled(neighbour))),
                        HELP,
                    ));
                }
                table.push_cell(&self.name(neighbour)?, self.allowance)?;
            }
            table.end_row(entry.at);
        }
        if self.settings.format.is_none() && is_table_by_columns(&table) {
            let help = "save the table with to_csv, or if these are vertices, say --from adjacency";
            return Err(self.mistake(
                &entries[0],
                "this seems to be a table of edges, column by column",
                help,
            ));
        }
        let mut graphs = adjacency::read(&table, &Settings::default(), &self.allowance.less(table.bytes()))?;
        for graph in &mut graphs {
            graph.skip(has_labels.then(|| "the labels of the edges".to_owned()));
        }
        Ok(graphs)
    }

    /// Reads a list of Mathematica's rules, such as `{1 -> 0, 2 <-> 1}`.
    fn rules(&self, vertices: &[Value<'_>], rules: &[Value<'_>]) -> Result<MarkedGraph> {
        let is_list_on = |side: usize| {
            rules.iter().filter_map(as_rule).map(move |(ends, _)| as_list(&ends[side]).is_some())
        };
        let has_lists_only_on = |side: usize| {
            is_list_on(side).all(|is_list| is_list) && !is_list_on(1 - side).any(|is_list| is_list)
        };
        match self.settings.format {
            None if has_lists_only_on(0) || has_lists_only_on(1) => {
                let cause = "these rules have lists on just one side, which may be vertices or lists of them";
                return Err(self.mistake(
                    &rules[0],
                    cause,
                    "say which with --from edges or --from adjacency",
                ));
            }
            None | Some(FileFormat::Edges) => {}
            Some(other) => {
                return Err(self.mistake(
                    &rules[0],
                    format!("this is a list of edges, and not {}", other.description()),
                    "leave out --from",
                ));
            }
        }
        let mut graph = MarkedGraph::read_from(FileFormat::Edges);
        graph.state_direction();
        for vertex in vertices {
            graph.vertex(&self.name(vertex)?, self.allowance)?;
        }
        for rule in rules {
            let Some(([from, to], runs)) = as_rule(rule) else {
                return Err(self.mistake(rule, "this is no rule", "write an edge as 1 -> 0 or 1 <-> 0"));
            };
            graph.edge_between(&self.name(from)?, &self.name(to)?, runs, self.allowance)?;
        }
        graph.is_undirected = graph.edges.iter().all(|edge| edge.runs == Runs::BothWays);
        Ok(graph)
    }
}

/// Whether a dictionary is a table of edges by columns, like pandas' `{'source': [2, 1], 'target': [1, 0]}`.
fn is_table_by_columns(table: &CellTable<'_>) -> bool {
    known_ends(table.rows().map(|row| row.cell(0))).is_some()
        && table.rows().all(|row| row.len() == table.widest_row())
}

/// Calls `visit` on each word and text, except in what labels an edge.
fn visit_leaves<'v>(values: &'v [Value<'v>], visit: &mut impl FnMut(&'v Value<'v>)) {
    for value in values {
        match &value.form {
            Form::Word(_) | Form::Text(_) => visit(value),
            Form::Group { bracket: '(', items, .. } => visit_leaves(&items[..items.len().min(2)], visit),
            Form::Group { items, .. } => visit_leaves(items, visit),
            Form::Pair(Operator::Colon, ends) if as_list(&ends[1]).is_none() => {
                visit_leaves(&ends[..1], visit)
            }
            Form::Pair(_, ends) => visit_leaves(&ends[..], visit),
        }
    }
}
