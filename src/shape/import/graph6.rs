//! nauty's graph6, digraph6 and sparse6, which have one graph on each line.
//!
//! Each character holds a *sextet* of six bits, as its code minus 63. The number of vertices comes first, and then
//! the edges. In the graph6 line `Bg`, `B` is 3, for three vertices, and `g` is 40, or `101000`. Its first three
//! bits are for the pairs 0–1, 0–2 and 1–2, so the graph is the path 0–1–2.

use super::graph::Runs;
use super::graph_list::GraphList;
use super::{FileFormat, MarkedGraph, Origin, RumaChoice};
use crate::error::{Error, Result};
use crate::shape::size::Allowance;
use crate::shape::{Shape, location};

const HEADERS: [&str; 3] = [">>graph6<<", ">>digraph6<<", ">>sparse6<<"];

impl Shape {
    /// Reads one line of nauty's digraph6. Vertices are named by their numbers, from 0.
    ///
    /// ```
    /// use sowing::{Shape, shape::RumaChoice};
    ///
    /// let shape = Shape::from_digraph6("&DI?AO?", &RumaChoice::Sinks)?;
    /// assert_eq!(shape.pit_names().collect::<Vec<_>>(), ["0", "3"]);
    /// # Ok::<(), sowing::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if the line is not digraph6 or the choice of Rumas does not fit the graph,
    /// [`Error::NoRuma`] if the choice is an empty list, and [`Error::Limit`] if the graph is too large.
    pub fn from_digraph6(line: &str, rumas: &RumaChoice) -> Result<Self> {
        let allowance = Allowance::fixed();
        let graph = if without_header(line).starts_with('&') { read_line(line, &allowance)? } else { None };
        graph
            .ok_or_else(|| Error::invalid(format!("a digraph6 line starts with `&`; {SAGE}")))?
            .to_shape(Some(rumas), &allowance)
    }
}

const SAGE: &str = "Sage's `dig6_string` lacks only that, so put it in front";

fn without_header(line: &str) -> &str {
    HEADERS
        .iter()
        .fold(line.trim_start_matches('\u{FEFF}').trim(), |line, header| line.trim_start_matches(header))
}

/// Whether a file that starts with this line is meant as one of these formats.
pub(crate) fn is_line(line: &str) -> bool {
    let line = line.trim_start_matches('\u{FEFF}').trim();
    let body = line.strip_prefix(['&', ':', ';', '+']).unwrap_or(line);
    let has_a_length_that_fits = || {
        let (vertices, rest) =
            split_count(&sextets(body).ok()?).map(|(vertices, rest)| (vertices, rest.len() as u128)).ok()?;
        Some(
            [matrix_bits(vertices, false), matrix_bits(vertices, true)]
                .iter()
                .any(|bits| bits.div_ceil(6) == rest),
        )
    };
    HEADERS.iter().any(|header| line.starts_with(header))
        || (body.len() < line.len() && !body.is_empty() && sextets(body).is_ok())
        || has_a_length_that_fits() == Some(true)
}

pub(super) fn read(text: &str, allowance: &Allowance) -> Result<Vec<MarkedGraph>> {
    let mut graphs = GraphList::new(allowance);
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        if !line.starts_with('#')
            && let Some(graph) =
                read_line(line, allowance).map_err(|error| location::with_location(error, text, start))?
        {
            graphs.push(graph)?;
        }
        start += line.len();
    }
    Ok(graphs.finish())
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Graph6,
    Digraph6,
    Sparse6,
}

impl Dialect {
    /// The dialect of a line, and the line without its mark.
    fn of(line: &str) -> Result<(Self, &str)> {
        match line.as_bytes().first() {
            Some(b'&') => Ok((Self::Digraph6, &line[1..])),
            Some(b':') => Ok((Self::Sparse6, &line[1..])),
            Some(b';') => Err(Error::invalid(
                "this is incremental sparse6, which sowing does not read; pipe it in: nauty-copyg -s -q FILE | sowing COMMAND -",
            )),
            Some(b'+') => Err(Error::invalid(
                "this is GAP's old form of digraph6, whose edges are reversed; \
                 write it again with Digraph6String in a recent Digraphs package",
            )),
            _ => Ok((Self::Graph6, line)),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Graph6 => "graph6",
            Self::Digraph6 => "digraph6",
            Self::Sparse6 => "sparse6",
        }
    }
}

