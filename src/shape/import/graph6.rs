//! nauty's graph6, digraph6 and sparse6: a graph on each line, at six bits a byte plus 63.

use super::{Graph, RumaChoice};
use crate::error::{Error, Result};
use crate::shape::size::Allowance;
use crate::shape::{Shape, diagnose};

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
        Some([cells(vertices, false), cells(vertices, true)].iter().any(|cells| cells.div_ceil(6) == rest))
    };
    HEADERS.iter().any(|header| line.starts_with(header))
        || (body.len() < line.len() && !body.is_empty() && sextets(body).is_ok())
        || has_a_length_that_fits() == Some(true)
}

pub(super) fn read(text: &str, allowance: &Allowance) -> Result<Vec<Graph>> {
    let (mut graphs, mut start, mut size) = (Vec::new(), 0, (0, 0));
    for line in text.split_inclusive('\n') {
        let located = |error| match error {
            Error::Invalid { message } => diagnose::located(text, start, message, None),
            other => other,
        };
        if !line.starts_with('#')
            && let Some(graph) = read_line(line, allowance).map_err(located)?
        {
            size = (size.0 + graph.vertex_count() + 1, size.1 + graph.edges.len());
            allowance.check(size.0, size.1)?;
            graphs.push(graph);
        }
        start += line.len();
    }
    Ok(graphs)
}

/// `None` for a line that is blank, or only a header.
pub(crate) fn read_line(line: &str, allowance: &Allowance) -> Result<Option<Graph>> {
    let line = without_header(line);
    let (format, body) = match line.as_bytes().first() {
        None => return Ok(None),
        Some(b'&') => ("digraph6", &line[1..]),
        Some(b':') => ("sparse6", &line[1..]),
        Some(b';') => {
            return Err(Error::invalid(
                "this is incremental sparse6, which sowing does not read; convert it with nauty's copyg -s",
            ));
        }
        Some(b'+') => {
            return Err(Error::invalid(
                "this is GAP's old form of digraph6, whose edges are reversed; write it again with Digraph6String in a recent Digraphs package",
            ));
        }
        Some(_) => ("graph6", line),
    };
    let sextets = sextets(body)?;
    let (vertices, rest) = split_count(&sextets)?;
    let is_directed = format == "digraph6";
    let needed = cells(vertices, is_directed).div_ceil(6);
    if format != "sparse6" && needed != rest.len() as u128 {
        let hint = if cells(vertices, true).div_ceil(6) == rest.len() as u128 {
            format!("; digraph6 starts with `&`, and {SAGE}")
        } else {
            String::new()
        };
        return Err(Error::invalid(format!(
            "a {format} line for {vertices} vertices has {needed} characters after the count, not {}{hint}",
            rest.len()
        )));
    }
    let vertices = usize::try_from(vertices).unwrap_or(usize::MAX);
    allowance.check(vertices, 0)?;
    let mut graph = Graph { name: Some(line.into()), is_undirected: !is_directed, ..Graph::default() };
    graph.vertices.extend((0..vertices).map(|vertex| (vertex.to_string(), Default::default())));

    let mut bits =
        rest.iter().flat_map(|&bits| (0..6).rev().map(move |place| usize::from(bits >> place & 1)));
    if format == "sparse6" {
        // Each item is a bit that may step to the next vertex, and then a vertex to jump to or to join to it.
        let (width, mut current) = (vertices.next_power_of_two().ilog2().max(1), 0);
        while let (Some(step), Some(other)) =
            (bits.next(), (0..width).try_fold(0, |value, _| Some(value << 1 | bits.next()?)))
        {
            current += step;
            if current.max(other) >= vertices {
                break;
            } else if other > current {
                current = other;
            } else {
                graph.edge(other, current, true, allowance)?;
            }
        }
        return Ok(Some(graph));
    }
    for line in 0..vertices {
        for (place, _) in
            (0..if is_directed { vertices } else { line }).zip(&mut bits).filter(|&(_, bit)| bit == 1)
        {
            let (from, to) = if is_directed { (line, place) } else { (place, line) };
            graph.edge(from, to, !is_directed, allowance)?;
        }
    }
    if bits.any(|bit| bit == 1) {
        return Err(Error::invalid(format!("the {format} line has bits set past the end of its matrix")));
    }
    Ok(Some(graph))
}

fn cells(vertices: u128, is_directed: bool) -> u128 {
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

fn split_count(sextets: &[u8]) -> Result<(u128, &[u8])> {
    let (count, rest) = match sextets {
        [63, 63, rest @ ..] => rest.split_at_checked(6),
        [63, rest @ ..] => rest.split_at_checked(3),
        rest => rest.split_at_checked(1),
    }
    .ok_or_else(|| Error::invalid("the line ends before its vertex count does"))?;
    Ok((count.iter().fold(0, |value, &bits| value << 6 | u128::from(bits)), rest))
}