/// Reads the graph on one line. Returns `None` for a line that is blank, or only a header.
pub(crate) fn read_line(line: &str, allowance: &Allowance) -> Result<Option<MarkedGraph>> {
    let line = without_header(line);
    if line.is_empty() {
        return Ok(None);
    }
    let (dialect, body) = Dialect::of(line)?;
    let sextets = sextets(body)?;
    let (vertices, rest) = split_count(&sextets)?;
    check_length(dialect, vertices, rest.len() as u128)?;
    let vertices = usize::try_from(vertices).unwrap_or(usize::MAX);
    allowance.check(vertices, 0)?;

    let mut graph = MarkedGraph::directed();
    graph.name = Some(line.into());
    graph.is_undirected = dialect != Dialect::Digraph6;
    graph.origin = Some(Origin { description: dialect.name(), ..Origin::new(FileFormat::Graph6) });
    graph.vertices.extend((0..vertices).map(|vertex| (vertex.to_string(), Default::default())));
    let bits = rest.iter().flat_map(|&bits| (0..6).rev().map(move |shift| usize::from(bits >> shift & 1)));
    match dialect {
        Dialect::Sparse6 => add_listed_edges(&mut graph, bits, allowance)?,
        _ => add_matrix_edges(&mut graph, bits, dialect, allowance)?,
    }
    Ok(Some(graph))
}

fn check_length(dialect: Dialect, vertices: u128, length: u128) -> Result<()> {
    let needed = matrix_bits(vertices, dialect == Dialect::Digraph6).div_ceil(6);
    if dialect == Dialect::Sparse6 || length == needed {
        return Ok(());
    }
    let name = dialect.name();
    let mut message = format!(
        "a {name} line for {vertices} vertices has {needed} characters after the count, not {length}"
    );
    if length == matrix_bits(vertices, true).div_ceil(6) {
        message += &format!("; digraph6 starts with `&`, and {SAGE}");
    }
    Err(Error::invalid(message))
}

/// Reads the edges of sparse6, which keeps a current vertex. Each item is one bit, which is added to the current
/// vertex, and then a vertex number. A higher number becomes the current vertex, and any other gets an edge to it.
fn add_listed_edges(
    graph: &mut MarkedGraph,
    mut bits: impl Iterator<Item = usize>,
    allowance: &Allowance,
) -> Result<()> {
    let vertices = graph.vertex_count();
    let width = vertices.next_power_of_two().ilog2().max(1);
    let mut current = 0;
    while let Some(step) = bits.next() {
        let Some(other) = (0..width).try_fold(0, |value, _| Some(value << 1 | bits.next()?)) else { break };
        current += step;
        if current.max(other) >= vertices {
            break;
        } else if other > current {
            current = other;
        } else {
            graph.edge(other, current, Runs::BothWays, allowance)?;
        }
    }
    Ok(())
}

/// Reads an adjacency matrix. digraph6 lists the whole matrix by rows, and graph6 lists its upper triangle by
/// columns.
fn add_matrix_edges(
    graph: &mut MarkedGraph,
    mut bits: impl Iterator<Item = usize>,
    dialect: Dialect,
    allowance: &Allowance,
) -> Result<()> {
    let vertices = graph.vertex_count();
    for vertex in 0..vertices {
        let others = if dialect == Dialect::Digraph6 { 0..vertices } else { 0..vertex };
        for (other, bit) in others.zip(&mut bits) {
            match (bit, dialect) {
                (0, _) => {}
                (_, Dialect::Digraph6) => graph.edge(vertex, other, Runs::OneWay, allowance)?,
                _ => graph.edge(other, vertex, Runs::BothWays, allowance)?,
            }
        }
    }
    if bits.any(|bit| bit == 1) {
        return Err(Error::invalid(format!(
            "the {} line has bits set past the end of its matrix",
            dialect.name()
        )));
    }
    Ok(())
}

/// The number of bits in the adjacency matrix, or in its upper triangle if the graph is undirected.
fn matrix_bits(vertices: u128, is_directed: bool) -> u128 {
    if is_directed { vertices * vertices } else { vertices * vertices.saturating_sub(1) / 2 }
}

fn sextets(body: &str) -> Result<Vec<u8>> {
    let sextets: Option<Vec<u8>> =
        body.bytes().map(|byte| byte.checked_sub(63).filter(|&bits| bits < 64)).collect();
    sextets.ok_or_else(|| {
        Error::invalid(
            "graph6, digraph6 and sparse6 have only the characters `?` to `~` after any `&` or `:`",
        )
    })
}

/// The number of vertices, which takes one, three or six sextets after its prefix, and the sextets that follow it.
fn split_count(sextets: &[u8]) -> Result<(u128, &[u8])> {
    let (count, rest) = match sextets {
        [63, 63, rest @ ..] => rest.split_at_checked(6),
        [63, rest @ ..] => rest.split_at_checked(3),
        rest => rest.split_at_checked(1),
    }
    .ok_or_else(|| Error::invalid("the line ends before its vertex count does"))?;
    Ok((count.iter().fold(0, |value, &bits| value << 6 | u128::from(bits)), rest))
}
